// The search moves each parameter along a coordinate in which a step of 1 is a large change.

import { brief, StoichError } from "../../runtime/errors.js";
import type { SensitivityModel } from "../sensitivity-model.js";

/** As typed: each end is a number with or without a unit, or empty. */
export type TypedBounds = readonly [name: string, lower: string, upper: string];

/** In the parameter's own unit. */
export interface Range {
  readonly start: number;
  readonly lower: number;
  readonly upper: number;
  readonly logarithmic: boolean;
}

export interface Coordinate extends Range {
  /** A change of the parameter that counts as large near `value`, and d(value) / d(coordinate). */
  span(value: number): number;
  of(value: number): number;
  valueAt(coordinate: number): number;
}

/** A further start lies within this factor of the first, on a side that has no bound. */
const REACH = 10;

export function rangesOf(
  { chosen, plain }: SensitivityModel,
  bounds: readonly TypedBounds[],
): Range[] {
  const refuse = (message: string) => new StoichError("usage", message);
  bounds.forEach(([name], k) => {
    if (!chosen.some((parameter) => parameter.name === name))
      throw refuse(`--bounds names ${name}, which is not among --params`);
    if (bounds.findIndex(([other]) => other === name) < k)
      throw refuse(`--bounds names ${name} twice`);
  });
  return chosen.map(({ name, start, unit }) => {
    const [, ...ends] = bounds.find(([other]) => other === name) ?? [name, "", ""];
    const [lower, upper] = ends.map((text, side) => {
      if (text === "") return side === 0 ? -Infinity : Infinity;
      const quantity = plain.reading.quantity(text, { parameter: name });
      if ("problem" in quantity)
        throw refuse(`cannot bound ${name} by "${text}": ${quantity.problem}`);
      return Number(((quantity.value - unit.offset) / unit.scale).toPrecision(14));
    });
    if (!(lower < upper)) throw refuse(`the lower bound of ${name} must be under its upper bound`);
    const inside = Math.min(upper, Math.max(lower, start));
    const logarithmic = inside > 0 && unit.offset === 0 && (lower > 0 || lower === -Infinity);
    return { start: inside, lower: logarithmic ? Math.max(0, lower) : lower, upper, logarithmic };
  });
}

export function movedStarts({ chosen }: SensitivityModel, ranges: readonly Range[]): string[] {
  return chosen.flatMap(({ name, start, unit }, j) =>
    brief(start) === brief(ranges[j].start)
      ? []
      : `warning: ${name} is ${brief(start, unit.label)}, outside its bounds, so it starts from ${brief(ranges[j].start, unit.label)}`,
  );
}

/**
 * The logarithm, or else asinh(value / size), which passes through zero and is a logarithm far from
 * it. `effective` is the change that would move the outputs by their own size.
 */
export function coordinateOf(range: Range, effective: number): Coordinate {
  const { start, lower, upper, logarithmic } = range;
  const size = [Math.abs(start), Math.min(upper - lower, effective), 1].find(
    (candidate) => candidate > 0 && candidate < Infinity,
  ) as number;
  const of = (value: number) => (logarithmic ? Math.log(value) : Math.asinh(value / size));
  return {
    ...range,
    span: (value) => (logarithmic ? value : Math.hypot(size, value)),
    of,
    valueAt(coordinate) {
      const exact = [lower, upper, start].find((value) => of(value) === coordinate);
      return exact ?? (logarithmic ? Math.exp(coordinate) : size * Math.sinh(coordinate));
    },
  };
}

/** Start number `k`, from 1, of a Kronecker sequence, which spreads evenly and needs no seed. */
export function furtherStart(coordinates: readonly Coordinate[], k: number): number[] {
  // The root of ratio^(d + 1) = ratio + 1, which for one dimension is the golden ratio.
  let ratio = 2;
  for (let round = 0; round < 60; round++) ratio = (1 + ratio) ** (1 / (coordinates.length + 1));
  return coordinates.map(({ start, lower, upper, of, valueAt }, j) => {
    const [low, high] = [lower, upper].map((bound, side) =>
      Number.isFinite(of(bound)) ? of(bound) : of(start) + (2 * side - 1) * Math.log(REACH),
    );
    return valueAt(low + ((0.5 + k / ratio ** (j + 1)) % 1) * (high - low));
  });
}
