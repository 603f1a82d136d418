// A whole network as a TypeScript module: its chemistry, with its transport around it.

import { StructureKind } from "ts-morph";
import type { Node, Slot } from "../../graph/node.js";
import type { Block, Program, RoutineName, Schedule } from "../../program/program.js";
import { schedule } from "../../program/schedule.js";
import { printBody, stepsFor } from "../body.js";
import { withIdentifiers } from "../cell/items.js";
import type { Invariant, Item } from "../cell/kernel.js";
import type { Routine } from "../dialect.js";
import {
  isWorkspaceName,
  JS_BLOCK_SIZE,
  printBlock,
  unpacked,
  workspaceMemory,
} from "../js/block.js";
import { comment, javascriptDialect } from "../js/dialect.js";
import { Library } from "../library.js";
import { CHEAP } from "../scope.js";
import {
  constantOf,
  functionOf,
  indicesOf,
  moduleText,
  sharedDeclarations,
} from "./declarations.js";
import { exportsOf } from "./invariants.js";

const PURPOSE: Record<RoutineName | "margins" | "gaps", string> = {
  rates: "From `state` to `change`, its rate of change.",
  jacobian: "From `state` to `jacobian`, in the order of `kernel.pattern`.",
  speciate: "From `state` to `species`.",
  invariants: "From `species` to `state`.",
  outputs: "From `state` to `values`, in the order of `kernel.outputs`.",
  initial: "Writes the initial `state`.",
  begin: "Fixes what is decided once, at the start of a run.",
  prepare: "Evaluates what depends on parameters and place alone.",
  setTime: "Evaluates what depends on `clock`.",
  settings: "To `values`: each parameter, then the run's times.",
  requirements: "To `values`: whether each of `kernel.requirements` holds.",
  triggers: "To `values`: each event's time or condition, the number of switches, then each.",
  margins: "To `values`: how far each comparison on the state is from turning.",
  gaps: "To `values`: how far each steep term of the rates is from its steep point.",
  processes: "To `values`: each process's rate, then their coefficients.",
};
/** The other routines are reached through `kernel.routines`. */
const EXPORTED = new Set(["rates", "jacobian", "speciate", "invariants"]);

const WORKSPACE = { name: "workspace", type: "problem" } as const;

/** The names of functions share no namespace with the arrays that their bodies read. */
const functionName = (routine: string) => `compute${routine[0].toUpperCase()}${routine.slice(1)}`;

function literalOf(value: unknown): string {
  if (typeof value === "number") return String(value);
  if (typeof value === "string") return JSON.stringify(value).replace(/[\u2028\u2029]/g, " ");
  if (Array.isArray(value)) return `[${value.map(literalOf).join(", ")}]`;
  if (typeof value !== "object" || value === null) return String(value);
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{ ${fields.map(([key, field]) => `${key}: ${literalOf(field)}`).join(", ")} }`;
}

/** What is worked out ahead, from parameters or time alone, has at least so many operations. */
const WORTH_KEEPING = 8;

/** A short formula is easier to follow where it is used than as a value that another routine left. */
function worthKeeping({ labels, description }: Program): (node: Node) => boolean {
  const isDear = (node: Node) => node.kind !== "apply" || !CHEAP.has(node.operator);
  function cost(node: Node, left: number): number {
    if (node.args.length === 0 || left <= 0) return 0;
    if (isDear(node)) return WORTH_KEEPING;
    return node.args.reduce((sum, arg) => sum + cost(arg, left - sum), 1);
  }
  return (node) => {
    const label = labels.get(node);
    if (description.cells > 1 && !node.varies) return true;
    if (label) return label.note === undefined && cost(node, WORTH_KEEPING) >= WORTH_KEEPING;
    return isDear(node);
  };
}

const TABLES = { parameters: "Parameter", state: "State", change: "State", species: "Species" };

function invariantRoutine(
  library: Library,
  plan: Schedule,
  invariant: Invariant,
  names: (slot: Slot) => string | undefined,
): Routine {
  const { id, value, note, unit } = invariant;
  const fields = new Set<string>();
  const memory = workspaceMemory(plan, fields, "cell", names);
  const steps = stepsFor(memory, [{ kind: "assignment", value, name: id }]);
  const { lines } = printBody(
    { library, labels: plan.labels, memory: { address: memory.address } },
    steps,
  );
  const cell = plan.description.cells > 1 ? [{ name: "cell", type: "integer" } as const] : [];
  return {
    name: `invariant_${id}`,
    summary: `${note} It reads \`species\`${unit.label && `, and is in ${unit.label}`}.`,
    parameters: [WORKSPACE, ...cell],
    result: "number",
    locals: [],
    lines: [...unpacked(fields), ...lines],
  };
}

/** A typed module that needs nothing at run time, and that `stoich/runtime` can integrate. */
export function typescriptModule(program: Program): Promise<string> {
  const plan = schedule(program, JS_BLOCK_SIZE, worthKeeping(program));
  const { description } = plan;
  const { states, invariants: declared } = program.explanation();
  const noUnit = { label: "", scale: 1, offset: 0 };
  const items: Record<string, Item[]> = {
    Parameter: withIdentifiers(description.parameters.map(({ name }) => ({ name, unit: noUnit }))),
    State: withIdentifiers(
      description.states.map(({ name }, k) => ({ name, unit: noUnit, note: states[k] })),
    ),
    Species: withIdentifiers(description.species.map((name) => ({ name, unit: noUnit }))),
  };
  const names = ({ buffer, index }: Slot) => {
    const table = buffer in TABLES ? TABLES[buffer as keyof typeof TABLES] : undefined;
    return table && `${table}.${items[table][index].id}`;
  };
  const isTaken = (name: string) => isWorkspaceName(name) || Object.hasOwn(items, name);
  const library = new Library(javascriptDialect(), { isReadable: true, isTaken });

  const declare = (name: string, lines: string[], summary?: string): Routine => ({
    name,
    summary,
    parameters: lines.length > 0 ? [WORKSPACE] : [],
    locals: [],
    lines,
  });
  const functionsOf = (name: string, blocks: readonly Block[], purpose: string) => {
    const bodies = blocks.map((block) => printBlock(library, plan, block, names));
    if (bodies.length <= 1) return [declare(name, bodies.flat(), purpose)];
    const parts = bodies.map((body, k) => declare(`${name}Part${k + 1}`, body));
    return [
      declare(
        name,
        parts.map((part) => `${part.name}(workspace);`),
        purpose,
      ),
      ...parts,
    ];
  };
  const routines = (Object.keys(PURPOSE) as (keyof typeof PURPOSE)[]).filter(
    (name) => name in plan.routines,
  );
  const events = plan.events.map((_, k) => `computeEvent${k + 1}`);
  const invariants = withIdentifiers(
    declared.map(({ formula, ...rest }) => ({ ...rest, note: formula })),
  );
  const functions = [
    ...invariants.map((one) => invariantRoutine(library, plan, one, names)),
    ...routines.flatMap((name) =>
      functionsOf(functionName(name), plan.routines[name] ?? [], PURPOSE[name]),
    ),
    ...plan.events.flatMap((blocks, k) =>
      functionsOf(
        events[k],
        blocks,
        "To `values`: the state after the event, then its parameters.",
      ),
    ),
  ];
  const table = routines.map((name) => `${name}: ${functionName(name)}`).join(", ");
  const kernel = `{ ${literalOf(description).slice(1, -1)}, routines: { ${table}, events: [${events.join(", ")}] } }`;
  const file = description.where.replace(/:\d+:\d+$/, "");
  const layout = description.cells > 1 ? " Element k of a cell is at k * CELLS + cell." : "";

  return moduleText([
    comment(`The network ${description.name}, generated by Stoich from ${file}. Do not edit.`),
    {
      kind: StructureKind.ImportDeclaration,
      isTypeOnly: true,
      namedImports: ["Kernel", "Workspace"],
      moduleSpecifier: "stoich/runtime",
      leadingTrivia: "\n",
      trailingTrivia: "\n\n",
    },
    ...(description.cells > 1 ? [constantOf("CELLS", String(description.cells))] : []),
    indicesOf("Parameter", "The elements of `parameters`.", items.Parameter, true),
    indicesOf("State", `The elements of \`state\` and \`change\`.${layout}`, items.State, true),
    indicesOf("Species", "The elements of `species`.", items.Species, true),
    ...functions.map((routine) => functionOf(routine, { workspace: "Workspace" })),
    ...sharedDeclarations(library),
    constantOf("kernel", kernel, { type: "Kernel", isExported: true }),
    {
      kind: StructureKind.ExportDeclaration,
      leadingTrivia: "\n",
      namedExports: [...EXPORTED].map((alias) => ({ name: functionName(alias), alias })),
    },
    ...exportsOf(invariants, [...EXPORTED, ...Object.keys(items), "kernel"]),
  ]);
}
