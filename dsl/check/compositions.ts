import { definitionValue } from "../definitions/definitions.js";
import {
  acidity,
  findMobileSpecies,
  isElectron,
  isTemperature,
  phaseOf,
  speciesValue,
} from "../definitions/species.js";
import { porousPlaces, usesWater, type Domain } from "../domain.js";
import { findWater } from "../domains/boundaries.js";
import { requireBound } from "../expressions/bounds.js";
import { ONE, ZERO } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { MAY } from "../expressions/dependence.js";
import { expect, located, word } from "../expressions/expect.js";
import { BROKEN, type Value } from "../expressions/value.js";
import type { Composition, CompositionEntry, InitialState } from "../network.js";
import { hasValue, type ValueField } from "../program/fields.js";
import type { Item } from "../program/item.js";
import type { Span } from "../source.js";
import { PLAIN } from "../units/dimension.js";
import type { WrittenUnit } from "../units/measure.js";
import { bareUnitOfInvariant, bareUnitOfSpecies, speciesIn } from "./bare-units.js";
import { deltaEntriesOf } from "./deltas.js";
import { inMoles, type Measured } from "./mass-entries.js";
import { electronActivity } from "./standard-states.js";
import { findDissolution, lawAt } from "./solubility.js";

/** A water takes bare numbers and knows no state; an event is the other way round. */
export type CompositionOwner = "water" | "event";

/** `balance` or `saturated(X, omega)`, unless the file declares that name. Null after an error. */
function settlerOf(
  context: Context,
  field: ValueField,
  may: number,
): CompositionEntry["by"] | null {
  const { definitions, functions } = context.names;
  const { value } = field;
  if (value.kind === "name" && value.text === "balance" && !definitions.has(value.text))
    return { kind: "balance" };
  if (value.kind !== "call" || value.name.text !== "saturated" || functions.has("saturated"))
    return undefined;
  const [phase, written, extra] = value.args;
  if (!phase || extra) {
    context.report.error(
      "arguments",
      "write saturated(Calcite), or saturated(CO2_g, 10^-3.4)",
      value.at,
    );
    return null;
  }
  const name = word(context, phase, field, "the name of a solubility");
  const dissolution = name && findDissolution(context, name);
  const omega =
    written && expect(context, written, field, { what: "omega", dimension: PLAIN, may });
  if (omega) requireBound(context, omega, "positive", "omega", written.at);
  return dissolution ? lawAt(context, dissolution, omega?.expr ?? ONE) : null;
}

/** `[X] = v`, `total([X]) = v`, `dissolved([X]) = v`, `INVARIANT = v` or `pH = v`. */
export function entryOf(
  context: Context,
  field: ValueField,
  owner: CompositionOwner,
): CompositionEntry | undefined {
  const { names } = context;
  const { key, at } = field;
  if (field.of) return undefined;
  const may = owner === "water" ? MAY.setting : MAY.event;
  const valueLike = (
    like: Value,
    what: string,
    unit: () => WrittenUnit | undefined,
    measured: Measured,
  ) => {
    const bare = owner === "water" ? unit() : undefined;
    return expect(context, field.value, field, {
      what,
      may,
      dimension: like.dimension,
      like,
      bare,
      convert: (value) =>
        inMoles(context, field, value, { ...measured, dimension: like.dimension }),
    });
  };
  const by = settlerOf(context, field, may);
  if (by === null) return undefined;
  if (by && (field.species ? key.text === "" : !["pH", "pe"].includes(key.text))) {
    const help = field.species ? `write total([${field.species.text}])` : undefined;
    context.report.error(
      "field",
      `only a total, the pH or the pe can be settled by ${by.kind}`,
      at,
      {
        help,
      },
    );
    return undefined;
  }
  if (field.species) {
    const species = findMobileSpecies(context, field.species);
    if (!species) return undefined;
    const kind = key.text === "" ? "free" : "total";
    const what = kind === "free" ? `[${species.name}]` : `${key.text}([${species.name}])`;
    const dissolved = key.text === "dissolved";
    const { site, formedBy } = names.sorbed.get(species.name) ?? {};
    if (site && !formedBy && (kind === "total" || site.sorbent.head.kind === "exchanger")) {
      const message = `${what} follows from ${site.sorbent.head.kind} ${site.sorbent.head.name.text}, so it cannot be given here`;
      context.report.error("field", message, at, {
        related: [{ at: site.master.at, message: "its sites are given here" }],
      });
      return undefined;
    }
    if (kind === "free" && isElectron(species)) {
      context.report.error("field", "the electron has no concentration", at, {
        help: "give pe, or total([e-])",
      });
      return undefined;
    }
    if (dissolved && phaseOf(species) !== "water") {
      context.report.error("field", `${species.name} is not dissolved`, field.species.at, {
        help: "name the solute that it forms from",
      });
      return undefined;
    }
    if (by)
      return { kind: "total", species: names.indexOf(species), dissolved, by, value: ZERO, at };
    const value = valueLike(
      speciesValue(context, species),
      what,
      () => bareUnitOfSpecies(context, species, at),
      { species, kind: "species" },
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
    const parts = speciesIn(context, like);
    const kind = parts.some(({ name }) => name === "H+") ? "alkalinity" : "invariant";
    const { expr } = valueLike(like, key.text, () => bareUnitOfInvariant(context, like, field), {
      species: parts[0],
      kind,
    });
    return { kind: "invariant", invariant: names.indexOf(definition), value: expr, at };
  }
  if (key.text === "pH" && (!definition || owner === "water")) {
    const proton =
      names.species.has("H+") && findMobileSpecies(context, { text: "H+", at: key.at });
    if (!proton && acidity({ context, scope: field, at: key.at }) === BROKEN) return undefined;
    if (by) return { kind: "pH", by, value: ZERO, at };
    return {
      kind: "pH",
      value: located(context, field, { what: "pH", may, dimension: PLAIN }).value,
      at,
    };
  }
  if (key.text === "pe" && (!definition || owner === "water")) {
    if (electronActivity({ context, scope: field, at: key.at }) === BROKEN) return undefined;
    const value = by ? ZERO : located(context, field, { what: "pe", may, dimension: PLAIN }).value;
    return { kind: "pe", by, value, at };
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
  if (entry.kind === "pe") return "e-";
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
    deltas: deltaEntriesOf(context, item, MAY.setting),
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
  if (!item) return { name: "initial", entries: [], deltas: [], at: start };
  const own = entriesOf(context, item);
  const base = item.head.name && findWater(context, item.head.name);
  const deltas = deltaEntriesOf(context, item, MAY.setting);
  if (base === undefined) return { name: "initial", entries: own, deltas, at: item.at };
  const replaced = new Set(own.map((entry) => subjectOf(context, entry)));
  const { name, entries } = waters[base];
  const kept = entries.filter((entry) => !replaced.has(subjectOf(context, entry)));
  const flows = usesWater(domain, base);
  const water = {
    name,
    entries: kept.length,
    deltas: waters[base].deltas.length,
    flows,
    porous: porousPlaces(domain),
  };
  return {
    name: "initial",
    entries: [...kept, ...own],
    deltas: [...waters[base].deltas, ...deltas],
    water,
    at: item.at,
  };
}
