import { brief, located, StoichError } from "../errors.js";
import type { RunOptions } from "../options.js";
import type { Problem, Settings } from "../problem.js";

const DEFAULT_INTERVALS = 100;
const MAX_ROWS = 1e8;
/** A row this share of an interval before the end is the last row, missed by rounding. */
const ROUNDING = 1e-9;

export interface RowTimes {
  readonly from: number;
  readonly until: number;
  readonly count: number;
  at(row: number): number;
}

export function listedTimes(from: number, times: readonly number[]): RowTimes {
  return { from, until: times[times.length - 1], count: times.length, at: (row) => times[row] };
}

export function rowTimes(
  { kernel }: Problem,
  settings: Settings,
  from: number,
  options: Omit<RunOptions, "parameters">,
): RowTimes {
  const until = options.until ?? settings.until;
  const refuse = (given: unknown, message: string, help: string) =>
    given === undefined
      ? new StoichError("model", located(kernel.where, "error", message, help))
      : new StoichError("usage", message);
  const time = (value: number) => brief(value, kernel.units.time);
  if (Number.isNaN(until))
    throw refuse(undefined, "the run has no end", "add `run` with `until = ...`, or give --until");
  if (!(until > from && until < Infinity)) {
    throw refuse(
      options.until ?? options.from,
      `the run must end after it starts, but goes from ${time(from)} to ${time(until)}`,
      "give a later `until`",
    );
  }
  const given = options.every ?? settings.every;
  const every = Number.isNaN(given) ? (until - from) / DEFAULT_INTERVALS : given;
  const intervals = Math.max(1, Math.ceil((until - from) / every - ROUNDING));
  if (!(every > 0 && intervals <= MAX_ROWS)) {
    throw refuse(
      options.every ?? options.until,
      `a row every ${time(every)} does not give between 1 and ${MAX_ROWS} rows`,
      "change `every`",
    );
  }
  // Decimal times come out as they are written: 3 / 10 is 0.3, where 3 * 0.1 is not.
  let scale = 1;
  const isWhole = (value: number) =>
    Math.abs(value * scale - Math.round(value * scale)) <= 1e-14 * Math.abs(value * scale);
  while (scale < 1e12 && !(isWhole(from) && isWhole(every))) scale *= 10;
  const [first, stride] =
    scale < 1e12
      ? [Math.round(from * scale), Math.round(every * scale)]
      : [from * scale, every * scale];
  return {
    from,
    until,
    count: intervals + 1,
    at: (row) => (row === intervals ? until : row === 0 ? from : (first + row * stride) / scale),
  };
}
