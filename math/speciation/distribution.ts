// The species that given unknowns make, and how far their balances are from holding.

import type { Int } from "../portable.js";
import { BUBBLE, BY_CONCENTRATION, BY_SOLUTES, BY_TOTAL, COMMON_BDOT, DAVIES } from "./problem.js";
import { DAVIES_LINEAR_TERM, DIFFUSE, TRACE, type Problem } from "./problem.js";

/** No species has a larger logarithm than this. */
const LARGEST_LOG = 600;

/** ln γ of each species, and its derivative by ln I. */
export function setActivityCoefficients(p: Problem): void {
  const strength = Math.exp(p.value[p.unknowns - 1]);
  const root = Math.sqrt(strength);
  for (let i = 0; i < p.species; i++) {
    const factor = -Math.LN10 * p.debye[0] * p.chargeSquared[i];
    const screening = 1 / (1 + (p.gammaKind[i] === DAVIES ? 1 : p.debye[1] * p.ionSize[i]) * root);
    const saturating = p.saturating[i] / (1 + strength);
    let linear = p.linear[i] - saturating;
    if (p.gammaKind[i] === DAVIES) linear -= factor * DAVIES_LINEAR_TERM;
    if (p.gammaKind[i] === COMMON_BDOT) linear += Math.LN10 * p.debye[2];
    p.lnGamma[i] = factor * root * screening + linear * strength;
    p.gammaSlope[i] =
      0.5 * factor * root * screening * screening +
      (linear + (saturating * strength) / (1 + strength)) * strength;
    if (p.gammaKind[i] === DIFFUSE) {
      p.lnGamma[i] = -0.5 * p.value[p.unknowns - 1];
      p.gammaSlope[i] = -0.5;
    }
  }
}

/** How often a species' `amount` counts in the balances. A mineral is what they leave over. */
export function multiplicity(p: Problem, i: Int): number {
  if (p.phase[i] <= 0) return p.phase[i] === 0 ? 1 : 0;
  return p.role[p.phase[i] - 1] === BUBBLE ? p.value[p.phase[i] - 1] : 0;
}

/** Each species by mass action, and the two sides of each balance. */
export function distribute(p: Problem): void {
  const last = p.unknowns - 1;
  if (p.state[last] === BY_TOTAL) setActivityCoefficients(p);
  for (let j = 0; j < last; j++) {
    if (p.role[j] === BY_CONCENTRATION) p.value[j] = p.given[j] + p.lnGamma[p.own[j]];
    p.gains[j] = Math.max(-p.total[j], 0);
    p.losses[j] = Math.max(p.total[j], TRACE);
  }
  let strength = p.given[last];
  let solutes = 0;
  for (let i = 0; i < p.species; i++) {
    let lnAmount = p.lnFormation[i] - p.lnGamma[i];
    for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++)
      lnAmount += p.order[e] * p.value[p.component[e]];
    p.lnAmount[i] = lnAmount;
    p.amount[i] = Math.exp(Math.min(lnAmount, LARGEST_LOG));
    const amount = multiplicity(p, i) * p.amount[i];
    strength += p.strengthWeight[i] * amount;
    solutes += p.waterWeight[i] * amount;
    for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++) {
      if (p.count[e] > 0) p.gains[p.component[e]] += p.count[e] * amount;
      else p.losses[p.component[e]] -= p.count[e] * amount;
    }
  }
  p.gains[last] = strength;
  p.losses[last] = Math.exp(p.value[last]);
  for (let j = 0; j < last; j++) {
    if (p.role[j] === BY_SOLUTES) {
      p.gains[j] = Math.exp(p.value[j]) + solutes + p.given[j];
      p.losses[j] = 1;
    }
  }
}
