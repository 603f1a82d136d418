// Newton's method on the rates, shifted like an implicit Euler step of great length, which keeps
// every conserved total. It is only trusted near its start, where the root is the one that the
// trajectory is heading for.

import type { Bands } from "../integrators/bands.js";
import type { Problem } from "../problem.js";
import { conservedTotals, project } from "./conservation.js";

/** A rate is zero when changes of this share in the states would explain it. */
const ROUNDING = 1e-14;
/** It is clearly not zero at this many times that. */
const CLEAR = 100;
/** A state counts as zero below this share of its size. */
const NEGLIGIBLE = 1e-15;
/** The size of a state with a band is at most this many times the least width of that. */
const WITHIN_BAND = 1e8;
/** The shift starts at this share of the fastest rate, and falls by `cut` while progress is slow. */
const SHIFT = { first: 1e-10, cut: 1e-3, least: 1e-19 };
const SLOW_PROGRESS = 0.3;
/** When steps stop shrinking, the root stands if they are below this share of the states. */
const NOISE = 1e-10;
/** Its rates must then be within this many times their rounding, which speciation can add to. */
const UNDERRATED = 1e6;
/** A loss of high order never comes to that, so after this time the steps alone decide. */
const AGES = 1e30;
/** A front at a kink moves by one cell in each step, so a grid gets two more for each cell. */
const MAX_STEPS = 60;

export interface Neighbourhood {
  /** Each state may move by `share` of itself and of its `slack`. */
  readonly share: number;
  readonly slack: Float64Array;
  /** The size of each state, and the time that the trajectory has taken so far. */
  readonly sizes: Float64Array;
  readonly elapsed: number;
}

/** For each rate, the change that rounding in the states can make; and the fastest rate constant. */
function roundingOf(
  { kernel, workspace, ownStates }: Problem,
  sizes: Float64Array,
  noise: Float64Array,
): number {
  const { cells, pattern } = kernel;
  const { state, jacobian, links } = workspace;
  let fastest = 0;
  noise.fill(0);
  for (let first = 0; first < kernel.states.length; first += ownStates) {
    // A sensitivity's rate is made of the same terms as its state's.
    if (first > 0) noise.copyWithin(first * cells, 0, ownStates * cells);
    for (let index = 0; index < pattern.entries.length; index++) {
      const [row, column, link] = pattern.entries[index];
      const [slopes, from, to] = [index * cells, (first + column) * cells, (first + row) * cells];
      const targets = link < 0 ? undefined : links[link];
      const floor = NEGLIGIBLE * sizes[first + column];
      const isOwn = row === column;
      for (let cell = 0; cell < cells; cell++) {
        const slope = Math.abs(jacobian[slopes + cell]);
        const size = Math.abs(state[from + (targets ? targets[cell] : cell)]);
        // Of another state that is negligible, no more can be missing than there is.
        noise[to + cell] += slope * (ROUNDING * size + (isOwn || size > floor ? floor : size));
        if (isOwn && slope > fastest) fastest = slope;
      }
    }
  }
  return fastest;
}

/** The items of the workspace's state whose rates, which it leaves in `change`, are well above rounding. */
export function movingItems(problem: Problem, time: number, sizes: Float64Array): number[] {
  const { change } = problem.workspace;
  const noise = new Float64Array(change.length);
  problem.rates(time);
  problem.jacobian(time);
  roundingOf(problem, sizes, noise);
  return [...change.keys()].filter((i) => Math.abs(change[i]) > CLEAR * noise[i]);
}

/** Moves the workspace's state to a root near it, with the Jacobian there. False if it finds none. */
export function findNearbyRoot(
  problem: Problem,
  time: number,
  near: Neighbourhood,
  bands?: Bands,
): boolean {
  const { state, change } = problem.workspace;
  const { cells } = problem.kernel;
  const start = state.slice();
  const noise = new Float64Array(state.length);
  // Inside a band, far less than a state's size is enough to tell one rate from another.
  const sizes = near.sizes.map((size, k) =>
    Math.min(size, WITHIN_BAND * (bands?.floors.get(k) ?? size)),
  );
  let laws: Float64Array[] | undefined;
  let [shift, lastSize] = [NaN, Infinity];

  /** Turns the rates into a step, and returns its size. */
  function solve(): number {
    laws ??= conservedTotals(problem);
    const drift = laws.length > 0 && start.map((value, i) => shift * (value - state[i]));
    if (drift) project(laws, noise, change, drift);
    problem.solver.solve();
    let size = 0;
    for (let k = 0, i = 0; k < near.slack.length; k++) {
      for (const end = i + cells; i < end; i++)
        size = Math.max(size, Math.abs(change[i]) / (Math.abs(start[i]) + near.slack[k]));
    }
    return size;
  }

  /** A slow pool's rate can hide in the rounding of fast ones. Steps that keep shrinking are real. */
  function polish(): void {
    for (let size = solve(); size > NOISE && size < near.share;) {
      const [kept, last] = [state.slice(), size];
      change.forEach((step, i) => (state[i] += step));
      problem.rates(time);
      size = solve();
      if (!(size < SLOW_PROGRESS * last)) return state.set(kept);
    }
  }

  for (let round = 0; round < MAX_STEPS + 2 * cells; round++) {
    problem.rates(time);
    problem.jacobian(time);
    const fastest = roundingOf(problem, sizes, noise);
    if (round === 0) shift = Math.min(SHIFT.first * fastest, SHIFT.cut / near.elapsed);
    if (change.every((rate, i) => Math.abs(rate) <= noise[i])) {
      if (round > 0 || (shift > 0 && problem.factor(shift))) polish();
      return true;
    }
    if (!(shift > 0) || !problem.factor(shift)) return false;
    const isAlmostAtRest =
      near.elapsed > AGES || change.every((rate, i) => Math.abs(rate) <= UNDERRATED * noise[i]);
    const size = solve();
    const isWhole = !problem.kernel.steep || bands?.shorten(near.slack);
    for (let k = 0, i = 0; k < near.slack.length; k++) {
      for (const end = i + cells; i < end; i++) {
        state[i] += change[i];
        const scale = Math.abs(start[i]) + near.slack[k];
        if (!(Math.abs(state[i] - start[i]) <= near.share * scale)) return false;
      }
    }
    if (isWhole && size > SLOW_PROGRESS * lastSize) {
      if (shift > SHIFT.least * fastest) shift *= SHIFT.cut;
      else if (size >= lastSize) return size < NOISE && isAlmostAtRest;
    }
    lastSize = isWhole ? size : Infinity;
  }
  return false;
}
