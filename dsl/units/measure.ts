import type { Advice, Report } from "../report.js";
import type { Name, Span } from "../source.js";
import * as D from "./dimension.js";
import { UNIT_SYMBOLS, USUAL_SYMBOLS, type Measure } from "./symbols.js";

export interface UnitSyntax {
  readonly factors: readonly { readonly symbol: Name; readonly exponent: number }[];
  /** As written, in plain characters. */
  readonly label: string;
  readonly at: Span;
}

/** A unit as a file wrote it, in SI. */
export interface WrittenUnit extends Measure {
  readonly label: string;
  readonly celsius: boolean;
  /** Its symbols with their exponents, which tell `mg/kg` from a plain number. */
  readonly parts: readonly (Measure & { readonly symbol: string; readonly exponent: number })[];
}

/** Usual spellings, to which the nearest symbol is something else. */
const MEANT = new Map(
  Object.entries({
    yr: "a y yrs annum",
    kyr: "ky",
    Myr: "My myr",
    month: "mo mon",
    s: "sec secs",
    h: "hrs",
    degC: "celsius Celsius degc oC",
    tonne: "t ton",
  }).flatMap(([meant, spellings]) => spellings.split(" ").map((one) => [one, meant] as const)),
);

/** Hydrologists put these prefixes on the cubic metre as a whole. */
const COUNTED_VOLUMES = new Map([
  ["Mm", "a million m3, write hm3"],
  ["Gm", "1e9 m3, write km3"],
]);

function offerUnit(report: Report, text: string, at: Span): Advice {
  const meant = MEANT.get(text);
  if (!meant) return report.offer(text, USUAL_SYMBOLS.keys(), at);
  return { help: `did you mean ${meant}?`, fix: { at, text: meant } };
}

export function measure(
  syntax: UnitSyntax,
  report: Report,
  isDeclared: (name: string) => boolean = () => false,
): WrittenUnit | undefined {
  const parts: WrittenUnit["parts"][number][] = [];
  let [size, dimension] = [1, D.PLAIN];
  for (const { symbol, exponent } of syntax.factors) {
    const { text, at } = symbol;
    const known = UNIT_SYMBOLS.get(text);
    if (!known) {
      const advice = isDeclared(text)
        ? { help: `to use the name ${text}, write an operator with a space on each side before it` }
        : offerUnit(report, text, at);
      report.error("unknown-unit", `unknown unit ${text}`, at, advice);
      return undefined;
    }
    if (text === "degC" && (syntax.factors.length > 1 || exponent !== 1)) {
      report.error("temperature", "degC cannot be part of a compound unit", at, {
        help: "a difference of temperatures is in K; for a formula in Celsius, take (T in degC)",
        fix: { at, text: "K" },
      });
      return undefined;
    }
    const counted = parts.at(-1)?.dimension;
    const ofElement = exponent === 1 && (text === "C" || text === "N");
    if (ofElement && (counted === D.AMOUNT || counted === D.MASS)) {
      report.error("unknown-unit", `a unit cannot say that it counts ${text}`, at, {
        help: `leave ${text} out, and note it in a comment or a description`,
      });
      return undefined;
    }
    const counts = COUNTED_VOLUMES.get(text);
    if (counts && Math.abs(exponent) === 3) {
      const message = `${text}3 is the cube of a ${text}, as km3 is that of a km`;
      report.warn("prefix", message, at, { help: `for ${counts}` });
    }
    parts.push({ ...known, symbol: text, exponent });
    size *= known.size ** exponent;
    dimension = D.combine(dimension, known.dimension, exponent);
  }
  if (!(size > 0 && size < Infinity)) {
    report.error("unknown-unit", "this unit is too large or too small", syntax.at);
    return undefined;
  }
  return { size, dimension, parts, label: syntax.label, celsius: parts[0]?.symbol === "degC" };
}

export function isUsual({ parts }: WrittenUnit): boolean {
  return parts.every(({ symbol }) => USUAL_SYMBOLS.has(symbol));
}

/** Whether the unit counts something per mass, as `umol/kg` and `mg/g` do. */
export function isPerMass({ parts }: WrittenUnit): boolean {
  return parts.some((part) => part.exponent < 0 && D.sameDimension(part.dimension, D.MASS));
}
