// Where a rate jumps or an event fires at a time τ that moves with a parameter, the sensitivities
// jump too: they gain f τ' before it and lose f τ' after it (Galán, Feehery and Barton 1999,
// Appl. Numer. Math. 31, 17-47). The comparisons that can do this are the kernel's guards.

import { located, StoichError } from "../errors.js";
import type { Accuracy } from "../integrators/accuracy.js";
import type { Integrator } from "../integrators/integrator.js";
import type { TangentDescription } from "../kernel.js";
import type { Problem } from "../problem.js";
import { bracket } from "./windows.js";

/** A rate jumps if it changes by this share of itself, and by this share of the tolerance in a step. */
const JUMP = { rate: 1e-9, tolerance: 1e-3 };
/** A guard is met, not jumped over, if its gap would close within this share of the time elapsed. */
const MET = 1e-9;
/** Guards that are crossed together must agree on their delays to this share. */
const SAME_DELAY = 1e-6;
const MIN_GAP = 1e-290;

/** How things stand just before a crossing. */
interface BeforeCrossing {
  readonly standing: Float64Array;
  readonly clock: Float64Array;
  readonly change: Float64Array;
  /** By cell, for each guard: its gap, its speed, then its delay for each parameter. */
  readonly delays: Float64Array;
}

export class Crossings {
  /** How the guards stood at the start of the last step, and where that step ended. */
  private start: Float64Array = new Float64Array();
  private reached: Float64Array = this.start;
  private approach?: BeforeCrossing;

  constructor(
    private readonly problem: Problem,
    private readonly tangents: TangentDescription,
    private readonly accuracy: Accuracy,
  ) {}

  /** For a kernel with sensitivities and guards. */
  static of(problem: Problem, accuracy: Accuracy): Crossings | undefined {
    const { tangents } = problem.kernel;
    return tangents?.guards.length ? new Crossings(problem, tangents, accuracy) : undefined;
  }

  /** Notes how the guards stand in the workspace. */
  reset(): void {
    this.reached = this.standing();
    this.approach = undefined;
  }

  /** The first time in a new step, up to `end`, at which the sensitivities jump. */
  first(integrator: Integrator, end: number): number | undefined {
    this.start = this.reached;
    return this.search(integrator, end);
  }

  /** The same for the step that `first` has seen, once something else has cut it shorter. */
  search(integrator: Integrator, end: number): number | undefined {
    const { problem } = this;
    const at = (time: number) => {
      integrator.interpolate(time);
      problem.enter(time);
      return this.standing();
    };
    const last = at(end);
    this.approach = undefined;
    this.reached = this.start;
    for (let time = integrator.lastTime; crossed(this.reached, last).length > 0;) {
      const standing = this.reached;
      const [before, after] = bracket(
        integrator,
        time,
        end,
        (t) => crossed(standing, at(t)).length > 0,
      );
      at(before);
      const approach = { ...this.look(), standing };
      this.reached = at((time = after));
      const isTrigger = crossed(standing, this.reached).some((item) => this.eventOf(item) >= 0);
      if (!isTrigger && !this.jumps(approach, integrator.time - integrator.lastTime)) continue;
      this.approach = approach;
      return after;
    }
    return undefined;
  }

  /**
   * Carries the workspace's sensitivities across `time`, from the rates at the time `before`.
   * `fire` applies the events that are due, and says if there were any. True if the state has changed.
   */
  pass(before: number, time: number, fire: () => boolean, elapsed = time): boolean {
    const { problem, tangents } = this;
    if (!this.approach) problem.setTime(before);
    const approach = this.approach ?? this.look();
    problem.setTime(time);
    const thrown = crossed(approach.standing, this.standing());
    // The others were thrown by a jump in what they compare, and move with that.
    const reach = (item: number) => Math.abs(this.speedOf(approach, item) * MET * elapsed);
    const items = thrown.filter((item) => this.entry(approach, item, 0) <= reach(item) + MIN_GAP);
    const all = items.map((item) => this.delaysOf(approach, item));
    const delays = all.find((some) => some.some((delay) => delay !== 0));
    if (!delays) return fire();
    const isEvent = thrown.some((item) => this.eventOf(item) >= 0);
    if (!isEvent && !this.jumps(approach, Infinity)) return fire();
    if (this.forcingJumps(approach)) all.push(delays.map(() => 0));
    delays.forEach((delay, j) => {
      if (!Number.isFinite(delay))
        throw this.refusal(time, items, j, "a threshold is only just touched");
      if (all.some((other) => Math.abs(other[j] - delay) > SAME_DELAY * Math.abs(delay)))
        throw this.refusal(
          time,
          items,
          j,
          "two switches or events coincide, and it moves them apart",
          "shift one of them a little",
        );
    });

    const { parameters } = problem.workspace;
    const setDelays = (values: readonly number[]) => {
      parameters.set(values, tangents.delays);
      problem.prepare(time);
    };
    this.shift(approach.change, delays, 1);
    setDelays(delays);
    const fired = fire();
    setDelays(delays.map(() => 0));
    const departure = this.look();
    if (
      !fired &&
      items.some((item) => this.speedOf(approach, item) * this.speedOf(departure, item) < 0)
    )
      throw this.refusal(
        time,
        items,
        delays.findIndex((delay) => delay !== 0),
        "the state sticks to a switch in its rates",
        "smooth the `if`, as ramp(...) and monod(...) do",
      );
    this.shift(departure.change, delays, -1);
    return true;
  }

  private shift(change: Float64Array, delays: readonly number[], sign: number): void {
    const { problem, tangents } = this;
    const { state, shared } = problem.workspace;
    delays.forEach((delay, j) => {
      const factor = sign * delay * shared[tangents.scales[j]];
      change.forEach((rate, i) => (state[(1 + j) * change.length + i] += factor * rate));
    });
  }

  private standing(): Float64Array {
    const { routines, workspace, kernel } = this.problem;
    routines.guards?.();
    return workspace.values.slice(0, this.tangents.guards.length * kernel.cells);
  }

  private look(): BeforeCrossing {
    const { routines, workspace, kernel } = this.problem;
    const standing = this.standing();
    routines.rates();
    routines.delays?.();
    return {
      standing,
      clock: workspace.clock.slice(),
      change: workspace.change.slice(0, this.tangents.states * kernel.cells),
      delays: workspace.values.slice(0, standing.length * (2 + this.tangents.parameters.length)),
    };
  }

  /** Whether the rates in the workspace's state differ from those before. */
  private jumps({ change: before }: BeforeCrossing, step: number): boolean {
    const { routines, workspace, kernel } = this.problem;
    const { atol, rtol } = this.accuracy;
    routines.rates();
    return before.some((rate, i) => {
      const jump = Math.abs(workspace.change[i] - rate);
      const tolerance = atol[Math.floor(i / kernel.cells)] + rtol * Math.abs(workspace.state[i]);
      return jump > JUMP.rate * Math.abs(rate) && jump * step > JUMP.tolerance * tolerance;
    });
  }

  private forcingJumps({ clock }: BeforeCrossing): boolean {
    const now = this.problem.workspace.clock;
    return clock.some(
      (value, k) => k % 2 === 1 && Math.abs(now[k] - value) > JUMP.rate * Math.abs(value),
    );
  }

  private eventOf(item: number): number {
    return this.tangents.guards[Math.floor(item / this.problem.kernel.cells)];
  }

  private entry({ delays }: BeforeCrossing, item: number, offset: number): number {
    const { cells } = this.problem.kernel;
    const row = Math.floor(item / cells) * (2 + this.tangents.parameters.length) + offset;
    return delays[row * cells + (item % cells)];
  }

  private speedOf(approach: BeforeCrossing, item: number): number {
    return this.entry(approach, item, 1);
  }

  private delaysOf(approach: BeforeCrossing, item: number): number[] {
    return this.tangents.parameters.map((_, j) => this.entry(approach, item, 2 + j));
  }

  private refusal(
    time: number,
    items: readonly number[],
    j: number,
    reason: string,
    help?: string,
  ): StoichError {
    const { problem } = this;
    const { parameters, events } = problem.kernel;
    const parameter = parameters[this.tangents.parameters[j]];
    const { where } = events[Math.max(...items.map((item) => this.eventOf(item)))] ?? parameter;
    const message = `there is no sensitivity to ${parameter.name} past ${problem.describeTime(time)}${problem.describeCell(items[0])}: ${reason}`;
    return new StoichError("solver", located(where, "error", message, help));
  }
}

function crossed(before: Float64Array, after: Float64Array): number[] {
  const items: number[] = [];
  for (let i = 0; i < before.length; i++) if (Math.abs(before[i] - after[i]) > 0) items.push(i);
  return items;
}
