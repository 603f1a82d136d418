// Every domain is cells that exchange with their neighbours and with outside waters. Since the
// water balances in each cell, transport is a sum of terms `rate * (other - own concentration)`
// and sources. That is the conservative finite-volume scheme, written so that a uniform
// concentration stays exactly uniform. Budgets use the fluxes themselves, and so check it.

import type { Expr } from "../../dsl/expression.js";
import type { Graph } from "../graph/graph.js";
import type { Node } from "../graph/node.js";
import type { Place } from "../mesh/mesh.js";
import type { Model } from "../model/model.js";

/** What transport needs to know of the water that it moves. */
export interface Surroundings {
  readonly model: Model;
  readonly concentrations: readonly Node[];
  /** Lowers an expression at a place (by default the cells' centres), with each cell's own state. */
  lower(expr: Expr, place?: Place): Node;
  /** The concentrations in one of the network's waters. */
  water(index: number, place: Place): readonly Node[];
  /** The same, with what is sorbed in equilibrium with it on the given solids. */
  loaded(index: number, place: Place, solids: (species: number) => Node): readonly Node[];
  /** The rate at which something that depends on time and variables changes. */
  rateOfChange(node: Node, what: string): Node;
}

/** An amount per time that enters each cell from outside the domain. */
export interface Boundary {
  readonly name: string;
  readonly amount: Node;
  /** The end whose `flux(...)` it counts in. */
  readonly end?: "start" | "end";
}

export interface Exchange {
  readonly rate: Node;
  readonly other: Node;
  /** The water that `other` is in, if it is one of the file's. */
  readonly from?: string;
}

export interface Movement {
  /** Each adds `rate * (other - own)` to the rate of change of the concentration. */
  readonly exchanges: Exchange[];
  /** Each adds itself. */
  readonly sources: Node[];
  readonly boundaries: Boundary[];
}

export interface Transport {
  /** Each cell's bulk volume; per area in a column, and 1 in a batch. */
  readonly size: Node;
  move(species: number): Movement;
  /** Each cell's Péclet number, for a species that a flow of water carries along a grid. */
  peclet?(species: number): Node | undefined;
}

export function stillness(): Movement {
  return { exchanges: [], sources: [], boundaries: [] };
}

/** The rate of change of a concentration. Exchanges with the same partner are taken as one. */
export function changeBy(g: Graph, { exchanges, sources }: Movement, own: Node): Node {
  const partners = new Map<Node, Exchange>();
  for (const { rate, other, from } of exchanges)
    partners.set(other, { other, from, rate: g.add(partners.get(other)?.rate ?? 0, rate) });
  const nameOf = ({ other, from }: Exchange) => {
    const partner = other.kind === "neighbour" ? `over_link${other.link}` : "from_outside";
    return from
      ? `renewal_from_${from}`
      : `renewal_${g.labels.get(own)?.name ?? "rate"}_${partner}`;
  };
  const terms = [...partners.values()].map((one) =>
    g.mul(g.label(one.rate, nameOf(one)), g.sub(one.other, own)),
  );
  return g.add(g.total(terms), g.total(sources));
}

/** Beyond this Péclet number mixing adds nothing, and its exponential would overflow. */
const LARGEST_PECLET = 700;

/**
 * A face's flux is `forward * upstream - backward * downstream` concentration, with the weights
 * that are exact for steady flow and mixing (Scharfetter and Gummel 1969; Fiadeiro and Veronis 1977).
 */
export function fittedFace(g: Graph, flow: Node, conductance: Node) {
  const speed = g.abs(flow);
  const peclet = g.min(g.div(speed, conductance), LARGEST_PECLET);
  const fitted = g.select(g.lt(0, conductance), g.div(speed, g.apply("expm1", peclet)), 0);
  const mixing = g.select(g.lt(0, speed), fitted, conductance);
  return { forward: g.add(mixing, g.max(flow, 0)), backward: g.add(mixing, g.max(g.neg(flow), 0)) };
}

/** Water that a cell gains from the side brings `lateral`; what it loses leaves as it is. */
export function addLateral(
  g: Graph,
  movement: Movement,
  side: { gain: Node; perAmount: Node; own: Node; lateral: Node | undefined },
): void {
  const { gain, perAmount, own, lateral = own } = side;
  if (gain === g.zero) return;
  movement.exchanges.push({ rate: g.mul(g.max(gain, 0), perAmount), other: lateral });
  movement.boundaries.push({
    name: "lateral",
    amount: g.mul(gain, g.select(g.lt(0, gain), lateral, own)),
  });
}
