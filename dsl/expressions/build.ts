import { operate, type Operator } from "../../math/operators.js";
import type { Expr } from "../expression.js";
import type { Span } from "../source.js";

export function number(value: number): Expr {
  return { kind: "number", value };
}

export const ZERO = number(0);
export const ONE = number(1);
export const TIME: Expr = { kind: "time" };
export const POSITION: Expr = { kind: "position" };
export const THICKNESS: Expr = { kind: "thickness" };

/** Sums up to this long are added in the order written; longer ones are balanced. */
const LONGEST_RUN = 16;

export function numberIn(expr: Expr): number | undefined {
  let inner = expr;
  while (inner.kind === "named") inner = inner.of;
  return inner.kind === "number" ? inner.value : undefined;
}

/** Folds an operation on literals, and one by a literal 1. */
export function apply(operator: Operator, ...args: Expr[]): Expr {
  const values = args.map((arg) => (arg.kind === "number" ? arg.value : undefined));
  if (values.every((value) => value !== undefined)) return number(operate(operator, values));
  const [a, b] = values;
  if (operator === "select" && a !== undefined) return a !== 0 ? args[1] : args[2];
  if (operator === "mul" && a === 1) return args[1];
  if (b === 1 && (operator === "mul" || operator === "div" || operator === "pow")) return args[0];
  if (b === 0 && (operator === "add" || operator === "sub")) return args[0];
  if (a === 0 && operator === "add") return args[1];
  return { kind: "apply", operator, args };
}

export function guard(operator: Operator, ...args: Expr[]): Expr {
  const expr = apply(operator, ...args);
  return expr.kind === "apply" && expr.args[0] === args[0] ? { ...expr, isGuard: true } : expr;
}

export function times(factor: number, expr: Expr): Expr {
  return factor === -1 ? apply("neg", expr) : apply("mul", number(factor), expr);
}

export function named(name: string, of: Expr, at: Span): Expr {
  return { kind: "named", name, of, at };
}

export interface Summand {
  readonly expr: Expr;
  readonly negative?: boolean;
}

export function signedSum(terms: readonly Summand[]): Expr {
  if (terms.length === 0) return ZERO;
  if (terms.length > LONGEST_RUN) {
    const middle = terms.length >> 1;
    return apply("add", signedSum(terms.slice(0, middle)), signedSum(terms.slice(middle)));
  }
  const [first, ...rest] = terms;
  return rest.reduce(
    (total, { expr, negative }) => apply(negative ? "sub" : "add", total, expr),
    first.negative ? apply("neg", first.expr) : first.expr,
  );
}

export function sum(terms: readonly Expr[]): Expr {
  return signedSum(terms.map((expr) => ({ expr })));
}

/** Each value where its box or channel is; one value needs no choosing. */
export function byPlace(values: readonly Expr[], first = 0): Expr {
  if (values.every((value) => value === values[0])) return values[0];
  const middle = values.length >> 1;
  const inFirstHalf = values
    .slice(0, middle)
    .map((_, index): Expr => ({ kind: "inside", index: first + index }))
    .reduce((any, next) => apply("or", any, next));
  const [lower, upper] = [values.slice(0, middle), values.slice(middle)];
  return apply("select", inFirstHalf, byPlace(lower, first), byPlace(upper, first + middle));
}

/** A table as a balanced tree of choices on `argument`. It is level beyond its ends. */
export function piecewise(
  argument: Expr,
  keys: readonly number[],
  values: readonly number[],
  interpolate: "linear" | "step",
): Expr {
  /** Piece `i` lies between keys `i - 1` and `i`. */
  const piece = (i: number): Expr => {
    if (i === 0) return number(values[0]);
    if (i === keys.length || interpolate === "step") return number(values[i - 1]);
    const slope = (values[i] - values[i - 1]) / (keys[i] - keys[i - 1]);
    const rise = times(slope, apply("sub", argument, number(keys[i - 1])));
    return apply("add", number(values[i - 1]), rise);
  };
  const between = (low: number, high: number): Expr => {
    if (low === high) return piece(low);
    const middle = (low + high) >> 1;
    const below = apply("lt", argument, number(keys[middle]));
    return apply("select", below, between(low, middle), between(middle + 1, high));
  };
  return between(0, keys.length);
}
