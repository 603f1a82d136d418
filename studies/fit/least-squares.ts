// Bounded nonlinear least squares: Levenberg-Marquardt as a trust-region method (Moré 1978). Unlike
// his, the region is a sphere in the caller's coordinates, so that a parameter with little effect
// does not leap away; steps come from a singular value decomposition; and bounds are an active set.

import { Matrix, SingularValueDecomposition } from "ml-matrix";

export interface Evaluation {
  readonly residuals: readonly number[];
  /** For each coordinate, the derivative of each residual. */
  readonly columns: readonly (readonly number[])[];
}

export interface Objective<Found extends Evaluation> {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  /** The solver's tolerance for each residual. */
  readonly noise: readonly number[];
  /** Undefined where the model has no solution. */
  evaluate(point: readonly number[]): Found | undefined;
}

export interface Minimum<Found> {
  readonly point: readonly number[];
  readonly found: Found;
  /** The sum of the squared residuals. */
  readonly cost: number;
  /** `stalled`: the slope promises a gain that no step delivers. */
  readonly ending: "converged" | "stalled" | "exhausted";
}

/** The trust region's radius. A step of 1 changes a parameter by a factor of about e. */
const RADIUS = { first: 1, most: 2.5, least: 1e-7 };
/** The region shrinks after a step with a `poor` share of its promised gain, and grows after a `good`. */
const GAIN = { poor: 0.25, good: 0.75 };
/** The second step's greatest length, as a share of the first's. */
const CORRECTION = 0.25;
/**
 * The search is `done` when a step of the first radius promises less than this share of one
 * residual's variance, which is a thousandth of a standard error. A stall within a tenth is `near`.
 */
const PROMISE = { done: 1e-6, near: 1e-2 };
/** With data that can be met exactly, the search goes on to this share of the solver's error. */
const EXACT = 1e-4;
/** Directions whose singular value is under this share of the largest are not moved along. */
const FLAT = 1e-10;
/** The error of a whole run may be this many times the tolerance of each step. */
const ACCUMULATED = 30;
export const MAX_STEPS = 200;

export const sumOfSquares = (values: readonly number[]) =>
  values.reduce((sum, value) => sum + value * value, 0);
const dot = (a: readonly number[], b: readonly number[]) =>
  a.reduce((sum, value, i) => sum + value * b[i], 0);

/** One singular value for each column, with its left and right vector, even with too few rows. */
export function decompose(columns: Evaluation["columns"]) {
  if (columns.length === 0) return [];
  const rows = columns[0].length;
  const matrix = Matrix.zeros(Math.max(rows, columns.length), columns.length);
  columns.forEach((column, j) => column.forEach((value, i) => matrix.set(i, j, value)));
  const { diagonal, leftSingularVectors, rightSingularVectors } = new SingularValueDecomposition(
    matrix,
  );
  return diagonal.map((size, k) => ({
    size,
    left: leftSingularVectors.getColumn(k).slice(0, rows),
    right: rightSingularVectors.getColumn(k),
  }));
}

/** The step within `radius` that brings the linearised residuals closest to zero. */
function dampedStep({ columns, residuals }: Evaluation, radius: number): number[] {
  const all = decompose(columns);
  const modes = all.filter(({ size }) => size > FLAT * all[0].size);
  const slopes = modes.map(({ size, left }) => size * dot(left, residuals));
  const along = (damping: number) => modes.map(({ size }, k) => -slopes[k] / (size ** 2 + damping));
  let damping = 0;
  // Newton's method on 1 / length, which is concave and so is approached from one side.
  for (let round = 0; round < 50; round++) {
    const parts = along(damping);
    const length = Math.hypot(...parts);
    if (length <= 1.01 * radius) break;
    const bend = modes.reduce((sum, { size }, k) => sum + parts[k] ** 2 / (size ** 2 + damping), 0);
    damping += ((length / radius - 1) * length ** 2) / bend;
  }
  const parts = along(damping);
  return columns.map((_, j) => modes.reduce((sum, { right }, k) => sum + parts[k] * right[j], 0));
}

/** Goes as far as the first bound, holds that coordinate there, and goes on with the others. */
function boundedStep(
  { lower, upper }: Objective<Evaluation>,
  from: readonly number[],
  { columns, residuals }: Evaluation,
  radius: number,
): { point: number[]; promised: number } {
  const point = [...from];
  let left = residuals;
  let free = from.flatMap((value, j) => {
    const slope = dot(columns[j], residuals);
    return (value <= lower[j] && slope >= 0) || (value >= upper[j] && slope <= 0) ? [] : [j];
  });
  for (let room = radius; free.length > 0;) {
    const step = dampedStep({ columns: free.map((j) => columns[j]), residuals: left }, room);
    const limits = free.map((j, k) => (step[k] > 0 ? upper[j] : lower[j]));
    const shares = free.map((j, k) =>
      step[k] === 0 ? Infinity : (limits[k] - point[j]) / step[k],
    );
    const share = Math.min(1, ...shares);
    free.forEach((j, k) => {
      point[j] = shares[k] <= share ? limits[k] : point[j] + share * step[k];
      left = left.map((value, i) => value + share * step[k] * columns[j][i]);
    });
    if (share === 1) break;
    free = free.filter((_, k) => shares[k] > share);
    room = Math.max(room - share * Math.hypot(...step), GAIN.poor * room);
  }
  return { point, promised: sumOfSquares(residuals) - sumOfSquares(left) };
}

/** `first` is the evaluation at `start`. */
export function minimise<Found extends Evaluation>(
  objective: Objective<Found>,
  start: readonly number[],
  first: Found,
): Minimum<Found> {
  const { noise } = objective;
  const visit = (point: readonly number[]) => {
    const found = objective.evaluate(point);
    return found && { point, found, cost: sumOfSquares(found.residuals) };
  };
  let best = { point: start, found: first, cost: sumOfSquares(first.residuals) };
  let radius = RADIUS.first;
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const { point, found, cost } = best;
    const variance = cost / noise.length;
    const prospect = boundedStep(objective, point, found, RADIUS.first).promised;
    if (prospect <= PROMISE.done * variance + EXACT ** 2 * sumOfSquares(noise))
      return { ...best, ending: "converged" };
    const { point: next, promised } = boundedStep(objective, point, found, radius);
    const length = Math.hypot(...next.map((value, j) => value - point[j]));
    let trial = visit(next);
    // A straight step climbs the side of a curved valley, and a short second one comes down again.
    if (trial && cost - trial.cost < GAIN.good * promised) {
      const down = boundedStep(objective, next, trial.found, CORRECTION * length);
      const helps = cost - trial.cost + down.promised > GAIN.good * promised;
      const corrected = helps ? visit(down.point) : undefined;
      if (corrected && corrected.cost < trial.cost) trial = corrected;
    }
    const gain = cost - (trial?.cost ?? Infinity);
    if (trial && gain > 0) best = trial;
    if (gain > GAIN.good * promised) radius = Math.min(RADIUS.most, Math.max(radius, 2 * length));
    if (gain > GAIN.poor * promised) continue;
    radius = Math.min(radius, length) / (gain > 0 ? 2 : 4);
    // What the solver's error alone can do to the cost.
    const crossed = Math.sqrt(sumOfSquares(noise.map((error, i) => error * found.residuals[i])));
    const blur = (times: number) => times ** 2 * sumOfSquares(noise) + 2 * times * crossed;
    if (prospect <= blur(1)) return { ...best, ending: "converged" };
    if (radius >= RADIUS.least) continue;
    const isNear = prospect <= PROMISE.near * variance + blur(ACCUMULATED);
    return { ...best, ending: isNear ? "converged" : "stalled" };
  }
  return { ...best, ending: "exhausted" };
}
