// Compares what is printed today with what a release printed.

import Papa from "papaparse";
import { expect } from "vitest";
import { TOLERANCE } from "./frozen.js";

/** Under these fields, numbers measure work or rounding. Only their type is promised. */
const EFFORT = ["stats", "methods", "closure", "relativeClosure"];
/** Under these, text is for people. */
const PROSE = ["warnings", "message"];

const typeOf = (value) => (value === null ? "null" : Array.isArray(value) ? "list" : typeof value);
const largestIn = (value) =>
  Math.max(0, ...[value].flat(Infinity).filter(Number.isFinite).map(Math.abs));

function* faultsIn(today, frozen, tolerance, path, scale) {
  const fault = { at: path.join("."), frozen, today };
  const isUnder = (fields) => path.some((field) => fields.includes(field));
  if (typeOf(today) !== typeOf(frozen)) yield fault;
  else if (isUnder(PROSE) || Object.is(today, frozen)) return;
  else if (typeof frozen === "number") {
    // A frozen zero may be the sum of terms that cancel.
    const slack = scale > 0 ? tolerance * scale : 1e-12;
    if (!isUnder(EFFORT) && !(Math.abs(today - frozen) <= slack)) yield fault;
  } else if (typeof frozen !== "object") yield fault;
  else if (Array.isArray(frozen) && today.length !== frozen.length) yield fault;
  else
    for (const [key, part] of Object.entries(frozen)) {
      const own = Array.isArray(frozen) && scale > 0 ? scale : largestIn(part);
      yield* faultsIn(today[key], part, tolerance, [...path, key], own);
    }
}

/**
 * Today's data has every frozen field, with its type, and may have more. Numbers agree to a share
 * of the largest in their list.
 */
export function expectAlike(today, frozen, tolerance = TOLERANCE) {
  expect([...faultsIn(today, frozen, tolerance, [], 0)]).toEqual([]);
}

/** JSON, or the headings and columns of CSV. */
export function dataIn(text) {
  if (text.startsWith("{")) return JSON.parse(text);
  const options = { delimiter: ",", dynamicTyping: true, skipEmptyLines: true };
  const [headings = [], ...rows] = Papa.parse(text, options).data;
  const columns = headings.map((heading, k) => [heading, rows.map((row) => row[k])]);
  return { headings, columns: Object.fromEntries(columns) };
}
