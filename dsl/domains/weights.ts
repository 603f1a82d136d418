import {
  isCountedPerMass,
  phaseOf,
  siteAmount,
  solidsIn,
  speciesValue,
} from "../definitions/species.js";
import type { Expr } from "../expression.js";
import { apply, byPlace, named, ONE } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { FAULT } from "../expressions/dependence.js";
import type { Value } from "../expressions/value.js";
import type { SpeciesDeclaration } from "../program/declarations.js";
import { anyField } from "../program/fields.js";
import type { Span } from "../source.js";
import * as D from "../units/dimension.js";
import { anyPlaceHas, hasDepth, isPorous, kindOfDomain, placeField } from "./places.js";
import { property } from "./properties.js";

/**
 * A weight turns a concentration into an amount per bulk volume: the share of that volume which
 * its phase takes, times a density if it is counted per mass. A density that the domain does not
 * give is left out, which is exact as long as only species that share it are related.
 */

export type Per = "water" | "solid" | "bulk" | "area";
type Density = "water_density" | "solid_density";

function densityOf(context: Context, species: SpeciesDeclaration): Density | undefined {
  if (!isCountedPerMass(context, species)) return undefined;
  if (phaseOf(species) !== "solid") return "water_density";
  if (isPorous(context)) return "solid_density";
  // Suspended solids count per water, unless their own unit and the domain speak of dry mass.
  const site = context.names.sorbed.get(species.name)?.site;
  const [carrier] = site ? solidsIn(context, siteAmount(context, site).expr) : [];
  const hasUnit = anyField((carrier ?? species).item, "unit") ?? (site && !carrier);
  const dry = hasUnit && anyPlaceHas(context, "solid_density");
  return dry ? "solid_density" : "water_density";
}

function givenDensity(context: Context, species: SpeciesDeclaration): Density | undefined {
  const density = densityOf(context, species);
  return density && anyPlaceHas(context, density) ? density : undefined;
}

export function missingDensity(context: Context, species: SpeciesDeclaration): Density | undefined {
  const density = densityOf(context, species);
  return density && !anyPlaceHas(context, density) ? density : undefined;
}

export function countedPer(species: SpeciesDeclaration): Per {
  const phase = phaseOf(species);
  return phase === "bed" ? "area" : phase === "gas" ? "water" : phase;
}

function share(context: Context, per: Per): Expr {
  const { places } = context.names;
  if (per === "bulk" || (per !== "area" && !isPorous(context))) return ONE;
  if (per === "area" && !hasDepth(context)) return FAULT;
  const { at } = places[0];
  if (per === "water") return property(context, { text: "water_content", at }).expr;
  if (per === "area") {
    return named("bed_area", apply("div", ONE, property(context, { text: "depth", at }).expr), at);
  }
  const solids = places.map((_, place) => {
    const porosity = placeField(context, place, "porosity");
    return porosity ? apply("sub", ONE, porosity.expr) : ONE;
  });
  return named("solid_fraction", byPlace(solids), at);
}

function weight(context: Context, per: Per, density: Density | undefined): Expr {
  const alike = per === "area" || isPorous(context) ? per : "bulk";
  return context.once(`weight ${alike} ${density}`, () => {
    if (!density) return share(context, alike);
    const { at } = context.names.places[0];
    return apply(
      "mul",
      weight(context, alike, undefined),
      property(context, { text: density, at }).expr,
    );
  });
}

function weightDimension(context: Context, per: Per, density: Density | undefined): D.Dimension {
  const own = density ? D.DENSITY : D.PLAIN;
  return context.units.dimension(per === "area" ? D.combine(own, D.LENGTH, -1) : own);
}

export function weightOf(context: Context, species: SpeciesDeclaration): Expr {
  return weight(context, countedPer(species), givenDensity(context, species));
}

/** The dimension of a species' concentration times its weight. */
export function amountDimension(
  context: Context,
  species: SpeciesDeclaration,
): D.Dimension | undefined {
  const { dimension } = speciesValue(context, species);
  return (
    dimension &&
    D.combine(
      dimension,
      weightDimension(context, countedPer(species), givenDensity(context, species)),
    )
  );
}

/** Whether these species can be related without a density that is not given; reports it if not. */
export function requireSharedBasis(
  context: Context,
  species: readonly SpeciesDeclaration[],
  what: string,
  at: Span,
): boolean {
  const perMass = species.find((one) => missingDensity(context, one));
  const density = perMass && missingDensity(context, perMass);
  const other = species.find((one) => missingDensity(context, one) !== density);
  if (!perMass || !other) return true;
  if (kindOfDomain(context) === "broken" || context.names.places.some((place) => place.damaged))
    return false;
  const example = density === "water_density" ? "1.025 kg/L" : "2.6 g/cm3";
  const where =
    kindOfDomain(context) === "batch" ? "put the network in a box and give it" : "give the domain";
  const message = `${what} needs ${density} to relate ${perMass.name}, which is counted per mass, to ${other.name}`;
  context.report.error("missing-field", message, at, {
    help: `${where} a field such as ${density} = ${example}`,
  });
  return false;
}

/** The weights that a rate counted `per` may have, the likeliest first: by volume or by mass. */
export function rateBases(
  context: Context,
  per: Per,
  species: readonly SpeciesDeclaration[],
  at: Span,
): Value[] {
  if (per === "area" && (kindOfDomain(context) === "column" || !hasDepth(context))) {
    if (kindOfDomain(context) !== "broken" && !species.some((one) => phaseOf(one) === "bed")) {
      context.report.error("domain", "a rate per area needs a box or a channel with a depth", at);
    }
    return [];
  }
  const like = species.find((one) => countedPer(one) === per) ?? species[0];
  const own: Density =
    per === "solid" && (isPorous(context) || anyPlaceHas(context, "solid_density"))
      ? "solid_density"
      : "water_density";
  const fitting =
    like &&
    (countedPer(like) === per || !isPorous(context) ? givenDensity(context, like) : undefined);
  const densities = new Set([fitting, undefined, anyPlaceHas(context, own) ? own : undefined]);
  return [...densities].map((density) => ({
    expr: weight(context, per, density),
    dimension: weightDimension(context, per, density),
  }));
}
