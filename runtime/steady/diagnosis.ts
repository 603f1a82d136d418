// Why no steady state is reported. That there is none is said only on evidence: growth that never
// slackens, or a rate that goes on consuming what has run out.

import { brief, located, StoichError } from "../errors.js";
import type { Problem } from "../problem.js";
import { movingItems } from "./newton.js";

/** Growth slackens when it adds less than this share of what it added in the stretch before. */
const SLACKENING = 0.9;
/** It is without bound after so many stretches without slackening, to the end of all time... */
const LASTING = 12;
/** ...or when it has passed these multiples of the state's size, and the solver has or has not given up. */
const ESCAPED = { stuck: 1e12, otherwise: 1e100 };
/** A root may be this share of a state's size below zero. */
const ROUNDING = 1e-9;

const failure = (where: string, message: string, help: string, causes: string[] = []) =>
  new StoichError("solver", [located(where, "error", message, help), ...causes].join("\n"));

/** Follows each state's largest value over stretches of time that grow by a constant factor. */
export class Growth {
  private readonly last: Float64Array;
  private readonly gains: Float64Array;
  private readonly stretches: Int32Array;
  /** Whether a state's growth was more than rounding, when it had lasted long enough to be looked at. */
  private readonly isReal: boolean[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly sizes: Float64Array,
    private readonly time: number,
  ) {
    [this.last, this.gains] = [new Float64Array(sizes.length), new Float64Array(sizes.length)];
    this.stretches = new Int32Array(sizes.length);
  }

  /** Takes in the workspace's state, whose largest values are given. */
  note(largest: Float64Array): void {
    const { last, gains, stretches, problem } = this;
    const { cells } = problem.kernel;
    let moving: number[] | undefined;
    largest.forEach((value, k) => {
      const gain = value - last[k];
      stretches[k] = gain > 0 && gain >= SLACKENING * gains[k] ? stretches[k] + 1 : 0;
      [last[k], gains[k]] = [value, gain];
      if (stretches[k] !== LASTING) return;
      moving ??= movingItems(problem, this.time, this.sizes);
      this.isReal[k] = moving.some((item) => Math.floor(item / cells) === k);
    });
  }

  /** A state that has grown for so long that its rate may be lost in its rounding. */
  get lasting(): number | undefined {
    const k = this.stretches.findIndex((count, k) => count >= LASTING && this.isReal[k]);
    return k < 0 ? undefined : k;
  }

  /** The error for the workspace's state, if it has grown without bound. */
  unbounded(end: "stuck" | "forever" | "not yet"): StoichError | undefined {
    const { problem, sizes } = this;
    const { state } = problem.workspace;
    const { cells, states } = problem.kernel;
    const kind = (i: number) => Math.floor(i / cells);
    const multiple = (i: number) =>
      Math.abs(state[i]) / Math.max(sizes[kind(i)], states[kind(i)].unit);
    const far = state.reduce((best, _, i) => (multiple(i) > multiple(best) ? i : best), 0);
    const { lasting } = this;
    const hasEscaped = multiple(far) > (end === "stuck" ? ESCAPED.stuck : ESCAPED.otherwise);
    const isLasting = lasting !== undefined && (end === "forever" || multiple(far) > ESCAPED.stuck);
    if (!hasEscaped && !isLasting) return undefined;
    const item = isLasting && kind(far) !== lasting ? (lasting + 1) * cells - 1 : far;
    const { name, where } = problem.stateAt(item);
    const [moves, causes] = state[item] > 0 ? ["grows", "sources"] : ["falls", "sinks"];
    const message = `there is no steady state: ${name} ${moves} without bound${problem.describeCell(item)}`;
    return failure(where, message, `nothing balances the ${causes} of ${name}`);
  }
}

/**
 * Whether the root in the workspace has a negative concentration. If a rate drives it there, that is
 * an error; otherwise it is what the loose steps have left behind.
 */
export function hasNegative(
  problem: Problem,
  time: number,
  sizes: Float64Array,
  causes: string[],
): boolean {
  const { state, change } = problem.workspace;
  const root = state.slice();
  const isNegative = (i: number, share: number) =>
    !problem.stateAt(i).signed && root[i] < -share * sizes[Math.floor(i / problem.kernel.cells)];
  if (!root.some((_, i) => isNegative(i, ROUNDING))) return false;
  state.set(root.map((value, i) => (isNegative(i, 0) ? 0 : value)));
  const item = movingItems(problem, time, sizes).find(
    (i) => isNegative(i, ROUNDING) && change[i] < 0,
  );
  state.set(root);
  if (item === undefined) return true;
  const { name, where, unit } = problem.stateAt(item);
  const message = `there is no steady state without negative concentrations: ${name} settles at ${brief(root[item] / unit)}${problem.describeCell(item)}`;
  throw failure(
    where,
    message,
    `make every rate that consumes ${name} fall to zero with it`,
    causes,
  );
}

export function restsUnstably(problem: Problem): StoichError {
  const item = problem.workspace.state.findIndex((value) => value !== 0);
  const { name, where } = problem.stateAt(Math.max(0, item));
  const message =
    "the state rests on an unstable steady state, which the least disturbance would leave";
  return failure(where, message, `start ${name} from another value`);
}

/** Names what is still moving most in the workspace's state, against its size. */
export function notFound(
  problem: Problem,
  time: number,
  sizes: Float64Array,
  elapsed: number,
): StoichError {
  const { change } = problem.workspace;
  problem.rates(time);
  problem.check();
  const speed = (i: number) => Math.abs(change[i]) / sizes[Math.floor(i / problem.kernel.cells)];
  const item = change.reduce((best, _, i) => (speed(i) > speed(best) ? i : best), 0);
  const { name, where } = problem.stateAt(item);
  return failure(
    where,
    `no steady state was found: ${name} still changes after ${brief(elapsed, problem.kernel.units.time)}${problem.describeCell(item)}`,
    "`stoich run` shows whether it oscillates. If it settles, save its end with --save-state and start from that with --from-state",
  );
}

/** The solver's own error, as the reason why no steady state was found. */
export function interrupted({ message }: StoichError): StoichError {
  return new StoichError(
    "solver",
    message.replace("error: ", "error: no steady state was found: "),
  );
}
