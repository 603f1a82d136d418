import { located, StoichError } from "../../runtime/errors.js";
import type { Reporter } from "../../runtime/reporting.js";
import { valueAt } from "../grid/cells.js";
import type { SensitivityModel } from "../sensitivity-model.js";
import type { Observation } from "./observations.js";

/** The model's counterpart of each observation. */
export interface Prediction {
  /** The parameters that it is for, in their own units. */
  readonly parameters: readonly number[];
  readonly values: readonly number[];
  /** For each parameter, the derivative of each value. */
  readonly slopes: readonly (readonly number[])[];
  /** The solver's. */
  readonly warnings: readonly string[];
}

/** Returns what solves the model: one run for the observations in time, one steady state for the rest. */
export function predictor(
  model: SensitivityModel,
  observations: readonly Observation[],
): (parameters: readonly number[]) => Prediction {
  const { simulator, chosen } = model;
  const { cells, outputs } = simulator.problem.kernel;
  const byTime = new Map<number | undefined, number[]>();
  observations.forEach(({ time }, i) => {
    if (!byTime.get(time)?.push(i)) byTime.set(time, [i]);
  });
  const times = [...byTime.keys()].filter((time) => time !== undefined).sort((a, b) => a - b);

  return (parameters) => {
    const request = model.requestAt(parameters);
    const values = observations.map(() => NaN);
    const slopes = chosen.map(() => [...values]);
    const warnings: string[] = [];
    const keep = ({ row }: Reporter, time?: number) => {
      for (const i of byTime.get(time) ?? []) {
        const { output, stencil } = observations[i];
        const read = (k: number) => {
          const value = valueAt(row, k * cells, stencil);
          if (Number.isFinite(value)) return value;
          const message = `${outputs[k].name} has no value where it was observed`;
          throw new StoichError("model", located(outputs[k].where, "error", message));
        };
        values[i] = read(output);
        slopes.forEach((column, j) => (column[i] = read(model.derivativeOf(output, j))));
      }
    };
    if (byTime.has(undefined)) {
      keep(simulator.steady(request).reporter);
      warnings.push(...simulator.problem.warnings);
    }
    if (times.length > 0) {
      const course = simulator.run({ ...request, times });
      times.forEach((time, row) => {
        course.reach(row);
        keep(course.reporter, time);
      });
      warnings.push(...simulator.problem.warnings);
    }
    return { parameters, values, slopes, warnings };
  };
}
