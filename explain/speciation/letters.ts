import type { Group } from "../../compiler/canonical/groups.js";
import { splitComponents } from "../../compiler/speciation/mass-action.js";
import type { Unknown } from "../analysis/basis.js";
import type { Derivation } from "../derivation.js";
import { productOf, type Letter, type Monomial, type Polynomial } from "./algebra.js";

/**
 * A group's invariants as the compiler splits them: the linear ones, which divide among their
 * species in shares, and those of the masters, whose free concentrations must be solved for.
 */
export function splitOf({ model, basis, network }: Derivation, { tableau, species }: Group) {
  const { zero } = model.g;
  const own = model.groupOf[species[0]].tableau;
  const place = (k: number) =>
    k === network.proton ? -1 : own.components.findLastIndex((j) => own.formulas.get(k)?.has(j));
  const keys = tableau.components.toSorted((a, b) => place(a) - place(b));
  const { masters } = splitComponents({
    species: [...tableau.formulas.values()].map((formula) => ({ name: "", formula, lnK: zero })),
    components: keys.map((key) => ({ key, name: "", total: zero })),
    extreme: false,
  });
  const totals = basis.unknowns.filter(({ component }) => keys.includes(component));
  const isMaster = ({ component }: Unknown) => masters.some(({ key }) => key === component);
  return { masters: totals.filter(isMaster), linear: totals.filter((one) => !isMaster(one)) };
}

export type Letters = ReturnType<typeof lettersOf>;

/** All that a group's closed forms are written in. */
export function lettersOf(derivation: Derivation, group: Group) {
  const { network, write } = derivation;
  const { masters, linear } = splitOf(derivation, group);
  const byKey = (keys: Iterable<number>, letter: (key: number) => Letter) =>
    new Map([...keys].map((key) => [key, letter(key)]));
  const constants = byKey(group.equilibria, (e) => ({
    formula: write.constant(e, network.activity !== undefined),
    value: (point) =>
      (network.equilibria[e].orders ?? network.equilibria[e].terms).reduce(
        (K, { species, coefficient }) => K / derivation.gamma(species, point) ** coefficient,
        Math.exp(point.value(network.equilibria[e].lnK)),
      ),
  }));
  const levels = byKey(
    masters.map(({ component }) => component),
    (k) => ({ formula: write.concentration(k), value: (point) => point.concentrations[k] }),
  );
  const totals = new Map<number, Letter>(
    [...linear, ...masters].map((total) => [
      total.component,
      { formula: write.unknown(total), value: (point) => derivation.valueOf(total, point) },
    ]),
  );
  const weights = new Map<number, Letter>();
  for (const { symbol: formula, weight, species } of write.measures.values()) {
    const letter: Letter = { formula, value: (point) => point.value(weight) };
    for (const k of species) weights.set(k, letter);
  }
  const powers = (letters: Map<number, Letter>, counts: Iterable<readonly [number, number]> = []) =>
    productOf(
      [...counts].flatMap(([key, count]) => {
        const letter = letters.get(key);
        return letter ? [[letter, count] as const] : [];
      }),
    );
  const laws = group.tableau.massAction ?? group.tableau;
  /** A species' concentration, over that of its linear component if it has one. */
  const massAction = (k: number) =>
    productOf(powers(constants, laws.formation.get(k)), powers(levels, laws.formulas.get(k)));
  const weight = (k: number): Monomial => powers(weights, [[k, 1]]);
  return {
    masters,
    linear,
    levels,
    order: [...new Set([weights, constants, totals, levels].flatMap((all) => [...all.values()]))],
    massAction,
    weight,
    total: ({ component }: Unknown) => powers(totals, [[component, 1]]),
    /** The amounts of a linear invariant's species, over the concentration of its component. */
    shares: ({ counts }: Unknown): Polynomial =>
      [...counts.keys()].map((k) => [1, productOf(weight(k), massAction(k))]),
  };
}
