import { StoichError } from "../errors.js";
import type { Accuracy } from "../integrators/accuracy.js";
import type { Integrator } from "../integrators/integrator.js";
import type { Problem } from "../problem.js";
import { perturb, type Look } from "./margins.js";
import { bracket } from "./windows.js";

export interface Breach {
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

  firstBreach(looks: readonly Look[]): Breach | undefined {
    let low = this.integrator.lastTime;
    const start = this.inDoubt ? [{ time: low, crossed: true }] : [];
    for (const { time, crossed } of [...start, ...looks]) {
      if (crossed || this.inDoubt) this.inDoubt = this.faultAt(time) !== undefined;
      if (!this.inDoubt) low = time;
      const fault = this.inDoubt && this.faultAt(time, 1) && this.faultAt(time, -1);
      if (fault) return this.earliest(low, { time, fault });
    }
    return undefined;
  }

  private earliest(low: number, known: Breach): Breach {
    let breach = known;
    bracket(this.integrator, low, known.time, (time) => {
      const fault = this.faultAt(time);
      if (fault) breach = { time, fault };
      return fault !== undefined;
    });
    return breach;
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
