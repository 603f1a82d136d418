import type { Report } from "../report.js";
import type { Name } from "../source.js";

interface Task {
  readonly key: object;
  readonly name: Name;
  readonly compute: () => unknown;
}

/** Unwinds the call stack, so that the innermost definition can be computed from the bottom of it. */
class Postponed extends Error {}

/** Levels of expression on the call stack beyond which a further definition is postponed. */
const DEEPEST_REFERENCE = 120;
const LONGEST_LISTED_CYCLE = 20;

/**
 * Computes each definition once, when it is first needed, so that statement order does not matter.
 * A long chain of definitions does not deepen the call stack: a computation may be abandoned and
 * run again, so it must have no effect that cannot be repeated.
 */
export class Resolver {
  /** Levels of expression on the call stack. */
  depth = 0;
  private readonly results = new Map<object, unknown>();
  private readonly open: Task[] = [];
  private readonly positions = new Map<object, number>();
  private base = 0;

  constructor(private readonly report: Report) {}

  /** `onCycle` is the result for a reference that closes a cycle. */
  resolve<Result>(key: object, name: Name, compute: () => Result, onCycle: Result): Result {
    if (!this.results.has(key)) {
      const position = this.positions.get(key);
      if (position !== undefined) {
        this.reportCycle(this.open.slice(position));
        return onCycle;
      }
      this.positions.set(key, this.open.length);
      this.open.push({ key, name, compute });
      if (this.open.length === 1) this.drain();
      else if (this.depth - this.base > DEEPEST_REFERENCE) throw new Postponed();
      else this.finishInnermost();
    }
    return this.results.get(key) as Result;
  }

  private drain(): void {
    this.base = this.depth;
    while (this.open.length > 0) {
      try {
        this.finishInnermost();
      } catch (error) {
        if (!(error instanceof Postponed)) throw error;
        this.depth = this.base;
      }
    }
  }

  private finishInnermost(): void {
    const { key, compute } = this.open[this.open.length - 1];
    this.depth++;
    this.results.set(key, compute());
    this.depth--;
    this.positions.delete(key);
    this.open.pop();
  }

  private reportCycle(tasks: readonly Task[]): void {
    const [first, ...others] = tasks.slice(0, LONGEST_LISTED_CYCLE).map((task) => task.name);
    const names = [first, ...others].map(({ text }) => text);
    const cycle = [...names, ...(tasks.length > names.length ? ["..."] : []), first.text];
    this.report.error("cycle", `${first.text} depends on itself: ${cycle.join(" -> ")}`, first.at, {
      related: others.map(({ text, at }) => ({ at, message: `${text} is defined here` })),
    });
  }
}
