// A fixed point of the map over one period is what a long run comes to only if it attracts, and if
// the next period is like the first.

import { EigenvalueDecomposition } from "ml-matrix";
import { brief, located, StoichError } from "../errors.js";
import type { PeriodMap } from "./period-map.js";

/** Each unknown costs a period, so larger systems are taken on trust. */
const MAX_UNKNOWNS = 40;
/** A multiplier comes from differences of √rtol, and is trusted to this many times that. */
const UNCERTAINTY = 30;
/** The rates are compared at this many times, spread by the golden ratio to miss every switch. */
const LOOKS = 32;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** Rates that differ by less than this share of their largest value are the same. */
const ROUNDING = 1e-6;

/** Throws if a Floquet multiplier of the cycle from `start` to `end` lies outside the unit circle. */
export function refuseUnstable(
  map: PeriodMap,
  { start, end, weights: given }: Record<"start" | "end" | "weights", Float64Array>,
): void {
  const { problem } = map;
  const { parameters } = problem.workspace;
  // A state that swings through zero has errors in proportion to its swing.
  const weights = given.map((weight, i) =>
    problem.stateAt(i).signed ? Math.min(weight, 1 / map.peaks[i]) : weight,
  );
  // Nothing can disturb what is exactly zero and stays so.
  const live = [...start.keys()].filter((i) => start[i] !== 0 || end[i] !== 0);
  if (live.length === 0 || live.length > MAX_UNKNOWNS) return;
  const nudge = Math.sqrt(map.accuracy.rtol);
  const [assigned, warnings] = [parameters.slice(), problem.warnings.length];
  const responses = live.map((item) => {
    const moved = map.after(start.map((value, i) => value + (i === item ? nudge / weights[i] : 0)));
    parameters.set(assigned);
    problem.prepare(map.from);
    return live.map((i) => ((moved[i] - end[i]) * weights[i]) / nudge);
  });
  problem.warnings.splice(warnings);
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(responses);
  const growth = Math.max(...realEigenvalues.map((x, k) => Math.hypot(x, imaginaryEigenvalues[k])));
  if (growth <= 1 + UNCERTAINTY * nudge) return;
  const message = `the cycle that repeats every ${periodOf(map)} is unstable: a disturbance grows ${growth.toPrecision(3)} times in each period, so a long run would not follow it`;
  const help = "it may repeat only after several periods, or never; spin up for a duration";
  throw new StoichError("solver", located(problem.kernel.where, "error", message, help));
}

/** Warns if the rates at the workspace's state differ from one period to the next. */
export function warnIfNotRepeating(map: PeriodMap): void {
  const { problem, from, period } = map;
  const { change } = problem.workspace;
  const [largest, miss] = [new Float64Array(change.length), new Float64Array(change.length)];
  [problem.earliest, problem.latest] = [-Infinity, Infinity];
  for (let look = 1; look <= LOOKS; look++) {
    const time = from + period * ((look * GOLDEN) % 1);
    problem.rates(time + period);
    const later = change.slice();
    problem.rates(time);
    change.forEach((rate, i) => {
      largest[i] = Math.max(largest[i], Math.abs(rate));
      miss[i] = Math.max(miss[i], Math.abs(later[i] - rate));
    });
  }
  const atol = (i: number) => map.accuracy.atol[Math.floor(i / problem.kernel.cells)];
  const item = miss.findIndex((value, i) => value > ROUNDING * largest[i] + atol(i) / period);
  if (item < 0) return;
  const { name, where } = problem.stateAt(item);
  const message = `what drives ${name} does not repeat after ${periodOf(map)}, so the spin-up goes through the first period over and over`;
  const help = "if it should repeat, give the run its `period`; 1 yr is 365.25 d";
  problem.warnings.push(located(where, "warning", message, help));
}

export function periodOf({ period, problem }: PeriodMap): string {
  return brief(period, problem.kernel.units.time);
}
