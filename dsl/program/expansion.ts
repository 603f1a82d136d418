import { LIMITS } from "../limits.js";
import { Refusal, Report } from "../report.js";
import type { Name, Source } from "../source.js";
import type { FieldItem, Head, Statement, TableRow } from "../syntax/tree.js";
import { withDatabase } from "./database.js";
import { withValidFields } from "./fields.js";
import type { Files } from "./files.js";
import { isItem, NO_BINDINGS, spelt, type Bindings, type BoundField, type Item } from "./item.js";
import { Lists } from "./lists.js";
import { Loops, type BoundReader } from "./loops.js";
import { checkPattern, parametersOf } from "./parameter-table.js";

export interface Expansion {
  readonly items: readonly Item[];
  readonly scenarios: readonly string[];
  /** Something that may declare names was lost, so no name is reported as unknown. */
  readonly incomplete: boolean;
}

export interface ExpansionInput {
  readonly source: Source;
  readonly files: Files;
  readonly report: Report;
  readonly scenario?: string;
  readonly readBound: BoundReader;
}

interface Setting {
  readonly bindings: Bindings;
  readonly inScenario: boolean;
  readonly inLoop?: boolean;
  /** The files that led here, from the main one to this one. */
  readonly chain: readonly string[];
}

/** The statements that declare names which they do not spell out. */
const DECLARING = ["use", "for", "database", "table", "list"];

function speltHead(head: Head, bindings: Bindings): Head {
  if (head.kind === "broken") {
    const spellable = ({ text }: Name) =>
      [...text.matchAll(/\{([^{}]*)\}/g)].every(([, slot]) => bindings.has(slot));
    return { ...head, names: head.names.filter(spellable).map((name) => spelt(name, bindings)) };
  }
  if (head.kind === "table") return head;
  const named = "name" in head && head.name ? { ...head, name: spelt(head.name, bindings) } : head;
  return "names" in named
    ? { ...named, names: named.names.map((name) => spelt(name, bindings)) }
    : named;
}

class Expander implements Expansion {
  readonly items: Item[] = [];
  readonly scenarios: string[] = [];
  incomplete = false;
  private readonly declaredScenarios = new Map<string, { name: Name; depth: number }[]>();
  private readonly used = new Set<string>();

  /** `outline` has found the scenarios. Without `loops`, it passes over them. */
  constructor(
    private readonly input: ExpansionInput,
    private readonly outline?: Expander,
    private readonly loops?: Loops,
  ) {}

  expand(statements: readonly Statement[], setting: Setting): void {
    for (const statement of statements) {
      try {
        this.statement(statement, setting);
      } catch (error) {
        if (!(error instanceof Refusal) || error.code === "limit") throw error;
        this.input.report.refuse(error);
        this.incomplete = true;
      }
    }
  }

  private statement(statement: Statement, setting: Setting): void {
    const { bindings, inScenario } = setting;
    const { description, damaged, at, body } = statement;
    const head = speltHead(statement.head, bindings);
    if (head.kind === "for") {
      const size = body.reduce((sum, inner) => sum + 1 + inner.fields.length, 0);
      const passes = this.loops?.passes(head.loop, bindings, size, this.input.readBound);
      this.incomplete ||= !passes;
      for (const pass of passes ?? [])
        this.expand(body, { ...setting, bindings: pass, inLoop: true });
      return;
    }
    if (head.kind === "scenario") return this.scenario(head.name, body, setting);
    const fields = this.fields(statement.fields, bindings, []);
    const depth = setting.chain.length - 1;
    const item = { head, description, fields, bindings, depth, inScenario, damaged, at };
    if (head.kind === "use") return this.use(head.name, item, setting);
    if (head.kind === "list" && setting.inLoop) {
      throw new Refusal("loop", "a list cannot be declared inside for or if", at, {
        help: "to pick from a list, give a loop a condition: for p in prey if given(pref_{p}_{g})",
      });
    }
    if (head.kind === "table") return this.table(item, statement.rows ?? []);
    this.incomplete ||= head.kind === "broken" && DECLARING.includes(head.keyword);
    this.items.push(item);
  }

  private table(written: Item, rows: readonly TableRow[]): void {
    const item = withValidFields(written, this.input.report);
    if (!isItem(item, "table")) return;
    this.incomplete ||= item.damaged;
    checkPattern(item, rows);
    this.loops?.spend(item.head.name, rows.length * (rows[0]?.cells.length ?? 0));
    for (const parameter of parametersOf(item, rows)) this.items.push(parameter);
  }

  private fields(items: readonly FieldItem[], bindings: Bindings, into: BoundField[]) {
    for (const item of items) {
      if (item.kind === "for") {
        const { loop, body } = item;
        const passes = this.loops?.passes(loop, bindings, body.length, this.input.readBound);
        for (const pass of passes ?? []) this.fields(body, pass, into);
        continue;
      }
      const species = item.species && spelt(item.species, bindings);
      const subject = item.subject && spelt(item.subject, bindings);
      into.push({ ...item, key: spelt(item.key, bindings), species, subject, bindings });
    }
    return into;
  }

  private scenario(name: Name, body: readonly Statement[], setting: Setting): void {
    const { report, scenario } = this.input;
    if (setting.inScenario) {
      return report.error("scenario", "a scenario cannot hold another scenario", name.at);
    }
    const depth = setting.chain.length;
    const alike = this.declaredScenarios.get(name.text) ?? [];
    const earlier = alike.find((other) => other.depth === depth);
    this.declaredScenarios.set(name.text, [...alike, { name, depth }]);
    if (alike.length === 0) this.scenarios.push(name.text);
    const nearest = this.outline?.nearest(name.text) ?? depth;
    if (earlier && depth === nearest) {
      return report.error("duplicate", `scenario ${name.text} is declared twice`, name.at, {
        related: [{ at: earlier.name.at, message: "the first is here" }],
      });
    }
    if (name.text !== scenario || depth > nearest) return;
    this.expand(body, { ...setting, inScenario: true });
  }

  /** The length of the shortest chain of files that leads to a scenario of this name. */
  nearest(scenario: string): number | undefined {
    const depths = this.declaredScenarios.get(scenario)?.map(({ depth }) => depth);
    return depths && Math.min(...depths);
  }

  private use(path: Name, item: Item, setting: Setting): void {
    const { files, report } = this.input;
    const source = files.open(path);
    const chain = [...setting.chain, source.file];
    if (setting.chain.includes(source.file)) {
      const cycle = chain.slice(chain.indexOf(source.file)).join(" -> ");
      return report.error("cycle", `these files use one another: ${cycle}`, path.at);
    }
    if (setting.chain.length > LIMITS.useDepth) {
      throw new Refusal(
        "limit",
        `files use one another more than ${LIMITS.useDepth} deep`,
        path.at,
      );
    }
    if (!this.used.has(source.file)) {
      this.used.add(source.file);
      this.expand(files.statements(source), { ...setting, bindings: NO_BINDINGS, chain });
    }
    for (const { key, value, species, subject, position, bindings, at } of item.fields) {
      if (!value || species || subject || position) {
        report.error("field", "a field of use sets a parameter: name = value", at);
        continue;
      }
      const head = { kind: "param", name: key, value } as const;
      const overrides = path.text;
      this.items.push({
        ...item,
        head,
        description: undefined,
        fields: [],
        bindings,
        overrides,
        at,
      });
    }
  }
}

/** Lays the main file, the files it uses, the chosen scenario, loops and the database out flat. */
export function expand(input: ExpansionInput): Expansion {
  const { source, files, report } = input;
  const setting = { bindings: NO_BINDINGS, inScenario: false, chain: [source.file] };
  const pass = (own: Partial<ExpansionInput>, outline?: Expander, loops?: Loops) => {
    const expander = new Expander({ ...input, ...own }, outline, loops);
    expander.expand(files.statements(source), setting);
    return expander;
  };
  // A used file comes before the scenarios and lists that replace its own, so those are found first.
  const outline = pass({ report: new Report(), scenario: undefined });
  const unlooped = input.scenario === undefined ? outline : pass({ report: new Report() }, outline);
  const expander = pass({}, outline, new Loops(new Lists(unlooped.items, report), report));
  const { scenarios, incomplete } = expander;
  const items = withDatabase(expander.items, files, report);
  return { items: items ?? expander.items, scenarios, incomplete: incomplete || !items };
}
