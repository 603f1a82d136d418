// An isotherm is a linear equilibrium, whose constant is the ratio of sorbed to dissolved that the
// isotherm gives for the solution. In the logarithm of that ratio the equation is nearly straight,
// even where the isotherm itself is infinitely steep, so Newton's method finds it in a few steps.

import type { Expr } from "../../dsl/expression.js";
import { partsFirst } from "../../dsl/expressions/walk.js";
import type { Equilibrium } from "../../dsl/network.js";
import { TRACE } from "../../math/speciation/problem.js";
import type { Node } from "../graph/node.js";
import { findRoots } from "../graph/root.js";
import { poolOf } from "../invariants/forms.js";
import type { Conditions } from "../model/conditions.js";
import { lowering } from "../model/lowering.js";
import type { Model } from "../model/model.js";
import { feelsIonicStrength, ionicStrengthOf } from "./activity.js";
import {
  isGiven,
  presentSpecies,
  type GroupConstraints,
  type Search,
  type Solution,
} from "./group.js";

/** In the logarithm of a ratio. An empty cell of a Freundlich isotherm starts some hundreds away. */
const LONGEST_STEP = 30;
const SMALLEST_RATIO = 1e-200;

/** What an isotherm's expression reads of the solution. */
function speciesRead({ network }: Model, { terms, sorbed }: Equilibrium): number[] {
  const read = (sorbed ? partsFirst(sorbed) : []).flatMap((part) =>
    part.kind === "species"
      ? part.index
      : part.kind === "pH"
        ? (network.proton ?? [])
        : "species" in part
          ? part.species
          : [],
  );
  return [terms[0].species, ...read];
}

/** The isotherms that must be solved together, as they share a group of species. */
function clustersOf(
  model: Model,
  isotherms: readonly Equilibrium[],
  groups: readonly GroupConstraints[],
): Equilibrium[][] {
  let clusters: { members: Equilibrium[]; reach: GroupConstraints[] }[] = [];
  for (const isotherm of isotherms) {
    const read = speciesRead(model, isotherm);
    const reach = groups.filter(
      (group) => !isGiven(group) && read.some((k) => group.tableau.formulas.has(k)),
    );
    const met = clusters.filter((one) => one.reach.some((group) => reach.includes(group)));
    clusters = [
      ...clusters.filter((one) => !met.includes(one)),
      {
        members: [...met.flatMap((one) => one.members), isotherm],
        reach: [...met.flatMap((one) => one.reach), ...reach],
      },
    ];
  }
  return clusters.map(({ members }) => members);
}

/** The logarithm of the ratio that an isotherm gives for a solution. A solute that is not there counts as a trace. */
function lnRatioOf(
  model: Model,
  at: Conditions,
  { terms, sorbed }: Equilibrium,
  solution: Solution,
  isSolved: (k: number) => boolean,
): Node {
  const { g, network } = model;
  const solute = terms[0].species;
  const amount = (k: number) => g.max(solution.concentrations[k], k === solute ? TRACE : 0);
  const activity = (k: number) => g.mul(amount(k), g.exp(solution.lnGamma[k]));
  const lower = lowering(model, at.place, (leaf) => {
    if (leaf.kind === "species" && isSolved(leaf.index)) return amount(leaf.index);
    if (leaf.kind === "activity") return activity(leaf.species);
    if (leaf.kind === "ionicStrength")
      return solution.ionicStrength ?? ionicStrengthOf(model, at, solution.concentrations);
    if (leaf.kind === "pH" && network.proton !== undefined)
      return g.neg(
        g.apply("log10", g.div(activity(network.proton), network.species[network.proton].molar)),
      );
    if (leaf.kind !== "total" || !leaf.dissolved) return at.lower(leaf);
    const counts = [...model.totals.countsOf(leaf.species, leaf.at)].filter(
      ([k]) => poolOf(network.species[k]) === "water",
    );
    return g.total(
      counts.map(([k, count]) => g.mul(g.mul(count, at.weightRatio(k, leaf.species)), amount(k))),
    );
  });
  return g.ln(g.max(g.div(sorbed ? lower(sorbed) : 0, activity(solute)), SMALLEST_RATIO));
}

/** `solveAt` meets the laws of mass action, with the constants that its conditions give. */
export function solveWithIsotherms(
  model: Model,
  at: Conditions,
  groups: readonly GroupConstraints[],
  searches: readonly Search[],
  solveAt: (known: Conditions) => Solution,
): Solution {
  const { g, network } = model;
  if (!network.equilibria.some(({ sorbed }) => sorbed)) return solveAt(at);
  const solved = new Set(
    groups.flatMap((group) => (isGiven(group) ? [] : [...group.tableau.formulas.keys()])),
  );
  const present = new Set(
    groups.flatMap((group) => presentSpecies(group, searches).map(([k]) => k)),
  );
  const isotherms = network.equilibria.filter(
    ({ sorbed, terms }) => sorbed && present.has(terms[1].species),
  );
  const readsStrength = ({ sorbed }: Equilibrium) =>
    sorbed && partsFirst(sorbed).some(({ kind }) => kind === "ionicStrength");
  const isOneSystem =
    feelsIonicStrength(network) ||
    searches.length > 0 ||
    network.equilibria.some((one) => one.water ?? readsStrength(one));
  const found = new Map<Expr, Node>();
  const knowing = (tried: Iterable<[Expr, Node]>): Conditions => {
    const known = new Map([...found, ...tried]);
    return { ...at, lower: (expr) => known.get(expr) ?? at.lower(expr) };
  };
  for (const cluster of isOneSystem && isotherms.length > 0
    ? [isotherms]
    : clustersOf(model, isotherms, groups)) {
    const search = {
      unknowns: cluster.map(({ name }) => `ln_ratio_${name}`),
      summary:
        "The logarithm of sorbed over dissolved at which an isotherm and the total are both met, or NaN.",
      longestStep: LONGEST_STEP,
    };
    const roots = findRoots(g, search, (logs) => {
      const solution = solveAt(knowing(cluster.map(({ lnK }, k) => [lnK, logs[k]])));
      return cluster.map((one, k) =>
        g.sub(
          logs[k],
          lnRatioOf(model, at, one, solution, (j) => solved.has(j)),
        ),
      );
    });
    cluster.forEach(({ lnK }, k) => found.set(lnK, roots[k]));
  }
  return solveAt(knowing([]));
}
