// Tables of values in time. Generated code calls `lookUp`; see portable.ts.

import type { Int } from "./portable.js";

export interface Table {
  readonly times: readonly number[];
  readonly values: readonly number[];
  readonly interpolate: "linear" | "step";
  readonly period?: number;
}

/** The stretch between two rows of a table: `value + slope * (t - start)` for `start <= t < end`. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly value: number;
  readonly slope: number;
}

/** How many periods lie between a table's first time and `time`. */
function periodsBefore(first: number, period: number, time: number): number {
  if (!(period > 0)) return 0;
  let periods = Math.floor((time - first) / period);
  if (first + (periods + 1) * period <= time) periods += 1;
  if (first + periods * period > time) periods -= 1;
  return periods;
}

/** The last row that starts no later than `time`, when all are `shift` later. */
function rowAt(times: ArrayLike<number>, rows: Int, shift: number, time: number): Int {
  let row: Int = 0;
  let high = rows - 1;
  while (row < high) {
    const middle = (row + high + 1) >> 1;
    if (times[middle] + shift <= time) row = middle;
    else high = middle - 1;
  }
  return row;
}

/** A table's value at `time`. With a period of 0 it does not repeat, and is level beyond its ends. */
export function lookUp(
  times: ArrayLike<number>,
  values: ArrayLike<number>,
  rows: Int,
  isLinear: boolean,
  period: number,
  time: number,
): number {
  const periods = periodsBefore(times[0], period, time);
  const row = rowAt(times, rows, periods * period, time);
  const start = times[row] + periods * period;
  if (!isLinear || time < start || (row === rows - 1 && period <= 0)) return values[row];
  const next = row < rows - 1 ? row + 1 : 0;
  const finish = times[next] + (row < next ? periods : periods + 1) * period;
  return values[row] + ((values[next] - values[row]) / (finish - start)) * (time - start);
}

/** The stretch that holds `time`. A table with no period keeps its end values beyond its ends. */
export function stretchAt(table: Table, time: number): Stretch {
  const { times, values, period } = table;
  const last = times.length - 1;
  if (period === undefined && time < times[0])
    return { start: time, end: times[0], value: values[0], slope: 0 };
  const cycle = periodsBefore(times[0], period ?? 0, time);
  const shift = cycle * (period ?? 0);
  const row = rowAt(times, times.length, shift, time);
  const start = times[row] + shift;
  const wrap = period === undefined ? Infinity : times[0] + (cycle + 1) * period;
  const end = row < last ? times[row + 1] + shift : wrap;
  const rise = values[row < last ? row + 1 : 0] - values[row];
  const slope = table.interpolate === "linear" ? rise / (end - start) : 0;
  return { start, end, value: values[row], slope };
}

/** Writes the time, then each table's value and slope. */
export function setClock(clock: Float64Array, tables: readonly Table[], time: number): void {
  clock[0] = time;
  for (let k = 0; k < tables.length; k++) {
    const { start, value, slope } = stretchAt(tables[k], time);
    clock[1 + 2 * k] = value + slope * (time - start);
    clock[2 + 2 * k] = slope;
  }
}
