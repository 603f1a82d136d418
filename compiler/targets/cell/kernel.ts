import type { Forcing, Unit } from "../../../dsl/network.js";
import type { Label } from "../../graph/graph.js";
import type { Node, Slot } from "../../graph/node.js";

/** One element of an array that the host sees. */
export interface Item {
  /** As the file spells it. */
  readonly name: string;
  /** A valid identifier, distinct within its array whatever the case. */
  readonly id: string;
  readonly unit: Unit;
  readonly note?: string;
}

export const LISTS = ["parameters", "inputs", "state", "species", "reactions", "outputs"] as const;
export type List = (typeof LISTS)[number];
/** What an index runs over. */
export type Extent = List | "nonzeros";

export interface Argument {
  readonly name: string;
  /** The lists that its indices run over, fastest first; none for a scalar. */
  readonly shape: readonly Extent[];
  readonly integer?: boolean;
  /** Whether each cell has its own. */
  readonly perCell?: boolean;
}

export interface Procedure {
  readonly name: string;
  readonly summary: string;
  readonly reads: readonly Argument[];
  readonly writes: Argument;
  /** Whether the elements that no entry gives stay as they are. */
  readonly keepsOthers?: boolean;
  /** The first elements, in the items' own units. */
  readonly entries: readonly Node[];
  /** The same as rows of constant weights on the last argument, where those are too many to write out. */
  readonly linear?: readonly ReadonlyMap<number, number>[];
  /** Whether it has a version for an array of cells. */
  readonly forCells?: boolean;
}

/** Where a procedure finds what its graph loads. */
export type Source =
  | { readonly kind: "element"; readonly argument: Argument; readonly index: number }
  | { readonly kind: "scalar"; readonly argument: Argument }
  | { readonly kind: "table"; readonly index: number }
  | { readonly kind: "number"; readonly value: number };

/** An invariant that the file declares, as a function of the species. */
export interface Invariant extends Item {
  readonly value: Node;
}

/** The chemistry of one cell, as the procedures that C, Fortran, R and TypeScript hosts get. */
export interface CellKernel {
  /** Starts every public name and file name. */
  readonly prefix: string;
  /** Paragraphs that say what the kernel is and how to call it. */
  readonly about: readonly string[];
  readonly lists: Readonly<Record<List, readonly Item[]>>;
  /** In the parameters' own units; NaN for one that follows others. */
  readonly defaults: readonly number[];
  /** The states from this one on are variables. */
  readonly totals: number;
  /** What is wrong when each requirement fails. */
  readonly requirements: readonly { readonly message: string; readonly holds: Node }[];
  readonly procedures: readonly Procedure[];
  readonly invariants: readonly Invariant[];
  /** The row and column of each entry of the sparse Jacobian, column by column. */
  readonly pattern: readonly (readonly [row: number, column: number])[];
  /** The forcings that `default_inputs` reads, by their index in the network. */
  readonly tables: ReadonlyMap<number, Forcing>;
  readonly labels: ReadonlyMap<Node, Label>;
  /** What the example integrates: the file's run, in its first cell. */
  readonly run: { from: number; until: number; every: number; x: number };
  sourceOf(slot: Slot): Source;
}

export const ARGUMENTS = {
  parameters: { name: "parameters", shape: ["parameters"] },
  t: { name: "t", shape: [] },
  x: { name: "x", shape: [] },
  place: { name: "place", shape: [], integer: true },
  inputs: { name: "inputs", shape: ["inputs"], perCell: true },
  state: { name: "state", shape: ["state"], perCell: true },
  species: { name: "species", shape: ["species"], perCell: true },
  change: { name: "change", shape: ["state"], perCell: true },
  jacobian: { name: "jacobian", shape: ["state", "state"], perCell: true },
  entries: { name: "entries", shape: ["nonzeros"], perCell: true },
  guess: { name: "guess", shape: ["species"], perCell: true },
  reactions: { name: "reactions", shape: ["reactions"], perCell: true },
  outputs: { name: "outputs", shape: ["outputs"], perCell: true },
} as const satisfies Record<string, Argument>;

/** What every procedure of the chemistry reads first. */
export const CONTEXT = [ARGUMENTS.parameters, ARGUMENTS.t, ARGUMENTS.inputs];
export const CHECK_READS = [...CONTEXT, ARGUMENTS.state];

export const WORDS: Record<Extent, readonly [one: string, many: string]> = {
  parameters: ["parameter", "parameters"],
  inputs: ["input", "inputs"],
  state: ["state", "states"],
  species: ["species", "species"],
  reactions: ["reaction", "reactions"],
  outputs: ["output", "outputs"],
  nonzeros: ["nonzero", "nonzeros"],
};

export const lengthOf = ({ lists, pattern }: CellKernel, extent: Extent): number =>
  (extent === "nonzeros" ? pattern : lists[extent]).length;

/** What a language calls a kernel's public names. */
export interface Naming {
  routine(name: string): string;
  invariant(id: string): string;
  /** The constant that holds the length of an array. */
  count(extent: Extent): string;
  /** The constant that holds the index of an item. */
  index(list: List, index: number): string;
}

/** For languages with one space of names. */
export const prefixed = ({ prefix, lists }: CellKernel): Naming => ({
  routine: (name) => `${prefix}_${name}`,
  invariant: (id) => `${prefix}_invariant_${id}`,
  count: (extent) => `${prefix}_n_${WORDS[extent][1]}`,
  index: (list, index) => `${prefix}_${WORDS[list][0]}_${lists[list][index].id}`,
});

export function describeItem({ name, unit, note }: Item): string {
  return `${name}${unit.label && ` in ${unit.label}`}${note ? `: ${note}` : ""}`;
}
