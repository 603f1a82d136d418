// Rewrites a database's reactions in the components that a network lists, which need not be the
// database's primary species. A reaction that transfers electrons is followed only where that is
// asked for. Elsewhere the species that it defines counts as primary, so each oxidation state is a
// component of its own.

import { Refusal } from "../../dsl/report.js";
import { addTo, phasesCalled, type Database, type Entry } from "./database.js";

/** What databases balance a redox reaction with. */
const CARRIER = /^(e-|[OH]2(\((aq|g)\))?)$/;
export const SOLVENT = ["H2O", "H+"];
const SOLVENT_ALKALINITY = new Map([
  ["H2O", 0],
  ["H+", -1],
  ["e-", 0],
]);
/** Real databases nest a few deep. */
const DEEPEST = 100;

/** An entry as a sum of others, and the reactions whose sum says so. */
export interface Decomposition {
  readonly parts: Map<Entry, number>;
  readonly reactions: Map<Entry, number>;
}

/** The parts of a species' reaction that carry electrons. */
export function carriersOf({ parts }: Entry): string[] {
  return [...(parts?.keys() ?? [])].filter((key) => CARRIER.test(key));
}

interface Row extends Decomposition {
  /** The components whose sum is `parts`. */
  readonly components: Map<Entry, number>;
}

export class Basis {
  private readonly reduced = new Map<Entry, Decomposition>();
  private readonly rows = new Map<Entry, Row>();

  private readonly twins = new Map<Entry, Entry>();

  /** `sites` are the sorbed species that reactions may name. `follows` says which oxidation states are at equilibrium with the electron. */
  constructor(
    private readonly database: Database,
    private readonly sites: ReadonlyMap<string, Entry> = new Map(),
    private readonly follows?: (entry: Entry) => boolean,
  ) {}

  /** Adds a component, unless the earlier ones form it. */
  add(entry: Entry): boolean {
    const row = this.eliminated(entry);
    const [pivot] = row.parts.keys();
    if (!pivot) return false;
    addTo(row.components, [[entry, 1]]);
    this.rows.set(pivot, row);
    return true;
  }

  /** In terms of the components; `lacking` are the primary species that it needs beyond them. */
  express(entry: Entry): Decomposition & { readonly lacking: readonly Entry[] } {
    const { parts, reactions, components } = this.eliminated(entry);
    return { parts: addTo(new Map(), components, -1), reactions, lacking: [...parts.keys()] };
  }

  /** The primary species that an entry is made of, apart from water and what carries electrons. */
  primariesOf(entry: Entry): [Entry, number][] {
    return [...this.inPrimaries(entry, 0).parts].filter(
      ([{ key }]) => !SOLVENT.includes(key) && !(this.follows && CARRIER.test(key)),
    );
  }

  /** What one of it adds to the alkalinity, by the levels of the database's master species, or NaN. */
  alkalinityOf({ key, parts }: Entry, depth = 0): number {
    const { masters, species } = this.database;
    const level = masters?.get(key) ?? SOLVENT_ALKALINITY.get(key);
    if (level !== undefined || !masters || masters.has(key) || !parts || depth > DEEPEST)
      return level ?? NaN;
    let sum = 0;
    for (const [other, count] of parts) {
      const part = species.get(other);
      sum += count * (part ? this.alkalinityOf(part, depth + 1) : NaN);
      if (Number.isNaN(sum)) break;
    }
    return sum;
  }

  /** A reaction of PHREEQC marks a phase with (g) or (s), and may spell it in any case. */
  private phaseIn(key: string): Entry | undefined {
    const { database } = this;
    return /\([gs]\)/i.test(key) ? phasesCalled(database, key).at(0) : database.phases.get(key);
  }

  /** The entry plus `components` is `parts`, by the sum of `reactions`. */
  private eliminated(entry: Entry): Row {
    const own = this.inPrimaries(entry, 0);
    const row = {
      parts: new Map(own.parts),
      reactions: new Map(own.reactions),
      components: new Map<Entry, number>(),
    };
    for (const [pivot, other] of this.rows) {
      const times = -(row.parts.get(pivot) ?? 0) / (other.parts.get(pivot) ?? 1);
      if (times === 0) continue;
      addTo(row.parts, other.parts, times);
      addTo(row.reactions, other.reactions, times);
      addTo(row.components, other.components, times);
    }
    return row;
  }

  /** Oxygen that balances a reaction stands for electrons, even where oxygen itself is kept apart from them. */
  private inPrimaries(entry: Entry, depth: number, isCarrier = false): Decomposition {
    const known = isCarrier ? undefined : this.reduced.get(entry);
    if (known) return known;
    const { species, electron } = this.database;
    const isRedox =
      (species.get(entry.key) === entry || entry === electron) && carriersOf(entry).length > 0;
    const isApart = !isCarrier && !this.follows?.(entry);
    if (!entry.parts || (isRedox && isApart)) {
      const hasTwin = isCarrier && !this.follows?.(entry);
      if (hasTwin && !this.twins.has(entry)) this.twins.set(entry, { ...entry });
      return {
        parts: new Map([[(hasTwin && this.twins.get(entry)) || entry, 1]]),
        reactions: new Map(),
      };
    }
    if (depth > DEEPEST) {
      throw new Refusal("database", `${entry.key} is defined in terms of itself`, entry.at);
    }
    const decomposition = { parts: new Map<Entry, number>(), reactions: new Map([[entry, 1]]) };
    for (const [key, count] of entry.parts) {
      const part =
        species.get(key) ?? this.phaseIn(key) ?? this.sites.get(key) ?? undefinedIn(entry, key);
      const { parts, reactions } = this.inPrimaries(
        part,
        depth + 1,
        (isRedox || isCarrier) && CARRIER.test(key),
      );
      addTo(decomposition.parts, parts, count);
      addTo(decomposition.reactions, reactions, count);
    }
    if (!isCarrier) this.reduced.set(entry, decomposition);
    return decomposition;
  }
}

/** Stands for a name that the database uses and never defines. No component can supply it. */
function undefinedIn({ key: user, logK, at }: Entry, key: string): Entry {
  const message = `the reaction of ${user} names ${key}, which the database does not define`;
  return { key, name: key, charge: 0, logK, fault: { message, at }, at };
}
