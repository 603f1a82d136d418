import { LIMITS } from "../limits.js";
import { Refusal, type Report } from "../report.js";
import type { Name } from "../source.js";
import type { Loop, Syntax } from "../syntax/tree.js";
import type { Bindings } from "./item.js";
import type { Lists } from "./lists.js";

/** The value of a loop's bound or condition, or nothing after reporting why it has none. */
export type BoundReader = (syntax: Syntax, bindings: Bindings, what: string) => number | undefined;

/** Unrolls loops, and refuses once all of them together have produced too much. */
export class Loops {
  private produced = 0;

  constructor(
    private readonly lists: Lists,
    private readonly report: Report,
  ) {}

  /** The bindings of each pass, or nothing where a bound or the condition has no value. */
  passes(loop: Loop, outer: Bindings, size: number, read: BoundReader): Bindings[] | undefined {
    const { variable, condition } = loop;
    const values = this.values(loop, outer, Math.max(1, size), read);
    const all = values?.map((value) => new Map(outer).set(variable.text, value));
    if (!all || !condition) return all;
    const holds = all.map((pass) => read(condition, pass, "a condition on statements or terms"));
    return holds.includes(undefined) ? undefined : all.filter((_, pass) => holds[pass] !== 0);
  }

  private values(loop: Loop, outer: Bindings, size: number, read: BoundReader) {
    const { range } = loop;
    if (range.kind === "list") {
      const members = this.lists.members(range.items, outer);
      this.spend(loop.variable, members.length * size);
      if (range.items.length === 1) this.warnOfLoneWord(range.items[0]);
      return members;
    }
    const [from, to] = [range.from, range.to].map((bound) => {
      const literal = bound.kind === "number" && !bound.unit;
      const value = literal ? bound.value : read(bound, outer, "a loop's bound");
      if (value === undefined || Number.isSafeInteger(value)) return value;
      throw new Refusal("loop", `a loop's bound is a whole number, not ${value}`, bound.at);
    });
    if (from === undefined || to === undefined) return undefined;
    const length = Math.max(0, to - from + 1);
    this.spend(loop.variable, length * size);
    return Array.from({ length }, (_, pass) => from + pass);
  }

  /** It is most often a list that is misspelt, or that the using file has not given. */
  private warnOfLoneWord(item: Syntax): void {
    if (item.kind !== "name" || item.text.includes("{") || this.lists.has(item.text)) return;
    const { text, at } = item;
    const help = `declare it, as in list ${text} = a, b; for the word itself, write "${text}"`;
    const advice = this.report.offer(text, this.lists.names(), at, help);
    this.report.warn("lone-word", `${text} is no list, so this loop has one pass`, at, advice);
  }

  spend({ at }: Name, count: number): void {
    this.produced += count;
    if (this.produced <= LIMITS.loopExpansion) return;
    const message = `the loops expand to more than ${LIMITS.loopExpansion} statements and terms`;
    throw new Refusal("limit", message, at);
  }
}
