// How far a comparison on the state is in doubt: by rounding, and by the tolerances.

import type { Accuracy } from "../integrators/accuracy.js";
import type { Problem } from "../problem.js";

/** Rounding, as in speciation, does no more than a change in the states by this share would. */
const ROUNDING = 64 * Number.EPSILON;
/** A margin's speed is taken over a move in which no state changes by more than this share. */
const MOVE = 1e-6;
/** A margin travels if that move changes it by more than this many times its rounding. */
const TRAVEL = 10;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

type Tolerances = Pick<Accuracy, "rtol"> & { readonly atol?: readonly number[] };

/** Moves the workspace's state by about so many tolerances: unevenly, so that differences move too. */
export function perturb(problem: Problem, { atol, rtol }: Tolerances, times: number): void {
  const { state } = problem.workspace;
  const { cells } = problem.kernel;
  for (let i = 0; i < problem.ownStates * cells; i++) {
    const tolerance = (atol?.[Math.floor(i / cells)] ?? 0) + rtol * Math.abs(state[i]);
    if (tolerance < Infinity) state[i] += times * tolerance * (0.5 + ((i * GOLDEN) % 1));
  }
}

/** Whether something holds of the workspace's state however that is rounded. */
export function holdsFirmly(problem: Problem, holds: () => boolean): boolean {
  const { state, guesses } = problem.workspace;
  const [given, guessed] = [state.slice(), guesses.slice()];
  return [1, -1].every((sign) => {
    perturb(problem, { rtol: ROUNDING }, sign);
    const result = holds();
    state.set(given);
    guesses.set(guessed);
    return result;
  });
}

/** What the tolerances do to each margin at one end of a step. Nothing is computed until it is asked for. */
export class Doubt {
  private moved?: Float64Array;
  private readonly travels = new Map<number, Float64Array>();

  /** `show` puts the state at `time` in the workspace, and `read` gives the margins of that. */
  constructor(
    private readonly problem: Problem,
    private readonly accuracy: Accuracy,
    private readonly time: number,
    readonly values: Float64Array,
    private readonly show: (time: number) => void,
    private readonly read: (time: number) => Float64Array,
  ) {}

  /** How far the tolerances move a margin. */
  noise(item: number): number {
    if (!this.moved) {
      this.show(this.time);
      perturb(this.problem, this.accuracy, 1);
      this.moved = this.read(this.time);
    }
    const margin = this.values[item];
    return (Math.abs(this.moved[item] - margin) || 0) + ROUNDING * Math.abs(margin);
  }

  rounding(item: number): number {
    return (ROUNDING * this.noise(item)) / this.accuracy.rtol;
  }

  /**
   * Whether the rates carry a margin the same way from `reach` tolerances to either side. They do
   * not where the state slides along a switch, or rests at a threshold.
   */
  isCarried(item: number, reach: number): boolean {
    // With a mass matrix, the slopes would use up the integrator's linear solver.
    if (this.problem.kernel.pattern.mass) return false;
    const [above, below] = [this.travel(reach)[item], this.travel(-reach)[item]];
    const least = TRAVEL * this.rounding(item);
    return Math.min(above, below) > least || Math.max(above, below) < -least;
  }

  /** How far each margin goes in a short move along the rates that hold so many tolerances away. */
  private travel(times: number): Float64Array {
    const known = this.travels.get(times);
    if (known) return known;
    const { problem, accuracy, time, values } = this;
    const { state, change } = problem.workspace;
    const { cells } = problem.kernel;
    this.show(time);
    const start = state.slice();
    perturb(problem, accuracy, times);
    problem.rates(time);
    let fastest = 0;
    for (let i = 0; i < problem.ownStates * cells; i++) {
      const size = Math.abs(start[i]) + accuracy.atol[Math.floor(i / cells)] / accuracy.rtol;
      fastest = Math.max(fastest, Math.abs(change[i]) / size);
    }
    const duration = fastest > 0 ? MOVE / fastest : 0;
    for (let i = 0; i < state.length; i++) state[i] = start[i] + duration * change[i];
    const travel = this.read(time + duration).map((margin, i) => margin - values[i]);
    this.travels.set(times, travel);
    return travel;
  }
}
