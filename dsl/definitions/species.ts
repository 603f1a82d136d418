// What a species stands for in expressions, and what it is counted in.

import { likelyIon, readSpeciesName } from "../chemistry/species-name.js";
import type { Expr } from "../expression.js";
import { apply, named, number, ONE } from "../expressions/build.js";
import type { Context, Site } from "../expressions/context.js";
import { MAY, ON } from "../expressions/dependence.js";
import { requireBound } from "../expressions/bounds.js";
import { partsFirst } from "../expressions/walk.js";
import type { SiteType } from "../program/sorbed.js";
import { constant, expect } from "../expressions/expect.js";
import { asWritten, kindOf, reportNoUnits, unitOf, writtenUnit } from "../expressions/literals.js";
import { BROKEN, plain, type Value } from "../expressions/value.js";
import type { Phase } from "../network.js";
import { reportMalformedSpecies, type SpeciesDeclaration } from "../program/declarations.js";
import { isConcentration } from "../program/declared-units.js";
import { anyField, valueField } from "../program/fields.js";
import type { Name, Span } from "../source.js";
import * as D from "../units/dimension.js";
import { isPerMass, type WrittenUnit } from "../units/measure.js";
import { NO_UNIT } from "../units/system.js";

/** Cells and becquerels, per volume and per mass. */
const COUNTS = [D.PLAIN, D.FREQUENCY].flatMap((counted) =>
  [D.VOLUME, D.MASS].map((per) => D.combine(counted, per, -1)),
);

export function isFixed({ item }: SpeciesDeclaration): boolean {
  return item.head.kind === "fixed";
}

export function isElectron({ item }: SpeciesDeclaration): boolean {
  return item.head.kind === "electron";
}

export function phaseOf({ item }: SpeciesDeclaration): Phase {
  const { kind } = item.head;
  return kind === "solid" || kind === "bed" || kind === "gas" ? kind : "water";
}

export function findSpecies(context: Context, name: Name): SpeciesDeclaration | undefined {
  const { species, poisoned, definitions } = context.names;
  const direct = species.get(name.text);
  if (direct || poisoned.has(name.text)) return direct;
  const read = readSpeciesName(name.text);
  if (!read) {
    reportMalformedSpecies(name, context.report);
    return undefined;
  }
  const found = species.get(read.name);
  if (found || poisoned.has(read.name)) return found;
  const ion = likelyIon(read);
  if (ion !== undefined && species.has(ion)) {
    const advice = { help: `did you mean ${ion}?` };
    context.report.error("unknown-name", `unknown species ${name.text}`, name.at, advice);
    return undefined;
  }
  // The span of `[X]` holds its brackets, which a fix must keep.
  const { source, start, end } = name.at;
  const at = source.text[start] === "[" ? { source, start: start + 1, end: end - 1 } : name.at;
  const declared = definitions.has(name.text);
  const help = declared
    ? `${name.text} is no species; write it without brackets`
    : `declare it: species ${name.text}`;
  context.unknown("species", { text: name.text, at }, declared ? [] : species.keys(), help);
  return undefined;
}

/** A species of the state, for a position where a fixed one makes no sense. */
export function findMobileSpecies(context: Context, name: Name): SpeciesDeclaration | undefined {
  const species = findSpecies(context, name);
  if (!species || !isFixed(species)) return species;
  context.report.error("fixed", `${species.name} is fixed, so it cannot be given here`, name.at, {
    related: [{ at: species.at, message: "it is declared here" }],
  });
  return undefined;
}

/** The total of one type of site: an exchanger's capacity, or a surface's `sites`. */
export function siteAmount(context: Context, { sorbent, master, amount }: SiteType): Value {
  function compute(): Value {
    if (!amount) {
      context.missing(
        sorbent,
        `exchanger ${sorbent.head.name.text} has no capacity`,
        "add capacity = 1 mmol/kg",
      );
      return BROKEN;
    }
    const what =
      amount.key.text === "sites"
        ? `the sites ${master.text}`
        : `the capacity of ${sorbent.head.name.text}`;
    const bare = context.unitsAt(amount.at).concentration;
    const value = expect(context, amount.value, amount, { what, may: MAY.state, bare });
    const { dimension } = value;
    if (
      dimension &&
      context.units.declared &&
      ![D.MOLARITY, D.MOLALITY].some((one) => D.sameDimension(one, dimension))
    ) {
      const message = `${what} must be moles per volume or per mass, but this is ${context.describe(dimension)}`;
      return context.fail(amount, "dimension", message, amount.value.at);
    }
    // Sites that follow a solid stray below zero with it, within the tolerance.
    if (!(context.dependence.of(value.expr) & ON.species))
      requireBound(context, value, "not negative", what, amount.value.at);
    return value === BROKEN
      ? BROKEN
      : { ...value, expr: named(`sites_${master.text}`, value.expr, amount.at) };
  }
  return context.resolver.resolve(context.keyFor(`sites ${master.text}`), master, compute, BROKEN);
}

/** The solids that a sorbed species' sites, or its isotherm, are proportional to. */
export function solidsIn({ names }: Context, expr: Expr): SpeciesDeclaration[] {
  return partsFirst(expr)
    .flatMap((part) => (part.kind === "species" ? names.mobileSpecies[part.index] : []))
    .filter((one) => phaseOf(one) === "solid" && !names.sorbed.has(one.name));
}

/** The unit in the species' own `unit` field, or that of the sites that it takes. */
export function ownUnit(
  context: Context,
  { item, name }: SpeciesDeclaration,
): WrittenUnit | undefined {
  const syntax = anyField(item, "unit")?.unit;
  const site = context.names.sorbed.get(name)?.site;
  if (syntax || !site || !context.units.declared) return syntax && writtenUnit(context, syntax);
  const amount = siteAmount(context, site);
  return amount.dimension && asWritten(context, unitOf(context, amount), amount.dimension);
}

export function isCountedPerMass(context: Context, species: SpeciesDeclaration): boolean {
  const unit = ownUnit(context, species) ?? context.units.declared?.concentration;
  return unit !== undefined && (isPerMass(unit) || D.sameDimension(unit.dimension, D.MOLALITY));
}

function fixedValue(context: Context, { item, name, at }: SpeciesDeclaration): Value {
  if (!item.head.value) return plain(ONE);
  const { value: written } = item.head;
  const isOwnActivity =
    name === "H2O" &&
    written.kind === "call" &&
    written.name.text === "water_activity" &&
    !context.names.functions.has(written.name.text);
  if (isOwnActivity) return context.lower(written, item);
  const wanted = { what: `the value of fixed ${name}`, may: MAY.setting };
  const value = expect(context, item.head.value, item, wanted);
  return value === BROKEN ? BROKEN : { ...value, expr: named(name, value.expr, at) };
}

function stateValue(context: Context, species: SpeciesDeclaration): Value {
  const { units, names, report } = context;
  const expr: Expr = { kind: "species", index: names.indexOf(species) };
  const onBed = phaseOf(species) === "bed";
  const syntax = anyField(species.item, "unit")?.unit;
  if (syntax) {
    const own = ownUnit(context, species);
    if (!own) return BROKEN;
    const spread = onBed && units.declared ? D.combine(own.dimension, D.LENGTH, -1) : own.dimension;
    const carried = phaseOf(species) === "water" && D.sameDimension(spread, D.TEMPERATURE);
    if (carried) return { ...kindOf(context, own), heat: "absolute", expr };
    if (isConcentration(spread) || COUNTS.some((one) => D.sameDimension(one, spread)))
      return { expr, dimension: own.dimension, unit: units.unit(own) };
    const kind = onBed
      ? "per area, such as g/m2"
      : "per volume or per mass, such as umol/L or mg/kg";
    report.error(
      "units",
      `the unit of ${species.name} must be an amount, a mass, a count or an activity ${kind}`,
      syntax.at,
    );
    return BROKEN;
  }
  const ofSites = ownUnit(context, species);
  if (ofSites) return { expr, dimension: ofSites.dimension, unit: units.unit(ofSites) };
  if (species.item.damaged) return units.declared ? { expr } : plain(expr);
  if (!units.declared) return { ...plain(expr), unit: NO_UNIT };
  const { concentration } = units.declared;
  if (!concentration) {
    reportNoUnits(
      context,
      `${species.name} has no unit, and units gives no concentration`,
      species.at,
    );
    return BROKEN;
  }
  if (!onBed) return { expr, dimension: concentration.dimension, unit: units.unit(concentration) };
  const dimension = D.combine(concentration.dimension, D.LENGTH);
  return { expr, dimension, unit: units.displayUnit(dimension) };
}

/** `[X]` */
export function speciesValue(context: Context, species: SpeciesDeclaration): Value {
  const compute = () => (isFixed(species) ? fixedValue : stateValue)(context, species);
  const name = { text: `[${species.name}]`, at: species.at };
  return context.resolver.resolve(species, name, compute, BROKEN);
}

export function isTemperature(context: Context, species: SpeciesDeclaration): boolean {
  return speciesValue(context, species).heat === "absolute";
}

export const MOLAR_MASS = D.combine(D.MASS, D.AMOUNT, -1);

/** The `molar_mass` of a species that is counted by mass: how much of what it counts is in a mole. */
export function molarMassOf(context: Context, species: SpeciesDeclaration): number | undefined {
  const field = valueField(species.item, "molar_mass");
  if (!field) return undefined;
  return context.once(`molar mass ${species.name}`, () => {
    const what = `the molar_mass of ${species.name}`;
    const mass = constant(context, field.value, field, what, MOLAR_MASS);
    if (mass !== undefined && !(mass > 0))
      context.report.error("field", `${what} must be positive`, field.value.at);
    return isCountedByMass(context, species) ? mass : undefined;
  });
}

export function isCountedByMass(context: Context, species: SpeciesDeclaration): boolean {
  const { dimension = D.PLAIN } = speciesValue(context, species);
  if (isFixed(species)) return false;
  return D.isPlain(dimension) ? isCountedPerMass(context, species) : dimension[D.BASE.mass] === 1;
}

/** The concentration that is the standard state, 1 mol/L or 1 mol/kg; NaN for a mass. */
export function molarOf(context: Context, species: SpeciesDeclaration): number {
  const { dimension = D.PLAIN } = speciesValue(context, species);
  const mass = molarMassOf(context, species);
  if (mass) return mass * context.units.molar(D.combine(dimension, MOLAR_MASS, -1));
  const massFraction =
    D.isPlain(dimension) && !isFixed(species) && isCountedPerMass(context, species);
  return massFraction ? NaN : context.units.molar(dimension);
}

function isIdeal({ names }: Context): boolean {
  return (names.single("activity")?.head.name.text ?? "ideal") === "ideal";
}

/** In the species' own unit. A fixed species' value is its activity. */
export function activityOf(context: Context, species: SpeciesDeclaration, at: Span): Value {
  const value = speciesValue(context, species);
  if (value === BROKEN || isFixed(species) || isIdeal(context)) return value;
  return { ...value, expr: { kind: "activity", species: context.names.indexOf(species), at } };
}

/** A fixed H+ in mol/L or mol/kg. */
export function fixedProton(context: Context): Expr | undefined {
  const proton = context.names.species.get("H+");
  if (!proton || !isFixed(proton)) return undefined;
  const molar = molarOf(context, proton);
  if (Number.isNaN(molar)) {
    context.report.error(
      "dimension",
      "fixed H+ must be a concentration in moles, or a plain activity",
      proton.at,
    );
  }
  return apply("div", speciesValue(context, proton).expr, number(molar));
}

export function acidity({ context, scope, at }: Site): Value {
  const proton = context.names.species.get("H+");
  if (proton && !isFixed(proton)) return plain({ kind: "pH", at });
  const held = fixedProton(context);
  if (held) return plain(named("pH", apply("neg", apply("log10", held)), at));
  if (context.names.poisoned.has("H+")) return BROKEN;
  return context.fail(scope, "unknown-name", "pH needs the species H+", at, {
    help: "declare species H+, or fixed H+ = value",
  });
}
