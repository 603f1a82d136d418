// Newton's matrix, and the derivatives of the solution, which come from the same one.

import type { Int } from "../portable.js";
import { multiplicity } from "./distribution.js";
import {
  BUBBLE,
  BY_CONCENTRATION,
  BY_RISING_SEARCH,
  BY_SOLUTES,
  BY_TOTAL,
  MINERAL,
} from "./problem.js";
import type { Problem } from "./problem.js";

/** Keeps the matrix regular where one complex holds nearly all of two totals. */
const DAMPING = 1e-15;

/** Adds the derivatives of `weight` times one species' `amount` to a row of the matrix. */
function addSlopes(p: Problem, row: Int, i: Int, weight: number): void {
  const start = row * p.unknowns;
  const part = weight * p.amount[i];
  if (part === 0) return;
  for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++)
    p.matrix[start + p.component[e]] += part * p.order[e];
  p.matrix[start + p.unknowns - 1] -= part * p.gammaSlope[i];
}

/** The residuals, in `step`, and their matrix. The phases' amounts and the searched unknowns stand still. */
export function linearise(p: Problem): void {
  const n = p.unknowns;
  for (let k = 0; k < n * n; k++) p.matrix[k] = 0;
  for (let j = 0; j < n; j++) {
    p.row[j] = j;
    p.step[j] = p.state[j] === BY_TOTAL || p.state[j] === BY_SOLUTES ? p.gains[j] - p.losses[j] : 0;
    p.matrix[j * n + j] = 1;
    if (p.state[j] === BY_TOTAL)
      p.matrix[j * n + j] = j < n - 1 ? DAMPING * p.gains[j] : -p.losses[j];
    if (p.state[j] === BY_CONCENTRATION) p.matrix[j * n + n - 1] = -p.gammaSlope[p.own[j]];
    if (p.state[j] === BY_SOLUTES) {
      p.matrix[j * n + j] = Math.exp(p.value[j]);
      for (let i = 0; i < p.species; i++) addSlopes(p, j, i, p.waterWeight[i]);
    }
  }
  for (let i = 0; i < p.species; i++) {
    const times = multiplicity(p, i);
    for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++)
      if (p.state[p.component[e]] === BY_TOTAL) addSlopes(p, p.component[e], i, times * p.count[e]);
    if (p.state[n - 1] === BY_TOTAL) addSlopes(p, n - 1, i, p.strengthWeight[i]);
  }
}

/** Lets the amounts of the phases that are there move too. A mineral's row is the balance that it closes. */
export function linearisePhases(p: Problem): void {
  const n = p.unknowns;
  for (let j = 0; j < n - 1; j++) {
    if (p.role[j] === BY_TOTAL && p.state[j] === MINERAL) p.row[j] = p.phase[p.basis[j]] - 1;
    if (p.isPresent[j] > 0) p.matrix[j * n + j] = 0;
    if (p.isPresent[j] > 0 && p.role[j] === BUBBLE) p.step[j] = -1;
  }
  for (let i = 0; i < p.species; i++) {
    const q = p.phase[i] - 1;
    let times = multiplicity(p, i);
    let isThere = false;
    if (q >= 0) {
      times = p.value[q];
      isThere = p.isPresent[q] > 0;
      if (isThere && p.role[q] === BUBBLE) {
        p.step[q] += p.amount[i];
        addSlopes(p, q, i, 1);
      }
    }
    for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++) {
      const j = p.component[e];
      if (p.row[j] !== j) addSlopes(p, p.row[j], i, times * p.count[e]);
      if (isThere && p.role[j] === BY_TOTAL) p.matrix[p.row[j] * n + q] += p.count[e] * p.amount[i];
    }
  }
}

/** Lets the searched unknowns move too. Steps are best found for the logarithm of a sum's two sides. */
export function lineariseSearches(p: Problem, inLogarithms: boolean): void {
  for (let s = 0; s < p.searches; s++) {
    const j = p.searched[s];
    let gains = Math.max(-p.given[j], 0);
    let losses = Math.max(p.given[j], 0);
    for (let i = 0; i < p.species; i++) {
      gains += Math.max(p.weight[s * p.species + i], 0) * p.amount[i];
      losses += Math.max(-p.weight[s * p.species + i], 0) * p.amount[i];
    }
    const isLogarithm = inLogarithms && p.role[j] !== BY_RISING_SEARCH && gains > 0 && losses > 0;
    p.step[j] = isLogarithm ? Math.log(gains / losses) : gains - losses;
    p.matrix[j * p.unknowns + j] = 0;
    for (let i = 0; i < p.species; i++) {
      const weight = p.weight[s * p.species + i];
      addSlopes(p, j, i, isLogarithm ? weight / (weight > 0 ? gains : losses) : weight);
    }
  }
}

/** LU, in the order of `pivot`. Pivots on the diagonal keep a trace's rounding its own. */
export function factorise(p: Problem): void {
  const n = p.unknowns;
  for (let k = 0; k < n; k++) {
    const top = p.pivot[k] * n;
    for (let r = k + 1; r < n; r++) {
      const row = p.pivot[r] * n;
      const factor = p.matrix[row + p.pivot[k]] / p.matrix[top + p.pivot[k]];
      p.matrix[row + p.pivot[k]] = factor;
      if (factor !== 0)
        for (let c = k + 1; c < n; c++)
          p.matrix[row + p.pivot[c]] -= factor * p.matrix[top + p.pivot[c]];
    }
  }
}

/** Multiplies `step` by the inverse of the matrix. */
export function substitute(p: Problem): void {
  const n = p.unknowns;
  for (let r = 1; r < n; r++) {
    const j = p.pivot[r];
    for (let c = 0; c < r; c++) p.step[j] -= p.matrix[j * n + p.pivot[c]] * p.step[p.pivot[c]];
  }
  for (let r = 0; r < n; r++) {
    const j = p.pivot[n - 1 - r];
    for (let c = n - r; c < n; c++) p.step[j] -= p.matrix[j * n + p.pivot[c]] * p.step[p.pivot[c]];
    p.step[j] /= p.matrix[j * n + j];
  }
}

/** After `solveSpeciation`, prepares `speciesSlope` and `levelSlope`. */
export function invertSpeciation(p: Problem): void {
  const n = p.unknowns;
  linearise(p);
  linearisePhases(p);
  lineariseSearches(p, false);
  factorise(p);
  for (let k = 0; k < n; k++) {
    for (let j = 0; j < n; j++) p.step[j] = j === k && p.role[k] !== MINERAL ? 1 : 0;
    for (let j = 0; j < n - 1; j++) {
      if (p.role[j] === BY_TOTAL && p.role[k] === BY_TOTAL && k < n - 1) {
        p.step[j] = 0;
        p.step[p.row[j]] = p.transform[k * n + j];
      } else if (p.row[j] === k && j !== k) p.step[j] = 1;
    }
    substitute(p);
    for (let j = 0; j < n; j++) p.inverse[j * n + k] = p.step[j];
  }
}

/** How the `amount` of species i follows what is given of unknown k. */
export function speciesSlope(p: Problem, i: Int, k: Int): number {
  const n = p.unknowns;
  let slope = -p.gammaSlope[i] * p.inverse[(n - 1) * n + k];
  for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++)
    slope += p.order[e] * p.inverse[p.component[e] * n + k];
  return p.amount[i] * slope;
}

/** The same for the `level` of unknown j. */
export function levelSlope(p: Problem, j: Int, k: Int): number {
  const n = p.unknowns;
  let slope = 0;
  for (let l = 0; l < n; l++)
    if (p.transform[j * n + l] !== 0) slope += p.transform[j * n + l] * p.inverse[l * n + k];
  return slope;
}
