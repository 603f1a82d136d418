import { EigenvalueDecomposition } from "ml-matrix";
import { coupledBlocks, ownStatesOf } from "../../math/structure.js";
import type { Problem } from "../problem.js";

/** Eigenvalues cost the cube of a block's size, so larger blocks are left to the trajectory. */
const MAX_UNKNOWNS = { box: 400, grid: 60 };
/** Growth slower than this share of the fastest rate in its block is rounding. */
const ROUNDING = 1e-10;

/**
 * Whether a small disturbance would grow, from the workspace's Jacobian. `isInert` marks items
 * that are exactly zero and stay so, which nothing can disturb.
 */
export function isUnstable(
  { kernel, workspace }: Problem,
  isInert: (item: number) => boolean,
): boolean {
  const { cells, links, pattern } = kernel;
  if (!pattern.exact || pattern.mass || pattern.sums.length > 0) return false;
  return coupledBlocks(ownStatesOf(kernel), pattern.entries).some(({ states, inner }) => {
    const size = states.length * cells;
    if (size > (kernel.x ? MAX_UNKNOWNS.grid : MAX_UNKNOWNS.box)) return false;
    const matrix = Array.from({ length: size }, () => new Array<number>(size).fill(0));
    for (const { row, column, link, index } of inner) {
      for (let cell = 0; cell < cells; cell++) {
        const other = link < 0 ? cell : links[link][cell];
        if (isInert(states[row] * cells + cell) || isInert(states[column] * cells + other))
          continue;
        matrix[row * cells + cell][column * cells + other] +=
          workspace.jacobian[index * cells + cell];
      }
    }
    const fastest = Math.max(...matrix.map((row, k) => Math.abs(row[k])));
    const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(matrix);
    return realEigenvalues.some(
      (growth, k) => growth > ROUNDING * (fastest + Math.abs(imaginaryEigenvalues[k])),
    );
  });
}
