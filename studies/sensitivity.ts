import { CELSIUS_ZERO } from "../dsl/units/symbols.js";
import {
  runToEnd,
  runToSteady,
  type Entry,
  type RunResult,
  type SteadyResult,
} from "../runtime/results.js";
import type { StoredValue } from "./fit/parameter-file.js";
import { cellLengths } from "./grid/cells.js";
import type { SensitivityModel } from "./sensitivity-model.js";

type Series = Entry | Entry[];

export interface Ranked {
  readonly output: string;
  readonly parameter: string;
  /** The relative change of the output for a relative change of the parameter. */
  readonly normalised: number;
}

export interface SensitivityResult extends Omit<RunResult | SteadyResult, "values"> {
  readonly values: Readonly<Record<string, Series>>;
  readonly parameters: Readonly<Record<string, StoredValue>>;
  /** By output, then by parameter, in the shape of the output's values. */
  readonly sensitivities: Readonly<Record<string, Readonly<Record<string, Series>>>>;
  /** The largest in size first. */
  readonly ranking: readonly Ranked[];
}

/** Σ a b over the rows, and over the cells by their length. */
function product(a: readonly Entry[], b: readonly Entry[], lengths: readonly number[]): number {
  let sum = 0;
  a.forEach((entry, row) => {
    const [these, those] = [[entry].flat(), [b[row]].flat()];
    these.forEach((value, cell) => (sum += lengths[cell] * value * those[cell]));
  });
  return sum;
}

export function sensitivitiesOf(model: SensitivityModel, steady: boolean): SensitivityResult {
  const { simulator, request, chosen, plain } = model;
  const solved = (steady ? runToSteady : runToEnd)(simulator, request);
  const seriesOf = (k: number): Series | undefined => {
    const { name } = simulator.problem.kernel.outputs[k];
    return Object.hasOwn(solved.values, name) ? solved.values[name] : undefined;
  };
  const outputs = plain.network.outputs.flatMap(({ name, unit }, k) => {
    const values = seriesOf(k);
    const slopes = chosen.flatMap((_, j) => [seriesOf(model.derivativeOf(k, j))]);
    return values === undefined ? [] : [{ name, unit, values, slopes }];
  });

  // Sizes are root mean squares, which a value that passes through zero does not upset.
  const lengths = cellLengths(plain.network);
  const rowsOf = (series: Series) => (steady ? [series] : series) as Entry[];
  const ranking = outputs.flatMap(({ name: output, unit: shown, values, slopes }) => {
    const absolute = rowsOf(values).map((entry) =>
      // A temperature is normalised in kelvin, whatever it is shown in.
      [entry].flat().map((value) => value + (shown === "degC" ? CELSIUS_ZERO : 0)),
    );
    const size = product(absolute, absolute, lengths);
    return chosen.flatMap(({ name: parameter, start, unit }, j) => {
      const slope = slopes[j] === undefined ? undefined : rowsOf(slopes[j]);
      if (size === 0 || !slope) return [];
      const sign = product(absolute, slope, lengths) < 0 ? -1 : 1;
      const fromZero = start + unit.offset / unit.scale;
      const normalised = sign * fromZero * Math.sqrt(product(slope, slope, lengths) / size) + 0;
      return [{ output, parameter, normalised }];
    });
  });
  ranking.sort((a, b) => Math.abs(b.normalised) - Math.abs(a.normalised));

  const unranked = outputs.filter(({ name }) => !ranking.some(({ output }) => output === name));
  const warnings = [
    ...model.warnings,
    ...solved.warnings,
    ...unranked.map(({ name }) => `warning: ${name} is 0 throughout, so it is not ranked`),
    ...chosen
      .filter(({ start, unit }) => start * unit.scale + unit.offset === 0)
      .map(
        ({ name }) =>
          `warning: ${name} is 0, so its normalised sensitivities are 0 whatever its effect; --json has its derivatives`,
      ),
  ];
  const kept = new Set(["time", "x", ...outputs.map(({ name }) => name)]);
  const byParameter = (slopes: readonly (Series | undefined)[]) =>
    Object.fromEntries(
      chosen.flatMap(({ name }, j) => (slopes[j] === undefined ? [] : [[name, slopes[j]]])),
    );
  return {
    ...solved,
    values: Object.fromEntries(outputs.map(({ name, values }) => [name, values])),
    units: Object.fromEntries(Object.entries(solved.units).filter(([name]) => kept.has(name))),
    warnings,
    parameters: Object.fromEntries(
      chosen.map(({ name, start, unit }) => [name, { value: start, unit: unit.label }]),
    ),
    sensitivities: Object.fromEntries(
      outputs.map(({ name, slopes }) => [name, byParameter(slopes)]),
    ),
    ranking,
  };
}
