// Meets the totals. Far from the solution, each unknown in turn is set to meet its own balance. Near
// it, Newton's method takes over, with steps that let no species that matters grow by more than a
// factor of e. Both lower one convex function, so they converge from any start.

import type { Int } from "../portable.js";
import { dominantEntry, enterBasis } from "./basis.js";
import { distribute, multiplicity, setActivityCoefficients } from "./distribution.js";
import { factorise, linearise, substitute } from "./newton.js";
import {
  BY_ACTIVITY,
  BY_SOLUTES,
  BY_TOTAL,
  STEP_TOLERANCE,
  TRACE,
  type Problem,
} from "./problem.js";

/** A balance that holds to this share of its terms is met, but for rounding. */
const ROUNDING = 2e-13;
/** Newton's method takes over when every balance holds within e to this power. */
const NEAR = 2;
/** A species below this share of every balance that it is in may grow up to it in one step. */
const MINOR = 0.1;
/** After so many steps, no species counts as minor. */
const BOLD_STEPS: Int = 50;
/** Bisection of ln I ends at a bracket this wide. */
const NARROW = 1e-3;
/** No unknown of a problem that has a solution is larger than this. */
const FARTHEST = 20000;
const MAX_ITERATIONS: Int = 1500;

/** The largest size of ln(gains / losses) among the first so many balances. */
function largestMiss(p: Problem, balances: Int): number {
  let ratio = 1;
  for (let j = 0; j < balances; j++) {
    if (p.state[j] === BY_TOTAL || (p.state[j] === BY_SOLUTES && balances === p.unknowns))
      ratio = Math.max(ratio, Math.max(p.gains[j] / p.losses[j], p.losses[j] / p.gains[j]));
  }
  return Math.log(ratio);
}

/** ln of one side of a component's balance, were its unknown larger by `move`. No term overflows. */
function lnSide(p: Problem, j: Int, side: number, move: number): number {
  const given = side < 0 ? Math.max(p.total[j], TRACE) : Math.max(-p.total[j], 0);
  let largest = given > 0 ? Math.log(given) : -Infinity;
  let terms = given > 0 ? 1 : 0;
  let e = p.firstHolding[j];
  while (e >= 0) {
    const count = side * p.count[e] * multiplicity(p, p.holder[e]);
    const lnAmount = p.lnAmount[p.holder[e]] + p.order[e] * move;
    e = p.nextHolding[e];
    if (count > 0 && lnAmount > largest) {
      terms = terms * Math.exp(largest - lnAmount) + count;
      largest = lnAmount;
    } else if (count > 0) terms += count * Math.exp(lnAmount - largest);
  }
  return largest + Math.log(terms);
}

/** Moves one unknown until its own balance nearly holds, by secants inside a growing bracket. */
function relax(p: Problem, j: Int): void {
  let low = -Infinity;
  let high = Infinity;
  let move = 0;
  let miss = lnSide(p, j, 1, 0) - lnSide(p, j, -1, 0);
  let slope = 1;
  for (let round = 0; round < BOLD_STEPS; round++) {
    if (!(Math.abs(miss) > MINOR)) break;
    if (miss < 0) low = move;
    else high = move;
    let tried = move - Math.max(-FARTHEST, Math.min(FARTHEST, miss / slope));
    if (!(low < tried && tried < high)) tried = 0.5 * (low + high);
    const next = lnSide(p, j, 1, tried) - lnSide(p, j, -1, tried);
    slope = Math.max((next - miss) / (tried - move), MINOR * MINOR);
    move = tried;
    miss = next;
  }
  p.value[j] += move;
  let e = p.firstHolding[j];
  while (e >= 0) {
    p.lnAmount[p.holder[e]] += p.order[e] * move;
    e = p.nextHolding[e];
  }
}

/** The share of Newton's step that lets no species grow too much. */
function safeShare(p: Problem, isBold: boolean): number {
  let share = 1 / Math.max(1, Math.abs(p.step[p.unknowns - 1]));
  for (let i = 0; i < p.species; i++) {
    let growth = p.gammaSlope[i] * p.step[p.unknowns - 1];
    for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++)
      growth -= p.order[e] * p.step[p.component[e]];
    if (growth * share > 1 && multiplicity(p, i) > 0) {
      let room = Infinity;
      for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++) {
        if (p.state[p.component[e]] === BY_TOTAL)
          room = Math.min(room, (MINOR * p.gains[p.component[e]]) / Math.abs(p.count[e]));
      }
      const allowed = isBold ? Math.max(1, Math.log(room / multiplicity(p, i)) - p.lnAmount[i]) : 1;
      share = Math.min(share, allowed / growth);
    }
  }
  return share;
}

/** Lets the most abundant species into the basis. */
function improveBasis(p: Problem): void {
  for (let round = 0; round < 2 * p.unknowns; round++) {
    const chosen = dominantEntry(p);
    if (chosen < 0) {
      if (round > 0) distribute(p);
      return;
    }
    enterBasis(p, chosen);
  }
  distribute(p);
}

/** Meets the totals, with all other unknowns as they stand. */
function iterate(p: Problem, limit: Int): void {
  const last = p.unknowns - 1;
  p.isSolved = false;
  for (let iteration = 0; iteration < limit; iteration++) {
    distribute(p);
    if (p.isSolved) return;
    improveBasis(p);
    const miss = largestMiss(p, p.unknowns);
    let share = 0;
    if (miss <= NEAR) {
      linearise(p);
      factorise(p);
      substitute(p);
      let longest = 0;
      for (let j = 0; j < p.unknowns; j++) longest = Math.max(longest, Math.abs(p.step[j]));
      p.isSolved = longest < STEP_TOLERANCE;
      if (!p.isSolved && miss < ROUNDING) {
        p.isSolved = true;
        return;
      }
      if (longest < Infinity) share = p.isSolved ? 1 : safeShare(p, iteration < BOLD_STEPS);
    }
    if (share > 0) {
      for (let j = 0; j < p.unknowns; j++) p.value[j] -= share * p.step[j];
    } else if (miss > NEAR && largestMiss(p, last) <= NEAR) {
      p.value[last] += Math.max(-NEAR, Math.min(1, Math.log(p.gains[last] / p.losses[last])));
    } else {
      for (let j = 0; j < last; j++) if (p.state[j] === BY_TOTAL) relax(p, j);
    }
    for (let j = 0; j < p.unknowns; j++)
      if (p.state[j] === BY_TOTAL && !(Math.abs(p.value[j]) < FARTHEST)) return;
  }
  p.isSolved = false;
}

/** Holds the ionic strength and the activity of water as they stand, or lets them go again. */
export function holdMedium(p: Problem, isHeld: boolean): void {
  for (let j = 0; j < p.unknowns; j++)
    if (j === p.unknowns - 1 || p.role[j] === BY_SOLUTES)
      p.state[j] = isHeld ? BY_ACTIVITY : p.role[j];
  if (isHeld && p.role[p.unknowns - 1] === BY_TOTAL) setActivityCoefficients(p);
}

/**
 * The same with the ionic strength, which the convex function leaves out. Where highly charged ions
 * feed it back too strongly for Newton's method, bisection first comes close to it.
 */
export function balance(p: Problem): void {
  const last = p.unknowns - 1;
  iterate(p, p.state[last] === BY_TOTAL ? BOLD_STEPS : MAX_ITERATIONS);
  if (p.isSolved || p.state[last] !== BY_TOTAL) return;
  let low = -Infinity;
  let high = Infinity;
  for (let j = 0; j < p.unknowns; j++)
    if (j === last || p.role[j] === BY_SOLUTES) p.value[j] = p.cold[j];
  for (let round = 0; round < 2 * BOLD_STEPS; round++) {
    holdMedium(p, true);
    iterate(p, MAX_ITERATIONS);
    if (!p.isSolved || high - low < NARROW) break;
    if (p.gains[last] > p.losses[last]) low = p.value[last];
    else high = p.value[last];
    p.value[last] =
      high - low < Infinity ? 0.5 * (low + high) : high < Infinity ? high - NEAR : low + 0.5;
  }
  holdMedium(p, false);
  if (p.isSolved) iterate(p, MAX_ITERATIONS);
}
