// Meets what is no component's total, such as an alkalinity at a given pH or the pressure of a bubble,
// by Newton steps of limited length around the solution for the totals.

import type { Int } from "../portable.js";
import { assemble } from "./minerals.js";
import { factorise, linearise, linearisePhases, lineariseSearches, substitute } from "./newton.js";
import {
  BUBBLE,
  BY_RISING_SEARCH,
  BY_SEARCH,
  BY_TOTAL,
  STEP_TOLERANCE,
  type Problem,
} from "./problem.js";

const MAX_SEARCH_STEPS: Int = 400;
/** After a step shorter than this, the other unknowns are moved along. */
const CLOSE = 0.1;
/** A bubble whose pressure is met to this share is right, however small it is. */
const PRESSURE_ROUNDING = 1e-13;
/** A bubble grows by at most this factor in a step. */
const MAX_SWELLING = 10;

/** The partial pressures of a bubble's gases, as a share of its pressure. */
function pressureOf(p: Problem, q: Int): number {
  let pressure = 0;
  for (let i = 0; i < p.species; i++) if (p.phase[i] === q + 1) pressure += p.amount[i];
  return pressure;
}

/** A bubble's next amount. The inverse of its pressure is nearly linear in that. */
function nextAmount(p: Problem, q: Int): number {
  let most = MAX_SWELLING * p.value[q];
  for (let j = 0; j < p.unknowns - 1; j++) if (p.role[j] === BY_TOTAL) most += Math.abs(p.given[j]);
  const pressure = pressureOf(p, q);
  const next = p.value[q] - pressure * p.step[q];
  if (Math.abs(pressure - 1) < PRESSURE_ROUNDING) return p.value[q];
  if (pressure > 1) return next > p.value[q] && next < most ? next : most;
  return next > 0 && next < p.value[q] ? next : 0;
}

/** A single search bisects once it has seen both signs. A rising one follows a fall only until it has been outside it. */
export function search(p: Problem): void {
  let below = NaN;
  let above = NaN;
  let hasRisen = false;
  assemble(p);
  for (let round = 0; round < MAX_SEARCH_STEPS; round++) {
    let isOpen = p.searches > 0;
    for (let q = 0; q < p.unknowns; q++) {
      if (p.role[q] === BUBBLE) {
        p.isPresent[q] = p.value[q] > 0 || pressureOf(p, q) > 1 ? 1 : 0;
        isOpen = isOpen || p.isPresent[q] > 0;
      }
    }
    if (!p.isSolved || !isOpen) return;
    linearise(p);
    linearisePhases(p);
    lineariseSearches(p, true);
    let first: Int = 0;
    if (p.searches > 0) first = p.searched[0];
    const isRising = p.role[first] === BY_RISING_SEARCH;
    const residual = p.step[first];
    factorise(p);
    substitute(p);
    let longest = 0;
    for (let s = 0; s < p.searches; s++)
      longest = Math.max(longest, Math.abs(p.step[p.searched[s]]));
    let share = Math.min(1, (isRising ? 1 : Math.LN10) / longest);
    if (p.searches === 1 && longest >= STEP_TOLERANCE) {
      if (residual < 0) below = p.value[first];
      else above = p.value[first];
      if (residual * p.step[first] > 0) hasRisen = true;
      else if (isRising && hasRisen) share = -share;
      const tried = p.value[first] - share * p.step[first];
      if ((tried - below) * (tried - above) >= 0)
        share = (p.value[first] - 0.5 * (below + above)) / p.step[first];
    }
    for (let q = 0; q < p.unknowns; q++) {
      if (p.role[q] === BUBBLE && p.isPresent[q] > 0) {
        const next = nextAmount(p, q);
        if (next !== p.value[q]) longest = Math.max(longest, Math.abs(Math.log(next / p.value[q])));
        p.value[q] = next;
      }
    }
    for (let j = 0; j < p.unknowns; j++) {
      const isMoved = p.role[j] >= BY_SEARCH || (longest < CLOSE && p.state[j] === BY_TOTAL);
      if (isMoved) p.value[j] -= share * p.step[j];
    }
    assemble(p);
    if (longest < STEP_TOLERANCE) return;
  }
  p.isSolved = false;
}
