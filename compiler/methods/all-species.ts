// The two approaches whose unknowns are all the species: the full kinetic one, in which every
// equilibrium is a fast reversible reaction, and the full numerical one, in which the balances of
// the invariants and the laws of mass action form one differential-algebraic system.

import { countIn } from "../canonical/tableau.js";
import { slopeOf } from "../graph/derivative.js";
import type { Graph } from "../graph/graph.js";
import type { Node } from "../graph/node.js";
import { overHolders } from "../model/holders.js";
import type { Model } from "../model/model.js";
import type { System } from "../system/system.js";
import { lnFormationConstant, ratio, type Conditions } from "../model/conditions.js";
import type { Formulate } from "./formulation.js";
import { suddenShift } from "./sudden-shifts.js";

/** At the initial state, the slowest species of each equilibrium relaxes this many times in a run. */
const RELAXATIONS = 1e7;

/** A component keeps its total's place, and the other species follow the variables. */
function allSpecies(model: Model, at: Conditions) {
  const { g, network, components } = model;
  let next = components.length + network.variables.length;
  const places = network.species.map((_, k) =>
    components.includes(k) ? components.indexOf(k) : next++,
  );
  const concentrations = places.map((place) => g.load("state", place));
  const totals = overHolders(model, at, (k, weight) => g.mul(weight, concentrations[k]));
  return { places, concentrations, totals, species: new Map(places.map((place, k) => [place, k])) };
}

function product(g: Graph, powers: Iterable<readonly [number, number]>, of: readonly Node[]): Node {
  return g.fold(
    "mul",
    [...powers].map(([k, power]) => g.apply("pow", of[k], power)),
    1,
  );
}

/** The forward rate less the backward one, per the equilibrium's weight. */
function netRate(system: System, equilibrium: number): Node {
  const { model, conditions, concentrations } = system;
  const { g, network } = model;
  const { terms, lnK, weight } = network.equilibria[equilibrium];
  const side = (sign: number) =>
    terms.flatMap(({ species, coefficient }) =>
      sign * coefficient > 0 ? [[species, sign * coefficient] as const] : [],
    );
  const backward = g.exp(g.neg(conditions.lower(lnK)));
  const drive = (of: readonly Node[]) =>
    g.sub(product(g, side(-1), of), g.mul(backward, product(g, side(1), of)));
  const start = system.waters.initial().concentrations;
  const relaxation = g.fold(
    "min",
    terms.map(({ species, coefficient }) => {
      const slope = slopeOf(
        g,
        drive(start.with(species, concentrations[species])),
        concentrations[species],
      );
      const share = ratio(model, system.lower(weight), conditions.weight(species));
      const rate = g.mul(g.mul(-coefficient, share), slope);
      return g.select(g.lt(0, rate), rate, Infinity);
    }),
    Infinity,
  );
  const { from, until } = network.run;
  const span = until
    ? g.sub(model.constant(until.value), from ? model.constant(from.value) : 0)
    : g.one;
  const forward = g.div(
    g.div(RELAXATIONS, span),
    g.select(g.lt(relaxation, Infinity), relaxation, 1),
  );
  return g.mul(forward, drive(concentrations));
}

export const fullKinetic: Formulate = (model, at) => {
  const { g, network } = model;
  const { places, ...view } = allSpecies(model, at);
  return {
    ...view,
    change(system) {
      const terms = network.species.map((_, k) => [system.transported(k)]);
      const add = (species: number, count: Node, weight: Node, rate: Node) =>
        terms[species].push(g.mul(g.mul(count, ratio(model, weight, at.weight(species))), rate));
      network.reactions.forEach((reaction, k) => {
        for (const { species, coefficient } of reaction.terms)
          add(
            species,
            system.lower(coefficient),
            system.lower(reaction.weight),
            system.chemistry.rate(k),
          );
      });
      network.equilibria.forEach((equilibrium, k) => {
        const rate = netRate(system, k);
        for (const { species, coefficient } of equilibrium.terms)
          add(species, g.node(coefficient), system.lower(equilibrium.weight), rate);
      });
      const change = [...system.change];
      places.forEach((place, k) => (change[place] = g.total(terms[k])));
      return change;
    },
  };
};

export const fullNumerical: Formulate = (model, at) => {
  const { g, network, components, groupOf } = model;
  const { places, ...view } = allSpecies(model, at);
  const mass: [row: number, column: number, value: number][] = [];
  for (const [row, component] of components.entries()) {
    const { species, tableau } = groupOf[component];
    for (const k of species) {
      const weight = g.mul(countIn(tableau, k, component), at.weightRatio(k, component));
      if (weight.kind !== "constant")
        return `it needs fixed weights in the invariants, and that of ${network.species[k].name} follows the phases' volumes`;
      if (weight !== g.zero) mass.push([row, places[k], weight.value]);
    }
  }
  network.variables.forEach((_, k) => mass.push([components.length + k, components.length + k, 1]));
  return (
    suddenShift(model, at) ?? {
      ...view,
      mass,
      change(system) {
        const change = [...system.change];
        network.species.forEach((_, k) => {
          if (components.includes(k)) return;
          const { tableau } = groupOf[k];
          const formed = product(g, tableau.formulas.get(k) ?? [], view.concentrations);
          change[places[k]] = g.sub(
            g.mul(g.exp(lnFormationConstant(model, at, tableau, k)), formed),
            view.concentrations[k],
          );
        });
        return change;
      },
    }
  );
};
