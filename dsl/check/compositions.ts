import { definitionValue } from "../definitions/definitions.js";
import {
  acidity,
  findMobileSpecies,
  isTemperature,
  phaseOf,
  speciesValue,
} from "../definitions/species.js";
import { porousPlaces, usesWater, type Domain } from "../domain.js";
import { findWater } from "../domains/boundaries.js";
import { requireBound } from "../expressions/bounds.js";
import type { Context } from "../expressions/context.js";
import { MAY } from "../expressions/dependence.js";
import { expect, located } from "../expressions/expect.js";
import { BROKEN, type Value } from "../expressions/value.js";
import type { Composition, CompositionEntry, InitialState } from "../network.js";
import { hasValue, type ValueField } from "../program/fields.js";
import type { Item } from "../program/item.js";
import type { Span } from "../source.js";
import { PLAIN } from "../units/dimension.js";
import type { WrittenUnit } from "../units/measure.js";
import { bareUnitOfInvariant, bareUnitOfSpecies } from "./bare-units.js";

/** A water takes bare numbers and knows no state; an event is the other way round. */
export type CompositionOwner = "water" | "event";

/** `[X] = v`, `total([X]) = v`, `dissolved([X]) = v`, `INVARIANT = v` or `pH = v`. */
export function entryOf(
  context: Context,
  field: ValueField,
  owner: CompositionOwner,
): CompositionEntry | undefined {
  const { names } = context;
  const { key, at } = field;
  const may = owner === "water" ? MAY.setting : MAY.event;
  const valueLike = (like: Value, what: string, unit: () => WrittenUnit | undefined) => {
    const bare = owner === "water" ? unit() : undefined;
    return expect(context, field.value, field, {
      what,
      may,
      dimension: like.dimension,
      like,
      bare,
    });
  };
  if (field.species) {
    const species = findMobileSpecies(context, field.species);
    if (!species) return undefined;
    const kind = key.text === "" ? "free" : "total";
    const what = kind === "free" ? `[${species.name}]` : `${key.text}([${species.name}])`;
    const dissolved = key.text === "dissolved";
    if (dissolved && phaseOf(species) !== "water") {
      context.report.error("field", `${species.name} is not dissolved`, field.species.at, {
        help: "name the solute that it forms from",
      });
      return undefined;
    }
    const value = valueLike(speciesValue(context, species), what, () =>
      bareUnitOfSpecies(context, species, at),
    );
    if (kind === "free" && owner === "water" && value.expr.kind === "number") {
      requireBound(context, value, "not negative", what, field.value.at);
    }
    const entry = { species: names.indexOf(species), value: value.expr, at };
    return kind === "free" ? { kind, ...entry } : { kind, dissolved, ...entry };
  }
  const definition = names.definitions.get(key.text);
  if (definition?.head.kind === "invariant") {
    const like = definitionValue(context, definition);
    const { expr } = valueLike(like, key.text, () => bareUnitOfInvariant(context, like, field));
    return { kind: "invariant", invariant: names.indexOf(definition), value: expr, at };
  }
  if (key.text === "pH" && (!definition || owner === "water")) {
    const proton =
      names.species.has("H+") && findMobileSpecies(context, { text: "H+", at: key.at });
    if (!proton && acidity({ context, scope: field, at: key.at }) === BROKEN) return undefined;
    return {
      kind: "pH",
      value: located(context, field, { what: "pH", may, dimension: PLAIN }).value,
      at,
    };
  }
  if (definition || names.species.has(key.text)) {
    const fix = definition ? undefined : { at: key.at, text: `[${key.text}]` };
    const message = definition
      ? `${key.text} is declared with ${definition.head.kind}, so it cannot be set here`
      : `a concentration is written [${key.text}]`;
    context.report.error("field", message, key.at, { fix });
    return undefined;
  }
  const others = owner === "event" ? (["param", "variable"] as const) : [];
  context.unknown("name", key, names.namesOf(["invariant", ...others], "pH"));
  return undefined;
}

/** What an entry settles. pH and H+ settle the same thing. */
function subjectOf(context: Context, entry: CompositionEntry): string {
  if (entry.kind === "invariant") return `invariant ${entry.invariant}`;
  return entry.kind === "pH" ? "H+" : context.names.mobileSpecies[entry.species].name;
}

function entriesOf(context: Context, item: Item): CompositionEntry[] {
  return item.fields.filter(hasValue).flatMap((field) => entryOf(context, field, "water") ?? []);
}

/** What a composition leaves out is zero, which is never meant of a temperature. */
export function requireTemperatures(context: Context, compositions: readonly Composition[]): void {
  if (context.report.failed) return;
  for (const [index, species] of context.names.mobileSpecies.entries()) {
    if (!isTemperature(context, species)) continue;
    for (const { name, entries, at } of compositions) {
      if (entries.some((entry) => "species" in entry && entry.species === index)) continue;
      context.report.error("missing-field", `${name} gives no [${species.name}]`, at, {
        help: `a temperature has no default; add [${species.name}] = 15 degC`,
      });
    }
  }
}

export function checkWaters(context: Context): Composition[] {
  return [...context.names.waters].map(([name, item]) => ({
    name,
    entries: entriesOf(context, item),
    at: item.at,
  }));
}

/** Its own fields replace those of the water it starts from. */
export function checkInitial(
  context: Context,
  waters: readonly Composition[],
  domain: Domain,
  start: Span,
): InitialState {
  const item = context.names.single("initial");
  if (!item) return { name: "initial", entries: [], at: start };
  const own = entriesOf(context, item);
  const base = item.head.name && findWater(context, item.head.name);
  if (base === undefined) return { name: "initial", entries: own, at: item.at };
  const replaced = new Set(own.map((entry) => subjectOf(context, entry)));
  const { name, entries } = waters[base];
  const kept = entries.filter((entry) => !replaced.has(subjectOf(context, entry)));
  const flows = usesWater(domain, base);
  const water = { name, entries: kept.length, flows, porous: porousPlaces(domain) };
  return { name: "initial", entries: [...kept, ...own], water, at: item.at };
}
