import type { Phase } from "../../dsl/network.js";
import type { Combination, Tableau } from "../canonical/tableau.js";
import { Stage, type Node } from "../graph/node.js";
import { findRoot } from "../graph/root.js";
import type { Model } from "../model/model.js";
import { ionicStrengthOf, lnActivityCoefficients } from "./activity.js";
import { lnFormationConstant, type Conditions } from "./conditions.js";
import { LN_DEFICIT } from "./deficits.js";
import { speciate } from "./masters.js";
import { searchProton } from "./proton-search.js";

/** What settles each component of one group. Species of any other component are absent. */
export interface Settlement {
  readonly tableau: Tableau;
  /** In the component's own unit. */
  readonly totals: ReadonlyMap<number, Node>;
  readonly concentrations?: ReadonlyMap<number, Node>;
  readonly lnActivities?: ReadonlyMap<number, Node>;
  /** The phases that the totals of components in them count. Other species follow from those. */
  readonly phases?: readonly Phase[];
  /** The components whose totals, being integrated, may stray beyond what species can hold. */
  readonly deficits?: readonly number[];
}

export interface Solution {
  /** By species; zero for one that no settlement covers. */
  readonly concentrations: readonly Node[];
  readonly lnGamma: readonly Node[];
}

/** Beyond this size of ln K, a group is solved in logarithms. */
const EXTREME_LN_K = 100;
/** Beyond this, the constant itself overflows a group that is solved in products. */
const OVERFLOWING_LN_K = 700;
const SMALLEST_CONCENTRATION = 1e-300;
/** In mol/L: cold starts, and a floor that gives pure water a logarithm. */
const NEUTRAL = 1e-7;
const TYPICAL_IONIC_STRENGTH = 0.01;
const LEAST_IONIC_STRENGTH = 1e-30;

/** The concentrations that meet the settlements and all the equilibria. */
export function solve(
  model: Model,
  at: Conditions,
  settlements: readonly Settlement[],
  amountsOf = speciate,
): Solution {
  const { g, network } = model;
  const searched = searchProton(model, at, settlements, (held) =>
    solve(model, at, held, amountsOf),
  );
  if (searched) return searched;
  const withGamma = (lnGamma: readonly Node[]): Solution => {
    const concentrations = network.species.map(() => g.zero);
    for (const settlement of settlements) {
      for (const [k, value] of solvePhases(model, at, settlement, lnGamma, amountsOf))
        concentrations[k] = value;
    }
    return { concentrations, lnGamma };
  };
  const ideal = withGamma(network.species.map(() => g.zero));
  if (!network.activity) return ideal;
  const atStrength = (strength: Node) => withGamma(lnActivityCoefficients(model, at, strength));
  const strengthOf = ({ concentrations }: Solution) =>
    g.add(ionicStrengthOf(model, at, concentrations), LEAST_IONIC_STRENGTH);
  if (network.equilibria.length === 0 && !settlements.some((s) => s.lnActivities?.size)) {
    return atStrength(strengthOf(ideal));
  }
  const lnStrength = findRoot(g, Math.log(TYPICAL_IONIC_STRENGTH), (guess) =>
    g.sub(guess, g.ln(strengthOf(atStrength(g.exp(guess))))),
  );
  return atStrength(g.exp(lnStrength));
}

/** First the water by itself, and then what is sorbed in equilibrium with it. */
function solvePhases(
  model: Model,
  at: Conditions,
  settlement: Settlement,
  lnGamma: readonly Node[],
  amountsOf: typeof speciate,
): ReadonlyMap<number, Node> {
  const solveWith = (changes: Partial<Settlement>) =>
    solveGroup(model, at, { ...settlement, ...changes }, lnGamma, amountsOf);
  const { tableau, totals, phases, concentrations = [] } = settlement;
  if (!phases) return solveWith({});
  const isCounted = (k: number) => phases.includes(model.network.species[k].phase);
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
  { tableau, totals, concentrations = new Map(), lnActivities, deficits = [] }: Settlement,
  lnGamma: readonly Node[],
  amountsOf: typeof speciate,
): ReadonlyMap<number, Node> {
  const { g, network } = model;
  if (tableau.formulas.size === 1 && tableau.components.length === 1 && !lnActivities?.size) {
    return new Map([...totals, ...concentrations]);
  }
  const held = new Map(lnActivities);
  for (const [k, value] of concentrations) {
    held.set(k, g.add(g.ln(g.max(value, SMALLEST_CONCENTRATION)), lnGamma[k]));
  }
  const present = [...tableau.formulas].filter(([, formula]) =>
    [...formula.keys()].every((k) => held.has(k) || totals.has(k)),
  );
  // Across phases it is amounts that add up, so each species is scaled by its share of volume.
  const share = (k: number) => at.weightRatio(k, present[0][0]);
  const sought = (powers: Combination) => new Map([...powers].filter(([j]) => totals.has(j)));
  requireOneBasis(model, tableau);
  const species = present.map(([k, formula]) => {
    const orders = tableau.massAction?.formulas.get(k);
    const fixed = [...(orders ?? formula)].map(([j, count]) => g.mul(count, held.get(j) ?? g.zero));
    const lnK = g.add(lnFormationConstant(model, at, tableau, k), g.total(fixed));
    return {
      formula: sought(formula),
      orders: orders && sought(orders),
      lnK: g.sub(g.add(lnK, g.ln(share(k))), lnGamma[k]),
    };
  });
  const components = tableau.components.flatMap((key) => {
    const total = totals.get(key);
    const neutral = Math.log(NEUTRAL * network.species[key].molar) || 0;
    const guess = key === network.proton ? neutral : undefined;
    return total ? [{ key, total: g.mul(total, share(key)), guess }] : [];
  });
  const extreme = present.some(
    ([k]) => !(Math.abs(model.estimate(lnFormationConstant(model, at, tableau, k))) < EXTREME_LN_K),
  );
  if (!extreme) requireModerate(model, at, tableau);
  const lacking = deficits.map((k) => ({ formula: new Map([[k, -1]]), lnK: g.node(LN_DEFICIT) }));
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

/** Two species may differ in what they count as, and still be tied by mass action. */
function requireOneBasis({ network, problems }: Model, { components, massAction }: Tableau): void {
  for (const k of components.filter((one) => massAction?.components.includes(one) === false)) {
    const { name, at } = network.species[k];
    const message = `${name} cannot be chosen freely here, as its -mass_balance differs from its reaction`;
    problems.error("too-many-entries", at, message, "give totals of the database's components");
  }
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
