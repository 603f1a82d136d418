import {
  CompletionItemKind as Kind,
  MarkupKind,
  type CompletionItem,
  type DocumentFormattingParams,
  type Hover,
  type Location,
  type TextDocumentPositionParams,
  type TextEdit,
} from "vscode-languageserver/node";
import { completionsAt, type Offer } from "../completion.js";
import { format } from "../format/format.js";
import { hoverOf } from "../hover.js";
import { definitionsOf, nameAt } from "../references/find.js";
import { rangeOf, type Session } from "./session.js";

const ICONS: Partial<Record<Offer["kind"], Kind>> = {
  value: Kind.Variable,
  local: Kind.Variable,
  function: Kind.Function,
  species: Kind.Class,
  keyword: Kind.Keyword,
  field: Kind.Field,
  unit: Kind.Unit,
  file: Kind.File,
};

function found(session: Session, params: TextDocumentPositionParams) {
  const place = session.placeOf(params);
  return place && nameAt(session.workspace, place.file, place.offset);
}

export function hover(session: Session, params: TextDocumentPositionParams): Hover | undefined {
  const name = found(session, params);
  const { code = [], notes = [] } = name ? hoverOf(name) : {};
  if (!name || code.length + notes.length === 0) return undefined;
  // A description is text, not Markdown.
  const block = code.length > 0 ? [["```rnet", ...code, "```"].join("\n")] : [];
  const prose = notes.map((note) => note.replace(/[\\`*_[\]<>!&#~|$]/g, "\\$&"));
  const value = [...block, ...prose].join("\n\n");
  return { contents: { kind: MarkupKind.Markdown, value }, range: rangeOf(name.at) };
}

export function definition(session: Session, params: TextDocumentPositionParams): Location[] {
  const name = found(session, params);
  return name ? definitionsOf(session.workspace, name).map((at) => session.locationOf(at)) : [];
}

export function completion(session: Session, params: TextDocumentPositionParams): CompletionItem[] {
  const place = session.placeOf(params);
  if (!place) return [];
  const { document, file, offset } = place;
  const { start, offers } = completionsAt(session.workspace, file, offset);
  const range = { start: document.positionAt(start), end: document.positionAt(offset) };
  return offers.map(({ text, kind, detail }) => ({
    label: text,
    kind: ICONS[kind] ?? Kind.Reference,
    detail,
    filterText: text.replace(/^\[/, ""),
    textEdit: { range, newText: text },
  }));
}

/** A text that does not parse is left alone; its diagnostics say why. */
export function formatting(
  session: Session,
  { textDocument }: DocumentFormattingParams,
): TextEdit[] {
  const whole = session.documents.get(textDocument.uri)?.getText() ?? "";
  const source = { file: textDocument.uri, text: whole };
  const start = whole.startsWith("\uFEFF") ? 1 : 0;
  const result = format({ ...source, text: whole.slice(start) });
  if ("errors" in result || result.text === whole.slice(start)) return [];
  return [{ range: rangeOf({ source, start, end: whole.length }), newText: result.text }];
}
