// Hands groups to the solver of math/speciation/, as one problem. The graph holds only what goes in
// and what is read of the result, so compiling costs no more than the tableau has entries.

import { BY_TOTAL } from "../../math/speciation/problem.js";
import type { Conditions } from "../model/conditions.js";
import type { Model } from "../model/model.js";
import { feelsIonicStrength, ionicStrengthOf } from "./activity.js";
import { Tabulated } from "./call.js";
import { isGiven, MIN_IONIC_STRENGTH } from "./group.js";
import type { GroupConstraints, Search, Solution } from "./group.js";
import { layOut } from "./layout.js";
import { WATER } from "./members.js";

export function solveFromTables(
  model: Model,
  at: Conditions,
  given: readonly GroupConstraints[],
  searches: readonly Search[],
): Solution {
  const { g, network } = model;
  const needed = searches.flatMap(({ component, saturation }) => [
    component,
    ...(saturation?.terms.map(({ species }) => species) ?? []),
  ]);
  const isSolved = (group: GroupConstraints) =>
    !isGiven(group) || needed.some((k) => group.tableau.formulas.has(k));
  const concentrations = network.species.map(() => g.zero);
  for (const group of given.filter((one) => !isSolved(one)))
    for (const [k, value] of [...group.totals, ...(group.concentrations ?? [])])
      concentrations[k] = value;
  const layout = layOut(model, at, given.filter(isSolved), searches, concentrations);
  const { members, unknowns, placeOf } = layout;
  const background = feelsIonicStrength(network)
    ? g.add(ionicStrengthOf(model, at, concentrations), MIN_IONIC_STRENGTH)
    : g.zero;
  const solved = new Tabulated(model, at, layout, background);
  const places = new Map(members.map(({ species }, i) => [species, i]));
  const lnGamma = model.shortNames.map((name, k) => {
    const member = network.activity && places.get(k);
    return g.label(
      member === undefined ? solved.lnGamma(k) : solved.foundLnGamma(member),
      `ln_gamma_${name}`,
    );
  });

  members.forEach(({ species, share, terms, phase }, index) => {
    if (species === undefined) return;
    const kept = terms.flatMap(({ key, order }) => (order > 0 ? unknowns[placeOf(key)].kept : []));
    const meaning = () => {
      const own = unknowns.find(
        (one) => one.own === index && one.role === BY_TOTAL && !one.isSigned,
      );
      const left = kept.reduce(g.mul, solved.held(index));
      return own ? g.select(g.lt(own.given, 0), own.given, left) : left;
    };
    const isWhole = !phase && kept.every((one) => one === g.one);
    const amount = isWhole
      ? solved.amounts[index]
      : g.traces.restore(
          solved.read({ field: "concentration", index, meaning }),
          solved.held(index),
        );
    concentrations[species] = g.div(amount, share);
  });
  for (const { key, held } of unknowns) if (held) concentrations[Number(key)] = held;
  const water = unknowns.find(({ key }) => key === WATER);
  return {
    concentrations,
    lnGamma,
    ionicStrength: feelsIonicStrength(network) ? solved.strength : undefined,
    waterActivity: water && g.label(solved.amounts[water.own], "water_activity"),
    isChecked: searches.length === 0,
  };
}
