// Warm starts that do not depend on the order of the members. A few members that span the sweep,
// the anchors, are solved from the initial state beforehand. Every member then follows the steady
// state from its nearest anchor by natural-parameter continuation.
//
// That gives the state which a long run would reach only if there is one branch of steady states
// and it has forgotten the initial state. So each anchor must also be reached from another in
// small steps: a fold, a second branch or a conserved total between them rules warm starts out.
// A branch that lies between the anchors escapes that test, so warm starts must be asked for.

import { StoichError } from "../../runtime/errors.js";
import { sizesOf } from "../../runtime/integrators/sizes.js";
import type { Simulator } from "../../runtime/simulator.js";
import { takeSnapshot } from "../../runtime/snapshot.js";
import { findNearbyRoot } from "../../runtime/steady/newton.js";
import type { Member } from "./design.js";
import type { Setup } from "./model.js";
import { spread } from "./random.js";

type Point = Member["values"];
type SetupAt = (values: Point) => Setup;

export interface Anchor {
  readonly values: Point;
  readonly state: readonly number[];
}

/** Two for each parameter and one more, up to `most`, each of which must serve `members`. */
const ANCHORS = { most: 17, members: 10, candidates: 2000 };
/** A step may move a state by `share` of itself and of its peak; so many steps are tried. */
const STRIDE = { check: { share: 0.1, tries: 400 }, member: { share: 0.5, tries: 24 } };
/** The step in the parameters grows after a success and is cut after a failure. */
const STEP = { growth: 1.5, cut: 1 / 3, least: 1e-5 };
/** As shares of a state's peak: how closely two solutions agree, and how far one may be below zero. */
const [AGREEMENT, ROUNDING] = [1e-7, 1e-9];
/** Newton's method is shifted as if the state had had this long to settle. */
const ELAPSED = 1e6;

/** The squared distance, with each parameter scaled by its range, logarithmically where it can be. */
function metricOf(points: readonly Point[]): (a: Point, b: Point) => number {
  const gaps = points[0].map((_, k) => {
    const values = points.map((point) => point[k]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const gap = (a: number, b: number) => (low > 0 && a * b > 0 ? Math.log(a / b) : a - b);
    const range = gap(high, low) || 1;
    return (a: number, b: number) => gap(a, b) / range;
  });
  return (a, b) => gaps.reduce((sum, gap, k) => sum + gap(a[k], b[k]) ** 2, 0);
}

function indexOfLeast(values: readonly number[]): number {
  return values.indexOf(Math.min(...values));
}

/** The steady state at `to`, which is also left in the workspace, if the path there is smooth. */
function follow(
  setupAt: SetupAt,
  from: Anchor,
  to: Point,
  { share, tries }: typeof STRIDE.check,
): ArrayLike<number> | undefined {
  let state = Float64Array.from(from.state);
  for (let [done, step] = [0, 1]; tries-- > 0 && step > STEP.least;) {
    const next = Math.min(1, done + step);
    const between = (a: number, b: number) =>
      a * b > 0 ? a * (b / a) ** next : a + next * (b - a);
    const { simulator, request } = setupAt(
      next === 1 ? to : to.map((value, k) => between(from.values[k], value)),
    );
    const { problem } = simulator;
    const time = simulator.begin(request).from;
    const root = problem.workspace.state;
    const sizes = sizesOf(problem);
    const isPossible = (value: number, i: number) =>
      value >= -ROUNDING * sizes[Math.floor(i / problem.kernel.cells)] || problem.stateAt(i).signed;
    root.set(state);
    problem.earliest = problem.latest = time;
    const near = { share, slack: sizes, sizes, elapsed: ELAPSED };
    if (findNearbyRoot(problem, time, near) && root.every(isPossible)) {
      if (next === 1) return root;
      [state, done, step] = [root.slice(), next, step * STEP.growth];
    } else step = (next - done) * STEP.cut;
  }
  return undefined;
}

/** Members that lie as far apart as they can (Gonzalez 1985), each with its nearest forerunner. */
function spanning(points: readonly Point[], count: number): { values: Point; parent: number }[] {
  const distance = metricOf(points);
  const chosen = [{ values: points[0], parent: -1 }];
  const gaps = points.map((point) => distance(point, points[0]));
  while (chosen.length < count && Math.max(...gaps) > 0) {
    const values = points[gaps.indexOf(Math.max(...gaps))];
    const parent = indexOfLeast(chosen.map((other) => distance(other.values, values)));
    chosen.push({ values, parent });
    points.forEach((point, k) => (gaps[k] = Math.min(gaps[k], distance(point, values))));
  }
  return chosen;
}

/** What the work gives, unless the model or the solver fails at it. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof StoichError) return undefined;
    throw error;
  }
}

/** None where warm starts would not pay, or cannot be trusted. */
export function findAnchors(
  setupAt: SetupAt,
  member: (index: number) => Member,
  count: number,
): Anchor[] {
  const points = spread(count, ANCHORS.candidates).map((index) => member(index).values);
  const wanted = Math.min(ANCHORS.most, 2 * points[0].length + 1);
  if (count < ANCHORS.members * wanted) return [];
  const chosen = spanning(points, wanted);
  const varies = (list: readonly Point[], k: number) => list.some((one) => one[k] !== list[0][k]);
  const tested = chosen.map(({ values }) => values);
  if (points[0].some((_, k) => varies(points, k) && !varies(tested, k))) return [];

  const anchors: Anchor[] = [];
  const isSound = ({ values, parent }: (typeof chosen)[number]) => {
    const { simulator, request } = setupAt(values);
    const { problem } = simulator;
    simulator.steady(request);
    const state = [...problem.workspace.state];
    const sizes = sizesOf(problem);
    anchors.push({ values, state });
    const warm = parent < 0 ? state : follow(setupAt, anchors[parent], values, STRIDE.check);
    const agrees = (value: number, i: number) =>
      Math.abs(value - (warm?.[i] ?? NaN)) <=
      AGREEMENT * sizes[Math.floor(i / problem.kernel.cells)];
    return state.every(agrees);
  };
  return attempt(() => chosen.every(isSound)) ? anchors : [];
}

/** Gives a member's steady state, or nothing if it must be found from the initial state. */
export function warmStarter(
  setupAt: SetupAt,
  anchors: readonly Anchor[],
): (values: Point) => ReturnType<Simulator["steady"]> | undefined {
  if (anchors.length === 0) return () => undefined;
  const distance = metricOf(anchors.map(({ values }) => values));
  return (values) =>
    attempt(() => {
      const nearest = anchors[indexOfLeast(anchors.map((one) => distance(one.values, values)))];
      const { simulator, request } = setupAt(values);
      const { problem } = simulator;
      const { from } = simulator.begin(request);
      if (!follow(setupAt, nearest, values, STRIDE.member)) return undefined;
      // The solver of `stoich steady` has the last word, with its tests of sign and stability.
      const start = takeSnapshot(problem, from, false, problem.workspace.parameters);
      return simulator.steady({ ...request, start });
    });
}
