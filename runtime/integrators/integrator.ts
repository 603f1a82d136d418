import { brief, located, StoichError } from "../errors.js";
import type { Problem } from "../problem.js";
import { undefinedRate } from "../processes.js";
import type { Accuracy } from "./accuracy.js";

export interface Integrator {
  /** The two ends of the last step. */
  readonly time: number;
  readonly lastTime: number;
  /** The state at `time`. */
  readonly state: Float64Array;
  /** Starts afresh from the workspace's state. `span` is how far it may have to go. */
  restart(time: number, span: number, accuracy: Accuracy): void;
  /** Takes one step, which ends at `limit` or before it. */
  step(limit: number): void;
  /** Puts the state at a time within the last step in the workspace. */
  interpolate(time: number): void;
  /** For when something else has used the Jacobian or the linear solver. */
  forgetMatrix?(): void;
}

/** A step is stretched by up to this factor to end on a stop. */
const STRETCH = 1.05;
/** The first step is this share of the time in which the fastest state changes by its own size. */
const FIRST_SHARE = 0.01;

/** The shortest step that the time can resolve. */
export function shortestStep(time: number): number {
  return Math.max(8 * Number.EPSILON * Math.abs(time), 1e-50);
}

/** The step to take, so that a stop is met exactly and no sliver is left before it. */
export function fitStep(wanted: number, remaining: number): number {
  return wanted * STRETCH >= remaining ? remaining : Math.min(wanted, remaining / 2);
}

/** A first guess at a step, from the rates at the workspace's state, which it leaves in `change`. */
export function firstStep(
  problem: Problem,
  accuracy: Accuracy,
  time: number,
  span: number,
): number {
  const { state, change } = problem.workspace;
  const { cells } = problem.kernel;
  problem.slopes(time);
  let fastest = 0;
  for (let i = 0; i < state.length; i++) {
    fastest = Math.max(
      fastest,
      Math.abs(change[i]) /
        (Math.abs(state[i]) + accuracy.atol[Math.floor(i / cells)] / accuracy.rtol),
    );
  }
  const fault = fastest < Infinity ? undefined : undefinedRate(problem, time, "model");
  if (fault) throw fault;
  return FIRST_SHARE * Math.min(1 / fastest, span);
}

/** The item of the state that changes fastest against its tolerance, at the workspace's state. */
function fastestItem(problem: Problem, accuracy: Accuracy): number {
  const { state, change } = problem.workspace;
  const speed = (i: number) =>
    Math.abs(change[i]) /
    (accuracy.rtol * Math.abs(state[i]) + accuracy.atol[Math.floor(i / problem.kernel.cells)]);
  return change.reduce((best, _, i) => (speed(i) > speed(best) ? i : best), 0);
}

/** Why no step can be taken from `state`. */
export function stuck(
  problem: Problem,
  accuracy: Accuracy,
  from: Pick<Integrator, "time" | "state">,
  step: number,
): StoichError {
  const { workspace, kernel } = problem;
  workspace.state.set(from.state);
  problem.rates(from.time);
  const item = fastestItem(problem, accuracy);
  const value = from.state[item];
  // A little further along, a rate may have no value.
  for (let i = 0; i < from.state.length; i++)
    workspace.state[i] += 100 * step * workspace.change[i];
  problem.rates(from.time + 100 * step);
  const fault = Math.abs(value) < 1e100 ? undefinedRate(problem, from.time, "solver") : undefined;
  if (fault) return fault;
  const { name, where, unit } = problem.stateAt(item);
  const message =
    `the solver cannot go on at ${problem.describeTime(from.time)}: its step is down to ${brief(step, kernel.units.time)}, ` +
    `held back by ${name} = ${brief(value / unit)}${problem.describeCell(item)}`;
  const help = `if ${name} grows without bound, check its rates; if a rate switches on it with \`if\`, use ramp(...) or a \`when\` event; else try a larger --rtol or --atol`;
  return new StoichError("solver", located(where, "error", message, help));
}
