// A rate or a condition that holds only briefly can fall between the stages of a long step, where
// no error estimate sees it. So a step in which one switch on the state is followed by another, or
// by its own return, ends at the first, and the next step ends between the two.
// A lone switch is left to the error control, which can also slide along it.

import type { Integrator } from "../integrators/integrator.js";
import type { Problem } from "../problem.js";
import { holdsFirmly } from "./doubt.js";
import type { Probe } from "./margins.js";

/** Narrows two times in the integrator's last step to the last before `holds` does, and the first after. */
export function bracket(
  { lastTime, time }: Integrator,
  low: number,
  high: number,
  holds: (time: number) => boolean,
): [before: number, after: number] {
  while (high - low > Number.EPSILON * Math.max(Math.abs(low), Math.abs(high), time - lastTime)) {
    const middle = low + (high - low) / 2;
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return [low, high];
}

export interface Window {
  readonly opening: number;
  /** Halfway to the next switch. */
  readonly middle: number;
}

export class Windows {
  /** By cell: how each switch stood at the start of the step, and at the last probe. */
  private start: Float64Array = new Float64Array();
  private standing = this.start;
  /** When the step began, and when in it each cell was first seen to switch. */
  private stepTime = NaN;
  private readonly switched: Float64Array;
  readonly count: number;

  constructor(private readonly problem: Problem) {
    const { kernel, routines, workspace } = problem;
    routines.triggers();
    this.count = workspace.values[kernel.events.length * kernel.cells];
    this.switched = new Float64Array(kernel.cells);
  }

  /** Notes how the switches stand in the workspace's state. */
  reset(time: number): void {
    if (this.count > 0) this.standing = this.read(time);
    this.stepTime = NaN;
  }

  /** Looks at a later time in the integrator's last step, and gives the first window up to then. */
  passed(integrator: Integrator, { time, isNoise }: Probe): Window | undefined {
    if (this.count === 0) return undefined;
    const { lastTime } = integrator;
    const { switched } = this;
    if (this.stepTime !== lastTime) {
      this.start = this.standing;
      this.stepTime = lastTime;
      switched.fill(Infinity);
    }
    const at = (when: number) => {
      integrator.interpolate(when);
      return this.read(when);
    };
    const [before, after] = [this.standing, at(time)];
    let first: Window | undefined;
    for (let cell = 0; cell < switched.length && !isNoise; cell++) {
      const distance = this.distance(before, after, cell);
      if (distance === 0) continue;
      const isSecond = switched[cell] < time;
      if (!isSecond) switched[cell] = time;
      if (!isSecond && distance < 2) continue;
      const leaves = (standing: Float64Array) => (when: number) =>
        this.distance(standing, at(when), cell) > 0;
      const latest = Math.min(switched[cell], first?.opening ?? Infinity);
      if (latest < switched[cell] && !leaves(this.start)(latest)) continue;
      const [, opening] = bracket(integrator, lastTime, latest, leaves(this.start));
      const entered = this.pastRounding(integrator, opening, time, cell);
      const inside = at(entered);
      const moved = [switched[cell], time].find((when) => when > entered && leaves(inside)(when));
      if (moved === undefined) continue;
      const [closing] = bracket(integrator, entered, moved, leaves(inside));
      first = { opening, middle: entered + (closing - entered) / 2 };
    }
    this.standing = after;
    return first;
  }

  /** Rounding can throw a switch to and fro. This gives a time just after `opening` when it no longer does. */
  private pastRounding(integrator: Integrator, opening: number, end: number, cell: number): number {
    const finest = Number.EPSILON * Math.max(Math.abs(opening), end - opening);
    for (let delay = 0; opening + delay < end; delay = 4 * delay || finest) {
      const time = opening + delay;
      integrator.interpolate(time);
      const standing = this.read(time);
      const isSame = () => this.distance(standing, this.read(time), cell) === 0;
      if (this.distance(this.start, standing, cell) > 0 && holdsFirmly(this.problem, isSame))
        return time;
    }
    return opening;
  }

  private read(time: number): Float64Array {
    const { kernel, routines, workspace } = this.problem;
    this.problem.enter(time);
    routines.triggers();
    const start = (kernel.events.length + 1) * kernel.cells;
    return workspace.values.slice(start, start + this.count * kernel.cells);
  }

  private distance(a: Float64Array, b: Float64Array, cell: number): number {
    let sum = 0;
    for (let i = cell; i < a.length; i += this.problem.kernel.cells)
      sum += Math.abs(a[i] - b[i]) || 0;
    return sum;
  }
}
