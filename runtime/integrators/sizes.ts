import type { Problem } from "../problem.js";

/** Less than this is what speciation leaves in place of zero. */
export const TRACE = 1e-90;
/** A signed total below this share of its terms says nothing of how small concentrations are. */
const CANCELLED = 1e-3;

/** For each signed total of the workspace's state: the largest sum of the sizes of its terms. */
export function termsOf({ kernel, routines, workspace }: Problem): [state: number, size: number][] {
  const { cells, states } = kernel;
  const found: [number, number][] = [];
  states.forEach(({ parts }, k) => {
    if (!parts) return;
    if (found.length === 0) routines.speciate();
    let largest = 0;
    for (let cell = 0; cell < cells; cell++) {
      let sum = 0;
      for (const [species, weight] of parts)
        sum += weight * Math.abs(workspace.species[species * cells + cell]);
      if (sum > largest) largest = sum;
    }
    found.push([k, largest]);
  });
  return found;
}

/** The largest value of each of the workspace's states. */
export function largestOf({ kernel: { cells, states }, workspace: { state } }: Problem) {
  const largest = new Float64Array(states.length);
  for (let k = 0; k < states.length; k++) {
    for (let i = k * cells; i < (k + 1) * cells; i++)
      largest[k] = Math.max(largest[k], Math.abs(state[i]));
  }
  return largest;
}

/**
 * The size of each of the workspace's states: its largest value, or that of its terms if it is a
 * signed total. One that is zero has the least size among the others, and no more than one of its unit.
 */
export function sizesOf(problem: Problem): Float64Array {
  const { kernel, ownStates } = problem;
  const { states } = kernel;
  const sizes = largestOf(problem);
  const terms = new Map(termsOf(problem));
  let least = 1;
  states.forEach(({ unit, variable }, k) => {
    const gross = terms.get(k) ?? 0;
    if (sizes[k] > Math.max(TRACE * unit, CANCELLED * gross) && !variable)
      least = Math.min(least, sizes[k] / unit);
    sizes[k] = Math.max(sizes[k], gross);
    if (sizes[k] < TRACE * unit) sizes[k] = 0;
  });
  for (let k = 0; k < ownStates; k++)
    sizes[k] ||= (states[k].variable ? 1 : least) * states[k].unit;
  for (let k = ownStates; k < states.length; k++)
    sizes[k] = Math.max(sizes[k], sizes[k % ownStates]);
  return sizes;
}
