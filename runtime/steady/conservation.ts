import type { Problem } from "../problem.js";
import { processesOf } from "../processes.js";

/** The search for conserved totals is cubic in the states, so it is left out above this many. */
const MAX_STATES = 400;
/** A coefficient this far below those that it came from is rounding. */
const ROUNDING = 1e-11;

/** The combinations of states that no process changes, in a single cell; and the same of their sensitivities. */
export function conservedTotals(problem: Problem): Float64Array[] {
  const size = problem.ownStates;
  if (problem.kernel.cells > 1 || size > MAX_STATES) return [];
  const laws = Array.from({ length: size }, (_, k) => new Float64Array(size).fill(1, k, k + 1));
  for (const { process, coefficients, rate } of processesOf(problem)(0)) {
    if (rate === 0) continue;
    const changes = laws.map((law) => {
      let [net, gross] = [0, 0];
      process.effects.forEach((state, k) => {
        net += law[state] * coefficients[k];
        gross += Math.abs(law[state] * coefficients[k]);
      });
      return Math.abs(net) > ROUNDING * gross ? net : 0;
    });
    const pivot = changes.reduce(
      (best, change, k) => (Math.abs(change) > Math.abs(changes[best]) ? k : best),
      0,
    );
    if (!changes[pivot]) continue;
    laws.forEach((law, k) => {
      if (k === pivot || changes[k] === 0) return;
      const factor = changes[k] / changes[pivot];
      laws[pivot].forEach((value, i) => {
        const rest = law[i] - factor * value;
        law[i] = Math.abs(rest) > ROUNDING * Math.abs(law[i]) ? rest : 0;
      });
    });
    laws.splice(pivot, 1);
  }
  if (size === problem.size) return laws;
  return Array.from({ length: problem.size / size }, (_, copy) =>
    laws.map((law) => {
      const placed = new Float64Array(problem.size);
      placed.set(law, copy * size);
      return placed;
    }),
  ).flat();
}

/**
 * Changes `vector` as little as it can, measured against `noise`, so that each law gives it the
 * same value as it gives `like`. That removes the rounding that would move a conserved total.
 */
export function project(
  laws: readonly Float64Array[],
  noise: Float64Array,
  vector: Float64Array,
  like: Float64Array,
): void {
  const dot = (a: Float64Array, b: Float64Array) =>
    a.reduce((sum, value, i) => sum + value * b[i], 0);
  const done: { law: Float64Array; direction: Float64Array }[] = [];
  for (const given of laws) {
    const law = given.slice();
    for (const earlier of done) {
      const overlap = dot(law, earlier.direction);
      if (overlap !== 0) earlier.law.forEach((value, i) => (law[i] -= overlap * value));
    }
    const direction = law.map((value, i) => value * noise[i] ** 2);
    const length = dot(law, direction);
    if (!(length > 0)) continue;
    const miss = dot(law, like) - dot(law, vector);
    direction.forEach((value, i) => (vector[i] += miss * (direction[i] = value / length)));
    done.push({ law, direction });
  }
}
