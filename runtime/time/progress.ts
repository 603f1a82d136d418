// Tells a solve that has stopped making progress from one that is only long. A step that is limited
// by its accuracy changes some state by far more than the tolerance. One that chatters does not.

import type { Accuracy } from "../integrators/accuracy.js";
import { stuck, type Integrator } from "../integrators/integrator.js";
import type { Problem } from "../problem.js";

/** The pace is judged over this many steps, of which one in so many is looked at. */
const STRETCH = { steps: 4000, sampled: 37 };
/** A step makes headway if it changes a state by this many tolerances, or by this share of itself. */
const HEADWAY = { tolerances: 100, share: 1e-3 };
/** A solve is gathering speed if a stretch covers this many times as much as the last. */
const GATHERING = 1.5;
/** The most steps that may be left: where under `share` of them make headway, and at any pace. */
const CHATTER = { share: 0.05, steps: 1e6 };
const HOPELESS = { stretches: 50, steps: 2e9 };

export class ProgressMonitor {
  private steps = 0;
  private useful = 0;
  private covered = 0;
  /** Where the present stretch began, and the present run of `HOPELESS.stretches` of them. */
  private since: number;
  private longSince: number;

  constructor(
    private readonly problem: Problem,
    private readonly integrator: Integrator,
    private readonly accuracy: Accuracy,
    from: number,
  ) {
    this.since = this.longSince = from;
  }

  /**
   * Takes note of a step to `time`, and throws if there is no hope of reaching `end`. It may
   * overwrite the workspace's state. A step to a stop that was planned is always of use.
   */
  note(time: number, end: number, isPlanned = false): void {
    if (++this.steps % STRETCH.sampled === 0 && (isPlanned || this.madeHeadway(time)))
      this.useful++;
    if (this.steps % STRETCH.steps !== 0) return;
    const covered = time - this.since;
    const chatters =
      this.useful * STRETCH.sampled < CHATTER.share * STRETCH.steps &&
      covered <= GATHERING * this.covered &&
      (end - time) * STRETCH.steps > CHATTER.steps * covered;
    const long = HOPELESS.stretches * STRETCH.steps;
    const isDue = this.steps % long === 0;
    if (chatters || (isDue && (end - time) * long > HOPELESS.steps * (time - this.longSince)))
      throw stuck(this.problem, this.accuracy, this.integrator, covered / STRETCH.steps);
    [this.since, this.covered, this.useful] = [time, covered, 0];
    if (isDue) this.longSince = time;
  }

  private madeHeadway(time: number): boolean {
    const { integrator, problem } = this;
    const { rtol, atol } = this.accuracy;
    const { state } = problem.workspace;
    const share = Math.min(HEADWAY.tolerances * rtol, HEADWAY.share);
    integrator.interpolate(integrator.lastTime);
    const before = state.slice();
    integrator.interpolate(Math.min(time, integrator.time));
    return state.some((value, i) => {
      const scale = Math.abs(value) + atol[Math.floor(i / problem.kernel.cells)] / rtol;
      return Math.abs(value - before[i]) > share * scale;
    });
  }
}
