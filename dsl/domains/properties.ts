import { apply, byPlace, named, ONE } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { BROKEN, plain, type Value } from "../expressions/value.js";
import { nameOfPlace } from "../program/declarations.js";
import type { Name } from "../source.js";
import * as D from "../units/dimension.js";
import { wholeDischarge } from "./discharge.js";
import { kindOfDomain, isPorous, placeField } from "./places.js";

/** The properties of a place that an expression can read by name. */
// prettier-ignore
export const PROPERTIES: readonly string[] = [
  "volume", "depth", "width", "area", "discharge", "porosity", "water_content", "tortuosity",
  "water_density", "solid_density", "burial", "flow",
];

/** A property of one place, whether it is written there or follows from what is. */
export function placeProperty(context: Context, place: number, key: string): Value | undefined {
  if (key === "discharge") return wholeDischarge(context, place);
  const own = placeField(context, place, key);
  if (own) return own;
  const item = context.names.places[place];
  if (key === "water_content") return placeProperty(context, place, "porosity");
  if (key === "porosity" && item.head.kind === "box" && isPorous(context)) return plain(ONE);
  if (key === "tortuosity" && item.head.kind === "column") return plain(ONE);
  if ((key !== "area" && key !== "width") || item.head.kind !== "channel") return undefined;
  const [other, depth] = [key === "area" ? "width" : "area", "depth"].map((one) =>
    placeField(context, place, one),
  );
  if (!other || !depth) return undefined;
  if (other === BROKEN || depth === BROKEN) return BROKEN;
  const expr = named(key, apply(key === "area" ? "mul" : "div", other.expr, depth.expr), item.at);
  return { expr, dimension: context.units.dimension(key === "area" ? D.AREA : D.LENGTH) };
}

// prettier-ignore
const REPORTED_AS_MISSING = [
  "box volume", "column depth", "column porosity", "column water_content", "channel area",
];

function reportAbsent(context: Context, { text, at }: Name, place: number | undefined): Value {
  const item = place === undefined ? undefined : context.names.places[place];
  if (item?.damaged || kindOfDomain(context) === "broken") return BROKEN;
  if (REPORTED_AS_MISSING.includes(`${item?.head.kind} ${text}`)) return BROKEN;
  const owner = item ? `${item.head.kind} ${nameOfPlace(item)?.text ?? ""}`.trim() : "batch";
  const message = `unknown name ${text}: the ${owner} has none`;
  const help = `give the domain a field ${text}, or declare param ${text}`;
  context.report.error("domain", message, at, { help });
  return BROKEN;
}

/** A property read by name: that of `place`, or else of whichever place the cell is in. */
export function property(context: Context, name: Name, place?: number): Value {
  const { places } = context.names;
  if (places.length === 0) return reportAbsent(context, name, undefined);
  const own = (index: number) =>
    placeProperty(context, index, name.text) ?? reportAbsent(context, name, index);
  if (place !== undefined || places.length === 1) return own(place ?? 0);
  const compute = () => {
    const values = places.map((_, index) => own(index));
    if (values.includes(BROKEN)) return BROKEN;
    return {
      ...values[0],
      expr: named(name.text, byPlace(values.map(({ expr }) => expr)), places[0].at),
    };
  };
  return context.resolver.resolve(context.keyFor(`property ${name.text}`), name, compute, BROKEN);
}
