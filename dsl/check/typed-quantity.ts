import { definitionValue } from "../definitions/definitions.js";
import type { Diagnostic } from "../diagnostics.js";
import { ZERO } from "../expressions/build.js";
import { Context } from "../expressions/context.js";
import { kindOf } from "../expressions/literals.js";
import { isDifference } from "../expressions/temperature.js";
import type { Value } from "../expressions/value.js";
import { nearestName } from "../nearest-name.js";
import type { Quantity, QuantityTarget } from "../reading.js";
import { listOf, Refusal, Report } from "../report.js";
import type { Source } from "../source.js";
import { parseExpression } from "../syntax/clauses.js";
import { isPlain, PLAIN, sameDimension, TIME } from "../units/dimension.js";
import { measure } from "../units/measure.js";
import { NO_UNIT, toCoherent } from "../units/system.js";
import { checkNetwork } from "./network.js";
import { parameterUnit, type ParameterUnit } from "./parameter-units.js";

type Kind = Omit<Value, "expr">;

/** A typed value, and what kind of quantity it is unless it is a bare 0. */
type Typed = { value: number; kind?: Kind } | { problem: string };

interface Expected extends ParameterUnit {
  /** Of a parameter. */
  readonly declared?: Value;
}

function expectationOf(context: Context, of: QuantityTarget): Expected | string {
  const { names, units } = context;
  if (of === "time") return { unit: NO_UNIT, dimension: units.dimension(TIME) };
  const item = names.definitions.get(of.parameter);
  if (item?.head.kind === "param") {
    return { ...parameterUnit(context, item), declared: definitionValue(context, item) };
  }
  if (item) {
    const how = `; declare a param of another name, and give that as the value of ${of.parameter}`;
    const advice = item.head.kind === "let" || item.head.kind === "variable" ? how : "";
    return `${of.parameter} is declared with ${item.head.kind}, and only a param can be set${advice}`;
  }
  const nearest = nearestName(
    of.parameter,
    names.defined("param").map(({ head }) => head.name.text),
  );
  return `there is no parameter ${of.parameter}${nearest ? `; did you mean ${nearest}?` : ""}`;
}

/** Parameters that are a bare 0 take any units with which the network still checks. */
function misfitOf(context: Context, source: Source, kinds: readonly [string, Kind][]) {
  const key = JSON.stringify(kinds.map(([name, { dimension, heat }]) => [name, dimension, heat]));
  return context.once(`misfit ${key}`, () => {
    const inferred = new Map(context.input.inferred);
    for (const [name, kind] of kinds) inferred.set(name, { ...kind, expr: ZERO });
    const report = new Report();
    checkNetwork(new Context({ ...context.input, inferred }, report), source);
    const before = context.report.diagnostics();
    const isMisfit = ({ code, message, at }: Diagnostic) =>
      (code === "dimension" || code === "temperature") &&
      !before.some((other) => other.message === message && other.at.start === at.start);
    return report.diagnostics().find(isMisfit)?.message;
  });
}

function readBare(number: number, { unit, rivals, dimension = PLAIN }: Expected): Typed {
  const value = toCoherent(number, unit);
  if (number === 0 && ![unit, ...(rivals ?? [])].some(({ offset }) => offset)) return { value };
  if (!rivals) return { value, kind: { dimension } };
  const readings = [unit, ...rivals].map(({ label }) => (label ? `in ${label}` : "a plain number"));
  const doubt =
    rivals.length > 0 ? `this could be ${listOf(readings, "or")}` : "the file gives it no one unit";
  return { problem: `${doubt}; write the unit, as in "${number} ${unit.label}"` };
}

function readTyped(context: Context, text: string, expected: Expected): Typed {
  const syntax = parseExpression({ file: "", text });
  if (syntax.kind !== "number")
    return { problem: `expected a number, with or without a unit, not "${text}"` };
  if (!syntax.unit) return readBare(syntax.value, expected);
  const report = new Report();
  const written = measure(syntax.unit, report);
  if (!written) return { problem: report.diagnostics().map(problemOf).join() };
  if (!context.units.declared && !isPlain(written.dimension)) {
    return { problem: "this network has no units, so give a plain number" };
  }
  const { dimension } = expected.declared ?? expected;
  if (dimension && !sameDimension(dimension, written.dimension)) {
    const wanted = isPlain(dimension)
      ? "a plain number"
      : `a value in ${expected.unit.label || context.units.displayUnit(dimension).label} or a like unit`;
    const hint = written.label === "C" ? ", the coulomb; a temperature is in degC" : "";
    return { problem: `expected ${wanted}, not one in ${written.label}${hint}` };
  }
  if (written.celsius && expected.declared && isDifference(context, expected.declared)) {
    return { problem: "the file gives it as a difference of temperatures, so give it in K" };
  }
  const kind = kindOf(context, written);
  return { value: toCoherent(syntax.value, kind.unit), kind };
}

function read(context: Context, source: Source, text: string, of: QuantityTarget): Quantity {
  const expected = expectationOf(context, of);
  if (typeof expected === "string") return { problem: expected };
  const typed = readTyped(context, text, expected);
  if ("problem" in typed) return typed;
  const { value, kind } = typed;
  if (of === "time" || expected.declared?.dimension || !kind) return { value };
  const others = [...(of.beside ?? [])].flatMap(([parameter, given]): [string, Kind][] => {
    const wanted = expectationOf(context, { parameter });
    if (parameter === of.parameter || typeof wanted === "string") return [];
    const other = wanted.declared?.dimension ? undefined : readTyped(context, given, wanted);
    return other && "kind" in other && other.kind ? [[parameter, other.kind]] : [];
  });
  const kinds: [string, Kind][] = [[of.parameter, kind], ...others];
  const misfit = misfitOf(
    context,
    source,
    kinds.sort(([a], [b]) => (a < b ? -1 : 1)),
  );
  if (!misfit) return { value };
  const what = kind.unit?.label ?? (expected.unit.label || "a number with no unit");
  const beside = others.length > 0 ? ` beside ${listOf(others.map(([name]) => name))}` : "";
  return { problem: `the file gives it as a bare 0, and ${what} does not fit${beside}: ${misfit}` };
}

function problemOf({ message, help }: { message: string; help?: string }): string {
  return help === undefined ? message : `${message}; ${help}`;
}

/** Reads a value from a command line or a form. */
export function typedQuantity(
  context: Context,
  source: Source,
  text: string,
  of: QuantityTarget,
): Quantity {
  try {
    const quantity = read(context, source, text, of);
    return "value" in quantity && !Number.isFinite(quantity.value)
      ? { problem: "this number is too large" }
      : quantity;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { problem: problemOf({ message: error.message, help: error.advice.help }) };
  }
}
