import { located, StoichError } from "../errors.js";
import type { Integrator } from "../integrators/integrator.js";
import type { Problem } from "../problem.js";
import { holdsFirmly } from "./doubt.js";
import type { Probe } from "./margins.js";
import { bracket } from "./windows.js";

/** Events that set each other off, or come ever faster, are stopped after this many. */
const MAX_AT_ONCE = 1000;
/** Two times that differ by this share are the same time, reached by different arithmetic. */
export const SAME_TIME = 8 * Number.EPSILON;
/** Events that follow each other within this share of the time count as coming at once. */
const AT_ONCE = 1e-10;

/** The `at` and `when` events of one stretch of integration. */
export class Events {
  /** For `at`, whether it is past; for `when`, whether its condition held when last looked at. */
  private readonly spent: boolean[];
  /**
   * The conditions that last turned within rounding of their thresholds. Rounding could turn them to
   * and fro, so they turn again only once clear of it, or by an event.
   */
  private readonly onEdge = new Set<number>();
  private readonly watching: boolean;
  private burst = { time: NaN, count: 0 };
  /** The time of the next `at` event. */
  next = Infinity;

  /**
   * Reads the workspace's state. `at` events are ignored if they come before `time`, or not after
   * `after`. A condition that holds from the start has not turned true.
   */
  constructor(
    private readonly problem: Problem,
    time: number,
    after: number,
  ) {
    const { events } = problem.kernel;
    this.watching = events.some(({ kind }) => kind === "when");
    this.look(time);
    const isPast = (at: number) =>
      at < time - SAME_TIME * Math.abs(time) || at <= after + SAME_TIME * Math.abs(time);
    this.spent = events.map(({ kind }, k) =>
      kind === "at" ? isPast(this.trigger(k)) : this.trigger(k) !== 0,
    );
    this.findNext();
  }

  /** The first time in the integrator's last step, up to the last probe, at which a condition turns true. */
  firstTurn(integrator: Integrator, probes: readonly Probe[]): number | undefined {
    if (!this.watching) return undefined;
    const end = probes[probes.length - 1].time;
    const turnsBy = (at: number) => {
      integrator.interpolate(at);
      this.problem.enter(at);
      this.problem.routines.triggers();
      return this.problem.kernel.events.some(
        ({ kind }, k) => kind === "when" && this.hasTurnedTrue(k),
      );
    };
    let low = integrator.lastTime;
    for (const { time: high, crossed } of probes) {
      if (!crossed && high < end) continue;
      if (turnsBy(high)) return bracket(integrator, low, high, turnsBy)[1];
      this.rearm(end);
      low = high;
    }
    return undefined;
  }

  /** Applies, in the file's order, every event that is due to the workspace's state. True if any was. */
  fire(time: number): boolean {
    const { events } = this.problem.kernel;
    const isDue = (k: number) =>
      events[k].kind === "at"
        ? !this.spent[k] && this.trigger(k) <= time + SAME_TIME * Math.abs(time)
        : this.hasTurnedTrue(k);
    let before: number[] = [];
    const { guesses } = this.problem.workspace;
    const guessed = events.length > 0 ? guesses.slice() : guesses;
    for (let fired = false; events.length > 0; fired = true) {
      // From the same guesses, a condition changes only if an event has changed what it reads.
      guesses.set(guessed);
      this.look(time);
      before.forEach((trigger, k) => {
        if (events[k].kind === "at" || trigger === this.trigger(k)) return;
        this.onEdge.delete(k);
        this.spent[k] = false;
      });
      before = events.map((_, k) => this.trigger(k));
      this.rearm(time);
      const due = [...events.keys()].filter(isDue);
      if (due.length === 0) {
        this.findNext();
        return fired;
      }
      for (const k of due) if (events[k].kind === "when" && !this.isFirm(k)) this.onEdge.add(k);
      for (const k of due) this.apply(k, time);
    }
    return false;
  }

  private apply(event: number, time: number): void {
    const { problem } = this;
    const { kernel, workspace, size } = problem;
    const { name, where, parameters, kind } = kernel.events[event];
    const sameBurst = Math.abs(time - this.burst.time) <= AT_ONCE * Math.abs(time);
    this.burst = { time, count: sameBurst ? this.burst.count + +(kind === "when") : 0 };
    if (this.burst.count > MAX_AT_ONCE) {
      const message = `this event keeps firing at ${problem.describeTime(time)}`;
      throw new StoichError(
        "solver",
        located(where, "error", message, "let it move the state well away from its own condition"),
      );
    }
    this.spent[event] = true;
    problem.routines.events[event]();
    if (
      !workspace.values.subarray(0, size + parameters.length * kernel.cells).every(Number.isFinite)
    ) {
      throw new StoichError(
        "model",
        located(where, "error", `${name} (at ${problem.describeTime(time)})`),
      );
    }
    workspace.state.set(workspace.values.subarray(0, size));
    parameters.forEach(
      (index, k) => (workspace.parameters[index] = workspace.values[size + k * kernel.cells]),
    );
    if (parameters.length > 0) problem.prepare(time);
    problem.check();
  }

  private look(time: number): void {
    if (this.problem.kernel.events.length === 0) return;
    this.problem.setTime(time);
    this.problem.routines.triggers();
  }

  private trigger(event: number): number {
    return this.problem.workspace.values[event * this.problem.kernel.cells];
  }

  private hasTurnedTrue(event: number): boolean {
    const { spent, onEdge } = this;
    return !spent[event] && this.trigger(event) !== 0 && (!onEdge.has(event) || this.isFirm(event));
  }

  /** Whether rounding cannot change how a condition stands. It leaves the triggers as they were. */
  private isFirm(event: number): boolean {
    const { problem } = this;
    const { values } = problem.workspace;
    const triggers = values.slice(0, problem.kernel.events.length * problem.kernel.cells);
    const standing = this.trigger(event);
    const isFirm = holdsFirmly(problem, () => {
      problem.routines.triggers();
      return this.trigger(event) === standing;
    });
    values.set(triggers);
    return isFirm;
  }

  /** An `at` event comes again when another, or the event itself, has put its time off. */
  private rearm(time: number): void {
    for (const k of this.onEdge) if (this.isFirm(k)) this.onEdge.delete(k);
    this.problem.kernel.events.forEach(({ kind }, k) => {
      if (kind === "at") {
        if (this.trigger(k) > time + SAME_TIME * Math.abs(time)) this.spent[k] = false;
      } else if (this.spent[k] && this.trigger(k) === 0 && !this.onEdge.has(k)) {
        this.spent[k] = false;
        if (!this.isFirm(k)) this.onEdge.add(k);
      }
    });
  }

  private findNext(): void {
    const pending = (k: number) => this.problem.kernel.events[k].kind === "at" && !this.spent[k];
    this.next = this.spent.reduce(
      (first, _, k) => (pending(k) ? Math.min(first, this.trigger(k)) : first),
      Infinity,
    );
  }
}
