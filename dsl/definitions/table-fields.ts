import type { Context } from "../expressions/context.js";
import { nameAt } from "../expressions/expect.js";
import { kindOf, writtenUnit } from "../expressions/literals.js";
import type { Unit } from "../network.js";
import { anyField, valueField } from "../program/fields.js";
import { spelt, type Item } from "../program/item.js";
import type { ColumnRequest } from "../program/readers.js";
import { Refusal } from "../report.js";
import type { Name } from "../source.js";
import type { Head, Syntax } from "../syntax/tree.js";
import * as D from "../units/dimension.js";
import type { WrittenUnit } from "../units/measure.js";
import { NO_UNIT, toCoherent } from "../units/system.js";

/** What forcings, profiles and look-up functions share. Each function may throw a `Refusal`. */

type Tabulated = Item<Head & { readonly name: Name; readonly value: Syntax }>;

export type ColumnKind = ReturnType<typeof kindOf>;

/** The path in `table("file.csv")`. */
export function pathIn(value: Syntax): Name | undefined {
  const isTable = value.kind === "call" && value.name.text === "table" && value.args.length === 1;
  return isTable && value.args[0].kind === "string" ? value.args[0] : undefined;
}

/** The field `column`, or else the statement's own name. */
function wantedColumn(context: Context, item: Tabulated): Name | undefined {
  const field = valueField(item, "column");
  if (!field) return item.head.name;
  const { value } = field;
  if (value.kind === "name" || value.kind === "string") return nameAt(context, value, field);
  throw new Refusal("syntax", "expected the heading of a column, as a name or in quotes", value.at);
}

/** The table at `path`, and the column that the statement wants. Absent after an error in its fields. */
export function openTable(context: Context, item: Tabulated, path: Name) {
  const column = wantedColumn(context, item);
  const table = context.input.files.table(spelt(path, item.bindings));
  if (!column || item.damaged) return undefined;
  const syntax = anyField(item, "unit")?.unit;
  const written = syntax && writtenUnit(context, syntax);
  if (syntax && !written) return undefined;
  const request: ColumnRequest = {
    column,
    isRequired: valueField(item, "column") !== undefined,
    unit: written && { written, at: syntax.at },
    hasUnits: context.units.declared !== undefined,
  };
  return { table, request };
}

/** A column without a unit holds plain numbers. */
export function kindOfColumn(context: Context, unit: WrittenUnit | undefined): ColumnKind {
  return unit ? kindOf(context, unit) : { dimension: D.PLAIN, unit: NO_UNIT };
}

export function inCoherentUnits(numbers: readonly number[], unit: Unit, { at }: Item): number[] {
  const converted = numbers.map((one) => toCoherent(one, unit));
  const huge = converted.findIndex((one) => !Number.isFinite(one));
  if (huge < 0) return converted;
  throw new Refusal("range", `the table's ${numbers[huge]} ${unit.label} is too large`, at);
}
