import type { Int } from "../portable.js";
import { holdMedium } from "./balance.js";
import { resetBasis, rewriteTotals, scarcestEntry } from "./basis.js";
import { distribute, setActivityCoefficients } from "./distribution.js";
import { admit, assemble } from "./minerals.js";
import {
  BUBBLE,
  BY_ACTIVITY,
  BY_CONCENTRATION,
  BY_RISING_SEARCH,
  BY_SEARCH,
  BY_TOTAL,
} from "./problem.js";
import { MINERAL, SMALLEST_CONCENTRATION, TRACE, type Problem } from "./problem.js";
import { search } from "./search.js";

/** Turns the hints into guesses, with the activity coefficients that the components alone give. */
function takeHints(p: Problem): void {
  const last = p.unknowns - 1;
  let strength = 0;
  for (let j = 0; j < last; j++)
    if (p.hint[j] > 0) strength += p.strengthWeight[p.own[j]] * p.hint[j];
  if (strength > 0) {
    p.guess[last] = Math.log(strength + p.given[last]);
    p.value[last] = p.guess[last];
    setActivityCoefficients(p);
  }
  for (let j = 0; j < last; j++) {
    const isPhase = p.role[j] === MINERAL || p.role[j] === BUBBLE;
    if (p.hint[j] > 0) p.guess[j] = isPhase ? p.hint[j] : Math.log(p.hint[j]) + p.lnGamma[p.own[j]];
  }
}

/** Sets every unknown to its start, in the basis that the last solution left unless it starts cold. */
function start(p: Problem, isWarm: boolean): void {
  const n = p.unknowns;
  if (!p.hasBasis || (!isWarm && p.room > p.terms)) resetBasis(p);
  for (let j = 0; j < n; j++) {
    p.level[j] = p.cold[j];
    if (p.role[j] === BY_TOTAL && p.isSigned[j] === 0 && j < n - 1)
      p.level[j] = Math.log(Math.max(p.given[j], 0) + TRACE);
    if (isWarm && p.role[j] !== BY_RISING_SEARCH && !Number.isNaN(p.guess[j]))
      p.level[j] = p.guess[j];
    if (p.role[j] === BY_ACTIVITY) p.level[j] = p.given[j];
    p.state[j] = p.role[j];
    p.isPresent[j] = 0;
  }
  for (let j = 0; j < n; j++) {
    p.value[j] = p.role[j] === MINERAL ? 0 : p.level[j];
    if (p.basis[j] !== p.own[j]) {
      p.value[j] = 0;
      for (let t = p.firstTerm[p.basis[j]]; t < p.firstTerm[p.basis[j] + 1]; t++)
        p.value[j] += p.termOrder[t] * p.level[p.termComponent[t]];
    }
  }
  rewriteTotals(p);
}

function solveFrom(p: Problem, isWarm: boolean): void {
  start(p, isWarm);
  if (p.room > p.terms) {
    if (isWarm) distribute(p);
    for (let q = 0; q < p.unknowns; q++) {
      if (p.role[q] === MINERAL && p.level[q] > 0) {
        const chosen = scarcestEntry(p, p.own[q]);
        if (chosen >= 0) admit(p, chosen);
      }
    }
    // Before the minerals are found, all that they hold is dissolved, in no water that could exist.
    if (!isWarm) {
      holdMedium(p, true);
      assemble(p);
      holdMedium(p, false);
    }
  }
  search(p);
}

/** The share of a component's species that is left when the trace is taken out again. */
function keptOf(p: Problem, j: Int): number {
  if (p.role[j] === BY_CONCENTRATION)
    return p.given[j] < Math.log(2 * SMALLEST_CONCENTRATION) ? 0 : 1;
  const total = Math.max(p.role[j] === BY_SEARCH ? p.given[j] - TRACE : p.given[j], 0);
  return p.isSigned[j] > 0 ? 1 : total / (total + TRACE);
}

/** A total of zero leaves exactly nothing. One below zero is carried by the component itself. */
function writeResults(p: Problem): void {
  const n = p.unknowns;
  for (let j = 0; j < n; j++) {
    p.level[j] = p.isSolved ? 0 : NaN;
    for (let l = 0; l < n; l++)
      if (p.transform[j * n + l] !== 0) p.level[j] += p.transform[j * n + l] * p.value[l];
    p.step[j] = keptOf(p, j);
  }
  for (let i = 0; i < p.species; i++) {
    if (!p.isSolved) p.amount[i] = NaN;
    p.concentration[i] = p.amount[i];
    if (p.phase[i] > 0) p.concentration[i] *= p.level[p.phase[i] - 1];
    for (let t = p.firstTerm[i]; t < p.firstTerm[i + 1]; t++)
      if (p.termOrder[t] > 0) p.concentration[i] *= p.step[p.termComponent[t]];
  }
  for (let j = 0; j < n - 1; j++)
    if (p.role[j] === BY_TOTAL && p.isSigned[j] === 0 && p.given[j] < 0)
      p.concentration[p.own[j]] = p.given[j];
}

/** Finds the results of a problem. They are NaN where it has no solution. */
export function solveSpeciation(p: Problem): void {
  let isWarm = false;
  let placed: Int = 0;
  takeHints(p);
  for (let j = 0; j < p.unknowns; j++) {
    isWarm = isWarm || !Number.isNaN(p.guess[j]);
    if (p.role[j] < BY_SEARCH) {
      p.pivot[placed] = j;
      placed += 1;
    }
  }
  for (let s = 0; s < p.searches; s++) p.pivot[placed + s] = p.searched[s];
  for (let i = 0; i < p.species; i++) {
    p.lnFormation[i] = p.shift[i];
    for (let s = p.firstStep[i]; s < p.firstStep[i + 1]; s++)
      p.lnFormation[i] += p.times[s] * p.lnK[p.equilibrium[s]];
  }
  solveFrom(p, isWarm);
  if (isWarm && !p.isSolved) solveFrom(p, false);
  writeResults(p);
}
