// Finds the next time at which a rate switches, however briefly, by interval arithmetic on the
// kernel's timeline: a stretch over which every switch is bounded to one value holds none.

import type { Operator } from "../../math/operators.js";
import { stretchAt } from "../../math/table.js";
import type { Problem } from "../problem.js";
import { Bounds } from "./intervals.js";

/** Where a switch grazes its threshold, the search stops after this many tries and moves on. */
const MAX_TRIES = 2000;
/** Near t = 0, switches are placed to within this share of the stretch searched. */
const FINEST_SHARE = 1e-30;

/** The last time before a switch, and the first after it. */
export interface Switch {
  readonly before: number;
  readonly after: number;
  /** Whether the rates may jump there. */
  readonly jumps: boolean;
}

const LEAVES = new Set(["constant", "shared", "clock"]);

/** Some switches, and the steps of the timeline that they read, in order. */
interface SwitchGroup {
  readonly switches: readonly number[];
  readonly steps: readonly number[];
}

export class Switches {
  private readonly bounds: Bounds;
  private readonly all: SwitchGroup;
  private readonly jumping: SwitchGroup;

  constructor(private readonly problem: Problem) {
    const { steps, jumps, landmarks } = problem.kernel.timeline;
    this.bounds = new Bounds(steps.length);
    this.all = this.watch([...jumps, ...landmarks]);
    this.jumping = this.watch(jumps);
  }

  /** The first switch, landmark or row of a forcing after `time`; `limit` if none comes before it. */
  next(time: number, limit: number): Switch {
    const { forcings, timeline } = this.problem.kernel;
    let found: Switch = { before: limit, after: limit, jumps: false };
    for (const forcing of forcings) {
      const { start, end, value, slope } = stretchAt(forcing, time);
      if (end > found.after) continue;
      const [reached, following] = [value + slope * (end - start), stretchAt(forcing, end).value];
      const jumps = Math.abs(following - reached) > 1e-9 * (Math.abs(value) + Math.abs(following));
      const before = Math.max(time, end - Number.EPSILON * Math.max(Math.abs(end), end - start));
      found = { before, after: end, jumps: jumps || (found.jumps && end === found.after) };
    }
    if (timeline.steps.length === 0) return found;
    const change = this.firstChange(time, found.before);
    if (change) return change;
    return { ...found, jumps: found.jumps || this.differ(found.before, found.after) };
  }

  private firstChange(time: number, limit: number): Switch | undefined {
    const { bounds } = this;
    let tries = 0;
    const search = (start: number, end: number, given: SwitchGroup): Switch | undefined => {
      if (!(start < end)) return undefined;
      this.bound(start, end, given.steps);
      const open = given.switches.filter((step) => !bounds.isFixed(step));
      if (open.length === 0) return undefined;
      const middle = start + (end - start) / 2;
      const finest =
        middle <= start || middle >= end || end - start < FINEST_SHARE * (limit - time);
      if (finest || tries++ > MAX_TRIES) {
        const after = finest ? end : Math.min(limit, Math.max(end, start + (start - time)));
        return { before: finest ? start : after, after, jumps: this.differ(start, after) };
      }
      const watch = open.length === given.switches.length ? given : this.watch(open);
      return search(start, middle, watch) ?? search(middle, end, watch);
    };
    const threshold = this.nextThreshold(time);
    const spacing = Number.EPSILON * Math.abs(threshold);
    if (!(threshold + spacing < limit && threshold - spacing > time))
      return search(time, limit, this.all);
    const [low, high] = [threshold - spacing, threshold + spacing];
    return (
      search(time, low, this.all) ?? search(low, high, this.all) ?? search(high, limit, this.all)
    );
  }

  private watch(switches: readonly number[]): SwitchGroup {
    const { steps } = this.problem.kernel.timeline;
    const needed = new Uint8Array(steps.length);
    for (const step of switches) needed[step] = 1;
    const read: number[] = [];
    for (let k = steps.length - 1; k >= 0; k--) {
      if (!needed[k]) continue;
      read.push(k);
      if (LEAVES.has(steps[k][0])) continue;
      for (let i = 1; i < steps[k].length; i++) needed[steps[k][i] as number] = 1;
    }
    return { switches, steps: read.reverse() };
  }

  /** The next constant that `t` itself is compared with. Starting there spares most searches. */
  private nextThreshold(time: number): number {
    const { kernel, workspace } = this.problem;
    const { steps, jumps } = kernel.timeline;
    let next = Infinity;
    for (const jump of jumps) {
      const [, a, b = a] = steps[jump];
      const [kind, operand] = steps[steps[a][0] === "clock" ? b : a];
      const comparesTime = [a, b].some((k) => steps[k][0] === "clock" && steps[k][1] === 0);
      const value =
        kind === "constant" ? operand : kind === "shared" ? workspace.shared[operand] : NaN;
      if (comparesTime && value > time && value < next) next = value;
    }
    return next;
  }

  /** Whether a switch stands differently at two times. */
  private differ(first: number, second: number): boolean {
    const { switches: jumps, steps } = this.jumping;
    this.bound(first, first, steps);
    const earlier = jumps.map((step) => this.bounds.low[step]);
    this.bound(second, second, steps);
    return jumps.some((step, k) => !Object.is(this.bounds.low[step] + 0, earlier[k] + 0));
  }

  /** No forcing may have a row between the two times. */
  private bound(start: number, end: number, wanted: readonly number[]): void {
    const { bounds } = this;
    const { kernel, workspace } = this.problem;
    const { steps } = kernel.timeline;
    for (const k of wanted) {
      const step = steps[k];
      const a = step[1];
      if (step[0] === "constant") bounds.set(k, a, a);
      else if (step[0] === "shared") bounds.set(k, workspace.shared[a], workspace.shared[a]);
      else if (step[0] !== "clock")
        bounds.apply(k, step[0] as Operator, a, step[2] ?? a, step[3] ?? a);
      else if (a === 0) bounds.set(k, start, end);
      else {
        const stretch = stretchAt(kernel.forcings[(a - 1) >> 1], start);
        const at = (time: number) =>
          a % 2 === 0 ? stretch.slope : stretch.value + stretch.slope * (time - stretch.start);
        bounds.set(k, at(start), at(end));
      }
    }
  }
}
