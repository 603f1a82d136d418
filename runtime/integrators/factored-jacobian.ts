// The safeguarded Newton's method needs the Jacobian at each iterate, to see the kinks that it passes.
// It need not factorise one that is as good as the last, and that is most of its cost.

import type { Problem } from "../problem.js";
import type { Accuracy } from "./accuracy.js";

/** An entry has not changed if it moved by less than this share of itself, or of the shift. */
const UNCHANGED = 0.2;

export class FactoredJacobian {
  private entries?: Float64Array;

  constructor(private readonly problem: Problem) {}

  factor(shift: number): boolean {
    const { jacobian } = this.problem.workspace;
    (this.entries ??= new Float64Array(jacobian.length)).set(jacobian);
    return this.problem.factor(shift);
  }

  /** Keeps the last factors if they will do. The solver reads the Jacobian too, so that is put back. */
  keep(shift: number, accuracy: Accuracy): boolean {
    const isCurrent = this.isCurrent(shift, accuracy);
    if (isCurrent) this.problem.workspace.jacobian.set(this.entries ?? []);
    return isCurrent;
  }

  private isCurrent(shift: number, { atol, rtol }: Accuracy): boolean {
    const { kernel, workspace } = this.problem;
    const { cells, pattern } = kernel;
    const { jacobian, state } = workspace;
    const { entries } = this;
    if (!entries || pattern.mass || pattern.sums.length > 0) return false;
    const toleranceOf = (k: number, cell: number) =>
      atol[k] + rtol * Math.abs(state[k * cells + cell]);
    return pattern.entries.every(([row, column], k) => {
      for (let cell = 0, at = k * cells; cell < cells; cell++, at++) {
        const moved = Math.abs(jacobian[at] - entries[at]) / UNCHANGED;
        if (moved <= Math.abs(entries[at])) continue;
        if (!(moved * toleranceOf(column, cell) <= shift * toleranceOf(row, cell))) return false;
      }
      return true;
    });
  }
}
