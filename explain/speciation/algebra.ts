import Fraction from "fraction.js";
import nerdamer from "nerdamer";
import type { Point } from "../analysis/sample.js";
import type { Formula } from "../document.js";
import { collected, type Term } from "../formula.js";

/** A letter in a formula, and its value in any state. */
export interface Letter {
  readonly formula: Formula;
  value(point: Point): number;
}

/** A product of powers. */
export type Monomial = ReadonlyMap<Letter, number>;
export type Polynomial = readonly (readonly [count: number, Monomial])[];

/** A polynomial as it is printed, and the value of just that. */
export interface Expansion {
  readonly terms: readonly Term[];
  value(point: Point): number;
}

export function productOf(...parts: Iterable<readonly [Letter, number]>[]): Monomial {
  const powers = new Map<Letter, number>();
  for (const part of parts)
    for (const [letter, power] of part) powers.set(letter, (powers.get(letter) ?? 0) + power);
  return new Map([...powers].filter(([, power]) => Math.abs(power) > 1e-12));
}

export function times(a: Polynomial, b: Polynomial): Polynomial {
  return a.flatMap(([m, x]) => b.map(([n, y]) => [m * n, productOf(x, y)] as const));
}

/** The factor that leaves the terms with no negative power, and with no factor in common. */
export function clearing(polynomial: Polynomial): Monomial {
  const terms = polynomial.map(([, term]) => term);
  const letters = new Set(terms.flatMap((term) => [...term.keys()]));
  const least = (letter: Letter) => Math.min(...terms.map((term) => term.get(letter) ?? 0));
  return productOf([...letters].map((letter) => [letter, -least(letter)]));
}

/**
 * A polynomial times a factor, each term simplified, spelt and evaluated by nerdamer. That never sees
 * the file's names, some of which it would take for constants or functions. `order` is that of the
 * letters in a product.
 */
export function expanded(
  polynomial: Polynomial,
  factor: Monomial,
  order: readonly Letter[],
): Expansion {
  const parts = polynomial.map(([count, term]) => {
    const letters = order.filter((letter) => term.has(letter) || factor.has(letter));
    const names = letters.map((_, k) => `q${`${k}`.padStart(3, "0")}q`);
    const powers = [...term, ...factor].map(
      ([letter, n]) => `${names[letters.indexOf(letter)]}^(${new Fraction(n).toFraction()})`,
    );
    const expression = nerdamer(["1", ...powers].join("*"));
    const restored = (text: string, spell: (formula: Formula) => string) =>
      text.replace(/q(\d{3})q/g, (_, k: string) => spell(letters[Number(k)].formula));
    const formula = {
      tex: restored(expression.toTeX().replaceAll("\\cdot", "\\,"), ({ tex }) => `{${tex}}`),
      text: restored(expression.text("fractions").replaceAll("*", " "), ({ text }) => text),
    };
    const evaluate = expression.buildFunction(names);
    return {
      count,
      factors: formula.text === "1" ? [] : [formula],
      value: (point: Point) => count * evaluate(...letters.map((letter) => letter.value(point))),
    };
  });
  nerdamer.flush();
  return {
    terms: collected(parts),
    value: (point) => parts.reduce((sum, part) => sum + part.value(point), 0),
  };
}
