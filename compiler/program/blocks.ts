// Orders one routine. Values shared by all cells are computed in even phases and the others in
// odd ones. A new phase starts only where a cell reads what other cells have computed.

import { aliased, argsOf, walk, type Node, type Slot } from "../graph/node.js";
import { readsOf, type Block, type Statement, type Store } from "./program.js";

export interface Placement {
  /** Where an earlier routine leaves this node, if one does. */
  outside(node: Node): Slot | undefined;
  /** A slot that is free for the length of this routine. */
  temporary(varies: boolean): Slot;
  /** The most operations in one block. */
  readonly blockSize: number;
  /** Whether stores wait until all else is computed, because they overwrite what it reads. */
  readonly storesLast?: boolean;
}

type Draft =
  { kind: "code"; everyCell: boolean; statements: Statement[] } | Exclude<Block, { kind: "code" }>;

const isLeaf = (node: Node) => node.kind === "constant" || node.kind === "load";
const inPhaseOf = (everyCell: boolean, phase: number) => phase + ((phase & 1) ^ +everyCell);

export function blocksOf(stores: readonly Store[], placement: Placement): Block[] {
  const homes = new Map<Node, Slot>();
  const phases = new Map<Node, number>();
  const demands: Statement[][] = [];
  const reductions: Draft[][] = [];
  const phaseOf = (node: Node) => phases.get(node) ?? 0;
  const demand = (phase: number, statement: Statement) => (demands[phase] ??= []).push(statement);
  const demandAlone = (node: Node) => phases.has(node) && demand(phaseOf(node), node);

  function isPlaced(node: Node): boolean {
    if (isLeaf(node) || phases.has(node) || homes.has(node)) return true;
    const home = node.kind === "loop" || node.kind === "call" ? undefined : placement.outside(node);
    if (home) homes.set(node, home);
    return home !== undefined;
  }

  function place(node: Node): void {
    let phase = node.args.reduce((latest, arg) => Math.max(latest, phaseOf(arg)), 0);
    const [arg] = node.args;
    if (node.kind === "sum" || node.kind === "prefix") {
      const [from, to] = [placement.temporary(true), placement.temporary(node.varies)];
      if (!arg.varies) demandAlone(arg);
      phase = inPhaseOf(true, phase);
      demand(phase++, { kind: "store", slot: from, value: arg, everyCell: true });
      (reductions[phase] ??= []).push({ kind: node.kind, from, to });
      homes.set(node, to);
    } else if (node.kind === "neighbour") {
      if (demandAlone(arg)) phase++;
    } else if (node.varies) {
      node.args.filter((other) => !other.varies).forEach(demandAlone);
    }
    phases.set(node, inPhaseOf(node.varies, phase));
  }

  for (const { value } of stores) walk(value, argsOf, isPlaced, place);
  const last = stores.reduce((latest, { value }) => Math.max(latest, phaseOf(value)), 0);
  for (const store of stores) {
    if (store.everyCell && !store.value.varies) demandAlone(store.value);
    demand(inPhaseOf(store.everyCell, last), store);
  }

  const drafts: Draft[] = [];
  const emitted = new Set<Node>();
  const isEmitted = (node: Node) => isLeaf(node) || homes.has(node) || emitted.has(node);
  for (let phase = 0; phase < Math.max(demands.length, reductions.length); phase++) {
    drafts.push(...(reductions[phase] ?? []));
    const statements: Statement[] = [];
    const waiting: Statement[] = [];
    for (const statement of demands[phase] ?? []) {
      walk(statement.kind === "store" ? statement.value : statement, argsOf, isEmitted, (node) => {
        emitted.add(node);
        if (node.kind !== "result" && node.kind !== "answer") statements.push(node);
      });
      if (statement.kind === "store") (placement.storesLast ? waiting : statements).push(statement);
    }
    for (const part of cut([...statements, ...waiting], placement.blockSize)) {
      drafts.push({ kind: "code", everyCell: phase % 2 === 1, statements: part });
    }
  }
  return connect(drafts, homes, placement);
}

function sizeOf(statement: Statement): number {
  if (statement.kind === "call") return statement.args.length + 1;
  if (statement.kind === "apply" && aliased(statement)) return 0;
  return statement.kind === "loop"
    ? statement.loop.body.reduce((sum, node) => sum + sizeOf(node), 1)
    : 1;
}

function cut(statements: readonly Statement[], blockSize: number): Statement[][] {
  const parts: Statement[][] = [];
  let size = Infinity;
  for (const statement of statements) {
    if (size >= blockSize) {
      parts.push([]);
      size = 0;
    }
    parts[parts.length - 1].push(statement);
    size += sizeOf(statement);
  }
  return parts;
}

function definedBy(statement: Statement): readonly Node[] {
  if (statement.kind === "store") return [];
  if (statement.kind === "call") return statement.call.answers;
  return statement.kind === "loop" ? statement.loop.results : [statement];
}

/** Passes through memory each value that one block computes and another reads. */
function connect(drafts: readonly Draft[], homes: Map<Node, Slot>, placement: Placement): Block[] {
  const spilled = new Map<Node, Slot>();
  const inputsOf = (statements: readonly Statement[]) => {
    const own = new Set(statements.flatMap(definedBy));
    const inputs = new Map<Node, Slot>();
    for (const node of statements.flatMap(readsOf)) {
      if (isLeaf(node) || own.has(node)) continue;
      const slot = homes.get(node) ?? spilled.get(node) ?? placement.temporary(node.varies);
      if (!homes.has(node)) spilled.set(node, slot);
      inputs.set(node, slot);
    }
    return inputs;
  };
  const withSpills = (statement: Statement): Statement[] => [
    statement,
    ...definedBy(statement).flatMap((value): Store[] => {
      const slot = spilled.get(value);
      return slot ? [{ kind: "store", slot, value, everyCell: value.varies }] : [];
    }),
  ];
  return drafts
    .map((draft) =>
      draft.kind === "code" ? { ...draft, inputs: inputsOf(draft.statements) } : draft,
    )
    .map((block) =>
      block.kind === "code"
        ? { ...block, statements: block.statements.flatMap(withSpills) }
        : block,
    );
}
