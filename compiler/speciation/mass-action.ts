// Speciation of one group: the amounts n_i = K_i Π x_j^a_ij whose totals Σ a_ij n_i are given.
// A component that no species holds more than once, and that shares no species with another such,
// is "linear": its total splits over its species in shares that have a closed form. The others are
// "masters", found by iteration on u = ln x. An acid-base system has the one master H+.

import type { Combination } from "../canonical/tableau.js";
import type { Graph } from "../graph/graph.js";
import type { Node } from "../graph/node.js";

export interface MassAction {
  readonly species: readonly {
    readonly name: string;
    readonly formula: Combination;
    readonly lnK: Node;
    /** The same as a product of the file's constants, if it is one. */
    readonly K?: Node;
  }[];
  /** In order of preference as a master. */
  readonly components: readonly Component[];
  /** Whether products of constants could overflow, so that all must be done in logarithms. */
  readonly extreme: boolean;
}

export interface Component {
  readonly key: number;
  readonly name: string;
  readonly total: Node;
  /** Starts for ln x: one from cold, and one that a caller gives, which may be NaN. */
  readonly cold?: number;
  readonly guess?: Node;
}

export interface Split {
  readonly problem: MassAction;
  readonly linear: readonly (Component & { readonly members: readonly number[] })[];
  readonly masters: readonly Component[];
  /** `counts[i][m]` is how much of master m species i holds. */
  readonly counts: readonly (readonly number[])[];
}

export function splitComponents(problem: MassAction): Split {
  const taken = new Set<number>();
  const linear: Split["linear"][number][] = [];
  const masters: Component[] = [];
  for (const component of problem.components.toReversed()) {
    const countIn = (i: number) => problem.species[i].formula.get(component.key) ?? 0;
    const members = problem.species.map((_, i) => i).filter(countIn);
    if (members.every((i) => countIn(i) === 1 && !taken.has(i))) {
      linear.push({ ...component, members });
      for (const i of members) taken.add(i);
    } else {
      masters.unshift(component);
    }
  }
  const counts = problem.species.map(({ formula }) =>
    masters.map(({ key }) => formula.get(key) ?? 0),
  );
  return { problem, linear, masters, counts };
}

export interface Distribution {
  readonly amounts: readonly Node[];
  /** The amounts, with the negative totals that rounding can bring taken as zero. */
  readonly positive: readonly Node[];
  /** Each species' share of its linear total, if it has one. */
  readonly shares: readonly Node[];
  /** `orders[i][m]` is ∂ ln n_i / ∂u_m, with the linear totals held. */
  readonly orders: readonly (readonly Node[])[];
}

/** A master's activity x, and u = ln x. Only the one that is used is ever computed. */
export interface Level {
  readonly value: Node;
  readonly log: Node;
}

/** All species' amounts, for given levels of the masters. */
export function distribute(g: Graph, split: Split, u: readonly Level[]): Distribution {
  const { problem, counts, masters } = split;
  const names = problem.species.map(({ name }) => name);
  const logs = problem.species.map(({ lnK }, i) =>
    g.add(lnK, g.total(u.map(({ log }, m) => g.mul(counts[i][m], log)))),
  );
  const constantOf = (i: number) => {
    const { lnK, K = g.exp(lnK), formula, name } = problem.species[i];
    return formula.size > 0 ? g.label(K, `K_${name}`) : K;
  };
  const product = (i: number) =>
    u.reduce((value, level, m) => g.mul(value, powerOf(g, level, counts[i][m])), constantOf(i));
  const amounts = logs.map((log, i) => (problem.extreme ? g.exp(log) : product(i)));
  const positive = [...amounts];
  const fractions = amounts.map(() => g.zero);
  const orders = counts.map((row) => row.map((n) => g.node(n)));
  for (const { name, total, members } of split.linear) {
    const memberLogs = members.map((i) => logs[i]);
    const largest = g.fold("max", memberLogs, 0);
    const parts = members.map((i) =>
      g.label(
        problem.extreme ? g.exp(g.sub(logs[i], largest)) : amounts[i],
        `${names[i]}_over_${name}`,
      ),
    );
    const scale = g.div(1, g.total(parts));
    const shares = members.map((i, k) =>
      members.length === 1 ? g.one : g.label(g.mul(parts[k], scale), `fraction_${names[i]}`),
    );
    const present = g.label(g.max(total, 0), `positive_total_${name}`);
    members.forEach((i, k) => {
      fractions[i] = shares[k];
      amounts[i] = g.mul(total, shares[k]);
      positive[i] = g.label(g.mul(present, shares[k]), `positive_${names[i]}`);
      // Summed as differences, it stays accurate when one species holds nearly all of the total.
      orders[i] = masters.map((master, m) =>
        g.alias(
          g.total(members.map((j, l) => g.mul(counts[i][m] - counts[j][m], shares[l]))),
          `dln${names[i]}_dln${master.name}`,
        ),
      );
    });
  }
  return {
    amounts: amounts.map((amount, i) => g.label(amount, names[i])),
    positive,
    shares: fractions,
    orders,
  };
}

function powerOf(g: Graph, { value, log }: Level, count: number): Node {
  return Number.isInteger(count) ? g.apply("pow", value, count) : g.exp(g.mul(count, log));
}

/** ∂(total of master m)/∂u_n, which is symmetric and positive definite. */
export function bufferMatrix(g: Graph, { masters }: Split, at: Distribution): Node[][] {
  const { positive, orders } = at;
  const entry = (m: number, n: number) =>
    g.label(
      g.total(positive.map((amount, i) => g.mul(g.mul(amount, orders[i][m]), orders[i][n]))),
      `buffer_${masters[m].name}${m === n ? "" : `_${masters[n].name}`}`,
    );
  return masters.map((_, m) => masters.map((_, n) => entry(Math.min(m, n), Math.max(m, n))));
}
