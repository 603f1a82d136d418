// What is asked of speciation, and what it gives.

import type { Saturation } from "../../dsl/network.js";
import { type Form, type Pool } from "../invariants/forms.js";
import type { Combination, Tableau } from "../canonical/tableau.js";
import type { Node } from "../graph/node.js";
import type { Conditions } from "../model/conditions.js";
import type { Model } from "../model/model.js";

/** What settles each component of one group. Species of any other component are absent. */
export interface GroupConstraints {
  readonly tableau: Tableau;
  /** In the component's own unit. */
  readonly totals: ReadonlyMap<number, Node>;
  readonly concentrations?: ReadonlyMap<number, Node>;
  readonly lnActivities?: ReadonlyMap<number, Node>;
  /** The phases that the totals of components in them count. Other species follow from those. */
  readonly phases?: readonly Pool[];
  /** The components whose totals, being integrated, may stray beyond what species can hold. */
  readonly deficits?: readonly number[];
}

/** A sum that is no component's total, and the component whose activity is varied to meet it. */
export interface Search {
  readonly component: number;
  readonly form: Form;
  readonly value: Node;
  /** In place of the form: a solubility, whose saturation must be `value`. */
  readonly saturation?: Saturation;
  /** Whether all its terms are positive, so that a value of zero leaves none of the component. */
  readonly isPositive: boolean;
  /** The logarithm of the activity that the search starts from. */
  readonly start: Node;
}

export interface Solution {
  /** By species; zero for one that no group covers. */
  readonly concentrations: readonly Node[];
  readonly lnGamma: readonly Node[];
  /** Where it was solved for along with the species. */
  readonly ionicStrength?: Node;
  readonly waterActivity?: Node;
  /** Whether the species are NaN unless they meet all that was asked. */
  readonly isChecked?: boolean;
}

/** In mol/L: cold starts, and a floor that gives pure water a logarithm. */
const NEUTRAL = 1e-7;
const TYPICAL_ELECTRONS = 1e-4;
export const TYPICAL_IONIC_STRENGTH = 0.01;
export const MIN_IONIC_STRENGTH = 1e-30;

/** Where the logarithm of a component starts, if not from its total. */
export function coldLevelOf(model: Model, at: Conditions, component: number): number | undefined {
  const { proton, electron, species, sorbents } = model.network;
  const { molar, standard } = species[component];
  if (component === proton) return Math.log(NEUTRAL * molar) || 0;
  const isFreeSite = sorbents.some(
    ({ kind, sites }) => kind === "exchanger" && sites[0].master === component,
  );
  if (!standard || !(isFreeSite || component === electron)) return undefined;
  return Math.log(model.estimate(at.lower(standard)) * (isFreeSite ? 1 : TYPICAL_ELECTRONS)) || 0;
}

/** Whether a group is one species, whose concentration is given. */
export function isGiven({ tableau, lnActivities }: GroupConstraints): boolean {
  return tableau.formulas.size === 1 && tableau.components.length === 1 && !lnActivities?.size;
}

/** The species that are made of components that are there, with their formulas. */
export function presentSpecies(
  { tableau, totals, concentrations, lnActivities }: GroupConstraints,
  searches: readonly Search[] = [],
): [species: number, formula: Combination][] {
  const isThere = (k: number) =>
    totals.has(k) ||
    concentrations?.has(k) ||
    lnActivities?.has(k) ||
    searches.some(({ component }) => component === k);
  return [...tableau.formulas].filter(([, formula]) => [...formula.keys()].every(isThere));
}
