// PFLOTRAN's database: a line of temperatures, then one record a line in five sections, each closed
// by a record named null: primary species, complexes, gases, minerals and surface complexes.
// Its constants are for dissociation. Of two records with one name, the later holds.

import { readSpeciesName } from "../../dsl/chemistry/species-name.js";
import { Refusal } from "../../dsl/report.js";
import type { Name, Source, Span } from "../../dsl/source.js";
import { spanning } from "../../dsl/syntax/tree.js";
import { addTo, type Database, type Entry } from "./database.js";
import { fromTable, UNITY } from "./log-k.js";
import { identifier, isNumber, matchesIn, numberOf, shown, speciesName } from "./words.js";

/** Stands for a log K that is not known. */
const NO_VALUE = 500;
const SECTIONS = ["primary species", "complexes", "gases", "minerals"] as const;
const LARGEST_CHARGE = 99;

function recordsOf(source: Source): Name[][] {
  return matchesIn(source, /[^\r\n]+/g)
    .filter(({ text }) => !/^\s*([#!]|$)/.test(text))
    .map(({ at }) => matchesIn(source, /'[^']*'|[^\s,]+/g, at.start, at.end))
    .filter((words) => words.length > 0);
}

function unquoted({ text }: Name): string {
  return text.replace(/^'(.*)'$/, "$1").trim();
}

/** The words of one record, taken in order. */
class Fields {
  private next = 1;
  readonly key: string;
  readonly at: Span;

  constructor(private readonly words: readonly Name[]) {
    this.key = unquoted(words[0]);
    this.at = spanning(words[0].at, words[words.length - 1].at);
  }

  number(what: string): number {
    return numberOf(this.words[this.next++], `${what} of ${this.key}`, this.at);
  }

  count(what: string): number {
    const count = this.number(what);
    if (Number.isInteger(count) && count > 0 && count < this.words.length) return count;
    const message = `${what} of ${this.key} cannot be ${count}`;
    throw new Refusal("database", message, this.words[this.next - 1].at);
  }

  parts(): Map<string, number> {
    const parts = new Map<string, number>();
    for (let left = this.count("the number of species in the reaction"); left > 0; left--) {
      const coefficient = this.number("a coefficient in the reaction");
      const word = this.words.at(this.next++);
      if (!word || isNumber(word)) {
        const message = `the reaction of ${this.key} has fewer species than it says`;
        throw new Refusal("database", message, word?.at ?? this.at);
      }
      addTo(parts, [[unquoted(word), coefficient]]);
    }
    return parts;
  }

  formation(temperatures: readonly number[]) {
    const values = temperatures.map((celsius) => this.number(`log K at ${celsius} °C`));
    const known = values.map((value) => (value === NO_VALUE ? undefined : -value));
    if (known.some((value) => value !== undefined)) return fromTable(temperatures, known);
    throw new Refusal("database", `${this.key} has no log K at any temperature`, this.at);
  }

  /** A record that has lost or gained a number shows it here. A remark may follow. */
  end(): Pick<Entry, "caveat"> {
    this.number("the molar mass");
    const extra = this.words.at(this.next);
    const message = `${this.key} has more numbers than its record takes; check that none is out of place`;
    return extra && isNumber(extra) ? { caveat: { message, at: extra.at } } : {};
  }

  ion(): Pick<Entry, "name" | "size" | "charge"> {
    const [size, charge] = [this.number("the size"), this.number("the charge")];
    if (!Number.isInteger(charge) || Math.abs(charge) > LARGEST_CHARGE) {
      throw new Refusal("database", `the charge of ${this.key} cannot be ${charge}`, this.at);
    }
    return { name: nameOf(this.key, charge), size, charge };
  }
}

/** A charge is written `++` or `(5+)`, or not at all. A final `*` marks another set of data. */
function nameOf(key: string, charge?: number): string {
  const [ending = "", signs = "", count = "", sign = "", stars = ""] =
    /(?:(\++|-+)|\((\d+)([+-])\))?(\**)$/.exec(key) ?? [];
  const written = signs ? Number(signs[0] + signs.length) : Number(sign + count);
  return speciesName(key.slice(0, key.length - ending.length) + stars, charge ?? written);
}

/** PFLOTRAN reads only the records that a deck names, so a damaged one matters only if needed. */
function entryOf(fields: Fields, section: number, temperatures: readonly number[]): Entry {
  const { key, at } = fields;
  const isPhase = section >= SECTIONS.indexOf("gases");
  const blank = { key, name: isPhase ? identifier(key) : nameOf(key), charge: 0, logK: UNITY, at };
  let parts: Map<string, number> | undefined;
  try {
    if (section === 0) return { ...blank, ...fields.ion(), ...fields.end() };
    if (isPhase) fields.number("the molar volume");
    parts = fields.parts();
    const logK = fields.formation(temperatures);
    return { ...blank, parts, logK, ...(!isPhase && fields.ion()), ...fields.end() };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // A complex with no readable reaction is made of nothing, so every network meets it.
    const unread = section > 0 ? new Map<string, number>() : undefined;
    return { ...blank, parts: parts ?? unread, fault: { message: error.message, at: error.at } };
  }
}

/** `>FeOH` is called `surf_FeOH`. */
const siteName = (key: string, charge?: number) => nameOf(key.replace(/^>/, "surf_"), charge);

/** The surface complexes, and the sites that they name, which have no record of their own. */
function sorbedOf(records: readonly Name[][], temperatures: readonly number[]): Map<string, Entry> {
  const sorbed = new Map<string, Entry>();
  for (const fields of records.map((words) => new Fields(words))) {
    const { key, at } = fields;
    if (key === "null") break;
    const blank = { key, name: siteName(key), charge: 0, logK: UNITY, at };
    let parts = new Map<string, number>();
    try {
      parts = fields.parts();
      const [logK, charge] = [fields.formation(temperatures), fields.number("the charge")];
      const isSingle = [...parts].every(([part, count]) => !part.startsWith(">") || count === 1);
      const message = `${key} takes several sites, and its activity is here its share of them, unlike in PFLOTRAN`;
      sorbed.set(key, {
        ...blank,
        name: siteName(key, charge),
        charge,
        parts,
        logK,
        caveat: isSingle ? undefined : { message, at },
      });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      sorbed.set(key, { ...blank, parts, fault: { message: error.message, at: error.at } });
    }
    for (const site of [...parts.keys()].filter(
      (part) => part.startsWith(">") && !sorbed.has(part),
    )) {
      const name = siteName(site);
      sorbed.set(site, { ...blank, key: site, name, charge: readSpeciesName(name)?.charge ?? 0 });
    }
  }
  return sorbed;
}

/** PFLOTRAN has no electron. By the convention of the hydrogen electrode, it is H2(g)/2 - H+ with a log K of 0. */
function electronOf(phases: ReadonlyMap<string, Entry>): Entry | undefined {
  const hydrogen = phases.get("H2(g)");
  const parts = new Map(Object.entries({ "H2(g)": 0.5, "H+": -1 }));
  return hydrogen && { key: "e-", name: "e-", charge: -1, parts, logK: UNITY, at: hydrogen.at };
}

function temperaturesOf(words: readonly Name[]): number[] {
  const header = new Fields(words);
  if (/parameters/i.test(header.key)) {
    const message = "PFLOTRAN's geothermal format, which depends on pressure, is not supported";
    throw new Refusal("database", message, header.at);
  }
  const length = header.count("the count");
  const temperatures = Array.from({ length }, () => header.number("a temperature"));
  if (temperatures.every((celsius, i) => i === 0 || celsius > temperatures[i - 1])) {
    return temperatures;
  }
  throw new Refusal("database", "the temperatures must rise", header.at);
}

export function isPflotran({ text }: Source): boolean {
  const first = /^[ \t]*[^\s#!].*/m.exec(text)?.[0] ?? "";
  return /^\s*'[^']*'[\s,]+\d/.test(first);
}

export function readPflotran(source: Source): Database {
  const [header, ...records] = recordsOf(source);
  const temperatures = temperaturesOf(header);
  const [species, phases] = [new Map<string, Entry>(), new Map<string, Entry>()];
  let section = 0;
  for (const [index, words] of records.entries()) {
    const fields = new Fields(words);
    if (fields.key === "null") section++;
    else if (section === 0 && words.at(3)?.text.startsWith("'")) {
      const message = `${shown(words[0])} has a reaction, but no null record has closed the primary species`;
      throw new Refusal("database", message, fields.at);
    } else {
      const table = section < SECTIONS.indexOf("gases") ? species : phases;
      table.set(fields.key, entryOf(fields, section, temperatures));
    }
    if (section < SECTIONS.length) continue;
    const range = [temperatures[0], temperatures[temperatures.length - 1]] as const;
    let complexes: Map<string, Entry> | undefined;
    const sorbed = () => (complexes ??= sorbedOf(records.slice(index + 1), temperatures));
    return {
      format: "PFLOTRAN",
      species,
      phases,
      sorbed,
      electron: electronOf(phases),
      temperatures,
      range,
    };
  }
  const message = `the database ends before the null record that closes its ${SECTIONS[section]}`;
  throw new Refusal("database", message, (records.at(-1) ?? header)[0].at);
}
