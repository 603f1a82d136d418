import { LIMITS } from "../../dsl/limits.js";
import type { Grid, GridRequest, GridWithUnits } from "../../dsl/program/readers.js";
import { listOf, Refusal, type Report } from "../../dsl/report.js";
import type { Name, Source } from "../../dsl/source.js";
import type { Cell, Heading, Rows } from "./csv.js";
import { rowFault, rowName, RowReader } from "./rows.js";
import { headingCalled, loose, tableFrom, type Table } from "./table.js";
import { valueUnit, headingUnit } from "./units.js";

/** The columns in which a sweep says how each member went. */
const BOOKKEEPING = ["member", "status", "message"];

type Headed = Table & { readonly headings: readonly Heading[] };

interface Point {
  readonly first: Cell;
  readonly place: readonly number[];
  readonly value: number;
}

function pointsOf(table: Headed, keys: readonly number[], column: number, report: Report) {
  const { headings } = table;
  const rows = new RowReader(table, [...keys, column], report);
  const [, status, message] = BOOKKEEPING.map((word) =>
    headings.findIndex(({ name }) => name === word),
  );
  const said = (row: readonly Cell[]) =>
    row[message]?.text ? `: ${row[message].text.slice(0, 200)}` : "";
  const warned = table.rows.find((row) => row[status]?.text === "warning");
  if (warned) {
    const text = `${rowName(warned[0])} is a member that drew a warning${said(warned)}`;
    report.warn("table", text, warned[status].at);
  }
  const gap =
    "a grid needs every point; mend this one, or remove all rows that share one of its values";
  const points = rows.map((row): Point => {
    if (row[status]?.text === "failed")
      throw rowFault(row[status], `is a member that failed${said(row)}`, gap);
    const read = (index: number) =>
      rows.number(row, index, { what: headings[index].name, isAxis: index !== column, gap });
    return { first: row[0], place: keys.map(read), value: read(column) };
  });
  return rows.failed ? undefined : points;
}

/** The first combination of the axes' values that no row has. It is among the first `rows + 1`. */
function firstGap(axes: Grid["axes"], has: (place: readonly number[]) => boolean): number[] {
  for (let index = 0; ; index++) {
    const place = placeAt(axes, index);
    if (!has(place)) return place;
  }
}

function placeAt(axes: Grid["axes"], index: number): number[] {
  const place: number[] = [];
  for (const axis of axes.toReversed()) {
    place.unshift(axis[index % axis.length]);
    index = Math.floor(index / axis.length);
  }
  return place;
}

/** The values of `column` over the columns `keys`, from one row for each point, in any order. */
function gridOf(
  table: Headed,
  keys: readonly number[],
  column: number,
  report: Report,
): Grid | undefined {
  const { headings, rows } = table;
  if (rows.length > LIMITS.gridPoints) {
    const message = `a look-up function takes at most ${LIMITS.gridPoints} points, not ${rows.length}`;
    throw new Refusal("limit", message, rows[LIMITS.gridPoints][0].at);
  }
  const points = pointsOf(table, keys, column, report);
  if (!points) return undefined;
  const named = (place: readonly number[]) =>
    place.map((value, k) => `${headings[keys[k]].name} = ${value}`).join(", ");
  const byPlace = new Map<string, Point>();
  for (const point of points) {
    const earlier = byPlace.get(point.place.join());
    if (earlier) {
      const message = `${rowName(point.first)} repeats the point ${named(point.place)}`;
      throw new Refusal("table", message, point.first.at, {
        related: [{ at: earlier.first.at, message: "the first is here" }],
        help: "each column that was varied must be an argument of the function",
      });
    }
    byPlace.set(point.place.join(), point);
  }
  const axes = keys.map((key, k) => {
    const axis = [...new Set(points.map(({ place }) => place[k]))].sort((a, b) => a - b);
    if (axis.length > 1) return axis;
    const { name, at } = headings[key];
    throw new Refusal("table", `${name} has one value, and interpolation needs two`, at);
  });
  if (axes.reduce((count, axis) => count * axis.length, 1) > points.length) {
    const gap = firstGap(axes, (place) => byPlace.has(place.join()));
    throw new Refusal("table", `the grid has no row for ${named(gap)}`, headings[keys[0]].at, {
      help: "it needs every combination of the arguments' values; random samples make no grid",
    });
  }
  const values = points.map((_, index) => byPlace.get(placeAt(axes, index).join())?.value ?? NaN);
  return { axes, values };
}

function columnFor(headings: readonly Heading[], { text, at }: Name, report: Report): Heading {
  const heading = headingCalled(headings, text);
  if (heading) return heading;
  const names = headings.map(({ name }) => name);
  const advice = report.offer(text, names, at, `its columns are ${listOf(names.slice(0, 20))}`);
  throw new Refusal("table", `${headings[0].at.source.file} has no column ${text}`, at, advice);
}

export function readGrid(
  source: Source,
  rows: Rows,
  request: GridRequest,
  report: Report,
): GridWithUnits | undefined {
  const { name, formals, column: wanted } = request;
  const table = tableFrom(source, rows, (heading) =>
    [wanted, ...formals].some(({ text }) => loose(text) === loose(heading.name)),
  );
  const { headings } = table;
  if (!headings || formals.length === 0) {
    const message = `${name} needs arguments, and a table whose first row names a column for each`;
    throw new Refusal("table", message, request.at);
  }
  const keys = formals.map((formal) => columnFor(headings, formal, report));
  const others = headings.filter((one) => !keys.includes(one) && !BOOKKEEPING.includes(one.name));
  const lone = others.length === 1 && !request.isRequired;
  const heading = lone ? others[0] : columnFor(headings, wanted, report);
  const columns = [...keys, heading].map((one) => headings.indexOf(one));
  const twice = columns.findIndex((column, k) => columns.indexOf(column) < k);
  if (twice >= 0) {
    const message = `${name} reads the column ${headings[columns[twice]].name} twice`;
    throw new Refusal("table", message, (formals[twice] ?? wanted).at);
  }
  const axisUnits = keys.map((key) => (request.hasUnits ? headingUnit(key) : undefined));
  const unit = valueUnit(request, heading);
  const grid = gridOf({ ...table, headings }, columns.slice(0, -1), columns[keys.length], report);
  return grid && { ...grid, axisUnits, unit };
}
