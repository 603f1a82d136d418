// The boxes, columns and channels of a file, and those of their fields that hold one expression.

import { requireBound, type Bound } from "../expressions/bounds.js";
import { named } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { MAY, ON } from "../expressions/dependence.js";
import { expect } from "../expressions/expect.js";
import { BROKEN, type Value } from "../expressions/value.js";
import { partsFirst } from "../expressions/walk.js";
import { nameOfPlace } from "../program/declarations.js";
import { valueField } from "../program/fields.js";
import type { Name } from "../source.js";
import * as D from "../units/dimension.js";

type Rule = readonly [D.Dimension, may: number, Bound?];

const RULES = new Map<string, Rule>([
  ["volume", [D.VOLUME, MAY.setting | ON.variable, "positive"]],
  ["evaporation", [D.FLOW, MAY.state]],
  ["depth", [D.LENGTH, MAY.setting, "positive"]],
  ["width", [D.LENGTH, MAY.setting, "positive"]],
  ["area", [D.AREA, MAY.setting, "positive"]],
  ["discharge", [D.FLOW, MAY.flow]],
  ["dispersion", [D.DIFFUSIVITY, MAY.setting, "not negative"]],
  ["porosity", [D.PLAIN, MAY.steady, "fraction"]],
  ["water_content", [D.PLAIN, MAY.setting, "positive"]],
  ["water_density", [D.DENSITY, MAY.steady, "positive"]],
  ["solid_density", [D.DENSITY, MAY.steady, "positive"]],
  ["tortuosity", [D.PLAIN, MAY.setting, "positive"]],
  ["burial", [D.VELOCITY, MAY.setting, "not negative"]],
  ["flow", [D.VELOCITY, MAY.setting]],
  ["bioturbation", [D.DIFFUSIVITY, MAY.state, "not negative"]],
  ["solute_mixing", [D.DIFFUSIVITY, MAY.state, "not negative"]],
  ["irrigation", [D.FREQUENCY, MAY.state, "not negative"]],
  ["lateral_exchange", [D.FREQUENCY, MAY.setting, "not negative"]],
  ["boundary_layer", [D.LENGTH, MAY.setting, "not negative"]],
]);

/** "broken" where the statement of the domain could not be read. */
export function kindOfDomain({
  names,
}: Context): "batch" | "box" | "column" | "channel" | "broken" {
  if (["box", "column", "channel"].some((kind) => names.brokenKeywords.has(kind))) return "broken";
  return names.places[0]?.head.kind ?? "batch";
}

export function anyPlaceHas(context: Context, key: string): boolean {
  return context.once(`has ${key}`, () =>
    context.names.places.some((place) => valueField(place, key)),
  );
}

export function isPorous(context: Context): boolean {
  return kindOfDomain(context) === "column" || anyPlaceHas(context, "porosity");
}

export function hasDepth({ names: { places } }: Context): boolean {
  return places.length > 0 && places.every((place) => place.damaged || valueField(place, "depth"));
}

/** The index of each named box or channel. */
export function placeIndices(context: Context): ReadonlyMap<string, number> {
  const entries = () =>
    context.names.places.flatMap((place, index) => {
      const name = nameOfPlace(place);
      return name ? [[name.text, index] as const] : [];
    });
  return context.once("places", () => new Map(entries()));
}

export function findPlace(context: Context, name: Name): number | undefined {
  const indices = placeIndices(context);
  if (!indices.has(name.text)) context.unknown(kindOfDomain(context), name, indices.keys());
  return indices.get(name.text);
}

/** `above` is worked out from the geometry and the flows, so those cannot read it. */
export function refuseAbove(context: Context, { expr }: Value, what: string): void {
  const part = partsFirst(expr).find((one) => one.kind === "beyond");
  if (part?.kind !== "beyond") return;
  const readouts = part.side === "above" ? "above(...) or light(...)" : `${part.side}(...)`;
  context.report.error("dependence", `${what} cannot depend on ${readouts}`, part.at);
}

/** The field `key` of one place, as written there. */
export function placeField(context: Context, place: number, key: string): Value | undefined {
  const item = context.names.places[place];
  const field = valueField(item, key);
  const rule = RULES.get(key);
  if (!field || !rule) return undefined;
  const [dimension, usually, bound] = rule;
  // A lake's level may follow its volume.
  const may = key === "depth" && item.head.kind === "box" ? usually | ON.variable : usually;
  const name = nameOfPlace(item)?.text;
  const what = name === undefined ? key : `the ${key} of ${name}`;
  const compute = (): Value => {
    const help =
      key === "porosity" && item.head.kind === "column"
        ? "water that comes and goes is water_content"
        : undefined;
    const value = expect(context, field.value, { ...field, place }, { what, dimension, may, help });
    if (value === BROKEN) return BROKEN;
    if (!(may & ON.species)) refuseAbove(context, value, what);
    if (bound) requireBound(context, value, bound, what, field.value.at, place);
    const expr = named(name === undefined ? key : `${key}_${name}`, value.expr, field.at);
    return {
      expr,
      dimension: context.units.dimension(dimension),
      unit: value.unit,
      spelling: value.spelling,
    };
  };
  return context.resolver.resolve(
    context.keyFor(`field ${place} ${key}`),
    field.key,
    compute,
    BROKEN,
  );
}
