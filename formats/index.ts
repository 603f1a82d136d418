// Joins the language to the readers of the files that a network may name.

import { inspectNetwork } from "../dsl/index.js";
import type { Readers } from "../dsl/program/readers.js";
import type { Reading, ReadOptions } from "../dsl/reading.js";
import { expandDatabase } from "./database/expansion.js";
import { readDatabase } from "./database/read.js";
import { readRows } from "./tables/csv.js";
import { readGrid } from "./tables/grid.js";
import { readSeries } from "./tables/series.js";

export const READERS: Readers = {
  table(source) {
    const rows = readRows(source);
    return {
      series: (request, report) => readSeries(source, rows, request, report),
      grid: (request, report) => readGrid(source, rows, request, report),
    };
  },
  database(source, at, report) {
    const database = readDatabase(source, at, report);
    return { expand: (request, items, faults) => expandDatabase(database, request, items, faults) };
  },
};

/** Reads and checks the text of a network. It never throws: every fault is a diagnostic. */
export function readNetwork(text: string, options: ReadOptions = {}): Reading {
  return inspectNetwork(text, options, READERS).reading;
}
