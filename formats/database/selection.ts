import { readSpeciesName } from "../../dsl/chemistry/species-name.js";
import type { DatabaseRequest } from "../../dsl/program/readers.js";
import { listOf, type Report } from "../../dsl/report.js";
import type { Name, Span } from "../../dsl/source.js";
import { coupling } from "./redox.js";
import { Basis, carriersOf, SOLVENT, type Decomposition } from "./basis.js";
import { phasesCalled, type Database, type Entry } from "./database.js";
import { countsOf, countsOtherwise } from "./mass-balance.js";
import { Omissions } from "./omissions.js";
import { identifier } from "./words.js";

export interface Selection {
  /** H2O and H+ come first, where the database has them. */
  readonly components: readonly Entry[];
  readonly complexes: ReadonlyMap<Entry, Decomposition>;
  readonly phases: ReadonlyMap<Entry, Decomposition>;
  /** The species of the network's exchangers and surfaces, without their masters. */
  readonly sorbed: ReadonlyMap<Entry, Decomposition>;
  readonly sites: readonly Entry[];
  /** Of the complexes that count in the totals otherwise than their reactions say. */
  readonly balances: ReadonlyMap<Entry, Decomposition["parts"]>;
  /** Of the components and oxidation states for which the database has a zero level. */
  readonly alkalinities: ReadonlyMap<Entry, number>;
}

/** Databases round their coefficients to four decimals. */
const CHARGE_TOLERANCE = 1e-3;

class Selector {
  private readonly basis: Basis;
  private readonly listed: Map<Entry, Span>;
  private readonly sorbed: ReadonlyMap<string, Entry>;
  private readonly isRedox: boolean;
  private readonly components: Entry[] = [];
  private readonly phaseNames = new Map<Entry, string>();

  constructor(
    private readonly database: Database,
    private readonly request: DatabaseRequest,
    private readonly report: Report,
  ) {
    this.sorbed = request.sites.length > 0 ? database.sorbed() : new Map();
    this.listed = this.find(request.components, "species");
    const listed = [...this.listed.keys()];
    this.isRedox = listed.some(({ key }) => key === "e-");
    this.basis = new Basis(
      database,
      this.sorbed,
      this.isRedox ? coupling(database, listed) : undefined,
    );
  }

  select(): Selection {
    const { database, request } = this;
    this.chooseComponents();
    const unwanted = this.find(request.without, "species");
    const complexes = request.only
      ? this.required(request.only, "species")
      : this.allComplexes(unwanted);
    const phases = this.required(request.phases, "phases");
    const { sites, sorbed } = this.chooseSorbed(unwanted);
    for (const entry of this.components) this.vouchFor(entry);
    for (const [entry, { reactions }] of [...complexes, ...phases, ...sorbed]) {
      for (const used of [entry, ...reactions.keys()]) this.vouchFor(used);
    }
    if (database.format === "PFLOTRAN") {
      for (const [entry, decomposition] of [...complexes, ...phases])
        this.checkCharge(entry, decomposition);
      if (!request.only) this.refuseTwins(complexes);
    }
    const { components, phaseNames } = this;
    const states = [...complexes.keys()].filter(
      (entry) => this.isRedox && carriersOf(entry).length > 0,
    );
    const basis = this.isRedox
      ? this.byStates([...components, ...sites], states, [complexes, sorbed])
      : this.basis;
    const balances = [...complexes].flatMap(([entry, decomposition]) => {
      const balance = this.balanceOf(
        states.includes(entry) ? this.basis : basis,
        entry,
        decomposition,
      );
      return balance ? [[entry, balance] as const] : [];
    });
    const levels = [...components, ...states]
      .filter(({ key }) => key !== "e-")
      .map((entry) => [entry, basis.alkalinityOf(entry)] as const);
    return {
      components,
      complexes,
      sorbed,
      sites,
      phases: new Map(
        [...phases].map(([entry, decomposition]) => [
          { ...entry, name: phaseNames.get(entry) ?? entry.name },
          decomposition,
        ]),
      ),
      balances: new Map(balances),
      alkalinities: new Map(levels.filter(([, level]) => !Number.isNaN(level))),
    };
  }

  /** Writes each species from its own oxidation state, so that only the states' reactions hold electrons. */
  private byStates(
    components: readonly Entry[],
    states: readonly Entry[],
    chosen: readonly Map<Entry, Decomposition>[],
  ): Basis {
    const basis = new Basis(this.database, this.sorbed);
    for (const entry of [...components, ...states]) basis.add(entry);
    for (const table of chosen) {
      for (const entry of [...table.keys()].filter((one) => !states.includes(one))) {
        const { lacking, ...decomposition } = basis.express(entry);
        if (lacking.length === 0) table.set(entry, decomposition);
      }
    }
    return basis;
  }

  /** A site that the database lacks is left to the network's own equilibria. */
  private chooseSorbed(unwanted: ReadonlyMap<Entry, Span>) {
    const all = [...this.sorbed.values()];
    const lists = new Map(
      this.request.sites.flatMap(({ master, listed }) => {
        const site = all.find(({ name, parts }) => name === master.text && !parts);
        return site ? [[site, listed.map(({ text }) => readSpeciesName(text)?.name)] as const] : [];
      }),
    );
    for (const site of lists.keys()) this.basis.add(site);
    const sorbed = new Map<Entry, Decomposition>();
    for (const entry of all.filter((one) => one.parts && !unwanted.has(one))) {
      const { lacking, ...decomposition } = this.basis.express(entry);
      const [listed] = [...lists].flatMap(([site, names]) =>
        decomposition.parts.has(site) ? [names] : [],
      );
      if (lacking.length === 0 && listed && (listed.length === 0 || listed.includes(entry.name)))
        sorbed.set(entry, decomposition);
    }
    return { sites: [...lists.keys()], sorbed };
  }

  /** A phase takes the name that the network gives it, in whatever case. */
  private find(names: readonly Name[], table: "species" | "phases"): Map<Entry, Span> {
    const { database, report } = this;
    const others =
      table === "species"
        ? [...this.sorbed.values(), ...(database.electron ? [database.electron] : [])]
        : [];
    const byName = new Map(
      [...others, ...database[table].values()].map((entry) => [entry.name, entry]),
    );
    const found = new Map<Entry, Span>();
    for (const { text, at } of names) {
      const [entry, ...rivals] =
        table === "phases"
          ? phasesCalled(database, text)
          : [database.species.get(text) ?? byName.get(readSpeciesName(text)?.name ?? text)];
      if (!entry) {
        const message = `the database has no ${table === "phases" ? "mineral or gas" : "dissolved species"} ${text}`;
        report.error("database", message, at, report.offer(text, byName.keys(), at));
      } else if (rivals.length > 0) {
        const keys = [entry, ...rivals].flatMap((one) => one?.key ?? []);
        report.error("database", `${text} could be ${listOf(keys, "or")}`, at);
      } else if (found.has(entry)) report.error("duplicate", `${text} is listed twice`, at);
      else {
        found.set(entry, at);
        if (table === "phases") this.phaseNames.set(entry, identifier(text));
      }
    }
    return found;
  }

  private chooseComponents(): void {
    const { basis, components, report } = this;
    const solvent = SOLVENT.flatMap((key) => this.database.species.get(key) ?? []);
    components.push(...solvent.filter((entry) => basis.add(entry)));
    for (const [entry, at] of this.listed) {
      if (components.includes(entry)) continue;
      if (countsOtherwise(this.database, entry)) {
        const message = `${entry.name} cannot be a component: its -mass_balance differs from its reaction`;
        const help = `list ${listOf([...(entry.balance?.keys() ?? [])])} in its place`;
        report.error("database", message, at, { help });
      } else if (this.sorbed.get(entry.key) === entry) {
        const help = "it comes with its exchanger or surface";
        report.error("database", `${entry.name} cannot be a component: it is sorbed`, at, { help });
      } else if (basis.add(entry)) components.push(entry);
      else if (entry.fault) this.vouchFor(entry);
      else {
        const message = `${entry.name} cannot be a component: the database forms it from ${namesOf(basis.express(entry).parts.keys())}`;
        report.error("database", message, at, { help: "leave it out; it comes with them" });
      }
    }
  }

  private required(names: readonly Name[], table: "species" | "phases"): Map<Entry, Decomposition> {
    const chosen = new Map<Entry, Decomposition>();
    for (const [entry, at] of this.find(names, table)) {
      if (this.components.includes(entry) || this.sorbed.get(entry.key) === entry) continue;
      const { lacking, ...decomposition } = this.basis.express(entry);
      const fault = lacking.find((part) => part.fault);
      if (lacking.length === 0) chosen.set(entry, decomposition);
      else if (fault) this.vouchFor(fault);
      else {
        const redox = lacking.some(({ key }) => key === "e-");
        const message = redox
          ? `the reaction of ${entry.name} transfers electrons, and they are no component`
          : lacking.includes(entry)
            ? `the database does not form ${entry.name} from the components, or only by redox`
            : `${entry.name} needs ${namesOf(lacking)}, which the components do not supply`;
        this.report.error("database", message, at, {
          related: [{ at: entry.at, message: "it is defined here" }],
          help: redox
            ? "add e- to the components, or write its solubility in the network"
            : "add to the components",
        });
      }
    }
    return chosen;
  }

  private allComplexes(unwanted: ReadonlyMap<Entry, Span>): Map<Entry, Decomposition> {
    for (const [entry, at] of unwanted) {
      if (!this.components.includes(entry)) continue;
      this.report.error("database", `${entry.name} is a component and cannot be left out`, at);
    }
    const complexes = new Map<Entry, Decomposition>();
    const omissions = new Omissions(this.database, this.basis, this.components);
    for (const entry of this.database.species.values()) {
      if (unwanted.has(entry) || this.components.includes(entry)) continue;
      const { lacking, ...decomposition } = this.basis.express(entry);
      // PFLOTRAN lists O2(g) among its species, to balance reactions with.
      if (this.isRedox && entry.key.endsWith("(g)")) continue;
      const freed = this.basis
        .primariesOf(entry)
        .flatMap(([part, count]) => (count < 0 ? part : []));
      if (lacking.length === 0 && freed.length === 0) complexes.set(entry, decomposition);
      else if (lacking.length === 0) {
        // Such a reaction would tie two oxidation states together, as Fe+2 and Fe+3.
        const message = `${entry.name} is left out, as forming it also makes ${namesOf(freed)}`;
        this.report.warn("database", message, entry.at, this.leaving(entry));
      } else if (lacking.includes(entry)) omissions.consider(entry);
      else if (lacking.every((part) => part.fault && !this.database.species.has(part.key))) {
        const message = `${entry.name} is left out, as the database does not define ${namesOf(lacking)}`;
        const suspect = [...decomposition.parts.keys()].some(({ key }) => !SOLVENT.includes(key));
        if (suspect) this.report.warn("database", message, entry.at, this.leaving(entry));
      }
    }
    omissions.warn(this.report, this.request.item.at);
    return complexes;
  }

  private balanceOf(
    basis: Basis,
    entry: Entry,
    decomposition: Decomposition,
  ): Decomposition["parts"] | undefined {
    const { counts, lacking } = countsOf(this.database, basis, entry, decomposition);
    if (lacking.length === 0) return counts;
    const message = `the -mass_balance of ${entry.name} needs ${listOf(lacking)}, which the components do not supply`;
    this.report.error("database", message, entry.at, this.leaving(entry));
    return undefined;
  }

  private leaving({ name }: Entry) {
    return {
      related: [{ at: this.request.item.at, message: "the database is read here" }],
      help: `to do without it, add without = ${name}`,
    };
  }

  private vouchFor(entry: Entry): void {
    const { fault, caveat, key } = entry;
    const optional =
      !this.request.only &&
      !this.components.includes(entry) &&
      (this.database.species.get(key) ?? this.sorbed.get(key)) === entry;
    const advice = optional ? this.leaving(entry) : {};
    if (fault) this.report.error("database", fault.message, fault.at, advice);
    else if (caveat) this.report.warn("database", caveat.message, caveat.at);
  }

  /** PFLOTRAN itself runs such a database. */
  private checkCharge(entry: Entry, { parts }: Decomposition): void {
    const charge = [...parts].reduce((sum, [part, count]) => sum + count * part.charge, 0);
    if (entry.fault || Math.abs(charge - entry.charge) < CHARGE_TOLERANCE) return;
    this.report.warn("database", `the reaction of ${entry.key} does not conserve charge`, entry.at);
  }

  /** A deck picks among a PFLOTRAN database's records, so it may hold one species under two names. */
  private refuseTwins(complexes: ReadonlyMap<Entry, Decomposition>): void {
    const solutes = this.components.filter(({ key }) => key !== "H2O");
    const signature = (parts: ReadonlyMap<Entry, number>) =>
      solutes.map((solute) => (parts.get(solute) ?? 0).toFixed(3)).join();
    const seen = new Map(solutes.map((solute) => [signature(new Map([[solute, 1]])), solute]));
    for (const [entry, { parts }] of complexes) {
      const twin = seen.get(signature(parts));
      if (!twin) seen.set(signature(parts), entry);
      else {
        const message = `${entry.name} is ${twin.name} again, apart from water, and would be counted twice`;
        this.report.error("database", message, entry.at, {
          related: [{ at: twin.at, message: `${twin.name} is defined here` }],
          help: `add without = ${entry.name}, or list the species that you want in only`,
        });
      }
    }
  }
}

function namesOf(entries: Iterable<Entry>): string {
  return listOf([...entries].map(({ name }) => name));
}

/** The entries that a statement asks for, each in terms of its components. */
export function select(database: Database, request: DatabaseRequest, report: Report): Selection {
  return new Selector(database, request, report).select();
}
