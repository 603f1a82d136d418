// The iterations for the masters. Each one's balance is written as gains = losses, two sums of
// positive terms, whose sizes say how far off it is and how much of a miss is rounding.

import { listOf } from "../../dsl/report.js";
import { STEP_TOLERANCE, TRACE } from "../../math/speciation/problem.js";
import { eliminate } from "../graph/elimination.js";
import type { Graph } from "../graph/graph.js";
import type { Loop, Node } from "../graph/node.js";
import { searchRoot } from "../graph/root.js";
import { bufferMatrix, distribute, splitComponents } from "./mass-action.js";
import type { Distribution, Level, MassAction, Split } from "./mass-action.js";

/** A balance is met when it holds to this share of its terms: rounding, in products or in logs. */
const ROUNDING = { products: 2e-15, logs: 1e-12 };
/** The range of a logarithm that cannot overflow a product, and the range searched in logs. */
const LOG_RANGE = { products: 500, logs: 5000, underflow: 700 };
/** The longest Newton step in u, for one master. */
const LARGEST_STEP = 1.5;
/** Newton's method takes over from scaling when every balance holds within e to this power. */
const NEAR = 2;
/** Keeps Newton's matrix regular where one complex holds nearly all of two totals. */
const DAMPING = 1e-15;
const MAX_STEPS = { bracketed: 200, damped: 5000 };

/** The amounts of a group's species. They are NaN where the totals have no solution. */
export function speciate(g: Graph, problem: MassAction): Node[] {
  const split = splitComponents(problem);
  if (split.masters.length === 0) return [...distribute(g, split, []).amounts];
  const loop = split.masters.length === 1 ? bracketed(g, split) : damped(g, split);
  const solution = distribute(g, split, levelsOf(g, split, loop.results));
  const solve = eliminate(g, dampedMatrix(g, split, solution));
  const perLog = (change: Node) => (isDirect(split) ? g.mul(loop.results[0], change) : change);
  loop.equations = {
    residuals: split.masters.map((_, m) => excessOf(g, split, solution, m)),
    solve: (right) => solve(right).map(perLog),
  };
  solution.amounts.forEach((amount, i) => {
    const owner = split.linear.find(({ members }) => members.includes(i));
    const slopes = loop.results.map((level, m): [Node, Node] => {
      // In this order, the slopes of an acid and its base cancel exactly.
      const slope = owner
        ? g.mul(owner.total, g.mul(solution.shares[i], solution.orders[i][m]))
        : g.mul(amount, solution.orders[i][m]);
      return [level, isDirect(split) ? g.mul(slope, g.div(1, level)) : slope];
    });
    if (amount.kind === "apply" && amount.id > loop.results[0].id)
      g.closedSlopes.set(amount, new Map(slopes));
  });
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

/** How much more of a master the species hold than its total, in the form that differentiates best. */
function excessOf(g: Graph, split: Split, { positive, shares }: Distribution, m: number): Node {
  const { name, total } = split.masters[m];
  const held = (values: readonly Node[], members: readonly number[]) =>
    g.total(members.map((i) => g.mul(split.counts[i][m], values[i])));
  const inShares = split.linear.map((one) =>
    g.mul(g.label(held(shares, one.members), `${name}_per_${one.name}`), g.max(one.total, 0)),
  );
  const others = [...positive.keys()].filter((i) =>
    split.linear.every(({ members }) => !members.includes(i)),
  );
  return g.sub(
    g.total([held(positive, others), ...inShares]),
    isSigned(split, m) ? total : g.max(total, 0),
  );
}

function isSigned(split: Split, m: number): boolean {
  return split.counts.some((row) => row[m] < 0);
}

function balances(g: Graph, split: Split, { positive }: Distribution) {
  return split.masters.map(({ name, total }, m) => {
    const side = (sign: number) =>
      g.total(positive.map((amount, i) => g.mul(Math.max(0, sign * split.counts[i][m]), amount)));
    const below = isSigned(split, m) ? g.sub(g.max(total, 0), total) : g.zero;
    const deficit = g.label(below, `negative_total_${name}`);
    const asked = g.label(g.add(g.max(total, 0), TRACE), `positive_total_${name}`);
    const gains = g.label(g.add(side(1), deficit), `gains_${name}`);
    const losses = g.label(g.add(side(-1), asked), `losses_${name}`);
    const residual = g.label(g.sub(gains, losses), `residual_${name}`);
    const rounding = split.problem.extreme ? ROUNDING.logs : ROUNDING.products;
    const met = g.le(g.abs(residual), g.mul(rounding, g.min(gains, losses)));
    return { gains, losses, residual, met: g.label(met, `is_met_${name}`) };
  });
}

function dampedMatrix(g: Graph, split: Split, solution: Distribution): Node[][] {
  const matrix = bufferMatrix(g, split, solution);
  if (matrix.length === 1) return matrix;
  balances(g, split, solution).forEach(({ gains }, m) => {
    matrix[m][m] = g.add(matrix[m][m], g.mul(DAMPING, gains));
  });
  return matrix;
}

export function orElse(g: Graph, guess: Node | undefined, cold: Node): Node {
  return guess ? g.select(g.apply("eq", guess, guess), guess, cold) : cold;
}

function startOf(g: Graph, split: Split, m: number): Node {
  const { total, cold, guess } = split.masters[m];
  const isFixed = cold !== undefined || isSigned(split, m);
  return orElse(g, guess, isFixed ? g.node(cold ?? 0) : g.ln(g.add(g.max(total, 0), TRACE)));
}

/** Whether the unknown is the one master's activity itself, so that a step needs no exp or ln. */
function isDirect({ masters, problem }: Split): boolean {
  return masters.length === 1 && !problem.extreme;
}

function levelsOf(g: Graph, split: Split, unknowns: readonly Node[]): Level[] {
  return unknowns.map((unknown, m) =>
    isDirect(split)
      ? { value: unknown, log: g.ln(unknown) }
      : { value: g.label(g.exp(unknown), `free_${split.masters[m].name}`), log: unknown },
  );
}

/** One master: Newton's method in u, inside a bracket that is halved in u when that is slow. */
function bracketed(g: Graph, split: Split): Loop {
  const direct = isDirect(split);
  const reach = (sign: number) => {
    const power = Math.max(...split.counts.map(([count]) => sign * count));
    if (!direct) return sign * LOG_RANGE.logs;
    const range = power > 0 ? LOG_RANGE.products / power : LOG_RANGE.underflow;
    return Number(`1e${sign * Math.floor(range / Math.LN10)}`);
  };
  const start = startOf(g, split, 0);
  const rounded = (node: Node) =>
    node.kind === "constant" ? Number(node.value.toPrecision(3)) : node;
  const [{ name }] = split.masters;
  const search = {
    unknown: direct ? name : `ln_${name}`,
    summary:
      `The ${direct ? "" : "logarithm of the "}activity of ${name} at which the species add up to its total, or NaN. ` +
      "It takes Newton steps in the logarithm, and bisects where they do not help.",
    start: direct ? rounded(g.exp(start)) : start,
    bracket: [reach(-1), reach(1)] as const,
    geometric: direct,
    limit: MAX_STEPS.bracketed,
  };
  return searchRoot(g, search, (unknown) => {
    const at = distribute(g, split, levelsOf(g, split, [unknown]));
    const [{ gains, losses, residual, met }] = balances(g, split, at);
    const [[buffer]] = bufferMatrix(g, split, at);
    const step = g.select(met, 0, g.clamp(g.div(residual, buffer), -LARGEST_STEP, LARGEST_STEP));
    return { step, isLow: g.lt(gains, losses) };
  });
}

/**
 * Several masters. Far from the solution it takes steps of generalised iterative scaling (Darroch
 * and Ratcliff 1972), and near it Newton steps that change no amount by more than a factor of e.
 * Both lower the same convex function, so it converges from any start.
 */
function damped(g: Graph, split: Split): Loop {
  const size = Math.max(...split.counts.map((row) => row.reduce((s, n) => s + Math.abs(n), 0)));
  const names = split.masters.map(({ name }) => name);
  const largest = (values: readonly Node[]) => g.fold("max", values.map(g.abs), 0);
  return g.loop({
    name: `solve_${names.join("_")}`,
    summary: `The logarithms of the activities of ${listOf(names)} at which the species add up to their totals, or NaN.`,
    start: names.map((name, m) => [`ln_${name}`, startOf(g, split, m)]),
    results: split.masters.length,
    limit: MAX_STEPS.damped,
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
