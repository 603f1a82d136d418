import type { CellKernel } from "./kernel.js";

/** What the C and the Fortran example say of themselves. */
export const EXAMPLE_ABOUT = [
  "Integrates the chemistry of one closed cell from the file's initial state, and prints CSV.",
  "The method is the second-order Rosenbrock formula of Shampine and Reichelt (1997, SIAM J. Sci. " +
    "Comput. 18, 1-22), with the time derivative by a difference. No step is longer than a row, " +
    "but one can pass over a shorter pulse in the rates.",
];

/** The examples' step control, as names, values and what they mean. */
export const STEP_CONTROL = [
  ["rel_tol", 1e-9, "the error allowed in a step, relative to a state"],
  ["abs_tol", 1e-12, "and in the state's own unit"],
  ["nudge", 1e-3, "the share of a step over which the rates' change in time is taken"],
  ["safety", 0.8, "the share of the longest allowed step that is tried"],
  ["most_growth", 5, "the most that a step grows or shrinks by"],
] as const;
/** Between two rows; more means that the solution runs away. */
export const MAX_STEPS = 1_000_000;
/** A last row that is within this share of an interval of the end is the end. */
const ROW_SLACK = 1e-9;

export function rowCount({ run }: CellKernel): number {
  return Math.max(0, Math.ceil((run.until - run.from) / run.every - ROW_SLACK)) || 0;
}

/** The header of the examples' CSV, in fields: the time, the species, then the variables. */
export function columnsOf({ lists, totals }: CellKernel): string[] {
  const items = [...lists.species, ...lists.state.slice(totals)];
  return [
    "time",
    ...items.map(({ name, unit }) => (unit.label ? `${name} (${unit.label})` : name)),
  ];
}
