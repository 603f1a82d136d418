import type { Context } from "../../dsl/expressions/context.js";
import { constant } from "../../dsl/expressions/expect.js";
import { LIMITS } from "../../dsl/limits.js";
import type { Bindings } from "../../dsl/program/item.js";
import { memberOf } from "../../dsl/program/lists.js";
import { Refusal } from "../../dsl/report.js";
import type { Name, Span } from "../../dsl/source.js";
import type { Loop, Statement, Syntax } from "../../dsl/syntax/tree.js";
import { PLAIN } from "../../dsl/units/dimension.js";
import { operandsOf } from "../parsing.js";
import { innerSpan, SLOT, spelling, variableOf, type Mention, type Space } from "./mention.js";

/** Passes that a condition rules out count too, so there may be more than the checker makes. */
const MAX_PASSES = 5 * LIMITS.loopExpansion;

export interface Scope {
  readonly statement: Statement;
  readonly bindings: Bindings;
  /** Arguments and the variables of loops. One that holds a word is no value. */
  readonly locals: ReadonlyMap<string, { readonly at: Span; readonly isValue: boolean }>;
}

/** The arguments of read-outs that name something other than a value. */
const NAMING: ReadonlyMap<string, readonly (Space | undefined)[]> = new Map([
  ["rate", ["process"]],
  ["contribution", ["process"]],
  ["omega", ["solubility"]],
  ["inside", ["place"]],
  ["sample", [undefined, undefined, "place"]],
  ["table", ["file"]],
]);

/** What the checker would refuse has no result here; its reading has said why. */
export function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** Finds the names in expressions and loops, also where a condition hides them from the checker. */
export class Collector {
  readonly mentions: Mention[] = [];
  /** Loops went on for too long, and some passes were left out. */
  isCutShort = false;
  private readonly seen = new Set<string>();
  private passesMade = 0;

  constructor(protected readonly context: Context) {}

  protected mention(space: Space, written: Name, scope: Scope, declares = false): void {
    const at = innerSpan(written.at);
    const declaredBy = declares ? scope.statement : undefined;
    const hasSlots = this.slots(written, scope);
    for (const bindings of hasSlots ? [scope.bindings, undefined] : [scope.bindings]) {
      const spelt = unlessRefused(() => spelling(written, bindings));
      if (!spelt?.name) continue;
      const symbol = `${space} ${spelt.name}`;
      this.add({ ...spelt, space, symbol, at, declaredBy, isPattern: !bindings });
    }
  }

  /** Mentions the variables in a name's slots, and says whether it has any. */
  protected slots(written: Name, scope: Scope): boolean {
    const { source, start } = innerSpan(written.at);
    for (const { 0: slot, index } of written.text.matchAll(SLOT)) {
      const { text, offset } = variableOf(slot);
      const from = start + index + offset;
      this.local({ text, at: { source, start: from, end: from + text.length } }, scope);
    }
    return written.text.includes("{");
  }

  protected withLocal(name: Name, isValue: boolean, scope: Scope): Scope {
    const locals = new Map(scope.locals).set(name.text, { at: name.at, isValue });
    const inner = { ...scope, locals };
    this.local(name, inner);
    return inner;
  }

  protected expression(syntax: Syntax, scope: Scope): void {
    if (syntax.kind === "name") {
      if (scope.locals.get(syntax.text)?.isValue) this.local(syntax, scope);
      else this.mention("value", syntax, scope);
    } else if (syntax.kind === "species") this.mention("species", syntax, scope);
    else if (syntax.kind === "string") this.slots(syntax, scope);
    else if (syntax.kind === "call") this.call(syntax.name, syntax.args, scope);
    else if (syntax.kind === "sum") {
      for (const pass of this.passes(syntax.loop, scope)) this.expression(syntax.body, pass);
    } else for (const operand of operandsOf(syntax)) this.expression(operand, scope);
  }

  /** An entry of a list or of a loop's range: another list, or a word. */
  protected member(item: Syntax, scope: Scope, declares: boolean): void {
    if (!("text" in item)) return;
    const word = unlessRefused(() => String(memberOf(item, scope.bindings)));
    const isList = item.kind === "name" && word !== undefined && this.context.lists.has(word);
    this.mention(isList ? "list" : "word", item, scope, declares && !isList);
  }

  /** A loop with no pass is gone through once, with no value for its variable. */
  protected passes({ variable, range, condition }: Loop, scope: Scope): Scope[] {
    if (range.kind === "list") for (const item of range.items) this.member(item, scope, true);
    else for (const bound of [range.from, range.to]) this.expression(bound, scope);
    let values = unlessRefused(() => this.valuesOf(range, scope.bindings)) ?? [];
    this.passesMade += values.length;
    if (this.passesMade > MAX_PASSES) [this.isCutShort, values] = [true, []];
    const passes = (values.length > 0 ? values : [undefined]).map((value) => {
      const bindings = new Map(scope.bindings);
      if (value === undefined) bindings.delete(variable.text);
      else bindings.set(variable.text, value);
      return this.withLocal(variable, typeof value !== "string", { ...scope, bindings });
    });
    if (condition) for (const pass of passes) this.expression(condition, pass);
    return passes;
  }

  private valuesOf(range: Loop["range"], bindings: Bindings): (string | number)[] {
    const { context } = this;
    if (range.kind === "list") return context.lists.members(range.items, bindings);
    const [from = NaN, to = NaN] = [range.from, range.to].map((bound) =>
      constant(context, bound, { bindings }, "a loop's bound", PLAIN),
    );
    if (this.isCutShort) return [];
    const length = Math.min(to - from + 1, MAX_PASSES + 1);
    return Array.from({ length: length || 0 }, (_, pass) => from + pass);
  }

  private call(name: Name, args: readonly Syntax[], scope: Scope): void {
    const { functions, places } = this.context.names;
    this.mention("function", name, scope);
    const builtIn = functions.has(name.text) ? "" : name.text;
    for (const [index, arg] of args.entries()) {
      const isBox = builtIn === "sample" && index === 1 && places[0]?.head.kind === "box";
      const space = isBox ? "place" : NAMING.get(builtIn)?.[index];
      if (builtIn === "among") {
        if (arg.kind === "name" && scope.locals.has(arg.text)) this.local(arg, scope);
        else this.member(arg, scope, false);
      } else if (space && "text" in arg) this.mention(space, arg, scope);
      else this.expression(arg, scope);
    }
  }

  private local({ text: name, at }: Name, scope: Scope): void {
    const binder = scope.locals.get(name)?.at;
    if (!binder || name === "") return;
    this.add({
      space: "local",
      name,
      symbol: `local ${binder.source.file}:${binder.start}`,
      parts: [{ start: 0, length: name.length, at }],
      at,
      declaredBy: binder.start === at.start ? scope.statement : undefined,
      isPattern: false,
    });
  }

  private add(mention: Mention): void {
    const { symbol, at, parts } = mention;
    const key = `${at.source.file}:${at.start} ${symbol} ${parts.map(({ word }) => word).join()}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    this.mentions.push(mention);
  }
}
