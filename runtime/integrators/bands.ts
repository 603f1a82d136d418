// The bands across which a kernel's steep terms are straight lines, and the safeguard that Newton's
// method needs to find them: from either side, its step would pass right over one.

import type { SteepTerms } from "../kernel.js";
import type { Problem } from "../problem.js";
import type { Accuracy } from "./accuracy.js";

/**
 * A band is as wide as its gap is uncertain, when each state is by this share of its tolerance. That
 * is at most a share of its value and one of its peak so far, and never less than rounding. A peak
 * counts as no less than the share `unseen` of the state's size.
 */
const WIDTH = { tolerance: 0.1, value: 1e-7, peak: 1e-11, rounding: 1e-14, unseen: 1e-11 };
/** The most secant steps toward the middle of a band. */
const MAX_SECANTS = 8;
/** A power is taken as linear over a Newton step that changes its base by less than this share. */
const LINEAR = 0.2;
/** A step of the integrator has resolved a power if its base changed by less than this factor. */
const RESOLVED = 2;
/** A Newton step may end this share of `atol` below zero without stopping there first. */
const NEGLIGIBLE = 0.01;

/** The share of a cell's Newton step that ends in the band of one item. */
interface Landing {
  readonly item: number;
  share: number;
  /** Two shares on either side of the band, each followed by its distance from the middle. */
  ends: readonly [number, number, number, number];
}

const NONE: SteepTerms = { powers: [], switches: [], states: [] };

export class Bands {
  readonly hasPowers: boolean;
  readonly hasSwitches: boolean;
  /** For each state that a term reads: the least width of a band, from the largest value that it has had. */
  readonly floors = new Map<number, number>();
  private readonly terms: SteepTerms;
  private readonly widths: Float64Array;
  private readonly before: Float64Array;
  private readonly saved: Float64Array;
  /** The gaps at the start of the integrator's step. */
  private readonly marked: Float64Array;

  constructor(private readonly problem: Problem) {
    const { kernel, workspace, size } = problem;
    this.terms = kernel.steep ?? NONE;
    this.widths = workspace.bands;
    this.hasPowers = this.terms.powers.length > 0;
    this.hasSwitches = this.terms.switches.length > 0;
    const count = kernel.steep ? this.widths.length : 0;
    [this.before, this.marked] = [new Float64Array(count), new Float64Array(count)];
    this.saved = new Float64Array(count > 0 ? size : 0);
  }

  /** Takes note of how large the workspace's states are. */
  notePeaks({ atol, sizes }: Accuracy): void {
    const { state } = this.problem.workspace;
    const { cells } = this.problem.kernel;
    for (const k of this.terms.states) {
      let peak = WIDTH.unseen * sizes[k];
      for (let i = k * cells; i < (k + 1) * cells; i++) peak = Math.max(peak, Math.abs(state[i]));
      const floor = Math.max(WIDTH.peak * peak, this.floors.get(k) ?? 0);
      this.floors.set(k, Math.min(floor, WIDTH.tolerance * atol[k]));
    }
  }

  /** Fits the bands to the workspace's state. */
  open(accuracy: Accuracy): void {
    const { tolerance, value, rounding } = WIDTH;
    const share = Math.max(rounding, Math.min(tolerance * accuracy.rtol, value));
    this.notePeaks(accuracy);
    this.measure(this.widths, share, (k) => this.floors.get(k) ?? 0);
  }

  close(): void {
    this.widths.fill(0);
  }

  /** Whether the workspace's state lies inside a band. */
  get isInside(): boolean {
    const gaps = this.gaps();
    return this.widths.some((width, i) => gaps[i] > 0 && gaps[i] < width);
  }

  /** Whether it lies at a switch, to within the band on either side. */
  get isAtSwitch(): boolean {
    const { cells } = this.problem.kernel;
    const gaps = this.gaps();
    return this.widths.some(
      (width, i) =>
        Math.abs(gaps[i]) < width && this.terms.switches.includes(Math.floor(i / cells)),
    );
  }

  /** The largest concentration that a term reads, in the cells that are at its steep point. */
  get heldLevel(): number {
    const { kernel, workspace } = this.problem;
    const gaps = this.gaps();
    let level = 0;
    this.widths.forEach((width, i) => {
      for (const k of Math.abs(gaps[i]) < width ? this.terms.states : []) {
        const value = workspace.state[k * kernel.cells + (i % kernel.cells)];
        if (!kernel.states[k].variable) level = Math.max(level, Math.abs(value));
      }
    });
    return level;
  }

  /** Whether the workspace's state is within its tolerance of a steep point, but not right on it. */
  isNear({ rtol, atol }: Accuracy): boolean {
    const reach = new Float64Array(this.widths.length);
    this.measure(reach, rtol, (k) => atol[k]);
    return reach.some((width, i) => this.before[i] !== 0 && Math.abs(this.before[i]) < width);
  }

  /** Notes the gaps in the workspace's state. False if a power's base has leapt since they last were. */
  mark(): boolean {
    const { marked } = this;
    const { cells } = this.problem.kernel;
    const gaps = this.gaps();
    let isResolved = true;
    for (const term of this.terms.powers) {
      for (let i = term * cells; i < (term + 1) * cells; i++) {
        const [low, high] = marked[i] < gaps[i] ? [marked[i], gaps[i]] : [gaps[i], marked[i]];
        if (high > 0 && high > RESOLVED * low) isResolved = false;
        marked[i] = gaps[i];
      }
    }
    return isResolved;
  }

  /**
   * Shortens the Newton step in the workspace's `change`, cell by cell, so that it ends in the first
   * band that it would pass over, and stops at zero before it takes a concentration below. Newton's
   * later steps restore every conserved total. True if it was left whole, and no power bends over it.
   */
  shorten(atol: ArrayLike<number>): boolean {
    const { state, change } = this.problem.workspace;
    const { states, cells } = this.problem.kernel;
    let isWhole = this.terms === NONE || this.landInBands();
    for (let k = 0; k < states.length; k++) {
      for (let i = k * cells; i < (k + 1) * cells && !states[k].signed; i++) {
        if (!(state[i] > 0 && state[i] + change[i] < -NEGLIGIBLE * atol[k])) continue;
        change[i] = -state[i];
        isWhole = false;
      }
    }
    return isWhole;
  }

  private landInBands(): boolean {
    const { widths, before, saved } = this;
    const { state, change } = this.problem.workspace;
    const { cells } = this.problem.kernel;
    before.set(this.gaps());
    saved.set(state);
    for (let i = 0; i < state.length; i++) state[i] += change[i];
    const after = this.gaps();
    let isLinear = true;
    for (const term of this.terms.powers) {
      for (let i = term * cells; i < (term + 1) * cells; i++) {
        const [from, to] = [Math.max(before[i], widths[i]), Math.max(after[i], widths[i])];
        // Below its band, a power whose base is not a concentration has no value.
        const leaves = before[i] > -widths[i] && after[i] <= -widths[i];
        if (Math.abs(to - from) > LINEAR * from || leaves) isLinear = false;
      }
    }
    const landings = new Map<number, Landing>();
    for (let i = 0; i < widths.length; i++) {
      const half = widths[i] / 2;
      const [from, to] = [before[i] - half, after[i] - half];
      if (!(half > 0 && from * Math.sign(to) <= -half && Math.abs(to) >= half)) continue;
      const share = from / (from - to);
      if (share < (landings.get(i % cells)?.share ?? 1))
        landings.set(i % cells, { item: i, share, ends: [0, from, 1, to] });
    }
    this.refine(landings);
    state.set(saved);
    // The other cells' steps count on those that are cut short, so they go no further than any of them.
    const least = [...landings.values()].reduce((low, { share }) => Math.min(low, share), 1);
    for (let cell = 0; cell < cells && landings.size > 0; cell++) {
      const share = landings.get(cell)?.share ?? least;
      for (let i = cell; i < state.length; i += cells) change[i] *= share;
    }
    return isLinear && landings.size === 0;
  }

  /** A gap need not be linear in the state, so each share is improved by the Illinois method. */
  private refine(landings: ReadonlyMap<number, Landing>): void {
    const { widths, saved } = this;
    const { state, change } = this.problem.workspace;
    const { cells } = this.problem.kernel;
    let open = [...landings];
    for (let round = 0; round < MAX_SECANTS && open.length > 0; round++) {
      for (const [cell, { share }] of open)
        for (let i = cell; i < state.length; i += cells) state[i] = saved[i] + share * change[i];
      const gaps = this.gaps();
      open = open.filter(([, landing]) => {
        const { item, share, ends } = landing;
        const miss = gaps[item] - widths[item] / 2;
        if (!(Math.abs(miss) >= widths[item] / 2)) return false;
        const [near, atNear, far, atFar] = ends;
        const [other, atOther] = miss * Math.sign(atNear) < 0 ? [near, atNear] : [far, atFar / 2];
        landing.ends = [share, miss, other, atOther];
        landing.share = share + ((other - share) * miss) / (miss - atOther);
        return true;
      });
    }
  }

  /** How far each gap moves when each state that it reads does, by `share` of itself and its `floor`. */
  private measure(reach: Float64Array, share: number, floor: (state: number) => number): void {
    if (this.terms === NONE) return;
    const { before, saved } = this;
    const { state } = this.problem.workspace;
    const { cells } = this.problem.kernel;
    const sum = new Float64Array(reach.length);
    before.set(this.gaps());
    saved.set(state);
    const { states } = this.terms;
    // A product of two states that are both zero moves only when they do together.
    for (const together of [...states.map((k) => [k]), ...(states.length > 1 ? [states] : [])]) {
      for (const k of together) {
        const least = floor(k);
        for (let i = k * cells; i < (k + 1) * cells; i++)
          state[i] += least + share * Math.abs(state[i]);
      }
      const moved = this.gaps();
      for (let i = 0; i < sum.length; i++) sum[i] += Math.abs(moved[i] - before[i]) || 0;
      for (const k of together) state.set(saved.subarray(k * cells, (k + 1) * cells), k * cells);
    }
    for (const term of [...this.terms.powers, ...this.terms.switches]) {
      for (let i = term * cells; i < (term + 1) * cells; i++)
        reach[i] = sum[i] < Infinity ? sum[i] : 0;
    }
  }

  private gaps(): Float64Array {
    const { routines, workspace } = this.problem;
    routines.gaps?.();
    return workspace.values.subarray(0, this.widths.length);
  }
}
