// Loggers, databases, R and pandas number the rows in a column of their own.

import type { Heading, Row } from "./csv.js";
import { cellOf, loose, type Table } from "./table.js";
import { unitInHeading } from "./units.js";

const COUNTER =
  /^(?:(?:row|rec|record|obs|observation|sample|scan|line|entry|serial|seq|object|point) ?)?(?:#|id|no|nr|num|number|count|counter|names?)?\.?$|^(?:fid|n°)$/;

/** What R, pandas and spreadsheets call a column that had no heading, and letters that may count anything. */
const NAMELESS = /^(?:|index|idx|unnamed: \d+|\.\.\.\d+|x|v1|i|n|column ?1)$/;

/** Whether the column runs 0, 1, 2, ... or 1, 2, 3, ... */
export function countsRows({ rows }: Table, column: number): boolean {
  const first = cellOf(rows[0], column).text;
  const isNext = (text: string, k: number) => text === String(Number(first) + k);
  return /^[01]$/.test(first) && rows.every((row, k) => isNext(cellOf(row, column).text, k));
}

export function isNameless({ name }: Heading): boolean {
  return NAMELESS.test(loose(name));
}

/** An index of pandas may hold times too, so there the numbers must tell. */
export function isCounter(table: Table, column: number): boolean {
  const heading = table.headings?.[column];
  if (!heading || unitInHeading(heading.unit ?? "")) return false;
  if (isNameless(heading)) return countsRows(table, column);
  const isFraction = (row: Row) => /^\d*[.,]\d*[1-9]/.test(cellOf(row, column).text);
  return COUNTER.test(loose(heading.name)) && !table.rows.some(isFraction);
}
