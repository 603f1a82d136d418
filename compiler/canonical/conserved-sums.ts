// The conserved sums with no negative weight form a cone, and the smallest of them are its extreme
// rays. They are found by the double description method (Motzkin et al. 1953), as the conserved
// moieties of a metabolic network are (Schuster and Höfer 1991).

import Fraction from "fraction.js";
import type { Combination, Tableau } from "./tableau.js";

const ROUNDING = 1e-9;

const COLUMNS = new WeakMap<Tableau, Map<number, Map<number, number>>>();

/** How much of one component's total each species holds. */
export function columnOf(tableau: Tableau, component: number): Combination {
  let columns = COLUMNS.get(tableau);
  if (!columns) {
    COLUMNS.set(tableau, (columns = new Map(tableau.components.map((k) => [k, new Map()]))));
    for (const [species, formula] of tableau.formulas)
      for (const [k, count] of formula) columns.get(k)?.set(species, count);
  }
  return columns.get(component) ?? new Map();
}

/** The same sum, in the order of the species, scaled to count one of them once. */
export function countingOnce(sum: Combination, species: number): Combination {
  const own = sum.get(species) ?? 1;
  const exact = (weight: number) => new Fraction(weight / own).valueOf();
  return new Map([...sum].sort(([a], [b]) => a - b).map(([k, weight]) => [k, exact(weight)]));
}

/** The smallest conserved sums with no negative weight that leave out the `excluded` components. */
export function smallestSums(tableau: Tableau, excluded: readonly number[]): Combination[] {
  let rays = tableau.components
    .filter((k) => !excluded.includes(k))
    .map((k) => columnOf(tableau, k));
  const bounded = new Set(tableau.components);
  for (const species of tableau.formulas.keys()) {
    const weight = (ray: Combination) => ray.get(species) ?? 0;
    const [above, below] = [1, -1].map((sign) => rays.filter((ray) => sign * weight(ray) > 0));
    const areAdjacent = (a: Combination, b: Combination) =>
      rays.every(
        (other) =>
          other === a ||
          other === b ||
          [...other.keys()].some((k) => bounded.has(k) && !a.has(k) && !b.has(k)),
      );
    const crossings = below.flatMap((low) =>
      above
        .filter((high) => areAdjacent(low, high))
        .map((high) => sumOf(low, -weight(high) / weight(low), high)),
    );
    rays = [...rays.filter((ray) => weight(ray) >= 0), ...crossings];
    bounded.add(species);
  }
  return rays;
}

/** `factor * a + b` */
function sumOf(a: Combination, factor: number, b: Combination): Combination {
  const sum = new Map(b);
  for (const [k, weight] of a) {
    const value = factor * weight + (b.get(k) ?? 0);
    if (Math.abs(value) > ROUNDING * Math.abs(factor * weight)) sum.set(k, value);
    else sum.delete(k);
  }
  return sum;
}

/** Whether a sum is a linear combination of some others. */
export function isCombinationOf(others: readonly Combination[], sum: Combination): boolean {
  let rest = [...others, sum];
  while (rest.length > 1) {
    const [first, ...later] = rest;
    const [[pivot, weight] = []] = first;
    rest = later.map((other) =>
      pivot === undefined || !weight || !other.has(pivot)
        ? other
        : sumOf(first, -(other.get(pivot) ?? 0) / weight, other),
    );
  }
  return rest[0].size === 0;
}
