// The root of one equation, by Newton's method inside a bracket: a step that would leave the
// bracket, or that shrinks too slowly, gives way to bisection (Press et al. 2007, section 9.4).

import { STEP_TOLERANCE } from "../../math/speciation/problem.js";
import type { Operand } from "./algebra.js";
import { slopeOf } from "./derivative.js";
import { eliminate } from "./elimination.js";
import type { Graph, LoopPlan } from "./graph.js";
import type { Loop, Node } from "./node.js";

/** Newton's step gives way to bisection unless it is this much shorter than the last. */
const MIN_SHRINKING = 0.7;
const MAX_ITERATIONS = 400;

export interface Trial {
  /** Newton's step, to be subtracted. */
  readonly step: Node;
  /** Whether this point replaces the first end of the bracket. */
  readonly isLow: Node;
  /** Where a small step is not enough: whether to stop, and whether this is a root then. */
  readonly end?: { readonly done: Node; readonly found: Node };
}

export interface RootSearch extends Pick<Loop, "summary"> {
  readonly unknown: string;
  readonly start: Operand;
  /** Without one, the search makes its own once it has seen both signs. */
  readonly bracket?: readonly [low: Operand, high: Operand];
  /** Whether the unknown is positive, and steps are in its logarithm. */
  readonly geometric?: boolean;
  readonly limit?: number;
}

/** A loop that never reads its last results, and stands still once it is done. */
export function coldLoop(
  g: Graph,
  plan: Omit<LoopPlan, "step" | "results"> & { readonly results: readonly string[] },
  round: (own: readonly Node[]) => ReturnType<LoopPlan["step"]> & { solution: readonly Node[] },
): Loop {
  return g.loop({
    ...plan,
    results: plan.results.length,
    start: [...plan.results.map((name) => [name, NaN] as const), ...plan.start],
    step(variables) {
      const own = variables.slice(plan.results.length);
      const { next, done, solution } = round(own);
      return { next: [...solution, ...next.map((node, k) => g.select(done, own[k], node))], done };
    },
  });
}

/** A search that is `cold` starts afresh each time. Any other starts where it last ended. */
export function searchRoot(
  g: Graph,
  { unknown, summary, start, bracket, geometric, limit = MAX_ITERATIONS }: RootSearch,
  trialAt: (unknown: Node) => Trial,
  cold = false,
): Loop {
  function round([value, lastLow, lastHigh, lastStep]: readonly Node[]) {
    const trial = trialAt(value);
    const [step, isLow] = [g.label(trial.step, "step"), g.label(trial.isLow, "is_low")];
    const size = g.abs(step);
    // (2 - s) / (2 + s) is exp(-s) to second order, which is all that Newton's method needs.
    const moved = geometric
      ? g.div(g.mul(value, g.sub(2, step)), g.add(2, step))
      : g.sub(value, step);
    const newton = g.label(moved, "newton");
    const low = g.label(g.select(isLow, value, lastLow), "new_low");
    const high = g.label(g.select(isLow, lastHigh, value), "new_high");
    const inside = bracket
      ? g.and(g.lt(low, newton), g.lt(newton, high))
      : g.apply("not", g.le(0, g.mul(g.sub(newton, low), g.sub(newton, high))));
    const done = g.label(trial.end?.done ?? g.lt(size, STEP_TOLERANCE), "done");
    const helps = bracket ? g.and(inside, g.lt(size, g.mul(MIN_SHRINKING, lastStep))) : inside;
    const trusted = g.label(g.or(done, helps), "trusted");
    const middle = geometric
      ? g.mul(g.apply("sqrt", low), g.apply("sqrt", high))
      : g.add(g.mul(0.5, low), g.mul(0.5, high));
    const next = [g.select(trusted, newton, middle), low, high];
    return {
      next: bracket ? [...next, g.select(trusted, size, Infinity)] : next,
      done,
      solution: cold ? [g.select(trial.end?.found ?? 1, g.select(inside, newton, value), NaN)] : [],
    };
  }
  const plan = { name: `solve_${unknown}`, summary, limit };
  const ends: LoopPlan["start"] = [
    ["low", bracket?.[0] ?? NaN],
    ["high", bracket?.[1] ?? NaN],
    ...(bracket ? [["last_step", Infinity] as const] : []),
  ];
  return cold
    ? coldLoop(g, { ...plan, results: [unknown], start: [["trial", start], ...ends] }, round)
    : g.loop({ ...plan, results: 1, start: [[unknown, start], ...ends], step: round });
}

/** The root of a function of a logarithm, which may rise or fall. By default a step is at most tenfold. */
export function findRoot(
  g: Graph,
  search: RootSearch,
  residualAt: (unknown: Node) => Node,
  longestStep = Math.LN10,
): Node {
  const linearised = (unknown: Node) => {
    const residual = g.label(residualAt(unknown), `${search.unknown}_residual`);
    return [residual, slopeOf(g, residual, unknown)];
  };
  const loop = searchRoot(g, search, (unknown) => {
    const [residual, slope] = linearised(unknown);
    const step = g.select(g.apply("eq", residual, 0), 0, g.div(residual, slope));
    return { step: g.clamp(step, -longestStep, longestStep), isLow: g.lt(residual, 0) };
  });
  const [residual, slope] = linearised(loop.results[0]);
  loop.equations = { residuals: [residual], solve: ([right]) => [g.div(right, slope)] };
  return loop.results[0];
}

export interface RootsSearch extends Pick<Loop, "summary"> {
  readonly unknowns: readonly string[];
  readonly longestStep: number;
}

/**
 * The same for equations that each depend most on their own unknown, from a start at zero. Where
 * there are several, no bracket exists, so an unknown's longest step is halved whenever it turns back.
 */
export function findRoots(
  g: Graph,
  { unknowns, summary, longestStep }: RootsSearch,
  residualsAt: (values: readonly Node[]) => Node[],
): Node[] {
  const count = unknowns.length;
  if (count === 1)
    return [
      findRoot(
        g,
        { unknown: unknowns[0], summary, start: 0 },
        (value) => residualsAt([value])[0],
        longestStep,
      ),
    ];
  const linearised = (values: readonly Node[]) => {
    const residuals = residualsAt(values);
    return {
      residuals,
      solve: eliminate(
        g,
        residuals.map((residual) => values.map((value) => slopeOf(g, residual, value))),
      ),
    };
  };
  const loop = g.loop({
    name: `solve_${unknowns[0]}`,
    summary,
    results: count,
    limit: MAX_ITERATIONS,
    start: [
      ...unknowns.map((name) => [name, 0] as const),
      ...unknowns.map((name) => [`reach_${name}`, longestStep] as const),
    ],
    step(variables) {
      const [values, reaches] = [variables.slice(0, count), variables.slice(count)];
      const { residuals, solve } = linearised(values);
      const steps = solve(residuals);
      // A reach has the sign of the last step.
      const next = steps.map((step, k) =>
        g.mul(g.select(g.lt(g.mul(step, reaches[k]), 0), -0.5, 1), reaches[k]),
      );
      const moved = steps.map((step, k) =>
        g.sub(values[k], g.clamp(step, g.neg(g.abs(next[k])), g.abs(next[k]))),
      );
      return {
        next: [...moved, ...next],
        done: g.lt(g.fold("max", steps.map(g.abs), 0), STEP_TOLERANCE),
      };
    },
  });
  loop.equations = linearised(loop.results);
  return loop.results;
}
