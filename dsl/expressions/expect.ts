import type { Expr, Located } from "../expression.js";
import type { ValueField } from "../program/fields.js";
import { spell } from "../program/item.js";
import { listOf, Refusal } from "../report.js";
import type { Name, Span } from "../source.js";
import type { Syntax } from "../syntax/tree.js";
import { isPlain, sameDimension, type Dimension } from "../units/dimension.js";
import type { WrittenUnit } from "../units/measure.js";
import { numberIn } from "./build.js";
import type { Context } from "./context.js";
import { MAY, ON } from "./dependence.js";
import { checkMultiple, checkTerm } from "./empirical.js";
import { quantityIn } from "./literals.js";
import { checkReplacement } from "./temperature.js";
import { BROKEN, type Scope, type Value } from "./value.js";
import { noteUse } from "./written-units.js";

/** What a position in a file asks of the expression that stands there. */
export interface Expectation {
  /** Its name in messages, such as "the rate of nitrification". */
  readonly what: string;
  /** One of `MAY`. */
  readonly may: number;
  readonly dimension?: Dimension;
  /** The unit that a bare literal takes. */
  readonly bare?: WrittenUnit;
  /** The value that it replaces, whose kind of temperature it should have. */
  readonly like?: Value;
  /** Turns a value of another kind into one of the wanted kind, where it can. */
  readonly convert?: (value: Value) => Value;
  readonly help?: string;
  /** What to do instead of giving a bare number its unit. */
  readonly orElse?: string;
}

function culpritOf(context: Context, expr: Expr): string {
  const { names } = context;
  switch (expr.kind) {
    case "species":
      return `[${names.mobileSpecies[expr.index].name}]`;
    case "variable":
    case "forcing":
      return `the ${expr.kind} ${names.defined(expr.kind)[expr.index].head.name.text}`;
    case "unknown":
      return `the unknown ${[...context.unknowns].find(([, one]) => one === expr)?.[0]}`;
    case "time":
      return "the time t";
    case "position":
      return "the position x";
    case "thickness":
    case "inside":
      return "the place";
    case "named":
    case "equilibriumRate":
      return "rate(...)";
    case "beyond":
      return `${expr.side}(...)`;
    case "pH":
      return "pH";
    case "ionicStrength":
      return "ionic_strength()";
    case "waterActivity":
      return "water_activity()";
    default:
      return `${expr.kind}(...)`;
  }
}

function reportDependence(context: Context, expr: Expr, wanted: Expectation, at: Span): void {
  const excess = context.dependence.of(expr) & ~wanted.may;
  const readouts = excess & (ON.flux | ON.region | ON.process);
  const path = context.dependence.trace(expr, readouts || excess);
  const culprit = culpritOf(context, path[path.length - 1]);
  const through = path.slice(0, -1).find((part) => part.kind === "named");
  const related =
    through?.kind === "named" ? [{ at: through.at, message: `through ${through.name}` }] : [];
  const help = readouts ? `${culprit} is a read-out for outputs` : wanted.help;
  context.report.error("dependence", `${wanted.what} cannot depend on ${culprit}`, at, {
    related,
    help,
  });
}

/** `value` if it is what is wanted, else `BROKEN` after a report. */
export function conform(context: Context, value: Value, wanted: Expectation, at: Span): Value {
  const bits = context.dependence.of(value.expr);
  if (bits & ON.fault) return BROKEN;
  if (bits & ~wanted.may) {
    reportDependence(context, value.expr, wanted, at);
    return BROKEN;
  }
  const dimension = wanted.dimension && context.units.dimension(wanted.dimension);
  if (dimension) noteUse(context, value, dimension);
  if (dimension && value.dimension && !sameDimension(dimension, value.dimension)) {
    const expected = context.describe(dimension, wanted.like?.unit);
    const found = context.describe(value.dimension);
    const message = `${wanted.what} must be ${expected}${isPlain(dimension) ? "" : " or a like unit"}, but this is ${found}`;
    const bare = isPlain(value.dimension) && numberIn(value.expr) !== undefined;
    const instead = wanted.orElse ? `, or ${wanted.orElse}` : "";
    const help = bare ? `write its unit after the number${instead}` : wanted.help;
    return context.fail({ bindings: new Map() }, "dimension", message, at, { help });
  }
  checkTerm(context, value);
  checkMultiple(context, value, at);
  const literal = numberIn(value.expr);
  if (literal === undefined || Number.isFinite(literal)) return value;
  context.report.error("not-finite", `${wanted.what} is not a finite number`, at);
  return BROKEN;
}

export function expect(context: Context, syntax: Syntax, scope: Scope, wanted: Expectation): Value {
  const written =
    wanted.bare &&
    syntax.kind === "number" &&
    !syntax.unit &&
    (syntax.value !== 0 || wanted.bare.celsius)
      ? quantityIn(context, syntax.value, wanted.bare)
      : context.lower(syntax, scope);
  const value = wanted.convert?.(written) ?? written;
  if (wanted.like) checkReplacement({ context, scope, at: syntax.at }, value, wanted.like);
  return conform(context, value, wanted, syntax.at);
}

export function located(context: Context, field: ValueField, wanted: Expectation): Located {
  return { value: expect(context, field.value, field, wanted).expr, at: field.value.at };
}

/** A number that is built into the network; the parameters in it become structural. */
export function constant(
  context: Context,
  syntax: Syntax,
  scope: Scope,
  what: string,
  dimension: Dimension,
): number | undefined {
  const value = expect(context, syntax, scope, { what, dimension, may: MAY.constant });
  if (value === BROKEN) return undefined;
  const result = context.buildIn(value.expr);
  if (Number.isFinite(result)) return result;
  context.report.error("not-finite", `${what} is not a finite number`, syntax.at);
  return undefined;
}

/** `spell`, reporting a fault instead of throwing it. */
export function nameAt(context: Context, name: Name, scope: Scope): Name | undefined {
  try {
    return { text: spell(name, scope.bindings), at: name.at };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    context.report.refuse(error);
    return undefined;
  }
}

/** A value that is a name and not an expression, as in `top = seawater`. */
export function word(context: Context, syntax: Syntax, scope: Scope, what: string) {
  if (syntax.kind === "name") return nameAt(context, syntax, scope);
  context.report.error("syntax", `expected ${what}`, syntax.at);
  return undefined;
}

export function choice<Option extends string>(
  context: Context,
  field: ValueField,
  options: readonly Option[],
): Option | undefined {
  const all = listOf(options, "or");
  const name = word(context, field.value, field, all);
  const chosen = options.find((option) => option === name?.text);
  if (chosen || !name) return chosen;
  const advice = context.report.offer(name.text, options, name.at);
  context.report.error("field", `${field.key.text} is ${all}, not ${name.text}`, name.at, advice);
  return undefined;
}
