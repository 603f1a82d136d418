// `delta(isotope, species)`, as a read-out and as a field.

import type { Expr } from "../expression.js";
import { apply, number, numberIn } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { MAY } from "../expressions/dependence.js";
import { expect, nameAt } from "../expressions/expect.js";
import { quantity } from "../expressions/literals.js";
import { BROKEN, type Scope, type Value } from "../expressions/value.js";
import type { DeltaEntry } from "../network.js";
import { hasValue } from "../program/fields.js";
import type { Item } from "../program/item.js";
import type { Name, Span } from "../source.js";
import type { Syntax } from "../syntax/tree.js";
import { PLAIN } from "../units/dimension.js";

export function findIsotope(context: Context, name: Name): number | undefined {
  const { isotopes } = context.names;
  const item = isotopes.get(name.text);
  if (!item)
    context.unknown(
      "isotope",
      name,
      isotopes.keys(),
      "declare it, as in isotope S34 of S; standard = 0.0441626",
    );
  return item && context.names.indexOf(item);
}

function subjectOf(context: Context, syntax: Syntax, scope: Scope): Value {
  return expect(context, syntax, scope, { what: "the subject of a delta", may: MAY.state });
}

export function deltaOf(context: Context, isotope: number, of: Expr, at: Span): Value {
  return {
    dimension: PLAIN,
    unit: quantity(context, "1 permil").unit,
    expr: { kind: "delta", isotope, of, at },
  };
}

export function deltaReadout(
  context: Context,
  name: Name,
  subject: Syntax,
  scope: Scope,
  at: Span,
): Value {
  const [isotope, of] = [findIsotope(context, name), subjectOf(context, subject, scope)];
  return isotope === undefined || of === BROKEN ? BROKEN : deltaOf(context, isotope, of.expr, at);
}

export function deltaEntriesOf(
  context: Context,
  item: Item,
  may: number,
  place?: number,
): DeltaEntry[] {
  return item.fields.filter(hasValue).flatMap((field) => {
    const { subject, of, value: written, at } = field;
    const name = of && subject && nameAt(context, subject, field);
    const isotope = name && findIsotope(context, name);
    if (!of || isotope === undefined) return [];
    const value = expect(
      context,
      written,
      { ...field, place },
      { what: "a delta", dimension: PLAIN, may },
    ).expr;
    const size = written.kind === "negate" ? written.of : written;
    if (size.kind === "number" && !size.unit && size.value >= 1) {
      const help = `write ${numberIn(value)} permil, or ${1000 * size.value} permil for a label this strong`;
      context.report.error("dimension", "a delta needs its unit", written.at, { help });
      return [];
    }
    if (may !== MAY.event) {
      const message = "a delta cannot be below -1000 permil";
      context.requirements.push({ holds: apply("le", number(-1), value), message, at: written.at });
    }
    return { isotope, of: subjectOf(context, of, field).expr, value, at };
  });
}
