import type { Problem } from "../../runtime/problem.js";

export const TIME = 0.3;

/** The central difference of the rates along a direction in the state and the time. */
export function slopeAlong(
  problem: Problem,
  direction: readonly number[],
  pace: number,
  nudge = 1e-5,
): number[] {
  const { state, change } = problem.workspace;
  const centre = state.slice();
  const [ahead, behind] = [nudge, -nudge].map((step) => {
    state.set(centre.map((value, i) => value + step * direction[i]));
    problem.rates(TIME + step * pace);
    return [...change];
  });
  state.set(centre);
  return ahead.map((value, i) => (value - behind[i]) / (2 * nudge));
}

/** The same slope, from the Jacobian as `Pattern` lays it out. */
export function product(
  { kernel, workspace }: Problem,
  direction: readonly number[],
  pace: number,
) {
  const { cells, links, pattern } = kernel;
  const result = direction.map(() => 0);
  let next = 0;
  const take = (use: (slope: number, cell: number) => void) =>
    workspace.jacobian.subarray(next * cells, ++next * cells).forEach(use);
  for (const [row, column, link] of pattern.entries) {
    take((slope, cell) => {
      const other = link < 0 ? cell : links[link][cell];
      result[row * cells + cell] += slope * direction[column * cells + other];
    });
  }
  for (const row of pattern.timeRows)
    take((slope, cell) => (result[row * cells + cell] += slope * pace));
  for (const { rows, columns } of pattern.sums) {
    const effects = rows.map(() => new Float64Array(cells));
    effects.forEach((effect) => take((slope, cell) => (effect[cell] = slope)));
    let sum = 0;
    for (const column of columns)
      take((slope, cell) => (sum += slope * direction[column * cells + cell]));
    rows.forEach((row, k) =>
      effects[k].forEach((slope, cell) => (result[row * cells + cell] += slope * sum)),
    );
  }
  return result;
}
