import type { Operator } from "../../math/operators.js";
import type { Algebra } from "./algebra.js";
import { isConstant, operationOf, Stage, type Node } from "./node.js";

/** Whole powers up to this become multiplications. */
const LARGEST_UNROLLED_POWER = 16;

export function negated(node: Node): Node | undefined {
  const operation = operationOf(node);
  return operation?.operator === "neg" ? operation.args[0] : undefined;
}

/** A cheaper node with the same value, if there is one. Signs move outward, where they cancel. */
export function simplify(g: Algebra, operator: Operator, args: readonly Node[]): Node | undefined {
  const [a, b, c] = args;
  switch (operator) {
    case "add":
      return simplifySum(g, a, b);
    case "sub":
      return simplifyDifference(g, a, b);
    case "mul":
      return simplifyProduct(g, a, b);
    case "div":
      return simplifyQuotient(g, a, b);
    case "pow":
      return b.kind === "constant" ? simplifyPower(g, a, b.value) : undefined;
    case "neg":
      return negated(a);
    case "exp": {
      const inner = operationOf(a);
      return inner?.operator === "ln" && a.stage < Stage.time ? inner.args[0] : undefined;
    }
    case "min":
    case "max":
      return a === b ? a : undefined;
    case "and":
    case "or":
      return simplifyConnective(g, operator, a, b) ?? simplifyConnective(g, operator, b, a);
    case "select":
      if (a.kind === "constant") return a.value === 0 ? c : b;
      return b === c ? b : undefined;
    default:
      return undefined;
  }
}

const TRUTHS = new Set<Operator>(["lt", "le", "eq", "and", "or", "not"]);

function simplifyConnective(
  g: Algebra,
  operator: "and" | "or",
  a: Node,
  b: Node,
): Node | undefined {
  if (a.kind !== "constant") return undefined;
  const isTrue = a.value !== 0;
  if (isTrue === (operator === "or")) return g.node(+isTrue);
  return b.kind === "apply" && TRUTHS.has(b.operator) ? b : g.apply("not", g.apply("not", b));
}

function simplifySum(g: Algebra, a: Node, b: Node): Node | undefined {
  if (a === g.zero) return b;
  if (b === g.zero) return a;
  const [minusA, minusB] = [negated(a), negated(b)];
  return minusB ? g.sub(a, minusB) : minusA && g.sub(b, minusA);
}

function simplifyDifference(g: Algebra, a: Node, b: Node): Node | undefined {
  if (b === g.zero) return a;
  if (a === g.zero) return g.neg(b);
  if (a === b) return g.zero;
  const [minusA, minusB] = [negated(a), negated(b)];
  return minusB ? g.add(a, minusB) : minusA && g.neg(g.add(minusA, b));
}

function simplifyProduct(g: Algebra, a: Node, b: Node): Node | undefined {
  if (a === g.zero || b === g.one) return a;
  if (b === g.zero || a === g.one) return b;
  const [minusA, minusB] = [a, b].map((factor) =>
    factor.kind === "constant" && factor.value < 0 && factor === g.node(factor.value)
      ? g.neg(factor)
      : negated(factor),
  );
  return (minusA ?? minusB) && g.neg(minusA ? g.mul(minusA, b) : g.mul(a, minusB ?? b));
}

function simplifyQuotient(g: Algebra, a: Node, b: Node): Node | undefined {
  if (a === g.zero || b === g.one) return a;
  if (isConstant(b, -1)) return g.neg(a);
  const minusA = negated(a);
  return minusA && g.neg(g.div(minusA, b));
}

function simplifyPower(g: Algebra, base: Node, exponent: number): Node | undefined {
  if (exponent === 0) return g.one;
  if (exponent === 1) return base;
  if (exponent === 0.5) return g.apply("sqrt", base);
  if (!Number.isInteger(exponent) || Math.abs(exponent) > LARGEST_UNROLLED_POWER) return undefined;
  if (exponent < 0) return g.apply("pow", g.div(1, base), -exponent);
  const root = g.apply("pow", base, exponent >> 1);
  return g.mul(g.mul(root, root), exponent % 2 === 1 ? base : g.one);
}
