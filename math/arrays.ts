// What generated code does with whole arrays; see portable.ts.

import type { Int } from "./portable.js";

export function clearNumbers(length: Int, to: Float64Array): void {
  for (let k = 0; k < length; k++) to[k] = 0;
}

export function copyNumbers(length: Int, from: ArrayLike<number>, to: Float64Array): void {
  for (let k = 0; k < length; k++) to[k] = from[k];
}

export function copyIntegers(length: Int, from: ArrayLike<Int>, to: Int32Array): void {
  for (let k = 0; k < length; k++) to[k] = from[k];
}

export function scatterNumbers(
  length: Int,
  places: ArrayLike<Int>,
  from: ArrayLike<number>,
  to: Float64Array,
): void {
  for (let k = 0; k < length; k++) to[places[k]] = from[k];
}

/** A matrix in compressed rows, times a vector. */
export function multiplySparse(
  rows: Int,
  starts: ArrayLike<Int>,
  columns: ArrayLike<Int>,
  weights: ArrayLike<number>,
  from: ArrayLike<number>,
  to: Float64Array,
): void {
  for (let row = 0; row < rows; row++) {
    to[row] = 0;
    for (let k = starts[row]; k < starts[row + 1]; k++) to[row] += weights[k] * from[columns[k]];
  }
}

export function moveNumbers(
  length: Int,
  sources: ArrayLike<Int>,
  places: ArrayLike<Int>,
  from: ArrayLike<number>,
  to: Float64Array,
): void {
  for (let k = 0; k < length; k++) to[places[k]] = from[sources[k]];
}
