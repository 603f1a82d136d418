import type { Span } from "../../dsl/source.js";

export type Infix = keyof typeof PRECEDENCE;

/** An expression with the language's operators, whose leaves may still be SBML's. */
export type Formula =
  | { readonly kind: "number"; readonly value: number }
  /** Already in the language: a name or a concentration. */
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "infix"; readonly operator: Infix; readonly args: readonly Formula[] }
  /** The arguments of `if` are pairs of a condition and a value, and then the last value. */
  | { readonly kind: "negate" | "not" | "if"; readonly args: readonly Formula[] }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Formula[] }
  | OwnCall
  | Leaf;

/** A call of one of the model's functions, by its id. */
export interface OwnCall {
  readonly kind: "own";
  readonly name: string;
  readonly args: readonly Formula[];
  readonly at: Span;
}

export type Leaf =
  | { readonly kind: "time" }
  | { readonly kind: "symbol" | "rateOf"; readonly id: string; readonly at: Span };

// prettier-ignore
const PRECEDENCE = {
  or: 1, and: 2, "<": 4, "<=": 4, ">": 4, ">=": 4, "==": 4, "!=": 4, "+": 5, "-": 5, "*": 6, "/": 6, "^": 8,
};
const [CHOICE, NOT, COMPARISON, SIGN, ATOM] = [0, 3, 4, 7, 9];

export const number = (value: number): Formula => ({ kind: "number", value });
export const text = (text: string): Formula => ({ kind: "text", text });
export const call = (name: string, ...args: Formula[]): Formula => ({ kind: "call", name, args });
export const not = (of: Formula): Formula => ({ kind: "not", args: [of] });
export const [ZERO, ONE] = [number(0), number(1)];

export function infix(operator: Infix, ...args: Formula[]): Formula {
  return args.length === 1 ? args[0] : { kind: "infix", operator, args };
}

export function choice(...args: Formula[]): Formula {
  const last = args[args.length - 1];
  if (args.length === 1) return last;
  return { kind: "if", args: last.kind === "if" ? [...args.slice(0, -1), ...last.args] : args };
}

/** Not a number. A run that meets it stops with an error. */
export const UNDEFINED = infix("/", ZERO, ZERO);

export function valueOf(formula: Formula | undefined): number | undefined {
  return formula?.kind === "number" ? formula.value : undefined;
}

export function negate(of: Formula): Formula {
  if (of.kind === "negate") return of.args[0];
  return of.kind === "number" ? number(-of.value) : { kind: "negate", args: [of] };
}

export function sum(terms: readonly Formula[]): Formula {
  const present = terms.filter((term) => valueOf(term) !== 0);
  return present.length === 0 ? ZERO : infix("+", ...present);
}

function factorsOf(formula: Formula): readonly Formula[] {
  const isProduct = formula.kind === "infix" && formula.operator === "*";
  return isProduct ? formula.args.flatMap(factorsOf) : [formula];
}

export function product(...factors: Formula[]): Formula {
  const present = factors.flatMap(factorsOf).filter((factor) => valueOf(factor) !== 1);
  if (present.some((factor) => valueOf(factor) === 0)) return ZERO;
  if (valueOf(present[0]) === -1) return negate(product(...present.slice(1)));
  return present.length === 0 ? ONE : infix("*", ...present);
}

/** Cancels factors that both have, as a kinetic law mostly has its compartment's size. */
export function quotient(
  top: Formula,
  bottom: Formula,
  isNeverZero: (factor: Formula) => boolean = () => true,
): Formula {
  if (valueOf(bottom) === 1 || valueOf(top) === 0) return top;
  if (top.kind === "infix" && top.operator === "/")
    return infix("/", quotient(top.args[0], bottom, isNeverZero), top.args[1]);
  const above = [...factorsOf(top)];
  const below = factorsOf(bottom).filter((factor) => {
    const index = above.findIndex((other) => print(other) === print(factor));
    return index < 0 || !isNeverZero(factor) || above.splice(index, 1).length === 0;
  });
  return below.length === 0 ? product(...above) : infix("/", product(...above), product(...below));
}

/** A copy with each leaf replaced, and each call of the model's own functions passed to `own`. */
export function bind(
  formula: Formula,
  leaf: (leaf: Leaf) => Formula,
  own: (call: OwnCall) => Formula = (same) => same,
): Formula {
  if (formula.kind === "number" || formula.kind === "text") return formula;
  if (!("args" in formula)) return leaf(formula);
  const copy = { ...formula, args: formula.args.map((arg) => bind(arg, leaf, own)) };
  return copy.kind === "own" ? own(copy) : copy;
}

/** The formula and all that is inside it. The list ends once it is longer than `most`. */
export function partsOf(formula: Formula, most = Infinity): Formula[] {
  const parts = [formula];
  for (const part of parts) {
    if (parts.length > most) break;
    if ("args" in part) for (const arg of part.args) parts.push(arg);
  }
  return parts;
}

function precedenceOf(formula: Formula): number {
  if (formula.kind === "infix") return PRECEDENCE[formula.operator];
  if (formula.kind === "negate" || (formula.kind === "number" && formula.value < 0)) return SIGN;
  return formula.kind === "if" ? CHOICE : formula.kind === "not" ? NOT : ATOM;
}

/** SBML takes any number but 0 as true. This is worth 1 or 0. */
export function truth(formula: Formula): Formula {
  const level = precedenceOf(formula);
  if (formula.kind === "number") return number(+(formula.value !== 0));
  return level > CHOICE && level <= COMPARISON ? formula : infix("!=", formula, ZERO);
}

function within(formula: Formula, least: number): string {
  return precedenceOf(formula) < least ? `(${print(formula)})` : print(formula);
}

function printInfix(operator: Infix, [first, ...rest]: readonly Formula[]): string {
  const level = PRECEDENCE[operator];
  if (operator === "^") return `${within(first, ATOM)}^${within(rest[0], ATOM)}`;
  const following = rest.map((arg) => {
    const isNegative = operator === "+" && precedenceOf(arg) === SIGN;
    return isNegative
      ? ` - ${within(negate(arg), level + 1)}`
      : ` ${operator} ${within(arg, level + 1)}`;
  });
  return within(first, level === COMPARISON ? level + 1 : level) + following.join("");
}

export function print(formula: Formula): string {
  switch (formula.kind) {
    case "number":
      return String(formula.value).replace("e+", "e");
    case "text":
      return formula.text;
    case "infix":
      return printInfix(formula.operator, formula.args);
    case "negate": {
      const [of] = formula.args;
      return `-${within(of, SIGN + 1)}`;
    }
    case "not":
      return `not ${within(formula.args[0], ATOM)}`;
    case "if": {
      const word = (k: number) =>
        k % 2 === 1 ? "then" : `${k > 0 ? "else " : ""}${k + 1 < formula.args.length ? "if" : ""}`;
      return formula.args.map((arg, k) => `${word(k).trim()} ${within(arg, 1)}`).join(" ");
    }
    case "call":
    case "own":
      return `${formula.name}(${formula.args.map(print).join(", ")})`;
    case "time":
      return "t";
    case "symbol":
      return formula.id;
    case "rateOf":
      return `rateOf(${formula.id})`;
  }
}
