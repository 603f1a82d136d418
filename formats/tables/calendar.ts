// Turns a column of dates into times since the network's start date.

import {
  isClock,
  isDate,
  momentIn,
  provenOrder,
  spacedOut,
  statedOrder,
  statedZone,
  type Moment,
} from "../../dsl/dates.js";
import { Refusal } from "../../dsl/report.js";
import type { Cell, Heading, Row } from "./csv.js";
import { isNumeric } from "./numbers.js";
import { rowFault } from "./rows.js";
import { cellOf, loose, type Table } from "./table.js";
import { unitInHeading } from "./units.js";

export interface Calendar {
  readonly columns: readonly number[];
  /** In seconds. Throws a `Refusal`. */
  readonly since: (row: Row) => number;
}

/** The rows by which a column is known. */
const SAMPLE = 200;

const CLOCK_WORD =
  /(?:sampl(?:e|ing)|start|obs|local)[ _]?(?:time|tm)|uhrzeit|^zeit|tijd|^tid$|^heure|^h?ora$|hh:?mm/i;

export function isDateHeading({ name }: Heading): boolean {
  return /^(date|datum|date[ /-]?time|timestamp)( [dmy]+[-/.].*)?$/.test(loose(name));
}

/** A count of seconds may have eight digits too, but not a whole column of valid dates. */
function holdsCompactDates({ headings, rows }: Table, column: number): boolean {
  if (unitInHeading(headings?.[column]?.unit ?? "")) return false;
  return rows.every((row) => {
    const { text } = cellOf(row, column);
    return /^(?:1[89]|2[01])\d+$/.test(text) && typeof momentIn(spacedOut(text)) !== "string";
  });
}

/** Those in which most rows have a date, but for copies of an earlier one. */
export function dateColumns(table: Table): number[] {
  const { rows, width } = table;
  const sample = rows.slice(0, SAMPLE);
  const texts = [...Array(width).keys()].map((k) => sample.map((row) => cellOf(row, k).text));
  const holdsDates = (k: number) =>
    2 * texts[k].filter(isDate).length > sample.length || holdsCompactDates(table, k);
  const all = [...texts.keys()].filter(holdsDates);
  const joined = all.map((k) => texts[k].join());
  return all.filter((_, index) => joined.indexOf(joined[index]) === index);
}

/** The column of dates among `column` and any that is headed as one, and that of the times of day. */
function columnsOf(table: Table, column: number): number[] {
  const { headings = [], rows } = table;
  const holds = (k: number, test: (text: string) => boolean) =>
    rows.some((row) => test(cellOf(row, k).text));
  const dates = () => {
    const [headed, held] = [headings.findIndex(isDateHeading), dateColumns(table)];
    return headed < 0 && held.length === 1 ? held[0] : headed;
  };
  const date = holds(column, isClock) ? dates() : column;
  const heading: Heading | undefined = headings[date];
  const isHeaded = heading && isDateHeading(heading) && !unitInHeading(heading.unit ?? "");
  if (date < 0 || !(isHeaded || holds(date, isDate) || holdsCompactDates(table, date))) return [];
  const headed = headings.findIndex(
    ({ name }, k) => /^(time|hour|clock)\b/.test(loose(name)) && holds(k, isClock),
  );
  if (headed >= 0) return [date, headed];
  // A clock beside the date may also be that of the sunrise.
  const isBeside = CLOCK_WORD.test(headings[date + 1]?.name ?? "") && holds(date + 1, isClock);
  return isBeside ? [date, date + 1] : [date];
}

const FAULTS = {
  "no date": ["which is not a date", "write it as 2024-01-31, or 2024-01-31 14:30"],
  "no such date": ["which is not in the calendar", "write all dates in one way, as 2024-01-31"],
  "open order": [
    "and no date in its column tells the day from the month",
    "head the column date (dd/mm/yyyy) or date (mm/dd/yyyy)",
  ],
  "short year": [
    "in which any number may be the year",
    "write the year in full, or head the column date (dd/mm/yy) or date (mm/dd/yy)",
  ],
  serial: [
    "a plain number, where its date should be",
    "if it is a spreadsheet's count of days, format it as a date; if it is a time, head it time",
  ],
  zone: [
    "in another time zone than the first row",
    'give start a time zone too, as in start = "2024-01-01 00:00 +01:00"',
  ],
};

/** Absent where the times in `column` are plain numbers. */
export function calendarOf(table: Table, column: number, start?: Moment): Calendar | undefined {
  const columns = columnsOf(table, column);
  if (columns.length === 0) return undefined;
  const [date, clock] = columns;
  const cells = table.rows.map((row) => cellOf(row, date));
  const fault = (cell: Cell, kind: keyof typeof FAULTS, text = cell.text) => {
    const [why, help] = FAULTS[kind];
    return rowFault(cell, `has ${JSON.stringify(text.slice(0, 40))}, ${why}`, help);
  };
  const dayOf = ({ text }: Cell) => spacedOut(text);
  if (isNumeric(dayOf(cells[0]))) throw fault(cells[0], "serial");
  if (!start) {
    throw new Refusal("table", "these are dates, and the network has no start date", cells[0].at, {
      help: 'add the date of t = 0 to units, as in start = "2024-01-01"',
    });
  }
  const stated = statedOrder(table.headings?.[date].text ?? "");
  const proof = cells.find(({ text }) => provenOrder(text));
  const order = stated ?? (proof && provenOrder(proof.text));
  const open = cells.find(({ text }) => momentIn(text, order, start) === "open order");
  if (open) throw fault(open, "open order");
  const zone = statedZone(columns.map((k) => table.headings?.[k].text).join());
  let first: Moment | undefined;
  const since = (row: Row) => {
    const cell = cellOf(row, date);
    if (cell.text === "") throw rowFault(cell, "has no date");
    const time = clock === undefined ? undefined : cellOf(row, clock);
    if (time?.text === "") throw rowFault(time, "has no time of day");
    const text = time ? `${dayOf(cell)} ${time.text}` : dayOf(cell);
    const moment = momentIn(text, order, start);
    if (typeof moment === "string") throw fault(cell, moment, text);
    first ??= moment;
    if (start.zone === undefined && moment.zone !== first.zone) throw fault(cell, "zone", text);
    const shift = start.zone === undefined ? 0 : start.zone - (moment.zone ?? zone ?? start.zone);
    return moment.seconds + shift - start.seconds;
  };
  return { columns, since };
}
