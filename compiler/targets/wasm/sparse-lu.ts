// The LU factorisation of `shift * I - J` for a single cell, written out entry by entry with its
// fill-in known beforehand. Pivots are on the diagonal, in the order of Markowitz (1957).

import { coupledBlocks, type Coupled } from "../../../math/structure.js";
import { Graph } from "../../graph/graph.js";
import type { Node } from "../../graph/node.js";
import { blocksOf } from "../../program/blocks.js";
import type { Store } from "../../program/program.js";
import { defineRoutine, WASM_BLOCK_SIZE } from "./block.js";
import { call, get, TYPE } from "./instructions.js";
import type { Layout } from "./layout.js";

/** A pivot is poor below this share of the shift, or this many times above its row's own diagonal. */
export const PIVOT = { least: 1e-3, most: 1e6 };
/** A factorisation with more operations than this is left to the runtime's dense solver. */
const MAX_OPERATIONS = 300_000;

/** The indices of `factor(shift)`, which returns 0 after a poor pivot, and of `solve()`. */
export interface SolverFunctions {
  readonly factor: number;
  readonly solve: number;
}

interface Elimination {
  readonly state: number;
  readonly inverse: Node;
  /** By state: the multipliers of the pivot's row, and the rest of that row. */
  readonly lower: ReadonlyMap<number, Node>;
  readonly upper: ReadonlyMap<number, Node>;
}

export function defineSparseLu(layout: Layout): SolverFunctions | undefined {
  const g = new Graph(1);
  const shift = g.load("factors", 0);
  const factors: Store[] = [];
  const sound: Node[] = [];
  let [slots, operations] = [2, 0];
  const stored = (value: Node): Node => {
    factors.push({
      kind: "store",
      slot: { buffer: "factors", index: slots },
      value,
      everyCell: false,
    });
    return g.load("factors", slots++);
  };

  function eliminate({ states, inner }: Coupled): Elimination[] {
    const rows = states.map((_, k) => new Map([[k, shift]]));
    const columns = states.map((_, k) => new Set([k]));
    const change = (i: number, j: number, by: Node) => {
      rows[i].set(j, g.sub(rows[i].get(j) ?? 0, by));
      columns[j].add(i);
    };
    for (const { row, column, index } of inner) change(row, column, g.load("jacobian", index));
    const diagonal = rows.map((row, k) => row.get(k) ?? shift);
    const remaining = new Set(states.keys());
    const steps: Elimination[] = [];
    while (remaining.size > 0 && operations < MAX_OPERATIONS) {
      let [k, least] = [0, Infinity];
      for (const other of remaining) {
        const fill = (rows[other].size - 1) * (columns[other].size - 1);
        if (fill < least) [k, least] = [other, fill];
      }
      remaining.delete(k);
      operations += least;
      const pivot = rows[k].get(k) ?? shift;
      sound.push(g.le(g.mul(PIVOT.least, shift), g.abs(pivot)));
      if (pivot !== diagonal[k])
        sound.push(g.le(g.abs(pivot), g.mul(PIVOT.most, g.add(shift, g.abs(diagonal[k])))));
      const inverse = g.div(1, pivot);
      const lower = new Map<number, Node>();
      for (const j of rows[k].keys()) columns[j].delete(k);
      rows[k].delete(k);
      for (const i of columns[k]) {
        const multiplier = g.mul(rows[i].get(k) ?? 0, inverse);
        rows[i].delete(k);
        for (const [j, value] of rows[k]) change(i, j, g.mul(multiplier, value));
        lower.set(states[i], stored(multiplier));
      }
      const upper = new Map(
        [...rows[k]].map(([j, value]) => [states[j], stored(g.mul(value, inverse))]),
      );
      steps.push({ state: states[k], inverse: stored(inverse), lower, upper });
    }
    return steps;
  }

  const x = layout.kernel.states
    .slice(0, layout.kernel.tangents?.states)
    .map((_, k) => g.load("change", k));
  for (const coupled of coupledBlocks(x.length, layout.kernel.pattern.entries)) {
    for (const { row, column, index } of coupled.incoming)
      x[row] = g.add(x[row], g.mul(g.load("jacobian", index), x[column]));
    const steps = eliminate(coupled);
    for (const { state, lower } of steps)
      for (const [i, multiplier] of lower) x[i] = g.sub(x[i], g.mul(multiplier, x[state]));
    for (const { state, inverse, upper } of steps.reverse()) {
      x[state] = [...upper].reduce(
        (rest, [j, value]) => g.sub(rest, g.mul(value, x[j])),
        g.mul(x[state], inverse),
      );
    }
  }
  if (operations >= MAX_OPERATIONS) return undefined;

  const verdict = { buffer: "factors", index: 1 } as const;
  factors.push({ kind: "store", slot: verdict, value: g.fold("and", sound, 1), everyCell: false });
  const solution = x.map((value, index): Store => ({
    kind: "store",
    slot: { buffer: "change", index },
    value,
    everyCell: false,
  }));
  const placement = {
    outside: () => undefined,
    temporary: () => ({ buffer: "factors", index: slots++ }) as const,
    blockSize: WASM_BLOCK_SIZE,
  };
  const [factoring, solving] = [
    blocksOf(factors, placement),
    blocksOf(solution, { ...placement, storesLast: true }),
  ];
  layout.reserve("factors", slots);
  const { scalar: s, module } = layout;
  const factorise = defineRoutine(layout, factoring, new Map());
  return {
    solve: defineRoutine(layout, solving, new Map(), "solve"),
    factor: module.define({ parameters: [TYPE.f64], result: TYPE.i32, exported: "factor" }, () => [
      s.store(layout.address({ buffer: "factors", index: 0 }), get(0)),
      call(factorise),
      s.ne(s.load(layout.address(verdict)), s.constant(0)),
    ]),
  };
}
