// Solves the equations that a file states for its unknowns. One unknown between two bounds takes
// Newton steps inside a shrinking bracket; any other system takes Newton steps that are halved until
// the scaled residuals fall (Dennis and Schnabel 1983, sections 2.5 and 6.5). Both start afresh each
// time, so the root is a function of the inputs, whatever the integrator tried before. Both end only
// where the equations hold to rounding, and give NaN otherwise.

import { along, slopeOf } from "./derivative.js";
import { eliminateWithPivots } from "./elimination.js";
import type { Graph } from "./graph.js";
import type { Loop, Node } from "./node.js";
import { coldLoop, searchRoot } from "./root.js";
import { termSizes } from "./rounding.js";

/** An equation holds when its residual is this share of its terms. One more step follows. */
const MET = 1e-11;
/** Near the least doubles, rounding is no longer a share of a number. */
const UNDERFLOW = 1e-290;
/** A halved step stops short of a bound by this share of the way, as the bound may be singular. */
const SHORT = 0.01;
/** A bracket can be halved down to the least double. A halved Newton step counts as a step. */
const MAX_STEPS = { bracketed: 2200, damped: 500 };
/** Bounds that are closer than this have met, as they do when both follow what has run out. */
const NARROWEST = 1e-200;
/** The equal parts of a bracket in which further roots are looked for. */
const SCANNED_PARTS = 64;

export interface Unknown {
  readonly name: string;
  readonly start: Node;
  readonly min?: Node;
  readonly max?: Node;
}

export type Residuals = (values: readonly Node[]) => Node[];

const isFinite = (g: Graph, value: Node) => g.lt(g.abs(value), Infinity);
const isMet = (g: Graph, residual: Node, size: Node) =>
  g.and(g.le(g.abs(residual), g.add(g.mul(MET, size), UNDERFLOW)), isFinite(g, residual));

function bracketed(g: Graph, unknown: Required<Unknown>, residuals: Residuals): Loop {
  const { name, start, min, max } = unknown;
  const [atMin, atMax] = [min, max].map((end) => residuals([end])[0]);
  const rising = g.or(g.lt(atMin, 0), g.lt(0, atMax));
  const falling = g.or(g.lt(0, atMin), g.lt(atMax, 0));
  // Where both ends have one sign, the nearer may still be a root but for rounding.
  const oneSign = g.and(rising, falling);
  const nearer = g.select(g.lt(g.abs(atMin), g.abs(atMax)), min, max);
  const within = g.select(oneSign, nearer, g.clamp(start, min, max));
  const first = [
    [max, atMax],
    [min, atMin],
  ].reduce((other, [end, at]) => g.select(g.apply("eq", at, 0), end, other), within);
  const search = {
    unknown: name,
    summary: `The value of ${name} between its bounds at which its equation holds, or NaN.`,
    start: g.select(g.le(min, max), first, NaN),
    bracket: [min, max] as const,
    limit: MAX_STEPS.bracketed,
  };
  function trialAt(value: Node) {
    const [residual] = residuals([value]);
    const slope = slopeOf(g, residual, value);
    // The sign changes at a pole too, but there the slope runs the other way.
    const backward = g.select(rising, g.lt(slope, 0), g.lt(0, slope));
    const isPole = g.and(backward, g.and(g.lt(min, value), g.lt(value, max)));
    const met = isMet(g, residual, termSizes(g, [residual], [value])[0]);
    const found = g.label(g.and(met, g.apply("not", isPole)), "found");
    const hopeless = g.or(oneSign, g.apply("not", isFinite(g, value)));
    return {
      step: g.div(residual, slope),
      isLow: g.select(rising, g.lt(residual, 0), g.lt(0, residual)),
      end: { done: g.or(hopeless, found), found },
    };
  }
  const loop = searchRoot(g, search, trialAt, true);
  const [residual] = residuals(loop.results);
  const slope = slopeOf(g, residual, loop.results[0]);
  // As for a root at zero, an infinite derivative is taken as 0.
  const inverse = g.select(g.apply("eq", slope, 0), 0, g.div(1, slope));
  loop.equations = { residuals: [residual], solve: ([right]) => [g.mul(right, inverse)] };
  return loop;
}

function linearised(g: Graph, residuals: Residuals, values: readonly Node[]) {
  const misses = residuals(values);
  const columns = values.map((value) => misses.map(along(g, new Map([[value, g.one]]))));
  const matrix = misses.map((_, row) => columns.map((column) => column[row]));
  const sizes = termSizes(g, misses, values);
  return { misses, matrix, sizes, solve: eliminateWithPivots(g, matrix, sizes) };
}

function damped(g: Graph, unknowns: readonly Unknown[], residuals: Residuals): Loop {
  const count = unknowns.length;
  const bounded = (values: readonly Node[], limit?: (bound: Node, k: number) => Node) =>
    unknowns.map(({ min, max }, k) => {
      const raised = min ? g.max(values[k], limit?.(min, k) ?? min) : values[k];
      return max ? g.min(raised, limit?.(max, k) ?? max) : raised;
    });
  const all = (truths: readonly Node[]) => g.fold("and", truths, 1);
  const ordered = all(unknowns.map(({ min, max }) => (min && max ? g.le(min, max) : g.one)));
  const names = unknowns.map(({ name }) => name);
  const start = [
    ["merit", Infinity] as const,
    ["share", 1] as const,
    ...unknowns.map((one) => [`base_${one.name}`, one.start] as const),
    ...["step", "weight"].flatMap((role) => names.map((name) => [`${role}_${name}`, 0] as const)),
  ];
  const summary = `The values of ${names.join(", ")} at which their equations hold, or NaN.`;
  const plan = {
    name: `solve_${names[0]}`,
    summary,
    results: names,
    start,
    limit: MAX_STEPS.damped,
  };
  const loop = coldLoop(g, plan, ([lastMerit, share, ...kept]) => {
    const [base, lastStep, lastWeights] = [0, 1, 2].map((k) =>
      kept.slice(k * count, (k + 1) * count),
    );
    const values = bounded(
      base.map((value, k) => g.sub(value, g.mul(share, lastStep[k]))),
      (bound, k) =>
        g.select(g.lt(share, 1), g.add(bound, g.mul(SHORT, g.sub(base[k], bound))), bound),
    );
    const { misses, matrix, sizes, solve } = linearised(g, residuals, values);
    const step = solve(misses);
    const regular = g.and(ordered, all(step.map((one) => isFinite(g, one))));
    const weights = matrix.map((row, i) => {
      const size = g.total([sizes[i], ...row.map((slope, k) => g.abs(g.mul(slope, step[k])))]);
      return g.select(g.lt(0, size), g.div(1, size), 0);
    });
    const merit = (by: readonly Node[]) =>
      g.total(misses.map((miss, i) => g.apply("pow", g.mul(by[i], miss), 2)));
    const better = g.and(regular, g.lt(merit(lastWeights), lastMerit));
    const found = g.and(regular, all(misses.map((miss, i) => isMet(g, miss, sizes[i]))));
    const cannotStart = g.and(g.apply("eq", lastMerit, Infinity), g.apply("not", better));
    const accepted = [merit(weights), g.one, ...values, ...step, ...weights];
    const retried = [lastMerit, g.mul(0.5, share), ...kept];
    const polished = bounded(values.map((value, k) => g.sub(value, step[k])));
    return {
      next: accepted.map((node, k) => g.select(better, node, retried[k])),
      done: g.or(found, cannotStart),
      solution: polished.map((value) => g.select(found, value, NaN)),
    };
  });
  const { misses, solve } = linearised(g, residuals, loop.results);
  loop.equations = { residuals: misses, solve };
  return loop;
}

/** The values at which all `residuals` are zero, or NaN. */
export function solveImplicit(
  g: Graph,
  unknowns: readonly Unknown[],
  residuals: Residuals,
): Node[] {
  const [{ name, start, min, max }] = unknowns;
  if (unknowns.length > 1 || !min || !max) return damped(g, unknowns, residuals).results;
  return bracketed(g, { name, start, min, max }, residuals).results;
}

/** How often a residual is zero or changes its sign, at evenly spaced values from `min` to `max`. */
export function countCrossings(g: Graph, min: Node, max: Node, residuals: Residuals): Node {
  const plan = {
    name: "solve_root_count",
    summary: "How often an equation's residual changes its sign between the bounds.",
    results: ["roots"],
    start: ["part", "last_sign", "roots_before"].map((name) => [name, 0] as const),
    limit: SCANNED_PARTS + 1,
  };
  return coldLoop(g, plan, ([part, lastSign, before]) => {
    const share = g.mul(part, 1 / SCANNED_PARTS);
    const [residual] = residuals([g.add(g.mul(g.sub(1, share), min), g.mul(share, max))]);
    const sign = g.sub(g.lt(0, residual), g.lt(residual, 0));
    const crosses = g.or(g.apply("eq", residual, 0), g.lt(g.mul(sign, lastSign), 0));
    const count = g.add(before, crosses);
    return {
      next: [g.add(part, 1), sign, count],
      done: g.le(SCANNED_PARTS, part),
      solution: [g.select(g.lt(g.abs(g.sub(max, min)), NARROWEST), g.min(count, 1), count)],
    };
  }).results[0];
}
