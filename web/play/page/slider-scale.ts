import type { ParameterControl } from "../protocol.js";

/** A slider has this many steps on each side of its middle. */
export const STEPS = 50;
/** How far a temperature's slider reaches each way, in kelvin. */
const WARMING = 20;
/** How far that of any other quantity with a unit reaches, as a factor. */
const FACTOR = 10;
const DIGITS = 3;

/** Relates a slider's position, from -STEPS to STEPS, to its parameter's value. */
export interface SliderScale {
  valueAt(position: number): number;
  positionOf(value: number): number;
}

function linearScale(middle: number, reach: number): SliderScale {
  return {
    valueAt: (position) => middle + (reach * position) / STEPS,
    positionOf: (value) => (STEPS * (value - middle)) / reach,
  };
}

function exactScale({ value: base, unit }: ParameterControl): SliderScale {
  if (unit === "degC") return linearScale(base, WARMING);
  if (base === 0) return linearScale(0.5, 0.5);
  if (unit === "K") return linearScale(base, Math.min(WARMING, Math.abs(base)));
  if (unit === "") return linearScale(base, Math.abs(base));
  const steps = (Math.sign(base) * STEPS) / Math.log(FACTOR);
  return {
    valueAt: (position) => base * Math.exp(position / steps),
    positionOf: (value) => steps * Math.log(Math.max(0, value / base)),
  };
}

/** Its values are round, but for the file's own, which it gives back exactly. */
export function scaleOf(control: ParameterControl): SliderScale {
  const exact = exactScale(control);
  const positionOf = (value: number) =>
    Math.max(-STEPS, Math.min(STEPS, Math.round(exact.positionOf(value))));
  return {
    positionOf,
    valueAt(position) {
      if (position === positionOf(control.value)) return control.value;
      const value = exact.valueAt(position);
      const round = Number(value.toPrecision(DIGITS));
      return positionOf(round) === position ? round : Number(value.toPrecision(DIGITS + 2));
    },
  };
}
