import type { Operator } from "../../math/operators.js";
import type { Node } from "./node.js";

export type Operand = Node | number;

/** A sum of at most this many terms is taken in order, as one would write it. */
const LONGEST_RUN = 6;

/** The ways to write an expression. */
export abstract class Algebra {
  abstract readonly zero: Node;
  abstract readonly one: Node;
  abstract node(value: Operand): Node;
  abstract apply(operator: Operator, ...operands: Operand[]): Node;

  add = (a: Operand, b: Operand) => this.apply("add", a, b);
  sub = (a: Operand, b: Operand) => this.apply("sub", a, b);
  mul = (a: Operand, b: Operand) => this.apply("mul", a, b);
  div = (a: Operand, b: Operand) => this.apply("div", a, b);
  min = (a: Operand, b: Operand) => this.apply("min", a, b);
  max = (a: Operand, b: Operand) => this.apply("max", a, b);
  lt = (a: Operand, b: Operand) => this.apply("lt", a, b);
  le = (a: Operand, b: Operand) => this.apply("le", a, b);
  and = (a: Operand, b: Operand) => this.apply("and", a, b);
  or = (a: Operand, b: Operand) => this.apply("or", a, b);
  neg = (a: Operand) => this.apply("neg", a);
  abs = (a: Operand) => this.apply("abs", a);
  exp = (a: Operand) => this.apply("exp", a);
  ln = (a: Operand) => this.apply("ln", a);
  select = (condition: Operand, a: Operand, b: Operand) => this.apply("select", condition, a, b);
  clamp = (a: Operand, low: Operand, high: Operand) => this.min(this.max(a, low), high);

  /** Combines many terms as a balanced tree, which keeps derivatives and rounding errors small. */
  fold(operator: Operator, terms: readonly Node[], empty: number): Node {
    if (terms.length <= 1) return terms[0] ?? this.node(empty);
    if (operator === "add" && terms.length <= LONGEST_RUN) return terms.reduce(this.add);
    const half = (terms.length + 1) >> 1;
    const left = this.fold(operator, terms.slice(0, half), empty);
    return this.apply(operator, left, this.fold(operator, terms.slice(half), empty));
  }

  total(terms: readonly Node[]): Node {
    const present = terms.filter((term) => term !== this.zero);
    return this.fold("add", present, 0);
  }
}
