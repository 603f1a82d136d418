import type { KernelDescription, Routines } from "../../runtime/kernel.js";
import type { Label } from "../graph/graph.js";
import type { Buffer, Call, Loop, Node, Slot } from "../graph/node.js";
import type { Declared } from "../system/invariants.js";

/** Writes a value to a slot: in every cell, or else once, at the first cell's place. */
export interface Store {
  readonly kind: "store";
  readonly slot: Slot;
  readonly value: Node;
  readonly everyCell: boolean;
  /** What the slot holds, for a comment. */
  readonly note?: string;
}

export type Statement = Node | Store;

export type Block =
  /** Straight-line code, apart from its loops. `inputs` says where to find earlier nodes. */
  | {
      readonly kind: "code";
      readonly everyCell: boolean;
      readonly statements: readonly Statement[];
      readonly inputs: ReadonlyMap<Node, Slot>;
    }
  /** Adds up a slot over all cells, or over the cells before each one. */
  | { readonly kind: "sum" | "prefix"; readonly from: Slot; readonly to: Slot };

/** Something for each routine but the events. */
type ByRoutine<T> = { readonly [Name in keyof Omit<Routines, "events">]: T };
export type RoutineName = Exclude<
  keyof Routines,
  "events" | "margins" | "gaps" | "guards" | "delays"
>;

/** A compiled network, as values to compute and where to put them. Every target prints this. */
export interface Program {
  readonly description: Omit<KernelDescription, "sizes">;
  readonly tasks: Omit<ByRoutine<readonly Store[]>, "setTime">;
  readonly events: readonly (readonly Store[])[];
  readonly labels: ReadonlyMap<Node, Label>;
  /** For code that people read: what each total adds up, and the invariants that the file declares. */
  explanation(): { states: readonly (string | undefined)[]; invariants: readonly Declared[] };
}

/** A program in the order of its evaluation. */
export interface Schedule {
  readonly description: KernelDescription;
  readonly routines: ByRoutine<readonly Block[]>;
  readonly events: readonly (readonly Block[])[];
  /** The first of the slots in `guesses` that each loop starts from. */
  readonly guesses: ReadonlyMap<Loop | Call, number>;
  readonly labels: ReadonlyMap<Node, Label>;
}

export function storesOf(
  buffer: Buffer,
  values: readonly Node[],
  everyCell: boolean,
  notes?: readonly string[],
): Store[] {
  return values.map((value, index) => ({
    kind: "store",
    slot: { buffer, index },
    value,
    everyCell,
    note: notes?.[index],
  }));
}

export function readsOf(statement: Statement): readonly Node[] {
  return statement.kind === "store" ? [statement.value] : statement.args;
}
