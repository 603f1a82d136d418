import { erf, gammaDensity, gammaP, gammaShapeSlope } from "../math/special.js";
import type { Kernel, KernelDescription, Routines, Workspace } from "./kernel.js";
import type { BdfVectors, RosenbrockStages } from "./step-arithmetic.js";

export interface LinearSolver {
  /** Factorises `shift * I - J` from the workspace's Jacobian. False if a pivot is unusable. */
  factor(shift: number): boolean;
  /** Solves in place, in the workspace's `change`. */
  solve(): void;
}

export type BoundRoutines = { readonly [Name in keyof Omit<Routines, "events">]: () => void } & {
  readonly events: readonly (() => void)[];
};

/** A kernel with its memory. An engine may bring faster versions of the runtime's own arithmetic. */
export interface Engine {
  readonly name: "wasm" | "js";
  readonly kernel: KernelDescription;
  readonly workspace: Workspace;
  readonly routines: BoundRoutines;
  readonly solver?: LinearSolver;
  readonly bdf?: BdfVectors;
  readonly rosenbrock?: RosenbrockStages;
}

const KERNEL_FORMAT = 1;

/** Memory for a kernel's routines, with the file's parameters and the time at 0. */
export function createWorkspace(kernel: Kernel): Workspace {
  if (kernel.format !== KERNEL_FORMAT)
    throw new RangeError("this kernel needs a newer version of Stoich");
  const { cells, sizes, states } = kernel;
  const byCell = (count: number) => new Float64Array(count * cells);
  const place = byCell(kernel.place.length);
  kernel.place.forEach((column, k) => place.set(column, k * cells));
  return {
    parameters: Float64Array.from(kernel.parameters, ({ value }) => value ?? NaN),
    clock: new Float64Array(1 + 2 * kernel.forcings.length),
    state: byCell(states.length),
    change: byCell(states.length),
    jacobian: byCell(sizes.jacobian),
    species: byCell(kernel.species.length),
    values: byCell(sizes.values),
    place,
    guesses: byCell(sizes.guesses).fill(NaN),
    bands: byCell(sizes.bands ?? 0),
    scratch: byCell(sizes.scratch),
    shared: new Float64Array(sizes.shared),
    links: kernel.links.map((targets) => Int32Array.from(targets)),
    special: { erf, gammaP, gammaDensity, gammaShapeSlope },
  };
}

export function javascriptEngine(kernel: Kernel): Engine {
  const workspace = createWorkspace(kernel);
  const { events, ...named } = kernel.routines;
  const bound = Object.entries(named).map(([name, routine]) => [
    name,
    routine.bind(undefined, workspace),
  ]);
  const routines = {
    ...Object.fromEntries(bound),
    events: events.map((event) => () => event(workspace)),
  } as BoundRoutines;
  return { name: "js", kernel, workspace, routines };
}
