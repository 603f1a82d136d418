import type { Problem } from "../problem.js";
import type { BdfVectors } from "../step-arithmetic.js";

export const HIGHEST_ORDER = 5;

export function bdfVectors({ size, kernel, workspace }: Problem): BdfVectors {
  const { state, change } = workspace;
  const { cells } = kernel;
  const kinds = kernel.states.length;
  const vector = () => new Float64Array(size);
  const differences = Array.from({ length: HIGHEST_ORDER + 2 }, vector);
  const [slope, correction, weights] = [vector(), vector(), vector()];
  const [factors, slopeFactors] = [
    new Float64Array(HIGHEST_ORDER + 1),
    new Float64Array(HIGHEST_ORDER + 1),
  ];
  const [atol, floors, findings] = [
    new Float64Array(kinds),
    new Float64Array(kinds),
    new Float64Array(2),
  ];

  function norm(a: Float64Array, ofA: number, ofCorrection: number): number {
    let sum = 0;
    for (let i = 0; i < size; i++) {
      const scaled = (ofA * a[i] + ofCorrection * correction[i]) * weights[i];
      sum += scaled * scaled;
    }
    return Math.sqrt(sum / cells);
  }

  return {
    differences,
    factors,
    slopeFactors,
    atol,
    floors,
    findings,
    predict(order, rtol) {
      state.set(differences[0]);
      slope.fill(0);
      correction.fill(0);
      for (let j = 1; j <= order; j++) {
        const [difference, factor, slopeFactor] = [differences[j], factors[j], slopeFactors[j]];
        for (let i = 0; i < size; i++) {
          state[i] += factor * difference[i];
          slope[i] += slopeFactor * difference[i];
        }
      }
      const [last] = differences;
      for (let k = 0, i = 0; k < kinds; k++) {
        for (const end = i + cells; i < end; i++)
          weights[i] = 1 / (atol[k] + rtol * Math.abs(last[i]));
      }
    },
    residual(leading) {
      const { mass } = kernel.pattern;
      if (mass)
        for (const [row, i, value] of mass)
          change[row] -= value * (slope[i] + leading * correction[i]);
      else for (let i = 0; i < size; i++) change[i] -= slope[i] + leading * correction[i];
    },
    correct(scale) {
      findings[1] = 0;
      for (let k = 0, i = 0; k < kinds; k++) {
        for (const end = i + cells; i < end; i++) {
          correction[i] += scale * change[i];
          state[i] += scale * change[i];
          if (state[i] < floors[k]) findings[1] = 1;
        }
      }
      findings[0] = norm(change, 0, 1);
      return norm(change, scale, 0);
    },
    blend: (order, own, corrected) => norm(differences[order], own, corrected),
    advance(order, scale) {
      const top = differences[order + 1];
      for (let i = 0; i < size; i++) top[i] = scale * correction[i];
      for (let j = order; j >= 0; j--) {
        const [difference, above, factor] = [differences[j], differences[j + 1], factors[j]];
        for (let i = 0; i < size; i++) difference[i] += factor * above[i];
      }
    },
  };
}
