import type { Derivation } from "../derivation.js";
import {
  counted,
  equations,
  left,
  only,
  paragraph,
  prose,
  right,
  series,
  table,
  type Block,
  type Formula,
  type Section,
} from "../document.js";
import * as F from "../formula.js";

export const rowLabel = (species: number) => `${species + 1}`;

export function balances(derivation: Derivation): Section {
  const { network, write, sample } = derivation;
  const { species, equilibria, variables } = network;
  const netRates = species.map(() => new Map<number, number>());
  equilibria.forEach(({ terms }, e) => {
    for (const { species: k, coefficient } of terms) netRates[k].set(e, coefficient);
  });
  const list = species.map(({ weight }, k) => ({
    label: rowLabel(k),
    left: [F.rateOfChange(write.concentration(k))],
    right: F.signed([
      ...write.supply(new Map([[k, 1]]), weight),
      ...write.netRates(netRates[k], weight),
    ]),
  }));
  const transport = species.some((_, k) => write.isMoved(k))
    ? [", and ", F.subscripted(F.symbol("T"), F.word("X")), " is all that transport does to [X]"]
    : [];
  return {
    title: "The balance of each species",
    blocks: [
      paragraph`Each process adds its rate ${F.symbol("R")} times the species' stoichiometric
        coefficient${transport}. Fixed species need no balance.`,
      ...equations(list),
      ...measures(derivation),
      ...table(
        [left("coefficient that is not spelt out"), right("value")],
        write.shortened.map(({ symbol, value }) => [symbol, F.decimal(sample.value(value))]),
      ),
      ...only(
        variables.length > 0,
        paragraph`The file itself gives the rate of change of each variable:
          ${series(variables.map(({ name }) => name))}.`,
      ),
      ...only(
        equilibria.length === 0,
        paragraph`With no equilibria, every rate on the right is known. These balances are already
          the canonical form, and the kernel integrates them as they stand.`,
      ),
    ],
  };
}

function measures({ write, sample }: Derivation): Block[] {
  const rows = [...write.measures.values()].map(({ symbol, weight, species, processes }) => [
    symbol,
    F.decimal(sample.value(weight)),
    series(species.length > 0 ? species.map(write.species) : processes),
  ]);
  return only(
    rows.length > 1,
    paragraph`Not everything is counted per the same thing. A concentration or a rate times its
      ${F.symbol("\\theta", "θ")} is an amount per bulk volume, and it is amounts that are conserved.`,
    ...table([left("factor"), right("value"), prose("applies to")], rows),
  );
}

export function massAction(derivation: Derivation): Section {
  const { network, write, sample, eliminations } = derivation;
  const { equilibria, activity, fixedProton } = network;
  const active = (k: number): Formula =>
    activity
      ? F.symbol(`\\{${write.species(k).tex}\\}`, `{${write.species(k).text}}`)
      : write.concentration(k);
  const laws = equilibria.map(({ terms, orders = terms, lnK }, e) => ({
    left: [write.constant(e)],
    right: [
      F.quotient(orders.map(({ species, coefficient }) => [active(species), coefficient])),
      F.joined([F.symbol("{}=", "="), F.exponential(sample.value(lnK))]),
    ],
  }));
  const redundant = eliminations.flatMap(({ group, pivots }) =>
    group.equilibria.filter((e) => !pivots.has(e)).map((e) => equilibria[e].name),
  );
  const pH = -Math.log10(fixedProton ? sample.value(fixedProton) : NaN);
  return {
    title: "Mass-action laws",
    blocks: [
      paragraph`The net rate of an equilibrium is whatever keeps it in balance. So the balances hold
        ${counted(equilibria.length, "rate")} that no rate law gives, and each equilibrium supplies
        an algebraic law instead. The constants are in the units of the concentrations, and take in
        the values of fixed species such as water.`,
      ...equations(laws),
      ...only(
        activity,
        paragraph`{X} is the activity of X: its concentration times a coefficient from the
          ${activity?.kind === "davies" ? "Davies" : "Debye-Hückel"} model.`,
      ),
      ...only(
        fixedProton,
        paragraph`${F.chemical("H+")} is fixed, at pH ${F.decimal(pH)}, and these constants hold at
          that pH.`,
      ),
      ...only(
        redundant.length > 0,
        paragraph`The other laws already imply ${series(redundant)}. The compiler has checked that
          the constants agree.`,
      ),
    ],
  };
}
