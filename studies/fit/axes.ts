// Finds the times and positions of observations, and their units.

import type { Network } from "../../dsl/network.js";
import type { Key } from "../../dsl/program/readers.js";
import type { Report } from "../../dsl/report.js";
import { axisOf, holdsYears, onlyCandidate } from "../../formats/tables/axis.js";
import { isAxisHeading } from "../../formats/tables/axis-heading.js";
import { dateColumns, isDateHeading, type Calendar } from "../../formats/tables/calendar.js";
import type { Table } from "../../formats/tables/table.js";
import { unitFromText } from "../../formats/tables/units.js";
import type { Layout } from "./columns.js";

/** What the observations are compared with. */
export interface ObservedModel {
  readonly network: Network;
  /** For each output, whether it varies in space. */
  readonly perCell: readonly boolean[];
  /** When the run starts. */
  readonly from: number;
  /** Whether the user has said that the data are of the steady state. */
  readonly steady: boolean;
}

/** Any year of the era in which people measure. */
const MODERN_YEAR = 2000;

/** Among the columns that stand for nothing else. */
function timeColumn(table: Table, spare: readonly number[], hasStart: boolean) {
  const { headings = [] } = table;
  const headed = spare.find((k) => isDateHeading(headings[k]));
  if (headed !== undefined) return headed;
  // An age beside a depth is that of the sediment.
  const isAge = (k: number) => k > 0 && /^age/i.test(headings[k].name);
  const named = spare.filter((k) => isAxisHeading(headings[k], "time") && !isAge(k));
  const dates = dateColumns(table).filter((k) => spare.includes(k));
  const isDated = dates.length > 0 && (named.length === 0 || (hasStart && named[0] !== 0));
  return onlyCandidate(table, isDated ? dates : named, "time");
}

/** Where no column is plainly headed as an axis that is needed, another heading or dates may tell. */
export function withAxes(
  table: Table,
  layout: Layout,
  { network, perCell, steady, from }: ObservedModel,
  report: Report,
): Layout & { calendar?: Calendar } {
  const { headings = [] } = table;
  const { units, startDate: start, domain } = network;
  const spare = layout.unknown.map((heading) => headings.indexOf(heading));
  const along = (index: number | undefined, key: Key, usual: string) => {
    if (index === undefined) return undefined;
    const { unit, calendar } = axisOf(table, index, key, { usual, start }, report);
    const scale = unit ? unit.size / (unitFromText(usual)?.size ?? NaN) : 1;
    const heading = headings[index];
    return { index: calendar?.columns[0] ?? index, heading, scale, offset: 0, calendar };
  };
  const times = layout.time?.index ?? (steady ? undefined : timeColumn(table, spare, !!start));
  const time = along(times, "time", units.time);
  if (time && !time.calendar && from === 0 && holdsYears(table, time.index, MODERN_YEAR)) {
    report.warn("table", "these years are read as times since t = 0", time.heading.at, {
      help: 'for years of the calendar, add the date of t = 0 to units, as in start = "1990-01-01"',
    });
  }
  const hasLength = domain.kind === "column" || domain.kind === "channels";
  const needsX = hasLength && layout.measured.some(({ output }) => perCell[output]);
  const positions = spare.filter((k) => needsX && isAxisHeading(headings[k], "position"));
  const x = along(
    layout.x?.index ?? onlyCandidate(table, positions, "position"),
    "position",
    units.length,
  );
  const taken = [times, x?.index, ...(time?.calendar?.columns ?? [])];
  const unknown = spare.filter((k) => !taken.includes(k)).map((k) => headings[k]);
  return { ...layout, time, x, unknown, calendar: time?.calendar };
}
