import type { Span } from "../../dsl/source.js";
import * as T from "../../dsl/syntax/tokens.js";
import type { Statement, Syntax } from "../../dsl/syntax/tree.js";
import { everyStatement, expressionsOfFields, expressionsOfHead, operandsOf } from "../parsing.js";
import type { Piece, Pin, Row } from "./rows.js";

const TIGHT_BEFORE = new Set([T.Comma, T.Semicolon, T.Colon, T.Close, T.CloseBracket, T.Dots]);
const TIGHT_AFTER = new Set([T.Open, T.OpenBracket, T.Dots]);
const SPACE_AFTER = new Set([T.Comma, T.Semicolon, T.Colon, T.Equals]);

const isBare = (syntax: Syntax) => syntax.kind === "number" && !syntax.unit;
const isTen = (syntax: Syntax): boolean =>
  syntax.kind === "chain"
    ? isTen(syntax.links.at(-1)?.operand ?? syntax.first)
    : syntax.kind === "number" && !syntax.unit && syntax.value === 10;

/** What the tokens do not tell: `-` may be a charge, a sign or part of a unit. All are offsets. */
class SyntaxOffsets {
  readonly operators = new Set<number>();
  /** Inside a unit, or an output with no name: results show their text, spaces and all. */
  readonly frozen = new Set<number>();
  /** The number of the column that a table's entry or label starts. */
  readonly cells = new Map<number, number>();

  constructor(statements: readonly Statement[]) {
    for (const { head, fields, rows = [] } of everyStatement(statements)) {
      for (const syntax of [...expressionsOfHead(head), ...expressionsOfFields(fields)]) {
        this.visit(syntax);
      }
      for (const field of fields)
        if (field.kind === "field" && field.unit) this.freeze(field.unit.at);
      for (const { name, value } of head.kind === "output" ? head.items : []) {
        if (!name) this.freeze((value.kind === "in" ? value.of : value).at);
      }
      for (const { cells } of rows) {
        for (const [index, { at, column }] of cells.entries()) {
          this.cells.set(at.start, index).set(column.at.start, index);
        }
      }
    }
  }

  private visit(syntax: Syntax): void {
    if ("unit" in syntax && syntax.unit) this.freeze(syntax.unit.at);
    if (syntax.kind === "chain") {
      let before = syntax.first;
      for (const { operator, operand } of syntax.links) {
        const isFraction = operator.text === "/" && isBare(before) && isBare(operand);
        // `10-3` may be a power of ten that lost its raising, and spaces would hide that warning.
        const isPower =
          operator.text === "-" && isTen(before) && operand.at.start === operator.at.end;
        if (!isFraction && !isPower) this.operators.add(operator.at.start);
        before = operand;
      }
    }
    for (const operand of operandsOf(syntax)) this.visit(operand);
  }

  private freeze({ start, end }: Span): void {
    for (let offset = start + 1; offset < end; offset++) this.frozen.add(offset);
  }
}

function gapBetween({ token: left }: Piece, piece: Piece, marks: SyntaxOffsets): string {
  const { token: right, written } = piece;
  if (!left || !right) return written.includes("\t") ? written : " ".repeat(written.length || 1);
  if (marks.frozen.has(right.startOffset)) return written;
  const isTight = TIGHT_BEFORE.has(right.tokenType) || TIGHT_AFTER.has(left.tokenType);
  if (isTight) return "";
  if (written.includes("\t")) return written;
  const isSpaced =
    SPACE_AFTER.has(left.tokenType) ||
    [T.Equals, T.Text].includes(right.tokenType) ||
    [left, right].some(({ startOffset }) => marks.operators.has(startOffset));
  return isSpaced || written !== "" ? " " : "";
}

/** A table that has been laid out by hand stays so. One typed or pasted without that gets columns. */
function spaceTable(rows: readonly Row[], { cells }: SyntaxOffsets): void {
  const entries = rows.flatMap(({ pieces }) => pieces.slice(1));
  const isLaidOut = entries.some(({ token, written }) => token && written.includes("  "));
  if (isLaidOut) return;
  const pins = new Map<number, Pin>();
  for (const piece of entries) {
    if (!piece.token) continue;
    const isNote = T.is(piece.token, T.Text);
    const column = isNote ? Number.MAX_SAFE_INTEGER : cells.get(piece.token.startOffset);
    if (column === undefined) continue;
    // Below the rank of any comment, whose rank is its column.
    piece.pin = pins.get(column) ?? { rank: -1 / (1 + column), column: 0, leastGap: 2 };
    pins.set(column, piece.pin);
  }
}

export function space(statements: readonly Statement[], rows: readonly Row[]): void {
  const marks = new SyntaxOffsets(statements);
  const tables = new Map<Row, Row[]>();
  for (const row of rows) {
    const { pieces, table } = row;
    if (table) {
      if (!tables.has(table)) tables.set(table, []);
      tables.get(table)?.push(row);
      continue;
    }
    for (let index = 1; index < pieces.length; index++) {
      pieces[index].gap = gapBetween(pieces[index - 1], pieces[index], marks);
    }
  }
  for (const table of tables.values()) spaceTable(table, marks);
}
