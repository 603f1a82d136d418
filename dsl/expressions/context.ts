import type { Moment } from "../dates.js";
import type { Expr } from "../expression.js";
import type { Forcing, Parameter, Requirement, Unit } from "../network.js";
import { Declarations } from "../program/declarations.js";
import { declaredUnits } from "../program/declared-units.js";
import type { Files } from "../program/files.js";
import type { GivenQuery } from "../program/given.js";
import type { Item } from "../program/item.js";
import { Lists } from "../program/lists.js";
import { Loops } from "../program/loops.js";
import type { ReadOptions } from "../reading.js";
import type { Advice, Report } from "../report.js";
import type { Name, Source, Span } from "../source.js";
import type { Syntax } from "../syntax/tree.js";
import { isPlain, type Dimension } from "../units/dimension.js";
import type { WrittenUnit } from "../units/measure.js";
import type { DeclaredUnits, UnitSystem } from "../units/system.js";
import { Dependence } from "./dependence.js";
import { evaluate } from "./evaluate.js";
import { Resolver } from "./resolver.js";
import { BROKEN, type Scope, type Value } from "./value.js";
import { partsFirst } from "./walk.js";

/** A requirement, and the value to quote when it fails. */
export interface PendingRequirement extends Requirement {
  readonly subject?: Value;
  /** The one box or channel that it concerns. */
  readonly place?: number;
}

/** Unknowns that are solved together, and all that their values depend on. */
export interface Coupling {
  readonly names: readonly string[];
  readonly bits: number;
}

export interface ContextInput {
  readonly items: readonly Item[];
  readonly files: Files;
  readonly options: ReadOptions;
  /** Expressions name definitions and definitions hold expressions, so the recursion passes through here. */
  readonly lower: (context: Context, syntax: Syntax, scope: Scope) => Value;
  /** What is known of the parameters and variables that are declared as a bare 0. */
  readonly inferred?: ReadonlyMap<string, Value>;
  readonly couplings?: readonly Coupling[];
}

/** Where an operation stands. */
/** Where an expression stands. */
export interface Site {
  readonly context: Context;
  readonly scope: Scope;
  readonly at: Span;
}

/** The state of one check of one network. */
export class Context {
  readonly names: Declarations;
  readonly units: UnitSystem;
  readonly startDate?: Moment;
  readonly resolver: Resolver;
  readonly dependence = new Dependence();
  readonly lists: Lists;
  readonly loops: Loops;
  readonly givenQueries: GivenQuery[] = [];
  /** Both fill by index, as each definition is resolved. */
  readonly parameters = new Map<
    number,
    Omit<Parameter, "structural" | "unit"> & { default: number }
  >();
  /** What each parameter that is a bare 0 is used as. */
  readonly uses = new Map<string, { dimension: Dimension; unit?: Unit }[]>();
  readonly forcings = new Map<number, Forcing>();
  readonly unknowns = new Map<string, Expr>();
  /** The names of the parameters whose values are built in. */
  readonly structural = new Set<string>();
  readonly requirements: PendingRequirement[] = [];
  /** The definitions that some expression names. */
  readonly read = new Set<string>();
  readonly called = new Set<Item>();
  /** Symbols in units that are also declared names, which may explain a wrong dimension. */
  readonly lookalikes = new Set<Name>();
  /** The units met so far, by label, for messages to choose from. */
  readonly writtenUnits = new Map<string, WrittenUnit>();
  /** Operations produced by inlining so far. */
  inlined = 0;
  private readonly unitsByFile: ReadonlyMap<Source, DeclaredUnits>;
  private readonly defaults = new Map<Expr, number>();
  private readonly builtIn = new Set<Expr>();
  private readonly computed = new Map<string, unknown>();
  private readonly shared = new Map<string, object>();

  constructor(
    readonly input: ContextInput,
    readonly report: Report,
  ) {
    this.names = new Declarations(input.items, report);
    const { system, byFile, startDate } = declaredUnits(this.names, report);
    this.units = system;
    this.startDate = startDate;
    this.unitsByFile = byFile;
    this.lists = new Lists(input.items, report);
    this.loops = new Loops(this.lists, report);
    this.resolver = new Resolver(report);
  }

  /** Checks an expression and turns it into an `Expr` in coherent units. */
  lower(syntax: Syntax, scope: Scope): Value {
    return this.input.lower(this, syntax, scope);
  }

  /** The units that a bare number at this place is read in. */
  unitsAt({ source }: Span): DeclaredUnits {
    const own = this.unitsByFile.get(source);
    const main = this.units.declared;
    if (!own) return main ?? {};
    return { ...own, concentration: own.concentration ?? main?.concentration };
  }

  /** One object for each name, as a key for what is computed once but has no statement. */
  keyFor(name: string): object {
    const key = this.shared.get(name) ?? {};
    this.shared.set(name, key);
    return key;
  }

  /** For what no definition needs on its way to itself, and so can be in no cycle. */
  once<Result>(name: string, compute: () => Result): Result {
    if (!this.computed.has(name)) this.computed.set(name, compute());
    return this.computed.get(name) as Result;
  }

  /** An error inside a function also names the call; one inside the prelude is put at the call. */
  fail(scope: Scope, code: string, message: string, at: Span, advice: Advice = {}): Value {
    this.report.error(code, ...this.placed(scope, code, message, at, advice));
    return BROKEN;
  }

  warn(scope: Scope, code: string, message: string, at: Span, advice: Advice = {}): void {
    this.report.warn(code, ...this.placed(scope, code, message, at, advice));
  }

  private placed(scope: Scope, code: string, message: string, at: Span, advice: Advice) {
    let { call } = scope;
    for (; call?.inPrelude; call = call.caller) {
      [message, at, advice] = [`in ${call.name}: ${message}`, call.at, { help: advice.help }];
    }
    const related = [...(advice.related ?? [])];
    for (; call && code !== "unknown-name" && related.length < 5; call = call.caller) {
      related.push({ at: call.at, message: `in this call of ${call.name}` });
    }
    const help = (code === "dimension" ? this.lookalikeIn(at) : undefined) ?? advice.help;
    return [message, at, { ...advice, related, help }] as const;
  }

  /** Reports `name` as unknown, unless a broken statement may have declared it. */
  unknown(what: string, name: Name, candidates: Iterable<string>, help?: string): void {
    if (this.names.poisoned.has(name.text)) return;
    const advice = this.report.offer(name.text, candidates, name.at, help);
    this.report.error("unknown-name", `unknown ${what} ${name.text}`, name.at, advice);
  }

  missing(item: Item, message: string, help?: string): void {
    if (!item.damaged) this.report.error("missing-field", message, item.at, { help });
  }

  /** `own` is the unit of the very thing that is described. */
  describe(dimension: Dimension, own?: Unit): string {
    if (own?.label && !isPlain(dimension)) return `in ${own.label}`;
    return this.units.describe(dimension, [...this.writtenUnits.values()]);
  }

  /** With every parameter at its default; NaN where it depends on more than parameters. */
  defaultOf(expr: Expr): number {
    const leaf = (part: Expr) =>
      (part.kind === "parameter" ? this.parameters.get(part.index)?.default : undefined) ?? NaN;
    return evaluate(expr, leaf, this.defaults);
  }

  /** The default, for a use that builds it into the network. */
  buildIn(expr: Expr): number {
    const pending = [expr];
    for (let next = pending.pop(); next; next = pending.pop()) {
      for (const part of partsFirst(next, this.builtIn)) {
        this.builtIn.add(part);
        const parameter = part.kind === "parameter" ? this.parameters.get(part.index) : undefined;
        if (!parameter) continue;
        this.structural.add(parameter.name);
        pending.push(parameter.value);
      }
    }
    return this.defaultOf(expr);
  }

  private lookalikeIn({ source, start, end }: Span): string | undefined {
    for (const { text, at } of this.lookalikes) {
      if (at.source !== source || at.start < start || at.end > end) continue;
      return `${text} is read as a unit here; to use the name ${text}, put an operator with spaces around it before it`;
    }
    return undefined;
  }
}
