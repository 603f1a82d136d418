// The invariants that a file declares, such as DIC and TA, as generated code gives and explains them.

import type { Invariant } from "../../dsl/network.js";
import { rounded } from "../../dsl/report.js";
import { countIn } from "../canonical/tableau.js";
import type { Node } from "../graph/node.js";
import { exemptionsOf } from "../invariants/forms.js";
import type { Model } from "../model/model.js";
import type { System } from "./system.js";

export interface Declared extends Pick<Invariant, "name" | "unit"> {
  /** In its own unit, from the array of species. */
  readonly value: Node;
  /** A sentence that gives it in the species, and in the totals that are integrated. */
  readonly formula: string;
}

const MAX_TERMS = 16;

/** `[HCO3-] + 2 [CO3-2] - [H+]`. A count that is not known is shown as w. */
export function sumText(terms: readonly (readonly [count: number, name: string])[]): string {
  const more = terms.length > MAX_TERMS ? ` and ${terms.length - MAX_TERMS} more terms` : "";
  const parts = terms
    .slice(0, MAX_TERMS)
    .toSorted(([a], [b]) => +(a < 0) - +(b < 0))
    .map(([count, name]) => {
      const size = Number.isNaN(count)
        ? "w "
        : Math.abs(count) === 1
          ? ""
          : `${rounded(Math.abs(count))} `;
      return `${count < 0 ? "-" : "+"} ${size}${name}`;
    });
  return (parts.join(" ").replace(/^\+ /, "") || "0") + more;
}

export function declaredInvariants(system: System): Declared[] {
  const { model, conditions, stateOf } = system;
  const { g, network, shortNames } = model;
  const states = system.stateNames();
  const species = shortNames.map((name, k) => g.label(g.load("species", k), name));
  return network.invariants.flatMap((invariant) => {
    const { name, unit, value: written } = invariant;
    const form = system.waters.forms.linear(conditions, written);
    if (!form) return [];
    const counts = [...form].map(([k, count]) => [
      k,
      count.kind === "constant" ? count.value : NaN,
    ]);
    const inSpecies = sumText(counts.map(([k, count]) => [count, `[${network.species[k].name}]`]));
    const inStates = sumText(
      counts
        .filter(([k]) => stateOf.has(k))
        .map(([k, count]) => [count, states[stateOf.get(k) ?? 0]]),
    );
    const weights = counts.some(([, count]) => Number.isNaN(count))
      ? " Each w is a weight of its own."
      : "";
    const isExempt = exemptionsOf(network, invariant, form);
    const isOpen = network.equilibria.some(
      ({ across, terms }) => across ?? terms.some((term) => isExempt(term.species)),
    );
    const kept = isOpen ? "" : `, which no equilibrium changes. In the states it is ${inStates}`;
    const formula = `${name} = ${inSpecies}${kept}.${weights}`;
    return [
      { name, unit, formula, value: g.div(system.waters.forms.valueOf(form, species), unit.scale) },
    ];
  });
}

/** What a component's total adds up. */
export function totalText(model: Model, component: number): string {
  const { species, tableau } = model.groupOf[component];
  const all = model.network.species;
  const holders = species.filter((k) => countIn(tableau, k, component) !== 0);
  const sum = sumText(holders.map((k) => [countIn(tableau, k, component), `[${all[k].name}]`]));
  const isAlike = (k: number) =>
    all[k].weight === all[component].weight && all[k].unit.scale === all[component].unit.scale;
  const caveat = holders.every(isAlike)
    ? ""
    : `, each converted to the unit and phase of ${all[component].name}`;
  return sum + caveat;
}
