// The unit that a bare number takes in `water` and `initial`.

import { readSpeciesName } from "../chemistry/species-name.js";
import { ownUnit, phaseOf, speciesValue } from "../definitions/species.js";
import type { Context } from "../expressions/context.js";
import { asWritten, unitOf, writtenUnit } from "../expressions/literals.js";
import type { Value } from "../expressions/value.js";
import { partsFirst } from "../expressions/walk.js";
import type { SpeciesDeclaration } from "../program/declarations.js";
import type { ValueField } from "../program/fields.js";
import type { Source, Span } from "../source.js";
import { sameDimension } from "../units/dimension.js";
import type { WrittenUnit } from "../units/measure.js";
import { sameUnit } from "../units/system.js";

function declaredUnit(context: Context, like: Value, at: Span): WrittenUnit | undefined {
  const declared = context.unitsAt(at).concentration;
  if (!declared || !like.dimension || !like.unit) return declared;
  if (
    sameDimension(like.dimension, declared.dimension) ||
    declared !== context.units.declared?.concentration
  ) {
    return declared;
  }
  // A bed species, or an invariant of species with a unit of their own.
  return asWritten(context, like.unit, like.dimension);
}

/** Whether a file is `source`, or further from the main one. */
function isWithin(context: Context, source: Source): (at: Span) => boolean {
  const depths = context.once(
    "depths",
    () => new Map(context.names.items.map(({ at, depth }) => [at.source, depth])),
  );
  const depth = depths.get(source) ?? 0;
  return (at) => at.source === source || (depths.get(at.source) ?? 0) > depth;
}

/** A file that declares a species itself is not changed by a unit that a nearer file gives it. */
export function bareUnitOfSpecies(
  context: Context,
  species: SpeciesDeclaration,
  at: Span,
): WrittenUnit | undefined {
  const { names } = context;
  const own = ownUnit(context, species);
  if (!own) return declaredUnit(context, speciesValue(context, species), at);
  const within = isWithin(context, at.source);
  const seen = species.item.fields.find((field) => field.key.text === "unit" && within(field.at));
  if (seen?.unit) return writtenUnit(context, seen.unit);
  const declares = names
    .all("species", "solid", "bed")
    .flatMap(({ head }) => head.names)
    .some((name) => within(name.at) && readSpeciesName(name.text)?.name === species.name);
  if (!declares || !names.all("units").some((item) => item.at.source === at.source)) return own;
  return phaseOf(species) === "bed" ? undefined : context.unitsAt(at).concentration;
}

export function speciesIn(context: Context, { expr }: Value): SpeciesDeclaration[] {
  const all = context.names.mobileSpecies;
  return partsFirst(expr).flatMap((part) => {
    if (part.kind === "alkalinity") return all.filter(({ name }) => name === "H+");
    if (part.kind === "species") return [all[part.index]];
    return part.kind === "total" ? [all[part.species]] : [];
  });
}

/** That of its species, where they share the one that it is printed in; else the declared one. */
export function bareUnitOfInvariant(
  context: Context,
  invariant: Value,
  { key, value, at }: ValueField,
): WrittenUnit | undefined {
  const { units, report } = context;
  const { dimension } = invariant;
  const declared = declaredUnit(context, invariant, at);
  if (value.kind !== "number" || value.unit || value.value === 0 || !dimension) return declared;
  const species = speciesIn(context, invariant);
  if (!species.some((one) => ownUnit(context, one))) return declared;
  const theirs = species
    .flatMap((one) => bareUnitOfSpecies(context, one, at) ?? [])
    .filter((unit) => sameDimension(unit.dimension, dimension));
  const otherThan = (unit: WrittenUnit) =>
    theirs.find((other) => !sameUnit(units.unit(other), units.unit(unit)));
  if (theirs.length > 0 && invariant.unit && !otherThan(theirs[0])) return theirs[0];
  const rival = declared && sameDimension(declared.dimension, dimension) && otherThan(declared);
  if (rival) {
    const message = `this is read in ${declared.label}, but ${key.text} counts species in ${rival.label}`;
    const help = `write its unit; ${key.text} is printed in ${unitOf(context, invariant).label}`;
    report.warn("bare-number", message, value.at, { help });
  }
  return declared;
}
