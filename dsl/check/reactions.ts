import { isFixed, speciesValue } from "../definitions/species.js";
import { isPorous } from "../domains/places.js";
import {
  amountDimension,
  countedPer,
  rateBases,
  requireSharedBasis,
  type Per,
} from "../domains/weights.js";
import type { Expr } from "../expression.js";
import { multiply, power } from "../expressions/arithmetic.js";
import { named, times } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { FAULT, MAY } from "../expressions/dependence.js";
import { choice, conform, expect } from "../expressions/expect.js";
import { BROKEN, type Value } from "../expressions/value.js";
import { noteUse } from "../expressions/written-units.js";
import type { Reaction } from "../network.js";
import { valueField } from "../program/fields.js";
import type { ItemOf } from "../program/item.js";
import { listOf } from "../report.js";
import * as D from "../units/dimension.js";
import { equationText, termsOf, type CheckedTerm } from "./equations.js";

type Kinetic = ItemOf<"reaction">;

/** The product of the reactants, each to the power of its coefficient. */
function massAction(context: Context, item: Kinetic): Value[] {
  const reactants = termsOf(context, item)?.filter(({ side }) => side < 0);
  const factors = reactants?.map(({ species, coefficient, at }) =>
    power({ context, scope: item, at }, speciesValue(context, species), coefficient),
  );
  return factors ?? [BROKEN];
}

function product(values: readonly Value[]): Value {
  return multiply(values.map((value) => ({ operator: "*", value })));
}

function computeRate(context: Context, item: Kinetic): Value {
  const { name } = item.head;
  const [rate, k] = [valueField(item, "rate"), valueField(item, "k")];
  const field = rate ?? k;
  if (!field) {
    context.missing(
      item,
      `reaction ${name.text} has no rate`,
      "add rate = expression, or k = constant for mass action",
    );
    return BROKEN;
  }
  if (rate && k)
    return context.fail(item, "field", `reaction ${name.text} has both rate and k`, k.at);
  const given = expect(context, field.value, field, {
    what: `the rate of ${name.text}`,
    may: MAY.state,
  });
  const value = rate ? given : product([given, ...massAction(context, item)]);
  return value === BROKEN
    ? BROKEN
    : { ...value, expr: named(name.text, value.expr, field.value.at) };
}

export function reactionRate(context: Context, item: Kinetic): Value {
  return context.resolver.resolve(item, item.head.name, () => computeRate(context, item), BROKEN);
}

function perOf(context: Context, item: Kinetic, terms: readonly CheckedTerm[]): Per | undefined {
  const field = valueField(item, "per");
  if (field) return choice(context, field, ["water", "solid", "bulk", "area"]);
  const options = [...new Set(terms.map(({ species }) => countedPer(species)))];
  if (options.length < 2) return options[0] ?? "water";
  if (!options.includes("area") && !isPorous(context)) return "water";
  const message = `reaction ${item.head.name.text} crosses phases, so it must say what its rate is counted per`;
  context.missing(
    item,
    message,
    `add ${listOf(
      [...options, "bulk"].map((per) => `per = ${per}`),
      "or",
    )}`,
  );
  return undefined;
}

/** What one unit of reaction is, as an amount per bulk volume; all terms must agree. */
function extentDimension(context: Context, item: Kinetic, terms: readonly CheckedTerm[]) {
  let first: { term: CheckedTerm; dimension: D.Dimension } | undefined;
  for (const term of terms) {
    const amount = amountDimension(context, term.species);
    if (!amount || !term.coefficient.dimension) continue;
    const dimension = D.combine(amount, term.coefficient.dimension, -1);
    first ??= { term, dimension };
    if (D.sameDimension(dimension, first.dimension)) continue;
    const [a, b] = [first.term, term].map(({ species }) => {
      const { dimension = D.PLAIN, unit } = speciesValue(context, species);
      return `${species.name} (${context.describe(dimension, unit)})`;
    });
    context.fail(
      item,
      "dimension",
      `reaction ${item.head.name.text} cannot relate ${a} to ${b}`,
      term.at,
      {
        help: "a plain coefficient relates moles to moles, or mass to mass; one such as (32 g/mol) converts",
      },
    );
    return undefined;
  }
  return first?.dimension;
}

/** Checks the rate's dimension, which also tells a rate per volume from one per mass. */
function weightOfRate(
  context: Context,
  item: Kinetic,
  rate: Value,
  terms: readonly CheckedTerm[],
): Expr {
  const { text, at } = item.head.name;
  const per = perOf(context, item, terms);
  const species = terms.map((term) => term.species);
  if (!per || !requireSharedBasis(context, species, `reaction ${text}`, at)) return FAULT;
  const bases = rateBases(context, per, species, valueField(item, "per")?.at ?? at);
  const extent = extentDimension(context, item, terms);
  if (bases.length === 0) return FAULT;
  if (!extent) return bases[0].expr;
  const wanted = bases.map(({ dimension = D.PLAIN }) =>
    context.units.dimension(D.combine(D.combine(extent, dimension, -1), D.FREQUENCY)),
  );
  if (!rate.dimension) {
    noteUse(context, rate, wanted[0]);
    return bases[0].expr;
  }
  const found = wanted.findIndex((one) => D.sameDimension(one, rate.dimension ?? D.PLAIN));
  if (found >= 0) return bases[found].expr;
  const k = valueField(item, "k");
  const field = valueField(item, "rate") ?? k;
  const reactants = (k && massAction(context, item)) ?? [];
  const [dimension, given] = [wanted[0], rate.dimension].map((whole) =>
    reactants.reduce((rest, factor) => D.combine(rest, factor.dimension ?? D.PLAIN, -1), whole),
  );
  const what = `${k ? "k" : "the rate"} of ${text}`;
  const value = { expr: rate.expr, dimension: given };
  conform(context, value, { what, dimension, may: MAY.state }, field?.value.at ?? at);
  return FAULT;
}

export function checkReaction(context: Context, item: Kinetic): Reaction {
  const rate = reactionRate(context, item);
  const terms = termsOf(context, item)?.filter(({ species }) => !isFixed(species));
  return {
    name: item.head.name.text,
    equation: equationText(context, item),
    terms: (terms ?? []).map(({ species, side, coefficient }) => ({
      species: context.names.indexOf(species),
      coefficient: times(side, coefficient.expr),
    })),
    rate: rate.expr,
    weight: terms ? weightOfRate(context, item, rate, terms) : FAULT,
    at: item.at,
  };
}
