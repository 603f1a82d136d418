import { NO_BINDINGS, type BoundField, type Item } from "../../dsl/program/item.js";
import type { Span } from "../../dsl/source.js";
import { parseExpression } from "../../dsl/syntax/clauses.js";
import type { Equation, Head, Syntax, Term } from "../../dsl/syntax/tree.js";

/** Builds statements that no file spells out. Each part is located where its data came from. */

/** Rounds away what elimination leaves on a coefficient. */
const COEFFICIENT_DIGITS = 12;

export function expression(text: string, at: Span): Syntax {
  const parsed = parseExpression({ file: at.source.file, text });
  const unplaced = JSON.stringify(parsed, (key, value: unknown) => (key === "at" ? 0 : value));
  return JSON.parse(unplaced, (key, value: unknown) => (key === "at" ? at : value)) as Syntax;
}

export function field(key: string, content: string | Term[], at: Span): BoundField {
  const held =
    typeof content === "string" ? { value: expression(content, at) } : { formula: content };
  return { kind: "field", key: { text: key, at }, ...held, bindings: NO_BINDINGS, at };
}

export type Amounts = readonly (readonly [name: string, count: number])[];

function tidy(count: number): number {
  return Number(count.toPrecision(COEFFICIENT_DIGITS));
}

export function terms(amounts: Amounts, at: Span): Term[] {
  return amounts.map(([text, count]) => ({
    coefficient: { kind: "number", value: tidy(count), at },
    species: { text, at },
  }));
}

/** `whole` comes apart into `parts`; those with a negative count join it on the left. */
export function dissociation(whole: string, parts: Amounts, at: Span): Equation {
  const taken = parts.flatMap(([name, count]) => (count < 0 ? [[name, -count] as const] : []));
  const sides = [[[whole, 1] as const, ...taken], parts.filter(([, count]) => count > 0)];
  const text = sides
    .map((side) => side.map(([name, n]) => (tidy(n) === 1 ? name : `${tidy(n)} ${name}`)))
    .map((side) => side.join(" + "))
    .join(" <=> ");
  const [left, right] = sides.map((side) => terms(side, at));
  return { left, arrow: { text: "<=>", at }, right, text, at };
}

/** It is further from the main file than any other, so every written statement comes first. */
export function statement(head: Head, fields: readonly BoundField[], at: Span): Item {
  const origin = { depth: Infinity, inScenario: false, generated: true };
  return { head, fields, bindings: NO_BINDINGS, damaged: false, ...origin, at };
}
