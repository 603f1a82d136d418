// Alkalinity as Dickson (1981, Deep-Sea Research 28A, 609-623) defines it: the protons that the
// dissolved species lack, counted from the form of each component that prevails at pH 4.5 and 25 °C.
// A PHREEQC database states those zero levels itself.

import type { Node } from "../graph/node.js";
import type { Model } from "../model/model.js";
import type { Conditions } from "../model/conditions.js";
import type { Equilibrium } from "../../dsl/network.js";
import { groupsOf, tableauWith } from "../canonical/groups.js";
import { countIn, type Tableau } from "../canonical/tableau.js";

const ZERO_LEVEL_PK = 4.5;

/** What one of each dissolved species adds to the alkalinity. `initial` fixes the zero level. */
export function alkalinityCounts(model: Model, initial: Conditions): Map<number, Node> {
  const { g, network } = model;
  const { species, proton, electron } = network;
  const counts = new Map<number, Node>();
  // Each oxidation state has a zero level of its own.
  const isAcidBase = ({ across, terms }: Equilibrium) =>
    !across && terms.every((term) => term.species !== electron);
  for (const group of electron === undefined
    ? model.closed.groups
    : groupsOf(network, isAcidBase)) {
    const dissolved = group.species.filter((k) => species[k].phase === "water");
    const stated = dissolved.filter((k) => k !== proton && species[k].alkalinity !== undefined);
    const wanted = proton === undefined ? stated : [proton, ...stated];
    const tableau = stated.length > 0 ? tableauWith(network, group, wanted) : group.tableau;
    if (dissolved.every((k) => protonsIn(model, tableau, k) === 0 && !species[k].alkalinity))
      continue;
    const levels = tableau.components
      .filter((j) => j !== proton)
      .map((j) => [j, species[j].alkalinity ?? zeroLevel(model, initial, tableau, j)] as const);
    for (const k of dissolved) {
      const parts = levels.map(([j, level]) => g.mul(countIn(tableau, k, j), level));
      counts.set(k, g.sub(g.total(parts), protonsIn(model, tableau, k)));
    }
  }
  return counts;
}

function protonsIn({ network }: Model, tableau: Tableau, species: number): number {
  if (network.proton !== undefined) return countIn(tableau, species, network.proton);
  const steps = [...(tableau.formation.get(species) ?? [])];
  return -steps.reduce((sum, [e, times]) => sum + times * network.equilibria[e].protons, 0);
}

/** The protons in the form of a component that is most abundant at the zero level. */
function zeroLevel(model: Model, initial: Conditions, tableau: Tableau, component: number): Node {
  const { g, network } = model;
  const lnReference =
    network.proton === undefined
      ? g.ln(network.fixedProton ? initial.lower(network.fixedProton) : 1)
      : g.node(-Math.log(network.species[network.proton].molar));
  const lnProton = g.sub(-ZERO_LEVEL_PK * Math.LN10, lnReference);
  let [level, largest] = [g.zero, g.zero];
  for (const [k, formula] of tableau.formulas) {
    const others = [...formula.keys()].filter((j) => j !== component && j !== network.proton);
    if (formula.get(component) !== 1 || others.length > 0) continue;
    if (network.species[k].phase !== "water") continue;
    const protons = protonsIn(model, tableau, k);
    const steps = [...(tableau.formation.get(k) ?? [])];
    const abundance = g.add(
      g.total(steps.map(([e, n]) => g.mul(n, initial.lower(network.equilibria[e].standardLnK)))),
      g.mul(protons, lnProton),
    );
    // An acid with a pK of exactly 4.5 counts as a donor, so a tie goes to the more basic form.
    const margin = g.mul(1e-9, g.sub(protons, level));
    const prevails = g.lt(g.add(largest, margin), abundance);
    [level, largest] = [g.select(prevails, protons, level), g.select(prevails, abundance, largest)];
  }
  return model.latch(level);
}
