// Follows the outputs through the rows of a run, and keeps as much as a page has room for.

import type { Column } from "../../runtime/reporting.js";
import type { Track } from "./data.js";
import type { Place } from "./places.js";
import { LineThinner, MapThinner } from "./thinning.js";

/** Is shown each row in turn. A steady state is one row. */
export interface Recorder<Result> {
  add(time: number, row: Float64Array): void;
  finish(): { readonly result: Result; readonly thinned: boolean };
}

export interface Extent {
  readonly rows: number;
  readonly steady: boolean;
  /** This case's share of the page. */
  readonly share: number;
}

/** The points of all curves on a page, and of one. A plot is a few hundred pixels wide. */
const CURVE_POINTS = { page: 100_000, least: 60, most: 1000 };
/** The values of all maps on a page, and those along either side of one. */
const MAP_VALUES = { page: 500_000, least: 16, most: 200 };
/** A run's profiles are kept at this many times. */
const SNAPSHOTS = 5;
/** A change under this share of an output's greatest value is the solver's error. */
const STILL = 1e-6;

const within = (value: number, { least, most }: typeof CURVE_POINTS) =>
  Math.min(most, Math.max(least, Math.floor(value)));

export function pointsEach(curves: number, { share }: Extent): number {
  return within((share * CURVE_POINTS.page) / curves, CURVE_POINTS);
}

/** Tells whether any value has moved from where it was in the first row. */
class ChangeDetector {
  private first?: readonly number[];
  private slack = 0;
  still = true;

  add(values: readonly number[]): void {
    if (!this.first)
      this.slack = STILL * values.reduce((most, v) => Math.max(most, Math.abs(v)), 0);
    const first = (this.first ??= values);
    this.still &&= values.every((value, k) => Math.abs(value - first[k]) <= this.slack);
  }
}

type Heading = Pick<Track, "name" | "unit" | "place">;

function seriesRecorder(
  heading: Heading,
  item: number,
  { rows, steady }: Extent,
  points: number,
): Recorder<Track> {
  const thinner = new LineThinner(rows, points);
  const stillness = new ChangeDetector();
  return {
    add(time, row) {
      thinner.add([time, row[item]]);
      stillness.add([row[item]]);
    },
    finish() {
      const series = thinner.line();
      const kept = steady ? { value: series.values[0] } : { series, still: stillness.still };
      return { result: { ...heading, ...kept }, thinned: thinner.thinned };
    },
  };
}

function profileRecorder(
  heading: Heading,
  { items, x }: { items: readonly number[]; x: readonly number[] },
  { rows, steady }: Extent,
  room: { points: number; side: number },
): Recorder<Track> {
  const rowOf = (k: number) => Math.round((k * (rows - 1)) / (SNAPSHOTS - 1));
  const wanted = new Set(Array.from({ length: SNAPSHOTS }, (_, k) => rowOf(k)));
  const map = steady || x.length < 2 ? undefined : new MapThinner(rows, x, room.side);
  const profiles: NonNullable<Track["profiles"]>[number][] = [];
  const stillness = new ChangeDetector();
  let seen = 0;
  return {
    add(time, row) {
      const values = items.map((item) => row[item]);
      map?.add(time, values);
      stillness.add(values);
      if (!wanted.has(seen++)) return;
      const thinner = new LineThinner(x.length, room.points);
      values.forEach((value, cell) => thinner.add([x[cell], value]));
      profiles.push({ ...thinner.line(), time: steady ? undefined : time });
    },
    finish() {
      const still = !steady && stillness.still;
      const drawn = still ? undefined : map;
      return {
        result: { ...heading, profiles, map: drawn?.map(), still },
        thinned: x.length > room.points || (drawn?.thinned ?? false),
      };
    },
  };
}

export function trackRecorders(
  columns: readonly Column[],
  places: readonly Place[],
  extent: Extent,
): Recorder<Track>[] {
  const whole: Place = { name: "", cells: [0], shares: [1] };
  const tracks = columns.flatMap((column) =>
    (column.perCell ? places : [whole]).map((place) => ({ column, place })),
  );
  const maps = tracks.filter(({ place }) => place.x).length;
  const points = pointsEach(tracks.length + (extent.steady ? 0 : maps * (SNAPSHOTS - 1)), extent);
  const side = within(Math.sqrt((extent.share * MAP_VALUES.page) / maps), MAP_VALUES);
  return tracks.map(({ column: { name, unit, start }, place: { name: place, cells, x } }) => {
    const items = cells.map((cell) => start + cell);
    return x
      ? profileRecorder({ name, unit, place }, { items, x }, extent, { points, side })
      : seriesRecorder({ name, unit, place }, items[0], extent, points);
  });
}
