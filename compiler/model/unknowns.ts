import type { Expr, ImplicitSystem, Solved } from "../../dsl/expression.js";
import type { Graph } from "../graph/graph.js";
import { countCrossings, solveImplicit } from "../graph/implicit.js";
import type { Node } from "../graph/node.js";
import type { Lower } from "../mesh/mesh.js";

/** Loops are not hash-consed, so these are kept by what they read. */
const SOLVED = new WeakMap<Graph, Map<ImplicitSystem, Map<string, readonly Node[]>>>();

/** `within` lowers a system's own expressions, given the nodes that its unknowns stand for. */
export function solved(
  g: Graph,
  { system, part, args }: Solved,
  outer: Lower,
  within: (values: ReadonlyMap<Expr, Node>) => Lower,
): Node {
  const systems = SOLVED.get(g) ?? new Map<ImplicitSystem, Map<string, readonly Node[]>>();
  const known = systems.get(system) ?? new Map<string, readonly Node[]>();
  SOLVED.set(g, systems.set(system, known));
  const key = `${part === "crossings"} ${args.map((arg) => outer(arg).id).join()}`;

  function solve(): readonly Node[] {
    const residuals = (values: readonly Node[]) => {
      const lower = within(new Map(system.unknowns.map(({ self }, k) => [self, values[k]])));
      return system.unknowns.map(({ residual }) => lower(residual));
    };
    const lower = within(new Map());
    const unknowns = system.unknowns.map(({ name, start, min, max }) => ({
      name,
      start: lower(start),
      min: min && lower(min),
      max: max && lower(max),
    }));
    const [{ min, max }] = unknowns;
    if (part === "crossings" && min && max) return [countCrossings(g, min, max, residuals)];
    return solveImplicit(g, unknowns, residuals);
  }

  const results = known.get(key) ?? solve();
  known.set(key, results);
  return results[part === "crossings" ? 0 : part];
}
