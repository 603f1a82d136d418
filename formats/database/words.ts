import { readSpeciesName } from "../../dsl/chemistry/species-name.js";
import { Refusal } from "../../dsl/report.js";
import type { Name, Source, Span } from "../../dsl/source.js";

/** What both formats are made of: lines of words, numbers and names. */

export function matchesIn(source: Source, pattern: RegExp, start = 0, end = source.text.length) {
  return [...source.text.slice(start, end).matchAll(pattern)].map((match): Name => {
    const from = start + match.index;
    return { text: match[0], at: { source, start: from, end: from + match[0].length } };
  });
}

/** Fortran's `1.d-3` is a number too. */
export function isNumber(word: Name | undefined): boolean {
  return /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i.test(word?.text ?? "");
}

/** `after` locates a word that is missing. */
export function numberOf(word: Name | undefined, what: string, after: Span): number {
  if (!word) throw new Refusal("database", `${what} is missing`, { ...after, start: after.end });
  const value = isNumber(word) ? Number(word.text.replace(/d/i, "e")) : NaN;
  if (Number.isFinite(value)) return value;
  throw new Refusal("database", `${what} must be a number, not ${shown(word)}`, word.at);
}

/** PHREEQC stops at the first word that is no number, and so would drop the rest of a damaged list. */
export function numbersOf(words: readonly Name[], what: string, at: Span): number[] {
  return Array.from({ length: Math.max(1, words.length) }, (_, i) => numberOf(words[i], what, at));
}

const LONGEST_SHOWN = 40;

export function shown({ text }: Name): string {
  return JSON.stringify(text.slice(0, LONGEST_SHOWN));
}

/** The nearest name that a network can write: `aq_(CO2)2`, `H_Oxalate-`. */
export function speciesName(stem: string, charge: number): string {
  const lettered = (/^\p{L}/u.test(stem) ? "" : "aq_") + stem.replace(/[^\p{L}\d()]/gu, "_");
  const plain = readSpeciesName(lettered) ? lettered : lettered.replace(/[()]/g, "_");
  const size = Math.abs(charge);
  return plain + (charge === 0 ? "" : charge > 0 ? "+" : "-") + (size > 1 ? size : "");
}

/** A name that `omega` can take: `CO2_g` for `CO2(g)`. */
export function identifier(text: string): string {
  const joined = text.replace(/\)/g, "").replace(/[^\p{L}\d]/gu, "_");
  return /^\p{L}/u.test(joined) ? joined : `phase_${joined.replace(/^_/, "")}`;
}
