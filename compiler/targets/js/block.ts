// One block of a schedule, as the body of a function of the runtime's workspace.

import { BUFFERS, type Buffer, type Node, type Slot } from "../../graph/node.js";
import type { Block, Schedule, Statement } from "../../program/program.js";
import { inOrderOfMaking, printBody } from "../body.js";
import { atom } from "../dialect.js";
import type { Library } from "../library.js";
import type { Memory } from "../scope.js";
import type { Step } from "../usage.js";

/** V8 stops optimising a function that is much larger than this many operations. */
export const JS_BLOCK_SIZE = 1200;

const OWN_NAMES = new Set([
  ...Object.keys(BUFFERS),
  "workspace",
  "links",
  "cell",
  "CELLS",
  "library",
]);
export const isWorkspaceName = (name: string): boolean => OWN_NAMES.has(name);

/** What the code calls the index of a slot, where it has a name for it. */
export type IndexNames = (slot: Slot) => string | undefined;

/** Reaches the workspace's arrays, and notes in `fields` those that it does. */
export function workspaceMemory(
  { description, guesses }: Schedule,
  fields: Set<string>,
  cell: string | undefined,
  names?: IndexNames,
): Memory {
  function place(slot: Slot, at = cell): string {
    const { buffer, index } = slot;
    const name = names?.(slot);
    fields.add(buffer);
    if (!BUFFERS[buffer].byCell || description.cells === 1) return `${buffer}[${name ?? index}]`;
    const start = name || index > 0 ? [`${name ?? index} * CELLS`] : [];
    return `${buffer}[${[...start, ...(at ? [at] : [])].join(" + ") || 0}]`;
  }
  return {
    address(slot, link) {
      if (link !== undefined) fields.add("links");
      return atom(place(slot, link === undefined ? cell : `links[${link}][cell]`));
    },
    guess: (solver, k) => place({ buffer: "guesses", index: (guesses.get(solver) ?? 0) + k }),
    guessArguments: [
      { name: "guesses" satisfies Buffer, type: "numbers", changes: true },
      ...(cell ? [{ name: cell, type: "integer" } as const] : []),
    ],
  };
}

export const unpacked = (fields: ReadonlySet<string>): string[] =>
  fields.size > 0 ? [`const { ${[...fields].sort().join(", ")} } = workspace;`] : [];

export function printBlock(
  library: Library,
  schedule: Schedule,
  block: Block,
  names?: IndexNames,
): string[] {
  const { dialect, style } = library;
  const fields = new Set<string>();
  const everyCell = block.kind !== "code" || block.everyCell;
  const memory = workspaceMemory(schedule, fields, everyCell ? "cell" : undefined, names);
  const overCells = (lines: readonly string[]) => [
    "for (let cell = 0; cell < CELLS; cell++) {",
    ...lines,
    "}",
  ];
  if (block.kind !== "code") {
    const add = `sum += ${memory.address(block.from).text};`;
    const keep = dialect.assign(memory.address(block.to).text, "sum");
    const lines = block.kind === "sum" ? [...overCells([add]), ...keep] : overCells([...keep, add]);
    return [...unpacked(fields), "let sum = 0;", ...lines];
  }
  const stepOf = (statement: Statement): Step => {
    if (statement.kind !== "store") return statement;
    const { slot, value, note } = statement;
    const aside =
      style.isReadable && !names?.(slot) ? (note ?? schedule.labels.get(value)?.name) : undefined;
    const target = memory.address(slot).text;
    return { kind: "assignment", target, value, name: note, aside };
  };
  const isNode = (statement: Statement): statement is Node => statement.kind !== "store";
  const stores = block.statements.filter((one) => !isNode(one)).map(stepOf);
  const steps: Step[] = style.isReadable
    ? [
        ...inOrderOfMaking(block.statements.filter(isNode)),
        { kind: "lines", lines: [""] },
        ...stores,
      ]
    : block.statements.map(stepOf);
  const source = { library, labels: schedule.labels, memory: { ...memory, homes: block.inputs } };
  const { lines } = printBody(source, steps);
  return [...unpacked(fields), ...(everyCell ? overCells(lines) : lines)];
}
