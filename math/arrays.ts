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
