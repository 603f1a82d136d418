import { Refusal } from "../report.js";
import type { TableRow } from "../syntax/tree.js";
import type { UnitSyntax } from "../units/measure.js";
import { anyField } from "./fields.js";
import { spell, type Item, type ItemOf } from "./item.js";

function soleUnit(name: string, units: readonly (UnitSyntax | undefined)[]) {
  const [first, second] = units.filter((unit) => unit !== undefined);
  if (!second) return first;
  throw new Refusal("table", `${name} is given two units`, second.at, {
    related: [{ at: first.at, message: "the other is here" }],
    help: "give units to the rows, to the columns or to the whole table",
  });
}

/** One `param` for each entry of a `table`, named by the table's pattern. */
export function parametersOf(table: ItemOf<"table">, rows: readonly TableRow[]): Item[] {
  const { name: pattern } = table.head;
  const common = anyField(table, "unit")?.unit;
  const parameters: Item[] = [];
  for (const { label, cells, description = table.description } of rows) {
    for (const { column, value, at } of cells) {
      if (value === undefined) continue;
      const slots = new Map(table.bindings)
        .set("row", spell(label, table.bindings))
        .set("column", spell(column, table.bindings));
      const text = spell(pattern, slots);
      if (/^\d/.test(text)) {
        throw new Refusal("table", `${text} is not a name, as it starts with a digit`, at, {
          help: "start the table's pattern with a letter, as in k{row}_{column}",
        });
      }
      const unit = soleUnit(text, [common, column.unit, label.unit]);
      const number = { kind: "number", value, unit, at } as const;
      const head = { kind: "param", name: { text, at }, value: number } as const;
      parameters.push({ ...table, head, description, fields: [], table: table.at, at });
    }
  }
  return parameters;
}

/** Refuses a pattern that would give several entries one name, or has a slot that nothing fills. */
export function checkPattern({ head, bindings }: ItemOf<"table">, rows: readonly TableRow[]): void {
  const slots = [...head.name.text.matchAll(/\{\s*([^\s{}+-]*)/g)].map(([, slot]) => slot);
  const needed = [rows.length > 1 && "row", rows[0]?.cells.length > 1 && "column"];
  const known = (slot: string) => slot === "row" || slot === "column" || bindings.has(slot);
  if (slots.every(known) && needed.every((slot) => !slot || slots.includes(slot))) return;
  throw new Refusal("table", "a table names its entries by {row} and {column}", head.name.at, {
    help: "for example: table {row}_{column}, or table preference_{row}_{column}",
  });
}
