// Rodas5P (Steinebach 2023): stiffly accurate, of order 5, with an embedded error of order 4 and
// dense output. Steps follow Gustafsson's predictive controller (Hairer and Wanner 1996, IV.8).
// The error is the largest over the states, so inert species do not loosen it.

import { DENSE, STAGES } from "../../math/rodas5p.js";
import type { Problem } from "../problem.js";
import type { RosenbrockStages } from "../step-arithmetic.js";
import type { Accuracy } from "./accuracy.js";
import { firstStep, fitStep, shortestStep, stuck, type Integrator } from "./integrator.js";
import { rosenbrockStages } from "./rosenbrock-stages.js";

/** The error grows as this power of the step. */
const ERROR_ORDER = 5;
/** The next step aims at this share of the one that would just meet the tolerance. */
const SAFETY = 0.9;
const MAX_GROWTH = 8;
const MAX_SHRINKING = 0.2;
/** The cut after a step that ends below zero. */
const NEGATIVE_CUT = 0.5;
/** A smaller error than this says nothing of the trend. */
const MIN_TELLING_ERROR = 0.01;

export class Rosenbrock implements Integrator {
  time = 0;
  lastTime = 0;
  readonly state: Float64Array;
  private readonly general: RosenbrockStages;
  private readonly own: RosenbrockStages;
  private readonly dense: Float64Array;
  private denseReady = false;
  private accuracy!: Accuracy;
  private wanted = 0;
  private lastError = NaN;

  constructor(private readonly problem: Problem) {
    this.general = rosenbrockStages(problem, problem.engine.rosenbrock);
    this.own = problem.engine.rosenbrock ?? this.general;
    this.state = this.own.end;
    this.dense = new Float64Array(DENSE.length * problem.size);
  }

  restart(time: number, span: number, accuracy: Accuracy): void {
    this.accuracy = accuracy;
    this.time = this.lastTime = time;
    this.state.set(this.problem.workspace.state);
    this.wanted = firstStep(this.problem, accuracy, time, span);
    this.lastError = NaN;
  }

  step(limit: number): void {
    const { problem, time, state, accuracy } = this;
    const { start, atol } = this.own;
    const current = problem.workspace.state;
    for (let i = 0; i < state.length; i++) start[i] = current[i] = state[i];
    problem.jacobian(time);
    const shortest = shortestStep(time);
    for (let growth = MAX_GROWTH; ; growth = 1) {
      const remaining = limit - time;
      const fitted = fitStep(Math.max(this.wanted, shortest), remaining);
      const end = fitted === remaining ? limit : time + fitted;
      const step = end - time;
      for (let k = 0; k < atol.length; k++) atol[k] = accuracy.atol[k];
      const error = this.attempt(step);
      const factor = SAFETY * Math.exp(-Math.log(error) / ERROR_ORDER);
      if (
        error <= 1 &&
        (accuracy.isAboveFloors(state, accuracy.alarms) || accuracy.admits(end, step, start, state))
      ) {
        this.accept(end, error, factor, growth);
        return;
      }
      problem.counts.rejectedSteps++;
      if (this.wanted <= shortest) {
        state.set(start);
        throw stuck(problem, accuracy, this, step);
      }
      this.wanted =
        step * (error <= 1 ? NEGATIVE_CUT : factor > MAX_SHRINKING ? factor : MAX_SHRINKING);
    }
  }

  interpolate(time: number): void {
    const { dense, state: end } = this;
    const { start, stages } = this.own;
    const { size, workspace } = this.problem;
    if (time === this.time) return workspace.state.set(end);
    for (let q = 0; q < DENSE.length && !this.denseReady; q++) {
      for (let i = 0; i < size; i++) {
        let sum = 0;
        for (let j = 0; j < STAGES; j++) sum += DENSE[q][j] * stages[j * size + i];
        dense[q * size + i] = sum;
      }
    }
    this.denseReady = true;
    const theta = (time - this.lastTime) / (this.time - this.lastTime);
    for (let i = 0; i < size; i++) {
      const bend = dense[i] + theta * (dense[size + i] + theta * dense[2 * size + i]);
      workspace.state[i] = start[i] + theta * (end[i] - start[i] + (1 - theta) * bend);
    }
  }

  private attempt(step: number): number {
    const { problem, time } = this;
    const { rtol } = this.accuracy;
    problem.counts.factorisations++;
    problem.counts.rateEvaluations += STAGES;
    const error = this.own.attempt(time, step, rtol, problem.earliest, problem.latest);
    problem.forgetTime();
    return error < 0
      ? this.general.attempt(time, step, rtol, problem.earliest, problem.latest)
      : error;
  }

  private accept(end: number, error: number, factor: number, growth: number): void {
    const step = end - this.time;
    const trend =
      (step / (this.time - this.lastTime)) *
      Math.exp(Math.log(this.lastError / error) / ERROR_ORDER);
    const change = Math.min(
      growth,
      Math.max(MAX_SHRINKING, trend < 1 && step > SAFETY * this.wanted ? factor * trend : factor),
    );
    // A step that a stop cut short is no reason to shorten the next.
    this.wanted = change >= 1 ? Math.max(this.wanted, step * change) : step * change;
    this.lastError = Math.max(error, MIN_TELLING_ERROR);
    this.lastTime = this.time;
    this.time = end;
    this.denseReady = false;
    this.problem.counts.steps++;
  }
}
