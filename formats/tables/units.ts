import type { ColumnRequest } from "../../dsl/program/readers.js";
import { Refusal, Report } from "../../dsl/report.js";
import { parseUnit } from "../../dsl/syntax/clauses.js";
import { sameDimension } from "../../dsl/units/dimension.js";
import { isUsual, measure, type WrittenUnit } from "../../dsl/units/measure.js";
import { USUAL_SYMBOLS } from "../../dsl/units/symbols.js";
import type { Heading } from "./csv.js";

const LONGEST = 200;

export function unitFromText(text: string): WrittenUnit | undefined {
  if (text.length > LONGEST) return undefined;
  // In a heading, C is far likelier to mean degC than coulombs.
  const meant = /^(deg\.? ?|[°º] ?)?C$/i.test(text) ? "degC" : text;
  try {
    return measure(parseUnit({ file: "", text: meant }), new Report());
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** Whether another case would give another size of the same thing, as with `mg` and `Mg`. */
function caseMatters(part: WrittenUnit["parts"][number]): boolean {
  return [...USUAL_SYMBOLS].some(
    ([symbol, { size, dimension }]) =>
      symbol.toLowerCase() === part.symbol.toLowerCase() &&
      size !== part.size &&
      sameDimension(dimension, part.dimension),
  );
}

/**
 * Also `Days` and `M3/S`, but not `MG/L`, nor `uS` as a time, nor `Mg/L` as tonnes in a litre.
 * A capital is likelier than a rare prefix: `MM` and `Mbar` are mm and mbar, and `MV` is in doubt.
 */
export function unitInHeading(text: string): WrittenUnit | undefined {
  const exact = /^Mg[/ ][Ll]|[MG]m\^?[3³]/.test(text) ? undefined : unitFromText(text);
  if (exact && isUsual(exact)) return exact;
  const isRecased = /^[^a-z]*$|^[A-Z][a-z]{2}/.test(text);
  const lower = isRecased ? unitFromText(text.toLowerCase()) : undefined;
  const isClear = lower && !lower.parts.some(caseMatters);
  if (isClear && (isUsual(lower) || /^months?$/.test(lower.label))) return lower;
  const rare = exact?.parts.filter(({ symbol }) => !USUAL_SYMBOLS.has(symbol));
  return rare?.some(caseMatters) ? undefined : exact;
}

export function headingUnit({ unit, at }: Heading): WrittenUnit | undefined {
  if (!unit || unit === "-") return undefined;
  const read = unitInHeading(unit);
  if (read) return read;
  const help = /[MG]m\^?[3³]/.test(unit)
    ? "a million m3 is hm3, and 1e9 m3 is km3"
    : unit.includes("M") && unitFromText(unit.toLowerCase())
      ? `did you mean ${unit.toLowerCase()}? In a unit, m is milli and M is mega`
      : "write it as in a network file, such as (umol/L)";
  throw new Refusal("unknown-unit", `unknown unit ${unit}`, at, { help });
}

/** The unit of a column of values. Its heading's goes before the statement's, if they are alike. */
export function valueUnit({ unit, hasUnits }: ColumnRequest, heading: Heading | undefined) {
  if (!unit) return heading && hasUnits ? headingUnit(heading) : undefined;
  const { written, at } = unit;
  const stated = heading?.unit === undefined ? undefined : unitInHeading(heading.unit);
  if (!heading || !stated) return written;
  if (sameDimension(written.dimension, stated.dimension)) return stated;
  // The brackets of `nitrogen (TN)` hold no teranewtons.
  if (!isUsual(stated)) return written;
  const message = `the unit is ${written.label}, but the table's column is in ${stated.label}`;
  throw new Refusal("dimension", message, at, {
    related: [{ at: heading.at, message: "its heading is here" }],
  });
}
