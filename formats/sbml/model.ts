import type { Span } from "../../dsl/source.js";
import type { Formula } from "./formula.js";

/** An SBML model, with the differences between levels settled. */
export interface SbmlModel {
  readonly id?: string;
  readonly title?: string;
  /** The ids of the units that the model names, by what they measure. */
  readonly units: readonly (readonly [string, string])[];
  readonly functions: ReadonlyMap<string, SbmlFunction>;
  readonly quantities: ReadonlyMap<string, Quantity>;
  readonly reactions: ReadonlyMap<string, SbmlReaction>;
  readonly events: readonly SbmlEvent[];
  readonly at: Span;
}

export interface Named {
  readonly id: string;
  /** The `name` attribute. */
  readonly title?: string;
  readonly at: Span;
}

export interface SbmlFunction extends Named {
  readonly formals: readonly string[];
  readonly body: Formula;
}

/** Whatever has an id that stands for a value. A local parameter's id is `reaction.parameter`. */
export interface Quantity extends Named {
  readonly kind: "compartment" | "species" | "parameter" | "stoichiometry";
  readonly constant: boolean;
  /** The value of its id at the start. */
  initial?: Formula;
  rule?: { readonly kind: "assignment" | "rate"; readonly formula: Formula; readonly at: Span };
  /** Of a species. */
  readonly compartment?: Formula;
  /** What a species' amount is divided by to give the value of its id; 1 for all else. */
  readonly size: Formula;
  /** What multiplies the changes that reactions make to a species; 1 for all else. */
  readonly conversion: Formula;
  /** Whether it is a species that reactions change. */
  readonly reactive: boolean;
}

export interface Participant {
  readonly species: Quantity;
  /** -1 for a reactant, 1 for a product. */
  readonly side: number;
  readonly stoichiometry: Formula;
}

export interface SbmlReaction extends Named {
  readonly participants: readonly Participant[];
  /** An amount per time. */
  readonly law: Formula;
  readonly fast: boolean;
}

export interface SbmlEvent extends Named {
  readonly trigger: Formula;
  /** Whether it fires at the start if its trigger holds there. */
  readonly firesAtStart: boolean;
  /** Whether it still happens when another event has made its trigger false. */
  readonly persistent: boolean;
  /** Whether its values are read when it is triggered, rather than when its turn comes. */
  readonly readsEarly: boolean;
  readonly priority?: Formula;
  readonly assignments: ReadonlyMap<Quantity, Formula>;
}
