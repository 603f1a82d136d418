import { createToken, Lexer, type IToken, type TokenType } from "chevrotain";
import type { Source, Span } from "../source.js";

const LETTER = "A-Za-z_\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u024F\\u0370-\\u03FF";
const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";
const LOWERED = "0123456789+-";
const SLOT = "\\{[^{}\\r\\n]{1,60}\\}";
const DECIMAL = "(?:\\d+(?:\\.\\d+)?|\\.\\d+)";
const EXPONENT = `(?:[eE][+-]?\\d+| ?[×x] ?10(?:\\^[+-]?\\d+|[⁺⁻]?[${RAISED.slice(0, 10)}]+))`;

function token(name: string, pattern: RegExp | string, categories: TokenType[] = []): TokenType {
  return createToken({ name, pattern, categories, line_breaks: false });
}

export const Identifier = token(
  "a name",
  new RegExp(`(?:[${LETTER}]|${SLOT})(?:[${LETTER}0-9]+|${SLOT})*|°C`),
);

function reserved(word: string, categories: TokenType[] = []): TokenType {
  return createToken({ name: `"${word}"`, pattern: word, longer_alt: Identifier, categories });
}

export const Operator = token("an operator", Lexer.NA);
export const Connective = token("a connective", Lexer.NA);
export const Sign = token("a sign", Lexer.NA);
export const Yields = token('"->" or "<=>"', Lexer.NA);
/** These three are glued from other tokens, where the context calls for them. */
export const Word = token("a species", Lexer.NA);
export const Concentration = token("a concentration such as [O2]", Lexer.NA);
export const Unit = token("a unit", Lexer.NA);

export const Newline = createToken({ name: "newline", pattern: /\r\n?|\n/, line_breaks: true });
export const Text = token("a quoted text", /"[^"\r\n]*"/);
export const Numeral = token(
  "a number",
  new RegExp(`10[⁺⁻]?[${RAISED.slice(0, 10)}]+|${DECIMAL}${EXPONENT}?`),
);
export const Superscript = token("a superscript", new RegExp(`[${RAISED}]+`));
export const Arrow = token('"->"', /->|→/, [Yields]);
export const Harpoons = token('"<=>"', /<=>|⇌/, [Yields]);
export const Comparison = token("a comparison", /<=|>=|==|!=|[<>≤≥≠]/, [Operator]);
export const Plus = token('"+"', "+", [Operator, Sign]);
export const Minus = token('"-"', "-", [Operator, Sign]);
export const Times = token('"*"', /[*×·]/, [Operator]);
export const Slash = token('"/"', "/", [Operator]);
export const Caret = token('"^"', "^");
export const Equals = token('"="', "=");
export const Open = token('"("', "(");
export const Close = token('")"', ")");
export const OpenBracket = token('"["', "[");
export const CloseBracket = token('"]"', "]");
export const Comma = token('","', ",");
export const Colon = token('":"', ":");
export const Semicolon = token('";"', ";");
export const Dots = token('".."', "..");
export const Percent = token('"%"', "%");
export const Stray = token("a stray character", /[?!@$&|\\`~'{}."°\v]/);
export const If = reserved("if");
export const Then = reserved("then");
export const Else = reserved("else");
export const And = reserved("and", [Connective]);
export const Or = reserved("or", [Connective]);
export const Not = reserved("not");
export const In = reserved("in");
export const RESERVED = [If, Then, Else, And, Or, Not, In];

// prettier-ignore
export const VOCABULARY = [
  createToken({ name: "space", pattern: /[ \t]+/, group: Lexer.SKIPPED }),
  createToken({ name: "comment", pattern: /#[^\r\n\v]*/, group: Lexer.SKIPPED }),
  Newline, Text, Dots, Numeral, Superscript, ...RESERVED, Identifier, Arrow, Harpoons, Comparison,
  Plus, Minus, Times, Slash, Caret, Equals, Open, Close, OpenBracket, CloseBracket, Comma, Colon,
  Semicolon, Percent, Stray, Operator, Connective, Sign, Yields, Word, Concentration, Unit,
];

/** Characters that come with text pasted from a paper, by the one that they stand for. */
const LOOKALIKES = {
  " ": "\u00A0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A\u200B\u202F\u205F\u3000\uFEFF\f",
  // A word processor's line breaks end a comment with an error, lest it swallow the next line.
  "\v": "\v\u0085\u2028\u2029",
  "-": "−–‐‑‒",
  '"': "“”„",
  "·": "⋅∙•",
  "*": "∗",
  "/": "∕⁄",
  "≤": "⩽",
  "≥": "⩾",
  "→": "⟶➔",
  "⇌": "⇄⇆⇋↔⇔⟷",
  "°": "º˚",
  μ: "\u00B5",
};
const PLAIN = new Map<string, string>([
  ...Object.entries(LOOKALIKES).flatMap(([plain, all]) =>
    [...all].map((pasted) => [pasted, plain] as const),
  ),
  ...[..."₀₁₂₃₄₅₆₇₈₉"].map((digit, value) => [digit, String(value)] as const),
  ["\u212B", "Å"],
  ["\u212A", "K"],
]);
const FOREIGN = new RegExp(`[^\\t\\r\\n -~${LETTER}${RAISED}×·°→⇌≤≥≠]`, "g");

/** East Asian keyboards type ASCII in a wide form. */
const narrow = (pasted: string) =>
  /[\uFF01-\uFF5E]/.test(pasted) ? pasted.normalize("NFKC") : "?";

let lexer: Lexer | undefined;

/** Never fails: what is no part of the language becomes a `Stray`, for the parser to report. */
export function tokenize(text: string): IToken[] {
  lexer ??= new Lexer(VOCABULARY, { positionTracking: "onlyOffset", skipValidations: true });
  // One character for one, so that offsets hold in the original text.
  return lexer.tokenize(text.replace(FOREIGN, (pasted) => PLAIN.get(pasted) ?? narrow(pasted)))
    .tokens;
}

/** `⁻²` as `-2` */
export function lowered(text: string): string {
  return text.replace(/[⁰¹²³⁴-⁹⁺⁻]/g, (raised) => LOWERED[RAISED.indexOf(raised)]);
}

/** A number that was joined from several tokens carries its value. */
export function numberOf({ image, payload }: IToken): number {
  if (typeof payload === "number") return payload;
  const plain = Number(image);
  if (!Number.isNaN(plain)) return plain;
  const scientific = /[×x]/.test(image) ? image : `1×${image}`;
  return Number(lowered(scientific.replace(/ ?[×x] ?10\^?/, "e")));
}

export function endOf(token: IToken): number {
  return token.startOffset + token.image.length;
}

export function spanOf(source: Source, first: IToken, last = first): Span {
  return { source, start: first.startOffset, end: endOf(last) };
}

export function is(token: IToken | undefined, type: TokenType): boolean {
  return token?.tokenType === type;
}

/** Whether the token at `index` follows the one before it with no space between. */
export function touches(tokens: readonly IToken[], index: number): boolean {
  if (index < 1 || index >= tokens.length) return false;
  return endOf(tokens[index - 1]) === tokens[index].startOffset;
}
