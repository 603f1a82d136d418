import type { Span } from "../../dsl/source.js";
import type { Mention } from "../names/mention.js";
import type { View } from "../view.js";
import type { Workspace } from "../workspace.js";

export interface Found {
  readonly view: View;
  readonly at: Span;
  /** All the meanings of the name that is written there. */
  readonly mentions: readonly Mention[];
}

/** The name at an offset, in the first scenario that reads it. Inside `{g}`, that is `g`. */
export function nameAt(workspace: Workspace, file: string, offset: number): Found | undefined {
  for (const view of workspace.viewsOf(workspace.hostOf(file))) {
    const around = view.index.mentions.filter(
      ({ at }) => at.start <= offset && offset <= at.end && workspace.same(at.source.file, file),
    );
    if (around.length === 0) continue;
    const { at } = around.reduce((a, b) => (b.at.start > a.at.start ? b : a));
    return { view, at, mentions: around.filter((mention) => mention.at.start === at.start) };
  }
  return undefined;
}

/** The mentions that declare what these ones name. */
export function declarationsOf({ index }: View, mentions: readonly Mention[]): Mention[] {
  const symbols = new Set(mentions.flatMap(({ symbol, isPattern }) => (isPattern ? [] : symbol)));
  return index.mentions.filter(({ symbol, declaredBy }) => declaredBy && symbols.has(symbol));
}

/** Where a name is declared, or the start of the file that a path names. */
export function definitionsOf(workspace: Workspace, { view, at, mentions }: Found): Span[] {
  const spans = declarationsOf(view, mentions).map(({ space, at, declaredBy }) =>
    space === "value" && declaredBy?.head.kind === "table" ? declaredBy.at : at,
  );
  for (const { space, name, isPattern } of mentions) {
    const generated = space === "species" && view.context?.names.species.get(name);
    if (generated && generated.item.generated) spans.push(generated.at);
    if (space !== "file" || isPattern) continue;
    try {
      spans.push({ source: workspace.files.read(name, at.source.file), start: 0, end: 0 });
    } catch {
      // The file's diagnostics say why it cannot be read.
    }
  }
  return [...new Map(spans.map((span) => [`${span.source.file}:${span.start}`, span])).values()];
}
