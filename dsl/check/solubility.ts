import { activityOf, isFixed, phaseOf, speciesValue } from "../definitions/species.js";
import type { Expr } from "../expression.js";
import { apply, named, number, times } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { BROKEN, plain, type Value } from "../expressions/value.js";
import type { ItemOf } from "../program/item.js";
import { termsOf } from "./equations.js";
import { constantOf, netTerms } from "./equilibria.js";

function computeSaturation(context: Context, item: ItemOf<"solubility">): Value {
  const { name } = item.head;
  const terms = termsOf(context, item);
  if (!terms || terms.some(({ species }) => speciesValue(context, species) === BROKEN))
    return BROKEN;
  const solids = terms.filter(({ species }) => phaseOf(species) !== "water");
  const minerals = solids.length > 0 ? solids : [terms[0]];
  const net = netTerms(
    context,
    terms.filter((term) => !minerals.includes(term)),
  );
  // Written as a precipitation, the quotient is the inverse of the ion product.
  const direction = -minerals[0].side;
  let expr: Expr = apply("exp", times(-direction, constantOf(context, item, net).lnK));
  for (const [species, coefficient] of net) {
    if (isFixed(species)) continue;
    const activity = activityOf(context, species, name.at).expr;
    const factor = apply("pow", activity, number(Math.abs(coefficient)));
    expr = apply(direction * coefficient > 0 ? "mul" : "div", expr, factor);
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
