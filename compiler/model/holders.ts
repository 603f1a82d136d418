import { countIn } from "../canonical/tableau.js";
import type { Node } from "../graph/node.js";
import type { Conditions } from "./conditions.js";
import type { Model } from "./model.js";

/** The species that hold a component, each with the weight that it has in the component's total. */
export function holdersOf({ g, groupOf }: Model, at: Conditions, component: number) {
  const { species, tableau } = groupOf[component];
  const weightOf = (k: number) =>
    g.mul(countIn(tableau, k, component), at.weightRatio(k, component));
  const holders = species.filter((k) => countIn(tableau, k, component) !== 0);
  return new Map(holders.map((k) => [k, weightOf(k)]));
}

/** For each component, the sum of a term of every species that holds it, given the weight of that holding. */
export function overHolders(
  model: Model,
  at: Conditions,
  term: (species: number, weight: Node) => Node,
): Node[] {
  return model.components.map((component) =>
    model.g.total([...holdersOf(model, at, component)].map(([k, weight]) => term(k, weight))),
  );
}
