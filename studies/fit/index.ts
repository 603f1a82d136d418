// Fits parameters to observations, and says how far the result can be trusted.

import type { SensitivityModel } from "../sensitivity-model.js";
import { rangesOf, movedStarts, type TypedBounds } from "./coordinates.js";
import { sumOfSquares } from "./least-squares.js";
import type { Observation } from "./observations.js";
import type { FitResult, FittedParameter } from "./result.js";
import { Search, type Solution } from "./search.js";
import { warningsAbout, compareStarts } from "./warnings.js";

export interface FitOptions {
  readonly bounds?: readonly TypedBounds[];
  /** How many, the given values among them. */
  readonly starts?: number;
  readonly onSolve?: (solves: number) => void;
}

/** By how much deviance a later start must beat the best so far, and may trail one that did not converge. */
const MARGIN = { beat: 1e-3, trail: 1e-2 };

function parametersOf({ chosen }: SensitivityModel, search: Search, best: Solution) {
  return chosen.map(({ name, unit }, j): [string, FittedParameter] => {
    const { start, lower, upper, span } = search.coordinates[j];
    const value = best.prediction.parameters[j];
    const { error, confoundedWith } = best.statistics.estimates[j];
    const standardError = error === undefined || !best.weights.known ? null : error * span(value);
    const isVague = standardError !== null && standardError > Math.min(span(value), upper - lower);
    const parameter: FittedParameter = {
      value,
      unit: unit.label,
      start,
      standardError,
      identifiable: error !== undefined && !isVague,
      confoundedWith: confoundedWith.map((k) => chosen[k].name),
      bound: value === lower ? "lower" : value === upper ? "upper" : null,
    };
    return [name, parameter];
  });
}

export function fit(
  model: SensitivityModel,
  observations: readonly Observation[],
  { bounds = [], starts = 1, onSolve }: FitOptions = {},
): FitResult {
  const started = performance.now();
  const { outputs, units } = model.plain.network;
  const ranges = rangesOf(model, bounds);
  const search = new Search(model, observations, ranges, onSolve);
  const solutions = Array.from({ length: starts }, (_, k) => search.from(k) ?? []).flat();
  const deviance = search.devianceAmong(solutions);
  const best = solutions.reduce((held, other) => {
    const margin =
      held.ending === "converged" || other.ending !== "converged" ? MARGIN.beat : -MARGIN.trail;
    return deviance(other) < deviance(held) - margin ? other : held;
  });
  const { prediction, weights, statistics } = best;
  const names = model.chosen.map(({ name }) => name);
  const byName = <T>(item: (j: number) => T) =>
    Object.fromEntries(names.map((name, j) => [name, item(j)]));
  const observed = [...new Set(observations.map(({ output }) => output))].sort((a, b) => a - b);
  const summaryOf = (k: number) => {
    const misses = observations.flatMap(({ output, value }, i) =>
      output === k ? value - prediction.values[i] : [],
    );
    return { count: misses.length, rmse: Math.sqrt(sumOfSquares(misses) / misses.length) };
  };
  const { reached, rival } = compareStarts(model, search, best, solutions, deviance);
  const result = {
    converged: best.ending === "converged",
    parameters: Object.fromEntries(parametersOf(model, search, best)),
    correlations: byName((a) => byName((b) => statistics.correlations[a][b] ?? null)),
    chiSquare: observations.every(({ uncertainty }) => uncertainty !== undefined)
      ? best.cost
      : null,
    degreesOfFreedom: observations.length - statistics.rank,
    outputs: Object.fromEntries(observed.map((k) => [outputs[k].name, summaryOf(k)])),
    observations: observations.map(({ output, time, x, place, value }, i) => ({
      output: outputs[output].name,
      ...{ time, x, place },
      observed: value,
      fitted: prediction.values[i],
      uncertainty: weights.known ? weights.uncertainties[i] : (observations[i].uncertainty ?? null),
    })),
    units: Object.fromEntries([
      ["time", units.time],
      ...(observations.some(({ x }) => x !== undefined) ? [["x", units.length]] : []),
      ...observed.map((k) => [outputs[k].name, outputs[k].unit]),
    ]) as Record<string, string>,
    starts: { tried: starts, failed: starts - solutions.length, reachedBest: reached },
    stats: { solveMs: performance.now() - started, solves: search.solves },
  };
  const doubts = warningsAbout(result.parameters, observations, search, best);
  const warnings = [
    ...model.warnings,
    ...movedStarts(model, ranges),
    ...new Set(prediction.warnings),
    ...doubts,
    ...rival,
  ];
  return { ...result, warnings };
}
