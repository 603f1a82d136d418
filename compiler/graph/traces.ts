// Speciation solves for a trace where a total is zero, and then takes the trace out again. A formula
// that divides by such a species, or takes its logarithm, may have no value without it, although it
// has a limit. There the trace is left in, which gives that limit.

import type { Algebra } from "./algebra.js";
import { argsOf, Stage, walk, type Node } from "./node.js";

export class Traces {
  /** Each node as it is with the traces left in. */
  private readonly traced = new Map<Node, Node>();
  private readonly fragile = new Set<Node>();

  constructor(private readonly g: Algebra) {}

  /** The factor that takes a trace out of what is made of `present + trace`. */
  removal(present: Node, trace: number): Node {
    const { g } = this;
    const share = g.div(present, g.add(present, trace));
    if (share.kind !== "constant") this.traced.set(share, g.one);
    return share;
  }

  /** Takes note of what a value is with the traces left in. */
  restore(node: Node, withTraces: Node): Node {
    this.traced.set(node, withTraces);
    return node;
  }

  /** Takes note of an operation that a file writes, and of its argument that must not be zero. */
  note(node: Node, args: readonly Node[], pole: Node | undefined): void {
    if (this.traced.size === 0 || node.kind === "constant") return;
    if (args.some((arg) => this.fragile.has(arg)) || (pole && this.withTraces(pole) !== pole))
      this.fragile.add(node);
  }

  /** A whole formula, or its limit where the lack of a trace leaves it no value. */
  orLimit(node: Node): Node {
    const { g } = this;
    if (!this.fragile.has(node)) return node;
    return g.select(g.lt(g.abs(node), Infinity), node, this.withTraces(node));
  }

  private withTraces(root: Node): Node {
    const { g, traced } = this;
    const done = (node: Node) => traced.get(node) ?? node;
    const skip = (node: Node) =>
      traced.has(node) || node.kind !== "apply" || node.stage < Stage.state;
    const rebuild = (node: Node) =>
      node.kind === "apply" && traced.set(node, g.apply(node.operator, ...node.args.map(done)));
    walk(root, argsOf, skip, rebuild);
    return done(root);
  }
}
