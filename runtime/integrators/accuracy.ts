import { brief, located, StoichError } from "../errors.js";
import type { Problem } from "../problem.js";
import { consumersOf } from "../processes.js";
import { largestOf, termsOf } from "./sizes.js";

/** The default `atol` is `rtol` times this share of a state's size. Profiles span less in practice. */
const NEGLIGIBLE_SHARE = { box: 1e-6, grid: 1e-3 };
/** A sensitivity's `atol` is `rtol` times this share of its state's largest present value, or more. */
const TANGENT_SHARE = 1e-2;
/**
 * A state that starts at zero may stay far below the size that it borrows, as a trace metal does in
 * sea water. So its `atol` starts this much lower, but above the rounding of that size, and rises with it.
 */
const UNSEEN = { share: 1e-6, rounding: 1e-15, relief: 100 };
/** That of a signed total is at least `rtol` times this share of its terms, and their rounding. */
const TERMS = { share: 1e-3, rounding: 1e-14 };
/** A rate drains an exhausted species if it takes this share of `atol` in one step. */
const DRAIN = 1e-3;
/** Negative values are looked into from this share of `atol` on, and again at each such multiple. */
const ALARM = { first: 1e-9, growth: 2 };
/** A negative value runs away if its own sign makes it fall by this share of itself in one step. */
const RUNAWAY = 0.25;
/** `atol` is then cut to this share of that value. */
const TIGHTENING = 0.01;

/** What a step must meet: the error tolerances, and concentrations no further below zero than `atol`. */
export class Accuracy {
  /** Each has one item for each state. A step that ends below an alarm must be put to `admits`. */
  readonly atol: number[];
  readonly floors: number[];
  readonly alarms: number[];
  private readonly tightened = new Set<number>();
  /** For the states that started at zero, the `atol` of the size that they borrow. */
  private readonly borrowed = new Map<number, number>();
  /** What each `atol` would be but for the terms of signed totals; none where the user gave it. */
  private readonly least?: number[];

  constructor(
    private readonly problem: Problem,
    readonly rtol: number,
    atol: number | undefined,
    readonly sizes: Float64Array,
  ) {
    const { states, cells } = problem.kernel;
    const share = cells > 1 ? NEGLIGIBLE_SHARE.grid : NEGLIGIBLE_SHARE.box;
    this.atol = states.map(({ tally }, k) =>
      tally ? Infinity : (atol ?? rtol * share * sizes[k]),
    );
    this.floors = this.atol.map((tolerance, k) => (states[k].signed ? -Infinity : -tolerance));
    this.alarms = this.floors.map((floor) => floor * ALARM.first);
    if (atol === undefined && states.some(({ parts }) => parts)) this.least = [...this.atol];
  }

  /** Lowers the default `atol` of each state that is zero in the workspace. */
  resolveTraces(): void {
    const { atol, problem, sizes } = this;
    largestOf(problem).forEach((value, k) => {
      const { tally, parts } = problem.kernel.states[k];
      if (value > 0 || tally || parts || k >= problem.ownStates) return;
      this.borrowed.set(k, atol[k]);
      atol[k] = Math.min(atol[k], Math.max(UNSEEN.share * atol[k], UNSEEN.rounding * sizes[k]));
      if (this.floors[k] > -Infinity) this.floors[k] = -atol[k];
      this.alarms[k] = ALARM.first * this.floors[k];
    });
  }

  /**
   * Brings the default tolerances up to date with the workspace's state. Where steps `struggle`, a
   * trace may be only rounding.
   */
  follow(struggle = false): void {
    const { least, atol, problem, borrowed, sizes } = this;
    if (borrowed.size > 0) {
      const wanted = largestOf(problem).map((value, k) => {
        const most = borrowed.get(k) ?? 0;
        return Math.min(
          most,
          Math.max((most * value) / sizes[k], struggle ? UNSEEN.relief * atol[k] : 0),
        );
      });
      this.loosen(wanted, 1);
      for (const [k, most] of borrowed) if (atol[k] >= most) borrowed.delete(k);
    }
    if (!least) return;
    // A signed total can be near zero while its terms are large.
    const share = this.rtol * TERMS.share + TERMS.rounding;
    for (const [k, terms] of termsOf(problem)) atol[k] = Math.max(least[k], share * terms);
  }

  /** Raises each `atol` to at least `share` of a size. */
  loosen(sizes: Float64Array, share: number): void {
    sizes.forEach((size, k) => {
      if (this.tightened.has(k)) return;
      this.atol[k] = Math.max(this.atol[k], share * size);
      this.floors[k] = Math.min(this.floors[k], -this.atol[k]);
      if (this.least) this.least[k] = Math.max(this.least[k], share * size);
    });
  }

  /** A sensitivity can be zero by cancellation, so it is also measured against its state. */
  followState(state: Float64Array): void {
    const { ownStates, kernel } = this.problem;
    const { atol } = this;
    for (let k = 0, i = 0; k < ownStates; k++) {
      let largest = 0;
      for (const end = i + kernel.cells; i < end; i++)
        largest = Math.max(largest, Math.abs(state[i]));
      for (let other = k + ownStates; other < atol.length; other += ownStates)
        atol[other] = atol[k] + this.rtol * TANGENT_SHARE * largest;
    }
  }

  isAboveFloors(state: Float64Array, floors = this.floors): boolean {
    const { cells } = this.problem.kernel;
    for (let k = 0, i = 0; k < floors.length; k++) {
      for (const floor = floors[k], end = i + cells; i < end; i++)
        if (state[i] < floor) return false;
    }
    return true;
  }

  /** Decides on a step that ends below an alarm. It overwrites the workspace's state. */
  admits(time: number, step: number, before: Float64Array, after: Float64Array): boolean {
    const { floors, alarms } = this;
    const low: number[] = [];
    for (let item = 0; item < after.length; item++)
      if (after[item] < alarms[this.kind(item)]) low.push(item);
    // A floor that has risen, or that the shortest step has passed, must not hold a value fast.
    for (const item of low)
      floors[this.kind(item)] = Math.min(floors[this.kind(item)], before[item]);
    const isBelowFloor = (item: number) => after[item] < floors[this.kind(item)];
    if (low.some(isBelowFloor)) this.followDrains(time, step, after, low.filter(isBelowFloor));
    const below = low.filter(isBelowFloor);
    if (below.length > 0 && !this.isFed(time - step, before, after, below)) return false;
    if (this.runsAway(time, step, before, after, low)) return false;
    for (const k of new Set(below.map((item) => this.kind(item)))) floors[k] *= 2;
    for (const item of low) {
      const k = this.kind(item);
      alarms[k] = Math.min(alarms[k], Math.max(floors[k], ALARM.growth * after[item]));
    }
    return true;
  }

  private kind(item: number): number {
    return Math.floor(item / this.problem.kernel.cells);
  }

  /** The rates at `state`, with the given items at zero. */
  private ratesWithout(time: number, state: Float64Array, items: Iterable<number>): Float64Array {
    const { workspace } = this.problem;
    workspace.state.set(state);
    for (const item of items) workspace.state[item] = 0;
    this.problem.rates(time);
    return workspace.change;
  }

  /** Where a rate keeps consuming an exhausted species, the model itself goes negative. */
  private followDrains(
    time: number,
    step: number,
    after: Float64Array,
    items: readonly number[],
  ): void {
    const { problem, floors } = this;
    const exhausted = [...after.keys()].filter(
      (item) => after[item] < 0 && floors[this.kind(item)] > -Infinity,
    );
    const change = this.ratesWithout(time, after, exhausted);
    for (const item of items) {
      const k = this.kind(item);
      if (floors[k] === -Infinity || !(change[item] * step < -DRAIN * this.atol[k])) continue;
      const state = problem.stateAt(item);
      const { name, where } = consumersOf(problem)(item)?.process ?? {
        name: "the model",
        where: state.where,
      };
      const message = `${name} keeps consuming ${state.name} after it has run out, so it is negative by ${problem.describeTime(time)}${problem.describeCell(item)}`;
      problem.warnings.push(
        located(
          where,
          "warning",
          message,
          "make the rate fall to zero with it, as monod(...) and ramp(...) do",
        ),
      );
      floors[k] = this.alarms[k] = -Infinity;
    }
  }

  /** Whether values creep past their floors because others, negative within `atol`, feed them. */
  private isFed(
    time: number,
    before: Float64Array,
    after: Float64Array,
    items: readonly number[],
  ): boolean {
    const floor = (item: number) => this.floors[this.kind(item)];
    if (items.some((item) => before[item] > floor(item) / 2 || after[item] < 2 * floor(item)))
      return false;
    const change = this.ratesWithout(time, before, []);
    return items.every((item) => change[item] < 0);
  }

  /**
   * Below -K, a Monod term c / (K + c) is positive again and would consume without end. A step
   * that lands there is refused, and `atol` falls until the steps resolve K.
   */
  private runsAway(
    time: number,
    step: number,
    before: Float64Array,
    after: Float64Array,
    low: readonly number[],
  ): boolean {
    const change = this.ratesWithout(time, after, []).slice();
    const falls = (item: number, rate: number) => rate * step < RUNAWAY * after[item];
    const falling = low.filter(
      (item) => this.floors[this.kind(item)] > -Infinity && falls(item, change[item]),
    );
    for (const k of new Set(falling.map((item) => this.kind(item)))) {
      const items = falling.filter((item) => this.kind(item) === k);
      const atZero = this.ratesWithout(time, after, items);
      const item = items.find((other) => atZero[other] >= 0);
      if (item === undefined) continue;
      if (before[item] < 0 && this.ratesWithout(time - step, before, [])[item] < 0.5 * change[item])
        throw this.lost(item, time);
      this.tightened.add(k);
      this.atol[k] = Math.min(this.atol[k], -TIGHTENING * after[item]);
      this.floors[k] = -this.atol[k];
      this.alarms[k] = ALARM.first * this.floors[k];
      return true;
    }
    return false;
  }

  private lost(item: number, time: number): StoichError {
    const { problem } = this;
    const { name, where } = problem.stateAt(item);
    const message = `${name} has slipped below zero, where its rates drive it further down, at ${problem.describeTime(time)}${problem.describeCell(item)}`;
    const help = `give an --atol well below its half-saturation constants; it was ${brief(this.atol[this.kind(item)])}`;
    return new StoichError("solver", located(where, "error", message, help));
  }
}
