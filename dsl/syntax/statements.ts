import type { IToken } from "chevrotain";
import { LIMITS } from "../limits.js";
import { nearestName } from "../nearest-name.js";
import { Refusal, type Report } from "../report.js";
import type { Name, Source, Span } from "../source.js";
import { parseField, parseHead, parseLoop } from "./clauses.js";
import { isKeyword, KEYWORDS } from "./keywords.js";
import { layOut, type Line } from "./layout.js";
import { warnOfLostExponents } from "./pasted.js";
import { parseHeader, parseRow } from "./table.js";
import * as T from "./tokens.js";
import type { FieldItem, Head, Statement, TableRow } from "./tree.js";

/** What other languages call a statement. */
const SYNONYMS = new Map([
  ["parameter", "param"],
  ["const", "param"],
  ["var", "variable"],
  ["import", "use"],
  ["include", "use"],
]);

/** The names in a clause that could not be read, up to where its value would start. */
function namesIn(source: Source, clause: readonly IToken[]): Name[] {
  const names: Name[] = [];
  let word = "";
  for (const [index, token] of clause.entries()) {
    if (T.is(token, T.Equals) || T.is(token, T.Colon)) break;
    const at = T.spanOf(source, token);
    if (T.is(token, T.Comma) || !T.touches(clause, index)) word = "";
    if (T.is(token, T.Comma) || word.length > LIMITS.nesting) continue;
    word += token.image;
    names.push({ text: word, at }, { text: token.image, at });
  }
  return names;
}

/** The clauses after the first of a line stand as if indented under it. */
function linesUnder({ clauses, children }: Line, together: boolean): Line[] {
  if (clauses.length === 1) return children;
  const rest = clauses.slice(1);
  const groups = together ? [rest] : rest.map((clause) => [clause]);
  return [...groups.map((group) => ({ clauses: group, children: [] })), ...children];
}

class StatementReader {
  private failures = 0;

  constructor(
    private readonly source: Source,
    private readonly report: Report,
  ) {}

  statements(lines: readonly Line[], depth: number): Statement[] {
    return lines.map((line) => this.statement(line, depth));
  }

  private statement(line: Line, depth: number): Statement {
    const { source } = this;
    const described = line.clauses.map((clause) => this.described(clause));
    const { clause } = described[0];
    const description = described.find((part) => part.description)?.description;
    const at = T.spanOf(source, clause[0], clause[clause.length - 1]);
    if (depth > LIMITS.nesting) {
      throw new Refusal("limit", `statements are nested more than ${LIMITS.nesting} deep`, at);
    }
    const word = T.is(clause[0], T.If) ? "for" : clause[0].image;
    const keyword = isKeyword(word) ? word : this.unknownKeyword(clause);
    const head: Head = (isKeyword(word) && this.attempt(() => parseHead(source, word, clause))) || {
      kind: "broken",
      keyword,
      names: namesIn(source, clause),
    };
    if (keyword === "scenario" || keyword === "for") {
      const body = this.statements(linesUnder(line, true), depth + 1);
      return { head, description, fields: [], body, damaged: false, at };
    }
    const before = this.failures;
    const fields = isKeyword(word) ? this.fields(word, linesUnder(line, false)) : [];
    const rows = head.kind === "table" ? this.rows(line.rows ?? [], at) : undefined;
    return { head, description, fields, body: [], rows, damaged: this.failures > before, at };
  }

  private rows([header, ...lines]: readonly IToken[][], at: Span): TableRow[] {
    const columns = this.attempt(() => {
      if (lines.length > 0) return parseHeader(this.source, this.described(header).clause);
      throw new Refusal("table", "a table needs a header and rows, each on an indented line", at);
    });
    if (!columns) return [];
    return lines.flatMap((line) => {
      const { clause, description } = this.described(line);
      const row = this.attempt(() => parseRow(this.source, clause, columns));
      return row ? [{ ...row, description }] : [];
    });
  }

  private fields(owner: string, lines: readonly Line[]): FieldItem[] {
    const items: FieldItem[] = [];
    for (const line of lines) {
      const [first] = line.clauses;
      if (T.is(first[0], T.If) || (first[0].image === "for" && T.is(first[2], T.In))) {
        const loop = this.attempt(() => parseLoop(this.source, first));
        const body = this.fields(owner, linesUnder(line, false));
        if (loop) items.push({ kind: "for", loop, body });
        continue;
      }
      const before = this.failures;
      for (const whole of line.clauses) {
        const field = this.attempt(() =>
          parseField(this.source, owner, this.described(whole).clause),
        );
        if (field) items.push(field);
        // A statement indented by mistake still declares its names, which are unknown to us.
        else if (isKeyword(whole[0].image)) this.report.muted.add("unknown-name");
      }
      if (line.children.length === 0 || this.failures > before) continue;
      const at = T.spanOf(this.source, line.children[0].clauses[0][0]);
      this.failures++;
      this.report.error("indentation", "this line is indented under a field", at, {
        help: "align it with the field above, or end that line with an operator to continue it",
      });
    }
    return items;
  }

  /** A text after a complete value is a description. */
  private described(clause: IToken[]): { clause: IToken[]; description?: string } {
    warnOfLostExponents(this.source, clause, this.report);
    const last = clause[clause.length - 1];
    const isValue =
      T.is(clause.at(-2), T.Equals) ||
      (clause.length === 2 && ["use", "database"].includes(clause[0].image));
    if (clause.length < 2 || !T.is(last, T.Text) || isValue) return { clause };
    const description = this.source.text.slice(last.startOffset + 1, T.endOf(last) - 1);
    return { clause: clause.slice(0, -1), description };
  }

  /** Reports it, and returns the keyword that was likely meant. */
  private unknownKeyword(clause: readonly IToken[]): string {
    const [first] = clause;
    const at = T.spanOf(this.source, first);
    const assigns = T.is(clause[1], T.Equals) || T.is(first, T.OpenBracket);
    const text = assigns
      ? undefined
      : (SYNONYMS.get(first.image) ?? nearestName(first.image, KEYWORDS.keys()));
    const help = assigns
      ? "indent a field under its statement; a definition starts with param or let"
      : T.is(first, T.Else)
        ? "statements have no else; write a second if, with not"
        : "a statement starts with a keyword such as species, param or reaction";
    const advice = text ? { help: `did you mean ${text}?`, fix: { at, text } } : { help };
    const shown = this.source.text.slice(at.start, Math.min(at.end, at.start + 40));
    const message = `${JSON.stringify(shown)} does not start a statement`;
    this.report.error("unknown-statement", message, at, advice);
    if (assigns) this.report.muted.add("missing-field");
    return text ?? "";
  }

  private attempt<Result>(parse: () => Result): Result | undefined {
    try {
      return parse();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.failures++;
      this.report.refuse(error);
      return undefined;
    }
  }
}

/** Counts ahead of the lexer, whose tokens would fill the memory first. */
function refuseExcess(source: Source): void {
  if (source.text.length <= LIMITS.tokens) return;
  const token = /#[^\r\n\v\u0085\u2028\u2029]*|"[^"\r\n]*"|[A-Za-z_]\w*|\d+(?:\.\d+)?|\r\n|[^ \t]/g;
  for (let count = 1; token.test(source.text); count++) {
    if (count <= LIMITS.tokens) continue;
    const message = `the file has more than ${LIMITS.tokens} names, numbers, signs and lines`;
    throw new Refusal("limit", message, {
      source,
      start: token.lastIndex - 1,
      end: token.lastIndex,
    });
  }
}

/** Reports every clause that cannot be read, and goes on with the next. */
export function parseFile(source: Source, report: Report): Statement[] {
  const start = { source, start: 0, end: 0 };
  if (source.text.length > LIMITS.fileSize) {
    throw new Refusal("limit", `the file is longer than ${LIMITS.fileSize} characters`, start);
  }
  refuseExcess(source);
  if (source.text.includes("\0")) {
    throw new Refusal("encoding", "this is not a UTF-8 text file", start, {
      help: "save it as plain text in UTF-8, not UTF-16",
    });
  }
  return new StatementReader(source, report).statements(layOut(source, report), 0);
}
