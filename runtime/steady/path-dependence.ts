import type { Problem } from "../problem.js";

/** A mode never decays if it is slower than this share of the fastest rate. */
const NEUTRAL = 1e-14;
/** The share of a disturbance that must last. */
const LASTING = 0.01;

/**
 * Whether the steady state in the workspace, with its Jacobian, would keep part of a disturbance of
 * each state by its size. Then it also keeps the errors that were made on the way to it.
 */
export function isPathDependent(problem: Problem, sizes: Float64Array): boolean {
  const { cells, pattern } = problem.kernel;
  const { jacobian, change } = problem.workspace;
  let fastest = 0;
  pattern.entries.forEach(([row, column], index) => {
    for (let cell = 0; row === column && cell < cells; cell++)
      fastest = Math.max(fastest, Math.abs(jacobian[index * cells + cell]));
  });
  const shift = NEUTRAL * fastest;
  if (!(shift > 0) || !problem.factor(shift)) return true;
  // Unequal shares, so that the disturbances of two states do not cancel in a total.
  sizes.forEach((size, k) =>
    change.fill((shift * size) / Math.sqrt(1 + (k % 7)), k * cells, (k + 1) * cells),
  );
  problem.solver.solve();
  // What is only slow, or is passed on to a far smaller state, does not survive a second long wait.
  change.forEach((kept, i) => (change[i] = shift * kept));
  problem.solver.solve();
  return change.some(
    (kept, i) =>
      sizes[Math.floor(i / cells)] > 0 && Math.abs(kept) > LASTING * sizes[Math.floor(i / cells)],
  );
}
