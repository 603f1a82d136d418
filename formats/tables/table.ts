// Finds the headings of a table, below any title, and their units.

import { Refusal } from "../../dsl/report.js";
import type { Source } from "../../dsl/source.js";
import { isValue, readRows, type Cell, type Heading, type Row, type Rows } from "./csv.js";
import { isMissing } from "./numbers.js";
import { unitInHeading } from "./units.js";

export interface Table {
  /** Absent where the first row already holds numbers. */
  readonly headings?: readonly Heading[];
  readonly rows: readonly Row[];
  readonly width: number;
  readonly delimiter: string;
}

/** Whether a heading is one that the reader of the table looks for. */
export type HeadingTest = (heading: Heading) => boolean;

const LONGEST_TITLE = 200;

/** A heading, as it is matched when none has the exact name. */
export function loose(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_]+/g, " ")
    .trim();
}

export function headingCalled(headings: readonly Heading[], wanted: string): Heading | undefined {
  const exact = headings.filter(({ name, text }) => [name, text].includes(wanted));
  const matches =
    exact.length > 0 ? exact : headings.filter(({ name }) => loose(name) === loose(wanted));
  if (matches.length < 2) return matches[0];
  throw new Refusal("table", `two columns are called ${wanted}`, matches[1].at);
}

function headingOf(cell: Cell): Heading {
  const open = cell.text.search(/[([]/);
  if (open < 0 || !/[)\]]$/.test(cell.text)) return { ...cell, name: cell.text };
  // In `Fe(OH)3 (umol/L)` the unit is the bracket that follows a space.
  const spaced = cell.text.search(/\s[([]/);
  const start = spaced < 0 ? open : spaced + 1;
  const name = cell.text.slice(0, start).trim();
  if (name === "") return { ...cell, name: cell.text };
  return { ...cell, name, unit: cell.text.slice(start + 1, -1).trim() };
}

const widthOf = (row: Row) => row.findLastIndex((cell) => cell.text !== "") + 1;
const isBlank = ({ text }: Cell) => /^-*$/.test(text);
const unbracketed = ({ text }: Cell) => text.replace(/^\[(.*)\]$|^\(([^()]*)\)$/, "$1$2").trim();

/** Only a unit above a number counts, as a station may be called A. */
function isUnitRow(row: Row | undefined, below: Row = []): boolean {
  if (!row || row.some((cell) => isValue(cell) || (!isBlank(cell) && isMissing(cell.text))))
    return false;
  const isUnit = (cell: Cell, k: number) =>
    below[k] && isValue(below[k]) && unitInHeading(unbracketed(cell));
  return row.every(isBlank) || row.some(isUnit);
}

function withUnit(heading: Heading, below: Cell | undefined): Heading {
  if (!below || isBlank(below)) return heading;
  const unit = unbracketed(below);
  // The brackets of `CO2(aq)` hold no unit.
  if (heading.unit === undefined || !unitInHeading(heading.unit)) {
    const name = /\s[([]/.test(heading.text) ? heading.name : heading.text;
    return { ...heading, text: `${heading.text} (${unit})`, name, unit };
  }
  if (heading.unit === unit) return heading;
  throw new Refusal("table", `${heading.name} is given two units`, below.at);
}

/** A row is passed over only for a later one that names columns, so no data are taken for a title. */
function headerIndex(rows: readonly Row[], sought: HeadingTest): number {
  const top = rows.slice(0, LONGEST_TITLE);
  const data = top.findIndex((row) => isValue(row[0]) && row.filter(isValue).length > 1);
  const named = [...top.slice(0, data < 0 ? undefined : data).keys()].filter((k) =>
    rows[k].some((cell) => cell.text !== "" && sought(headingOf(cell))),
  );
  const leads = (k: number, next = rows[k + 1] ?? []) =>
    widthOf(next) <= widthOf(rows[k]) && (next.some(isValue) || isUnitRow(next, rows[k + 2]));
  const plain = named.filter((k) => !rows[k].some(isValue));
  const found = plain.find((k) => leads(k)) ?? plain.at(0) ?? named.at(0);
  if (found !== undefined) return found;
  const wide = top.findIndex((row) => isValue(row[0]) || row.filter(({ text }) => text).length > 1);
  if (wide >= 0 && !rows[wide].some(isValue)) return wide;
  return rows[0].some(isValue) ? -1 : 0;
}

export function tableFrom(source: Source, read: Rows, sought: HeadingTest): Table {
  const { rows: all, delimiter, remark } = read;
  const empty = new Refusal("table", "the table has no rows", { source, start: 0, end: 0 });
  if (all.length === 0) throw empty;
  const index = headerIndex(all, sought);
  // In `#,time,Temp` the mark heads a row counter.
  const remarked =
    remark &&
    widthOf(remark) === widthOf(all[0]) &&
    (remark[0].text === "" || remark.map(headingOf).some(sought));
  const header = index >= 0 ? all[index] : remarked ? remark : undefined;
  if (!header) return { rows: all, width: widthOf(all[0]), delimiter };
  const units = isUnitRow(all[index + 1], all[index + 2]) ? all[index + 1] : undefined;
  const rows = all.slice(index + (units ? 2 : 1));
  if (rows.length === 0) throw empty;
  // A spreadsheet's table need not start in its first column.
  const margin = header.findIndex((cell, k) => cell.text || rows.some((row) => row[k]?.text));
  const headings = header
    .slice(0, widthOf(header))
    .map((cell, k) => withUnit(headingOf(cell), units?.[k]))
    .slice(margin);
  const shifted = margin > 0 ? rows.map((row) => row.slice(margin)) : rows;
  return { headings, rows: shifted, width: headings.length, delimiter };
}

export function readTable(source: Source, sought: HeadingTest): Table {
  return tableFrom(source, readRows(source), sought);
}

/** A row may end early. */
export function cellOf(row: Row, index: number): Cell {
  return row[index] ?? { ...row[row.length - 1], text: "" };
}
