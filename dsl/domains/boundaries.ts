import { findMobileSpecies, phaseOf, speciesValue } from "../definitions/species.js";
import type { SpeciesValue } from "../domain.js";
import type { Context } from "../expressions/context.js";
import { MAY } from "../expressions/dependence.js";
import { expect, word } from "../expressions/expect.js";
import { partsFirst } from "../expressions/walk.js";
import type { Composition } from "../network.js";
import { hasValue, valueField } from "../program/fields.js";
import type { BoundField } from "../program/item.js";
import type { Name, Span } from "../source.js";
import * as D from "../units/dimension.js";
import { amountDimension, missingDensity } from "./weights.js";

/** One box, column or channel, and the waters that it can name. */
export interface Site {
  readonly context: Context;
  readonly place: number;
  readonly waters: readonly Composition[];
}

/** Refuses a water that holds what cannot flow into this place. */
export function requireFlowing({ context, place, waters }: Site, water: number, at: Span): void {
  const item = context.names.places[place];
  const porous = item.head.kind === "column" || valueField(item, "porosity") !== undefined;
  const { name, entries } = waters[water];
  for (const entry of entries) {
    const species = "species" in entry ? context.names.mobileSpecies[entry.species] : undefined;
    if (!species || phaseOf(species) === "water" || (phaseOf(species) === "solid" && !porous))
      continue;
    const message = `water ${name} flows in, so it cannot hold the ${phaseOf(species)} species ${species.name}`;
    const help = `give its starting value under initial${item.head.kind === "column" ? ", and its supply with deposit" : ""}`;
    context.report.error("boundary", message, entry.at, {
      related: [{ at, message: "it is used here" }],
      help,
    });
  }
}

/** The water that the field `key = WATER` names. */
export function boundaryWater(site: Site, key: string): number | undefined {
  const { context, place } = site;
  const field = valueField(context.names.places[place], key);
  const name = field && word(context, field.value, field, "the name of a water");
  const water = name && findWater(context, name);
  if (name && water !== undefined) requireFlowing(site, water, name.at);
  return water;
}

/**
 * The value of `key [X] = value`: a concentration, or with `carriedBy` an amount per bulk volume
 * times that, which makes a flux of a velocity and a load of a flow.
 */
export function speciesValueOf(
  { context, place }: Site,
  field: BoundField,
  carriedBy?: D.Dimension,
  may: number = MAY.state,
): SpeciesValue[] {
  const species = field.species && findMobileSpecies(context, field.species);
  if (!species || !hasValue(field)) return [];
  const amount = amountDimension(context, species);
  const dimension = carriedBy
    ? amount && D.combine(amount, carriedBy)
    : speciesValue(context, species).dimension;
  const density = carriedBy && missingDensity(context, species);
  const help =
    density &&
    `${species.name} is counted per mass; give the domain a ${density} to state this as an amount`;
  const what = `${field.key.text} [${species.name}]`;
  const { expr } = expect(
    context,
    field.value,
    { ...field, place },
    { what, dimension, may, help },
  );
  return [{ species: context.names.indexOf(species), value: expr, at: field.at }];
}

/** A deposit may follow the flux of a solute, but not that of a solid, which it sets itself. */
export function refuseSolidFluxes(context: Context, { value }: SpeciesValue): void {
  for (const part of partsFirst(value)) {
    if (part.kind !== "flux" || part.end !== "start") continue;
    for (const inner of partsFirst(part.of)) {
      const species =
        inner.kind === "species" ? context.names.mobileSpecies[inner.index] : undefined;
      if (!species || phaseOf(species) === "water") continue;
      context.report.error(
        "dependence",
        `a deposit cannot depend on the flux of the solid ${species.name}`,
        part.at,
        {
          help: "name that deposit with let, and use the name in both",
        },
      );
    }
  }
}

export function findWater(
  context: Context,
  name: Name,
  others: readonly string[] = [],
): number | undefined {
  const { waters } = context.names;
  const water = waters.get(name.text);
  if (!water) context.unknown("water", name, [...waters.keys(), ...others]);
  return water && context.names.indexOf(water);
}
