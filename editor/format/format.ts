import type { Diagnostic } from "../../dsl/diagnostics.js";
import type { Source } from "../../dsl/source.js";
import { parse, signatureOf } from "../parsing.js";
import { render } from "./columns.js";
import { indent } from "./indentation.js";
import { rowsOf } from "./rows.js";
import { space } from "./spacing.js";

/** Moving one column can free another, which the next round closes up. */
const MAX_ROUNDS = 8;

export type Formatting = { readonly text: string } | { readonly errors: readonly Diagnostic[] };

/** What the statements say, wherever they stand. */
const meaningOf = (statements: unknown) => signatureOf(statements, (key) => key === "at");

const inkOf = (text: string) => text.replace(/[\s\u200B]+/g, "");

/** Changes nothing but white space, and only in a text that parses and that reads the same after. */
export function format(written: Source): Formatting {
  let source = written;
  let { statements, errors } = parse(source);
  if (errors.length > 0) return { errors };
  let meaning: string | undefined;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const rows = rowsOf(source.text);
    indent(source, rows);
    space(statements, rows);
    const text = render(rows);
    if (text === source.text) return { text };
    if (inkOf(text) !== inkOf(source.text)) break;
    meaning ??= meaningOf(statements);
    source = { file: source.file, text };
    ({ statements, errors } = parse(source));
    if (errors.length > 0 || meaningOf(statements) !== meaning) break;
  }
  const message = "Stoich cannot format this file safely, which is a fault of its own";
  const at = { source: written, start: 0, end: 0 };
  return { errors: [{ severity: "error", code: "internal", message, at }] };
}
