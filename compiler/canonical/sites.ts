// The sites of exchangers and surfaces. Each type is a component of every basis, and its total is given.

import type { Expr } from "../../dsl/expression.js";
import { partsFirst } from "../../dsl/expressions/walk.js";
import type { Network } from "../../dsl/network.js";

/** By master species. */
export function sitesOf({ sorbents }: Network): Map<number, Expr> {
  return new Map(
    sorbents.flatMap(({ sites }) => sites.map(({ master, amount }) => [master, amount])),
  );
}

/** Whether a species is on an exchanger or a surface. */
export function takesSites({ species }: Network, k: number): boolean {
  return species[k].isSorbed === true && species[k].standard !== undefined;
}

export function speciesIn(exprs: readonly (Expr | undefined)[]): number[] {
  const parts = exprs.flatMap((expr) => (expr ? partsFirst(expr) : []));
  return [...new Set(parts.flatMap((part) => (part.kind === "species" ? part.index : [])))];
}

/** The solids that the amount of a sorbed species is proportional to. */
export function carriersOf({ species, sorbents, equilibria }: Network, sorbed: number): number[] {
  const k = species[sorbed].heavy?.of ?? sorbed;
  const sites = sorbents.find((one) => one.species.includes(k))?.sites ?? [];
  const isotherm = equilibria.find((one) => one.sorbed && one.terms[1].species === k);
  return speciesIn([...sites.map(({ amount }) => amount), isotherm?.sorbed]).filter(
    (j) => species[j].phase === "solid" && !species[j].isSorbed,
  );
}
