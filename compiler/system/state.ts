// From the integrated state to the species.

import { speciesIn } from "../canonical/sites.js";
import { TRACE } from "../../math/speciation/problem.js";
import { listOf } from "../../dsl/report.js";
import type { Node } from "../graph/node.js";
import { findRoots } from "../graph/root.js";
import { withHeavySpecies } from "../isotopes/distribution.js";
import { conditionsAt, type Conditions } from "../model/conditions.js";
import type { Model } from "../model/model.js";
import { deficitsOf, requireFilledSites, requireSmallDeficit } from "../speciation/deficits.js";
import type { GroupConstraints, Solution } from "../speciation/group.js";
import { solve } from "../speciation/solution.js";

export interface Speciated {
  readonly conditions: Conditions;
  readonly constraints: readonly GroupConstraints[];
  readonly solution: Solution;
}

/** `minerals` are the amounts of those at equilibrium that sites are proportional to. */
export function conditionsOfState(model: Model, minerals?: ReadonlyMap<number, Node>): Conditions {
  const { g, components, mesh } = model;
  const places = new Map(components.map((species, k) => [species, k]));
  return conditionsAt(model, mesh.centres, {
    variable: (k) => g.load("state", components.length + k),
    species: (k) => (model.isKinetic(k) ? g.load("state", places.get(k) ?? 0) : minerals?.get(k)),
  });
}

export function speciateState(model: Model, totalOf: (component: number) => Node): Speciated {
  const { g, network, groupOf, shortNames } = model;
  const minerals = speciesIn([
    ...model.sites.values(),
    ...network.sorbents.map(({ layer }) => layer),
  ]).filter((k) => !model.isKinetic(k) && model.closed.isKinetic(k));
  const scales = minerals.map((k) => {
    const { components } = groupOf[k].tableau;
    return g.total([
      ...components.flatMap((j) => (model.sites.has(j) ? [] : g.abs(totalOf(j)))),
      g.node(TRACE),
    ]);
  });
  function speciated(shares: readonly Node[]): Speciated {
    const conditions = conditionsOfState(
      model,
      new Map(minerals.map((k, n) => [k, g.mul(shares[n], scales[n])])),
    );
    const givenOf = (k: number) => {
      const sites = model.sites.get(k);
      return sites ? g.max(conditions.lower(sites), 0) : totalOf(k);
    };
    const constraints = model.groups.map((group) => ({
      tableau: group.tableau,
      totals: new Map(group.tableau.components.map((k) => [k, givenOf(k)])),
      deficits: deficitsOf(model, conditions, group),
    }));
    return { conditions, constraints, solution: solve(model, conditions, constraints) };
  }
  const search = {
    unknowns: minerals.map((k) => `share_of_${shortNames[k]}`),
    summary:
      "The amount of a mineral, as a share of the totals, whose sites leave that much of it; or NaN.",
    longestStep: 1,
  };
  const misses = (shares: readonly Node[]) => {
    const { concentrations } = speciated(shares).solution;
    return minerals.map((k, n) => g.sub(shares[n], g.div(concentrations[k], scales[n])));
  };
  const found = speciated(minerals.length > 0 ? findRoots(g, search, misses) : []);
  const concentrations = withHeavySpecies(
    model,
    found.conditions,
    found.solution.concentrations,
    totalOf,
  );
  return { ...found, solution: { ...found.solution, concentrations } };
}

/** Makes it an error when the totals have no solution, or only one that a deficit allows. */
export function requireSolution(
  model: Model,
  { conditions, constraints, solution: { concentrations } }: Speciated,
): void {
  const { g, network } = model;
  const isNumber = (node: Node) => g.apply("eq", node, node);
  for (const [n, { totals, deficits = [] }] of constraints.entries()) {
    const phases = model.groups[n].equilibria
      .map((e) => network.equilibria[e])
      .filter(({ across }) => across);
    if (phases.length > 0) {
      const message = `no water is at equilibrium with ${listOf(phases.map(({ name }) => name))} here; an endless supply may keep a mineral growing`;
      const isSolved = isNumber(concentrations[model.groups[n].species[0]]);
      model.require(
        g.or(isSolved, g.apply("not", isNumber(g.total([...totals.values()])))),
        phases[0].at,
        message,
      );
    }
    for (const [k, total] of totals)
      if (k === network.electron || deficits.includes(k))
        requireSmallDeficit(model, conditions, k, total, concentrations);
  }
  requireFilledSites(model, conditions, concentrations);
}
