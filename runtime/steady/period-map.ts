// The repeating cycle is a fixed point of the map over one period. A mode that decays at the rate
// λ loses only the share 1 - exp(-λT) ≈ λT / (1 + λT) of its error in a period T, so a period's
// drift r puts the cycle about r + (-J)⁻¹ r / T away, with J the Jacobian averaged over the period.

import type { Accuracy } from "../integrators/accuracy.js";
import type { Integrator } from "../integrators/integrator.js";
import type { Problem } from "../problem.js";
import { TimeStepper } from "../time/stepper.js";

/** The Jacobian is averaged over this many times in each period. */
const SAMPLES = 24;
/** Modes slower than this many periods count as conserved. */
const SLOWEST = 1e7;

/** Integrates over one period, and knows the slow modes of the last one that it sampled. */
export class PeriodMap {
  /** The periods simulated so far. */
  count = 0;
  /** The largest size of each item of the state in the last period that was sampled. */
  peaks = new Float64Array();
  private isFactored = false;

  constructor(
    readonly problem: Problem,
    private readonly integrator: Integrator,
    readonly accuracy: Accuracy,
    readonly from: number,
    readonly period: number,
  ) {}

  /** The state one period after `start`. */
  after(start: Float64Array): Float64Array {
    const stepper = this.stepperFrom(start);
    stepper.reach(this.from + this.period);
    stepper.show(this.from + this.period);
    return this.problem.workspace.state.slice();
  }

  /** The same, and readies `stepFor` and `conservedPart` until the next period is simulated. */
  sampledAfter(start: Float64Array): Float64Array {
    const { problem, from, period } = this;
    const { state, jacobian } = problem.workspace;
    const mean = new Float64Array(jacobian.length);
    const stepper = this.stepperFrom(start);
    this.peaks = start.map(Math.abs);
    for (let sample = 1; sample <= SAMPLES; sample++) {
      const time = from + period * (sample / SAMPLES);
      stepper.reach(time);
      stepper.show(time);
      this.peaks = this.peaks.map((peak, i) => Math.max(peak, Math.abs(state[i])));
      problem.jacobian(time);
      this.integrator.forgetMatrix?.();
      for (let k = 0; k < mean.length; k++) mean[k] += jacobian[k] / SAMPLES;
    }
    jacobian.set(mean);
    this.isFactored = mean.every(Number.isFinite) && problem.factor(1 / (SLOWEST * period));
    return state.slice();
  }

  /** The estimated step to the cycle. A conserved total's drift is only error, and is not scaled up. */
  stepFor(drift: Float64Array): Float64Array {
    const conserved = this.conservedPart(drift);
    // The Jacobian knows nothing of what events do.
    if (!conserved || this.problem.kernel.events.some(({ kind }) => kind === "when")) return drift;
    const slow = this.solve(drift.map((value, i) => value - conserved[i]));
    return drift.map((value, i) => value + slow[i] / this.period);
  }

  /** What would never decay of a change in the state, if that is known. */
  conservedPart(change: Float64Array): Float64Array | undefined {
    if (!this.isFactored) return undefined;
    return this.solve(change).map((value) => value / (SLOWEST * this.period));
  }

  private solve(vector: Float64Array): Float64Array {
    const { workspace, solver } = this.problem;
    workspace.change.set(vector);
    solver.solve();
    return workspace.change.slice();
  }

  private stepperFrom(start: Float64Array): TimeStepper {
    const { problem, from, period } = this;
    this.count++;
    this.isFactored = false;
    problem.workspace.state.set(start);
    const span = { from, to: from + period, eventsAfter: Infinity };
    return new TimeStepper(problem, this.integrator, this.accuracy, span);
  }
}
