// How a column of times or positions is counted, for forcings, profiles and observations.

import { isMonthName, momentIn, newYear, yearOf, type Moment } from "../../dsl/dates.js";
import type { Key } from "../../dsl/program/readers.js";
import { listOf, Refusal, type Report } from "../../dsl/report.js";
import type { WrittenUnit } from "../../dsl/units/measure.js";
import { bracketUnit, unitCalled, wordingOf } from "./axis-heading.js";
import { calendarOf, type Calendar } from "./calendar.js";
import type { Heading } from "./csv.js";
import { rowFault, RowReader } from "./rows.js";
import { cellOf, loose, type Table } from "./table.js";
import { headingUnit } from "./units.js";

export interface Axis {
  /** Absent for the network's own. */
  readonly unit?: WrittenUnit;
  /** Where the column counts from a date of its own. */
  readonly calendar?: Calendar;
}

export interface Setting {
  /** The unit of a column that names none. Absent in a network without units. */
  readonly usual?: string;
  readonly start?: Moment;
}

export const HEADED = { time: "time or date", position: "x" };

const DAY_OF_YEAR = /^(?:doy|[jy]day|(?:julian|year) ?day|day ?of ?(?:the )?year)$/;
const CALENDAR_YEAR = /^(?:(?:decimal|fractional) ?)?(?:year|yr|jahr|jaar|ann[ée]e|a[ñn]o)$/;

/** Years that come this near to the start's own are those of the calendar, and no durations. */
const NEAR_YEARS = 300;

/** Undefined where there is none. */
export function onlyCandidate(table: Table, columns: readonly number[], key: Key) {
  if (columns.length < 2) return columns.at(0);
  const cells = columns.map((k) => table.headings?.[k] ?? cellOf(table.rows[0], k));
  const names = listOf(cells.map(({ text }) => text).slice(0, 12), "or");
  throw new Refusal("table", `the ${key} could be ${names}`, cells[0].at, {
    help: `head the one that is meant ${HEADED[key]}`,
  });
}

/** The cells that are plain numbers, to tell what a column counts. */
function numbersIn({ rows }: Table, column: number): number[] {
  const texts = rows.map((row) => cellOf(row, column).text.replace(",", "."));
  return texts
    .filter(Boolean)
    .map(Number)
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
}

/** Whether the column holds years of the calendar, such as 1990, by its heading and its numbers. */
export function holdsYears(table: Table, column: number, near: number): boolean {
  if (!CALENDAR_YEAR.test(loose(table.headings?.[column].name ?? ""))) return false;
  const years = numbersIn(table, column);
  return years[0] > 1000 && years.some((year) => Math.abs(year - near) < NEAR_YEARS);
}

/** Seconds since 1970 for each number, where the heading ties it to the calendar. */
function datingOf(
  table: Table,
  column: number,
  heading: Heading,
  unit: WrittenUnit,
  start: Moment,
) {
  const since = /since[\s_]+(\d[^)\]]*)/i.exec(heading.text)?.[1].trim();
  const origin = since && momentIn(/^\d{4}$/.test(since) ? `${since}-01-01` : since);
  if (typeof origin === "object") {
    const shift = start.zone === undefined ? 0 : start.zone - (origin.zone ?? start.zone);
    return (count: number) => origin.seconds + shift + count * unit.size;
  }
  if (holdsYears(table, column, yearOf(start))) {
    return (year: number) => {
      const whole = Math.floor(year);
      return newYear(whole) + (year - whole) * (newYear(whole + 1) - newYear(whole));
    };
  }
  if (![heading.name, heading.unit ?? ""].some((text) => DAY_OF_YEAR.test(loose(text))))
    return undefined;
  const [first] = numbersIn(table, column);
  if (!(first < 367)) return undefined;
  // 1 January is day 1, unless the column has a day 0.
  return (day: number) => newYear(yearOf(start)) + (day - (first < 1 ? 0 : 1)) * unit.size;
}

function unitOf(heading: Heading, key: Key, usual: string, report: Report) {
  const stated = bracketUnit(heading, key);
  const other = stated ? undefined : headingUnit(heading);
  if (other) {
    const message = `${heading.name} is in ${other.label} here, but must be a ${key === "time" ? key : "length"}`;
    throw new Refusal("table", message, heading.at);
  }
  if (stated) return stated;
  const { unit, isPlain, doubt } = wordingOf(heading.name, key);
  if (doubt === undefined && (unit || isPlain)) return unit;
  const label = unit?.label ?? usual;
  const why = doubt === undefined ? "names no known unit" : `also says ${doubt}`;
  const message = `this column is read as the ${key} in ${label}, but its heading ${why}`;
  const help = `head it ${key === "time" ? key : "x"} (${label}), or with the unit that it is in`;
  report.warn("table", message, heading.at, { help });
  return unit;
}

/** The months of a year may stand for their beginnings, their middles or their ends. */
function checkMonths(table: Table, column: number, report: Report): void {
  const help = "under time (month), January runs from 0 to 1, so its mean belongs at 0.5";
  const cell = cellOf(table.rows[0], column);
  if (isMonthName(cell.text))
    throw rowFault(cell, `has ${cell.text}, which is a whole month`, help);
  const heading = table.headings?.[column];
  if (!heading || wordingOf(heading.name, "time").unit?.label !== "month") return;
  const months = numbersIn(table, column);
  const isOfYear = months.every((month) => Number.isInteger(month) && month >= 1 && month <= 12);
  if (isOfYear && !/months|time|elapsed|since|after/i.test(heading.name))
    report.warn("table", "month 1 is read as one month after t = 0", heading.at, { help });
}

/** `day,month,year` is one date, of which the first column is only a part. */
function checkParts({ headings = [] }: Table, column: number, report: Report): void {
  const parts = headings.filter(({ name }) => /^(?:year|month|day|doy|hour)$/i.test(name));
  const other = parts.find((part) => part !== headings[column]);
  if (!other || !parts.includes(headings[column])) return;
  const message = `the time is read from ${headings[column].name} alone, without ${other.name}`;
  const help = "if they are parts of a date, join them in a column headed date";
  report.warn("table", message, headings[column].at, { help });
}

/** Warns where the heading leaves a doubt. Throws a `Refusal`. */
export function axisOf(
  table: Table,
  column: number,
  key: Key,
  setting: Setting,
  report: Report,
): Axis {
  const { usual, start } = setting;
  const second = unitCalled("s", "time");
  const dates = key === "time" ? calendarOf(table, column, start) : undefined;
  if (dates) return { unit: second, calendar: dates };
  const heading = table.headings?.[column];
  // A network with no units cannot say what its numbers count.
  if (!heading || !usual || table.width < 2) return {};
  const unit = unitOf(heading, key, usual, report);
  if (key !== "time") return { unit };
  checkMonths(table, column, report);
  checkParts(table, column, report);
  const dating = unit && start && datingOf(table, column, heading, unit, start);
  if (!dating) return { unit };
  const rows = new RowReader(table, [column], report);
  const since: Calendar["since"] = (row) =>
    dating(rows.number(row, column, { what: key, isAxis: true })) - start.seconds;
  return { unit: second, calendar: { columns: [column], since } };
}
