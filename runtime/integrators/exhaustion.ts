// A rate of an order below one uses its reactant up in a finite time. The steps leave a remainder
// within their tolerance, of either sign, from which a population could grow back or a first-order
// rate go on for ever. So the reaction that took the rest is run on, or back, by that remainder. That
// leaves exactly zero, and keeps every total that the reaction does.

import type { Problem } from "../problem.js";
import { consumersOf } from "../processes.js";
import type { Accuracy } from "./accuracy.js";

/** A remainder may be this many `atol` below zero, and that of a variable, which no floor holds, by more. */
const BELOW = 10;
/** A rate is of an order below one if it grows by less than this share of what its reactant does. */
const PROBE = { factor: 1000, share: 0.9 };

/**
 * Uses up the remainders in the workspace's state, which lie below `floors`. Undefined if there are
 * none, and else whether any could be.
 */
export function exhaust(
  problem: Problem,
  time: number,
  { atol, rtol, sizes }: Accuracy,
  floors: ReadonlyMap<number, number>,
): boolean | undefined {
  const { kernel, workspace } = problem;
  const { state, change } = workspace;
  const { cells } = kernel;
  const remainders: number[] = [];
  for (const [k, floor] of floors) {
    const { parts, variable } = kernel.states[k];
    const least = -BELOW * atol[k] - (variable ? rtol * sizes[k] : 0);
    for (let i = k * cells; i < (k + 1) * cells && !parts; i++)
      if (state[i] !== 0 && state[i] < floor && state[i] > least) remainders.push(i);
  }
  if (remainders.length === 0) return undefined;

  const result = state.slice();
  const kindOf = (item: number) => Math.floor(item / cells);
  const finite = [...floors].flatMap(([k, floor]) => {
    const items = remainders.filter((item) => kindOf(item) === k);
    if (items.length === 0) return [];
    const [low, high] = [1, PROBE.factor].map((factor) => {
      state.set(result);
      for (const item of items) state[item] = factor * floor;
      return items.map(consumersOf(problem));
    });
    return items.flatMap((item, n) => {
      const consumer = low[n];
      const most = PROBE.share * PROBE.factor * (consumer?.taken ?? 0);
      return consumer && (high[n]?.taken ?? 0) < most ? [{ item, consumer }] : [];
    });
  });

  // Where a state is fed in one cell, what lies in the others is the tail of its profile. One that is
  // fed stays, and may feed another in turn.
  let ended = finite;
  for (let count = Infinity; ended.length > 0 && ended.length < count;) {
    count = ended.length;
    state.set(result);
    for (const { item } of ended) state[item] = 0;
    problem.rates(time);
    const fed = new Set(ended.flatMap(({ item }) => (change[item] === 0 ? [] : kindOf(item))));
    ended = ended.filter(({ item }) => !fed.has(kindOf(item)));
  }
  for (const { item, consumer } of ended) {
    const extent = -result[item] / consumer.own;
    consumer.process.effects.forEach((other, j) => {
      result[other * cells + (item % cells)] += consumer.coefficients[j] * extent;
    });
    result[item] = 0;
  }
  state.set(result);
  return ended.length > 0;
}
