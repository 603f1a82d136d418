import { StructureKind } from "ts-morph";
import type { Item } from "../cell/kernel.js";
import type { Declaration } from "./declarations.js";

/** Exports each function `invariant_X` as X, unless another export has that name. */
export function exportsOf(invariants: readonly Item[], taken: readonly string[]): Declaration[] {
  const namedExports = invariants.map(({ id }) => ({
    name: `invariant_${id}`,
    alias: taken.includes(id) || id === "default" || id === "then" ? undefined : id,
  }));
  return invariants.length > 0
    ? [{ kind: StructureKind.ExportDeclaration, leadingTrivia: "\n", namedExports }]
    : [];
}
