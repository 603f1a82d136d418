// Backward differentiation formulas of order 1 to 5, with fully variable coefficients in divided
// differences (Hairer, Nørsett and Wanner 1993, III.5). The reuse of the Newton matrix, and the
// scaling that makes up for its age, follow CVODE (Hindmarsh et al. 2005, ACM TOMS 31, 363-396).

import type { Problem } from "../problem.js";
import type { BdfVectors } from "../step-arithmetic.js";
import type { Accuracy } from "./accuracy.js";
import type { Bands } from "./bands.js";
import { bdfVectors, HIGHEST_ORDER } from "./bdf-vectors.js";
import {
  firstStep,
  fitStep,
  LAST_RESORT,
  shortestStep,
  stuck,
  type Integrator,
} from "./integrator.js";

/** Steps aim at an error this many times below the tolerance: at this order or lower, and higher. */
const BIAS = { same: 4, higher: 6 };
/** A step grows at most this much: the first one, at orders 1 and 2, and at the less stable ones. */
const MAX_GROWTH = { first: 100, lowOrder: 4, highOrder: 2 };
/** A step stays as it is unless it would change by more than this share. */
const MIN_CHANGE = 0.05;
/**
 * Newton's method stops at this share of the error tolerance. The predictor magnifies what it
 * leaves up to 63 times, so at the usual 0.1 that noise, not the error, would set the step.
 */
const NEWTON_TOLERANCE = 0.01;
const MAX_ITERATIONS = { usual: 4, safeguarded: 30 };
/** The estimate of Newton's rate of convergence falls by at most this factor at a time. */
const RATE_MEMORY = 0.4;
/** The Newton matrix is made anew when its shift is off by this share, or after this many steps. */
const MATRIX = { drift: 0.3, age: 25 };
const MIN_STEP_FACTOR = 0.2;
/** The cuts after Newton's method fails, and after a step that ends below zero. */
const CUT = { diverged: 0.25, negative: 0.5 };
/** The time cannot place a switch more closely than the shortest step, so that may err by a few of itself. */
const BLUR = 4;
/** After this many failures of one step, the order drops with each further one. */
const FAILURES_AT_ORDER = 2;

export class Bdf implements Integrator {
  time = 0;
  lastTime = 0;
  readonly state: Float64Array;
  private readonly vectors: BdfVectors;
  /** The times of the last states, newest first. */
  private readonly times = new Float64Array(HIGHEST_ORDER + 2);
  private accuracy!: Accuracy;
  private bands?: Bands;
  /** The last solution with bands, which are narrower than the rounding of the differences. */
  private solved: Float64Array = new Float64Array();
  private order = 1;
  /** The order of the last step, which its interpolant has. */
  private lastOrder = 1;
  private stepsAtOrder = 0;
  private wanted = 0;
  /** The leading coefficient that the Newton matrix was made for, or NaN if it must be made anew. */
  private shift = NaN;
  private matrixAge = 0;
  private convergenceRate = 1;

  constructor(private readonly problem: Problem) {
    this.vectors = problem.engine.bdf ?? bdfVectors(problem);
    this.state = this.vectors.differences[0];
  }

  /** With `bands`, the rates need not be smooth, at the cost of a matrix for each Newton step. */
  restart(time: number, span: number, accuracy: Accuracy, bands?: Bands): void {
    const { problem, vectors } = this;
    this.accuracy = accuracy;
    this.bands = bands;
    this.time = this.lastTime = time;
    this.times.fill(time);
    this.state.set(problem.workspace.state);
    this.wanted =
      firstStep(problem, accuracy, time, span) * Math.min(1, 100 * Math.sqrt(accuracy.rtol));
    vectors.differences[1].set(problem.workspace.change);
    this.order = this.lastOrder = 1;
    this.stepsAtOrder = 0;
    this.forgetMatrix();
  }

  forgetMatrix(): void {
    this.shift = NaN;
  }

  step(limit: number): void {
    const { problem, time, accuracy, vectors } = this;
    const shortest = shortestStep(time);
    if (problem.kernel.tangents) accuracy.followState(this.state);
    for (let failures = 0; ;) {
      const lastResort = this.wanted <= shortest;
      const remaining = limit - time;
      const fitted = fitStep(Math.max(this.wanted, shortest), remaining);
      const end = fitted === remaining ? limit : time + fitted;
      const step = end - time;
      const errorShare = step / (end - this.times[this.order]);
      for (let k = 0; k < accuracy.atol.length; k++) {
        vectors.atol[k] = accuracy.atol[k] * (lastResort ? LAST_RESORT : 1);
        if (lastResort && this.bands) vectors.atol[k] += BLUR * step * this.fastestOf(k);
        vectors.floors[k] = accuracy.alarms[k];
      }
      const converged = this.solveCorrector(end, errorShare);
      const error = vectors.findings[0] * errorShare;
      if (
        converged &&
        error <= 1 &&
        (vectors.findings[1] === 0 || this.admitsNegative(end) || lastResort)
      ) {
        this.accept(end, error, failures > 0);
        return;
      }
      problem.counts.rejectedSteps++;
      if (lastResort && this.order === 1) throw stuck(problem, accuracy, this, step);
      const factor = Math.max(MIN_STEP_FACTOR, this.stepFactor(error, BIAS.same, this.order));
      this.wanted = step * (!converged ? CUT.diverged : error <= 1 ? CUT.negative : factor);
      if (++failures >= FAILURES_AT_ORDER) this.lowerOrder(failures);
    }
  }

  interpolate(time: number): void {
    const { state } = this.problem.workspace;
    const { differences } = this.vectors;
    state.set(differences[0]);
    for (let j = 1, product = 1; j <= this.lastOrder; j++) {
      product *= time - this.times[j - 1];
      const difference = differences[j];
      for (let i = 0; i < state.length; i++) state[i] += product * difference[i];
    }
  }

  private fastestOf(state: number): number {
    const { cells } = this.problem.kernel;
    const slopes = this.vectors.differences[1].subarray(state * cells, (state + 1) * cells);
    return slopes.reduce((fastest, slope) => Math.max(fastest, Math.abs(slope)), 0);
  }

  /** At order 1, the history gives way to the present slope, which a kink may have changed. */
  private lowerOrder(failures: number): void {
    this.stepsAtOrder = 0;
    if (this.order > 1) this.order--;
    else if (failures > FAILURES_AT_ORDER) {
      const { workspace } = this.problem;
      workspace.state.set(this.state);
      this.problem.slopes(this.time);
      this.forgetMatrix();
      this.vectors.differences[1].set(workspace.change);
      this.times.fill(this.time);
    }
  }

  /** Leaves the new state in the workspace. False if Newton's method does not converge. */
  private solveCorrector(end: number, errorShare: number): boolean {
    const { problem, vectors, order, times } = this;
    const { factors, slopeFactors } = vectors;
    let leading = 0;
    for (let j = 1, product = 1; j <= order; j++) {
      leading += 1 / (end - times[j - 1]);
      factors[j] = product *= end - times[j - 1];
      slopeFactors[j] = product * leading;
    }
    if (this.bands) return this.iterateSafely(this.bands, end, leading, errorShare);
    let renew =
      !(Math.abs(this.shift / leading - 1) <= MATRIX.drift) || this.matrixAge >= MATRIX.age;
    for (; ; renew = true) {
      vectors.predict(order, this.accuracy.rtol);
      if (renew) {
        problem.jacobian(end);
        this.shift = problem.factor(leading) ? leading : NaN;
        this.matrixAge = 0;
        this.convergenceRate = 1;
      }
      if (this.shift > 0 && this.iterate(end, leading, errorShare)) return true;
      this.shift = NaN;
      if (renew) return false;
    }
  }

  private iterate(end: number, leading: number, errorShare: number): boolean {
    const { problem, vectors } = this;
    const scale = 2 / (1 + leading / this.shift);
    for (let round = 0, last = Infinity; round < MAX_ITERATIONS.usual; round++) {
      problem.rates(end);
      vectors.residual(leading, +(round === 0));
      problem.solver.solve();
      const size = vectors.correct(scale, +(round === 0));
      if (round > 0)
        this.convergenceRate = Math.max(RATE_MEMORY * this.convergenceRate, size / last);
      if (size * errorShare * Math.min(1, this.convergenceRate) <= NEWTON_TOLERANCE) return true;
      if (!(size < 2 * last)) return false;
      last = size;
    }
    return false;
  }

  /** A small correction may only have reached a kink, so it takes two in a row to end. */
  private iterateSafely(bands: Bands, end: number, leading: number, errorShare: number): boolean {
    const { problem, vectors, accuracy } = this;
    vectors.predict(this.order, accuracy.rtol);
    for (let round = 0, wasSmall = false; round < MAX_ITERATIONS.safeguarded; round++) {
      problem.jacobian(end);
      if (!problem.factor(leading)) return false;
      problem.rates(end);
      vectors.residual(leading, +(round === 0));
      problem.solver.solve();
      const isWhole = bands.shorten(accuracy.atol);
      const size = vectors.correct(1, +(round === 0));
      if (!(size < Infinity)) return false;
      const isSmall = isWhole && size * errorShare <= NEWTON_TOLERANCE;
      if (isSmall && wasSmall) {
        this.solved = problem.workspace.state.slice();
        return true;
      }
      wasSmall = isSmall;
    }
    return false;
  }

  private admitsNegative(end: number): boolean {
    const { state } = this.problem.workspace;
    return this.accuracy.admits(end, end - this.time, this.state, state.slice());
  }

  private stepFactor(error: number, bias: number, order: number): number {
    return Math.exp(-Math.log(bias * error) / (order + 1));
  }

  private accept(end: number, error: number, struggled: boolean): void {
    const { vectors, times, order } = this;
    const { factors } = vectors;
    const step = end - this.time;
    const span = end - times[order];
    const scale = 1 / (factors[order] * span);
    let factor = this.stepFactor(error, BIAS.same, order);
    if (++this.stepsAtOrder > order && !struggled) {
      const lowerError =
        order > 1 ? step * factors[order - 1] * vectors.blend(order, 1, span * scale) : Infinity;
      const higherWeight = (step * factors[order] * span) / (end - times[order + 1]);
      const higherError =
        order < HIGHEST_ORDER ? higherWeight * vectors.blend(order + 1, -1, scale) : Infinity;
      const [lower, higher] = [
        this.stepFactor(lowerError, BIAS.same, order - 1),
        this.stepFactor(higherError, BIAS.higher, order + 1),
      ];
      if (Math.max(lower, higher) > factor) this.order += lower > higher ? -1 : 1;
      factor = Math.max(factor, lower, higher);
      this.stepsAtOrder = this.order === order ? order - 2 : 0;
    }
    for (let j = 0; j <= order; j++) factors[j] = end - times[j];
    vectors.advance(order, scale);
    if (this.bands) this.state.set(this.solved);
    const growth = struggled
      ? 1
      : times[1] === this.time
        ? MAX_GROWTH.first
        : order <= 2
          ? MAX_GROWTH.lowOrder
          : MAX_GROWTH.highOrder;
    times.copyWithin(1, 0);
    times[0] = end;

    const change = Math.abs(factor - 1) < MIN_CHANGE ? 1 : Math.min(growth, factor);
    this.wanted = step * change;
    this.lastOrder = order;
    this.lastTime = this.time;
    this.time = end;
    this.matrixAge++;
    this.problem.counts.steps++;
  }
}
