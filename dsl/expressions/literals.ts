import type { Expr } from "../expression.js";
import type { Unit } from "../network.js";
import type { Name, Span } from "../source.js";
import type { Syntax } from "../syntax/tree.js";
import { parseExpression } from "../syntax/clauses.js";
import { isPlain, sameDimension, type Dimension } from "../units/dimension.js";
import { measure, type UnitSyntax, type WrittenUnit } from "../units/measure.js";
import { spellingOf } from "../units/spelling.js";
import { isUnitSymbol, USUAL_SYMBOLS } from "../units/symbols.js";
import { NO_UNIT, toCoherent } from "../units/system.js";
import { apply, number, ZERO } from "./build.js";
import type { Context } from "./context.js";
import { checkTerm } from "./empirical.js";
import { checkCelsius, checkZero, offsetOfLiteral } from "./temperature.js";
import { BROKEN, plain, type Scope, type Value } from "./value.js";
import { noteUse } from "./written-units.js";

export function reportNoUnits(context: Context, message: string, at: Span): void {
  context.report.error("no-units", message, at, {
    help: "declare them, as in: units; time = d; concentration = umol/L",
  });
  context.report.muted.add("no-units").add("dimension");
}

export function writtenUnit(
  context: Context,
  syntax: UnitSyntax,
  scope?: Scope,
): WrittenUnit | undefined {
  const { definitions } = context.names;
  const unit = measure(syntax, context.report, (name) => definitions.has(name));
  if (!unit || scope?.call?.inPrelude) return unit;
  if (!context.units.declared && !isPlain(unit.dimension)) {
    reportNoUnits(context, "this file uses a unit but has no units statement", syntax.at);
    return undefined;
  }
  context.writtenUnits.set(unit.label, unit);
  if (unit.label === "C") {
    const advice = { help: "a temperature is in degC", fix: { at: syntax.at, text: "degC" } };
    context.report.warn("coulomb", "C is the coulomb", syntax.at, advice);
  }
  for (const { symbol } of syntax.factors) {
    if (definitions.has(symbol.text)) context.lookalikes.add(symbol);
  }
  return unit;
}

/** What a quantity is, given only the unit that it is in. */
export function kindOf(
  context: Context,
  written: WrittenUnit,
): Omit<Value, "expr"> & { unit: Unit } {
  const unit = context.units.unit(written);
  return {
    dimension: context.units.dimension(written.dimension),
    heat: written.celsius ? "absolute" : undefined,
    unit,
    spelling: spellingOf(written, unit),
  };
}

export function quantityIn(context: Context, value: number, written: WrittenUnit): Value {
  const kind = kindOf(context, written);
  const quantity = { ...kind, expr: number(toCoherent(value, kind.unit)) };
  return { ...quantity, offset: offsetOfLiteral(quantity) };
}

/** `2 ks` is no 2000 s in a file that declares ks. */
function isHidden({ names }: Context, { text, at }: Name, { call, bindings }: Scope): boolean {
  if (USUAL_SYMBOLS.has(text) || !isUnitSymbol(text)) return false;
  const word = at.source.text.slice(at.start, at.end);
  return [names.definitions, bindings, call?.args].some((declared) => declared?.has(word));
}

export function literal(
  context: Context,
  syntax: Syntax & { kind: "number" },
  scope: Scope,
): Value {
  if (!syntax.unit) {
    return syntax.value === 0 && context.units.declared
      ? { expr: ZERO, zero: true }
      : plain(number(syntax.value));
  }
  const hidden = syntax.unit.factors.find(({ symbol }) => isHidden(context, symbol, scope));
  if (hidden) {
    const { text, at } = hidden.symbol;
    return context.fail(scope, "unknown-unit", `${text} is both a unit and a declared name`, at, {
      help: `to use the name ${text}, write an operator with a space on each side before it; for the unit, change the name`,
    });
  }
  const written = writtenUnit(context, syntax.unit, scope);
  return written ? quantityIn(context, syntax.value, written) : BROKEN;
}

/** The plain number of `unit`s in a coherent value. */
export function inUnit(expr: Expr, { scale, offset }: Unit): Expr {
  return apply("div", apply("sub", expr, number(offset)), number(scale));
}

export function convert(
  context: Context,
  of: Value,
  syntax: Syntax & { kind: "in" },
  scope: Scope,
) {
  const written = writtenUnit(context, syntax.unit, scope);
  if (!written || of === BROKEN) return BROKEN;
  if (of.dimension && !sameDimension(of.dimension, written.dimension)) {
    const message = `this is ${context.describe(of.dimension)} and cannot be given in ${written.label || "1"}`;
    return context.fail(scope, "dimension", message, syntax.at);
  }
  if (written.celsius && of.heat === "difference") {
    const message = "a difference of temperatures cannot be given in degC";
    return context.fail(scope, "temperature", message, syntax.at, { help: "give it in K" });
  }
  if (written.celsius) {
    const site = { context, scope, at: syntax.at };
    checkZero(site, of, quantityIn(context, 0, written));
    checkCelsius(site, of);
  }
  checkTerm(context, of);
  noteUse(context, of, written.dimension, context.units.unit(written));
  const expr = inUnit(of.expr, context.units.unit(written));
  return { ...plain(expr), unit: { ...NO_UNIT, label: written.label } };
}

/** The unit to print a value in. */
export function unitOf({ units }: Context, { unit, dimension }: Value): Unit {
  return unit ?? (dimension ? units.displayUnit(dimension) : NO_UNIT);
}

/** A unit that a value has, as if the file had written it. */
export function asWritten(
  { units }: Context,
  { label, scale }: Unit,
  dimension: Dimension,
): WrittenUnit {
  return {
    size: scale / units.scale({ size: 1, dimension }),
    dimension,
    label,
    celsius: false,
    parts: [],
  };
}

/** A quantity of Stoich's own, such as a physical constant. */
export function quantity(context: Context, text: string): Value {
  const at = { source: { file: "prelude", text }, start: 0, end: text.length };
  const call = { name: text, args: new Map(), inPrelude: true, at };
  return context.lower(parseExpression(at.source), { bindings: new Map(), call });
}
