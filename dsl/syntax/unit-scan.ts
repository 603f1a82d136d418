import type { IToken } from "chevrotain";
import type { Source } from "../source.js";
import { combine, isPlain, PLAIN } from "../units/dimension.js";
import type { UnitSyntax } from "../units/measure.js";
import { isUnitSymbol, UNIT_SYMBOLS, USUAL_SYMBOLS } from "../units/symbols.js";
import * as T from "./tokens.js";

/**
 * Finds where a unit ends. That depends on spaces and on the table of symbols, which a grammar
 * over tokens cannot see, so units are scanned ahead of it.
 */

interface Scanned {
  readonly factors: UnitSyntax["factors"];
  /** The index of the first token after it. */
  readonly next: number;
}

const DEEPEST_GROUP = 4;

function plainUnit(text: string): string {
  return T.lowered(text).replaceAll("°C", "degC").replaceAll("μ", "u").replace(/[·×]/g, " ");
}

/** `m3` is `m` to the power 3. */
function symbolOf(token: IToken): { symbol: string; power: number } {
  const image = plainUnit(token.image);
  const digits = /^\D+(\d{1,2})$/.exec(image)?.[1] ?? "";
  return { symbol: image.slice(0, image.length - digits.length), power: Number(digits || 1) };
}

function signedNumber(tokens: readonly IToken[], from: number): [number, number] | undefined {
  const negative = T.is(tokens[from], T.Minus);
  const index = negative || T.is(tokens[from], T.Plus) ? from + 1 : from;
  if (!T.is(tokens[index], T.Numeral) || !T.touches(tokens, index)) return undefined;
  return [(negative ? -1 : 1) * T.numberOf(tokens[index]), index + 1];
}

/** The exponent at `from` and the index after it. `bare` admits the `-2` of `m-2`. */
function exponentAt(tokens: readonly IToken[], from: number, bare: boolean): [number, number] {
  const none: [number, number] = [1, from];
  if (!T.touches(tokens, from)) return none;
  if (T.is(tokens[from], T.Superscript)) {
    const power = Number(T.lowered(tokens[from].image));
    return Number.isNaN(power) ? none : [power, from + 1];
  }
  if (T.is(tokens[from], T.Minus)) {
    const whole = bare && /^\d$/.test(tokens[from + 1]?.image ?? "");
    return (whole ? signedNumber(tokens, from) : undefined) ?? none;
  }
  if (!T.is(tokens[from], T.Caret) || !T.touches(tokens, from + 1)) return none;
  if (!T.is(tokens[from + 1], T.Open)) return signedNumber(tokens, from + 1) ?? none;
  const top = signedNumber(tokens, from + 2);
  if (!top) return none;
  const bottom = T.is(tokens[top[1]], T.Slash) ? signedNumber(tokens, top[1] + 1) : [1, top[1]];
  if (!bottom || bottom[0] === 0 || !T.is(tokens[bottom[1]], T.Close)) return none;
  return [top[0] / bottom[0], bottom[1] + 1];
}

function raised(factors: Scanned["factors"], power: number): Scanned["factors"] {
  return factors.map(({ symbol, exponent }) => ({ symbol, exponent: exponent * power }));
}

const DECLARATION =
  /\b(?:param|let|variable|unknown|invariant|forcing|profile|for|sum)[ \t(]+(\w+)|\bfunction[ \t]+\S+?[ \t]*\(([\w\s,]*)\)/g;
const declared = new WeakMap<Source, ReadonlySet<string>>();

/** From the text, since a unit must be scanned before any statement is parsed. */
function namesIn(source: Source): ReadonlySet<string> {
  let names = declared.get(source);
  if (!names) {
    const found = [...source.text.replace(/#.*/g, "").matchAll(DECLARATION)];
    names = new Set(found.flatMap(([, name, formals]) => name || formals.split(/[\s,]+/)));
    declared.set(source, names);
  }
  return names;
}

class UnitScanner {
  /** The tokens of the exponents that stand apart from their symbols. */
  readonly detached = new Set<number>();

  /** `loose` admits the exponents of `m 2` and `d − 1`, as a PDF gives them. */
  constructor(
    private readonly source: Source,
    private readonly tokens: readonly IToken[],
    private readonly loose: boolean,
  ) {}

  product(from: number, depth: number): Scanned | undefined {
    const { tokens } = this;
    const grouped = depth > 0;
    const reciprocal = tokens[from]?.image === "1" && T.is(tokens[from + 1], T.Slash);
    const first = reciprocal ? { factors: [], next: from + 1 } : this.factor(from, depth, grouped);
    if (!first) return undefined;
    const factors = [...first.factors];
    let next = first.next;
    while (next < tokens.length) {
      const tight = T.touches(tokens, next) && T.touches(tokens, next + 1);
      const divides = T.is(tokens[next], T.Slash);
      let more: Scanned | undefined;
      if (divides) more = tight ? this.factor(next + 1, depth, grouped) : undefined;
      else if (T.is(tokens[next], T.Times)) {
        const joins = grouped || (tight && tokens[next].image === "·");
        more = joins ? this.factor(next + 1, depth, true) : undefined;
      } else if (!T.touches(tokens, next) && tokens[next].image !== "as") {
        // The second word of `mg/L as N` is no attosecond.
        more = this.factor(next, depth, true);
      }
      if (!more) break;
      for (const factor of raised(more.factors, divides ? -1 : 1)) factors.push(factor);
      next = more.next;
    }
    return factors.length > 0 ? { factors, next } : undefined;
  }

  private factor(from: number, depth: number, onlyKnown: boolean): Scanned | undefined {
    const { tokens } = this;
    const token = tokens[from];
    if (T.is(token, T.Open)) {
      const group = depth < DEEPEST_GROUP ? this.product(from + 1, depth + 1) : undefined;
      if (!group || !T.is(tokens[group.next], T.Close)) return undefined;
      const [power, next] = exponentAt(tokens, group.next + 1, true);
      return { factors: raised(group.factors, power), next };
    }
    if (!T.is(token, T.Identifier) && !T.is(token, T.Percent)) return undefined;
    const { symbol, power } = symbolOf(token);
    const known = isUnitSymbol(symbol);
    // `2 J/(Rg*TK)` divides by two names, where the file declares them.
    const isName = !known || (!USUAL_SYMBOLS.has(symbol) && namesIn(this.source).has(token.image));
    if (onlyKnown && isName) return undefined;
    const attached = exponentAt(tokens, from + 1, power === 1);
    const isOpen = this.loose && power === 1 && attached[1] === from + 1;
    const [exponent, next] = (isOpen && this.detachedExponent(symbol, from + 1)) || attached;
    const name = { text: known ? symbol : token.image, at: T.spanOf(this.source, token) };
    return { factors: [{ symbol: name, exponent: power * exponent }], next };
  }

  private detachedExponent(symbol: string, from: number): [number, number] | undefined {
    const { tokens } = this;
    const negative = T.is(tokens[from], T.Minus);
    const index = from + Number(negative);
    const digit = tokens[index]?.image ?? "";
    const dimension = UNIT_SYMBOLS.get(symbol)?.dimension;
    if (!dimension || isPlain(dimension) || !(negative ? /^[1-4]$/ : /^[23]$/).test(digit))
      return undefined;
    // Nobody writes mg/kg-1, so `5 mg/kg − 1` subtracts.
    if (negative && T.is(tokens[from - 2], T.Slash)) return undefined;
    this.detached.add(from).add(index);
    return [negative ? -Number(digit) : Number(digit), index + 1];
  }
}

function unitFrom(
  source: Source,
  tokens: readonly IToken[],
  from: number,
  one: boolean,
  loose: boolean,
) {
  const plain = one && tokens[from]?.image === "1" ? { factors: [], next: from + 1 } : undefined;
  const scanner = new UnitScanner(source, tokens, loose);
  const scanned = scanner.product(from, 0) ?? plain;
  if (!scanned) return undefined;
  const { factors, next } = scanned;
  const { detached } = scanner;
  let label = "";
  for (let index = from; index < next; index++) {
    const isJoined = index === from || T.touches(tokens, index) || detached.has(index);
    label += (isJoined ? "" : " ") + tokens[index].image;
  }
  const at = T.spanOf(source, tokens[from], tokens[next - 1]);
  const unit: UnitSyntax = { factors, label: factors.length > 0 ? plainUnit(label) : "", at };
  return { unit, next, detached };
}

/** The unit that starts at `from`, if one does. `one` admits a lone `1`, for a plain number. */
export function scanUnit(source: Source, tokens: readonly IToken[], from: number, one = false) {
  return unitFrom(source, tokens, from, one, false);
}

/** Where nothing but a unit can stand, so that `d − 1` is no subtraction. */
export function scanLoneUnit(source: Source, tokens: readonly IToken[]) {
  return unitFrom(source, tokens, 0, true, true);
}

/**
 * The unit of a number that is a whole value, as in `k = 0.1 d − 1`. As a subtraction, that would
 * take a plain number from a time. With a typed minus between spaces, a unit was more likely forgotten.
 */
export function scanPastedUnit(source: Source, tokens: readonly IToken[], from: number) {
  const scanned = unitFrom(source, tokens, from, false, true);
  const last = tokens.length - 1;
  if (scanned?.next !== tokens.length || !scanned.detached.has(last)) return undefined;
  const isTyped = source.text[tokens[last - 1].startOffset] === "-" && !T.touches(tokens, last);
  const strict = scanUnit(source, tokens, from)?.unit.factors ?? [];
  const dimension = strict.reduce(
    (all, { symbol, exponent }) =>
      combine(all, UNIT_SYMBOLS.get(symbol.text)?.dimension ?? PLAIN, exponent),
    PLAIN,
  );
  return isTyped || isPlain(dimension) ? undefined : scanned;
}
