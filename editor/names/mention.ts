import { readSpeciesName } from "../../dsl/chemistry/species-name.js";
import { spell, type Bindings } from "../../dsl/program/item.js";
import type { Name, Span } from "../../dsl/source.js";
import type { Statement } from "../../dsl/syntax/tree.js";

/** Names in different spaces have nothing to do with one another. A `word` is what a loop fills in. */
export type Space =
  | "value"
  | "function"
  | "species"
  | "process"
  | "solubility"
  | "water"
  | "place"
  | "list"
  | "word"
  | "scenario"
  | "output"
  | "local"
  | "file";

/** A stretch of a name, which is written `at` a place, is a loop's `word`, or else is its number. */
export interface Part {
  readonly start: number;
  readonly length: number;
  readonly at?: Span;
  readonly word?: string;
}

/** One meaning of a written name. One that holds `{g}` has a mention for each pass of its loop. */
export interface Mention {
  readonly space: Space;
  readonly name: string;
  /** The same for all mentions of one thing. */
  readonly symbol: string;
  readonly parts: readonly Part[];
  /** Without brackets or quotes. */
  readonly at: Span;
  readonly declaredBy?: Statement;
  /** It has `{}` for each slot, and stands for all that are spelt so, even in a loop with no pass. */
  readonly isPattern: boolean;
}

export const SLOT = /\{([^{}]*)\}/g;

export function innerSpan({ source, start, end }: Span): Span {
  const written = source.text.slice(start, end);
  if (!/^[[［"＂“”„]/.test(written)) return { source, start, end };
  const inner = written.slice(1, -1);
  const from = start + 1 + inner.length - inner.trimStart().length;
  return { source, start: from, end: from + inner.trim().length };
}

/** The variable of a slot such as `{i+1}`, and where it starts in it. */
export function variableOf(slot: string): { text: string; offset: number } {
  const found = /[^\s{}+-]+/.exec(slot);
  return { text: found?.[0] ?? "", offset: found?.index ?? 0 };
}

function canonical(name: string): string {
  return readSpeciesName(name)?.name ?? name;
}

/** The name under these bindings, or its pattern without any. Throws where a slot cannot be filled. */
export function spelling(written: Name, bindings?: Bindings): { name: string; parts: Part[] } {
  const { source, start, end } = innerSpan(written.at);
  const parts: Part[] = [];
  let [name, done] = ["", 0];
  const add = (text: string, origin: Pick<Part, "at" | "word">) => {
    if (text !== "") parts.push({ start: name.length, length: text.length, ...origin });
    name += text;
  };
  for (const { 0: slot, index } of written.text.matchAll(SLOT)) {
    add(written.text.slice(done, index), {
      at: { source, start: start + done, end: start + index },
    });
    const value = bindings?.get(variableOf(slot).text);
    const word = typeof value === "string" ? canonical(value) : undefined;
    add(bindings ? spell({ text: slot, at: written.at }, bindings) : "{}", { word });
    done = index + slot.length;
  }
  add(written.text.slice(done), { at: { source, start: start + done, end } });
  // Only a charge has several spellings, and it comes last.
  const shrinkage = name.length - canonical(name).length;
  const last = parts.pop();
  if (last) parts.push({ ...last, length: last.length - shrinkage });
  return { name: canonical(name), parts };
}
