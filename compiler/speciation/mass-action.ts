// Speciation of one group: the amounts n_i = K_i Π x_j^a_ij whose totals Σ a_ij n_i are given.
// A component that no species holds more than once, and that shares no species with another such,
// is "linear": its total splits over its species in shares that have a closed form. The others are
// "masters", found by iteration on u = ln x. An acid-base system has the one master H+.

import type { Combination } from "../canonical/tableau.js";
import type { Graph } from "../graph/graph.js";
import type { Node } from "../graph/node.js";

export interface MassAction {
  readonly species: readonly {
    readonly formula: Combination;
    /** The powers of the components in its amount, where they are not its formula. */
    readonly orders?: Combination;
    readonly lnK: Node;
  }[];
  /** In order of preference as a master. `guess` is a cold start for ln x. */
  readonly components: readonly Component[];
  /** Whether products of constants could overflow, so that all must be done in logarithms. */
  readonly extreme: boolean;
}

export interface Component {
  readonly key: number;
  readonly total: Node;
  readonly guess?: number;
}

export interface Split {
  readonly problem: MassAction;
  readonly linear: readonly { readonly total: Node; readonly members: readonly number[] }[];
  readonly masters: readonly Component[];
  /** `counts[i][m]` is how much of master m species i holds. */
  readonly counts: readonly (readonly number[])[];
  /** `orders[i][m]` is the power of master m in the amount of species i: mostly `counts` itself. */
  readonly orders: readonly (readonly number[])[];
}

export function splitComponents(problem: MassAction): Split {
  const taken = new Set<number>();
  const linear: { total: Node; members: number[] }[] = [];
  const masters: Component[] = [];
  for (const component of problem.components.toReversed()) {
    const countIn = (i: number) => problem.species[i].formula.get(component.key) ?? 0;
    const orderIn = (i: number) => ordersOf(problem.species[i]).get(component.key) ?? 0;
    const members = problem.species.map((_, i) => i).filter((i) => countIn(i) || orderIn(i));
    if (members.every((i) => countIn(i) === 1 && orderIn(i) === 1 && !taken.has(i))) {
      linear.push({ total: component.total, members });
      for (const i of members) taken.add(i);
    } else {
      masters.unshift(component);
    }
  }
  const row = (powers: Combination) => masters.map(({ key }) => powers.get(key) ?? 0);
  const counts = problem.species.map(({ formula }) => row(formula));
  const differ = problem.species.some(({ orders }) => orders);
  const orders = differ ? problem.species.map((one) => row(ordersOf(one))) : counts;
  return { problem, linear, masters, counts, orders };
}

function ordersOf({ formula, orders }: MassAction["species"][number]): Combination {
  return orders ?? formula;
}

export interface Distribution {
  readonly amounts: readonly Node[];
  /** The amounts, with the negative totals that rounding can bring taken as zero. */
  readonly positive: readonly Node[];
  /** `leverage[i][m]` is ∂ ln n_i / ∂u_m, with the linear totals held. */
  readonly leverage: readonly (readonly Node[])[];
  /** The same with counts in place of orders: what n_i adds to a master's total at its fellows' cost. */
  readonly surplus: readonly (readonly Node[])[];
}

/** A master's activity x, and u = ln x. Only the one that is used is ever computed. */
export interface Level {
  readonly value: Node;
  readonly log: Node;
}

/** All species' amounts, for given levels of the masters. */
export function distribute(g: Graph, split: Split, u: readonly Level[]): Distribution {
  const { problem, counts, orders } = split;
  const logs = problem.species.map(({ lnK }, i) =>
    g.add(lnK, g.total(u.map(({ log }, m) => g.mul(orders[i][m], log)))),
  );
  const product = (i: number) =>
    u.reduce(
      (value, level, m) => g.mul(value, powerOf(g, level, orders[i][m])),
      g.exp(problem.species[i].lnK),
    );
  const amounts = logs.map((log, i) => (problem.extreme ? g.exp(log) : product(i)));
  const positive = [...amounts];
  const nodes = (table: Split["counts"]) => table.map((row) => row.map((n) => g.node(n)));
  const leverage = nodes(orders);
  const surplus = orders === counts ? leverage : nodes(counts);
  for (const { total, members } of split.linear) {
    const memberLogs = members.map((i) => logs[i]);
    const largest = g.fold("max", memberLogs, 0);
    const parts = members.map((i) =>
      problem.extreme ? g.exp(g.sub(logs[i], largest)) : amounts[i],
    );
    const scale = g.div(1, g.total(parts));
    const shares = members.length === 1 ? [g.one] : parts.map((part) => g.mul(part, scale));
    members.forEach((i, k) => {
      amounts[i] = g.mul(total, shares[k]);
      positive[i] = g.mul(g.max(total, 0), shares[k]);
      // Summed as differences, it stays accurate when one species holds nearly all of the total.
      const centred = (table: Split["counts"]) =>
        u.map((_, m) =>
          g.total(members.map((j, l) => g.mul(table[i][m] - table[j][m], shares[l]))),
        );
      leverage[i] = centred(orders);
      surplus[i] = centred(counts);
    });
  }
  return { amounts, positive, leverage, surplus };
}

function powerOf(g: Graph, { value, log }: Level, count: number): Node {
  return Number.isInteger(count) ? g.apply("pow", value, count) : g.exp(g.mul(count, log));
}

/** ∂(total of master m)/∂u_n: symmetric and positive definite where the orders are the counts. */
export function bufferMatrix(g: Graph, { positive, leverage, surplus }: Distribution): Node[][] {
  const entry = (m: number, n: number) =>
    g.total(positive.map((amount, i) => g.mul(g.mul(amount, surplus[i][m]), leverage[i][n])));
  const masters = leverage[0].map((_, m) => m);
  const mirrored = (m: number, n: number) => surplus === leverage && m > n;
  return masters.map((m) => masters.map((n) => (mirrored(m, n) ? entry(n, m) : entry(m, n))));
}
