// Splits the text of a table into rows of cells.

import Papa from "papaparse";
import { isDate } from "../../dsl/dates.js";
import { LIMITS } from "../../dsl/limits.js";
import { Refusal } from "../../dsl/report.js";
import type { Source, Span } from "../../dsl/source.js";
import { isNumeric } from "./numbers.js";

export interface Cell {
  readonly text: string;
  readonly at: Span;
}

export interface Heading extends Cell {
  /** Without its unit. */
  readonly name: string;
  /** What stands in brackets after the name, or in a row of units below it. */
  readonly unit?: string;
}

export type Row = readonly Cell[];

/** A spreadsheet's error values start with `#` too, but stand for data that is missing. */
const COMMENT = /^ *(?:#(?!N\/A|DIV\/0!|[A-Z]+[!?]|#+ *[,;\t] *[-+.\d])|```)[^\n]*/gm;
/** The line with which a spreadsheet names the delimiter. */
const DELIMITER_LINE = /^"?sep=([,;\t|])"?$/im;
/** The characters from which the delimiter is found. */
const SAMPLE = 20_000;

export function isValue({ text }: Pick<Cell, "text">): boolean {
  return isNumeric(text) || isDate(text);
}

/** Without spaces around it, the quotes that a space hid from the parser, or full-width forms. */
function tidied(raw: string): string {
  const text = raw.startsWith(" ") ? raw.trim().replace(/^"([^"]*)"$/, "$1") : raw;
  return text.replace(/[\uFF01-\uFF5E]/g, (wide) => wide.normalize("NFKC")).trim();
}

/** The one that sets most numbers free, since a title or a remark may hold any of them. */
function delimiterOf(text: string): string {
  const sample = text.trimStart().slice(0, SAMPLE);
  const unquoted = sample.replace(/"[^"]*"/g, "");
  const present = [";", "\t", ","].filter((mark) => unquoted.includes(mark));
  if (present.length < 2) return present[0] ?? ",";
  const scores = present.map((delimiter) => {
    const { data } = Papa.parse<string[]>(sample, { delimiter, newline: "\n" });
    const parted = data.filter((row) => row.length > 1);
    return parted.flat().filter((raw) => isValue({ text: tidied(raw) })).length;
  });
  return present[scores.indexOf(Math.max(...scores))];
}

function split(source: Source, text: string, delimiter: string, offset = 0): Row[] {
  const rows: Row[] = [];
  let [start, count] = [offset, 0];
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    fastMode: false,
    step: ({ data, errors, meta }) => {
      const [first, line] = [start, text.slice(start - offset, meta.cursor)];
      start = offset + meta.cursor;
      const opening = { source, start: first, end: first + 1 };
      if (errors.length > 0)
        throw new Refusal("table", "a quote in this row is misplaced or never closed", opening);
      if (data.every((raw) => raw.trim() === "")) return;
      if ((count += data.length) > LIMITS.tableCells)
        throw new Refusal("limit", `the table has more than ${LIMITS.tableCells} cells`, opening);
      let from = 0;
      const cells = data.map((raw) => {
        const quoted = line[from] === '"';
        const begin = first + Math.min(line.length, from + Number(quoted));
        const length = quoted ? raw.replaceAll('"', '""').length : raw.length;
        from += length + (quoted ? 3 : 1);
        return { text: tidied(raw), at: { source, start: begin, end: begin + length } };
      });
      rows.push(cells);
    },
  });
  return rows;
}

export interface Rows {
  /** Without empty ones and comments. */
  readonly rows: readonly Row[];
  readonly delimiter: string;
  /** The comment just above the first row, where NumPy and others write the headings. */
  readonly remark?: Row;
}

export function readRows(source: Source): Rows {
  if (source.text.length > LIMITS.fileSize) {
    const message = `the table is longer than ${LIMITS.fileSize} characters`;
    throw new Refusal("limit", message, { source, start: 0, end: 0 });
  }
  // Each change is one character for one, so that offsets hold. CRLF ends a row and an empty row.
  const whole = source.text.replaceAll("\r", "\n").replace(/^\uFEFF/, " ");
  const blank = (line: string) => "\n".repeat(line.length);
  const text = whole.replace(COMMENT, blank).replace(DELIMITER_LINE, blank);
  const delimiter = DELIMITER_LINE.exec(whole)?.[1] ?? delimiterOf(text);
  const rows = split(source, text, delimiter);
  const above = whole.slice(0, rows[0]?.[0].at.start).trimEnd();
  const start = above.lastIndexOf("\n") + 1;
  const isRemark = above[start] === "#" && !above.includes('"', start);
  const [remark] = isRemark ? split(source, above.slice(start + 1), delimiter, start + 1) : [];
  return { rows, delimiter, remark };
}
