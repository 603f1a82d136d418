// What an explanation says, apart from how any format spells it. A string is always plain text.

import { LIMITS } from "./limits.js";

/** A piece of mathematics, spelt for TeX and for a terminal. */
export interface Formula {
  readonly tex: string;
  readonly text: string;
}

export type Inline = string | Formula;
export type Phrase = Inline | readonly Inline[];

export interface Equation {
  /** The number that the text refers to it by. */
  readonly label?: string;
  /** Each side is pieces that follow each other, between which a line may break. */
  readonly left: readonly Formula[];
  readonly right: readonly Formula[];
}

export interface Column {
  readonly head: Phrase;
  readonly align: "left" | "right" | "centre";
  /** Whether it holds sentences, which may be wrapped. */
  readonly prose?: boolean;
}

export interface Table {
  readonly kind: "table";
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Phrase[])[];
}

export type Block =
  | { readonly kind: "heading" | "paragraph"; readonly content: Phrase }
  | { readonly kind: "equations"; readonly equations: readonly Equation[] }
  | Table;

export interface Section {
  readonly title: string;
  readonly blocks: readonly Block[];
}

export interface Document {
  readonly title: string;
  readonly opening: readonly Block[];
  readonly sections: readonly Section[];
}

function inlinesOf(phrase: Phrase): readonly Inline[] {
  return typeof phrase === "string" || "tex" in phrase ? [phrase] : phrase;
}

/** A phrase in one format, with its spaces tidied. A control character counts as a space. */
export function spelt(
  content: Phrase,
  plain: (text: string) => string,
  formula: (formula: Formula) => string,
): string {
  return inlinesOf(content)
    .map((part) => (typeof part === "string" ? plain(oneLine(part)) : formula(part)))
    .join("")
    .replace(/ {2,}/g, " ")
    .trim();
}

export const oneLine = (text: string) => text.replace(/[\s\p{Cc}]+/gu, " ");

/** A template whose slots may hold formulas. Its own line breaks count as spaces. */
export function phrase(texts: TemplateStringsArray, ...slots: (Phrase | number)[]): Inline[] {
  return texts.flatMap((text, k) => {
    const slot = slots[k] ?? [];
    return [text, ...inlinesOf(typeof slot === "number" ? `${slot}` : slot)];
  });
}

export function paragraph(texts: TemplateStringsArray, ...slots: (Phrase | number)[]): Block {
  return { kind: "paragraph", content: phrase(texts, ...slots) };
}

export const heading = (content: Phrase): Block => ({ kind: "heading", content });

function cutShort<T>(items: readonly T[], what: string, block: (shown: T[]) => Block): Block[] {
  if (items.length === 0) return [];
  const more = items.length - LIMITS.rows;
  const note = paragraph`Left out here: ${counted(more, `more ${what}`)}.`;
  return [block(items.slice(0, LIMITS.rows)), ...(more > 0 ? [note] : [])];
}

/** No block at all where there is nothing to show, and likewise for `table`. */
export function equations(list: readonly Equation[]): Block[] {
  return cutShort(list, "equation", (shown) => ({ kind: "equations", equations: shown }));
}

export function table(columns: readonly Column[], rows: Table["rows"]): Block[] {
  return cutShort(rows, "row", (shown) => ({ kind: "table", columns, rows: shown }));
}

/** The items if the condition holds, to be spread into a list. */
export function only<T>(condition: unknown, ...items: T[]): T[] {
  return condition ? items : [];
}

export const left = (head: Phrase): Column => ({ head, align: "left" });
export const right = (head: Phrase): Column => ({ head, align: "right" });
export const centre = (head: Phrase): Column => ({ head, align: "centre" });
export const prose = (head: Phrase): Column => ({ head, align: "left", prose: true });

/** `a`, `a and b`, `a, b and c` */
export function series(all: readonly Phrase[]): Inline[] {
  const more = all.length - LIMITS.names;
  const items = more > 1 ? [...all.slice(0, LIMITS.names), `${more} more`] : all;
  return items.flatMap((item, k) => [
    k === 0 ? "" : k === items.length - 1 ? " and " : ", ",
    ...inlinesOf(item),
  ]);
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count === 0 ? "no" : count} ${count === 1 ? one : many}`;
}
