import { tokenMatcher, type IToken, type TokenType } from "chevrotain";
import { Refusal } from "../report.js";
import type { Source } from "../source.js";
import { refuseDoubtfulPower, withPowersJoined } from "./pasted.js";
import * as T from "./tokens.js";
import { scanLoneUnit, scanPastedUnit, scanUnit } from "./unit-scan.js";

/** Joins fine-grained tokens into units and species names, which only their context sets apart. */

const ENDS_A_WORD = new Set([T.Comma, T.Equals, T.Colon, T.Arrow, T.Harpoons, T.Text]);

function glued(source: Source, type: TokenType, first: IToken, last: IToken, payload: unknown) {
  const image = source.text.slice(first.startOffset, T.endOf(last));
  const tokenTypeIdx = type.tokenTypeIdx ?? 0;
  return { image, startOffset: first.startOffset, tokenType: type, tokenTypeIdx, payload };
}

/** `CO₃²⁻` is spelt `CO3-2`. */
function spelling(tokens: readonly IToken[]): string {
  const part = ({ image, tokenType }: IToken) =>
    tokenType === T.Superscript ? T.lowered(image).replace(/^(\d+)([+-])$/, "$2$1") : image;
  return tokens.map(part).join("");
}

function wordEnd(tokens: readonly IToken[], from: number): number {
  let end = from + 1;
  while (T.touches(tokens, end) && !ENDS_A_WORD.has(tokens[end].tokenType)) end++;
  return end;
}

function concentrationAt(source: Source, tokens: readonly IToken[], from: number) {
  let end = from + 1;
  while (end < tokens.length && !T.is(tokens[end], T.CloseBracket)) {
    if (end > from + 1 && !T.touches(tokens, end)) break;
    end++;
  }
  if (!T.is(tokens[end], T.CloseBracket) || end === from + 1) {
    const at = T.spanOf(source, tokens[from], tokens[end - 1]);
    throw new Refusal("syntax", 'expected one species name between "[" and "]"', at);
  }
  const name = spelling(tokens.slice(from + 1, end));
  return { token: glued(source, T.Concentration, tokens[from], tokens[end], name), next: end + 1 };
}

/** The `in` of `sum(i in ...)` is followed by a range, not by a unit. */
function opensRange(tokens: readonly IToken[], index: number): boolean {
  return tokens[index - 3]?.image === "sum" && T.is(tokens[index - 2], T.Open);
}

/** Whether the number at `index`, with its sign, is the first thing in a value. */
function opensValue(tokens: readonly IToken[], index: number): boolean {
  const first = T.is(tokens[index - 1], T.Minus) ? index - 1 : index;
  return T.is(tokens[index], T.Numeral) && (first === 0 || T.is(tokens[first - 1], T.Equals));
}

export function glueExpression(source: Source, written: readonly IToken[]): IToken[] {
  const tokens = withPowersJoined(source, written);
  const result: IToken[] = [];
  for (let index = 0; index < tokens.length;) {
    const token = tokens[index];
    if (T.is(token, T.OpenBracket)) {
      const concentration = concentrationAt(source, tokens, index);
      result.push(concentration.token);
      index = concentration.next;
      continue;
    }
    if (T.is(token, T.Numeral)) refuseDoubtfulPower(source, tokens, index);
    result.push(token);
    const converts = T.is(token, T.In) && !opensRange(tokens, index);
    index++;
    if (!converts && !T.is(token, T.Numeral)) continue;
    const pasted = opensValue(tokens, index - 1) && scanPastedUnit(source, tokens, index);
    const scanned = pasted || scanUnit(source, tokens, index, converts);
    if (!scanned) continue;
    result.push(glued(source, T.Unit, tokens[index], tokens[scanned.next - 1], scanned.unit));
    index = scanned.next;
  }
  return result;
}

export function glueUnit(source: Source, tokens: readonly IToken[]): IToken[] {
  const scanned = scanLoneUnit(source, tokens);
  if (!scanned) return [...tokens];
  const unit = glued(source, T.Unit, tokens[0], tokens[scanned.next - 1], scanned.unit);
  return [unit, ...tokens.slice(scanned.next)];
}

function groupEnd(tokens: readonly IToken[], from: number): number {
  let open = 0;
  for (let index = from; index < tokens.length; index++) {
    if (T.is(tokens[index], T.Open)) open++;
    else if (T.is(tokens[index], T.Close) && --open === 0) return index + 1;
  }
  return tokens.length;
}

function requireSpaces(source: Source, tokens: readonly IToken[], index: number): void {
  const token = tokens[index];
  const afterColon = T.is(tokens[index - 1], T.Colon);
  if ((afterColon || !T.touches(tokens, index)) && !T.touches(tokens, index + 1)) return;
  const at = T.spanOf(source, token);
  throw new Refusal("syntax", `"${token.image}" needs a space on each side`, at, {
    help: "a sign that touches a species is its charge, as in NH4+ + OH- -> NH3 + H2O",
  });
}

/** For lists of species, equations and, with `formula`, words such as `(CH2O)106(NH3)16`. */
export function glueSpecies(source: Source, tokens: readonly IToken[], formula = false): IToken[] {
  const result: IToken[] = [];
  for (let index = 0; index < tokens.length;) {
    const token = tokens[index];
    if (T.is(token, T.Equals)) return result.concat(glueExpression(source, tokens.slice(index)));
    const group = T.is(token, T.Open) ? groupEnd(tokens, index) : undefined;
    const startsWord =
      group === undefined
        ? T.is(token, T.Identifier) || T.RESERVED.includes(token.tokenType)
        : formula && (T.touches(tokens, group) || group === tokens.length);
    if (startsWord) {
      const end = wordEnd(tokens, index);
      const word = tokens.slice(index, end);
      result.push(glued(source, T.Word, token, tokens[end - 1], spelling(word)));
      index = end;
    } else if (group !== undefined) {
      for (const part of glueExpression(source, tokens.slice(index, group))) result.push(part);
      index = group;
    } else {
      if (T.is(token, T.Plus) || tokenMatcher(token, T.Yields)) {
        requireSpaces(source, tokens, index);
      }
      result.push(token);
      index++;
    }
  }
  return result;
}
