import type { Span } from "../../dsl/source.js";
import type { Chemistry } from "../chemistry/chemistry.js";
import type { Node } from "../graph/node.js";
import type { Conditions } from "../model/conditions.js";
import type { Solution } from "../speciation/group.js";
import type { Movement, Surroundings } from "../transport/transport.js";
import type { Waters } from "./waters.js";

/** What the parts of a system of equations may ask of the whole. A rate can read any of it. */
export interface Equations extends Surroundings {
  readonly waters: Waters;
  readonly chemistry: Chemistry;
  /** The components' totals, then the variables. */
  readonly state: readonly Node[];
  readonly stateOf: ReadonlyMap<number, number>;
  readonly conditions: Conditions;
  readonly solution: Solution;
  /** The same equations with the concentrations as functions of the totals, so that they re-equilibrate. */
  readonly equilibrated: Equations;
  /** The rate of change of each state. */
  readonly change: readonly Node[];
  totalOf(component: number): Node;
  movement(species: number): Movement;
  /** The rate at which transport alone changes a species' concentration. */
  transported(species: number): Node;
  /** What moves each component's total other than reactions. */
  carried(): readonly Node[];
  /** A value that must be the same in every cell. */
  uniform(node: Node, at: Span, what: string): Node;
}
