// Recognises a kinetic law as mass action, by expanding it as a polynomial in the fast species.

import {
  bind,
  infix,
  negate,
  ONE,
  partsOf,
  product,
  quotient,
  sum,
  valueOf,
  type Formula,
  type OwnCall,
} from "./formula.js";
import type { Quantity } from "./model.js";
import type { Scope } from "./scope.js";

export type Powers = ReadonlyMap<Quantity, number>;

interface Monomial {
  readonly powers: Powers;
  readonly factor: Formula;
}

/** Mass action has two terms and a few levels; these bounds end a runaway expansion. */
const [MAX_TERMS, MAX_STEPS, DEEPEST] = [16, 10_000, 200];

function raise({ powers, factor }: Monomial, exponent: number): Monomial {
  return {
    powers: new Map([...powers].map(([species, power]) => [species, power * exponent])),
    factor: valueOf(factor) === 1 ? ONE : infix("^", factor, { kind: "number", value: exponent }),
  };
}

function multiply(a: Monomial, b: Monomial): Monomial {
  const powers = new Map(a.powers);
  for (const [species, power] of b.powers) powers.set(species, (powers.get(species) ?? 0) + power);
  return { powers, factor: product(a.factor, b.factor) };
}

class Expansion {
  private steps = 0;

  constructor(private readonly scope: Scope) {}

  of(formula: Formula, depth = 0): Monomial[] | undefined {
    const { roles, model } = this.scope;
    if (++this.steps > MAX_STEPS || depth > DEEPEST) return undefined;
    if (!this.isFast(formula)) return [{ powers: new Map(), factor: formula }];
    const inner = (part: Formula | undefined) => part && this.of(part, depth + 1);
    if (formula.kind === "own") return inner(this.inlined(formula));
    if (formula.kind === "negate") return inner(formula.args[0])?.map(opposite);
    if (formula.kind === "symbol") {
      const species = model.quantities.get(formula.id);
      if (!species || !roles.fast.has(species)) return inner(species?.rule?.formula);
      const { scale } = roles.of(species);
      if (this.isFast(scale)) return undefined;
      return [{ powers: new Map([[species, 1]]), factor: quotient(ONE, scale) }];
    }
    if (formula.kind !== "infix") return undefined;
    const parts = formula.args.map(inner);
    if (!parts.every((part) => part !== undefined)) return undefined;
    const [[a, b], second] = [parts, formula.args[1]];
    switch (formula.operator) {
      case "+":
        return parts.flat();
      case "-":
        return [...a, ...b.map(opposite)];
      case "*":
        if (parts.reduce((count, part) => count * part.length, 1) > MAX_TERMS) return undefined;
        return parts.reduce((x, y) => x.flatMap((one) => y.map((other) => multiply(one, other))));
      case "/":
        if (this.isFast(second)) return undefined;
        return a.map((term) => ({ ...term, factor: infix("/", term.factor, second) }));
      case "^": {
        const exponent = valueOf(second);
        return a.length === 1 && exponent !== undefined ? [raise(a[0], exponent)] : undefined;
      }
      default:
        return undefined;
    }
  }

  private isFast(formula: Formula): boolean {
    const { roles } = this.scope;
    return [...roles.reads(formula)].some((quantity) => roles.fast.has(quantity));
  }

  private inlined({ name, args }: OwnCall): Formula | undefined {
    const called = this.scope.model.functions.get(name);
    if (!called) return undefined;
    const body = bind(called.body, (leaf) =>
      leaf.kind === "symbol" ? (args[called.formals.indexOf(leaf.id)] ?? leaf) : leaf,
    );
    return partsOf(body, MAX_STEPS).length > MAX_STEPS ? undefined : body;
  }
}

function opposite(term: Monomial): Monomial {
  const { factor } = term;
  if (factor.kind !== "infix" || factor.operator !== "*")
    return { ...term, factor: negate(factor) };
  const index = Math.max(
    0,
    factor.args.findIndex((arg) => arg.kind === "negate" || (valueOf(arg) ?? 0) < 0),
  );
  return { ...term, factor: product(...factor.args.with(index, negate(factor.args[index]))) };
}

function same(a: Powers, b: Powers): boolean {
  return a.size === b.size && [...a].every(([species, power]) => b.get(species) === power);
}

/**
 * The constants in `law = forward * reactants - backward * products`, with the species as they
 * are held. One is 0 for a reaction that goes one way. Undefined for any other law.
 */
export function massAction(scope: Scope, law: Formula, reactants: Powers, products: Powers) {
  const terms = new Expansion(scope).of(law);
  const [forward, backward] = [reactants, products].map(
    (side) => terms?.filter(({ powers }) => same(powers, side)) ?? [],
  );
  if (forward.length + backward.length !== terms?.length) return undefined;
  const total = (list: Monomial[]) => sum(list.map(({ factor }) => factor));
  return { forward: total(forward), backward: total(backward.map(opposite)) };
}
