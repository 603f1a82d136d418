/**
 * The memory that a kernel's routines read and write. In the arrays marked "by cell", item `k` of
 * cell `i` is at `k * cells + i`. All values are in the network's coherent units.
 */
export interface Workspace {
  /** NaN stands for "follow the formula in the file". */
  readonly parameters: Float64Array;
  /** The time, then each forcing's value and slope. */
  readonly clock: Float64Array;
  /** By cell: the kinetic species, the invariants and the variables. */
  readonly state: Float64Array;
  /** By cell: the state's rate of change. */
  readonly change: Float64Array;
  /** By cell: the entries that `Kernel.pattern` lists. */
  readonly jacobian: Float64Array;
  /** By cell: the concentration of every species. */
  readonly species: Float64Array;
  /** By cell: what the last of the reporting routines wrote. */
  readonly values: Float64Array;
  /** By cell: the grid, as in `Kernel.place`. */
  readonly place: Float64Array;
  /** By cell: where each iteration last ended, or NaN for a cold start. */
  readonly guesses: Float64Array;
  /** By cell: the width over which each steep term is a straight line. At 0 it is as written. */
  readonly bands: Float64Array;
  /** The kernel's own intermediate values: by cell, and shared between cells. */
  readonly scratch: Float64Array;
  readonly shared: Float64Array;
  /** As in `Kernel.links`. */
  readonly links: readonly Int32Array[];
  readonly special: SpecialFunctions;
}

export interface SpecialFunctions {
  erf(x: number): number;
  gammaP(a: number, z: number): number;
  gammaDensity(a: number, z: number): number;
  gammaShapeSlope(a: number, z: number): number;
}

export type Routine = (workspace: Workspace) => void;

export interface Routines {
  /** Fixes what is decided once, at the start of a run. Comes before `prepare`. */
  readonly begin: Routine;
  /** Evaluates what depends on parameters and place alone. Comes before all that follow. */
  readonly prepare: Routine;
  /** Evaluates what depends on `clock`. Comes before all that follow. */
  readonly setTime: Routine;
  /** Writes the initial `state`. */
  readonly initial: Routine;
  /** From `state` to `change`. */
  readonly rates: Routine;
  /** From `state` to `jacobian`. */
  readonly jacobian: Routine;
  /** From `state` to `species`. */
  readonly speciate: Routine;
  /** From `species` to `state`, leaving variables alone. */
  readonly invariants: Routine;
  /** To `values`: each output. */
  readonly outputs: Routine;
  /** To `values`: each parameter, then the run's from, until, every and spin-up span (or NaN). */
  readonly settings: Routine;
  /** To `values`: 1 where each requirement holds, else 0. */
  readonly requirements: Routine;
  /** To `values`: each event's time, or whether its condition holds; then the number of switches in the state, and how each stands. */
  readonly triggers: Routine;
  /** To `values`: each process's rate, then the coefficient of each of their effects. */
  readonly processes: Routine;
  /** To `values`: the state after the event, then the parameters that it assigns. */
  readonly events: readonly Routine[];
  /** With `Kernel.margins`, to `values`: each margin. */
  readonly margins?: Routine;
  /** With `Kernel.steep`, to `values`: how far each term is from its steep point. */
  readonly gaps?: Routine;
  /** With `Kernel.tangents`, to `values`: how each guard stands. */
  readonly guards?: Routine;
  /** With `Kernel.tangents`, to `values`: each guard's gap and speed, then its delay for each parameter. */
  readonly delays?: Routine;
}

/** Something that the user wrote, and its `file:line:column`. */
export interface Origin {
  readonly name: string;
  readonly where: string;
}

export interface StateDescription extends Origin {
  /** Whether it can rightly be negative. */
  readonly signed: boolean;
  readonly variable: boolean;
  /** One of its own unit, in the coherent units. */
  readonly unit: number;
  /** For a signed total: each species in it, and the size of its weight. */
  readonly parts?: readonly (readonly [species: number, weight: number])[];
  /** Whether it only adds up a flux, and so takes no part in error control. */
  readonly tally?: boolean;
}

export interface ParameterDescription extends Origin {
  /** A value `v` in `unit` is `v * scale + offset` in the coherent units. */
  readonly unit: string;
  readonly scale: number;
  readonly offset: number;
  /** In the coherent units; null where it follows other parameters. */
  readonly value: number | null;
  /** Whether changing it needs a new kernel. */
  readonly structural: boolean;
}

export interface ForcingDescription extends Origin {
  readonly times: readonly number[];
  readonly values: readonly number[];
  readonly interpolate: "linear" | "step";
  readonly period?: number;
}

export interface OutputDescription extends Origin {
  readonly unit: string;
  readonly perCell: boolean;
  /** Whether it is left out, with a warning, where it has no value. */
  readonly optional: boolean;
}

/** Its `name` says what is wrong when the event gives no finite state. */
export interface EventDescription extends Origin {
  readonly kind: "at" | "when";
  readonly parameters: readonly number[];
}

export interface ProcessDescription extends Origin {
  /** The states that it changes, each by a coefficient times its rate. */
  readonly effects: readonly number[];
}

/** The Jacobian's entries, in the order in which they are stored. */
export interface Pattern {
  /** ∂change[row] / ∂state[column], in the cell that the link leads to (-1: the same cell). */
  readonly entries: readonly (readonly [row: number, column: number, link: number])[];
  /** The rows whose ∂change / ∂time follows. */
  readonly timeRows: readonly number[];
  /** For each sum over all cells that feeds back: ∂change[row] / ∂sum, then ∂sum / ∂state[column]. */
  readonly sums: readonly {
    readonly rows: readonly number[];
    readonly columns: readonly number[];
  }[];
  /** False when some dependence on far cells is left out. */
  readonly exact: boolean;
  /** Where present, `change` is this matrix times the state's rate of change. One cell only. */
  readonly mass?: readonly (readonly [row: number, column: number, value: number])[];
}

/** The functions of time alone that switch the rates, as a list that refers back to itself. */
export interface Timeline {
  /** `["clock", k]`, `["shared", k]`, `["constant", value]`, or an operator and earlier steps. */
  readonly steps: readonly (readonly [operation: string, ...operands: number[]])[];
  /** Steps whose every change is a jump in the rates. */
  readonly jumps: readonly number[];
  /** Steps whose every change is a kink, or a landmark in a smooth pulse or wave. */
  readonly landmarks: readonly number[];
}

/** A margin is a signed distance that passes zero where a comparison on the state turns. */
export interface MarginDescription {
  readonly count: number;
  /** So many of the first are parts of a condition, so that each of their zeros must be found. */
  readonly decisive: number;
}

/** The switches on the state and the powers below one, which make a rate infinitely steep at a point. */
export interface SteepTerms {
  /** The terms that can hold the state at that point. The bands of any others stay at zero. */
  readonly powers: readonly number[];
  readonly switches: readonly number[];
  /** The states that any of them reads. */
  readonly states: readonly number[];
}

/** After its own states, a kernel with sensitivities has their derivatives by each parameter in turn. */
export interface TangentDescription {
  /** The number of its own states, which are all that `Kernel.pattern` covers. */
  readonly states: number;
  readonly parameters: readonly number[];
  /** The slots of `shared` that hold what each parameter's derivatives are multiplied by. */
  readonly scales: readonly number[];
  /** From this parameter on, events read how their time moves with each of `parameters`. */
  readonly delays: number;
  /** For each comparison that can make the derivatives jump, the event that it sets off, or -1. */
  readonly guards: readonly number[];
}

/** Everything about a compiled network but its code. */
export interface KernelDescription {
  readonly format: 1;
  readonly name: string;
  readonly where: string;
  readonly units: { readonly time: string; readonly length: string };
  readonly cells: number;
  /** The cells' centres, in a column or a channel. */
  readonly x?: readonly number[];
  /** The box or channel that each cell belongs to, where they have names. */
  readonly places?: readonly string[];
  /** Columns of numbers that describe the grid. */
  readonly place: readonly (readonly number[])[];
  /** Each link leads from every cell to another, or to itself where there is none. */
  readonly links: readonly (readonly number[])[];
  readonly states: readonly StateDescription[];
  readonly species: readonly string[];
  readonly parameters: readonly ParameterDescription[];
  readonly forcings: readonly ForcingDescription[];
  readonly outputs: readonly OutputDescription[];
  readonly events: readonly EventDescription[];
  readonly processes: readonly ProcessDescription[];
  /** Each `name` says what is wrong when it fails. One that `varies` can fail during a run. */
  readonly requirements: readonly (Origin & { readonly varies: boolean })[];
  /** The same for the initial state, when it has no value. */
  readonly initial: Origin;
  readonly spinup?: "steady" | "periodic" | "duration";
  readonly pattern: Pattern;
  readonly timeline: Timeline;
  readonly margins?: MarginDescription;
  readonly steep?: SteepTerms;
  readonly tangents?: TangentDescription;
  /** The number of items in each array whose size does not follow from the above. */
  readonly sizes: Readonly<
    Record<"jacobian" | "values" | "guesses" | "scratch" | "shared", number> & { bands?: number }
  >;
}

export interface Kernel extends KernelDescription {
  readonly routines: Routines;
}
