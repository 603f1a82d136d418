// Makes long lists short without losing a peak. Nothing is averaged: what is kept was computed.

import type { Grid, Line } from "./data.js";

/** The most digits that a value is written with; beyond them lies rounding. */
const MAX_DIGITS = 12;
/** Values are written to this many digits of their range, so that a small wave stays smooth. */
const DIGITS_OF_RANGE = 4;
const LINE_DIGITS = 7;

/** Rounds values that share an axis, so that they take less room as text. */
export function rounderFor(lists: readonly (readonly number[])[], least = LINE_DIGITS) {
  let [low, high] = [Infinity, -Infinity];
  for (const values of lists)
    for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  const spare = Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low));
  const wanted = DIGITS_OF_RANGE + (high > low ? Math.ceil(spare) : 0);
  const digits = Math.min(MAX_DIGITS, Math.max(least, wanted));
  return (values: readonly number[]) => values.map((value) => Number(value.toPrecision(digits)));
}

/** The length of the stretches that leave at most `most` of `count` items, at `each` a stretch. */
function stretchOf(count: number, most: number, each: number): number {
  return count <= most ? 1 : Math.ceil(count / Math.max(1, Math.floor(most / each)));
}

/**
 * Takes `count` points in order. Keeps the first, the last, and of each stretch those at which
 * one of their `measures` is lowest or highest.
 */
export class Extremes<Point> {
  readonly thinned: boolean;
  private readonly stretch: number;
  private readonly kept: Point[] = [];
  /** For each measure, its lowest and then its highest in the present stretch. */
  private best: { readonly index: number; readonly score: number; readonly point: Point }[] = [];
  private seen = 0;

  constructor(
    private readonly count: number,
    most: number,
    private readonly measures: readonly ((point: Point) => number)[],
  ) {
    this.stretch = stretchOf(count - 2, most - 2, 2 * measures.length);
    this.thinned = this.stretch > 1;
  }

  add(point: Point): void {
    const index = this.seen++;
    if (index === 0 || index === this.count - 1) {
      this.endStretch();
      this.kept.push(point);
      return;
    }
    for (let k = 0; k < 2 * this.measures.length; k++) {
      const score = (k % 2 === 0 ? -1 : 1) * this.measures[k >> 1](point);
      if (k === this.best.length || score > this.best[k].score)
        this.best[k] = { index, score, point };
    }
    if (index % this.stretch === 0) this.endStretch();
  }

  get points(): readonly Point[] {
    return this.kept;
  }

  private endStretch(): void {
    const inOrder = this.best.sort((a, b) => a.index - b.index);
    inOrder.forEach(({ index, point }, k) => {
      if (k === 0 || inOrder[k - 1].index < index) this.kept.push(point);
    });
    this.best = [];
  }
}

export class LineThinner extends Extremes<readonly [along: number, value: number]> {
  constructor(count: number, most: number) {
    super(count, most, [([, value]) => value]);
  }

  line(): Line {
    const values = this.points.map(([, value]) => value);
    return { along: this.points.map(([along]) => along), values: rounderFor([values])(values) };
  }
}

/**
 * Thins rows whose columns must keep one axis. A stretch becomes two rows, at its two ends, with
 * each column's lowest and highest value in the order in which they came. That is exact where a
 * column only rises or falls, and elsewhere moves a value by less than one stretch.
 */
class Envelope {
  readonly along: number[] = [];
  readonly rows: number[][] = [];
  private readonly stretch: number;
  private seen = 0;
  private low: number[] = [];
  private high: number[] = [];
  private rising: boolean[] = [];

  constructor(
    private readonly count: number,
    most: number,
  ) {
    this.stretch = stretchOf(count, most, 2);
  }

  add(along: number, row: readonly number[]): void {
    const place = this.seen++ % this.stretch;
    if (place === 0) {
      [this.low, this.high, this.rising] = [[...row], [...row], row.map(() => true)];
      this.along.push(along);
    }
    const { low, high, rising } = this;
    for (let k = 0; k < row.length; k++) {
      if (row[k] < low[k]) [low[k], rising[k]] = [row[k], false];
      if (row[k] > high[k]) [high[k], rising[k]] = [row[k], true];
    }
    if (place < this.stretch - 1 && this.seen < this.count) return;
    this.rows.push(rising.map((up, k) => (up ? low[k] : high[k])));
    if (place === 0) return;
    this.along.push(along);
    this.rows.push(rising.map((up, k) => (up ? high[k] : low[k])));
  }
}

/** Takes `count` profiles in order, and gives a map of at most `most` by `most` values. */
export class MapThinner {
  readonly thinned: boolean;
  private readonly overTime: Envelope;

  constructor(
    count: number,
    private readonly x: readonly number[],
    private readonly most: number,
  ) {
    this.overTime = new Envelope(count, most);
    this.thinned = Math.max(count, x.length) > most;
  }

  add(time: number, profile: readonly number[]): void {
    this.overTime.add(time, profile);
  }

  map(): Grid {
    const { along: time, rows } = this.overTime;
    const overX = new Envelope(this.x.length, this.most);
    this.x.forEach((x, cell) =>
      overX.add(
        x,
        rows.map((row) => row[cell]),
      ),
    );
    const round = rounderFor(overX.rows, DIGITS_OF_RANGE);
    const values = time.map((_, row) => round(overX.rows.map((column) => column[row])));
    return { time, x: overX.along, values };
  }
}
