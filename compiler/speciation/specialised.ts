// Speciation of small groups, written out in the graph, within an iteration on the ionic strength.

import { SMALLEST_CONCENTRATION } from "../../math/speciation/problem.js";
import type { Combination, Tableau } from "../canonical/tableau.js";
import { Stage, type Node } from "../graph/node.js";
import { poolOf } from "../invariants/forms.js";
import { findRoot } from "../graph/root.js";
import type { Model } from "../model/model.js";
import { ionicStrengthOf, lnActivityCoefficient, lnActivityCoefficients } from "./activity.js";
import { lnFormationConstant, type Conditions } from "../model/conditions.js";
import { productOf } from "./constants.js";
import { LN_DEFICIT } from "./deficits.js";
import { coldLevelOf, isGiven, MIN_IONIC_STRENGTH, presentSpecies } from "./group.js";
import { TYPICAL_IONIC_STRENGTH } from "./group.js";
import type { GroupConstraints, Solution } from "./group.js";
import { orElse, speciate } from "./masters.js";

/** Beyond this size of ln K, a group is solved in logarithms. */
const EXTREME_LN_K = 100;
/** Beyond this, the constant itself overflows a group that is solved in products. */
const OVERFLOWING_LN_K = 700;

/** Where the iterations start, from a guess at the species. Each is NaN where that is not positive. */
function guessesOf(model: Model, at: Conditions) {
  const { g, shortNames } = model;
  const { guess } = at;
  if (!guess) return undefined;
  const logOf = (value: Node) =>
    g.select(g.and(g.lt(0, value), g.lt(value, Infinity)), g.ln(value), NaN);
  const strength = g.label(ionicStrengthOf(model, at, guess), "guessed_ionic_strength");
  const lnActivity = (k: number) =>
    g.label(
      g.add(logOf(guess[k]), lnActivityCoefficient(model, at, k, strength)),
      `guessed_ln_${shortNames[k]}`,
    );
  return { lnActivity, lnStrength: logOf(strength) };
}

/** `amountsOf` solves one group, at given activity coefficients. */
export function solveSpecialised(
  model: Model,
  at: Conditions,
  constraints: readonly GroupConstraints[],
  amountsOf = speciate,
): Solution {
  const { g, network } = model;
  const withGamma = (lnGamma: readonly Node[]): Solution => {
    const concentrations = network.species.map(() => g.zero);
    for (const group of constraints) {
      for (const [k, value] of solvePhases(model, at, group, lnGamma, amountsOf))
        concentrations[k] = value;
    }
    return { concentrations, lnGamma };
  };
  const ideal = withGamma(network.species.map(() => g.zero));
  if (!network.activity) return ideal;
  const atStrength = (strength: Node) =>
    withGamma(lnActivityCoefficients(model, at, g.label(strength, "ionic_strength")));
  const strengthOf = ({ concentrations }: Solution) =>
    g.add(ionicStrengthOf(model, at, concentrations), MIN_IONIC_STRENGTH);
  if (network.equilibria.length === 0 && !constraints.some((s) => s.lnActivities?.size)) {
    return atStrength(strengthOf(ideal));
  }
  const search = {
    unknown: "ln_ionic_strength",
    summary:
      "The logarithm of the ionic strength whose activity coefficients give it back, or NaN.",
    start: orElse(g, guessesOf(model, at)?.lnStrength, g.node(Math.log(TYPICAL_IONIC_STRENGTH))),
  };
  const lnStrength = findRoot(g, search, (guess) =>
    g.sub(guess, g.ln(strengthOf(atStrength(g.exp(guess))))),
  );
  return atStrength(g.exp(lnStrength));
}

/** First the water by itself, and then what is sorbed in equilibrium with it. */
function solvePhases(
  model: Model,
  at: Conditions,
  group: GroupConstraints,
  lnGamma: readonly Node[],
  amountsOf: typeof speciate,
): ReadonlyMap<number, Node> {
  const solveWith = (changes: Partial<GroupConstraints>) =>
    solveGroup(model, at, { ...group, ...changes }, lnGamma, amountsOf);
  const { tableau, totals, phases, concentrations = [] } = group;
  if (!phases) return solveWith({});
  const isCounted = (k: number) => phases.includes(poolOf(model.network.species[k]));
  const counted = <T>(values: ReadonlyMap<number, T>, wanted = true) =>
    new Map([...values].filter(([k]) => isCounted(k) === wanted));
  const water = solveWith({
    tableau: { ...tableau, formulas: counted(tableau.formulas) },
    totals: counted(totals),
  });
  const found = [...water].filter(([k]) => totals.has(k));
  const whole = solveWith({
    totals: counted(totals, false),
    concentrations: new Map([...concentrations, ...found]),
  });
  return new Map([...whole, ...water]);
}

function solveGroup(
  model: Model,
  at: Conditions,
  group: GroupConstraints,
  lnGamma: readonly Node[],
  amountsOf: typeof speciate,
): ReadonlyMap<number, Node> {
  const { g, network, shortNames } = model;
  const {
    tableau,
    totals,
    concentrations = new Map<number, Node>(),
    lnActivities,
    deficits = [],
  } = group;
  if (isGiven(group)) return new Map([...totals, ...concentrations]);
  const held = new Map(lnActivities);
  for (const [k, value] of concentrations) {
    held.set(k, g.add(g.ln(g.max(value, SMALLEST_CONCENTRATION)), lnGamma[k]));
  }
  const [present, guessed] = [presentSpecies(group), guessesOf(model, at)];
  // Across phases it is amounts that add up, so each species is scaled by its share of volume.
  const share = (k: number) => at.weightRatio(k, present[0][0]);
  const sought = (powers: Combination) => new Map([...powers].filter(([j]) => totals.has(j)));
  const species = present.map(([k, formula]) => {
    const fixed = [...formula].map(([j, count]) => g.mul(count, held.get(j) ?? g.zero));
    const lnK = g.add(lnFormationConstant(model, at, tableau, k), g.total(fixed));
    const apparent = g.sub(g.add(lnK, g.ln(share(k))), lnGamma[k]);
    return {
      name: shortNames[k],
      formula: sought(formula),
      lnK: apparent,
      K: productOf(model, apparent),
    };
  });
  const components = tableau.components.flatMap((key) => {
    const total = totals.get(key);
    const [cold, guess] = [coldLevelOf(model, at, key), guessed?.lnActivity(key)];
    return total
      ? [{ key, name: shortNames[key], total: g.mul(total, share(key)), cold, guess }]
      : [];
  });
  const isIsotherm = (k: number) => network.species[k].isSorbed && !network.species[k].standard;
  const extreme = present.some(
    ([k]) =>
      isIsotherm(k) ||
      !(Math.abs(model.estimate(lnFormationConstant(model, at, tableau, k))) < EXTREME_LN_K),
  );
  if (!extreme) requireModerate(model, at, tableau);
  const lacking = deficits.map((k) => ({
    name: `deficit_${shortNames[k]}`,
    formula: new Map([[k, -1]]),
    lnK: g.node(LN_DEFICIT),
  }));
  const problem = { species: [...species, ...lacking], components, extreme };
  const amounts = present.length > 0 ? amountsOf(g, problem) : [];
  // A component that is held at zero has a logarithm above, but forms nothing.
  const formed = (formula: Combination, value: Node) =>
    [...concentrations]
      .filter(([j]) => (formula.get(j) ?? 0) > 0)
      .reduce((rest, [, given]) => g.select(g.le(given, 0), 0, rest), value);
  return new Map(
    present.map(([k, formula], i) => [
      k,
      concentrations.get(k) ?? formed(formula, g.mul(amounts[i], g.div(1, share(k)))),
    ]),
  );
}

/** A parameter can move a constant beyond the arithmetic that the file's own value called for. */
function requireModerate(model: Model, at: Conditions, tableau: Tableau): void {
  const { g, network } = model;
  for (const [k, steps] of tableau.formation) {
    const lnK = lnFormationConstant(model, at, tableau, k);
    const [first] = steps.keys();
    if (lnK.kind === "constant" || lnK.stage > Stage.parameters) continue;
    const { name, at: span } = network.equilibria[first];
    const message = `the constant of ${name} is too far from the one that was compiled; give this value in the file`;
    const size = g.abs(lnK);
    model.require(
      g.apply("not", g.and(g.lt(OVERFLOWING_LN_K, size), g.lt(size, Infinity))),
      span,
      message,
    );
  }
}
