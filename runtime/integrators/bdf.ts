// Backward differentiation formulas of order 1 to 5, with fully variable coefficients in divided
// differences (Hairer, Nørsett and Wanner 1993, III.5). The reuse of the Newton matrix, and the
// scaling that makes up for its age, follow CVODE (Hindmarsh et al. 2005, ACM TOMS 31, 363-396).

import type { Problem } from "../problem.js";
import type { BdfVectors } from "../step-arithmetic.js";
import type { Accuracy } from "./accuracy.js";
import type { Bands } from "./bands.js";
import { bdfVectors, HIGHEST_ORDER } from "./bdf-vectors.js";
import { FactoredJacobian } from "./factored-jacobian.js";
import { firstStep, fitStep, shortestStep, stuck, type Integrator } from "./integrator.js";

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
/** `atol` is this much larger for a step that can come no closer to a jump in a rate, and must cross it. */
const LAST_RESORT = 1e6;
/** Divided steps may take so many tries in all, until a step is `clear` times the shortest. */
const DIVISION = { tries: 20000, clear: 1000 };
/** So many even marks along a shortest step, once rounded, hit every time that it holds. */
const MARKS = 32;
/** After this many failures of one step, the order drops with each further one. */
const FAILURES_AT_ORDER = 2;

/** A shortest step that is taken in parts, since the state changes faster than the time can resolve. */
interface Division {
  /** The state at each time that has been passed, in order. */
  readonly states: Map<number, Float64Array>;
  readonly end: number;
  /** The sum of the parts so far. */
  done: number;
}

export class Bdf implements Integrator {
  time = 0;
  lastTime = 0;
  readonly state: Float64Array;
  private readonly vectors: BdfVectors;
  /** How much older each of the last states is than the newest. These are finer than the time. */
  private readonly ages = new Float64Array(HIGHEST_ORDER + 2);
  /** Of the step under way or else the last one, if that is divided. */
  private division?: Division;
  private dividedTries = 0;
  private accuracy!: Accuracy;
  private factored?: FactoredJacobian;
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
    this.accuracy = accuracy;
    this.bands = bands;
    this.time = this.lastTime = time;
    this.division = undefined;
    this.dividedTries = 0;
    this.state.set(this.problem.workspace.state);
    this.startAfresh(span);
  }

  forgetMatrix(): void {
    this.shift = NaN;
  }

  step(limit: number): void {
    const { problem, time, accuracy } = this;
    const shortest = shortestStep(time);
    const endOf = (step: number) => {
      const fitted = fitStep(step, limit - time);
      return fitted === limit - time ? limit : time + fitted;
    };
    if (this.division && this.wanted < shortest) return this.divide(endOf(shortest));
    this.division = undefined;
    for (let failures = 0; ;) {
      const isShortest = this.wanted <= shortest;
      const end = endOf(Math.max(this.wanted, shortest));
      const step = end - time;
      if (this.attempt(end, step, isShortest && this.isStillOver(step), failures > 0)) {
        if (step > DIVISION.clear * shortest) this.dividedTries = 0;
        this.lastTime = time;
        this.time = end;
        return;
      }
      if (isShortest && this.order === 1) {
        // Without bands, the parts could chatter at a switch.
        if (!this.bands) throw stuck(problem, accuracy, this, step);
        this.startAfresh(step);
        return this.divide(end);
      }
      if (++failures >= FAILURES_AT_ORDER) this.lowerOrder(failures);
    }
  }

  interpolate(time: number): void {
    if (!this.division) return this.lookBack(this.time - time);
    for (const [mark, state] of this.division.states) {
      this.problem.workspace.state.set(state);
      if (mark >= time) return;
    }
  }

  /** Puts the state that is `age` older than the newest in the workspace. */
  private lookBack(age: number): void {
    const { state } = this.problem.workspace;
    const { differences } = this.vectors;
    state.set(differences[0]);
    for (let j = 1, product = 1; j <= this.lastOrder; j++) {
      product *= this.ages[j - 1] - age;
      const difference = differences[j];
      for (let i = 0; i < state.length; i++) state[i] += product * difference[i];
    }
  }

  /** Starts at order 1 from the newest state. */
  private startAfresh(span: number): void {
    const { problem, accuracy } = this;
    problem.workspace.state.set(this.state);
    this.wanted =
      firstStep(problem, accuracy, this.time, span) * Math.min(1, 100 * Math.sqrt(accuracy.rtol));
    this.vectors.differences[1].set(problem.workspace.change);
    this.ages.fill(0);
    this.order = this.lastOrder = 1;
    this.stepsAtOrder = 0;
    this.forgetMatrix();
  }

  /** Takes the step to `end` in parts that meet the tolerances, however short those must be. */
  private divide(end: number): void {
    const { problem, time } = this;
    const whole = end - time;
    const start = this.state.slice();
    const states = new Map([[time, start]]);
    const division = (this.division = { states, end, done: 0 });
    const marks = Array.from({ length: MARKS }, (_, j) => time + (whole * (j + 1)) / MARKS);
    for (let failures = 0; division.done < whole;) {
      if (++this.dividedTries > DIVISION.tries || !(this.wanted > shortestStep(0))) {
        this.state.set(start);
        this.division = undefined;
        throw stuck(problem, this.accuracy, this, whole);
      }
      const remaining = whole - division.done;
      const step = fitStep(this.wanted, remaining);
      const isTaken =
        this.attempt(end, step, false, failures > 0) ||
        (this.isStillOver(step) && this.attempt(end, step, true, true));
      const hasCoasted = !isTaken && this.coast(end, step);
      if (!isTaken && !hasCoasted) {
        if (++failures >= FAILURES_AT_ORDER) this.lowerOrder(failures);
        continue;
      }
      failures = 0;
      division.done = step === remaining ? whole : division.done + step;
      for (const mark of marks) {
        const age = division.done - (mark - time);
        if (age < 0 || states.has(mark)) continue;
        this.lookBack(age);
        states.set(mark, problem.workspace.state.slice());
      }
      if (hasCoasted) this.startAfresh(whole);
    }
    this.lastTime = time;
    this.time = end;
  }

  /**
   * Moves the state over a jump in the rates on the slopes from before it, if a part of a divided step
   * holds one. That puts the jump off by less than the time can resolve, however large it is.
   */
  private coast(end: number, step: number): boolean {
    const { problem, state } = this;
    const { workspace } = problem;
    const slopes = this.vectors.differences[1];
    if (!this.isStillOver(step)) return false;
    const beyond = state.map((value, i) => value + step * slopes[i]);
    if (!this.accuracy.isAboveFloors(beyond)) return false;
    workspace.state.set(beyond);
    this.evaluate("slopes", end, step);
    if (!workspace.change.every(Number.isFinite) || this.isStillOver(step, workspace.change))
      return false;
    state.set(beyond);
    this.lastOrder = 1;
    return true;
  }

  /** Moves the state on by `step` if that meets the tolerances, and chooses the next step either way. */
  private attempt(end: number, step: number, isLastResort: boolean, struggled: boolean): boolean {
    const { problem, accuracy, vectors } = this;
    if (problem.kernel.tangents) accuracy.followState(this.state);
    for (let k = 0; k < accuracy.atol.length; k++) {
      vectors.atol[k] = accuracy.atol[k] * (isLastResort ? LAST_RESORT : 1);
      vectors.floors[k] = accuracy.alarms[k];
    }
    const errorShare = step / (step + this.ages[this.order]);
    const converged = this.solveCorrector(end, step, errorShare);
    const error = vectors.findings[0] * errorShare;
    if (
      converged &&
      error <= 1 &&
      (vectors.findings[1] === 0 || this.admitsNegative(end, step) || isLastResort)
    ) {
      this.accept(step, error, struggled);
      return true;
    }
    problem.counts.rejectedSteps++;
    const factor = Math.max(MIN_STEP_FACTOR, this.stepFactor(error, BIAS.same, this.order));
    this.wanted = step * (!converged ? CUT.diverged : error <= 1 ? CUT.negative : factor);
    return false;
  }

  /** Whether the present slopes move no state by its tolerance. Only a jump makes such a step fail. */
  private isStillOver(step: number, slopes = this.vectors.differences[1]): boolean {
    const { atol, rtol } = this.accuracy;
    const { cells } = this.problem.kernel;
    return slopes.every(
      (slope, i) =>
        Math.abs(slope) * step <= atol[Math.floor(i / cells)] + rtol * Math.abs(this.state[i]),
    );
  }

  /**
   * Evaluates the rates or the slopes at `time`, which is `ahead` of the newest state. A divided step
   * has no times within it, so there they are taken as linear in time between its ends.
   */
  private evaluate(what: "rates" | "slopes", time: number, ahead: number): void {
    const { problem, division } = this;
    if (!division) return problem[what](time);
    const { change } = problem.workspace;
    const along = (division.done + ahead) / (division.end - this.time);
    problem[what](this.time);
    const first = change.slice();
    problem[what](division.end);
    for (let i = 0; i < change.length; i++) change[i] = first[i] + along * (change[i] - first[i]);
  }

  /** At order 1, the history gives way to the present slope, which a kink may have changed. */
  private lowerOrder(failures: number): void {
    this.stepsAtOrder = 0;
    if (this.order > 1) this.order--;
    else if (failures > FAILURES_AT_ORDER) {
      const { workspace } = this.problem;
      workspace.state.set(this.state);
      this.evaluate("slopes", this.time, 0);
      this.forgetMatrix();
      this.vectors.differences[1].set(workspace.change);
      this.ages.fill(0);
    }
  }

  /** Leaves the new state in the workspace. False if Newton's method does not converge. */
  private solveCorrector(end: number, step: number, errorShare: number): boolean {
    const { problem, vectors, order, ages } = this;
    const { factors, slopeFactors } = vectors;
    let leading = 0;
    for (let j = 1, product = 1; j <= order; j++) {
      leading += 1 / (step + ages[j - 1]);
      factors[j] = product *= step + ages[j - 1];
      slopeFactors[j] = product * leading;
    }
    if (this.bands) return this.iterateSafely(this.bands, end, step, leading, errorShare);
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
  private iterateSafely(
    bands: Bands,
    end: number,
    step: number,
    leading: number,
    errorShare: number,
  ): boolean {
    const { problem, vectors, accuracy } = this;
    const factored = (this.factored ??= new FactoredJacobian(problem));
    vectors.predict(this.order, accuracy.rtol);
    for (let round = 0, wasSmall = false; round < MAX_ITERATIONS.safeguarded; round++) {
      problem.jacobian(end);
      const isCurrent = round > 0 && factored.keep(leading, accuracy);
      if (!isCurrent && !factored.factor(leading)) return false;
      this.evaluate("rates", end, step);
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

  private admitsNegative(end: number, step: number): boolean {
    const { state } = this.problem.workspace;
    return this.accuracy.admits(end, step, this.state, state.slice());
  }

  private stepFactor(error: number, bias: number, order: number): number {
    return Math.exp(-Math.log(bias * error) / (order + 1));
  }

  private accept(step: number, error: number, struggled: boolean): void {
    const { vectors, ages, order } = this;
    const { factors } = vectors;
    const span = step + ages[order];
    const scale = 1 / (factors[order] * span);
    let factor = this.stepFactor(error, BIAS.same, order);
    if (++this.stepsAtOrder > order && !struggled) {
      const lowerError =
        order > 1 ? step * factors[order - 1] * vectors.blend(order, 1, span * scale) : Infinity;
      const higherWeight = (step * factors[order] * span) / (step + ages[order + 1]);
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
    for (let j = 0; j <= order; j++) factors[j] = step + ages[j];
    vectors.advance(order, scale);
    if (this.bands) this.state.set(this.solved);
    const growth = struggled
      ? 1
      : ages[1] === 0
        ? MAX_GROWTH.first
        : order <= 2
          ? MAX_GROWTH.lowOrder
          : MAX_GROWTH.highOrder;
    for (let j = ages.length - 1; j > 0; j--) ages[j] = step + ages[j - 1];

    const change = Math.abs(factor - 1) < MIN_CHANGE ? 1 : Math.min(growth, factor);
    this.wanted = step * change;
    this.lastOrder = order;
    this.matrixAge++;
    this.problem.counts.steps++;
  }
}
