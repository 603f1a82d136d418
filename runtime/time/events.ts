import { located, StoichError } from "../errors.js";
import type { Integrator } from "../integrators/integrator.js";
import type { Problem } from "../problem.js";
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
        ({ kind }, k) => kind === "when" && !this.spent[k] && this.trigger(k) !== 0,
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
      !this.spent[k] &&
      (events[k].kind === "at"
        ? this.trigger(k) <= time + SAME_TIME * Math.abs(time)
        : this.trigger(k) !== 0);
    for (let fired = false; events.length > 0; fired = true) {
      this.look(time);
      this.rearm(time);
      const due = [...events.keys()].filter(isDue);
      if (due.length === 0) {
        this.findNext();
        return fired;
      }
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

  /** An `at` event comes again when another, or the event itself, has put its time off. */
  private rearm(time: number): void {
    this.problem.kernel.events.forEach(({ kind }, k) => {
      const isAhead =
        kind === "when"
          ? this.trigger(k) === 0
          : this.trigger(k) > time + SAME_TIME * Math.abs(time);
      if (isAhead) this.spent[k] = false;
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
