// Pivoting mixes rows, and so leaves rounding in unknowns that should be exactly zero. In a sterile
// tank, bacteria would grow from it. An unknown is zero when its right side is, and it depends only on
// others of that kind.

import { ownStatesOf } from "../../math/structure.js";
import type { Engine, LinearSolver } from "../engine.js";

export function withExactZeros(solver: LinearSolver, { kernel, workspace }: Engine): LinearSolver {
  const { cells, pattern } = kernel;
  const { change, jacobian, links } = workspace;
  const size = ownStatesOf(kernel) * cells;
  const byRow = Array.from({ length: size / cells }, (): number[] => []);
  pattern.entries.forEach(([row], index) => byRow[row].push(index));
  const [isZero, zeros] = [new Uint8Array(size), new Int32Array(size)];

  function readsOnlyZeros(item: number): boolean {
    const cell = item % cells;
    for (const index of byRow[(item - cell) / cells]) {
      const [, column, link] = pattern.entries[index];
      const other = column * cells + (link < 0 ? cell : links[link][cell]);
      if (!isZero[other] && jacobian[index * cells + cell] !== 0) return false;
    }
    return true;
  }

  return {
    factor: (shift) => solver.factor(shift),
    solve() {
      let count = 0;
      for (let i = 0; i < size; i++) if ((isZero[i] = +(change[i] === 0))) zeros[count++] = i;
      solver.solve();
      if (!zeros.subarray(0, count).some((item) => change[item] !== 0)) return;
      // Passes in turn forward and backward follow a chain of cells to either end.
      for (let before = Infinity; count < before; zeros.subarray(0, count).reverse()) {
        [before, count] = [count, 0];
        for (const item of zeros.subarray(0, before))
          if ((isZero[item] = +readsOnlyZeros(item))) zeros[count++] = item;
      }
      for (const item of zeros.subarray(0, count)) change[item] = 0;
    },
  };
}
