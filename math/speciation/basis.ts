// The solver's own basis. A mineral that is there takes a component's place, which makes its
// saturation an unknown that is simply held. The most abundant species take the others, which keeps
// Newton's matrix near its diagonal however one-sided a redox couple is (Leal et al. 2017, Pure Appl.
// Chem. 89, 597-643).

import type { Int } from "../portable.js";
import { multiplicity } from "./distribution.js";
import { BY_TOTAL, MINERAL, TRACE, type Problem } from "./problem.js";

/** A count below this is the rounding of one that cancels. */
const NO_COUNT = 1e-9;
/** A count that is off by more than this has more than one rounding in it. */
const DRIFT = 4e-15;
/** The rounding of a total, as a share of the terms that make it. */
const TOTAL_ROUNDING = 1e-15;
/** A species takes the place of one that is scarcer by more than e to this power. */
const DOMINANCE = 3;

function addEntry(p: Problem, i: Int, j: Int, count: number, order: number): void {
  const e = p.firstEntry[i + 1];
  p.component[e] = j;
  p.count[e] = Math.abs(count) > NO_COUNT ? count : 0;
  p.order[e] = Math.abs(order) > NO_COUNT ? order : 0;
  p.holder[e] = i;
  p.nextHolding[e] = p.firstHolding[j];
  p.firstHolding[j] = e;
  p.firstEntry[i + 1] = e + 1;
}

/** Writes the tableau in the present basis. */
function rewriteTableau(p: Problem): void {
  const n = p.unknowns;
  for (let j = 0; j < n; j++) p.firstHolding[j] = -1;
  for (let i = 0; i < p.species; i++) {
    p.firstEntry[i + 1] = p.firstEntry[i];
    if (p.room > p.terms) {
      for (let j = 0; j < n - 1; j++) {
        if (p.role[j] === MINERAL) break;
        let count = 0;
        let order = 0;
        for (let t = p.firstTerm[i]; t < p.firstTerm[i + 1]; t++) {
          count += p.termCount[t] * p.transform[p.termComponent[t] * n + j];
          order += p.termOrder[t] * p.transform[p.termComponent[t] * n + j];
        }
        if (Math.abs(count) + Math.abs(order) > NO_COUNT) addEntry(p, i, j, count, order);
      }
    } else {
      for (let t = p.firstTerm[i]; t < p.firstTerm[i + 1]; t++)
        addEntry(p, i, p.termComponent[t], p.termCount[t], p.termOrder[t]);
    }
  }
}

/** Whether some species that has an amount lacks this component of the basis. */
export function isLacked(p: Problem, j: Int): boolean {
  let e = p.firstHolding[j];
  while (e >= 0) {
    if (p.count[e] < 0 && multiplicity(p, p.holder[e]) > 0) return true;
    e = p.nextHolding[e];
  }
  return false;
}

/**
 * Writes the totals in the present basis. Large ones cancel, and Neumaier's sum keeps their rounding
 * out of a trace. One that only rounding takes below zero is none.
 */
export function rewriteTotals(p: Problem): void {
  const n = p.unknowns;
  for (let j = 0; j < n - 1; j++) {
    p.total[j] = 0;
    p.noise[j] = 0;
    let lost = 0;
    for (let k = 0; k < n - 1; k++) {
      if (p.role[k] === BY_TOTAL && p.transform[k * n + j] !== 0) {
        const total = (p.isSigned[k] > 0 ? p.given[k] : Math.max(p.given[k], 0)) + TRACE;
        const term = p.transform[k * n + j] * total;
        const next = p.total[j] + term;
        const left = Math.abs(term) > Math.abs(p.total[j]) ? term - next : p.total[j] - next;
        lost += left + (Math.abs(term) > Math.abs(p.total[j]) ? p.total[j] : term);
        p.total[j] = next;
        p.noise[j] += TOTAL_ROUNDING * Math.abs(term);
      }
    }
    p.total[j] += lost;
    if (p.total[j] < 0 && p.total[j] >= -p.noise[j]) p.total[j] = 0;
  }
}

/** Goes back to the components themselves. */
export function resetBasis(p: Problem): void {
  const n = p.unknowns;
  for (let j = 0; j < n; j++) {
    p.basis[j] = p.own[j];
    for (let k = 0; k < n; k++) p.transform[j * n + k] = j === k ? 1 : 0;
  }
  rewriteTableau(p);
  p.hasBasis = true;
}

/** Takes out the rounding by which a species of the basis is not just itself, which would grow from swap to swap. */
function refine(p: Problem): void {
  const n = p.unknowns;
  for (let j = 0; j < n - 1; j++) {
    for (let l = 0; l < n - 1; l++) {
      let error = l === j ? -1 : 0;
      for (let t = p.firstTerm[p.basis[j]]; t < p.firstTerm[p.basis[j] + 1]; t++)
        error += p.termOrder[t] * p.transform[p.termComponent[t] * n + l];
      if (p.role[j] === BY_TOTAL && Math.abs(error) > DRIFT && Math.abs(error) < NO_COUNT)
        for (let k = 0; k < n - 1; k++) p.transform[k * n + l] -= p.transform[k * n + j] * error;
    }
  }
  for (let k = 0; k < n * n; k++) if (Math.abs(p.transform[k]) < NO_COUNT) p.transform[k] = 0;
}

/** Puts a species in the place of the one that its entry `chosen` counts. */
export function enterBasis(p: Problem, chosen: Int): void {
  const n = p.unknowns;
  const i = p.holder[chosen];
  const j = p.component[chosen];
  let value = 0;
  for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++)
    value += p.order[e] * p.value[p.component[e]];
  p.value[j] = value;
  for (let k = 0; k < n; k++) {
    const share = p.transform[k * n + j] / p.order[chosen];
    for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++) {
      p.transform[k * n + p.component[e]] -= share * p.order[e];
    }
    p.transform[k * n + j] = share;
  }
  p.basis[j] = i;
  refine(p);
  rewriteTableau(p);
  rewriteTotals(p);
}

/** The logarithm of how much there is of a species. */
function abundance(p: Problem, i: Int): number {
  return p.phase[i] === 0 ? p.lnAmount[i] : p.lnAmount[i] + Math.log(multiplicity(p, i));
}

/** The entry of a species for the scarcest basis species whose place it could take, or -1. */
export function scarcestEntry(p: Problem, i: Int): Int {
  let chosen: Int = -1;
  let least = Infinity;
  for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++) {
    if (p.state[p.component[e]] === BY_TOTAL) {
      if (Math.abs(p.count[e] - p.order[e]) > NO_COUNT) return -1;
      const size = abundance(p, p.basis[p.component[e]]);
      if (chosen < 0 || size < least) {
        chosen = e;
        least = size;
      }
    }
  }
  return chosen;
}

/** The entry by which the most abundant species that should be in the basis would enter it, or -1. */
export function dominantEntry(p: Problem): Int {
  let chosen: Int = -1;
  let most = -Infinity;
  if (p.room === p.terms) return chosen;
  for (let i = 0; i < p.species; i++) {
    const size = abundance(p, i);
    if (size > most) {
      const e = scarcestEntry(p, i);
      if (e >= 0) {
        if (size > abundance(p, p.basis[p.component[e]]) + DOMINANCE) {
          chosen = e;
          most = size;
        }
      }
    }
  }
  return chosen;
}
