// The steady state is the one that a long run would reach. So the equations are integrated with
// the time held, loosely and in ever longer steps, and Newton's method finishes once it is near.

import { StoichError } from "../errors.js";
import { Accuracy } from "../integrators/accuracy.js";
import { largestOf, sizesOf, termsOf } from "../integrators/sizes.js";
import type { Supervisor } from "../integrators/supervisor.js";
import { DEFAULT_RTOL } from "../options.js";
import type { Problem } from "../problem.js";
import { Crossings } from "../time/crossings.js";
import { ProgressMonitor } from "../time/progress.js";
import { Growth, hasNegative, interrupted, notFound, restsUnstably } from "./diagnosis.js";
import { findNearbyRoot } from "./newton.js";
import { isPathDependent } from "./path-dependence.js";
import { isUnstable } from "./stability.js";

/**
 * How closely the trajectory is followed: to `rtol` of each value and of the share `negligible` of
 * its state's peak, for at most so many steps. A grid's fronts would make the closer way slow.
 */
const PSEUDO_TRANSIENT = {
  box: { rtol: 1e-5, negligible: 0, steps: 200_000 },
  grid: { rtol: 1e-2, negligible: 1e-3, steps: 50_000 },
};
/** The root must be within this share of where the trajectory has come to. */
const NEAR = 0.02;
/** Newton's method is tried each time the elapsed time has grown by this factor. */
const TRY_EVERY = 4;
/** A state may also move by this share of the largest value that it has had. */
const SLACK = 1e-3;
const LONGEST = 1e40;
/** A step below this share of the time is lost in its rounding. The clock is then set back to zero. */
const [UNRESOLVED, MAX_REWINDS] = [1e-12, 10];
/** The way that is left is taken to be this many times the way so far. */
const FAR = 1000;
/** A state that has grown for long, to this many times its size, is not taken to have stopped at once. */
const SWOLLEN = 1e6;
/** Closer than this, the way cannot be told from rounding. */
const MIN_RTOL = 1e-10;

type PseudoTransient = typeof PSEUDO_TRANSIENT.box & {
  readonly sizes: Float64Array;
  readonly near?: number;
};

/**
 * Moves the workspace's state to the steady state, with the time held at `time`. If that depends on
 * the way there, as in a closed system, the way is followed again to `rtol`, where one is given. One
 * that rests on a switch is followed on to a tight `rtol`, which narrows the switch's band.
 */
export function findSteadyState(
  problem: Problem,
  integrator: Supervisor,
  time: number,
  rtol?: number,
): void {
  const { state } = problem.workspace;
  const { x, cells } = problem.kernel;
  const start = state.slice();
  const loose = x && cells > 1 ? PSEUDO_TRANSIENT.grid : PSEUDO_TRANSIENT.box;
  const sizes = sizesOf(problem);
  const { peaks, isNegative } = follow(problem, integrator, time, { ...loose, sizes });
  if (rtol === undefined) return;
  const hasMoved = (k: number) =>
    start.subarray(k * cells, (k + 1) * cells).some((value, i) => value !== state[k * cells + i]);
  const moved = peaks.map((peak, k) => (k < problem.ownStates && hasMoved(k) ? peak : 0));
  if (isNegative || (moved.some((size) => size > 0) && isPathDependent(problem, moved)))
    state.set(start);
  else if (rtol >= DEFAULT_RTOL || !integrator.bands.isInside) return;
  const close = Math.max(rtol, MIN_RTOL);
  follow(problem, integrator, time, {
    ...PSEUDO_TRANSIENT.box,
    sizes,
    rtol: Math.min(close, PSEUDO_TRANSIENT.box.rtol),
    near: Math.min(NEAR, close),
  });
}

/** Returns the largest value that each state has had, and whether the steps left one below zero. */
function follow(
  problem: Problem,
  integrator: Supervisor,
  time: number,
  approach: PseudoTransient,
): { peaks: Float64Array; isNegative: boolean } {
  const { state } = problem.workspace;
  const { bands } = integrator;
  const start = state.slice();
  const { sizes } = approach;
  const accuracy = new Accuracy(problem, approach.rtol, undefined, sizes);
  const growth = new Growth(problem, sizes, time);
  let progress = new ProgressMonitor(problem, integrator, accuracy, 0);
  const warnings = problem.warnings.length;
  const peaks = new Float64Array(sizes.length);
  problem.earliest = problem.latest = time;
  integrator.restart(0, 1, accuracy);
  const crossings = Crossings.of(problem, accuracy);
  crossings?.reset();

  let [tried, origin, rewinds] = [0, 0, 0];
  const elapsed = () => origin + integrator.time;
  for (let steps = 0; steps < approach.steps && elapsed() < LONGEST; steps++) {
    if (elapsed() >= TRY_EVERY * tried) {
      tried = elapsed();
      state.set(integrator.state);
      const largest = largestOf(problem);
      growth.note(largest);
      for (const [k, terms] of termsOf(problem)) largest[k] = Math.max(largest[k], terms);
      largest.forEach((value, k) => {
        peaks[k] = Math.max(peaks[k], value, peaks[k % problem.ownStates]);
      });
      accuracy.loosen(peaks, accuracy.rtol * approach.negligible);
      const slack = peaks.map((peak, k) => SLACK * (peak || accuracy.atol[k]));
      const scales = peaks.map((peak, k) => peak || sizes[k]);
      const { lasting } = growth;
      const isSwelling = lasting !== undefined && largest[lasting] > SWOLLEN * sizes[lasting];
      const near = { share: approach.near ?? NEAR, slack, sizes: scales, elapsed: tried };
      const found = !isSwelling && findNearbyRoot(problem, time, near, bands);
      if (found && !isUnstable(problem, (i) => start[i] === 0 && state[i] === 0)) {
        const causes = problem.warnings.splice(warnings);
        return { peaks, isNegative: hasNegative(problem, time, scales, causes) };
      }
      if (found && state.every((value, i) => value === integrator.state[i]))
        throw restsUnstably(problem);
      integrator.forgetMatrix();
    }
    try {
      integrator.step(Infinity);
      progress.note(integrator.time, FAR * integrator.time);
    } catch (error) {
      state.set(integrator.state);
      if (!(error instanceof StoichError && error.kind === "solver")) throw error;
      const { time: reached, lastTime } = integrator;
      const isLate = reached - lastTime < UNRESOLVED * reached && ++rewinds <= MAX_REWINDS;
      const unbounded = growth.unbounded("stuck");
      if (unbounded || !isLate) throw unbounded ?? interrupted(error);
      origin += reached;
      progress = new ProgressMonitor(problem, integrator, accuracy, 0);
      integrator.restart(0, 1, accuracy);
      continue;
    }
    const crossing = crossings?.first(integrator, integrator.time);
    if (crossing === undefined) continue;
    integrator.interpolate(crossing);
    crossings?.pass(time, time, () => false, crossing);
    crossings?.reset();
    integrator.restart(crossing, crossing || 1, accuracy);
  }
  state.set(integrator.state);
  throw (
    growth.unbounded(elapsed() < LONGEST ? "not yet" : "forever") ??
    notFound(
      problem,
      time,
      peaks.map((peak, k) => peak || sizes[k]),
      elapsed(),
    )
  );
}
