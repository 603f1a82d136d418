import type { Operator } from "../../math/operators.js";
import type { createProblem, Problem } from "../../math/speciation/problem.js";

/** What a value depends on, and so how often it must be evaluated. */
export const Stage = { parameters: 0, time: 1, state: 2 } as const;
export type Stage = (typeof Stage)[keyof typeof Stage];

/** The arrays of the runtime's `Workspace`, and those of the generated linear solver. */
export const BUFFERS = {
  parameters: { stage: Stage.parameters, byCell: false },
  shared: { stage: Stage.parameters, byCell: false },
  place: { stage: Stage.parameters, byCell: true },
  clock: { stage: Stage.time, byCell: false },
  state: { stage: Stage.state, byCell: true },
  change: { stage: Stage.state, byCell: true },
  jacobian: { stage: Stage.state, byCell: true },
  species: { stage: Stage.state, byCell: true },
  values: { stage: Stage.state, byCell: true },
  guesses: { stage: Stage.state, byCell: true },
  bands: { stage: Stage.state, byCell: true },
  scratch: { stage: Stage.state, byCell: true },
  factors: { stage: Stage.state, byCell: true },
} as const;
export type Buffer = keyof typeof BUFFERS;

export interface Slot {
  readonly buffer: Buffer;
  readonly index: number;
}

interface Common {
  /** Larger than the `id` of every argument. */
  readonly id: number;
  readonly args: readonly Node[];
  readonly stage: Stage;
  /** Whether it can differ from cell to cell. */
  readonly varies: boolean;
  /** One bit for each enclosing loop whose variables it reads. */
  readonly loops: number;
}

export type Shape =
  /** One that is made of named constants keeps its formula, for generated code to show. */
  | { readonly kind: "constant"; readonly value: number; readonly formula?: Formula }
  | ({ readonly kind: "load" } & Slot)
  | { readonly kind: "apply"; readonly operator: Operator }
  /** The argument, in the cell that a link leads to. */
  | { readonly kind: "neighbour"; readonly link: number }
  /** The argument summed over all cells, or over those before this one. */
  | { readonly kind: "sum" | "prefix" }
  /** The argument, with its dependence on the state left out of derivatives. */
  | { readonly kind: "frozen" }
  /** A loop's variable, as its body sees it. */
  | { readonly kind: "variable" }
  /** Its arguments are all that the loop reads from outside. */
  | { readonly kind: "loop"; readonly loop: Loop }
  /** A loop's variable after it has converged, or NaN. Its argument is the loop's node. */
  | { readonly kind: "result"; readonly loop: Loop; readonly index: number }
  /** Speciation from tables. Its arguments are the values of the problem that are not constants. */
  | { readonly kind: "call"; readonly call: Call }
  /** One number of the solved problem. Its argument is the call's node. */
  | ({ readonly kind: "answer"; readonly call: Call } & Answer);

export type Node = Common & Shape;

export interface Operation {
  readonly operator: Operator;
  readonly args: readonly Node[];
}

export interface Formula extends Operation {
  /** The numbers and names in it. */
  readonly size: number;
}

/** What a node is made of, also where that has been worked out to a constant. */
export function operationOf(node: Node): Operation | undefined {
  return node.kind === "constant" ? node.formula : node.kind === "apply" ? node : undefined;
}

/** The value that a node gives a second name to, if it is an alias. */
export function aliased(node: Node): Node | undefined {
  const isAlias = node.kind === "apply" && node.operator === "mul" && isConstant(node.args[1], 1);
  return isAlias ? node.args[0] : undefined;
}

/** `do { variables = next } while (!done)`, in each cell. */
export interface Loop {
  /** The name of the function that generated code makes of it, and what that does. */
  readonly name: string;
  readonly summary: string;
  readonly variables: readonly Node[];
  readonly start: readonly Node[];
  readonly next: readonly Node[];
  readonly done: Node;
  readonly limit: number;
  /** The nodes that read the variables, in order. */
  readonly body: readonly Node[];
  /** One for each of the first variables, which start where they last ended. */
  readonly results: Node[];
  /** The equations that the results solve, which give their derivatives. */
  equations?: Equations;
}

/** The arrays of a speciation problem. */
export type Field = {
  [Name in keyof Problem]: Problem[Name] extends ArrayLike<number> ? Name : never;
}[keyof Problem];

export type Slope = "speciesSlope" | "levelSlope";

export interface Answer {
  /** An array, or a function of a row and an unknown, whose index is `row * unknowns + unknown`. */
  readonly field: Field | Slope;
  readonly index: number;
  /** The same value in terms of the call's results, which gives its derivatives. */
  meaning?(): Node;
  /** For an amount, whose meaning is its logarithm: its derivative by what is given of an unknown. */
  slopeBy?(unknown: number): Node;
  /** For a value that reads one result alone: its derivative by that, and the result. */
  through?(): readonly [slope: Node, result: Node];
}

export interface Call {
  readonly name: string;
  readonly sizes: Parameters<typeof createProblem>;
  /** What is not given is zero. An engine starts it where it last ended. */
  readonly fields: ReadonlyMap<Field, readonly (Node | number)[]>;
  /** The unknowns. */
  readonly results: Node[];
  /** All the answers that have been asked for. */
  readonly answers: Node[];
  equations?: Equations;
}

export interface Equations {
  readonly residuals: readonly Node[];
  /** Multiplies by the inverse of ∂residuals/∂results. */
  solve(right: readonly Node[]): Node[];
}

/** Visits all that `root` reads and `skip` does not exclude, arguments first, without recursion. */
export function walk<T>(
  root: T,
  partsOf: (item: T) => readonly T[],
  skip: (item: T) => boolean,
  visit: (item: T) => void,
): void {
  if (skip(root)) return;
  const path = [{ item: root, parts: partsOf(root), next: 0 }];
  while (path.length > 0) {
    const top = path[path.length - 1];
    if (top.next < top.parts.length) {
      const item = top.parts[top.next++];
      if (!skip(item)) path.push({ item, parts: partsOf(item), next: 0 });
    } else {
      path.pop();
      visit(top.item);
    }
  }
}

export const argsOf = (node: Node): readonly Node[] => node.args;

/** All the nodes that `roots` read, arguments first. */
export function reachable(roots: Iterable<Node>, within?: (node: Node) => boolean): Node[] {
  const seen = new Set<Node>();
  const skip = (node: Node) => seen.has(node) || within?.(node) === false;
  for (const root of roots) walk(root, argsOf, skip, (node) => seen.add(node));
  return [...seen];
}

export function isConstant(node: Node, value: number): boolean {
  return node.kind === "constant" && node.value === value;
}
