import type { Accuracy } from "../integrators/accuracy.js";
import { shortestStep, type Integrator } from "../integrators/integrator.js";
import type { Problem } from "../problem.js";
import { Crossings } from "./crossings.js";
import { Events, SAME_TIME } from "./events.js";
import { Margins, type Probe } from "./margins.js";
import { ProgressMonitor } from "./progress.js";
import { Requirements, type Violation } from "./requirements.js";
import { Switches, type Switch } from "./switches.js";
import { Windows } from "./windows.js";

/** Requirements are also checked after a step if this share of the way has passed since they last were. */
const CHECK_EVERY = 1e-3;

export interface TimeSpan {
  readonly from: number;
  readonly to: number;
  /** `at` events up to this time do not fire. */
  readonly eventsAfter: number;
  /** Whether the requirements must hold on the way. They need not where it starts from a guess. */
  readonly isChecked?: boolean;
  /** Sees the workspace just before each stop, where anything may jump, and just after it. */
  readonly atStop?: (side: "before" | "after") => void;
}

/** Integrates from the workspace's state, stopping at every switch in time and every event. */
export class TimeStepper {
  /** How far the solution is known. */
  horizon: number;
  private readonly events: Events;
  private readonly switches: Switches;
  private readonly windows: Windows;
  /** Absent where nothing compares the state. */
  private readonly margins?: Margins;
  private readonly requirements?: Requirements;
  private readonly crossings?: Crossings;
  /** Where the last step was looked at. */
  private probes: Probe[] = [];
  /** The middle of the last window or crest, where a step must end. */
  private middle = -Infinity;
  /** Ends the run at the horizon. */
  private violation?: Violation;
  private stop!: Switch;
  /** Whether something may happen at the horizon before the next step. */
  private pending = false;
  private nextCheck: number;
  private readonly progress: ProgressMonitor;

  constructor(
    private readonly problem: Problem,
    private readonly integrator: Integrator,
    private readonly accuracy: Accuracy,
    private readonly span: TimeSpan,
  ) {
    const { from, eventsAfter } = span;
    this.horizon = from;
    this.nextCheck =
      span.isChecked && problem.kernel.requirements.some(({ varies }) => varies) ? from : Infinity;
    this.progress = new ProgressMonitor(problem, integrator, accuracy, from);
    this.switches = new Switches(problem);
    this.events = new Events(problem, from, eventsAfter);
    this.crossings = Crossings.of(problem, accuracy);
    // A cycle has been through its start already, as its end.
    const isNew = eventsAfter < from && problem.kernel.spinup !== "periodic";
    this.fire(isNew ? from - (Number.EPSILON * Math.abs(from) || Number.MIN_VALUE) : from);
    this.windows = new Windows(problem);
    const { margins, events } = problem.kernel;
    if (margins || this.windows.count > 0 || events.some(({ kind }) => kind === "when"))
      this.margins = new Margins(problem, integrator, accuracy);
    if (margins?.decisive && this.nextCheck < Infinity)
      this.requirements = new Requirements(problem, integrator, accuracy);
    this.resume(true);
  }

  /** Goes on until the state at `time`, after any event there, is known. False if `most` steps do not get there. */
  reach(time: number, most = Infinity): boolean {
    const slack = SAME_TIME * Math.abs(time);
    for (let steps = 0; ; steps++) {
      if (this.pending && this.horizon <= time + slack) this.settle();
      else if (this.horizon >= time) return true;
      else if (steps >= most) return false;
      else this.step();
    }
  }

  /** Puts the state at a time that has just been reached in the workspace. */
  show(time: number): void {
    const { integrator, problem } = this;
    integrator.interpolate(Math.min(Math.max(time, integrator.lastTime), integrator.time));
    if (time < integrator.time && !this.accuracy.isAboveFloors(problem.workspace.state))
      this.straighten(time);
    problem.setTime(time);
  }

  private step(): void {
    const { integrator, problem, stop, span } = this;
    if (this.violation) throw this.violation.fault;
    if (this.horizon >= this.nextCheck) {
      this.show(this.horizon);
      problem.check();
      this.nextCheck = this.horizon + CHECK_EVERY * (span.to - span.from);
    }
    const shortest = shortestStep(this.horizon);
    if (stop.after - this.horizon <= shortest) {
      this.horizon = stop.after;
      this.pending = true;
      return;
    }
    const isInWindow = this.middle - this.horizon > shortest && stop.after - this.middle > shortest;
    integrator.step(isInWindow ? this.middle : stop.after);
    const turn = this.firstTurn();
    const violation = (this.violation = this.requirements?.firstViolation(this.probesUpTo(turn)));
    this.horizon = violation?.time ?? turn ?? integrator.time;
    this.pending = !violation && (turn !== undefined || integrator.time === stop.after);
    this.progress.note(this.horizon, span.to, this.horizon === stop.after);
  }

  /** The time at which the last step must end, if something happens in it. */
  private firstTurn(): number | undefined {
    const { integrator, margins, crossings } = this;
    if (!margins) return crossings?.first(integrator, integrator.time);
    this.probes = [];
    let opening: number | undefined;
    for (const probe of margins.probes()) {
      this.probes.push(probe);
      const window = probe.crossed ? this.windows.passed(integrator, probe) : undefined;
      if (!window) continue;
      ({ opening, middle: this.middle } = window);
      break;
    }
    const { crest } = margins;
    const { lastTime } = integrator;
    const isPassed = this.windows.count > 0 && crest < (opening ?? integrator.time);
    if (isPassed && Math.min(crest - lastTime, integrator.time - crest) > 2 * shortestStep(crest))
      [opening, this.middle] = [lastTime, crest];
    const end = crossings?.first(integrator, opening ?? integrator.time) ?? opening;
    const turn = this.events.firstTurn(integrator, this.probesUpTo(end)) ?? end;
    if (turn !== undefined && turn !== end) crossings?.search(integrator, turn);
    return turn;
  }

  private probesUpTo(end?: number): readonly Probe[] {
    if (end === undefined) return this.probes;
    return [...this.probes.filter(({ time }) => time < end), { time: end, crossed: true }];
  }

  private settle(): void {
    const { horizon, stop } = this;
    this.pending = false;
    this.show(horizon);
    const { atStop } = this.span;
    const before = Math.min(horizon, stop.before);
    if (atStop) {
      this.problem.setTime(before);
      atStop("before");
      this.problem.setTime(horizon);
    }
    const fired = this.fire(before);
    atStop?.("after");
    this.resume(fired || horizon < this.integrator.time || stop.jumps);
  }

  /** Applies what happens at the horizon, coming from the time `before`. True if anything does. */
  private fire(before: number): boolean {
    const { crossings, events, horizon } = this;
    return crossings
      ? crossings.pass(before, horizon, () => events.fire(horizon))
      : events.fire(horizon);
  }

  private resume(afresh: boolean): void {
    const { problem, horizon } = this;
    const { to } = this.span;
    const limit = Math.max(horizon, Math.min(to, this.events.next));
    this.stop = this.switches.next(horizon, limit);
    problem.earliest = horizon;
    problem.latest = this.stop.before;
    this.windows.reset(horizon);
    this.margins?.reset(horizon, afresh);
    this.crossings?.reset();
    if (afresh) this.requirements?.reset();
    if (afresh) this.integrator.restart(horizon, this.stop.after - horizon, this.accuracy);
  }

  /** Where the interpolant dips below zero, it is drawn toward the chord, which keeps every total. */
  private straighten(time: number): void {
    const { integrator, problem } = this;
    const { state } = problem.workspace;
    const curve = state.slice();
    const along = Math.max(
      0,
      (time - integrator.lastTime) / (integrator.time - integrator.lastTime),
    );
    integrator.interpolate(integrator.lastTime);
    let kept = 1;
    for (let i = 0; i < state.length; i++) {
      state[i] += along * (integrator.state[i] - state[i]);
      const floor = this.accuracy.floors[Math.floor(i / problem.kernel.cells)];
      if (curve[i] < floor) kept = Math.min(kept, Math.max(0, state[i] / (state[i] - curve[i])));
    }
    for (let i = 0; i < state.length; i++) state[i] += kept * (curve[i] - state[i]);
  }
}
