// Species that a database's own program would form from the components, and that are left out
// because their reactions transfer electrons.

import { listOf, type Report } from "../../dsl/report.js";
import type { Span } from "../../dsl/source.js";
import { carriersOf, SOLVENT, type Basis } from "./basis.js";
import { addTo, CANCELLED, type Database, type Entry } from "./database.js";

/** The most species that a warning names, where `without` is no practical answer to it. */
const MAX_NAMED = 12;

export class Omissions {
  /** By the component that they may be forms of; the others have none. */
  private readonly found = new Map<Entry | undefined, Entry[]>();

  constructor(
    private readonly database: Database,
    private readonly basis: Basis,
    private readonly components: readonly Entry[],
  ) {}

  consider(entry: Entry): void {
    const twin = this.components.find((component) => this.isFormOf(entry, component));
    if (!twin && !this.isFormed(entry)) return;
    this.found.set(twin, [...(this.found.get(twin) ?? []), entry]);
  }

  /** One warning for each kind. `statement` is where the network reads the database. */
  warn(report: Report, statement: Span): void {
    for (const [twin, entries] of this.found) {
      const names = entries.map(({ name }) => name);
      const more = names.length - MAX_NAMED;
      const listed = listOf(more > 0 ? [...names.slice(0, MAX_NAMED), `${more} more`] : names);
      const [form, is, because] =
        names.length > 1
          ? ["forms", "are", "their reactions transfer"]
          : ["a form", "is", "its reaction transfers"];
      const subject = twin ? `${listed} may be ${form} of ${twin.name}, but` : listed;
      const remedy =
        more > 0 ? "list the species to take in only" : `add without = ${names.join(", ")}`;
      report.warn("database", `${subject} ${is} left out, as ${because} electrons`, entries[0].at, {
        related: [{ at: statement, message: "the database is read here" }],
        help: `write the equilibria that matter in the network, and ${remedy}`,
      });
    }
  }

  private supplies(key: string): boolean {
    const part = this.database.species.get(key);
    return part !== undefined && this.basis.express(part).lacking.length === 0;
  }

  /**
   * PHREEQC counts a species that is no master in the totals of what forms it, at the solution's pe.
   * PFLOTRAN can form one only if its carrier of electrons is a component too.
   */
  private isFormed(entry: Entry): boolean {
    const { masters } = this.database;
    if (masters && (masters.has(entry.key) || !this.reachesMasters(entry))) return false;
    const given = masters ? carriersOf(entry) : [];
    const needed = [...(entry.parts?.keys() ?? [])].filter((key) => !given.includes(key));
    return (
      needed.some((key) => !SOLVENT.includes(key)) && needed.every((key) => this.supplies(key))
    );
  }

  /** Without a master for its element, a database does not say that it is no oxidation state. */
  private reachesMasters(entry: Entry): boolean {
    return !Number.isNaN(this.basis.alkalinityOf(entry));
  }

  /** A complex of Cu+ may be written from Cu+2 and an electron, as Cu+ itself is. */
  private isFormOf(entry: Entry, { parts }: Entry): boolean {
    const [carrier] = carriersOf(entry);
    const times = (entry.parts?.get(carrier) ?? 0) / (parts?.get(carrier) ?? NaN);
    if (!parts || !(times > 0) || Math.abs(times - Math.round(times)) > CANCELLED) return false;
    const own = [...parts.keys()].filter((key) => key !== carrier && !SOLVENT.includes(key));
    const rest = addTo(new Map(entry.parts), parts, -times);
    return (
      own.length > 0 && [...rest.keys()].every((key) => !own.includes(key) && this.supplies(key))
    );
  }
}
