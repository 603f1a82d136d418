import { StoichError } from "../errors.js";
import type { Accuracy } from "../integrators/accuracy.js";
import type { Integrator } from "../integrators/integrator.js";
import type { Problem } from "../problem.js";
import { perturb } from "./doubt.js";
import type { Probe } from "./margins.js";
import { bracket } from "./windows.js";

export interface Violation {
  readonly time: number;
  readonly fault: StoichError;
}

/** Finds where a requirement is broken within a step, by more than the tolerances can explain. */
export class Requirements {
  /** Whether one may be broken though no comparison is crossed. */
  private inDoubt = false;

  constructor(
    private readonly problem: Problem,
    private readonly integrator: Integrator,
    private readonly accuracy: Accuracy,
  ) {}

  /** For when the state or a function of time has jumped. */
  reset(): void {
    this.inDoubt = true;
  }

  firstViolation(probes: readonly Probe[]): Violation | undefined {
    let low = this.integrator.lastTime;
    const start = this.inDoubt ? [{ time: low, crossed: true }] : [];
    for (const { time, crossed } of [...start, ...probes]) {
      if (crossed || this.inDoubt) this.inDoubt = this.faultAt(time) !== undefined;
      if (!this.inDoubt) low = time;
      const fault = this.inDoubt && this.faultAt(time, 1) && this.faultAt(time, -1);
      if (fault) return this.earliest(low, { time, fault });
    }
    return undefined;
  }

  private earliest(low: number, known: Violation): Violation {
    let violation = known;
    bracket(this.integrator, low, known.time, (time) => {
      const fault = this.faultAt(time);
      if (fault) violation = { time, fault };
      return fault !== undefined;
    });
    return violation;
  }

  private faultAt(time: number, shift = 0): StoichError | undefined {
    const { problem } = this;
    this.integrator.interpolate(time);
    if (shift !== 0) perturb(problem, this.accuracy, shift);
    problem.enter(time);
    try {
      problem.check();
    } catch (error) {
      if (error instanceof StoichError) return error;
      throw error;
    }
    return undefined;
  }
}
