// Forward differentiation on the graph, of many directions at once. A loop's results are
// differentiated through the equations that they solve (the implicit function theorem).

import type { Graph } from "./graph.js";
import { walk, type Answer, type Call, type Loop, type Node } from "./node.js";
import { chainRule } from "./rules.js";

/** The non-zero derivatives of one node, by direction. */
export type Gradient = ReadonlyMap<number, Node>;

/** Gives the gradient of a leaf, or overrides that of any node. `of` differentiates another. */
export type Seed = (node: Node, of: Differentiator) => Gradient | undefined;
export type Differentiator = (node: Node) => Gradient;

interface Linearised {
  readonly held: Differentiator;
  readonly direct: readonly Gradient[];
}

export const NO_GRADIENT: Gradient = new Map();

export function mapGradient(g: Graph, gradient: Gradient, f: (slope: Node) => Node): Gradient {
  return gradientOf(g, gradient.keys(), (key) => f(gradient.get(key) ?? g.zero));
}

function gradientOf(g: Graph, keys: Iterable<number>, slope: (key: number) => Node): Gradient {
  const gradient = new Map<number, Node>();
  for (const key of keys) {
    const node = slope(key);
    if (node !== g.zero) gradient.set(key, node);
  }
  return gradient;
}

function keysOf(gradients: readonly Gradient[]): Set<number> {
  const keys = new Set<number>();
  for (const gradient of gradients) for (const key of gradient.keys()) keys.add(key);
  return keys;
}

/** The sum of each gradient times its factor. */
export function combined(g: Graph, terms: readonly (readonly [Node, Gradient])[]): Gradient {
  const parts = new Map<number, Node[]>();
  for (const [factor, gradient] of terms) {
    for (const [key, slope] of gradient) {
      if (!parts.has(key)) parts.set(key, []);
      parts.get(key)?.push(g.mul(factor, slope));
    }
  }
  return gradientOf(g, parts.keys(), (key) => g.total(parts.get(key) ?? []));
}

/** `nitrification` and `O2` give `dNitrification_dO2`. */
export function derivativeName(of: string, by: string): string {
  return `d${of.replace(/^[a-z](?![A-Z])/, (letter) => letter.toUpperCase())}_d${by}`;
}

/** With `nameOf`, which names the directions, the derivatives of named values are named too. */
export function differentiator(
  g: Graph,
  seed: Seed,
  nameOf?: (key: number) => string | undefined,
): Differentiator {
  const known = new Map<Node, Gradient>();
  const solvers = new Map<Loop | Call, Linearised>();
  const parts = (node: Node) => (node.kind === "apply" || node.kind === "result" ? node.args : []);

  function settled(node: Node): boolean {
    if (known.has(node)) return true;
    const given = seed(node, of);
    if (given) known.set(node, given);
    return given !== undefined;
  }

  function of(root: Node): Gradient {
    walk(root, parts, settled, (node) => known.has(node) || named(node, derive(node)));
    return known.get(root) ?? NO_GRADIENT;
  }

  function named(node: Node, gradient: Gradient): void {
    const name = nameOf && gradient.size > 0 && g.labels.get(node)?.name;
    const withName = (key: number) => {
      const [slope = g.zero, by] = [gradient.get(key), nameOf?.(key)];
      if (!name || !by || slope.stage < node.stage || g.labels.has(slope)) return slope;
      return slope.kind === "apply" ? g.alias(slope, derivativeName(name, by)) : slope;
    };
    known.set(node, name ? gradientOf(g, gradient.keys(), withName) : gradient);
  }

  function derive(node: Node): Gradient {
    switch (node.kind) {
      case "apply": {
        const inner = node.args.map((arg) => known.get(arg) ?? NO_GRADIENT);
        const keys = keysOf(inner);
        if (keys.size === 0) return NO_GRADIENT;
        const slopesIn = (key: number) => inner.map((gradient) => gradient.get(key) ?? g.zero);
        const plain = (key: number) => chainRule(g, node, slopesIn(key));
        const limit = g.limits.singular.get(node);
        if (!limit) return gradientOf(g, keys, plain);
        const singular = keysOf(limit.origins.map(of));
        const regular = (key: number) =>
          limit.regular === node ? plain(key) : (of(limit.regular).get(key) ?? g.zero);
        return gradientOf(g, keys, (key) =>
          singular.has(key) ? g.limits.finite(regular(key)) : plain(key),
        );
      }
      case "neighbour":
        return mapGradient(g, of(node.args[0]), (slope) => g.neighbour(node.link, slope));
      case "sum":
        return mapGradient(g, of(node.args[0]), (slope) => g.sumOverCells(slope));
      case "prefix":
        return mapGradient(g, of(node.args[0]), (slope) => g.sumOverEarlierCells(slope));
      case "frozen":
        return of(node.args[0]);
      case "answer":
        return deriveAnswer(node);
      case "loop":
        deriveResults(node.loop);
        return NO_GRADIENT;
      default:
        return NO_GRADIENT;
    }
  }

  /** Differentiates with a solver's results held, and gives the residuals' gradients. */
  function linearised(solver: Loop | Call): Linearised {
    const { equations, results } = solver;
    const seedHeld: Seed = (node) => {
      if (node.id < results[0].id) return of(node);
      if (results.includes(node)) return NO_GRADIENT;
      const isAmount = node.kind === "answer" && node.call === solver && node.slopeBy;
      return isAmount ? directSlopes(node, held) : seed(node, held);
    };
    const held: Differentiator = differentiator(g, seedHeld);
    const found = solvers.get(solver) ?? { held, direct: equations?.residuals.map(held) ?? [] };
    solvers.set(solver, found);
    return found;
  }

  function directSlopes(amount: Node & Answer, held: Differentiator): Gradient {
    return mapGradient(g, held(amount.meaning?.() ?? g.zero), (slope) => g.mul(amount, slope));
  }

  function deriveAnswer(node: Node & { kind: "answer" }): Gradient {
    const { call, meaning, slopeBy } = node;
    if (slopeBy) {
      const { held, direct } = linearised(call);
      const through = direct.flatMap((gradient, k) =>
        gradient.size > 0 ? [[g.neg(slopeBy(k)), gradient] as const] : [],
      );
      return combined(g, [[g.one, held(node)], ...through]);
    }
    const [slope, result] = node.through?.() ?? [];
    if (meaning && slope && result)
      return combined(g, [
        [g.one, linearised(call).held(meaning())],
        [slope, of(result)],
      ]);
    if (meaning) return of(meaning());
    deriveResults(call);
    return known.get(node) ?? NO_GRADIENT;
  }

  function deriveResults(solver: Loop | Call): void {
    const { equations, results } = solver;
    if (!equations) return;
    const { direct } = linearised(solver);
    const keys = [...keysOf(direct)];
    const solve = (key: number) => equations.solve(direct.map((slope) => slope.get(key) ?? g.zero));
    const solved = new Map(keys.map((key) => [key, solve(key)]));
    results.forEach((result, k) => {
      const slope = (key: number) => g.neg(solved.get(key)?.[k] ?? g.zero);
      named(result, gradientOf(g, keys, slope));
    });
  }

  return of;
}

/** The derivative along one direction, given as the rate at which some nodes change. */
export function along(
  g: Graph,
  rates: ReadonlyMap<Node, Node>,
  name?: string,
): (node: Node) => Node {
  let first = Infinity;
  for (const node of rates.keys()) first = Math.min(first, node.id);
  const seed: Seed = (node) => {
    const rate = rates.get(node);
    if (rate) return rate === g.zero ? NO_GRADIENT : new Map([[0, rate]]);
    return node.id < first ? NO_GRADIENT : undefined;
  };
  const of = differentiator(g, seed, () => name);
  return (node) => of(node).get(0) ?? g.zero;
}

/** The derivative of `node` with respect to `by`. */
export function slopeOf(g: Graph, node: Node, by: Node): Node {
  return along(g, new Map([[by, g.one]]), g.labels.get(by)?.name)(node);
}
