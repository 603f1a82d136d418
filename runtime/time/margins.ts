// A comparison on the state can turn and turn back within one step, as a threshold just under a
// peak does. So its margin, the signed distance between its two sides, is followed along the step's
// interpolant. Divided differences of the last four values bound how far it bends from its chord,
// and a stretch that could hide a crossing is split, which closes in on the extremum.

import type { Accuracy } from "../integrators/accuracy.js";
import type { Integrator } from "../integrators/integrator.js";
import type { Problem } from "../problem.js";
import { Crests } from "./crests.js";
import { Doubt } from "./doubt.js";

/** The bend that the differences give is taken this many times over. */
const SAFETY = 2;
/** A margin's shape is not yet known while its cubic term is above this share of its range. */
const UNRESOLVED = 0.04;
/** The spacing of the values starts at this share of a step, and grows by this factor at a time. */
const SPACING = { first: 1e-3, growth: 4 };
/** Off the middle, so that the values do not fall in step with a wave. */
const SPLIT = 0.47;
/** A stretch is not split below this share of the step, nor a step more often than this. */
const SPLITS = { finest: 1e-10, most: 10_000 };
/** An extremum is located to this share of what the tolerances leave unknown. */
const DEPTH = 1e-3;
/**
 * A state that slides along a switch in its rates strays from it by up to so many tolerances. More
 * than one is not put down to that where it comes to over this share of the state.
 */
const CHATTER = { tolerances: 10, share: 1e-3 };
/** A margin that grows by this factor may have been too near zero for its side to be known. */
const EMERGING = 1000;
/** A kernel that states no margins is looked at after each of these shares of a step. */
const BLIND_LOOKS = [0.25, 0.5, 0.75];

/** A time in a step. No comparison turns and turns back between one probe and the next. */
export interface Probe {
  readonly time: number;
  /** Whether a comparison may stand otherwise than at the last probe that said so. */
  readonly crossed: boolean;
  /** Whether all that do lie along zero within the tolerances, so that it may be only rounding. */
  readonly isNoise?: boolean;
}

interface Point {
  readonly time: number;
  /** By cell: each margin. */
  readonly values: Float64Array;
}

const sideOf = (margin: number) => +(margin > 0) - +(margin < 0);

export class Margins {
  private readonly size: number;
  private readonly decisive: number;
  /** In order of time: the last three that are settled, then those that are still to be. */
  private points: Point[] = [];
  private spacing = NaN;
  /** At the end of the step, and at its start. */
  private ends: Doubt[] = [];
  private crests?: Crests;

  constructor(
    private readonly problem: Problem,
    private readonly integrator: Integrator,
    private readonly accuracy: Accuracy,
  ) {
    const { margins, cells } = problem.kernel;
    this.size = (margins?.count ?? 0) * cells;
    this.decisive = (margins?.decisive ?? 0) * cells;
  }

  /** Starts afresh from the workspace's state, since a margin may have jumped or bent. */
  reset(time: number, hasJumped: boolean): void {
    if (hasJumped) this.spacing = NaN;
    if (this.size > 0) this.points = [{ time, values: this.read(time) }];
  }

  /** The time of the first crest among the probes so far. */
  get crest(): number {
    return this.crests?.first ?? Infinity;
  }

  /** The times at which to look in the integrator's last step, in order. The last is its end. */
  *probes(): Generator<Probe> {
    const { lastTime, time: end } = this.integrator;
    if (this.size === 0) {
      if (this.problem.kernel.events.some(({ kind }) => kind === "when"))
        for (const share of BLIND_LOOKS)
          yield { time: lastTime + (end - lastTime) * share, crossed: true };
      yield { time: end, crossed: true };
      return;
    }
    const { points } = this;
    const last = this.pointAt(end);
    const finest = Math.max(SPLITS.finest * (end - lastTime), 8 * Number.EPSILON * Math.abs(end));
    let next = points.length;
    let seen = points[next - 1].values;
    const start = this.ends[0]?.values === seen ? this.ends[0] : this.doubtAt(points[next - 1]);
    this.ends = [this.doubtAt(last), start];
    this.crests = undefined;
    points.push(last);
    this.spacing ||= SPACING.first * (end - lastTime);
    for (let splits = 0; next < points.length;) {
      const [from, to] = [points[next - 1].time, points[next].time];
      const isFar = to - from > SPACING.growth * this.spacing;
      const canSplit = to - from > finest && splits < SPLITS.most;
      if (canSplit && (isFar || points.length < 4 || this.mayHideCrossing(next))) {
        const reach = Math.max(SPACING.growth * this.spacing * SPLIT * 2, finest / 2);
        points.splice(next, 0, this.pointAt(from + Math.min(SPLIT * (to - from), reach)));
        splits++;
        continue;
      }
      this.spacing = Math.max(to - from, this.spacing / 2);
      const { values } = points[next];
      if (next < 3) next++;
      else points.shift();
      if (to < end) this.crests ??= new Crests(start.values, (i, size) => this.isLost(i, size));
      this.crests?.note(to, values);
      const crossing = this.crossing(seen, values);
      const crossed = crossing === "clear" || (crossing === "noise" && to === end);
      if (crossed) seen = values;
      yield { time: to, crossed, isNoise: crossing === "noise" };
    }
  }

  /** Whether the stretch that ends at a point must be split. */
  private mayHideCrossing(next: number): boolean {
    const { points } = this;
    const first = Math.max(0, next - 3);
    const [p, q, r, s] = points.slice(first, first + 4);
    const [before, after] = [points[next - 1], points[next]];
    const width = after.time - before.time;
    const bow = width ** 2 / 4;
    let crossings = 0;
    for (let i = 0; i < this.size; i++) {
      const w = p.values[i];
      const x = q.values[i];
      const y = r.values[i];
      const z = s.values[i];
      const a = before.values[i];
      const b = after.values[i];
      const slope = (y - x) / (r.time - q.time);
      const earlier = (slope - (x - w) / (q.time - p.time)) / (r.time - p.time);
      const later = ((z - y) / (s.time - r.time) - slope) / (s.time - q.time);
      const cubic = bow * Math.abs(later - earlier);
      const bend = SAFETY * (bow * Math.abs(later) + cubic);
      const crosses = sideOf(a) !== sideOf(b);
      // A condition may hold only between two crossings, or only at one, as `abs(x) < c` does.
      if (crosses && i < this.decisive && !this.isLost(i, Math.abs(b - a)))
        if (Math.abs(b - a) > this.noiseOf(i) || ++crossings > 1) return true;
      if (!(bend < Infinity)) continue;
      const range = Math.max(w, x, y, z) - Math.min(w, x, y, z);
      if (cubic > UNRESOLVED * range && cubic > this.noiseOf(i) && !this.isLost(i, bend))
        return true;
      // At a corner, as at an equivalence point, it goes on along the last chord before it turns.
      const turn = next < 3 ? earlier * (r.time - p.time) : later * (s.time - q.time);
      const depth = bend + Math.max(0, sideOf(b) * turn * width);
      const isMonotone = 4 * bend <= Math.abs(b - a);
      const isClear = crosses
        ? isMonotone
        : depth <= Math.abs(b) && (isMonotone || bend <= Math.abs(a));
      if (isClear) continue;
      if (depth > DEPTH * this.noiseOf(i) && !this.isLost(i, depth)) return true;
    }
    return false;
  }

  private crossing(before: Float64Array, after: Float64Array): "none" | "noise" | "clear" {
    let found: "none" | "noise" = "none";
    for (let i = 0; i < this.size; i++) {
      const size = Math.abs(after[i]);
      const turns = sideOf(before[i]) !== sideOf(after[i]);
      if (!turns && !(size > EMERGING * Math.abs(before[i]))) continue;
      if (!this.isLost(i, size)) return "clear";
      if (turns) found = "noise";
    }
    return found;
  }

  /**
   * Whether a wiggle of a margin is only error: it is within the tolerances, and at one end of the
   * step the margin lies as near to zero, with no rate that takes it through.
   */
  private isLost(item: number, size: number): boolean {
    const chatter = Math.min(CHATTER.tolerances, CHATTER.share / this.accuracy.rtol);
    const reach = item < this.decisive ? 1 : Math.max(1, chatter);
    // Beside a jump, as in `mod`, the tolerances seem to move a margin far. So both ends must agree.
    const isWithin = (extent: number) =>
      this.ends.every((end) => extent <= reach * end.noise(item));
    return this.ends.some((end) => {
      const extent = Math.max(size, Math.abs(end.values[item]));
      if (!isWithin(extent)) return false;
      return extent <= end.rounding(item) || !end.isCarried(item, reach);
    });
  }

  private noiseOf(item: number): number {
    return this.ends[0].noise(item);
  }

  private doubtAt({ time, values }: Point): Doubt {
    const { problem, accuracy } = this;
    return new Doubt(problem, accuracy, time, values, this.show, this.read);
  }

  private pointAt(time: number): Point {
    this.show(time);
    return { time, values: this.read(time) };
  }

  private readonly show = (time: number): void => {
    const { integrator, problem } = this;
    if (time === integrator.time) problem.workspace.state.set(integrator.state);
    else integrator.interpolate(time);
  };

  private readonly read = (time: number): Float64Array => {
    const { problem } = this;
    problem.enter(time);
    problem.routines.margins?.();
    return problem.workspace.values.slice(0, this.size);
  };
}
