import type { Expr } from "../../dsl/expression.js";
import type { Network } from "../../dsl/network.js";
import type { Tableau } from "../canonical/tableau.js";
import type { Node } from "../graph/node.js";
import { lowering } from "./lowering.js";
import type { Place } from "../mesh/mesh.js";
import type { Model } from "./model.js";

/** All that is known before speciation: place, time, variables and kinetic species. */
export interface Conditions {
  readonly place: Place;
  /** A guess at each species, for iterations to start from. */
  readonly guess?: readonly Node[];
  lower(expr: Expr): Node;
  variable(index: number): Node;
  weight(species: number): Node;
  /** Turns a species' concentration into that of as many moles of `reference`. */
  weightRatio(species: number, reference: number): Node;
}

export interface Known {
  variable(index: number): Node;
  /** Undefined for a species that takes speciation to know. */
  species(index: number): Node | undefined;
}

export function conditionsAt(model: Model, place: Place, known: Known): Conditions {
  const { g, network, report } = model;
  const lower = lowering(model, place, (expr) => {
    if (expr.kind === "variable") return known.variable(expr.index);
    const value = expr.kind === "species" ? known.species(expr.index) : undefined;
    if (value) return value;
    const [what, at] =
      expr.kind === "species"
        ? [`[${network.species[expr.index].name}]`, network.species[expr.index].at]
        : ["this read-out", "at" in expr ? expr.at : network.at];
    report.error(
      "circular-speciation",
      `${what} follows from the equilibria, so no equilibrium constant or initial value can use it`,
      at,
      { help: "they may depend on time, place, variables and species that are in no equilibrium" },
    );
    return g.one;
  });
  const weight = (k: number) => lower(network.species[k].weight);
  const weightRatio = (k: number, reference: number) =>
    g.mul(ratio(model, weight(k), weight(reference)), perMoleRatio(network, reference, k));
  return { place, lower, variable: known.variable, weight, weightRatio };
}

/** How much of one species is a mole, over the same for another. It is 1 unless one is counted by mass. */
export function perMoleRatio({ species }: Network, k: number, reference: number): number {
  return (species[k].perMole ?? 1) / (species[reference].perMole ?? 1);
}

export function ratio({ g }: Model, a: Node, b: Node): Node {
  return a === b ? g.one : g.div(a, b);
}

/** ln K of the reaction that forms a species from the tableau's components. */
export function lnFormationConstant(
  { g, network }: Model,
  at: Conditions,
  tableau: Tableau,
  species: number,
): Node {
  const steps = [...((tableau.massAction ?? tableau).formation.get(species) ?? [])];
  return g.total(steps.map(([e, times]) => g.mul(times, at.lower(network.equilibria[e].lnK))));
}
