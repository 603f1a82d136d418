import type { Expr } from "../expression.js";
import * as D from "../units/dimension.js";
import { apply, number, signedSum } from "./build.js";
import type { Site } from "./context.js";
import { MAY } from "./dependence.js";
import { checkTerm, checkTerms, termOfPower } from "./empirical.js";
import * as heat from "./temperature.js";
import { BROKEN, plain, type Operand, type Value } from "./value.js";
import {
  commonSpelling,
  noteUse,
  openOf,
  openProduct,
  productSpelling,
  type Factor,
} from "./written-units.js";

/** The kind of quantity that `values` all are; `expr` is still that of one of them. */
export function alike(site: Site, what: string, values: readonly Value[]): Value {
  for (const value of values) checkTerm(site.context, value);
  const celsius = values.find(heat.isCelsius);
  if (celsius) for (const value of values) heat.checkZero(site, value, celsius);
  return commonKind(site, what, values);
}

function commonKind({ context, scope, at }: Site, what: string, values: readonly Value[]): Value {
  if (values.includes(BROKEN)) return BROKEN;
  const first = values.find((value) => value.dimension) ?? values[0];
  for (const { dimension } of values) {
    if (!dimension || !first.dimension || D.sameDimension(dimension, first.dimension)) continue;
    const [one, other] = [first.dimension, dimension].map((of) => context.describe(of));
    const bare = D.isPlain(dimension) || D.isPlain(first.dimension);
    const help = bare ? 'give the number its unit, or make the other plain with "in"' : undefined;
    const message = `${what} must have the same dimension, but one is ${one} and another is ${other}`;
    return context.fail(scope, "dimension", message, at, { help });
  }
  if (!first.dimension) return { expr: first.expr, open: openOf(values) };
  const beside = first.unit?.offset ? undefined : first.unit;
  for (const value of values) noteUse(context, value, first.dimension, beside);
  const heats = new Set(values.filter((value) => value.dimension).map((value) => value.heat));
  const role = heats.has("absolute") ? "absolute" : heats.has(undefined) ? undefined : first.heat;
  const keepsUnit = !D.isPlain(first.dimension) && role === first.heat;
  return {
    expr: first.expr,
    dimension: first.dimension,
    heat: role,
    unit: keepsUnit ? first.unit : undefined,
    spelling: commonSpelling(context, values),
  };
}

export function requirePlain({ context, scope, at }: Site, what: string, value: Value): Value {
  noteUse(context, value, D.PLAIN);
  if (!value.dimension || D.isPlain(value.dimension)) return value;
  const message = `${what} must be a plain number, but this is ${context.describe(value.dimension)}`;
  const help = 'divide it by a quantity of the same kind, or take its number with "in"';
  return context.fail(scope, "dimension", message, at, { help });
}

export function add(site: Site, terms: readonly Operand[]): Value {
  const kind = commonKind(
    site,
    "the terms of a sum",
    terms.map((term) => term.value),
  );
  if (kind === BROKEN) return BROKEN;
  const expr = signedSum(
    terms.map(({ operator, value }) => ({ expr: value.expr, negative: operator === "-" })),
  );
  const offset = heat.offsetOfSum(site, terms);
  checkTerms(site, terms);
  if (kind.heat !== "absolute") return { ...kind, expr, offset };
  // Absolute temperatures, counted with their signs, leave one temperature or a difference.
  const count = (role: Value["heat"], sign: string) =>
    terms.filter(
      ({ operator, value }) => value.dimension && value.heat === role && operator === sign,
    ).length;
  const net = count("absolute", "+") - count("absolute", "-");
  // A value in K may be either kind, so it can leave the result open.
  const [least, most] = [net - count(undefined, "-"), net + count(undefined, "+")];
  if (least > 1) {
    return site.context.fail(
      site.scope,
      "temperature",
      "two temperatures cannot be added",
      site.at,
      {
        help: "a difference of temperatures is in K, as in 12 degC + 3 K",
      },
    );
  }
  if (least === 1) return { ...kind, expr };
  const absolute = terms.map(({ value }) => value).filter((value) => value.heat === "absolute");
  // A zero stands for a temperature where the sum would otherwise not be a difference.
  const zeros = terms.filter(({ operator, value }) =>
    operator === "-" ? net === 1 && value.dimension : net === -1,
  );
  if (!zeros.some(({ value }) => heat.checkZero(site, value, absolute[0])) && most < 0) {
    const message = "a temperature is subtracted from a difference of temperatures";
    const help = heat.TWO_COLDER;
    if (site.scope.call?.inPrelude)
      return site.context.fail(site.scope, "temperature", message, site.at, { help });
    site.context.warn(site.scope, "temperature", message, site.at, { help });
  }
  if (most > 0) return { expr, dimension: kind.dimension, offset };
  const between = absolute.map((value) => value.expr);
  return { expr, dimension: kind.dimension, heat: "difference", between };
}

export function multiply(factors: readonly Operand[]): Value {
  if (factors.some(({ value }) => value === BROKEN)) return BROKEN;
  let { expr, dimension } = factors[0].value;
  for (const { operator, value } of factors.slice(1)) {
    expr = apply(operator === "*" ? "mul" : "div", expr, value.expr);
    dimension =
      dimension &&
      value.dimension &&
      D.combine(dimension, value.dimension, operator === "*" ? 1 : -1);
  }
  const scaled = dimension && D.sameDimension(dimension, D.TEMPERATURE);
  const dimensioned =
    scaled && factors.filter(({ value }) => !D.isPlain(value.dimension ?? D.PLAIN));
  const difference = dimensioned && dimensioned.every(({ value }) => value.heat === "difference");
  const raised = factors.map(({ operator, value }): Factor => [value, operator === "/" ? -1 : 1]);
  return {
    ...product(expr, dimension, raised),
    heat: difference ? "difference" : undefined,
    offset: heat.offsetOfProduct(factors),
  };
}

function product(expr: Expr, dimension: Value["dimension"], factors: readonly Factor[]): Value {
  if (!dimension) return { expr, open: openProduct(factors) };
  const temperatures = heat.temperaturesIn(factors.map(([value]) => value));
  return { expr, dimension, spelling: productSpelling(factors, dimension), ...temperatures };
}

/** `expr`, which is `base` to a constant power. */
export function raise(expr: Expr, base: Value, exponent: number): Value {
  const dimension = base.dimension && D.combine(D.PLAIN, base.dimension, exponent);
  return { ...product(expr, dimension, [[base, exponent]]), term: termOfPower(base, exponent) };
}

export function power(site: Site, base: Value, exponent: Value): Value {
  const { context, scope, at } = site;
  if (requirePlain(site, "an exponent", exponent) === BROKEN || base === BROKEN) return BROKEN;
  if (!heat.checkExponent(site, exponent)) checkTerm(context, exponent);
  if (!base.dimension || D.isPlain(base.dimension)) {
    checkTerm(context, base);
    return { expr: apply("pow", base.expr, exponent.expr), dimension: base.dimension };
  }
  const constant = (context.dependence.of(exponent.expr) & ~MAY.constant) === 0;
  const value = constant ? context.buildIn(exponent.expr) : NaN;
  if (!Number.isFinite(value)) {
    const message = `a value ${context.describe(base.dimension)} can only be raised to a constant power`;
    const help = "divide it by a reference value first";
    return context.fail(scope, "dimension", message, at, { help });
  }
  return raise(apply("pow", base.expr, number(value)), base, value);
}

export function compare(site: Site, operator: string, left: Value, right: Value): Value {
  if (alike(site, "the sides of a comparison", [left, right]) === BROKEN) return BROKEN;
  const [a, b] = operator.startsWith(">") ? [right.expr, left.expr] : [left.expr, right.expr];
  if (operator === "==") return plain(apply("eq", a, b));
  if (operator === "!=") return plain(apply("not", apply("eq", a, b)));
  return plain(apply(operator.endsWith("=") ? "le" : "lt", a, b));
}

export function requireCondition({ context, scope, at }: Site, value: Value): Value {
  if (!value.dimension || D.isPlain(value.dimension)) return value;
  const message = `a condition is a comparison, but this is a value ${context.describe(value.dimension)}`;
  return context.fail(scope, "dimension", message, at);
}

export function connect(site: Site, operator: "and" | "or", values: readonly Value[]): Value {
  if (values.map((value) => requireCondition(site, value)).includes(BROKEN)) return BROKEN;
  return plain(values.map(({ expr }): Expr => expr).reduce((a, b) => apply(operator, a, b)));
}
