// What reactions and equilibria do to the heavy species.

import { isFixed, molarMassOf } from "../../definitions/species.js";
import { weightOf } from "../../domains/weights.js";
import type { Expr } from "../../expression.js";
import { apply, guard, number, ONE, sum, times, ZERO } from "../../expressions/build.js";
import type { Equilibrium, Reaction } from "../../network.js";
import type { SpeciesDeclaration } from "../../program/declarations.js";
import type { ItemOf } from "../../program/item.js";
import { netTerms, termsOf, type CheckedTerm, type Process } from "../equations.js";
import { contentsOf } from "./atoms.js";
import type { HeavySpecies } from "./heavy-species.js";

/** Keeps the mean over a side's atoms a number where its coefficients are zero. */
const FEWEST_ATOMS = number(1e-300);

/** The terms that hold the element. Where one side alone has any, it may be hidden in a name. */
function holdersIn(heavy: HeavySpecies, item: Process): CheckedTerm[] {
  const { context, isotope } = heavy;
  const terms = termsOf(context, item) ?? [];
  const holders = terms.filter(({ species }) => heavy.atomsIn(species));
  const contents = contentsOf(context, heavy.item);
  const element = heavy.item.head.element.text;
  for (const { species, side } of holders.length > 0 ? terms : []) {
    const isUnknown = !contents.countsOf(species) && !holders.some((one) => one.side === side);
    const isUnweighed =
      heavy.atomsIn(species) &&
      contents.lacksMoles(species) &&
      holders.filter((one) => one.side === side).length > 1;
    if (!isUnknown && !isUnweighed) continue;
    const help = isUnknown
      ? "give it a formula, or formula = none"
      : `give it a field such as contains ${element} = 1 g/g`;
    context.report.error(
      "formula",
      `isotope ${isotope.name} must know how much ${element} is in ${species.name}`,
      species.at,
      { help },
    );
  }
  const alpha = heavy.alphaFieldOf(item);
  if (alpha && !holders.some(({ side }) => side < 0))
    context.report.error(
      "field",
      `nothing on the left of ${item.head.name.text} holds ${element}`,
      alpha.at,
    );
  return holders;
}

/** The side that is used up gives its atoms, and the other side shares them. */
export function heavyTermsOf(
  heavy: HeavySpecies,
  item: ItemOf<"reaction">,
  { rate }: Reaction,
): Reaction["terms"] {
  const { names } = heavy.context;
  const holders = holdersIn(heavy, item);
  function enrichments(giving: number, alpha?: Expr): Expr[] {
    const given = new Map(
      holders
        .filter(({ side }) => side === giving)
        .map((term) => {
          const own = heavy.enrichmentOf(
            isFixed(term.species) ? undefined : names.indexOf(term.species),
          );
          return [term, alpha ? heavy.fractionated(own, alpha) : own];
        }),
    );
    const atoms = [...given.keys()].map(({ species, coefficient }) =>
      apply("mul", coefficient.expr, heavy.atomsIn(species) ?? ZERO),
    );
    const values = [...given.values()];
    const pooled =
      values.length > 1
        ? guard(
            "div",
            sum(atoms.map((count, k) => apply("mul", count, values[k]))),
            sum([...atoms, FEWEST_ATOMS]),
          )
        : (values[0] ?? ONE);
    return holders.map((term) => given.get(term) ?? pooled);
  }
  const [forward, backward] = [enrichments(-1, heavy.alphaOf(item)), enrichments(1)];
  const isBackward = guard("lt", rate, ZERO);
  return holders.flatMap(({ species, side, coefficient }, k) => {
    const index = heavy.indexOf(species);
    const enrichment = guard("select", isBackward, backward[k], forward[k]);
    return index === undefined
      ? []
      : { species: index, coefficient: times(side, apply("mul", coefficient.expr, enrichment)) };
  });
}

/**
 * The exchanges of the isotope that the equilibria allow, each between two species or with a fixed
 * one. Their `lnK` is the logarithm of the two species' ratios. One that only repeats others is left out.
 */
export function heavyEquilibriaOf(
  heavy: HeavySpecies,
  all: readonly (readonly [Process, Equilibrium])[],
): Equilibrium[] {
  const { context, isotope } = heavy;
  const OUTSIDE = -1;
  const pools = new Map<number, number>();
  const poolOf = (k: number): number => (pools.has(k) ? poolOf(pools.get(k) ?? k) : k);
  const hasAlphas = all.some(([item]) => heavy.alphaFieldOf(item));
  return all.flatMap(([item, { name, equation, across, at }]) => {
    const net = netTerms(context, holdersIn(heavy, item));
    const [left, right] = [-1, 1].map((side) =>
      [...net].flatMap(([one, count]) => (side * count > 0 ? one : [])),
    );
    if (net.size > 0 && (left.length === 0 || right.length === 0)) {
      const message = `${name} has ${heavy.item.head.element.text} on one side only, so isotope ${isotope.name} cannot follow it`;
      context.report.error("formula", message, at, { help: "give its species their formulas" });
      return [];
    }
    if (across?.kind === "mineral" && net.size > 0) {
      const message = `all of ${name} exchanges ${isotope.name} with the water at once, as it is saturated`;
      const help =
        "for a mineral that keeps the delta it formed with, write a reaction whose rate reads omega(...)";
      context.report.warn("isotope-exchange", message, at, { help });
    }
    const [alpha, [first, ...others]] = [heavy.alphaOf(item), [...left, ...right]];
    // A supply takes no notice of a gas phase that holds the same gas.
    const isSupplied = (one: SpeciesDeclaration) => across?.kind === "supply" && one.name === name;
    const indexOf = (one: SpeciesDeclaration) =>
      (isSupplied(one) ? undefined : heavy.indexOf(one)) ?? OUTSIDE;
    return others.flatMap((other, k): Equilibrium[] => {
      const [from, to] = [first, other].map((one) => poolOf(indexOf(one)));
      if (from !== to) pools.set(from, to);
      else if (!hasAlphas || indexOf(first) === indexOf(other)) return [];
      const ends = [first, other].flatMap((one, side) =>
        indexOf(one) === OUTSIDE ? [] : { one, side },
      );
      const terms = ends.map(({ one, side }) => {
        const atoms = context.buildIn(heavy.atomsIn(one) ?? ONE) * (molarMassOf(context, one) ?? 1);
        return { species: indexOf(one), coefficient: (2 * side - 1) / atoms };
      });
      const lnK = alpha && right.includes(other) ? apply("ln", alpha) : ZERO;
      const own = `${isotope.name}_${name}${k > 0 ? `_${k + 1}` : ""}`;
      const weight = weightOf(context, ends[0].one);
      return [
        {
          name: own,
          equation,
          terms,
          across: across && { kind: "supply" },
          protons: 0,
          lnK,
          standardLnK: ZERO,
          weight,
          at,
        },
      ];
    });
  });
}
