// Speciation. A small group gets a specialised form in the graph: a closed form, or an iteration that
// is written out. A large one, whose written-out form would grow with the cube of its size, goes to
// one general solver as tables.

import type { Tableau } from "../canonical/tableau.js";
import type { Node } from "../graph/node.js";
import { findRoot } from "../graph/root.js";
import type { Model } from "../model/model.js";
import type { Conditions } from "../model/conditions.js";
import { presentSpecies, type GroupConstraints, type Search, type Solution } from "./group.js";
import { isHeavy } from "../isotopes/distribution.js";
import { solveWithIsotherms } from "./isotherms.js";
import { splitComponents } from "./mass-action.js";
import { solveSpecialised } from "./specialised.js";
import { solveFromTables } from "./tabulated.js";

/** The most species of a group with a specialised form: where one unknown is iterated on, and where several are. */
const MAX_SPECIES = { scalar: 48, coupled: 16 };
/** Each search that is written out holds the next inside it, which doubles the code. */
const MAX_SEARCHES = 4;

function isLarge({ g }: Model, group: GroupConstraints, searches: readonly Search[]): boolean {
  const present = presentSpecies(group, searches);
  if (present.length <= MAX_SPECIES.coupled) return false;
  if (present.length > MAX_SPECIES.scalar) return true;
  const { masters } = splitComponents({
    species: present.map(([, formula]) => ({ name: "", formula, lnK: g.zero })),
    components: [...group.totals].map(([key, total]) => ({ key, name: "", total })),
    extreme: false,
  });
  return masters.length > 1;
}

/** The concentrations that meet the constraints, the searches and all the equilibria. */
export function solve(
  model: Model,
  at: Conditions,
  all: readonly GroupConstraints[],
  searches: readonly Search[] = [],
): Solution {
  const groups = all.filter(({ tableau }) => !isHeavy(model.network, tableau));
  for (const { tableau } of groups) requireOneBasis(model, tableau);
  return solveWithIsotherms(model, at, groups, searches, (known) =>
    solveMassAction(model, known, groups, searches),
  );
}

function solveMassAction(
  model: Model,
  at: Conditions,
  groups: readonly GroupConstraints[],
  searches: readonly Search[],
): Solution {
  const { equilibria, electron, sorbents } = model.network;
  const charged = new Set(sorbents.flatMap(({ layer, species }) => (layer ? species : [])));
  const isBeyondClosedForms = (e: number) => {
    const { across, water } = equilibria[e];
    return water !== undefined || across?.kind === "mineral" || across?.kind === "bubble";
  };
  const needsTables =
    searches.length > MAX_SEARCHES ||
    searches.some(({ saturation }) => saturation) ||
    groups.some(
      (group) =>
        group.tableau.massAction !== undefined ||
        isLarge(model, group, searches) ||
        presentSpecies(group, searches).some(
          ([k]) =>
            k === electron ||
            charged.has(k) ||
            [...(group.tableau.formation.get(k)?.keys() ?? [])].some(isBeyondClosedForms),
        ),
    );
  return (needsTables ? solveFromTables : solveBySearches)(model, at, groups, searches);
}

/** Each search holds the others inside it. */
function solveBySearches(
  model: Model,
  at: Conditions,
  groups: readonly GroupConstraints[],
  searches: readonly Search[],
): Solution {
  if (searches.length === 0) return solveSpecialised(model, at, groups);
  const { g, shortNames } = model;
  const [{ component, form, value, isPositive, start }, ...others] = searches;
  const isNone = isPositive ? g.le(value, 0) : g.zero;
  const inner = (log: Node) => {
    const [kind, level] = isPositive
      ? (["concentrations", g.select(isNone, 0, g.exp(log))] as const)
      : (["lnActivities", log] as const);
    const held = groups.map((group) =>
      group.tableau.formulas.has(component)
        ? { ...group, [kind]: new Map(group[kind]).set(component, level) }
        : group,
    );
    return solveBySearches(model, at, held, others);
  };
  const miss = (log: Node) => {
    const { concentrations } = inner(log);
    return g.sub(g.total([...form].map(([k, count]) => g.mul(count, concentrations[k]))), value);
  };
  const summary = `The logarithm of ${shortNames[component]} at which a given sum is met, or NaN.`;
  const search = { unknown: `ln_${shortNames[component]}`, summary, start };
  return inner(findRoot(g, search, (log) => g.select(isNone, 0, miss(log))));
}

/** Two species may differ in what they count as, and still be tied by mass action. */
function requireOneBasis({ network, report }: Model, { components, massAction }: Tableau): void {
  for (const k of components.filter((one) => massAction?.components.includes(one) === false)) {
    const { name, at } = network.species[k];
    const message = `${name} cannot be chosen freely here, as its -mass_balance differs from its reaction`;
    report.error("too-many-entries", message, at, {
      help: "give totals of the database's components",
    });
  }
}
