// The iterations for the masters. Each one's balance is written as gains = losses, two sums of
// positive terms, whose sizes say how far off it is and how much of a miss is rounding.

import { eliminate } from "../graph/elimination.js";
import type { Graph } from "../graph/graph.js";
import type { Loop, Node } from "../graph/node.js";
import { STEP_TOLERANCE } from "../graph/root.js";
import { bufferMatrix, distribute, splitComponents } from "./mass-action.js";
import type { Distribution, Level, MassAction, Split } from "./mass-action.js";

/** Added to every total during the search, so that a total of zero still has a logarithm and a derivative. */
const TRACE = 1e-100;
/** A balance is met when it holds to this share of its terms: rounding, in products or in logs. */
const ROUNDING = { products: 2e-15, logs: 1e-12 };
/** The range of a logarithm that cannot overflow a product, and the range searched in logs. */
const LOG_RANGE = { products: 500, logs: 5000, underflow: 700 };
/** Newton's step gives way to bisection unless it is this much shorter than the last. */
const LEAST_SHRINKING = 0.7;
/** The longest Newton step in u, for one master. */
const LARGEST_STEP = 1.5;
/** Newton's method takes over from scaling when every balance holds within e to this power. */
const NEAR = 2;
/** Keeps Newton's matrix regular where one complex holds nearly all of two totals. */
const DAMPING = 1e-15;
const MOST_STEPS = { bracketed: 200, damped: 5000 };

/** The amounts of a group's species. They are NaN where the totals have no solution. */
export function speciate(g: Graph, problem: MassAction): Node[] {
  const split = splitComponents(problem);
  if (split.masters.length === 0) return [...distribute(g, split, []).amounts];
  const loop = split.masters.length === 1 ? bracketed(g, split) : damped(g, split);
  const solution = distribute(g, split, levelsOf(g, split, loop.results));
  const solve = eliminate(g, dampedMatrix(g, split, solution));
  loop.equations = {
    residuals: balances(g, split, solution).map(({ residual }) => residual),
    solve: (right) =>
      solve(right).map((change) => (isDirect(split) ? g.mul(change, loop.results[0]) : change)),
  };
  return withoutTraces(g, split, solution.amounts);
}

/**
 * Takes the trace out of each total of positive terms again, so that a total of zero leaves exactly
 * nothing and keeps its derivative. One that has dipped below zero is carried by the component itself.
 */
function withoutTraces(g: Graph, split: Split, found: readonly Node[]): Node[] {
  const amounts = [...found];
  split.masters.forEach(({ key, total }, m) => {
    if (isSigned(split, m)) return;
    const share = g.traces.removal(g.max(total, 0), TRACE);
    split.counts.forEach((row, i) => row[m] > 0 && (amounts[i] = g.mul(amounts[i], share)));
    const own = split.problem.species.findIndex(
      ({ formula }) => formula.size === 1 && formula.get(key) === 1,
    );
    amounts[own] = g.select(g.lt(total, 0), total, amounts[own]);
  });
  return amounts;
}

function isSigned(split: Split, m: number): boolean {
  return split.counts.some((row) => row[m] < 0);
}

function balances(g: Graph, split: Split, { positive }: Distribution) {
  return split.masters.map(({ total }, m) => {
    const side = (sign: number) =>
      g.total(positive.map((amount, i) => g.mul(Math.max(0, sign * split.counts[i][m]), amount)));
    const deficit = isSigned(split, m) ? g.sub(g.max(total, 0), total) : g.zero;
    const gains = g.add(side(1), deficit);
    const losses = g.add(side(-1), g.add(g.max(total, 0), TRACE));
    const residual = g.sub(gains, losses);
    const rounding = split.problem.extreme ? ROUNDING.logs : ROUNDING.products;
    const met = g.le(g.abs(residual), g.mul(rounding, g.min(gains, losses)));
    return { gains, losses, residual, met };
  });
}

function dampedMatrix(g: Graph, split: Split, solution: Distribution): Node[][] {
  const matrix = bufferMatrix(g, solution);
  if (matrix.length === 1) return matrix;
  balances(g, split, solution).forEach(({ gains }, m) => {
    matrix[m][m] = g.add(matrix[m][m], g.mul(DAMPING, gains));
  });
  return matrix;
}

function coldStart(g: Graph, split: Split, m: number): Node {
  const { total, guess } = split.masters[m];
  if (guess !== undefined || isSigned(split, m)) return g.node(guess ?? 0);
  return g.ln(g.add(g.max(total, 0), TRACE));
}

/** Whether the unknown is the one master's activity itself, so that a step needs no exp or ln. */
function isDirect({ masters, problem }: Split): boolean {
  return masters.length === 1 && !problem.extreme;
}

function levelsOf(g: Graph, split: Split, unknowns: readonly Node[]): Level[] {
  return unknowns.map((unknown) =>
    isDirect(split)
      ? { value: unknown, log: g.ln(unknown) }
      : { value: g.exp(unknown), log: unknown },
  );
}

/** One master: Newton's method in u, inside a bracket that is halved in u when that is slow. */
function bracketed(g: Graph, split: Split): Loop {
  const direct = isDirect(split);
  const reach = (sign: number) => {
    const power = Math.max(...split.counts.map(([count]) => sign * count));
    if (!direct) return sign * LOG_RANGE.logs;
    return Math.exp(sign * (power > 0 ? LOG_RANGE.products / power : LOG_RANGE.underflow));
  };
  const start = coldStart(g, split, 0);
  return g.loop({
    start: [direct ? g.exp(start) : start, reach(-1), reach(1), Infinity],
    results: 1,
    limit: MOST_STEPS.bracketed,
    step([unknown, lastLow, lastHigh, lastStep]) {
      const at = distribute(g, split, levelsOf(g, split, [unknown]));
      const [{ gains, losses, residual, met }] = balances(g, split, at);
      const [[buffer]] = bufferMatrix(g, at);
      const step = g.select(met, 0, g.clamp(g.div(residual, buffer), -LARGEST_STEP, LARGEST_STEP));
      // (2 - s) / (2 + s) is exp(-s) to second order, which is all that Newton's method needs.
      const tried = direct
        ? g.div(g.mul(unknown, g.sub(2, step)), g.add(2, step))
        : g.sub(unknown, step);
      const tooLow = g.lt(gains, losses);
      const [low, high] = [g.select(tooLow, unknown, lastLow), g.select(tooLow, lastHigh, unknown)];
      const middle = direct
        ? g.mul(g.apply("sqrt", low), g.apply("sqrt", high))
        : g.mul(0.5, g.add(low, high));
      const done = g.lt(g.abs(step), STEP_TOLERANCE);
      const inside = g.and(g.lt(low, tried), g.lt(tried, high));
      const trusted = g.or(
        done,
        g.and(inside, g.lt(g.abs(step), g.mul(LEAST_SHRINKING, lastStep))),
      );
      return {
        next: [
          g.select(trusted, tried, middle),
          low,
          high,
          g.select(trusted, g.abs(step), Infinity),
        ],
        done,
      };
    },
  });
}

/**
 * Several masters. Far from the solution it takes steps of generalised iterative scaling (Darroch
 * and Ratcliff 1972), and near it Newton steps that change no amount by more than a factor of e.
 * Both lower the same convex function, so it converges from any start.
 */
function damped(g: Graph, split: Split): Loop {
  const size = Math.max(...split.counts.map((row) => row.reduce((s, n) => s + Math.abs(n), 0)));
  const largest = (values: readonly Node[]) => g.fold("max", values.map(g.abs), 0);
  return g.loop({
    start: split.masters.map((_, m) => coldStart(g, split, m)),
    results: split.masters.length,
    limit: MOST_STEPS.damped,
    step(u) {
      const at = distribute(g, split, levelsOf(g, split, u));
      const sides = balances(g, split, at);
      const misses = sides.map(({ gains, losses }) =>
        g.clamp(g.ln(g.div(gains, losses)), -LOG_RANGE.products, LOG_RANGE.products),
      );
      const solve = eliminate(g, dampedMatrix(g, split, at));
      const newton = solve(sides.map(({ residual, met }) => g.select(met, 0, residual)));
      const change = largest(
        split.counts.map((row) => g.total(row.map((n, m) => g.mul(n, newton[m])))),
      );
      const near = g.and(g.le(largest(misses), NEAR), g.lt(change, Infinity));
      const shortening = g.div(1, g.max(change, 1));
      const next = u.map((log, m) =>
        g.sub(log, g.select(near, g.mul(newton[m], shortening), g.mul(misses[m], 1 / size))),
      );
      return { next, done: g.and(near, g.lt(change, STEP_TOLERANCE)) };
    },
  });
}
