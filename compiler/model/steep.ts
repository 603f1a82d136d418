// Where something runs out, a rate is often infinitely steep: it switches with `if`, or is of an
// order below one. No implicit step can be solved across such a point. So each steep term of a rate
// is a straight line across a band next to it (Filippov's regularisation, for a switch). The runtime
// sets the bands far below its tolerance, and leaves them at zero, which is the file's own formula,
// until it meets one.

import { partsOf, type Expr } from "../../dsl/expression.js";
import { partsFirst } from "../../dsl/expressions/walk.js";
import type { Network } from "../../dsl/network.js";
import type { Operator } from "../../math/operators.js";
import type { SteepTerms } from "../../runtime/kernel.js";
import type { Graph } from "../graph/graph.js";
import { reachable, Stage, walk, type Buffer, type Node } from "../graph/node.js";

type Applied = Expr & { kind: "apply" };

type Apply = (operator: Operator, args: readonly Node[]) => Node;

const TRUTHS = new Set<Operator>(["lt", "le", "eq", "and", "or", "not"]);

const keyOf = (gap: Node, isPower: boolean) => `${gap.id} ${isPower}`;
const isTruth = (node: Node) => node.kind === "apply" && TRUTHS.has(node.operator);

/** A comparison, moved to the far edge of its band: within the band, its two sides count as equal. */
interface Edge {
  /** How true it is across the band, and whether the state lies there. */
  readonly share: Node;
  readonly inside: Node;
}

export class Steepness {
  /** For each term, how far the state is from its steep point. Its band lies above zero. */
  readonly gaps: Node[] = [];
  private readonly powers: number[] = [];
  private readonly bands = new Map<string, Node>();
  private readonly edges = new Map<Node, Edge>();
  private readonly inRates: ReadonlySet<Expr>;
  private readonly wholeRates: ReadonlySet<Expr>;

  /** Without `switches`, comparisons stay sharp, as sensitivities need them. */
  constructor(
    private readonly g: Graph,
    { reactions, variables, domain }: Network,
    private readonly switches: boolean,
  ) {
    const given =
      domain.kind === "boxes"
        ? domain.boxes.flatMap(({ loads, flows }) => [...loads, ...flows])
        : domain.kind === "channels"
          ? domain.channels.flatMap(({ loads }) => loads)
          : [];
    // A variable that only watches the species, such as a clock of anoxia, holds nothing at a switch.
    const readsVariable = (rate: Expr) => partsFirst(rate).some(({ kind }) => kind === "variable");
    const roots = [
      ...reactions.flatMap(({ rate, terms }) => [rate, ...terms.map((term) => term.coefficient)]),
      ...variables.map(({ rate }) => rate).filter(readsVariable),
      ...given.map(({ value }) => value),
    ];
    const unnamed = (expr: Expr): Expr => (expr.kind === "named" ? unnamed(expr.of) : expr);
    this.wholeRates = new Set(roots.map(unnamed));
    const seen = (this.inRates = new Set<Expr>());
    for (const root of roots)
      walk(
        root,
        partsOf,
        (expr) => seen.has(expr),
        (expr) => seen.add(expr),
      );
  }

  /** A term needs its band only if it changes a state that it reads, and so can hold that there. */
  describe(change: readonly Node[]): SteepTerms | undefined {
    const loadsIn = (root: Node, wanted: Buffer) =>
      reachable([root], ({ stage }) => stage === Stage.state).flatMap((node) =>
        node.kind === "load" && node.buffer === wanted ? [node.index] : [],
      );
    const felt: Set<number>[] = [];
    const read = this.gaps.map((gap) => loadsIn(gap, "state"));
    const holding = [...read.keys()].filter((term) =>
      read[term].some((k) => (felt[k] ??= new Set(loadsIn(change[k], "bands"))).has(term)),
    );
    if (holding.length === 0) return undefined;
    return {
      powers: holding.filter((term) => this.powers.includes(term)),
      switches: holding.filter((term) => !this.powers.includes(term)),
      states: [...new Set(holding.flatMap((term) => read[term]))].sort((a, b) => a - b),
    };
  }

  /**
   * An operation, with its band if it is a steep term of a rate or compares what one does. `unclamped` is its first argument with
   * concentrations free to be negative, and `apply` makes an operation as the file would.
   */
  operation(expr: Applied, args: readonly Node[], unclamped: () => Node, apply: Apply): Node {
    const { g } = this;
    const { operator } = expr;
    const [a, b, c] = args;
    const plain = () => apply(operator, args);
    const isInRate = this.inRates.has(expr);
    if (this.switches && (operator === "lt" || operator === "le")) {
      const gap = operator === "lt" ? g.sub(b, a) : g.sub(a, b);
      const isBanded = isInRate ? gap.stage === Stage.state : this.bands.has(keyOf(gap, false));
      const truth = isBanded ? this.edge(operator, gap, apply) : plain();
      return this.wholeRates.has(expr) ? this.soften(truth).share : truth;
    }
    if (!isInRate) return plain();
    if (operator === "sqrt" || operator === "pow") {
      const order = operator === "sqrt" ? g.node(0.5) : b;
      const isSteep = g.and(g.lt(0, order), g.lt(order, 1));
      if (isSteep === g.zero || a.stage < Stage.state) return plain();
      const band = this.bandOf(g.select(isSteep, withoutFloor(g, unclamped()), Infinity), true);
      const inside = g.lt(g.abs(a), band);
      const edge = apply(operator, args.with(0, apply("select", [inside, band, a])));
      return apply("mul", [edge, g.select(inside, g.div(g.max(a, 0), band), 1)]);
    }
    if (!this.switches) return plain();
    const softened = (node: Node) => this.soften(node).share;
    if (TRUTHS.has(operator)) return this.wholeRates.has(expr) ? softened(plain()) : plain();
    if (operator !== "select") return apply(operator, args.map(softened));
    const { share, inside } = this.soften(a);
    if (inside === g.zero) return plain();
    // One branch need have no value on the other's side.
    const blend = g.add(c, g.mul(share, g.sub(b, c)));
    return apply("select", [g.and(inside, g.lt(g.abs(blend), Infinity)), blend, plain()]);
  }

  private edge(operator: "lt" | "le", gap: Node, apply: Apply): Node {
    const { g } = this;
    const band = this.bandOf(gap, false);
    const truth = operator === "lt" ? apply("lt", [band, gap]) : apply("le", [gap, band]);
    const inside = g.and(g.lt(0, band), g.and(g.le(0, gap), g.le(gap, band)));
    const across = g.div(gap, band);
    const share = g.select(inside, operator === "lt" ? across : g.sub(1, across), truth);
    this.edges.set(truth, { share, inside });
    return truth;
  }

  /** How true a condition is, and whether that lies within a band. Any other value stays as it is. */
  private soften(node: Node): Edge {
    const { g } = this;
    const sharp = { share: node, inside: g.zero };
    if (node.kind !== "apply" || !isTruth(node) || node.stage < Stage.state) return sharp;
    const { operator, args } = node;
    if (!["and", "or", "not"].includes(operator) || !args.every(isTruth))
      return this.edges.get(node) ?? sharp;
    const parts = args.map((part) => this.soften(part));
    const inside = parts.map((part) => part.inside).reduce((p, q) => g.or(p, q));
    if (inside === g.zero) return sharp;
    const [p, q] = parts.map(({ share }) => share);
    if (operator === "not") return { share: g.sub(1, p), inside };
    return { share: operator === "and" ? g.mul(p, q) : g.sub(g.add(p, q), g.mul(p, q)), inside };
  }

  private bandOf(gap: Node, isPower: boolean): Node {
    const key = keyOf(gap, isPower);
    let band = this.bands.get(key);
    if (!band) {
      if (isPower) this.powers.push(this.gaps.length);
      this.bands.set(key, (band = this.g.load("bands", this.gaps.push(gap) - 1)));
    }
    return band;
  }
}

/** For `max(0, value)`, the value, which also says how far below zero it is. */
function withoutFloor(g: Graph, node: Node): Node {
  const isFloored = node.kind === "apply" && node.operator === "max" && node.args.includes(g.zero);
  return (isFloored && node.args.find((arg) => arg !== g.zero)) || node;
}
