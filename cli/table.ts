import Papa from "papaparse";
import type { KernelDescription } from "../runtime/kernel.js";
import type { Reporter } from "../runtime/reporting.js";
import type { Sink } from "./sink.js";

const TERMINAL_DIGITS = 7;
const MIN_WIDTH = 13;

export const heading = (name: string, unit: string) => (unit === "" ? name : `${name} (${unit})`);

/** Text is quoted where it must be, and marked where a spreadsheet would take it for a formula. */
export function csvLine(fields: readonly (string | number)[]): string {
  return `${fields.map((field) => (typeof field === "number" ? field : Papa.unparse([[field]], { escapeFormulae: true }))).join(",")}\n`;
}

/** A number to read, not to compute with. */
export function rounded(value: number): string {
  const short = Number(value.toPrecision(TERMINAL_DIGITS));
  return short !== 0 && (Math.abs(short) < 1e-4 || Math.abs(short) >= 1e9)
    ? short.toExponential()
    : String(short);
}

function alignedLine(fields: readonly (string | number)[], widths: readonly number[]): string {
  return `${fields
    .map((field, k) => (typeof field === "number" ? rounded(field) : field).padStart(widths[k]))
    .join("  ")
    .trimEnd()}\n`;
}

/** Writes results as CSV, or in columns on a terminal. A profile takes a line for each cell. */
export class Table {
  private readonly widths: readonly number[];
  private readonly lines: number;

  constructor(
    private readonly sink: Sink,
    private readonly kernel: KernelDescription,
    private readonly reporter: Reporter,
    private readonly withTime: boolean,
  ) {
    const { units, cells, x, places } = kernel;
    const profiles = reporter.columns.some(({ perCell }) => perCell);
    this.lines = profiles ? cells : 0;
    const columns = [
      ...(withTime ? [{ name: "time", unit: units.time }] : []),
      ...(profiles && places ? [{ name: x ? "channel" : "box", unit: "" }] : []),
      ...(profiles && x ? [{ name: "x", unit: units.length }] : []),
      ...reporter.columns,
    ];
    this.widths = columns.map(({ name, unit }) => Math.max(MIN_WIDTH, name.length, unit.length));
    if (!sink.isTerminal) this.line(columns.map(({ name, unit }) => heading(name, unit)));
    else
      for (const part of ["name", "unit"] as const)
        if (columns.some((column) => column[part]))
          this.line(columns.map((column) => column[part]));
  }

  /** Writes the reporter's present row. */
  add(time: number): void {
    const { columns, row } = this.reporter;
    const { x, places } = this.kernel;
    for (let cell = 0; cell < Math.max(1, this.lines); cell++) {
      const fields: (string | number)[] = this.withTime ? [time] : [];
      if (this.lines > 0 && places) fields.push(places[cell]);
      if (this.lines > 0 && x) fields.push(x[cell]);
      for (const { start, perCell } of columns) fields.push(row[perCell ? start + cell : start]);
      this.line(fields);
    }
  }

  private line(fields: readonly (string | number)[]): void {
    this.sink.write(this.sink.isTerminal ? alignedLine(fields, this.widths) : csvLine(fields));
  }
}
