import { partsOf, type Expr } from "../../../dsl/expression.js";
import type { Network } from "../../../dsl/network.js";
import { walk } from "../../graph/node.js";

export type Rewrite = (expr: Expr) => Expr;

/** Replaces each part for which `replace` has a value. Parts that were shared stay shared. */
export function rewriter(replace: (expr: Expr) => Expr | undefined): Rewrite {
  const known = new Map<Expr, Expr>();
  const done = (expr: Expr) => known.get(expr) ?? expr;
  const isSettled = (expr: Expr) => {
    const replaced = known.get(expr) ?? replace(expr);
    if (replaced) known.set(expr, replaced);
    return replaced !== undefined;
  };
  const rebuilt = (expr: Expr): Expr => {
    if ("args" in expr) return { ...expr, args: expr.args.map(done) };
    return "of" in expr ? { ...expr, of: done(expr.of) } : expr;
  };
  return (root) => {
    walk(root, partsOf, isSettled, (expr) => known.set(expr, rebuilt(expr)));
    return done(root);
  };
}

/** The network's chemistry as a closed batch, with each of its expressions rewritten. */
export function batchOf(network: Network, rewrite: Rewrite): Network {
  // Going by shape, not by name, takes in any field that a declaration gains.
  const isExpr = (value: unknown): value is Expr =>
    typeof value === "object" && value !== null && "kind" in value;
  const rewritten = <T extends object>(item: T): T => {
    const fields = Object.entries(item).flatMap(([key, value]) =>
      isExpr(value) ? [[key, rewrite(value)] as const] : [],
    );
    return { ...item, ...Object.fromEntries(fields) };
  };
  const { activity, fixedProton, initial } = network;
  const entries = initial.entries.map((entry) => ({
    ...rewritten(entry),
    by: entry.by && rewritten(entry.by),
  }));
  return {
    ...network,
    domain: { kind: "batch" },
    waters: [],
    events: [],
    outputs: [],
    elements: [],
    fixedProton: fixedProton && rewrite(fixedProton),
    species: network.species.map((one) => ({
      ...rewritten(one),
      heavy: one.heavy && rewritten(one.heavy),
    })),
    variables: network.variables.map(rewritten),
    reactions: network.reactions.map((reaction) => ({
      ...rewritten(reaction),
      terms: reaction.terms.map(rewritten),
    })),
    equilibria: network.equilibria.map(rewritten),
    sorbents: network.sorbents.map((one) => ({
      ...rewritten(one),
      sites: one.sites.map(rewritten),
    })),
    isotopes: network.isotopes.map(rewritten),
    invariants: network.invariants.map(rewritten),
    activity: activity && rewritten(activity),
    initial: { ...initial, entries, deltas: initial.deltas.map(rewritten) },
    requirements: network.requirements.map(rewritten),
  };
}
