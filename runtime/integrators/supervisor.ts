// The integrators take the rates to be smooth. Where something runs out or a sharp front moves they
// are not, and steps fail one after another, or pass with a wrong result. This watches for that, and
// hands over to BDF with a safeguarded Newton's method until the rates are smooth again.

import { StoichError } from "../errors.js";
import type { Problem } from "../problem.js";
import type { Accuracy } from "./accuracy.js";
import type { Bands } from "./bands.js";
import type { Bdf } from "./bdf.js";
import { exhaust } from "./exhaustion.js";
import type { Integrator } from "./integrator.js";

/** The method is reviewed after this many steps, or as soon as so many tries have failed in them. */
const REVIEW = { steps: 50, rejected: 20 };
const LONGEST_PAUSE = 8;
/** After this many failed tries, the tolerances are brought up to date, and switches looked into. */
const SUSPICIOUS = 3;

/** What is made of a state that is held at a level has this share of that level as noise. */
const ROUNDING = 1e-13;

export class Supervisor implements Integrator {
  time = 0;
  lastTime = 0;
  state: Float64Array;
  private active: Integrator;
  private accuracy!: Accuracy;
  private start = 0;
  private span = 0;
  private isCareful = false;
  /** In steps: when remainders are next looked for, and how long they last were not. */
  private nextLook = 0;
  private pause = 0;
  /** Reviews until the usual method is tried again. It doubles each time that this fails. */
  private patience = 0;
  private wait = 0;
  private since = { steps: 0, rejected: 0 };

  constructor(
    private readonly problem: Problem,
    private readonly usual: Integrator,
    private readonly bdf: () => Bdf,
    readonly bands: Bands,
  ) {
    this.active = usual;
    this.state = usual.state;
    this.startCounting();
    bands.floors.clear();
  }

  restart(time: number, span: number, accuracy: Accuracy): void {
    const { problem, bands } = this;
    this.accuracy = accuracy;
    this.start = time;
    this.span = span;
    if (problem.kernel.steep) {
      problem.enter(time);
      bands.open(accuracy);
      this.isCareful ||= bands.isAtSwitch;
    }
    this.resume(time);
  }

  step(limit: number): void {
    const { counts } = this.problem;
    const [steps, rejected] = [counts.steps, counts.rejectedSteps];
    if (
      steps - this.since.steps >= REVIEW.steps ||
      rejected - this.since.rejected >= REVIEW.rejected
    )
      this.review();
    if (this.problem.kernel.steep && steps >= this.nextLook) this.useUpRemainders();
    if (this.isCareful || !this.stepsAsUsual(limit)) {
      this.bands.open(this.show());
      this.active.step(limit);
    }
    if (counts.rejectedSteps - rejected >= SUSPICIOUS) this.show().follow();
    ({ time: this.time, lastTime: this.lastTime } = this.active);
  }

  interpolate(time: number): void {
    this.active.interpolate(time);
  }

  forgetMatrix(): void {
    this.active.forgetMatrix?.();
  }

  /** False if the step could not be taken or trusted, and the careful method is ready to take it. */
  private stepsAsUsual(limit: number): boolean {
    const { active, bands, time } = this;
    try {
      active.step(limit);
      if (!bands.hasPowers) return true;
      this.show();
      if (bands.mark()) return true;
      active.interpolate(time);
    } catch (error) {
      if (!(error instanceof StoichError && error.kind === "solver")) throw error;
      this.show();
    }
    this.takeCare(time);
    return false;
  }

  /** Remainders that cannot be used up are looked at ever more rarely. */
  private useUpRemainders(): void {
    const { problem, bands, time } = this;
    const accuracy = this.show();
    bands.notePeaks(accuracy);
    const isUsedUp = exhaust(problem, time, accuracy, bands.floors);
    this.pause = isUsedUp === false ? Math.min(2 * this.pause || 1, LONGEST_PAUSE) : 0;
    this.nextLook = problem.counts.steps + this.pause;
    if (isUsedUp) this.resume(time);
  }

  private review(): void {
    const { bands, time } = this;
    const rejected = this.problem.counts.rejectedSteps - this.since.rejected;
    const struggles = rejected >= REVIEW.rejected;
    const accuracy = this.show();
    accuracy.follow(struggles);
    this.startCounting();
    if (!this.isCareful) {
      const probes = bands.hasSwitches && rejected >= SUSPICIOUS;
      if (struggles || (probes && bands.isNear(accuracy))) this.takeCare(time);
      return;
    }
    const level = bands.heldLevel;
    const levels = this.problem.kernel.states.map(({ variable }) => (variable ? 0 : level));
    if (level > 0) accuracy.loosen(Float64Array.from(levels), ROUNDING);
    if (struggles || --this.wait > 0 || bands.isInside) return;
    this.isCareful = false;
    this.resume(time);
  }

  private takeCare(time: number): void {
    this.isCareful = true;
    this.wait = this.patience = 2 * this.patience || 1;
    this.startCounting();
    this.problem.enter(time);
    this.bands.open(this.accuracy);
    this.resume(time);
  }

  /** Starts the present method from the workspace's state. */
  private resume(time: number): void {
    const { bands, isCareful } = this;
    if (!isCareful) bands.close();
    if (bands.hasPowers) bands.mark();
    // The way to a steady state has no end, and what is left of it grows with what has been gone.
    const span = Math.max(this.span, time - this.start);
    if (isCareful) this.bdf().restart(time, span, this.accuracy, bands);
    else this.usual.restart(time, span, this.accuracy);
    this.active = isCareful ? this.bdf() : this.usual;
    this.state = this.active.state;
    this.time = this.lastTime = time;
  }

  /** Puts the newest state and its time in the workspace. */
  private show(): Accuracy {
    const { problem, active } = this;
    problem.workspace.state.set(active.state);
    problem.enter(active.time);
    return this.accuracy;
  }

  private startCounting(): void {
    const { steps, rejectedSteps } = this.problem.counts;
    this.since = { steps, rejected: rejectedSteps };
  }
}
