// Reads the numbers of a table row by row, for every kind of table.

import { isClock } from "../../dsl/dates.js";
import { Refusal, type Report } from "../../dsl/report.js";
import { positionAt } from "../../dsl/source.js";
import type { Cell, Row } from "./csv.js";
import { isMissing, isNumeric, notationOf, numberIn, type Notation } from "./numbers.js";
import { cellOf, type Table } from "./table.js";

/** Loggers and archives write these where they have no value. */
const MISSING_CODE = /^[-−]9{3,}([.,][09]+)?$/;
const TOTAL = /^(?:(?:grand )?totals?|sum):?$/i;
const GAP = "fill the gap or remove the row";

export function rowName({ at }: Cell): string {
  return `row ${positionAt(at.source, at.start).line}`;
}

export function rowFault(cell: Cell, message: string, help?: string): Refusal {
  return new Refusal("table", `${rowName(cell)} ${message}`, cell.at, help ? { help } : {});
}

function helpOn(text: string): string | undefined {
  if (text.startsWith("=")) return "this formula has no value yet; open the workbook and save it";
  if (text.endsWith("%")) return "a percentage needs (%) in its heading";
  if (isClock(text))
    return "a time of day needs a column headed date; for a duration, give a number";
  return undefined;
}

export interface Wanted {
  /** What a message calls the number. */
  readonly what: string;
  /** A time or a position, for which -999 is no code. */
  readonly isAxis?: boolean;
  /** What to do where there is no value. */
  readonly gap?: string;
}

/** Reads numbers from some columns of a table, which must agree in their decimal mark. */
export class RowReader {
  failed = false;
  private readonly notation: Notation;

  constructor(
    private readonly table: Table,
    columns: readonly number[],
    private readonly report: Report,
  ) {
    const texts = table.rows.flatMap((row) => columns.map((k) => this.textOf(row[k], k)));
    this.notation = notationOf(texts, table.delimiter);
  }

  /** What `read` makes of each row. Where it throws a `Refusal`, that is reported instead. */
  map<Result>(read: (row: Row) => Result): Result[] {
    const { rows, width } = this.table;
    const results: Result[] = [];
    for (const row of rows) {
      try {
        if (row === rows.at(-1) && TOTAL.test(row[0].text))
          throw rowFault(
            row[0],
            "looks like a row of totals",
            "remove it, or give it another name",
          );
        const extra = row.find((cell, index) => index >= width && cell.text !== "");
        const help = "between commas, a number needs a decimal point; start any title with #";
        if (extra) throw rowFault(extra, `has more than the ${width} columns of the first`, help);
        results.push(read(row));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        this.report.refuse(error);
        this.failed = true;
        if (this.report.isFull) break;
      }
    }
    return results;
  }

  /** Undefined for a blank, `NA` and the like. */
  optional(row: Row, index: number, { what, isAxis, gap = GAP }: Wanted): number | undefined {
    const cell = cellOf(row, index);
    const text = this.textOf(cell, index);
    if (isMissing(text)) return undefined;
    if (!isAxis && MISSING_CODE.test(text)) {
      const help = `${gap}; if it is a value, write ${text}e0`;
      throw rowFault(cell, `has ${text}, which looks like a code for a missing value`, help);
    }
    const value = numberIn(text, this.notation);
    if (typeof value === "string") {
      const [mark, whole] = [value === "," ? "comma" : "point", text.replace(value, "")];
      const message = `has ${text}, whose ${mark} may be decimal or mark thousands`;
      throw rowFault(cell, message, `write ${text}0 or ${whole}, and use one decimal mark`);
    }
    if (!Number.isNaN(value)) return value;
    if (/^[<>≤≥]/.test(text) && isNumeric(text.slice(1).trim()))
      throw rowFault(cell, `has ${text}, which is a limit and not a value`, gap);
    const message = `has ${JSON.stringify(text.slice(0, 40))} where its ${what} should be`;
    throw rowFault(cell, message, helpOn(text));
  }

  number(row: Row, index: number, wanted: Wanted): number {
    const value = this.optional(row, index, wanted);
    if (value !== undefined) return value;
    const cell = cellOf(row, index);
    throw rowFault(
      cell,
      `has no ${wanted.what}${cell.text && ` (${cell.text})`}`,
      wanted.gap ?? GAP,
    );
  }

  private textOf(cell: Cell | undefined, index: number): string {
    const text = cell?.text ?? "";
    return this.table.headings?.[index].unit === "%" ? text.replace(/(?<=\d)\s?%$/, "") : text;
  }
}
