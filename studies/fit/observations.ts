// Reads a table of measurements into the network's own units.

import { listOf, Refusal, rounded, type Report } from "../../dsl/report.js";
import type { Source } from "../../dsl/source.js";
import type { Cell, Row } from "../../formats/tables/csv.js";
import { RowReader } from "../../formats/tables/rows.js";
import { cellOf, readTable } from "../../formats/tables/table.js";
import { checked } from "../../library/pipeline.js";
import { regionsOf, stencilAt, type Region, type Stencil } from "../grid/cells.js";
import { withAxes, type ObservedModel } from "./axes.js";
import { adviceOn, isKnownHeading, layoutOf, type DataColumn, type Layout } from "./columns.js";

export interface Observation {
  readonly output: number;
  /** Absent for the steady state. */
  readonly time?: number;
  readonly x?: number;
  readonly place?: string;
  readonly stencil: Stencil;
  readonly value: number;
  /** One standard deviation. */
  readonly uncertainty?: number;
}

/** A position or a time may lie this share outside its range, through rounding. */
const SLACK = 1e-9;

const GAP = "leave the cell empty, or write NA, where there is no value";

/** In the network's unit; undefined where there is no value, or no such column. */
type NumberReader = (row: Row, column: DataColumn | undefined) => number | undefined;

function refuse({ at }: Cell, message: string, help?: string): never {
  throw new Refusal("table", message, at, { help });
}

function regionOf(row: Row, { place }: Layout, regions: readonly Region[], of: Cell): Region {
  const cell = place && cellOf(row, place.index);
  if (regions.length === 1 && (!cell?.text || regions[0].name === undefined)) return regions[0];
  const kind = regions[0].edges ? "channel" : "box";
  const names = listOf(regions.map(({ name }) => name ?? "").slice(0, 12), "or");
  if (!cell?.text)
    refuse(of, `this value needs a ${kind}`, `give ${names} in a column headed ${kind}`);
  const region = regions.find(({ name }) => name === cell.text);
  return region ?? refuse(cell, `there is no ${kind} ${cell.text}`, `choose ${names}`);
}

function* observationsIn(
  row: Row,
  layout: Layout,
  { network, perCell, from }: ObservedModel,
  regions: readonly Region[],
  readNumber: NumberReader,
): Generator<Observation> {
  const { units } = network;
  const read = (column?: DataColumn) => readNumber(row, column);
  const timeOf = (column: DataColumn) => {
    const cell = cellOf(row, column.index);
    const time = read(column) ?? refuse(cell, "this row has no time");
    if (time < from - SLACK * Math.abs(from))
      refuse(cell, `this time is before the run starts, at ${rounded(from)} ${units.time}`.trim());
    return Math.max(time, from);
  };
  const siteOf = (of: Cell) => {
    const region = regionOf(row, layout, regions, of);
    const { edges, name: place } = region;
    if (!edges) return { place, stencil: stencilAt(region) };
    const x = read(layout.x);
    if (!layout.x || x === undefined)
      refuse(
        of,
        "this output varies in space, so its value needs a position",
        "give it in a column headed x",
      );
    const [first, last] = [edges[0], edges[edges.length - 1]];
    if (Math.max(first - x, x - last) > SLACK * (last - first)) {
      const span = `from ${rounded(first)} to ${rounded(last)} ${units.length}`.trim();
      refuse(
        cellOf(row, layout.x.index),
        `this position lies outside the domain, which runs ${span}`,
      );
    }
    return { x, place, stencil: stencilAt(region, x) };
  };

  for (const column of layout.measured) {
    const { output, uncertainty: spread, heading } = column;
    const value = read(column);
    if (value === undefined) continue;
    const time = layout.time && timeOf(layout.time);
    const site = perCell[output]
      ? siteOf(cellOf(row, column.index))
      : { stencil: { cell: 0, share: 0 } };
    const stated = read(spread) ?? NaN;
    const written = Math.abs(value - column.offset);
    const uncertainty = spread && (spread.relative ? stated * written : stated);
    if (spread && !(Number(uncertainty) > 0))
      refuse(
        cellOf(row, spread.index),
        `this value of ${heading.name} needs an uncertainty above 0`,
      );
    yield { output, time, ...site, value, uncertainty };
  }
}

function checkLayout(
  layout: Layout,
  first: Cell,
  { network, steady }: ObservedModel,
  report: Report,
) {
  const { time, measured, unknown } = layout;
  const named = unknown.filter(({ text }) => text !== "");
  if (measured.length === 0) {
    const help =
      named.length > 1 || layout.time || layout.x
        ? adviceOn(named[0] ?? { ...first, name: "" }, network)
        : "a row above the numbers must name the columns";
    refuse(named[0] ?? first, `no column is named after an output of ${network.name}`, help);
  }
  if (time && steady)
    refuse(
      time.heading,
      "these data have times, so they are not of a steady state",
      "leave out --steady, or this column",
    );
  // A time under another name must not turn a time course into replicates of a steady state.
  if (!time && !steady && named.length > 0) {
    const help = `head the times with time, or give --steady if there are none; otherwise ${adviceOn(named[0], network)}`;
    refuse(named[0], `there is no time column, and ${named[0].name} is not an output`, help);
  }
  for (const { heading, output } of measured) {
    const { name } = network.outputs[output];
    if (heading.name !== name && heading.name.toLowerCase() === name.toLowerCase())
      report.warn("table", `${heading.name} is taken to be the output ${name}`, heading.at);
  }
  for (const heading of named) {
    const message = `${heading.name} is not an output, so this column is left out`;
    report.warn("table", message, heading.at, { help: adviceOn(heading, network) });
  }
}

/** A flux that is written beside each point of a profile, as `stoich run` does, was measured once. */
function withoutEchoes(
  observations: readonly Observation[],
  { perCell }: ObservedModel,
): Observation[] {
  const seen = new Set<string>();
  return observations.filter(({ output, time, value, uncertainty }) => {
    const key = `${output} ${time} ${value} ${uncertainty}`;
    return perCell[output] || (!seen.has(key) && seen.add(key));
  });
}

function read(source: Source, model: ObservedModel, report: Report): Observation[] {
  const table = readTable(source, (heading) => isKnownHeading(heading, model.network));
  const { headings } = table;
  if (!headings) refuse(table.rows[0][0], "the first row must name the columns");
  const layout = withAxes(table, layoutOf(headings, model.network), model, report);
  checkLayout(layout, headings[0], model, report);
  const { time, x, measured, calendar } = layout;
  const numeric = [
    calendar ? undefined : time,
    x,
    ...measured.flatMap((one) => [one, one.uncertainty]),
  ];
  const reader = new RowReader(
    table,
    numeric.flatMap((column) => column?.index ?? []),
    report,
  );
  const readNumber: NumberReader = (row, column) => {
    if (!column) return undefined;
    const { index, heading, scale, offset } = column;
    const wanted = { what: heading.name, isAxis: column === time, gap: GAP };
    const value =
      calendar && column === time ? calendar.since(row) : reader.optional(row, index, wanted);
    if (value === undefined) return undefined;
    const converted = value * scale + offset;
    return Number.isFinite(converted) ? converted : refuse(row[index], "this number is too large");
  };
  const regions = regionsOf(model.network);
  const observations = reader
    .map((row) => [...observationsIn(row, layout, model, regions, readNumber)])
    .flat();
  if (report.failed) return [];
  if (observations.length === 0) refuse(headings[0], "this table holds no measured value");
  for (const { output, heading, uncertainty } of measured) {
    const own = observations.filter((one) => one.output === output);
    if (own.length === 0) report.warn("table", `${heading.name} has no values`, heading.at);
    // Zeros have no scatter, so they would outweigh every other observation.
    else if (!uncertainty && own.every(({ value }) => value === 0))
      refuse(
        heading,
        `every value of ${heading.name} is 0, which says nothing of how near to 0`,
        `give a column ${heading.name}_sd, such as the detection limit`,
      );
  }
  return (x ?? layout.place) ? withoutEchoes(observations, model) : observations;
}

/** Throws with all the faults of the file. Adds to `warnings` for columns that are left out. */
export function readObservations(
  source: Source,
  model: ObservedModel,
  warnings: string[],
): Observation[] {
  return checked((report) => read(source, model, report), warnings);
}
