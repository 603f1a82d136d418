// Runs the kernels beside it through every export of `stoich/runtime`, and prints what it gets as JSON.

import { createWorkspace, simulate, steadyState, StoichError } from "stoich/runtime";
import type { Kernel, RunOptions, RunResult, SteadyOptions, SteadyResult, Workspace } from "stoich/runtime";
import * as bay from "./bay.js";
import * as mud from "./mud.js";

type Routine = (workspace: Workspace) => void;
type Module = { kernel: Kernel } & Record<"rates" | "jacobian" | "speciate" | "invariants", Routine>;

/** Calls the four functions as a solver of one's own would, and names what they write. */
function evaluate({ kernel, rates, jacobian, speciate, invariants }: Module, clock: number[]) {
  const workspace: Workspace = createWorkspace(kernel);
  const { begin, prepare, setTime, initial } = kernel.routines;
  const { cells, pattern, links } = kernel;
  const states = kernel.states.map(({ name }) => name);
  const named = (names: readonly string[], values: Float64Array) =>
    Object.fromEntries(names.map((name, k) => [name, [...values.subarray(k * cells, (k + 1) * cells)]]));

  begin(workspace);
  workspace.parameters[kernel.parameters.findIndex(({ name }) => name === "k")] = 0.5;
  prepare(workspace);
  workspace.clock.set(clock);
  setTime(workspace);
  initial(workspace);
  const start = named(states, workspace.state);
  workspace.state.forEach((value, i) => (workspace.state[i] = 1.02 * value + 0.01 * (1 + (i % cells))));
  for (const routine of [rates, jacobian, speciate]) routine(workspace);
  const entries = pattern.entries.map(([row, column, link]) => {
    const cell = link < 0 ? "" : ` in cells ${links[link].join(" ")}`;
    return `${states[row]} by ${states[column]}${cell}`;
  });
  const found = {
    start,
    change: named(states, workspace.change),
    jacobian: named(entries, workspace.jacobian),
    species: named(kernel.species, workspace.species),
  };
  workspace.species.forEach((value, i) => (workspace.species[i] = 2 * value));
  invariants(workspace);
  return { ...found, doubled: named(states, workspace.state) };
}

function refusal(): string | null {
  try {
    simulate(bay.kernel, { parameters: { absent: 1 } });
  } catch (error) {
    if (error instanceof StoichError) return error.kind;
  }
  return null;
}

const steady: SteadyOptions = { parameters: { k: 0.02 }, from: 1, rtol: 1e-9, atol: 1e-12 };
const run: RunOptions = { ...steady, until: 5, every: 1, integrator: "bdf" };
const courses: RunResult[] = [
  simulate(bay.kernel),
  simulate(bay.kernel, run),
  simulate(mud.kernel, { rtol: 1e-9 }),
  simulate(mud.kernel, { rtol: 1e-9, integrator: "rosenbrock" }),
];
const settled: SteadyResult[] = [steadyState(bay.kernel, steady), steadyState(mud.kernel)];
const evaluated = [evaluate(bay, [1, 285, 4]), evaluate(mud, [0])];
console.log(JSON.stringify({ courses, settled, evaluated, refusal: refusal() }));
