// The net rate of an equilibrium. Each species that is not a component changes faster than reactions
// and transport change it, and its formation makes up the difference.

import { listOf } from "../../dsl/report.js";
import type { Span } from "../../dsl/source.js";
import { along } from "../graph/derivative.js";
import type { Node } from "../graph/node.js";
import type { Equations } from "./equations.js";
import { clockRates } from "./time.js";

export interface Formed {
  readonly species: number;
  /** How often the equilibrium runs, per bulk volume, for each unit of the species' concentration. */
  readonly times: Node;
  /** The rate at which reactions and transport change that concentration. */
  readonly supplied: Node;
}

/** The species that an equilibrium helps to form from the components. */
export function formedBy(system: Equations, equilibrium: number, at: Span): Formed[] {
  const { model, conditions } = system;
  const { g, network } = model;
  const group = model.groups.find(({ equilibria }) => equilibria.includes(equilibrium));
  const cycle = group?.tableau.cycles.find((members) => members.has(equilibrium));
  if (cycle) {
    const names = listOf([...cycle.keys()].map((e) => network.equilibria[e].name));
    const message = `the equilibria ${names} form a cycle, so their rates are not determined`;
    model.report.error("rate-in-cycle", message, at, { help: "remove one of them" });
  }
  return [...(group?.tableau.formation ?? [])].flatMap(([k, steps]) => {
    const count = steps.get(equilibrium);
    if (!count) return [];
    const reacted = network.reactions.flatMap(({ terms, weight }, reaction) =>
      terms
        .filter(({ species }) => species === k)
        .map(({ coefficient }) =>
          g.mul(
            g.mul(system.lower(coefficient), system.lower(weight)),
            system.chemistry.rate(reaction),
          ),
        ),
    );
    const times = g.mul(count / (network.species[k].perMole ?? 1), conditions.weight(k));
    return {
      species: k,
      times,
      supplied: g.add(system.transported(k), g.div(g.total(reacted), conditions.weight(k))),
    };
  });
}

/** Per bulk volume. */
export function equilibriumTurnover(system: Equations, equilibrium: number, at: Span): Node {
  const { g } = system.model;
  const rates = clockRates(system.model);
  system.change.forEach((change, k) => rates.set(system.state[k], change));
  const actual = along(g, rates);
  return g.total(
    formedBy(system, equilibrium, at).map(({ species, times, supplied }) =>
      g.mul(times, g.sub(actual(system.concentrations[species]), supplied)),
    ),
  );
}
