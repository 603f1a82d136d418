import { isElectron, isFixed, phaseOf, speciesValue } from "../definitions/species.js";
import type { Expr } from "../expression.js";
import { apply, named, number, sum, times } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { BROKEN, plain, type Value } from "../expressions/value.js";
import type { Saturation } from "../network.js";
import type { ItemOf } from "../program/item.js";
import type { Name } from "../source.js";
import { netTerms, termsOf, type CheckedTerm, type NetTerms } from "./equations.js";
import { constantOf, inConcentrations, indexedTerms, waterIn } from "./equilibria.js";
import { activityValue } from "./standard-states.js";

/** A solubility, written as a dissolution. */
export interface Dissolution {
  readonly item: ItemOf<"solubility">;
  readonly minerals: readonly CheckedTerm[];
  /** What they give, and the logarithm of its product at saturation. */
  readonly net: NetTerms;
  readonly lnK: Expr;
}

function dissolutionOf(context: Context, item: ItemOf<"solubility">): Dissolution | undefined {
  const terms = termsOf(context, item);
  if (!terms || terms.some(({ species }) => speciesValue(context, species) === BROKEN))
    return undefined;
  const solids = terms.filter(({ species }) => phaseOf(species) !== "water");
  const minerals = solids.length > 0 ? solids : [terms[0]];
  const written = netTerms(
    context,
    terms.filter((term) => !minerals.includes(term)),
  );
  // Written as a precipitation, the quotient is the inverse of the ion product.
  const direction = -minerals[0].side;
  const net = new Map([...written].map(([species, count]) => [species, direction * count]));
  return { item, minerals, net, lnK: times(direction, constantOf(context, item, written).lnK) };
}

export function findDissolution(context: Context, name: Name): Dissolution | undefined {
  const { solubilities } = context.names;
  const item = solubilities.get(name.text);
  if (!item) context.unknown("solubility", name, solubilities.keys());
  return item && saturation(context, item) !== BROKEN ? dissolutionOf(context, item) : undefined;
}

/** The law that holds where its `omega` has the given value. */
export function lawAt(context: Context, { item, net, lnK }: Dissolution, omega: Expr): Saturation {
  return {
    kind: "saturated",
    name: item.head.name.text,
    terms: indexedTerms(context, net),
    water: waterIn(context, net),
    lnK: apply("add", inConcentrations(context, lnK, net), apply("ln", omega)),
  };
}

function computeSaturation(context: Context, item: ItemOf<"solubility">): Value {
  const { name } = item.head;
  const dissolution = dissolutionOf(context, item);
  if (!dissolution) return BROKEN;
  // The powers of electrons and protons in a redox reaction would overflow by themselves.
  const isRedox = [...dissolution.net.keys()].some(isElectron);
  const carriers = [...dissolution.net].filter(
    ([one]) => isRedox && !isFixed(one) && (isElectron(one) || one.name === "H+"),
  );
  const logs = carriers.map(([one, count]) =>
    times(count, apply("ln", activityValue(context, one, name.at).expr)),
  );
  let expr: Expr = apply("exp", sum([times(-1, dissolution.lnK), ...logs]));
  for (const [species, coefficient] of dissolution.net) {
    const activity = activityValue(context, species, name.at).expr;
    if (isFixed(species) && activity.kind !== "waterActivity") continue;
    if (carriers.some(([one]) => one === species)) continue;
    const factor = apply("pow", activity, number(Math.abs(coefficient)));
    expr = apply(coefficient > 0 ? "mul" : "div", expr, factor);
  }
  return plain(named(`omega_${name.text}`, expr, name.at));
}

/** `omega(name)`: the ion activity product over its value at saturation. */
export function saturation(context: Context, item: ItemOf<"solubility">): Value {
  return context.resolver.resolve(
    item,
    item.head.name,
    () => computeSaturation(context, item),
    BROKEN,
  );
}
