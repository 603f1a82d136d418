import { likelyIon, readSpeciesName, type SpeciesName } from "../chemistry/species-name.js";
import type { Report } from "../report.js";
import type { Name, Span } from "../source.js";
import type { Head } from "../syntax/tree.js";
import { withValidFields } from "./fields.js";
import { isItem, type Item, type ItemOf } from "./item.js";
import { findSorbed, type Sorbed, type SorbentItem } from "./sorbed.js";

export type Definition = ItemOf<
  "param" | "let" | "variable" | "unknown" | "invariant" | "forcing" | "profile"
>;
export type Place = ItemOf<"box" | "channel" | "column">;

export interface SpeciesDeclaration extends SpeciesName {
  readonly item: ItemOf<"species" | "solid" | "bed" | "gas" | "fixed" | "electron">;
  readonly at: Span;
}

// prettier-ignore
const SINGLES = ["network", "units", "run", "initial", "activity", "components", "database"] as const;
type Single = (typeof SINGLES)[number];

/** Of two statements where only one can hold, the one with the lower rank does. */
function rank({ depth, inScenario, head }: Item): number {
  const replaces = inScenario && ["param", "let", "initial", "run"].includes(head.kind);
  return replaces ? depth - 1000 : depth;
}

/** What a field of `use`, or a scenario, can replace. */
function isSettable({ head }: Item): boolean {
  return head.kind === "param" || head.kind === "let";
}

export function reportMalformedSpecies({ text, at }: Name, report: Report): void {
  const help = /[+-].*\p{L}/u.test(text)
    ? "put spaces around the + between two species, as in NH3 + H+"
    : "a species starts with a letter and may end in a charge: NH4+, CO3-2, Fe(OH)3";
  report.error("species-name", `${text} is not a species name`, at, { help });
}

/** Every name of a network by its namespace, in the order of declaration. */
export class Declarations {
  readonly items: readonly Item[];
  readonly definitions = new Map<string, Definition>();
  readonly functions = new Map<string, ItemOf<"function">>();
  readonly species = new Map<string, SpeciesDeclaration>();
  /** The species that are part of the state, in the order of their indices. */
  readonly mobileSpecies: readonly SpeciesDeclaration[];
  readonly processes = new Map<string, ItemOf<"reaction" | "equilibrium">>();
  readonly solubilities = new Map<string, ItemOf<"solubility">>();
  readonly gasPhases = new Map<string, ItemOf<"gas_phase">>();
  readonly sorbents = new Map<string, SorbentItem>();
  /** By name, the species that an exchanger, a surface or an isotherm holds. */
  readonly sorbed: ReadonlyMap<string, Sorbed>;
  readonly isotopes = new Map<string, ItemOf<"isotope">>();
  readonly waters = new Map<string, ItemOf<"water">>();
  readonly places: Place[] = [];
  /** For a `param` or `let` set by `use`, the statement that it replaces. */
  readonly overridden = new Map<Item, Definition>();
  /** Names that a broken statement may have declared, and the keywords of those statements. */
  readonly poisoned = new Set<string>();
  readonly brokenKeywords = new Set<string>();
  private readonly byKind = new Map<string, Definition[]>();
  private readonly singles = new Map<string, Item>();
  private readonly indices = new Map<object, number>();

  constructor(
    items: readonly Item[],
    private readonly report: Report,
  ) {
    this.items = items.map((item) => withValidFields(item, report));
    for (const item of this.items) if (item.overrides === undefined) this.declare(item);
    for (const item of this.all("param")) if (item.overrides !== undefined) this.override(item);
    const declareSolid = (name: Name, owner: Item) =>
      this.declareSpecies(name, {
        ...owner,
        head: { kind: "solid", names: [name] },
        fields: [],
        generated: true,
      });
    this.sorbed = findSorbed(this, declareSolid, report);
    this.choosePlaces();
    for (const item of this.definitions.values()) {
      const alike = this.byKind.get(item.head.kind) ?? [];
      this.byKind.set(item.head.kind, alike);
      alike.push(item);
    }
    const counts = new Map<string, number>();
    const number = (declaration: object, list: string) => {
      this.indices.set(declaration, counts.get(list) ?? 0);
      counts.set(list, (counts.get(list) ?? 0) + 1);
    };
    for (const table of [this.definitions, this.processes, this.waters, this.isotopes]) {
      for (const item of table.values()) number(item, item.head.kind);
    }
    for (const one of this.species.values())
      number(one, one.item.head.kind === "fixed" ? "" : "[]");
    this.mobileSpecies = [...this.species.values()].filter(
      ({ item }) => item.head.kind !== "fixed",
    );
  }

  all<Kind extends Head["kind"]>(...kinds: Kind[]): ItemOf<Kind>[] {
    return this.items.filter((item) => isItem(item, ...kinds));
  }

  /** The definitions of one kind that hold, in the order of their indices. */
  defined(kind: Definition["head"]["kind"]): readonly Definition[] {
    return this.byKind.get(kind) ?? [];
  }

  /** Yields them one by one, as most lists of candidates are never read. */
  *namesOf(kinds: readonly Definition["head"]["kind"][], ...more: string[]): Iterable<string> {
    for (const kind of kinds) for (const { head } of this.defined(kind)) yield head.name.text;
    yield* more;
  }

  single<Kind extends Single>(kind: Kind): ItemOf<Kind> | undefined {
    const item = this.singles.get(kind);
    return item && isItem(item, kind) ? item : undefined;
  }

  /** Its position in the network's list of its kind. */
  indexOf(declaration: Item | SpeciesDeclaration): number {
    return this.indices.get(declaration) ?? -1;
  }

  private declare(item: Item): void {
    if (isItem(item, "param", "let", "variable", "unknown", "invariant", "forcing", "profile")) {
      if (item.head.name.text !== "t") return this.enter(this.definitions, item);
      this.report.error("reserved", "t is the time and cannot be declared", item.head.name.at);
    } else if (isItem(item, "function")) this.enter(this.functions, item);
    else if (isItem(item, "reaction", "equilibrium")) this.enter(this.processes, item);
    else if (isItem(item, "isotherm"))
      this.declare({ ...item, head: { ...item.head, kind: "equilibrium" }, isIsotherm: true });
    else if (isItem(item, "exchanger", "surface")) this.enter(this.sorbents, item);
    else if (isItem(item, "isotope")) this.enter(this.isotopes, item);
    else if (isItem(item, "solubility")) this.enter(this.solubilities, item);
    else if (isItem(item, "water")) this.enter(this.waters, item);
    else if (isItem(item, "species", "solid", "bed", "gas", "fixed", "electron")) {
      for (const name of item.head.names) this.declareSpecies(name, item);
    } else if (isItem(item, "gas_phase")) {
      this.enter(this.gasPhases, item);
      const { names } = item.head;
      this.declare({ ...item, head: { kind: "gas", names }, fields: [] });
    } else if (isItem(item, "broken")) {
      this.brokenKeywords.add(item.head.keyword);
      for (const { text } of item.head.names)
        this.poisoned.add(readSpeciesName(text)?.name ?? text);
    } else if (SINGLES.some((kind) => kind === item.head.kind)) this.declareSingle(item);
  }

  private twice(what: string, at: Span, first: Span, help?: string): void {
    const related = [{ at: first, message: "the first is here" }];
    this.report.error("duplicate", `${what} is declared twice`, at, { related, help });
  }

  private enter<Named extends Item<Head & { readonly name: Name }>>(
    table: Map<string, Named>,
    item: Named,
  ): void {
    const { text, at } = item.head.name;
    const earlier = table.get(text);
    const parameters = earlier !== undefined && isSettable(earlier) && isSettable(item);
    if (!earlier || (parameters && item.inScenario && !earlier.inScenario)) table.set(text, item);
    else if (!(parameters && earlier.inScenario && !item.inScenario)) {
      const used = parameters && earlier.depth !== item.depth;
      const help = used
        ? `to change it, indent ${text} = value under the use statement`
        : undefined;
      this.twice(text, at, earlier.head.name.at, help);
    }
  }

  private override(item: Definition): void {
    const { text, at } = item.head.name;
    const earlier = this.definitions.get(text);
    if (!earlier || !isSettable(earlier) || (rank(earlier) === rank(item) && !earlier.overrides)) {
      if (this.poisoned.has(text)) return;
      const theirs = this.all("param", "let").filter((other) => other.depth > item.depth);
      const advice = this.report.offer(
        text,
        theirs.map((other) => other.head.name.text),
        at,
      );
      this.report.error("unknown-name", `"${item.overrides}" has no parameter ${text}`, at, advice);
    } else if (rank(earlier) === rank(item)) this.twice(text, at, earlier.head.name.at);
    else if (rank(item) < rank(earlier)) {
      const head = { ...item.head, kind: earlier.head.kind };
      const replacement = { ...item, head, description: earlier.description };
      this.definitions.set(text, replacement);
      this.overridden.set(replacement, earlier);
    }
  }

  private declareSingle(item: Item): void {
    const { kind } = item.head;
    if (kind === "network" && item.depth > 0) return;
    const earlier = this.singles.get(kind);
    if (!earlier || rank(item) < rank(earlier)) this.singles.set(kind, item);
    else if (earlier.at.source === item.at.source && rank(item) === rank(earlier)) {
      this.twice(kind, item.at, earlier.at);
    }
  }

  private declareSpecies(written: Name, item: SpeciesDeclaration["item"]): void {
    const { at } = written;
    const name = readSpeciesName(written.text);
    if (!name) {
      this.poisoned.add(written.text);
      return reportMalformedSpecies(written, this.report);
    }
    if (item.head.kind === "electron" && name.name !== "e-")
      return this.report.error("species-name", "the electron is called e-", at);
    const earlier = this.species.get(name.name);
    // A gas that a solubility names as `fixed` gets an amount from its gas phase.
    const kinds = [earlier?.item, item]
      .map((one) => (one?.head.value ? "" : one?.head.kind))
      .sort();
    if (earlier && kinds.join() === "fixed,gas") {
      const gas = item.head.kind === "gas" ? item : earlier.item;
      const fields = [...earlier.item.fields, ...item.fields];
      this.species.set(name.name, { ...name, item: { ...gas, fields }, at: earlier.at });
      return;
    }
    if (earlier) {
      if (earlier.at.source === at.source || earlier.item.head.kind !== item.head.kind) {
        return this.twice(`species ${name.name}`, at, earlier.at);
      }
      // Two files may share a species; the fields of the one nearer the main file come first.
      const [near, far] =
        item.depth < earlier.item.depth ? [item, earlier.item] : [earlier.item, item];
      const merged = { ...near, fields: [...near.fields, ...far.fields] };
      this.species.set(name.name, { ...name, item: merged, at: near === item ? at : earlier.at });
      return;
    }
    this.species.set(name.name, { ...name, item, at });
    const text = likelyIon(name);
    if (text === undefined || item.generated) return;
    const message = `${name.name} is read as ${name.stem} with a charge of ${name.charge > 0 ? "+1" : "-1"}`;
    this.report.warn("ion-name", message, at, {
      help: `write ${text} if the digit is the charge`,
      fix: { at, text },
    });
  }

  /** The domain is that of the file nearest the main one. */
  private choosePlaces(): void {
    const all = this.all("box", "channel", "column");
    const depth = all.reduce((least, place) => Math.min(least, place.depth), Infinity);
    const names = new Map<string, Name>();
    for (const place of all.filter((one) => one.depth === depth)) {
      const [first] = this.places;
      const name = nameOfPlace(place);
      const earlier = name && names.get(name.text);
      if (name && earlier) this.twice(`${place.head.kind} ${name.text}`, name.at, earlier.at);
      else if (!first || (first.head.kind === place.head.kind && name && nameOfPlace(first))) {
        this.places.push(place);
        if (name) names.set(name.text, name);
      } else {
        this.report.error("duplicate", "a network has one domain", place.at, {
          related: [{ at: first.at, message: "the first is here" }],
          help: "several boxes, or several channels, make one domain when each has a name",
        });
      }
    }
  }
}

export function nameOfPlace({ head }: Place): Name | undefined {
  return "name" in head ? head.name : undefined;
}
