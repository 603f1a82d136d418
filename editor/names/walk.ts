import type { Context } from "../../dsl/expressions/context.js";
import { NO_BINDINGS, spelt } from "../../dsl/program/item.js";
import type { Name, Source } from "../../dsl/source.js";
import type { Field, FieldItem, Head } from "../../dsl/syntax/tree.js";
import { coefficientsOf, expressionsOfHead } from "../parsing.js";
import { Collector, unlessRefused, type Scope } from "./collector.js";
import type { Mention, Space } from "./mention.js";

type Kind = Head["kind"];

// prettier-ignore
const DECLARES: Partial<Record<Kind, Space>> = {
  param: "value", let: "value", variable: "value", unknown: "value", invariant: "value",
  forcing: "value", profile: "value", function: "function", list: "list", scenario: "scenario",
  species: "species", solid: "species", bed: "species", fixed: "species",
  reaction: "process", equilibrium: "process", solubility: "solubility",
  water: "water", box: "place", channel: "place",
};
const REFERS: Partial<Record<Kind, Space>> = {
  initial: "water",
  components: "species",
  use: "file",
  database: "file",
};

/** The statements whose fields are called after what they set. */
export const ASSIGNING: readonly string[] = ["use", "water", "initial", "at", "when"];

/** The fields whose value is the name of something other than a value. */
// prettier-ignore
export const NAMED_BY_FIELD: ReadonlyMap<string, Space> = new Map([
  ["top", "water"], ["bottom", "water"], ["upstream", "water"], ["downstream", "water"],
  ["lateral", "water"], ["under", "place"], ["settles_to", "species"],
]);

/** The fields whose value may be one of the language's own words. */
export const CHOICES: ReadonlyMap<string, readonly string[]> = new Map([
  ["per", ["water", "solid", "bulk", "area"]],
  ["interpolate", ["linear", "step"]],
  ["outside", ["error", "level"]],
  ["spinup", ["steady", "periodic"]],
  ["size", ["none"]],
]);

/** Goes through every statement as written, including those that another replaces. */
class Walk extends Collector {
  readonly sources = new Set<Source>();

  constructor(
    context: Context,
    private readonly scenario?: string,
  ) {
    super(context);
  }

  file(source: Source): void {
    if (this.sources.has(source)) return;
    this.sources.add(source);
    for (const statement of unlessRefused(() => this.context.input.files.statements(source)) ??
      []) {
      this.statement({ statement, bindings: NO_BINDINGS, locals: new Map() });
    }
  }

  private statement(scope: Scope): void {
    const { head, body, fields } = scope.statement;
    const filled = (name: Name) => unlessRefused(() => spelt(name, scope.bindings));
    this.head(head, scope);
    this.fields(head.kind, fields, scope);
    const path = head.kind === "use" && filled(head.name);
    const used = path && unlessRefused(() => this.context.input.files.open(path));
    if (used) this.file(used);
    if (head.kind === "scenario" && filled(head.name)?.text !== this.scenario) return;
    for (const pass of head.kind === "for" ? this.passes(head.loop, scope) : [scope]) {
      for (const statement of body) this.statement({ ...pass, statement });
    }
  }

  private head(head: Head, scope: Scope): void {
    if (head.kind === "for" || head.kind === "broken") return;
    if (head.kind === "table") return this.table(head.name, scope);
    const space = DECLARES[head.kind] ?? REFERS[head.kind];
    const names = "names" in head ? head.names : "name" in head && head.name ? [head.name] : [];
    for (const name of names) {
      if (space) this.mention(space, name, scope, head.kind in DECLARES);
      else this.slots(name, scope);
    }
    if (head.kind === "list") for (const item of head.items) this.member(item, scope, true);
    if (head.kind === "output") {
      for (const { name } of head.items) if (name) this.mention("output", name, scope, true);
    }
    const terms = "equation" in head ? [...head.equation.left, ...head.equation.right] : [];
    for (const { species } of terms) this.mention("species", species, scope);
    const formals = head.kind === "function" ? head.formals : [];
    const inner = formals.reduce((outer, formal) => this.withLocal(formal, true, outer), scope);
    for (const syntax of expressionsOfHead(head)) this.expression(syntax, inner);
  }

  private table(pattern: Name, scope: Scope): void {
    const locals = new Map([...scope.locals].filter(([name]) => !["row", "column"].includes(name)));
    for (const { label, cells } of scope.statement.rows ?? []) {
      this.mention("word", label, scope, true);
      for (const { column, value, at } of cells) {
        this.mention("word", column, scope, true);
        const bindings = new Map(scope.bindings);
        unlessRefused(() => {
          bindings.set("row", spelt(label, scope.bindings).text);
          bindings.set("column", spelt(column, scope.bindings).text);
        });
        // An entry is declared by its number, so that is where to go for it.
        const statement = { ...scope.statement, at };
        this.mention("value", pattern, { statement, bindings, locals }, value !== undefined);
      }
    }
  }

  private fields(owner: Kind, items: readonly FieldItem[], scope: Scope): void {
    for (const item of items) {
      if (item.kind === "field") this.field(owner, item, scope);
      else for (const pass of this.passes(item.loop, scope)) this.fields(owner, item.body, pass);
    }
  }

  private field(owner: Kind, field: Field, scope: Scope): void {
    const { key, species, subject, position, value, formula = [], names = [] } = field;
    const assigns = ASSIGNING.includes(owner) && !species;
    if (assigns) this.mention("value", key, scope);
    for (const name of species ? [species] : names) this.mention("species", name, scope);
    for (const term of formula) this.slots(term.species, scope);
    for (const syntax of coefficientsOf(formula)) this.expression(syntax, scope);
    if (subject) this.mention(this.sourceOfFlow(owner, field, scope), subject, scope);
    if (position) this.expression(position, scope);
    if (!value) return;
    if (assigns || species || !("text" in value)) return this.expression(value, scope);
    const space = NAMED_BY_FIELD.get(key.text);
    if (space) this.mention(space, value, scope);
    else if (key.text === "column") this.slots(value, scope);
    else if (!CHOICES.get(key.text)?.includes(value.text)) this.expression(value, scope);
  }

  /** What flows into a box may come from another box. */
  private sourceOfFlow(owner: Kind, { key, subject }: Field, scope: Scope): Space {
    if (owner !== "box") return key.text === "joins" ? "place" : "water";
    const name = subject && unlessRefused(() => spelt(subject, scope.bindings).text);
    return this.context.names.waters.has(name ?? "") ? "water" : "place";
  }
}

export interface Index {
  readonly mentions: readonly Mention[];
  /** The main file and all that it uses. */
  readonly sources: ReadonlySet<Source>;
  readonly isCutShort: boolean;
}

export function indexOf(context: Context, main: Source, scenario?: string): Index {
  const walk = new Walk(context, scenario);
  walk.file(main);
  return walk;
}
