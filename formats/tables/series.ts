// A column of values over a column of times or positions.

import type { Key, Series, SeriesRequest } from "../../dsl/program/readers.js";
import { listOf, Refusal, rounded, type Report } from "../../dsl/report.js";
import type { Name, Source } from "../../dsl/source.js";
import { axisOf, HEADED, onlyCandidate } from "./axis.js";
import { bracketUnit, isAxisHeading } from "./axis-heading.js";
import { dateColumns, isDateHeading, type Calendar } from "./calendar.js";
import { countsRows, isCounter, isNameless } from "./counter.js";
import type { Heading, Row, Rows } from "./csv.js";
import { isNumeric } from "./numbers.js";
import { rowFault, RowReader } from "./rows.js";
import { cellOf, headingCalled, loose, tableFrom, type Table } from "./table.js";
import { unitFromText, valueUnit } from "./units.js";

const KEY_NAMES = {
  time: /^time(?: (?:in )?(\S+))?$/,
  position: /^(?:x|distance|position|chainage)(?: (?:in )?(\S+))?$/,
};

function isKeyHeading(heading: Heading, key: Key): boolean {
  const match = KEY_NAMES[key].exec(loose(heading.name));
  if (match) return match[1] === undefined || unitFromText(match[1]) !== undefined;
  return key === "time" && isDateHeading(heading);
}

/** The column that is headed as the key, or else the first, unless that plainly holds something else. */
function keyColumn(table: Table, key: Key, wanted: Name, hasStart: boolean): number {
  const { headings = [] } = table;
  const isWanted = ({ name }: Heading) => loose(name) === loose(wanted.text);
  const keys = headings.filter((heading) => !isWanted(heading) && isKeyHeading(heading, key));
  // A first column headed t, days or km keeps its place against a column of dates or of map positions.
  const isPlaced = /^(t|[Hh]ours?|[Dd]ays?|km)$/.test(headings.at(0)?.name ?? "");
  const best = keys.find(({ name }) => /^time/i.test(name)) ?? (isPlaced ? headings[0] : keys[0]);
  if (best) return headings.indexOf(best);
  const dates = key === "time" ? dateColumns(table) : [];
  if (dates[0] === 0 || (headings.length === 0 && dates.length === 0)) return 0;
  const [first, second] = [headings.at(0), headings.at(1)];
  const isValues = first && second && isWanted(first) && !isWanted(second);
  const isNoKey = isValues || isCounter(table, 0);
  if (first && !isNoKey && (isAxisHeading(first, key) || bracketUnit(first, key))) return 0;
  const named = [...headings.keys()].filter(
    (k) => k > 0 && !isWanted(headings[k]) && isAxisHeading(headings[k], key),
  );
  // Under a heading that says nothing, what counts the rows or is no number gives way.
  const isLabel = countsRows(table, 0) || !isNumeric(table.rows[0][0].text);
  const givesWay = isNoKey || isLabel || (first !== undefined && isNameless(first));
  const isDated = dates.length > 0 && (hasStart || (givesWay && named.length === 0));
  const found = onlyCandidate(table, isDated ? dates : givesWay ? named : [], key);
  if (found !== undefined) return found;
  if (!first || !isNoKey) return 0;
  const others = headings.filter((heading) => heading !== first && !isWanted(heading));
  const names = listOf(others.map(({ text }) => text).slice(0, 12), "or");
  const why = isValues ? "" : `, as ${first.text || "the first"} counts the rows`;
  throw new Refusal("table", `no column is known to hold the ${key}${why}`, first.at, {
    help: `head the one that does ${HEADED[key]}${names && `; it could be ${names}`}`,
  });
}

/** The column that `wanted` names. Without a match, the only one will do unless it is `required`. */
function columnOf(
  table: Table,
  keys: readonly number[],
  wanted: Name,
  required: boolean,
  report: Report,
): number {
  const { at } = table.rows[0][0];
  const { file } = at.source;
  const others = [...Array(table.width).keys()].filter((k) => !keys.includes(k));
  if (others.length === 0) {
    throw new Refusal("table", `${file} needs at least two columns`, at, {
      help: "separate them with commas, semicolons or tabs, and start any title above them with #",
    });
  }
  const headings = table.headings?.filter((_, k) => !keys.includes(k)) ?? [];
  const match = headingCalled(headings, wanted.text);
  if (match) return others[headings.indexOf(match)];
  // A column headed count may hold values too.
  const counts = (k: number) => isCounter(table, k) && (others.length > 1 || countsRows(table, k));
  const lone = others.filter((k) => k > keys[0] || !counts(k));
  if (!required && lone.length === 1) return lone[0];
  const names = headings.map(({ name }) => name);
  const help =
    names.length > 0
      ? `choose ${listOf(names.slice(0, 12), "or")} with the field column`
      : "give the table a first row that names its columns";
  const advice = required ? report.offer(wanted.text, names, wanted.at, help) : { help };
  throw new Refusal("table", `${file} has no column ${wanted.text}`, wanted.at, advice);
}

/** Reports each row that is not two numbers in order. */
function pointsOf(
  table: Table,
  along: { readonly key: Key; readonly column: number; readonly calendar?: Calendar },
  column: number,
  report: Report,
) {
  const { key, calendar } = along;
  const rows = new RowReader(table, calendar ? [column] : [along.column, column], report);
  const what = table.headings?.[column].name || "value";
  const named = (row: Row, at: number) =>
    calendar?.columns.map((k) => cellOf(row, k).text).join(" ") ?? rounded(at);
  let last: { row: Row; at: number } | undefined;
  const points = rows.map((row) => {
    const at = calendar?.since(row) ?? rows.number(row, along.column, { what: key, isAxis: true });
    const before = last;
    last = { row, at };
    if (!before || at > before.at) return [at, rows.number(row, column, { what })];
    const order = `${named(row, at)} after ${named(before.row, before.at)}`;
    throw rowFault(cellOf(row, along.column), `has ${key} ${order}; the ${key}s must increase`);
  });
  if (rows.failed) return undefined;
  return { keys: points.map(([at]) => at), values: points.map(([, value]) => value) };
}

export function readSeries(
  source: Source,
  rows: Rows,
  request: SeriesRequest,
  report: Report,
): Series | undefined {
  const { key, column: wanted, start, seriesNames } = request;
  const table = tableFrom(
    source,
    rows,
    (heading) => loose(heading.name) === loose(wanted.text) || isKeyHeading(heading, key),
  );
  const first = keyColumn(table, key, wanted, start !== undefined);
  const { calendar, unit: keyUnit } = axisOf(table, first, key, request, report);
  // A lone column is no stand-in when it is headed by the name of another series.
  const isClaimed = seriesNames.some((name) =>
    table.headings?.some((one, k) => k !== first && loose(one.name) === loose(name)),
  );
  const taken = calendar?.columns ?? [first];
  const column = columnOf(table, taken, wanted, request.isRequired || isClaimed, report);
  const unit = valueUnit(request, table.headings?.[column]);
  const points = pointsOf(table, { key, column: first, calendar }, column, report);
  return points && { ...points, keyUnit, unit };
}
