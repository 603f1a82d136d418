import { locationOf } from "../../dsl/source.js";
import type { Pattern, StateDescription } from "../../runtime/kernel.js";
import type { Node } from "../graph/node.js";
import type { Model } from "../model/model.js";
import type { System, View } from "../system/system.js";
import type { Conditions } from "../model/conditions.js";

/**
 * Other unknowns than the canonical ones, and their equations. Kinetic species and variables keep
 * their places in the state.
 */
export interface Formulation extends View {
  /** The unknowns that are a species' concentration, by their place. They may follow the variables. */
  readonly species: ReadonlyMap<number, number>;
  change(system: System): Node[];
  readonly mass?: Pattern["mass"];
}

/** Gives a formulation, or the reason why the network has none. */
export type Formulate = (model: Model, at: Conditions) => Formulation | string;

/** Each component's total, where the state holds it. */
export function storedTotals({ g, components }: Model): Node[] {
  return components.map((_, k) => g.load("state", k));
}

/** The unknowns that go with a canonical state and its concentrations; NaN where it is. */
export function unknownsOf(
  { g, components, groupOf }: Model,
  { species }: Formulation,
  state: readonly Node[],
  concentrations: readonly Node[],
): Node[] {
  const unknowns = [...state];
  for (const [place, k] of species) {
    const total = state[components.indexOf(groupOf[k].tableau.components[0])];
    unknowns[place] = g.select(g.apply("eq", total, total), concentrations[k], NaN);
  }
  return unknowns;
}

export function describeUnknowns(
  { network }: Model,
  { species }: Formulation,
  canonical: readonly StateDescription[],
): StateDescription[] {
  const states = [...canonical];
  for (const [place, k] of species) {
    const { name, at, unit } = network.species[k];
    states[place] = {
      name,
      where: locationOf(at),
      signed: false,
      variable: false,
      unit: unit.scale,
    };
  }
  return states;
}
