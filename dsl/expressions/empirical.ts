// An empirical formula such as 0.5 + 0.02 T counts T from 0 degC, and physics from absolute zero.
// These rules read the first kind where its writer has shown it, and else ask which is meant.

import type { Span } from "../source.js";
import type { Syntax } from "../syntax/tree.js";
import * as D from "../units/dimension.js";
import { CELSIUS_ZERO } from "../units/symbols.js";
import { apply, number, ONE, signedSum } from "./build.js";
import type { Context, Site } from "./context.js";
import { AMBIENT, isAlways, isCelsius, isTemperature, offsetOf } from "./temperature.js";
import type { Operand, TemperatureTerm, Value } from "./value.js";

const SAY_WHICH = "write (T in degC) or (T in K) to say which is meant";

/** A higher power is that of radiation. */
const HIGHEST_POWER = 3;

const ENTROPY = D.dimension({ mass: 1, length: 2, time: -2, temperature: -1 });

/** Those of k, of R and of R / F, which multiply absolute temperatures only. */
const THERMODYNAMIC = [
  ENTROPY,
  D.combine(ENTROPY, D.AMOUNT, -1),
  D.combine(ENTROPY, D.dimension({ current: 1, time: 1 }), -1),
];

const KELVIN: Value = { expr: ONE, dimension: D.TEMPERATURE, heat: "difference" };

const signOf = ({ operator }: Operand) => (operator === "/" ? -1 : 1);

/** The number of a literal that is written in degC at this very place. */
function writtenDegrees(syntax: Syntax): number | undefined {
  const isWritten = syntax.kind === "number" && syntax.unit?.label === "degC";
  return isWritten ? syntax.value : undefined;
}

/** A weighted mean of temperatures in degC is one too. */
function isInCelsius(context: Context, value: Value): boolean {
  if (!isTemperature(value) || value.heat) return isCelsius(value);
  return value.offset?.from === "sum" && isAlways(context, value.offset.weight, 1);
}

/** Whether it is, or is a multiple or a power of, what may be an absolute temperature. */
function mayBeAbsolute(value: Value): boolean {
  if (value.heat === "difference" || value.between) return false;
  return (value.dimension?.[D.BASE.temperature] ?? 0) > 0 || (value.term?.power ?? 0) > 0;
}

/** The factors of a product, with `T / 1 degC` as the number of degrees Celsius. */
export function perDegree(
  { context, scope, at }: Site,
  factors: readonly Operand[],
  syntaxes: readonly Syntax[],
): readonly Operand[] {
  const warn = (message: string, help: string) =>
    context.warn(scope, "temperature", message, at, { help });
  const degrees = syntaxes.map(writtenDegrees);
  const isDegree = (k: number) => degrees[k] === 1 && factors[k].operator === "/";
  const above = factors.filter((one) => signOf(one) > 0 && mayBeAbsolute(one.value));
  if (factors.some((_, k) => isDegree(k))) {
    const isKnown = ({ value }: Operand) =>
      value.heat === "absolute" || isInCelsius(context, value);
    if (!above.every(isKnown))
      warn("1 degC is read as 1 K here, so a temperature counts from absolute zero", SAY_WHICH);
    return factors.map((factor, k) => {
      if (isDegree(k)) return { ...factor, value: KELVIN };
      if (!above.includes(factor)) return factor;
      if (!isKnown(factor)) return { ...factor, value: { ...factor.value, term: undefined } };
      const expr = apply("sub", factor.value.expr, number(CELSIUS_ZERO));
      return { ...factor, value: { ...KELVIN, expr } };
    });
  }
  factors.forEach((factor, k) => {
    const { value } = factor;
    if (signOf(factor) > 0) {
      if (degrees[k] === 1)
        warn(
          "this multiplies by 1 degC, which is 274.15 K",
          "for n degrees, write 0 degC + n * 1 K",
        );
      return;
    }
    const isOne = isCelsius(value) && context.defaultOf(value.expr) === CELSIUS_ZERO + 1;
    if (above.length > 0 && (isOne || degrees[k] !== undefined))
      warn("both temperatures of this ratio are counted from absolute zero", SAY_WHICH);
  });
  return factors;
}

export function termOfPower(base: Value, exponent: number): TemperatureTerm | undefined {
  const term = isCelsius(base) ? { power: 1 } : base.term;
  return term && { ...term, power: term.power * exponent };
}

/** `T / 298 K` is a ratio and `T / 1 K` a conversion, but `T / 20 K` and `0.02 * T / 1 K` have slopes. */
function isWidth(context: Context, { expr }: Value, factors: readonly Operand[]): boolean {
  const size = Math.abs(context.defaultOf(expr));
  return size < AMBIENT.difference && (size !== 1 || factors.length > 2);
}

export function termOfProduct(site: Site, factors: readonly Operand[]) {
  const { context, scope, at } = site;
  let [power, met]: [number, TemperatureTerm["met"]] = [0, undefined];
  for (const factor of factors) {
    const { value } = factor;
    const term = isInCelsius(context, value) ? { power: 1 } : value.term;
    const { dimension = D.PLAIN } = value;
    if (term) {
      power += signOf(factor) * term.power;
      met ??= term.met;
    } else if (THERMODYNAMIC.some((one) => D.sameDimension(one, dimension))) return undefined;
    else if (signOf(factor) * dimension[D.BASE.temperature] < 0) {
      if (isTemperature(value) && !isWidth(context, value, factors)) return undefined;
      met ??= { scope, at };
    }
  }
  return power === 0 ? undefined : { power, met };
}

/** Warns where a value with such a term is put to use. Until then, another term may cancel it. */
export function checkTerm(context: Context, { term }: Value): void {
  if (!term?.met || !Number.isInteger(term.power) || term.power < 1 || term.power > HIGHEST_POWER)
    return;
  const message = "the temperature in this product is counted from absolute zero";
  const help = `${SAY_WHICH}; beside a coefficient per K, write (T - 0 degC) or (T - 0 K)`;
  context.warn(term.met.scope, "temperature", message, term.met.at, { help });
}

/** For a whole value. Half of 20 degC is 146.6 K, and no coefficient per kelvin takes that back. */
export function checkMultiple(context: Context, value: Value, at: Span): void {
  const { offset, heat } = value;
  if (!isTemperature(value) || heat || offset?.from !== "celsius") return;
  if (isAlways(context, offset.weight, 1) || isAlways(context, offset.weight, 0)) return;
  const message = "this multiplies a temperature, which is counted from absolute zero";
  context.report.warn("temperature", message, at, { help: SAY_WHICH });
}

/** `b * T - b * Tref` is the same on both scales, and a formula with `a / T` is in kelvin. */
export function checkTerms({ context }: Site, terms: readonly Operand[]): void {
  if (!terms.some(({ value }) => value.term?.met)) return;
  if (terms.some(({ value }) => (value.term?.power ?? 0) < 0)) return;
  const weights = terms.flatMap(({ operator, value }) => {
    const offset = offsetOf(value);
    return offset ? [{ expr: offset.weight, negative: operator === "-" }] : [];
  });
  const cancels = weights.length > 1 && isAlways(context, signedSum(weights), 0);
  const doubtful = terms.filter(({ value }) => value.term?.met && !(cancels && value.offset));
  for (const { value } of doubtful) checkTerm(context, value);
}
