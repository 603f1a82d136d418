// Each species of a group in terms of the invariants and the masters, and a master itself where its
// equation is a quadratic. No form is shown unless it gives the kernel's own concentrations.

import type { Group } from "../../compiler/canonical/groups.js";
import type { Derivation } from "../derivation.js";
import type { Equation, Formula } from "../document.js";
import { fraction, product, signed, subscripted, sum, symbol } from "../formula.js";
import { withoutTrace } from "../values.js";
import { clearing, expanded, productOf, times, type Letter, type Polynomial } from "./algebra.js";
import type { Letters } from "./letters.js";

/** How closely a form must give the kernel's concentration, as a share of it. */
export const TOLERANCE = 1e-8;
/** A denominator of more terms than this is written once, under a name. */
const LONGEST_DENOMINATOR = 3;

function isConfirmed({ sample }: Derivation, species: number, value: Letter["value"]): boolean {
  const misses = [sample, ...sample.trials]
    .filter((point) => withoutTrace(point.concentrations[species]) > 0)
    .map((point) => value(point) / point.concentrations[species] - 1);
  return misses.length > 0 && misses.every((miss) => Math.abs(miss) < TOLERANCE);
}

/** Of all the species but the masters. */
export function closedForms(derivation: Derivation, group: Group, letters: Letters) {
  const { write } = derivation;
  const { order, massAction, weight } = letters;
  const denominators: Equation[] = [];
  const forms = new Map<number, Letter>();
  for (const total of letters.linear) {
    const shares = letters.shares(total);
    const factor = clearing(shares);
    const below = expanded(shares, factor, order);
    const name = subscripted(symbol("D"), write.species(total.component));
    const isLong = shares.length > LONGEST_DENOMINATOR;
    if (isLong) denominators.push({ left: [name], right: signed(below.terms) });
    for (const k of total.counts.keys()) {
      const part = productOf(weight(total.component), massAction(k), letters.total(total));
      const above = expanded([[1, part]], factor, order);
      forms.set(k, {
        formula: fraction(sum(above.terms), isLong ? name : sum(below.terms)),
        value: (point) => above.value(point) / below.value(point),
      });
    }
  }
  for (const k of group.species) {
    if (forms.has(k) || letters.levels.has(k)) continue;
    const sides: Polynomial = [massAction(k), productOf()].map((term) => [1, term]);
    const factor = clearing(sides);
    const [above, below] = sides.map((side) => expanded([side], factor, order));
    forms.set(k, {
      formula: factor.size > 0 ? fraction(sum(above.terms), sum(below.terms)) : sum(above.terms),
      value: (point) => above.value(point) / below.value(point),
    });
  }
  const all = [...forms].sort(([a], [b]) => a - b);
  const unconfirmed = all.filter(([k, { value }]) => !isConfirmed(derivation, k, value));
  const confirmed = all
    .filter((entry) => !unconfirmed.includes(entry))
    .map(([k, { formula }]) => ({ left: [write.concentration(k)], right: [formula] }));
  return { equations: [...confirmed, ...denominators], unconfirmed: unconfirmed.map(([k]) => k) };
}

/** The root of the one master's equation, if that is a quadratic. */
export function quadraticRoot(derivation: Derivation, letters: Letters): Equation[] | undefined {
  const { masters, linear, levels, weight, massAction, order } = letters;
  if (masters.length !== 1 || linear.length > 1) return undefined;
  const [[master], [carrier], [x]] = [masters, linear, [...levels.values()]];
  const amounts = (isCarried: boolean): Polynomial =>
    [...master.counts]
      .filter(([k]) => (carrier?.counts.has(k) ?? false) === isCarried)
      .map(([k, count]) => [count, productOf(weight(k), massAction(k))]);
  const amountOf = (total: typeof master) =>
    productOf(weight(total.component), letters.total(total));
  const free: Polynomial = [...amounts(false), [-1, amountOf(master)]];
  const balance = carrier
    ? [...times(free, letters.shares(carrier)), ...times(amounts(true), [[1, amountOf(carrier)]])]
    : free;
  const factor = clearing(balance);
  const degrees = balance.map(([, term]) => productOf(term, factor).get(x) ?? 0);
  if (!degrees.includes(2) || !degrees.every((degree) => [0, 1, 2].includes(degree)))
    return undefined;
  const [c, b, a] = [0, 1, 2].map((degree) => {
    const terms = balance.filter((_, k) => degrees[k] === degree);
    return expanded(times(terms, [[master.sign, new Map([[x, -degree]])]]), factor, order);
  });
  const value: Letter["value"] = (point) => {
    const [A, B, C] = [a, b, c].map((coefficient) => coefficient.value(point));
    const root = Math.sqrt(B * B - 4 * A * C);
    return B > 0 ? (-2 * C) / (B + root) : (root - B) / (2 * A);
  };
  if (!isConfirmed(derivation, master.component, value)) return undefined;
  const root: Formula = symbol("-b + \\sqrt{b^2 - 4\\,a\\,c}", "-b + sqrt(b^2 - 4 a c)");
  return [
    { left: [x.formula], right: [fraction(root, product([symbol("2"), symbol("a")]))] },
    ...Object.entries({ a, b, c }).map(([name, { terms }]) => ({
      left: [symbol(name)],
      right: signed(terms),
    })),
  ];
}
