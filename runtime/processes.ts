import { located, StoichError } from "./errors.js";
import type { ProcessDescription } from "./kernel.js";
import type { Problem } from "./problem.js";

/** Less than this is only what speciation leaves in place of none. */
const NO_PROTONS = 1e-80;

export interface ProcessValue {
  readonly process: ProcessDescription;
  readonly rate: number;
  /** One for each of the process's effects. */
  readonly coefficients: readonly number[];
}

export interface Consumer extends ProcessValue {
  /** Its coefficient for the item, and the rate at which it takes that. */
  readonly own: number;
  readonly taken: number;
}

/** What each process does in the workspace's state, by cell. It holds until `values` is overwritten. */
export function processesOf({
  kernel,
  routines,
  workspace,
}: Problem): (cell: number) => ProcessValue[] {
  routines.processes();
  return (cell) => {
    const read = (k: number) => workspace.values[k * kernel.cells + cell];
    let next = kernel.processes.length;
    return kernel.processes.map((process, k) => ({
      process,
      rate: read(k),
      coefficients: process.effects.map(() => read(next++)),
    }));
  };
}

/** For an item of the workspace's state: the process that takes the most of it, and how much. */
export function consumersOf(problem: Problem): (item: number) => Consumer | undefined {
  const { cells } = problem.kernel;
  const processesIn = processesOf(problem);
  return (item) => {
    let main: Consumer | undefined;
    for (const value of processesIn(item % cells)) {
      const own = value.coefficients[value.process.effects.indexOf(Math.floor(item / cells))];
      if (-value.rate * own > (main?.taken ?? 0))
        main = { ...value, own, taken: -value.rate * own };
    }
    return main;
  };
}

/** Why a rate of change in the workspace is not a finite number, if one is not. */
export function undefinedRate(
  problem: Problem,
  time: number,
  kind: "model" | "solver",
): StoichError | undefined {
  const { kernel, workspace, routines } = problem;
  const item = workspace.change.findIndex((value) => !Number.isFinite(value));
  if (item < 0) return undefined;
  problem.check();
  const [cell, context] = [
    item % kernel.cells,
    `at ${problem.describeTime(time)}${problem.describeCell(item)}`,
  ];
  routines.speciate();
  const lost = kernel.species.filter((name, k) => {
    const value = workspace.species[k * kernel.cells + cell];
    return !Number.isFinite(value) || (name === "H+" && value < NO_PROTONS);
  });
  if (lost.length > 0) {
    const message = `no concentrations of ${lost.join(", ")} meet the equilibria ${context}`;
    const help =
      "an acid or a base may have run out; adding the equilibrium H2O <=> H+ + OH- always leaves a pH";
    return new StoichError(kind, located(problem.stateAt(item).where, "error", message, help));
  }
  const faulty = processesOf(problem)(cell).find(
    ({ rate, coefficients }) => ![rate, ...coefficients].every(Number.isFinite),
  );
  const { name, where } = faulty?.process ?? problem.stateAt(item);
  const message = `the rate of ${name} is not a finite number ${context}, so ${problem.stateAt(item).name} has none`;
  return new StoichError(
    kind,
    located(
      where,
      "error",
      message,
      "look for a division by zero, or the logarithm or root of zero or less",
    ),
  );
}
