// Finds the repeating cycle by stepping from each period's drift to the estimated cycle. Anderson
// acceleration (Walker and Ni 2011, SIAM J. Numer. Anal. 49, 1715-1735) corrects what that misses.

import { located, StoichError } from "../errors.js";
import type { Accuracy } from "../integrators/accuracy.js";
import { sizesOf } from "../integrators/sizes.js";
import type { Supervisor } from "../integrators/supervisor.js";
import type { Problem } from "../problem.js";
import { Anderson } from "./anderson.js";
import { periodOf, refuseUnstable, warnIfNotRepeating } from "./cycle-checks.js";
import { PeriodMap } from "./period-map.js";
import { findSteadyState } from "./steady.js";

const MAX_CYCLES = 300;
/** The estimated distance from the cycle must fall to this many times `rtol`... */
const TARGET = 10;
/** ...or, when the integration's own error stops it falling for this many cycles, to this many. */
const STALLED = { cycles: 8, target: 1000 };
/** Distances are measured against each value, this share of its state's largest, and `atol`. */
const SLACK = 0.01;
/** No concentration is cut to less than this share of itself at once. */
const MIN_KEPT = 0.1;
/** The times that concentrations are raised and the conserved totals put back. */
const REPAIRS = 4;
/** A state that falls below this share of itself at steady state has died out there. */
const VANISHED = 1e-9;
/** A state grows if it gains this share in a period. */
const GROWTH = 1e-3;

export interface Cycle {
  readonly from: number;
  readonly period: number;
  /** Makes the tolerances for a run from the workspace's state. */
  accuracy(): Accuracy;
}

/** Moves the workspace's state to the start of the repeating cycle. Returns the periods simulated. */
export function findCycle(problem: Problem, integrator: Supervisor, cycle: Cycle): number {
  const { state, parameters } = problem.workspace;
  const map = new PeriodMap(problem, integrator, cycle.accuracy(), cycle.from, cycle.period);
  startFromSteady(problem, integrator, cycle.from);
  let start: Float64Array = state.slice();
  let anderson = new Anderson();
  let best = { distance: Infinity, count: 0, item: 0 };
  let bloom: { kind: number; gain: number } | undefined;
  let plainUntil = 0;
  while (map.count < MAX_CYCLES) {
    const assigned = parameters.slice();
    const end = map.sampledAfter(start);
    const drift = end.map((value, i) => value - start[i]);
    const [step, weights] = [map.stepFor(drift), weightsOf(map, end)];
    const misses = step.map((s, i) => Math.max(Math.abs(s), Math.abs(drift[i])) * weights[i]);
    const item = misses.reduce((worst, miss, i) => (miss > misses[worst] ? i : worst), 0);
    const distance = misses[item] / map.accuracy.rtol;
    if (distance < best.distance) best = { distance, count: map.count, item };
    const target = map.count - best.count >= STALLED.cycles ? STALLED.target : TARGET;
    const gains = gainsOf(problem, start, end);
    const isStill = assigned.every((value, k) => Object.is(value, parameters[k]));
    if (!bloom && isStill && distance <= target) {
      refuseUnstable(map, { start, end, weights });
      state.set(end);
      warnIfNotRepeating(map);
      return map.count;
    }

    // Extrapolating a growing population leads back to the cycle without it, which a long run
    // leaves. So plain periods follow until its growth has halved.
    if (bloom && gains[bloom.kind] < bloom.gain / 2) bloom = undefined;
    if (map.count - best.count > STALLED.cycles && distance > STALLED.target) {
      // The estimates are leading nowhere, as they can far from the cycle.
      [plainUntil, anderson] = [map.count + Math.ceil(map.count / 2), new Anderson()];
      best = { distance: Infinity, count: map.count, item };
    }
    const isPlain = bloom !== undefined || map.count < plainUntil;
    const proposal = isPlain ? end : keepPositive(map, anderson.next(start, step, weights), end);
    const cuts = gainsOf(problem, start, proposal);
    const kind = gains.findIndex((gain, k) => gain > GROWTH && cuts[k] < -1 / 2);
    if (kind >= 0) [bloom, anderson] = [{ kind, gain: gains[kind] }, new Anderson()];
    start = bloom ? end : proposal;
  }
  const { name, where } = problem.stateAt(best.item);
  const message = `no repeating cycle was found in ${MAX_CYCLES} periods of ${periodOf(map)}: ${name} does not come back to where it started`;
  const help =
    "check that every forcing repeats with the run's `period`, or spin up for a duration";
  throw new StoichError("solver", located(where, "error", message, help));
}

/** The steady state is only a first guess, so a model that has none starts from where it is. */
function startFromSteady(problem: Problem, integrator: Supervisor, time: number): void {
  const { state } = problem.workspace;
  const initial = state.slice();
  const warnings = problem.warnings.length;
  try {
    findSteadyState(problem, integrator, time);
    // What dies out while the time is held may well live through the seasons.
    if (gainsOf(problem, initial, state).some((gain) => gain < VANISHED - 1)) state.set(initial);
  } catch (error) {
    if (!(error instanceof StoichError)) throw error;
    problem.warnings.splice(warnings);
    state.set(initial);
  }
}

/** Of the state at the end of a period, which the workspace holds too. */
function weightsOf({ problem, accuracy }: PeriodMap, state: Float64Array): Float64Array {
  const slack = sizesOf(problem).map((size, k) => SLACK * size + accuracy.atol[k] / accuracy.rtol);
  return state.map(
    (value, i) => 1 / (Math.abs(value) + slack[Math.floor(i / problem.kernel.cells)]),
  );
}

/** The share by which each state's sum over the cells has grown; 0 where it was not positive. */
function gainsOf(
  { kernel, ownStates }: Problem,
  before: Float64Array,
  after: Float64Array,
): number[] {
  const sum = (state: Float64Array, k: number) =>
    state.subarray(k * kernel.cells, (k + 1) * kernel.cells).reduce((a, b) => a + b);
  return kernel.states
    .slice(0, ownStates)
    .map((_, k) => (sum(before, k) > 0 ? sum(after, k) / sum(before, k) - 1 : 0));
}

/** Keeps concentrations from falling too far below those of `safe`, and conserved totals at its values. */
function keepPositive(map: PeriodMap, proposal: Float64Array, safe: Float64Array): Float64Array {
  const { problem, accuracy } = map;
  const least = safe.map((value, i) =>
    problem.stateAt(i).signed ? -Infinity : Math.min(value, MIN_KEPT * value),
  );
  let state = proposal;
  for (let repair = 0; repair < REPAIRS; repair++) {
    const raised = state.map((value, i) => Math.max(value, least[i]));
    const made = map.conservedPart(raised.map((value, i) => value - safe[i]));
    if (!made) break;
    state = raised.map((value, i) => value - made[i]);
  }
  // What is still too low shortens the whole step, unless it is within the integrator's tolerance.
  const share = state.reduce((most, value, i) => {
    const floor = least[i] / 2 - accuracy.atol[Math.floor(i / problem.kernel.cells)] / 2;
    return value < Math.min(floor, least[i])
      ? Math.min(most, (safe[i] - least[i]) / (safe[i] - value))
      : most;
  }, 1);
  return state.map((value, i) => safe[i] + share * (value - safe[i]));
}
