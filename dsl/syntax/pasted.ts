import type { IToken } from "chevrotain";
import { Refusal, type Report } from "../report.js";
import type { Source } from "../source.js";
import * as T from "./tokens.js";

/** Text that is copied from a PDF loses its superscripts, and may still be valid arithmetic. */

const LOST = "this looks like a power of ten whose exponent is not raised";

type Tokens = readonly (IToken | undefined)[];

const isDecimal = (token?: IToken) => T.is(token, T.Numeral) && /^[\d.]+$/.test(token?.image ?? "");

/** A sign of multiplication that a paper has, and a programmer does not type. */
const isPrintedTimes = (token?: IToken) => /^[×·xX]$/.test(token?.image ?? "");

/** `2.5 × 10 − 3`, `2.5x10-3` or `2.5 E-3` from `index` on, which can only be one number. */
function brokenNumber(tokens: readonly IToken[], index: number) {
  const [before, mantissa, mark, ten]: Tokens = [-1, 0, 1, 2].map((k) => tokens[index + k]);
  if (!mantissa || !mark || !isDecimal(mantissa)) return undefined;
  if (T.is(before, T.Caret) || (T.is(before, T.Minus) && T.is(tokens[index - 2], T.Caret)))
    return undefined;
  const isLetter =
    /^[eE]$/.test(mark.image) || (mark.image === "D" && T.touches(tokens, index + 1));
  const isPower = isPrintedTimes(mark) && ten?.image === "10";
  if (!isLetter && !isPower && !/^[xX]10$/.test(mark.image)) return undefined;
  const from = index + (isPower ? 3 : 2);
  const sign = T.is(tokens[from], T.Minus) || T.is(tokens[from], T.Plus) ? tokens[from].image : "";
  const last = from + sign.length;
  if (!/^\d{1,3}$/.test(tokens[last]?.image ?? "") || T.is(tokens[last + 1], T.Caret))
    return undefined;
  if (isPower && sign === "+" && !T.touches(tokens, last)) return undefined;
  return { text: `${mantissa.image}e${sign}${tokens[last].image}`, last };
}

/** Makes one numeral of each number that is in pieces. */
export function withPowersJoined(source: Source, tokens: readonly IToken[]): IToken[] {
  const joined: IToken[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const [token, broken] = [tokens[index], brokenNumber(tokens, index)];
    if (broken) {
      const image = source.text.slice(token.startOffset, T.endOf(tokens[broken.last]));
      joined.push({ ...token, image, payload: Number(broken.text) });
      index = broken.last;
    } else joined.push(token);
  }
  return joined;
}

/** `10−3`, `10 − 3` or `2.5 × 103`, for the numeral at `index`, which may be arithmetic too. */
function lostExponent(source: Source, tokens: readonly IToken[], index: number) {
  const [mantissa, times, ten, minus, digits]: Tokens = [-2, -1, 0, 1, 2].map(
    (k) => tokens[index + k],
  );
  if (!ten?.image.startsWith("10") || T.is(times, T.Caret)) return undefined;
  const printed = T.is(mantissa, T.Numeral) && isPrintedTimes(times);
  const scaled = printed || (isDecimal(mantissa) && T.is(times, T.Times));
  const negative = ten.image === "10" && T.is(minus, T.Minus) && T.is(digits, T.Numeral);
  if (!negative && !(printed && /^10[1-9]\d?$/.test(ten.image))) return undefined;
  const [touchesTen, touchesDigits] = [1, 2].map((k) => T.touches(tokens, index + k));
  const isTight = touchesTen && touchesDigits;
  const isTyped = !printed && source.text[minus?.startOffset ?? 0] === "-";
  if (negative && !isTight) {
    const isSpaced = isTyped && !touchesTen && !touchesDigits;
    const isScientific = scaled && /^[1-9]\.\d+$/.test(mantissa?.image ?? "");
    if (T.is(times, T.Slash) || (isSpaced && !isScientific)) return undefined;
  }
  const at = T.spanOf(source, (scaled && mantissa) || ten, (negative && digits) || ten);
  const [factor, power] = [
    scaled ? mantissa?.image : "1",
    negative ? `-${digits?.image}` : ten.image.slice(2),
  ];
  const text = /^-?\d+$/.test(power)
    ? `${factor}e${power}`
    : `${scaled ? `${factor} * ` : ""}10^${power}`;
  const otherwise = !negative
    ? "to multiply, use *"
    : scaled
      ? "to subtract, put the product in parentheses"
      : "to subtract, type - with a space on each side";
  const advice = { help: `write ${text}; ${otherwise}`, fix: { at, text } };
  return { at, advice, subtracts: negative && (isTyped || !isTight) };
}

/** Says how each is read. What is typed in plain signs, as `10-3` is, keeps its meaning. */
export function warnOfLostExponents(
  source: Source,
  clause: readonly IToken[],
  report: Report,
): void {
  // In an equation, `2 E + 3 B` counts species.
  const isEquation = clause.some((token) => T.is(token, T.Arrow) || T.is(token, T.Harpoons));
  for (let index = 0; index < clause.length; index++) {
    if (!T.is(clause[index], T.Numeral)) continue;
    const broken = brokenNumber(clause, index);
    if (broken && !(isEquation && T.is(clause[index + 1], T.Identifier))) {
      const { text, last } = broken;
      const at = T.spanOf(source, clause[index], clause[last]);
      const message = `this number's exponent has come loose, and it is read as ${text}`;
      report.warn("lost-exponent", message, at, { help: `write ${text}`, fix: { at, text } });
      index = last;
      continue;
    }
    const lost = lostExponent(source, clause, index);
    if (lost?.subtracts)
      report.warn("lost-exponent", `${LOST}, and is read as a subtraction`, lost.at, lost.advice);
  }
}

/** For the numeral at `index` of an expression. */
export function refuseDoubtfulPower(
  source: Source,
  tokens: readonly IToken[],
  index: number,
): void {
  const lost = lostExponent(source, tokens, index);
  if (lost && !lost.subtracts) throw new Refusal("syntax", LOST, lost.at, lost.advice);
  const signed = T.is(tokens[index - 1], T.Minus) || T.is(tokens[index - 1], T.Plus);
  if (!/[×x]/.test(tokens[index].image) || !T.is(tokens[index - (signed ? 2 : 1)], T.Caret)) return;
  const at = T.spanOf(source, tokens[index]);
  throw new Refusal("syntax", "this power of ten may be a factor or part of the exponent", at, {
    help: "use * for a factor, or put the exponent in parentheses",
  });
}
