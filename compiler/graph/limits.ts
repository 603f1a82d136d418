// A value can be finite although a part of it is not: 1 / (1 + K / c) at c = 0, or a logistic
// function whose exponential overflows. The chain rule would multiply zero by infinity there. So such
// a limit is differentiated a hair away from its poles, and a slope that still overflows is zero.

import type { Operator } from "../../math/operators.js";
import type { Algebra } from "./algebra.js";
import { reachable, Stage, type Node } from "./node.js";

/** How far from a pole. Its square, and that times any constant, is still a double. */
const HAIR = 1e-100;
/** With more origins than this, a value counts as its own origin. */
const MAX_ORIGINS = 8;

export interface Singular {
  /** The parts that may be infinite. */
  readonly origins: readonly Node[];
  /** The same value, but off its poles. */
  readonly regular: Node;
}

/** These hand an infinity on, or drop it, without multiplying its slope by zero. */
const PASSING = new Set<Operator>(["add", "sub", "neg", "mul", "abs", "min", "max", "select"]);
const FLAT = new Set<Operator>(["lt", "le", "eq", "and", "or", "not", "floor"]);
const BOUNDED = new Set<Operator>(["tanh", "atan", "atan2", "erf", "gammaP", "sin", "cos"]);
const OVERFLOWING = new Set<Operator>(["exp", "expm1", "sinh", "cosh"]);

const isApplied = (node: Node, operator: Operator) =>
  node.kind === "apply" && node.operator === operator;

/** A sum with a term that is not of the state, such as K + c, is taken to stay clear of zero. */
function mayBeZero(root: Node): boolean {
  const factors = [root, ...reachable([root], (n) => isApplied(n, "mul")).flatMap((n) => n.args)];
  return factors.some((factor) => {
    if (factor.kind === "constant" || isApplied(factor, "mul")) return false;
    const terms = reachable([factor], (n) => isApplied(n, "add")).flatMap((n) => n.args);
    return terms.every((term) => term.stage === Stage.state);
  });
}

/** The place of the argument that may be zero and make an operation infinite, or -1. */
export function poleOf(operator: Operator, args: readonly Node[]): number {
  const [, exponent] = args;
  const isInverse = operator === "pow" && !(exponent.kind === "constant" && exponent.value >= 0);
  const place =
    operator === "div" ? 1 : isInverse || operator === "ln" || operator === "log10" ? 0 : -1;
  return place >= 0 && mayBeZero(args[place]) ? place : -1;
}

export class Limits {
  /** The nodes that may be finite where a part of them, or their slope, is not. */
  readonly singular = new Map<Node, Singular>();
  /** Nodes that differ from another only at a pole or in an overflow. */
  readonly equivalent = new Map<Node, Node>();
  private readonly unbounded = new Map<Node, Singular>();

  constructor(private readonly g: Algebra) {}

  /** Takes note of an operation that a file writes, after its arguments. */
  note(node: Node, operator: Operator, args: readonly Node[]): void {
    if (node.kind !== "apply" || args.includes(node) || FLAT.has(operator)) return;
    const { g, unbounded } = this;
    const regular = args.map((arg) => unbounded.get(arg)?.regular ?? arg);
    const inherited = [...new Set(args.flatMap((arg) => unbounded.get(arg)?.origins ?? []))];
    const [a, b] = args;
    const absorbs =
      operator === "div" ? unbounded.has(b) : inherited.length > 0 && !PASSING.has(operator);
    if (absorbs) this.register(node, inherited, g.apply(operator, ...regular));
    else if (operator === "div" && b.stage === Stage.state && mayBeZero(b))
      this.register(node, args, node);

    const pole = poleOf(operator, args);
    const hasPole = pole >= 0;
    if (hasPole)
      regular[pole] = this.offZero(regular[pole], operator === "pow" ? g.lt(b, 0) : g.one);
    const overflows = OVERFLOWING.has(operator) || (operator === "pow" && b.kind !== "constant");
    const passesOn = operator === "div" ? unbounded.has(a) : inherited.length > 0;
    if (!hasPole && !overflows && (!passesOn || BOUNDED.has(operator))) return;
    const isOrigin = hasPole || overflows || inherited.length > MAX_ORIGINS;
    unbounded.set(node, {
      origins: isOrigin ? [node] : inherited,
      regular: g.apply(operator, ...regular),
    });
  }

  /** The slope where it is a finite number, and else zero. */
  finite(slope: Node): Node {
    const { g } = this;
    const guarded = g.select(g.lt(g.abs(slope), Infinity), slope, 0);
    if (guarded.kind === "constant") return guarded;
    this.equivalent.set(guarded, slope);
    this.singular.set(guarded, { origins: [slope], regular: guarded });
    return guarded;
  }

  private offZero(value: Node, when: Node): Node {
    const { g } = this;
    const moved = g.select(g.and(when, g.lt(g.abs(value), HAIR)), g.add(value, 2 * HAIR), value);
    this.equivalent.set(moved, value);
    return moved;
  }

  /** A sign may move outward and cancel, so it is what lies under it that is registered. */
  private register(node: Node, origins: readonly Node[], regular: Node): void {
    if (isApplied(node, "neg")) this.register(node.args[0], origins, this.g.neg(regular));
    else if (!this.singular.has(node)) this.singular.set(node, { origins, regular });
  }
}
