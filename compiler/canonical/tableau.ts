// The canonical transformation (Hofmann et al. 2008, Biogeosciences 5, 227-251, section 2.5), as
// Gauss-Jordan elimination of the equilibria's stoichiometry in exact rational numbers. It departs
// from the paper in eliminating the equilibria rather than the balances, which gives the formula
// of each species in the components directly. The invariants are the columns of that tableau.

import Fraction from "fraction.js";
import type { Equilibrium } from "../../dsl/network.js";

/** A linear combination with no zero coefficient. */
export type Combination = ReadonlyMap<number, number>;

export interface Tableau {
  /** Species, in order of preference. */
  readonly components: readonly number[];
  /** Each species as a combination of the components, which are keyed by species. */
  readonly formulas: ReadonlyMap<number, Combination>;
  /** The combination of equilibria that forms each species from the components. */
  readonly formation: ReadonlyMap<number, Combination>;
  /** Combinations of equilibria that add up to nothing. */
  readonly cycles: readonly Combination[];
  /** The same for the laws of mass action, where their powers are not the equilibria's coefficients. */
  readonly massAction?: Tableau;
}

type Exact = Map<number, Fraction>;

interface Row {
  readonly species: Exact;
  readonly equilibria: Exact;
}

export function subtract(target: Exact, factor: Fraction, other: Exact): void {
  for (const [key, value] of other) {
    const result = (target.get(key) ?? new Fraction(0)).sub(factor.mul(value));
    if (result.equals(0)) target.delete(key);
    else target.set(key, result);
  }
}

function removeWith(row: Row, species: number, pivot: Row): void {
  const factor = row.species.get(species);
  if (!factor) return;
  subtract(row.species, factor, pivot.species);
  subtract(row.equilibria, factor, pivot.equilibria);
}

function rounded(exact: Exact, factor = 1): Map<number, number> {
  return new Map([...exact].map(([key, value]) => [key, factor * value.valueOf()]));
}

/**
 * The tableau of the equilibria with the given indices. `preference` lists all their species;
 * each becomes a component unless those before it can form it.
 */
export function tableauOf(
  equilibria: readonly Equilibrium[],
  indices: readonly number[],
  preference: readonly number[],
): Tableau {
  const tableau = eliminated(equilibria, indices, preference);
  if (!indices.some((index) => equilibria[index].orders)) return tableau;
  const laws = equilibria.map(({ terms, orders }) => ({ terms: orders ?? terms }));
  const same = new Set([...tableau.components, ...preference]);
  return { ...tableau, massAction: eliminated(laws, indices, [...same]) };
}

function eliminated(
  equilibria: readonly Pick<Equilibrium, "terms">[],
  indices: readonly number[],
  preference: readonly number[],
): Tableau {
  const rank = new Map(preference.map((species, place) => [species, place]));
  const pivots = new Map<number, Row>();
  /** The rows that may hold each species. */
  const readers = new Map<number, Set<Row>>();
  const cycles: Combination[] = [];
  for (const index of indices) {
    const { terms } = equilibria[index];
    const row: Row = {
      species: new Map(terms.map((term) => [term.species, new Fraction(term.coefficient)])),
      equilibria: new Map([[index, new Fraction(1)]]),
    };
    for (const { species } of terms) {
      const pivot = pivots.get(species);
      if (pivot) removeWith(row, species, pivot);
    }
    if (row.species.size === 0) {
      cycles.push(rounded(row.equilibria));
      continue;
    }
    const [species, coefficient] = [...row.species].reduce((a, b) =>
      (rank.get(a[0]) ?? 0) > (rank.get(b[0]) ?? 0) ? a : b,
    );
    for (const part of [row.species, row.equilibria]) {
      for (const [key, value] of part) part.set(key, value.div(coefficient));
    }
    const changed = [...(readers.get(species) ?? []), row];
    for (const other of changed) if (other !== row) removeWith(other, species, row);
    for (const key of row.species.keys())
      readers.set(
        key,
        changed.reduce((rows, one) => rows.add(one), readers.get(key) ?? new Set<Row>()),
      );
    pivots.set(species, row);
  }

  const formulas = new Map<number, Combination>();
  const formation = new Map<number, Combination>();
  for (const species of preference) {
    const row = pivots.get(species);
    const formula = row ? rounded(row.species, -1) : new Map([[species, 1]]);
    if (row) formula.delete(species);
    formulas.set(species, formula);
    formation.set(species, row ? rounded(row.equilibria) : new Map());
  }
  const components = preference.filter((species) => !pivots.has(species));
  return { components, formulas, formation, cycles };
}

/** How much of `component` one of `species` holds. */
export function countIn(tableau: Tableau, species: number, component: number): number {
  return tableau.formulas.get(species)?.get(component) ?? 0;
}
