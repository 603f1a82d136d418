import { basename } from "node:path";
import type { Source, Span } from "../../dsl/source.js";
import { signatureOf } from "../parsing.js";
import type { View } from "../view.js";
import type { Workspace } from "../workspace.js";
import { nameAt } from "./find.js";
import { CannotRename, Links, shortLocation } from "./links.js";

/** What a rename at one place would change. */
export interface Target {
  /** The name there, and the part of it that can be renamed. */
  readonly name: Span;
  readonly part: Span;
  readonly spans: readonly Span[];
  readonly views: readonly View[];
}

export const textAt = ({ source, start, end }: Span) => source.text.slice(start, end);

/** The largest part around the offset that is nowhere spelt from several. */
export function targetAt(workspace: Workspace, file: string, offset: number): Target {
  const found = nameAt(workspace, file, offset);
  if (!found || found.mentions[0].space === "file") {
    throw new CannotRename("There is no name here that the file declares.");
  }
  const { at: name } = found;
  const { text } = name.source;
  const links = new Links(workspace);
  const written = found.mentions[0].parts.flatMap(({ at }) => at ?? []);
  // From a joining `_` or a loop's number, the search moves left to the part before it.
  for (let cursor = Math.min(offset, name.end - 1); cursor >= name.start; cursor--) {
    const whole = written.find(({ start, end }) => start <= cursor && cursor < end);
    for (let { start, end } = whole ?? name; whole;) {
      while (start > name.start && start < end && text[start] === "_") start++;
      while (end < name.end && start < end && text[end - 1] === "_") end--;
      if (cursor < start || end <= cursor) break;
      const reach = links.reach(whole, start - whole.start, end - whole.start);
      if ("isNumber" in reach) break;
      if ("seam" in reach) {
        if (start + reach.seam >= end) break;
        if (cursor < start + reach.seam) end = start + reach.seam;
        else start += reach.seam;
        continue;
      }
      const part = { ...whole, start, end };
      requireOwn(workspace, textAt(part), reach.spans, reach.isDeclared);
      return { name, part, spans: reach.spans, views: links.views };
    }
  }
  throw new CannotRename(
    `${textAt(name)} is spelt by a loop or a table. Rename the word or label that fills it in.`,
  );
}

function requireOwn(
  workspace: Workspace,
  text: string,
  spans: readonly Span[],
  isDeclared: boolean,
) {
  if (!isDeclared) throw new CannotRename(`${text} is built in, or no network file declares it.`);
  const foreign = spans.find(({ source }) => workspace.isInstalled(source.file));
  if (!foreign) return;
  throw new CannotRename(
    `${text} is also written at ${shortLocation(foreign)}, in an installed library.`,
  );
}

function edited(workspace: Workspace, spans: readonly Span[], text: string): Source[] {
  const files = new Map<string, Source>();
  for (const { source, start, end } of spans.toSorted((a, b) => b.start - a.start)) {
    const identity = workspace.identity(source.file);
    const { file, text: old } = files.get(identity) ?? source;
    files.set(identity, { file, text: old.slice(0, start) + text + old.slice(end) });
  }
  return [...files.values()];
}

/** All of a network but its names and places. */
function arithmeticOf({ reading }: View): string {
  return signatureOf(reading.network, (key, value) =>
    typeof value === "string" ? !["kind", "operator", "label"].includes(key) : key === "at",
  );
}

/** Why the view after a rename is not the same model as the one before, if it is not. */
function difference(before: View, after: View): string | undefined {
  const [olds, news] = [before.index.mentions, after.index.mentions];
  const [forth, back] = [new Map<string, string>(), new Map<string, string>()];
  const error = after.reading.diagnostics.find(({ severity }) => severity === "error");
  if (error) return `it would cause an error (${shortLocation(error.at)}: ${error.message})`;
  if (olds.length !== news.length) return "it would not be read as one name";
  for (const [index, { symbol: old }] of olds.entries()) {
    const { symbol, name, at } = news[index];
    if ((forth.get(old) ?? symbol) !== symbol || (back.get(symbol) ?? old) !== old) {
      return `${name} would be confused with another name at ${shortLocation(at)}`;
    }
    forth.set(old, symbol);
    back.set(symbol, old);
  }
  if (arithmeticOf(before) === arithmeticOf(after)) return undefined;
  return `it would change what ${basename(before.source.file)} computes, as a name can give a charge, a formula or a column of a table`;
}

/** Throws unless every network that the edits touch is the same model after them, in each scenario. */
export function verify(workspace: Workspace, { part, spans, views }: Target, text: string): void {
  const refusal = (why: string) =>
    new CannotRename(`Cannot rename ${textAt(part)} to ${text}: ${why}.`);
  if (!/^[^\s[\]{}"#,;:=]+$/.test(text)) throw refusal("that is not a name");
  const renamed = workspace.with(edited(workspace, spans, text));
  for (const file of new Set(views.map(({ source }) => source.file))) {
    const [before, after] = [workspace, renamed].map((one) => [...one.viewsOf(file)]);
    for (const [index, view] of before.entries()) {
      const why = after[index] ? difference(view, after[index]) : "that scenario exists";
      if (why) throw refusal(why);
    }
  }
}
