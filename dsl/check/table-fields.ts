import type { Context } from "../expressions/context.js";
import { nameAt } from "../expressions/expect.js";
import { writtenUnit } from "../expressions/literals.js";
import type { Unit } from "../network.js";
import { anyField, valueField } from "../program/fields.js";
import { spelt, type Item } from "../program/item.js";
import { Refusal } from "../report.js";
import type { Head, Name, Syntax } from "../syntax/tree.js";
import { loose, type Heading, type Sought, type Table } from "../tables/table.js";
import { headingUnit, unitInHeading } from "../tables/units.js";
import * as D from "../units/dimension.js";
import { isUsual } from "../units/measure.js";
import { toCoherent } from "../units/system.js";

/** What forcings, profiles and look-up functions share. Each function may throw a `Refusal`. */

type Tabulated = Item<Head & { readonly name: Name; readonly value: Syntax }>;

/** The path in `table("file.csv")`. */
export function pathIn(value: Syntax): Name | undefined {
  const isTable = value.kind === "call" && value.name.text === "table" && value.args.length === 1;
  return isTable && value.args[0].kind === "string" ? value.args[0] : undefined;
}

/** Its headings are in the row that names the wanted column, or one that `isKey` knows. */
export function tableOf(context: Context, item: Tabulated, isKey: Sought): Table | undefined {
  const path = pathIn(item.head.value);
  if (!path) return undefined;
  const wanted = loose(wantedColumn(context, item)?.text ?? "");
  const sought: Sought = (heading) => loose(heading.name) === wanted || isKey(heading);
  return context.input.files.table(spelt(path, item.bindings), sought);
}

/** The field `column`, or else the statement's own name. */
export function wantedColumn(context: Context, item: Tabulated): Name | undefined {
  const field = valueField(item, "column");
  if (!field) return item.head.name;
  const { value } = field;
  if (value.kind === "name" || value.kind === "string") return nameAt(context, value, field);
  throw new Refusal("syntax", "expected the heading of a column, as a name or in quotes", value.at);
}

export function inCoherentUnits(numbers: readonly number[], unit: Unit, { at }: Item): number[] {
  const converted = numbers.map((one) => toCoherent(one, unit));
  const huge = converted.findIndex((one) => !Number.isFinite(one));
  if (huge < 0) return converted;
  throw new Refusal("range", `the table's ${numbers[huge]} ${unit.label} is too large`, at);
}

export function valueUnit(context: Context, item: Item, heading: Heading | undefined) {
  const syntax = anyField(item, "unit")?.unit;
  if (!syntax) return heading && context.units.declared ? headingUnit(heading) : undefined;
  const own = writtenUnit(context, syntax);
  if (!own) return "broken";
  const stated = heading?.unit === undefined ? undefined : unitInHeading(heading.unit);
  if (!heading || !stated) return own;
  if (D.sameDimension(own.dimension, stated.dimension)) return stated;
  // The brackets of `nitrogen (TN)` hold no teranewtons.
  if (!isUsual(stated)) return own;
  throw new Refusal(
    "dimension",
    `the unit is ${own.label}, but the table's column is in ${stated.label}`,
    syntax.at,
    {
      related: [{ at: heading.at, message: "its heading is here" }],
    },
  );
}
