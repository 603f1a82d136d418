// What transport does to the totals. Where all the species of a total move alike, the total moves as
// they do, so its transport needs no speciation. Elsewhere it is the sum over its species.

import type { Graph } from "../graph/graph.js";
import type { Node } from "../graph/node.js";
import { changeBy, type Movement } from "../transport/transport.js";
import { holdersOf } from "../model/holders.js";
import type { Equations } from "./equations.js";

interface Part {
  readonly weight: Node;
  readonly own: Node;
  readonly movement: Movement;
}

/** The movement of the weighted sum `total`, if its parts exchange at the same rates. */
function jointMovement(g: Graph, parts: readonly Part[], total: Node): Movement | undefined {
  const { exchanges } = parts[0].movement;
  const isAlike = ({ weight, movement }: Part) =>
    weight.kind === "constant" &&
    movement.exchanges.length === exchanges.length &&
    movement.exchanges.every(({ rate }, k) => rate === exchanges[k].rate);
  if (!parts.every(isAlike)) return undefined;
  const sum = (of: (part: Part) => Node) => g.total(parts.map((one) => g.mul(one.weight, of(one))));

  /** The sum of values that are each the same function of their part. */
  function joined(of: (part: Part) => Node): Node {
    const first = of(parts[0]);
    if (parts.every((part) => of(part) === part.own)) return total;
    const isNeighbour =
      first.kind === "neighbour" &&
      parts.every((part) => of(part) === g.neighbour(first.link, part.own));
    return isNeighbour ? g.neighbour(first.link, total) : sum(of);
  }
  return {
    exchanges: exchanges.map(({ rate, from }, k) => {
      const other = joined(({ movement }) => movement.exchanges[k].other);
      const name = from && `${from}_${g.labels.get(total)?.name}`;
      return { rate, from, other: name ? g.label(g.workedOut(other), name) : other };
    }),
    sources: [sum(({ movement }) => g.total(movement.sources))],
    boundaries: [],
  };
}

export function carriedTotals(system: Equations): Node[] {
  const { model, conditions, concentrations } = system;
  const { g } = model;
  return model.components.map((component) => {
    const parts = [...holdersOf(model, conditions, component)].map(([species, weight]) => ({
      species,
      weight,
      own: concentrations[species],
      movement: system.movement(species),
    }));
    const total = system.totalOf(component);
    const joint = parts.length > 1 ? jointMovement(g, parts, total) : undefined;
    // Where the phases' volumes shift, so do the weights with which a total adds its species.
    const ofPart = ({ species, weight, own }: (typeof parts)[number]) =>
      g.add(
        g.mul(weight, system.transported(species)),
        g.mul(system.rateOfChange(weight, "the volume of a phase"), own),
      );
    const carried = joint ? changeBy(g, joint, total) : g.total(parts.map(ofPart));
    return g.alias(carried, `transport_${model.totalName(component)}`);
  });
}
