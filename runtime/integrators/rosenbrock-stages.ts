import { A, C, GAMMA, STAGES, TIME_SLOPES, TIMES } from "../../math/rodas5p.js";
import type { Problem } from "../problem.js";
import type { RosenbrockArrays, RosenbrockStages } from "../step-arithmetic.js";

/** The version that suits any problem. It shares the arrays of an engine's own, if there is one. */
export function rosenbrockStages(problem: Problem, shared?: RosenbrockArrays): RosenbrockStages {
  const { size, solver, routines } = problem;
  const { state, change, jacobian } = problem.workspace;
  const { cells, states, pattern } = problem.kernel;
  const { start, end, stages, atol } = shared ?? {
    start: new Float64Array(size),
    end: new Float64Array(size),
    stages: new Float64Array(STAGES * size),
    atol: new Float64Array(states.length),
  };

  function addStages(target: Float64Array, weights: readonly number[], scale: number): void {
    for (let j = 0; j < weights.length; j++) {
      const weight = weights[j] * scale;
      for (let i = 0; i < size; i++) target[i] += weight * stages[j * size + i];
    }
  }

  function attempt(time: number, step: number, rtol: number): number {
    if (!solver.factor(1 / (step * GAMMA))) return NaN;
    for (let s = 0; s < STAGES; s++) {
      for (let i = 0; i < size; i++) state[i] = start[i];
      addStages(state, A[s], 1);
      problem.enter(time + TIMES[s] * step);
      routines.rates();
      addStages(change, C[s], 1 / step);
      for (let k = 0; k < pattern.timeRows.length; k++) {
        const [to, from] = [pattern.timeRows[k] * cells, (pattern.entries.length + k) * cells];
        for (let cell = 0; cell < cells; cell++)
          change[to + cell] += step * TIME_SLOPES[s] * jacobian[from + cell];
      }
      solver.solve();
      for (let i = 0; i < size; i++) stages[s * size + i] = change[i];
    }
    let error = 0;
    for (let k = 0, i = 0; k < states.length; k++) {
      for (; i < (k + 1) * cells; i++) {
        end[i] = state[i] + change[i];
        error = Math.max(
          error,
          Math.abs(change[i]) / (atol[k] + rtol * Math.max(Math.abs(start[i]), Math.abs(end[i]))),
        );
      }
    }
    return error;
  }

  return { start, end, stages, atol, attempt };
}
