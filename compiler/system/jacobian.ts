import type { Pattern } from "../../runtime/kernel.js";
import { differentiator, NO_GRADIENT, type Gradient, type Seed } from "../graph/derivative.js";
import { zeroTest } from "../graph/identity.js";
import { Stage, type Node } from "../graph/node.js";
import type { System } from "./system.js";
import { clockRates } from "./time.js";

/** Directions of differentiation: the time, each sum over cells, and each state by link. */
const TIME = -1;
const sumKey = (index: number) => -2 - index;

/** The exact sparse Jacobian: its pattern, and its entries in the pattern's order. */
export function jacobianOf(
  system: System,
  change: readonly Node[],
  mass?: Pattern["mass"],
): { pattern: Pattern; entries: Node[] } {
  const { model } = system;
  const { g } = model;
  const size = change.length;
  const clock = clockRates(model);
  const sums: Gradient[] = [];
  let exact = true;

  /** Keeps the directions that `move` has a place for, and notes the loss of any other. */
  function moved(
    gradient: Gradient,
    move: (key: number, slope: Node) => [number, Node] | undefined,
  ) {
    const kept = [...gradient]
      .map(([key, slope]) => move(key, slope))
      .filter((entry) => entry !== undefined);
    exact &&= kept.length === gradient.size;
    return new Map(kept);
  }

  const nameOf = (key: number) =>
    key === TIME
      ? "t"
      : key >= 0 && key < size
        ? g.labels.get(g.load("state", key))?.name
        : undefined;
  const partials = system.chemistry.partials(nameOf);
  const seed: Seed = (node, inner) => {
    if (node.stage === Stage.parameters) return NO_GRADIENT;
    switch (node.kind) {
      case "load": {
        const rate = clock.get(node);
        if (node.buffer === "state") return new Map([[node.index, g.one]]);
        return rate ? new Map([[TIME, rate]]) : NO_GRADIENT;
      }
      case "neighbour":
        return moved(inner(node.args[0]), (key, slope) =>
          key >= size
            ? undefined
            : [key < 0 ? key : key + (node.link + 1) * size, g.neighbour(node.link, slope)],
        );
      case "sum": {
        const gradient = moved(inner(node.args[0]), (key, slope) =>
          key >= TIME && key < size ? [key, slope] : undefined,
        );
        const result = new Map([[TIME, g.sumOverCells(gradient.get(TIME) ?? g.zero)]]);
        gradient.delete(TIME);
        return gradient.size > 0 ? result.set(sumKey(sums.push(gradient) - 1), g.one) : result;
      }
      case "frozen":
        return moved(inner(node.args[0]), (key, slope) =>
          key === TIME ? [key, slope] : undefined,
        );
      default:
        return node.stage === Stage.state ? partials.of(node, inner) : undefined;
    }
  };

  const gradients = change.map(differentiator(g, seed, nameOf));
  const isZero = zeroTest(g);
  const entries: Node[] = [];
  const positions: [number, number, number][] = [];
  gradients.forEach((gradient, row) => {
    for (const [key, slope] of [...gradient].sort(([a], [b]) => a - b)) {
      if (key < 0 || isZero(slope)) continue;
      positions.push([row, key % size, Math.floor(key / size) - 1]);
      entries.push(slope);
    }
  });
  // A mass matrix is folded into the Jacobian, which must have room for it and for the diagonal.
  for (const [row, column] of mass ? [...mass, ...change.map((_, k) => [k, k])] : []) {
    if (positions.some(([i, j]) => i === row && j === column)) continue;
    positions.push([row, column, -1]);
    entries.push(g.zero);
  }
  const rowsWith = (key: number) =>
    gradients.flatMap((gradient, row) => {
      const slope = gradient.get(key) ?? g.zero;
      if (slope !== g.zero) entries.push(slope);
      return slope === g.zero ? [] : [row];
    });
  const timeRows = rowsWith(TIME);
  const feedback = sums.map((gradient, index) => {
    const rows = rowsWith(sumKey(index));
    entries.push(...gradient.values());
    return { rows, columns: [...gradient.keys()] };
  });
  return { pattern: { entries: positions, timeRows, sums: feedback, exact, mass }, entries };
}
