import {
  LSPErrorCodes,
  ResponseError,
  type ClientCapabilities,
  type RenameParams,
  type TextDocumentPositionParams,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import { CannotRename } from "../references/links.js";
import { targetAt, textAt, verify, type Target } from "../references/rename.js";
import { rangeOf, type Session } from "./session.js";

function withTarget<Result>(
  session: Session,
  params: TextDocumentPositionParams,
  work: (target: Target) => Result,
) {
  const place = session.placeOf(params);
  try {
    return place && work(targetAt(session.workspace, place.file, place.offset));
  } catch (error) {
    if (!(error instanceof CannotRename)) throw error;
    throw new ResponseError(LSPErrorCodes.RequestFailed, error.message);
  }
}

export function prepareRename(session: Session, params: TextDocumentPositionParams) {
  return withTarget(session, params, ({ part }) => ({
    range: rangeOf(part),
    placeholder: textAt(part),
  }));
}

/** An editor that does not ask which part can be renamed sends the whole new name. */
function partOfWhole({ name, part }: Target, whole: string): string {
  const before = textAt({ ...name, end: part.start });
  const after = textAt({ ...name, start: part.end });
  const rest = whole.slice(before.length);
  if (whole.startsWith(before) && rest.endsWith(after))
    return rest.slice(0, rest.length - after.length);
  throw new CannotRename(
    `A loop or a table spells ${textAt(name)} from parts, and only ${textAt(part)} can change here.`,
  );
}

export function rename(session: Session, params: RenameParams, client: ClientCapabilities) {
  return withTarget(session, params, (target): WorkspaceEdit => {
    const typed = params.newName.trim();
    const newText = client.textDocument?.rename?.prepareSupport
      ? typed
      : partOfWhole(target, typed);
    verify(session.workspace, target, newText);
    const changes: Record<string, TextEdit[]> = {};
    for (const span of target.spans) {
      const { uri, range } = session.locationOf(span);
      (changes[uri] ??= []).push({ range, newText });
    }
    if (!client.workspace?.workspaceEdit?.documentChanges) return { changes };
    // With versions, the editor refuses all the edits if a file has changed meanwhile.
    return {
      documentChanges: Object.entries(changes).map(([uri, edits]) => ({
        textDocument: { uri, version: session.documents.get(uri)?.version ?? null },
        edits,
      })),
    };
  });
}
