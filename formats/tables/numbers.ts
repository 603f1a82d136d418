// Numbers as people and spreadsheets write them.

import { lowered } from "../../dsl/syntax/tokens.js";

type Mark = "." | ",";

const LONGEST = 400;
const PLAIN = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
const GROUPED = /^[+-]?[1-9]\d{0,2}([., '])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?$/;
/** `1,234` and `1.234` may each be a thousand and more, or a little over one. */
const DOUBTFUL = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;

/** A cell holds no arithmetic, so `× 10 − 3` and `× 103` are powers whose exponent is not raised. */
const POWER =
  /(?<=[\d.]) ?(?:[×x·⋅∙*] ?10 ?(?:\^ ?|(?!0))|e ?)([+-]? ?\d{1,3}|\([+-]?\d+\)|[⁺⁻]?[⁰¹²³⁴-⁹]+)$/i;

/** With the signs, spaces and powers of ten of a paper, and Fortran's exponent, in their plain forms. */
function plainly(text: string): string {
  if (text.length > LONGEST) return "";
  if (PLAIN.test(text)) return text;
  return text
    .replace(/[−–‐‑]/g, "-")
    .replace(/\s/g, " ")
    .replaceAll("’", "'")
    .replace(/^([+-]?)(?=10 ?[\^⁺⁻⁰¹²³⁴-⁹])/, "$11×")
    .replace(POWER, (_, power: string) => `e${lowered(power).replace(/[ ()]/g, "")}`)
    .replace(/(?<=\.\d*)D(?=[+-]\d+$)/i, "e");
}

export function isNumeric(text: string): boolean {
  const plain = plainly(text);
  return PLAIN.test(plain) || GROUPED.test(plain);
}

export function isMissing(text: string): boolean {
  return /^(|na|n\/a|n\.a\.|nan|null|#n\/a|[-–—])$/i.test(text);
}

/** The decimal mark that a number proves, and whether it also groups thousands with the other. */
function proofOf(plain: string): { decimal: Mark; groups: boolean } | undefined {
  if (DOUBTFUL.test(plain)) return undefined;
  const [, separator, decimal] = GROUPED.exec(plain) ?? [];
  if (separator === "." || separator === ",")
    return { decimal: separator === "." ? "," : ".", groups: true };
  const mark = decimal ?? (PLAIN.test(plain) ? /[.,]/.exec(plain)?.[0] : undefined);
  return mark ? { decimal: mark as Mark, groups: false } : undefined;
}

/** What a lone mark before three digits does. Absent where nothing tells. */
export type Notation = Readonly<Record<Mark, "decimal" | "thousands" | undefined>>;

/** Settled by the other numbers. Semicolons between the cells are a sign of decimal commas. */
export function notationOf(texts: Iterable<string>, delimiter: string): Notation {
  const [decimals, grouping] = [new Set<Mark>(), new Set<Mark>()];
  for (const text of texts) {
    const proof = proofOf(plainly(text));
    if (proof) decimals.add(proof.decimal);
    if (proof?.groups) grouping.add(proof.decimal);
  }
  if (decimals.size > 1) return { ".": undefined, ",": undefined };
  const roleOf = (mark: Mark, other: Mark) =>
    decimals.has(mark) ? "decimal" : grouping.has(other) ? "thousands" : undefined;
  const usual = decimals.size === 0 && delimiter !== ";";
  return { ".": usual ? "decimal" : roleOf(".", ","), ",": roleOf(",", ".") };
}

/** NaN for what is no finite number, and the mark itself where it may mean two things. */
export function numberIn(text: string, notation: Notation): number | Mark {
  const plain = plainly(text);
  const doubtful = DOUBTFUL.exec(plain)?.[1] as Mark | undefined;
  if (doubtful && !notation[doubtful]) return doubtful;
  const separator = doubtful && notation[doubtful] === "decimal" ? "" : GROUPED.exec(plain)?.[1];
  const digits = separator ? plain.replaceAll(separator, "") : plain;
  const value = PLAIN.test(digits) ? Number(digits.replace(",", ".")) : NaN;
  return Number.isFinite(value) ? value : NaN;
}
