// Fast reactions as equilibria, and the totals that they leave unchanged.

import Fraction from "fraction.js";
import { unsupported } from "./elements.js";
import { number, ONE, print, product, quotient, sum, valueOf, type Formula } from "./formula.js";
import { massAction, type Powers } from "./mass-action.js";
import type { Participant, Quantity, SbmlReaction } from "./model.js";
import { description } from "./names.js";
import { equationText } from "./reactions.js";
import type { Scope, Statement } from "./scope.js";

/**
 * The constant of a reaction that runs to completion, and the most molecules that it may involve.
 * What is left of the limiting reactant is then 1e-20 at most, which is below rounding.
 */
const [COMPLETE, MAX_MOLECULES] = [1e100, 5];

export interface Total {
  readonly name: string;
  readonly counts: Powers;
}

export function totalOf({ counts }: Total, value: (species: Quantity) => Formula): Formula {
  return sum([...counts].map(([species, count]) => product(number(count), value(species))));
}

/** The sums of species that none of the reactions changes, by exact elimination. */
function conserved(species: readonly Quantity[], reactions: readonly Powers[]): Powers[] {
  let basis = species.map((one) => new Map([[one, new Fraction(1)]]));
  for (const changes of reactions) {
    const effects = basis.map((counts) =>
      [...counts].reduce(
        (effect, [one, count]) => effect.add(count.mul(changes.get(one) ?? 0)),
        new Fraction(0),
      ),
    );
    // Giving up a species from the side with fewer of them keeps the counts positive.
    const [rising, falling] = [1, -1].map((sign) =>
      [...effects.keys()].filter((k) => Math.sign(effects[k].valueOf()) === sign),
    );
    const fewer = rising.length > 0 && rising.length <= falling.length ? rising : falling;
    const pivot = fewer.at(-1) ?? rising.at(-1);
    if (pivot === undefined) continue;
    basis.forEach((counts, k) => {
      if (k === pivot || effects[k].equals(0)) return;
      const share = effects[k].div(effects[pivot]);
      for (const [one, count] of basis[pivot])
        counts.set(one, (counts.get(one) ?? new Fraction(0)).sub(count.mul(share)));
    });
    basis = basis.toSpliced(pivot, 1);
  }
  return basis.map(
    (counts) =>
      new Map([...counts].flatMap(([one, n]) => (n.equals(0) ? [] : [[one, n.valueOf()]]))),
  );
}

export class Equilibria {
  readonly statements: Statement[] = [];
  readonly totals: Total[];
  /** Stands on a side where nothing changes. */
  private outside?: string;

  constructor(private readonly scope: Scope) {
    const { model, roles, names } = scope;
    const reactions = [...model.reactions.values()].filter(
      ({ fast, participants }) => fast && participants.some(({ species }) => species.reactive),
    );
    const changes = reactions.map((reaction) => this.add(reaction, reactions));
    this.totals = conserved([...roles.fast], changes).map((counts) => {
      const [{ id, at }] = counts.keys();
      const total = { name: names.fresh(`total_${names.of(id)}`), counts };
      const formula = totalOf(total, (species) => scope.held(species));
      this.statements.push({ text: `invariant ${total.name} = ${print(formula)}`, at });
      return total;
    });
  }

  private coefficient({ stoichiometry }: Participant, reaction: SbmlReaction): number {
    const { model, roles } = this.scope;
    const named = stoichiometry.kind === "symbol" && model.quantities.get(stoichiometry.id);
    const value = valueOf(named && !roles.of(named).varies ? named.initial : stoichiometry);
    if (value !== undefined && value > 0) return value;
    const feature = `a fast reaction whose stoichiometry is no positive number (${reaction.id})`;
    throw unsupported(feature, reaction.at);
  }

  /** Returns the reaction's net coefficients. */
  private add(reaction: SbmlReaction, all: readonly SbmlReaction[]): Powers {
    const { scope } = this;
    const { id, law, participants, at } = reaction;
    const refuse = (which: string) =>
      unsupported(`a fast reaction ${which} (${id})`, at, "make it a slow one with a high rate");
    const [reactants, products] = [new Map<Quantity, number>(), new Map<Quantity, number>()];
    for (const one of participants.filter(({ species }) => species.reactive)) {
      const side = one.side < 0 ? reactants : products;
      side.set(one.species, (side.get(one.species) ?? 0) + this.coefficient(one, reaction));
    }
    // With none of such a catalyst the reaction would stop short of its equilibrium.
    if ([...reactants.keys()].some((species) => products.has(species)))
      throw refuse("with a species on both sides");
    const constants = massAction(scope, law, reactants, products);
    if (!constants) throw refuse("that is not mass action");
    let { forward, backward } = constants;
    if (valueOf(forward) === 0 || valueOf(backward) === 0) {
      const used = valueOf(backward) === 0 ? reactants : products;
      const molecules = [...reactants.values(), ...products.values()].reduce((a, b) => a + b);
      const sharing = all.filter((other) =>
        other.participants.some(({ species }) => reactants.has(species) || products.has(species)),
      );
      if (sharing.length > 1) throw refuse("that goes one way and shares a species with another");
      if (used.size === 0) throw refuse("that never comes to rest");
      if (molecules > MAX_MOLECULES) throw refuse("that goes one way with so many molecules");
      if (
        [...scope.roles.reads(forward, backward)].some(
          (one) => scope.roles.of(one).varies && one.kind !== "compartment",
        )
      )
        throw refuse("that goes one way with a changing constant");
      // Only the sign of the constant matters, and the language refuses a K that is not positive.
      const sign = (k: Formula) =>
        product(number(COMPLETE), { kind: "infix", operator: ">", args: [k, number(0)] });
      [forward, backward] = used === reactants ? [sign(forward), ONE] : [ONE, sign(backward)];
    }
    const terms = [reactants, products].flatMap((powers, k) => {
      const side = 2 * k - 1;
      if (powers.size === 0) return [{ name: this.outsideName(reaction), side, coefficient: ONE }];
      return [...powers].map(([species, power]) => ({
        name: scope.names.of(species.id),
        side,
        coefficient: number(power),
      }));
    });
    const head = `equilibrium ${scope.names.of(id)}: ${equationText(terms, "<=>")}`;
    // Any other common factor stays: where it is 0 the reaction stops, and K then gives an error.
    const K = print(scope.bind(quotient(forward, backward, (factor) => this.isSize(factor))));
    this.statements.push({ text: `${head}${description(reaction)}\n  K = ${K}`, at });
    return new Map([...[...reactants].map(([one, n]) => [one, -n] as const), ...products]);
  }

  private isSize(factor: Formula): boolean {
    const { quantities } = this.scope.model;
    return factor.kind === "symbol" && quantities.get(factor.id)?.kind === "compartment";
  }

  private outsideName({ at }: SbmlReaction): string {
    if (this.outside === undefined) {
      this.outside = this.scope.names.fresh("outside");
      this.statements.push({ text: `fixed ${this.outside}`, at });
    }
    return this.outside;
  }
}
