// Which acid-base reactions matter in a range of pH (Hofmann et al. 2008, section 2.3). The rule is
// the one that gives every value of the paper's Table 2: a step can move all of its total if its pK
// is in the range, and ten times less for each unit that it lies outside.

import type { Group } from "../../compiler/canonical/groups.js";
import { countIn } from "../../compiler/canonical/tableau.js";
import type { Derivation } from "../derivation.js";

export type PhRange = readonly [low: number, high: number];

export interface AcidStep {
  readonly equilibrium: number;
  /** The pH at which the acid and the base are equal. For water, its ion product's pK. */
  readonly pK: number;
  /** The most that the acid and the base can add up to. Water has no such bound. */
  readonly total?: number;
  /** The most protons that it can take or give. Both are counted like H+. */
  readonly protons: number;
}

/** Undefined for an equilibrium that is more than one species gaining or losing protons. */
export function acidStep(
  derivation: Derivation,
  { tableau }: Group,
  equilibrium: number,
  range: PhRange,
): AcidStep | undefined {
  const { network, sample, basis, weight, gamma } = derivation;
  const { proton = -1, species, equilibria } = network;
  const protonsIn = (k: number) => countIn(tableau, k, proton);
  const isOfWater = (k: number) => tableau.formulas.get(k)?.size === 1 && protonsIn(k) !== 0;
  /** log10 of a species' amount at pH 0, with its other components at unit activity. */
  const level = (k: number) => {
    let ln = Math.log(weight(k) / gamma(k)) + protonsIn(k) * Math.log(species[proton].molar);
    for (const [e, times] of tableau.formation.get(k) ?? [])
      ln += times * sample.value(equilibria[e].lnK);
    return ln / Math.LN10;
  };
  const terms = equilibria[equilibrium].terms.filter((term) => term.species !== proton);
  const pair = terms.filter((term) => !isOfWater(term.species));
  if (pair.length === 0 && terms.length === 1) {
    const [{ species: k }] = terms;
    const amounts = range.map((pH) => 10 ** (level(k) - protonsIn(k) * pH) / weight(proton));
    const pK = (level(k) - Math.log10(weight(k) * species[k].molar)) / protonsIn(k);
    return { equilibrium, pK, protons: Math.abs(protonsIn(k)) * Math.max(...amounts) };
  }
  if (pair.length !== 2 || pair[0].coefficient !== -pair[1].coefficient) return undefined;
  const [a, b] = pair.map((term) => term.species);
  const gained = protonsIn(a) - protonsIn(b);
  const bounds = basis
    .partsOf(a)
    .filter(([one]) => one.component !== proton && [...one.counts.values()].every((n) => n > 0))
    .map(([one, count]) => (derivation.valueOf(one) * weight(one.component)) / count);
  if (gained === 0 || bounds.length === 0) return undefined;
  const pK = (level(a) - level(b)) / gained;
  const outside = Math.max(0, range[0] - pK, pK - range[1]);
  const [total, count] = [Math.min(...bounds) / weight(proton), Math.abs(gained)];
  return { equilibrium, pK, total, protons: count * total * 10 ** (-count * outside) };
}
