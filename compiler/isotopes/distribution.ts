// The heavy species that equilibria connect share one total. Each has a fixed multiple of the others'
// ratio of heavy to light, and its amount follows from that and from the whole species.

import { NO_ATOMS } from "../../dsl/check/isotopes/heavy-species.js";
import type { Network } from "../../dsl/network.js";
import type { Group } from "../canonical/groups.js";
import type { Tableau } from "../canonical/tableau.js";
import type { Node } from "../graph/node.js";
import { findRoot } from "../graph/root.js";
import { lnFormationConstant, type Conditions } from "../model/conditions.js";
import { holdersOf } from "../model/holders.js";
import type { Model } from "../model/model.js";
import { TRACE } from "../../math/speciation/problem.js";

/** A heavy share is no nearer than this to 0 or 1, where its logarithm is taken. */
const PUREST = 1e-15;

export function isHeavy({ species }: Network, { formulas }: Tableau): boolean {
  const [first] = formulas.keys();
  return species[first].heavy !== undefined;
}

export const wholeOf = ({ network }: Model, heavy: number): number =>
  network.species[heavy].heavy?.of ?? heavy;

/** The share of all atoms that is heavy in an isotope's standard. */
export function standardShare({ g, network, constant }: Model, isotope: number): Node {
  const ratio = constant(network.isotopes[isotope].standard);
  return g.div(ratio, g.add(1, ratio));
}

/** The heavy share of what has `factor` times the ratio of something else, over that one's `share`. */
export function shareFactor({ g }: Model, factor: Node, share: Node): Node {
  return g.div(factor, g.add(1, g.mul(g.sub(factor, 1), share)));
}

/** Each heavy species' ratio, over that of its group's component or of the fixed species that holds it. */
export function factorsOf(
  model: Model,
  at: Conditions,
  groups: readonly Group[],
): Map<number, Node> {
  const { g, network } = model;
  return new Map(
    groups.flatMap(({ species, tableau }) =>
      species.map((k) => {
        const { heavy, perMole = 1 } = network.species[k];
        const lnK = lnFormationConstant(model, at, tableau, k);
        return [
          k,
          lnK === g.zero || !heavy
            ? g.one
            : g.exp(g.div(lnK, g.mul(perMole, at.lower(heavy.atoms)))),
        ];
      }),
    ),
  );
}

/**
 * Each species' enrichment, which is its heavy share over that of the standard, as a multiple of the
 * `mean` enrichment of the given amounts.
 */
export function relativeEnrichments(
  model: Model,
  factors: ReadonlyMap<number, Node>,
  amounts: ReadonlyMap<number, Node>,
  mean: Node,
): Map<number, Node> {
  const { g, network } = model;
  if ([...factors.values()].every((factor) => factor === g.one)) return new Map(factors);
  const [first] = factors.keys();
  const weights = [...amounts].map(([k, amount]) => [k, g.add(g.max(amount, 0), TRACE)] as const);
  const average = (of: (factor: Node) => Node) =>
    g.div(
      g.total(weights.map(([k, weight]) => g.mul(weight, of(factors.get(k) ?? g.one)))),
      g.total(weights.map(([, weight]) => weight)),
    );
  const share = g.clamp(
    g.mul(standardShare(model, network.species[first].heavy?.isotope ?? 0), mean),
    PUREST,
    1 - PUREST,
  );
  const ratioAt = (log: Node) => g.mul(g.exp(log), g.div(share, g.sub(1, share)));
  const search = {
    unknown: `ln_ratio_${model.shortNames[first]}`,
    summary:
      "The logarithm of one species' ratio of heavy to light, over that of all that it exchanges with.",
    start: 0,
  };
  const log = findRoot(g, search, (tried) => {
    const light = (factor: Node) => g.div(1, g.add(1, g.mul(factor, ratioAt(tried))));
    return g.add(
      tried,
      g.ln(
        g.div(
          average((factor) => g.mul(factor, light(factor))),
          average(light),
        ),
      ),
    );
  });
  const own = (factor: Node) => g.div(factor, g.add(1, g.mul(factor, ratioAt(log))));
  return new Map([...factors].map(([k, factor]) => [k, g.div(own(factor), average(own))]));
}

/** The enrichment of species that a fixed one holds, which has a delta of 0. */
export function heldEnrichments(
  model: Model,
  factors: ReadonlyMap<number, Node>,
): Map<number, Node> {
  const isotopeOf = (k: number) => model.network.species[k].heavy?.isotope ?? 0;
  return new Map(
    [...factors].map(([k, factor]) => [
      k,
      shareFactor(model, factor, standardShare(model, isotopeOf(k))),
    ]),
  );
}

/** The concentrations, with those of the heavy species from their totals. */
export function withHeavySpecies(
  model: Model,
  at: Conditions,
  whole: readonly Node[],
  totalOf: (component: number) => Node,
): Node[] {
  const { g, network } = model;
  const concentrations = [...whole];
  for (const group of model.groups.filter(({ tableau }) => isHeavy(network, tableau))) {
    const factors = factorsOf(model, at, [group]);
    const component = group.tableau.components.at(0);
    if (component === undefined) {
      for (const [k, enrichment] of heldEnrichments(model, factors))
        concentrations[k] = g.mul(whole[wholeOf(model, k)], enrichment);
    } else if (group.species.length === 1) concentrations[component] = totalOf(component);
    else {
      const amounts = new Map(
        [...holdersOf(model, at, component)].map(([k, weight]) => [
          k,
          g.mul(weight, whole[wholeOf(model, k)]),
        ]),
      );
      const all = g.total([...amounts.values()]);
      const isNone = g.lt(g.abs(all), NO_ATOMS);
      const mean = g.select(isNone, 1, g.div(totalOf(component), all));
      for (const [k, relative] of relativeEnrichments(model, factors, amounts, mean)) {
        const part = g.mul(g.mul(whole[wholeOf(model, k)], relative), mean);
        concentrations[k] = g.select(isNone, k === component ? totalOf(component) : 0, part);
      }
    }
  }
  return concentrations;
}
