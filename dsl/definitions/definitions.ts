import { named, number } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { MAY } from "../expressions/dependence.js";
import { conform, expect } from "../expressions/expect.js";
import { checkZero } from "../expressions/temperature.js";
import { BROKEN, type Value } from "../expressions/value.js";
import { openOf } from "../expressions/written-units.js";
import type { Definition } from "../program/declarations.js";
import { rounded } from "../report.js";
import { PLAIN } from "../units/dimension.js";
import { forcingValue, profileValue } from "./series.js";
import { unknownValue } from "./unknowns.js";

/** Gives a bare 0 the kind that was inferred for it. */
function withInferred(context: Context, item: Definition, value: Value): Value {
  const { head } = item;
  const inferred = value.dimension ? undefined : context.input.inferred?.get(head.name.text);
  if (!inferred) return value;
  checkZero({ context, scope: item, at: head.value.at }, value, inferred);
  const { dimension, heat, unit, spelling } = inferred;
  return { expr: value.expr, dimension, heat, unit, spelling };
}

function parameterValue(context: Context, item: Definition): Value {
  const { name, value: syntax } = item.head;
  const replaced = context.names.overridden.get(item);
  const like = replaced && context.lower(replaced.head.value, replaced);
  const written = expect(context, syntax, item, {
    what: `parameter ${name.text}`,
    may: MAY.constant,
    dimension: like?.dimension,
    like,
    help: replaced ? undefined : "use let for a value that varies",
  });
  if (written === BROKEN) return BROKEN;
  const kind = withInferred(context, item, written);
  const given = context.input.options.parameters?.get(name.text);
  const value = given === undefined ? kind.expr : number(given);
  const byDefault = context.defaultOf(value);
  if (!Number.isFinite(byDefault)) {
    const message = `parameter ${name.text} is ${rounded(byDefault)}, not a finite number`;
    return context.fail(item, "not-finite", message, syntax.at);
  }
  const index = context.names.indexOf(item);
  const { description } = item;
  context.parameters.set(index, {
    name: name.text,
    description,
    value,
    default: byDefault,
    at: name.at,
  });
  const itself = { open: [{ name: name.text, power: 1, rest: PLAIN }] };
  const open = kind.dimension ? undefined : openOf([itself, kind]);
  return { ...kind, open, expr: { kind: "parameter", index } };
}

/** A variable has the dimension of its starting value. */
export function initialValue(context: Context, item: Definition): Value {
  const { name, value } = item.head;
  const wanted = { what: `the starting value of ${name.text}`, may: MAY.setting };
  const compute = () => expect(context, value, item, wanted);
  return context.resolver.resolve(
    context.keyFor(`initial ${name.text}`),
    { ...name, text: `the start of ${name.text}` },
    compute,
    BROKEN,
  );
}

/** A `let` that `use` replaces keeps its dimension. */
function writtenValue(context: Context, item: Definition): Value {
  const { name, value } = item.head;
  const replaced = context.names.overridden.get(item);
  if (!replaced) return context.lower(value, item);
  const original = context.lower(replaced.head.value, replaced);
  const wanted = {
    what: name.text,
    may: MAY.output,
    dimension: original.dimension,
    like: original,
  };
  const written = expect(context, value, item, wanted);
  return written === BROKEN || written.dimension ? written : { ...original, expr: written.expr };
}

function computed(context: Context, item: Definition): Value {
  const { kind, name, value: syntax } = item.head;
  if (kind === "param") return parameterValue(context, item);
  if (kind === "forcing") return forcingValue(context, item);
  if (kind === "unknown") return unknownValue(context, item);
  let value: Value;
  if (kind === "variable") value = initialValue(context, item);
  else if (kind === "profile") value = profileValue(context, item);
  else value = writtenValue(context, item);
  if (kind === "invariant") {
    value = conform(context, value, { what: `invariant ${name.text}`, may: MAY.state }, syntax.at);
  }
  if (value === BROKEN) return BROKEN;
  if (kind !== "variable") return { ...value, expr: named(name.text, value.expr, name.at) };
  const index = context.names.indexOf(item);
  const { dimension, heat, unit } = withInferred(context, item, value);
  const zero = value.zero && !heat;
  return { dimension, heat, unit, zero, expr: { kind: "variable", index } };
}

/** What the name of a definition stands for in an expression. */
export function definitionValue(context: Context, item: Definition): Value {
  return context.resolver.resolve(item, item.head.name, () => computed(context, item), BROKEN);
}
