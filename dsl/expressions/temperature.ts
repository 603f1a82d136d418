// A value in degC is held in kelvin, so it carries 273.15 K that its writer may not have in mind.
// These rules follow that offset through a formula. Most only warn, since physics does scale
// absolute temperatures.

import type { Expr } from "../expression.js";
import * as D from "../units/dimension.js";
import { apply, numberIn, ONE, signedSum } from "./build.js";
import type { Context, Site } from "./context.js";
import { evaluate } from "./evaluate.js";
import type { Offset, Operand, Value } from "./value.js";
import { noteUse } from "./written-units.js";

/** A literal in this range of K is taken for a temperature, and one far under it for a difference. */
export const AMBIENT = { least: 200, most: 400, difference: 100 };

/** The sizes of the time, the place and the state at which a weight is tried. */
const PROBES = [0.37, 41.3, 7919.1];

/** A weight this near a whole number leaves under a millikelvin of the offset. */
const SLACK = 1e-6;

export const TWO_COLDER = "12 degC - 2 degC is a difference; 2 degrees colder is 12 degC - 2 K";
const IN_KELVIN = "a difference or an amplitude is in K, as in 10 degC + 5 K * sin(...)";

export function isTemperature({ dimension }: Pick<Value, "dimension">): boolean {
  return dimension !== undefined && D.sameDimension(dimension, D.TEMPERATURE);
}

export function isCelsius({ heat, unit }: Value): boolean {
  return heat === "absolute" && unit?.offset !== 0;
}

/** Whether a parameter is too small to be anything but a difference. */
export function isDifference(context: Context, value: Value): boolean {
  if (!isTemperature(value) || value.heat) return value.heat === "difference";
  return Math.abs(context.defaultOf(value.expr)) < AMBIENT.difference;
}

export function offsetOfLiteral(value: Value): Offset | undefined {
  const kelvin = isTemperature(value) && !value.heat ? (numberIn(value.expr) ?? 0) : 0;
  const isAmbient = kelvin >= AMBIENT.least && kelvin <= AMBIENT.most;
  return isAmbient ? { weight: ONE, from: "kelvin" } : undefined;
}

export function offsetOf(value: Value): Offset | undefined {
  if (value.heat !== "absolute") return value.offset;
  const written = value.expr.kind === "number" ? "literal" : "celsius";
  return { weight: ONE, from: isCelsius(value) ? written : "kelvin" };
}

export function negatedOffset(value: Value): Offset | undefined {
  const offset = offsetOf(value);
  return offset && { ...offset, weight: apply("neg", offset.weight) };
}

/** The finite values of a weight at the probes, with the parameters at their defaults. */
function tried(context: Context, weight: Expr): number[] {
  const values = PROBES.map((size) => {
    const leaf = (part: Expr) => {
      if (part.kind === "parameter") return context.defaultOf(part);
      return size * (1 + 1 / (part.kind.length + ("index" in part ? part.index : 0)));
    };
    const known = context.once(`probe ${size}`, () => new Map<Expr, number>());
    return evaluate(weight, leaf, known);
  });
  return values.filter(Number.isFinite);
}

export function isAlways(context: Context, weight: Expr, whole: number): boolean {
  return tried(context, weight).every((value) => Math.abs(value - whole) < SLACK);
}

/** A power such as (p / p0)^0.286 is meant for an absolute temperature. */
function isPowerLaw({ expr }: Value): boolean {
  if (expr.kind !== "apply" || expr.operator !== "pow") return false;
  return !Number.isInteger(numberIn(expr.args[1]));
}

export function offsetOfProduct(factors: readonly Operand[]): Offset | undefined {
  const [carrier, ...more] = factors.filter(({ value }) => offsetOf(value));
  if (!carrier || more.length > 0 || carrier.operator === "/") return undefined;
  const offset = offsetOf(carrier.value);
  if (!offset) return undefined;
  const others = factors.filter((factor) => factor !== carrier);
  if (offset.from !== "literal" && others.some(({ value }) => isPowerLaw(value))) return undefined;
  const weight = others.reduce(
    (all, { operator, value }) => apply(operator === "/" ? "div" : "mul", all, value.expr),
    offset.weight,
  );
  return { ...offset, weight };
}

/** The offset of a sum, where that of each term is known. Reports one that is no temperature. */
export function offsetOfSum(site: Site, terms: readonly Operand[]): Offset | undefined {
  if (!terms.some(({ value }) => value.offset)) return undefined;
  const { context, scope, at } = site;
  const known = terms.flatMap(({ operator, value }) => {
    const offset = offsetOf(value);
    return offset ? [{ ...offset, expr: offset.weight, negative: operator === "-" }] : [];
  });
  const weight = signedSum(known);
  const from = known.every((term) => term.from === "kelvin") ? "kelvin" : "sum";
  const scaled = known.filter((term) => term.weight !== ONE);
  const besideWhole =
    terms.some(({ value }) => isTemperature(value)) && scaled.length < known.length;
  if (besideWhole && from !== "kelvin") {
    const lone = scaled.length === 1 && known.length > 1 && scaled[0].from !== "sum";
    const switchedOff = lone && tried(context, scaled[0].weight).includes(0);
    if (switchedOff || !(isAlways(context, weight, 0) || isAlways(context, weight, 1))) {
      const message =
        scaled.length > 0
          ? "a multiple of a temperature is added to another, and is counted from absolute zero"
          : "this adds two temperatures, if the value in K is one";
      const report = lone && scaled[0].from === "literal" ? "fail" : "warn";
      context[report](scope, "temperature", message, at, { help: IN_KELVIN });
      return undefined;
    }
  }
  const isKnown = ({ value }: Operand) =>
    offsetOf(value) !== undefined || value.heat === "difference" || !value.dimension;
  const isPlain = terms.some(({ value }) => value.dimension && D.isPlain(value.dimension));
  return terms.every(isKnown) && !isPlain ? { weight, from } : undefined;
}

/** For a value that is given `in degC`. */
export function checkCelsius(site: Site, { offset, heat }: Value): void {
  if (heat || !offset || offset.from === "kelvin") return;
  if (isAlways(site.context, offset.weight, 1)) return;
  const message = "this multiplies a temperature, which is counted from absolute zero";
  const help = "to scale its degrees, take them first: 1.1 * (T in degC)";
  site.context.warn(site.scope, "temperature", message, site.at, { help });
}

/** Whether it has warned. */
export function checkExponent(site: Site, { offset }: Value): boolean {
  if (!offset || offset.from === "kelvin") return false;
  if (offset.from === "sum" && isAlways(site.context, offset.weight, 0)) return false;
  const message = "the temperature in this exponent is counted from absolute zero";
  const help = "write (T in degC) or (T in K) to say which is meant, or subtract a reference";
  site.context.warn(site.scope, "temperature", message, site.at, { help });
  return true;
}

/** A difference over one of its own temperatures is physics; over another, that is a width. */
export function checkQuotient(site: Site, factors: readonly Operand[]): void {
  const above = factors.flatMap(({ operator, value }) => (operator !== "/" && value.between) || []);
  if (above.length === 0) return;
  const below = factors.flatMap(({ operator, value }) =>
    operator === "/" ? celsiusIn(value) : [],
  );
  const isOwn = (one: Expr) =>
    above.some((other) => other === one || (numberIn(one) ?? NaN) === numberIn(other));
  const isConstant = (one: Expr) => Number.isFinite(site.context.defaultOf(one));
  if (below.length === 0 || below.some(isOwn) || !below.every(isConstant)) return;
  const message =
    "a difference of temperatures is divided by a temperature, counted from absolute zero";
  const help = "a width is in K; if the temperature is meant, give it in K too";
  site.context.warn(site.scope, "temperature", message, site.at, { help });
}

function celsiusIn(value: Value): readonly Expr[] {
  return isCelsius(value) ? [value.expr] : (value.celsius ?? []);
}

/** What a product or a power keeps of its factors' temperatures. */
export function temperaturesIn(factors: readonly Value[]): Pick<Value, "between" | "celsius"> {
  const dimensioned = factors.filter(({ dimension }) => dimension && !D.isPlain(dimension));
  const [only, second] = dimensioned;
  if (!only || second || !(only.heat || only.between || only.celsius)) return {};
  return { between: only.between, celsius: celsiusIn(only) };
}

/** Warns of a bare 0 that stands for a temperature like `beside`. */
export function checkZero(site: Site, value: Value, beside: Value): boolean {
  if (!value.zero || !isCelsius(beside)) return false;
  noteUse(site.context, value, D.TEMPERATURE, beside.unit);
  const message = "a bare 0 is absolute zero here, beside a temperature in degC";
  site.context.warn(site.scope, "absolute-zero", message, site.at, { help: "write 0 degC or 0 K" });
  return true;
}

/** For a value that an event or `use` puts in the place of `like`. */
export function checkReplacement(site: Site, value: Value, like: Value): void {
  checkZero(site, value, like);
  if (!isCelsius(value) || !isDifference(site.context, like)) return;
  const message = "a temperature in degC replaces a difference of temperatures";
  site.context.warn(site.scope, "temperature", message, site.at, { help: "give it in K" });
}
