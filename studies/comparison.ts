import { METHODS, type Method } from "../compiler/methods/index.js";
import { Build } from "../library/build.js";
import { StoichError } from "../runtime/errors.js";
import { TRACE } from "../runtime/integrators/sizes.js";
import { runToEnd, type RunResult } from "../runtime/results.js";
import type { Request } from "../runtime/simulator.js";

/** A method is timed by the median of its runs, which go on until there are this many or they take this many ms. */
const TIMING = { runs: 15, ms: 300 };

export type Trial = { readonly method: Method } & (
  | { readonly reason: string }
  | {
      readonly unknowns: number;
      readonly steps: number;
      readonly rateEvaluations: number;
      readonly solveMs: number;
      /** The largest from the default, over all rows and outputs, as a share of the output's largest value. */
      readonly difference: number;
      /** The largest difference in pH, where that is an output. */
      readonly pH?: number;
    }
);

function differences(result: RunResult, reference: RunResult): { difference: number; pH?: number } {
  const largest = (values: readonly number[]) =>
    values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  let [difference, pH]: [number, number | undefined] = [0, undefined];
  for (const [name, series] of Object.entries(reference.values)) {
    const [expected, found] = [series.flat(), result.values[name]?.flat() ?? []];
    const miss = largest(found.map((value, i) => value - expected[i]));
    if (name === "pH") pH = miss;
    // An output that is zero throughout has no size to compare with.
    if (largest(expected) > TRACE) difference = Math.max(difference, miss / largest(expected));
  }
  return { difference, pH };
}

/** Solves a box by each method, beside the default. */
export function compareMethods(build: Build, request: Request): Trial[] {
  const reference = runToEnd(build.simulator, request);
  return METHODS.map((method) => {
    try {
      const { simulator } = new Build({ ...build.recipe, method });
      const result = runToEnd(simulator, request);
      const times = [result.stats.solveMs];
      while (times.length < TIMING.runs && times.reduce((a, b) => a + b) < TIMING.ms)
        times.push(runToEnd(simulator, request).stats.solveMs);
      const { steps, rateEvaluations } = result.stats;
      const solveMs = times.sort((a, b) => a - b)[(times.length - 1) >> 1];
      return {
        method,
        unknowns: simulator.problem.size,
        steps,
        rateEvaluations,
        solveMs,
        ...differences(result, reference),
      };
    } catch (error) {
      if (!(error instanceof StoichError)) throw error;
      return {
        method,
        reason: /error: (?:the method \w+ )?(.*)/.exec(error.message)?.[1] ?? error.message,
      };
    }
  });
}
