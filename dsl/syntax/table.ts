import type { IToken } from "chevrotain";
import { Refusal } from "../report.js";
import type { Source, Span } from "../source.js";
import { withPowersJoined } from "./pasted.js";
import { decimalComma } from "./syntax-errors.js";
import * as T from "./tokens.js";
import type { Label, TableRow } from "./tree.js";
import { scanUnit } from "./unit-scan.js";

/** Spaces alone part the cells of a `table`, which a grammar over tokens cannot see. */

function labelAt(source: Source, row: readonly IToken[], from: number): [Label, number] {
  const token = row[from];
  const at = T.spanOf(source, token);
  const word = T.is(token, T.Identifier) || T.RESERVED.includes(token.tokenType);
  const whole = T.is(token, T.Numeral) && /^\d+$/.test(token.image);
  const opens = T.is(row[from + 1], T.Open);
  if ((!word && !whole) || (T.touches(row, from + 1) && !opens)) {
    throw new Refusal("table", "a table's label is one name or whole number", at, {
      help: "it becomes part of a parameter's name; a unit follows it in parentheses: pmax (1/d)",
    });
  }
  const label = { text: token.image, at };
  if (!opens) return [label, from + 1];
  const dash = T.is(row[from + 2], T.Minus) ? { unit: undefined, next: from + 3 } : undefined;
  const scanned = dash ?? scanUnit(source, row, from + 2, true);
  if (scanned && T.is(row[scanned.next], T.Close)) {
    return [{ ...label, unit: scanned.unit }, scanned.next + 1];
  }
  const culprit = T.spanOf(source, row[scanned?.next ?? from + 2] ?? row[from + 1]);
  throw new Refusal("table", `expected a unit in the parentheses after ${label.text}`, culprit);
}

/** The labels of the columns, without the one in the corner. */
export function parseHeader(source: Source, row: readonly IToken[]): Label[] {
  const labels: Label[] = [];
  for (let index = 0; index < row.length;) {
    const [label, next] = labelAt(source, row, index);
    labels.push(label);
    index = next;
  }
  const [corner, ...columns] = labels;
  if (!corner.unit) return columns;
  throw new Refusal("table", "the corner of a table takes no unit", corner.unit.at, {
    help: "the first word is above the rows' labels; for one unit throughout, write table ...; unit = 1/d",
  });
}

function notAnEntry(source: Source, row: readonly IToken[], index: number): Refusal {
  const message = 'an entry of a table is a number, or "-" for none';
  const help = "spaces part the entries, and a unit goes after a label: pmax (1/d)";
  const at = T.spanOf(source, row[index]);
  return decimalComma(source, row, index) ?? new Refusal("table", message, at, { help });
}

export function parseRow(
  source: Source,
  written: readonly IToken[],
  columns: readonly Label[],
): Omit<TableRow, "description"> {
  const row = withPowersJoined(source, written);
  const [label, first] = labelAt(source, row, 0);
  const cells: { value?: number; at: Span }[] = [];
  for (let index = first; index < row.length; index++) {
    const token = row[index];
    const minus = T.is(token, T.Minus);
    if (T.touches(row, index)) throw notAnEntry(source, row, index);
    if (minus && !T.touches(row, index + 1)) {
      cells.push({ at: T.spanOf(source, token) });
      continue;
    }
    if ((minus || T.is(token, T.Plus)) && T.touches(row, index + 1)) index++;
    if (!T.is(row[index], T.Numeral)) throw notAnEntry(source, row, index);
    const size = T.numberOf(row[index]);
    const at = T.spanOf(source, token, row[index]);
    if (!Number.isFinite(size)) throw new Refusal("syntax", "this number is too large", at);
    cells.push({ value: minus ? 0 - size : size, at });
  }
  if (cells.length !== columns.length) {
    const count = `${cells.length} ${cells.length === 1 ? "entry" : "entries"}`;
    const message = `row ${label.text} has ${count}, but the header calls for ${columns.length}`;
    const help =
      cells.length > columns.length
        ? "the header starts with a word of its own, above the rows' labels"
        : 'write "-" where there is no value';
    throw new Refusal("table", message, T.spanOf(source, row[0], row[row.length - 1]), { help });
  }
  return { label, cells: cells.map((cell, index) => ({ ...cell, column: columns[index] })) };
}
