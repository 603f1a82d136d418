import type { Combination } from "../../compiler/canonical/tableau.js";
import type { Step } from "../analysis/elimination.js";
import type { Derivation } from "../derivation.js";
import {
  counted,
  equations,
  heading,
  left,
  only,
  paragraph,
  phrase,
  prose,
  right,
  series,
  table,
  type Phrase,
  type Section,
} from "../document.js";
import * as F from "../formula.js";
import { LIMITS } from "../limits.js";
import { rateHeading, withoutTrace } from "../values.js";
import { rowLabel } from "./balances.js";
import { matrix } from "./matrix.js";

const row = (species: number) => F.symbol(`(${rowLabel(species)})`);
const rowSum = (counts: Iterable<readonly [number, number]>) =>
  F.sum([...counts].map(([k, count]) => ({ count, factors: [row(k)] })));
const becomes = (species: number, ...counts: [number, number][]) =>
  F.joined([row(species), F.symbol("\\leftarrow", "←"), rowSum(counts)]);

function told({ write, network }: Derivation, step: Step): [operation: Phrase, reason: Phrase] {
  const rate = write.netRate(step.equilibrium);
  switch (step.kind) {
    case "pivot": {
      const reason = phrase`The pivot for ${rate}: it holds that rate, and
        ${write.species(step.row)} is no component.`;
      return step.factor === 1
        ? [phrase`keep ${row(step.row)}`, reason]
        : [becomes(step.row, [step.row, step.factor]), phrase`${reason} The rate now counts once.`];
    }
    case "add":
      return [
        becomes(step.row, [step.row, 1], [step.pivot, step.factor]),
        phrase`Removes ${rate} from the row of ${write.species(step.row)}.`,
      ];
    case "redundant":
      return [
        "none",
        phrase`Only pivots still hold ${rate}: equilibrium
          ${network.equilibria[step.equilibrium].name} follows from the earlier ones.`,
      ];
  }
}

export function elimination(derivation: Derivation): Section {
  const { network, write, basis, eliminations } = derivation;
  const totals = basis.unknowns.filter(({ isKinetic }) => !isKinetic);
  const heads = new Map(network.equilibria.map((_, e) => [e, write.netRate(e)]));
  const finished = new Map(eliminations.flatMap(({ rows }) => [...rows]).sort(([a], [b]) => a - b));
  const given = new Map([...finished.keys()].map((k) => [k, new Map<number, number>()]));
  network.equilibria.forEach(({ terms }, e) => {
    for (const { species, coefficient } of terms) given.get(species)?.set(e, coefficient);
  });
  const turned = totals.filter(({ sign }) => sign < 0).map(({ component }) => component);
  const steps = [
    ...eliminations.flatMap(({ steps }) => steps.map((step) => told(derivation, step))),
    ...turned.map((k) => [becomes(k, [k, -1]), "Counts the protons that are lacking: alkalinity."]),
  ];
  const balancesIn = (k: number): Combination => {
    const sign = turned.includes(k) ? -1 : 1;
    return new Map([...(finished.get(k)?.balances ?? [])].map(([j, n]) => [j, sign * n]));
  };
  const combined = totals.map(({ component }) => {
    const [counts, per] = [balancesIn(component), write.weightOf(component)];
    return {
      label: `${rowLabel(component)}'`,
      left: F.signed(write.derivatives(counts, per)),
      right: F.signed(write.supply(counts, per)),
    };
  });
  const rank = finished.size - totals.length;
  const weighted = write.measures.size > 1 ? ", once each balance is multiplied by its θ" : "";
  return {
    title: "Eliminating the equilibrium rates",
    blocks: [
      paragraph`The unknown rates enter the balances of the equilibrium species with these
        coefficients${weighted}. This is the stoichiometric matrix of the equilibria.`,
      ...matrix({
        lead: [left("row"), left("species")],
        heads,
        rows: [...given].map(([k, entries]) => [[row(k), write.species(k)], entries]),
        asSum: "equilibrium rates",
      }),
      paragraph`It has ${counted(finished.size, "row")} and rank ${rank}, which leaves
        ${counted(totals.length, "independent sum")} of rows in which all the rates cancel.
        Gauss-Jordan elimination gathers them in the rows of the components, the species that the
        others are thought of as made from:
        ${series(totals.map(({ component }) => write.species(component)))}${totals.length > 0 ? "" : "none"}.`,
      heading("Row operations"),
      ...table(
        [right("step"), left("operation"), prose("reason")],
        steps.map((step, k) => [`${k + 1}`, ...step]),
      ),
      heading("The reduced matrix"),
      ...matrix({
        lead: [left("row"), prose("sum of the balances")],
        heads,
        rows: [...finished].map(([k, { rates }]) => [
          [F.symbol(`(${rowLabel(k)}')`), rowSum(balancesIn(k))],
          rates,
        ]),
        asSum: "equilibrium rates",
      }),
      ...only(
        totals.length > 0,
        heading("The canonical form"),
        paragraph`The rows with no rate left take the place of the balances of all the equilibrium
          species. With the balances of the kinetic species and the mass-action laws, they are as
          many equations as there are species.`,
      ),
      ...equations(combined),
    ],
  };
}

export function netRates({ network, write, eliminations, readouts, sample }: Derivation): Section {
  const list = eliminations.flatMap(({ pivots, rows }) =>
    [...pivots].flatMap(([e, k]) => {
      const [found, per] = [rows.get(k), network.equilibria[e].weight];
      if (!found) return [];
      const { balances, rates } = found;
      const excess = [
        ...write.derivatives(balances, per),
        ...F.scaled(write.supply(balances, per), -1),
      ];
      const left = F.signed(write.netRates(rates, per));
      return [{ label: `${rowLabel(k)}'`, left, right: F.signed(excess) }];
    }),
  );
  const cycles = eliminations.flatMap(({ group }) => group.tableau.cycles);
  const tied = [...new Set(cycles.flatMap((cycle) => [...cycle.keys()]))].sort((a, b) => a - b);
  const more = network.equilibria.length - tied.length - LIMITS.netRates;
  return {
    title: "Net rates of the equilibria",
    blocks: [
      paragraph`The pivot rows are not needed to solve the model, but they give the rates that were
        eliminated. An equilibrium supplies whatever change of its species the slow processes do
        not. A positive rate runs from left to right, and the output rate(name) reports it.`,
      ...equations(list),
      ...only(
        tied.length > 0,
        paragraph`Any flow around a cycle changes nothing, so only these sums are determined for
          ${series(tied.map((e) => network.equilibria[e].name))}.`,
      ),
      ...table(
        [left("equilibrium"), right(rateHeading(network, "net rate"))],
        [...readouts.netRates].map(([e, rate]) => [
          network.equilibria[e].name,
          F.decimal(withoutTrace(sample.value(rate))),
        ]),
      ),
      ...only(more > 0, paragraph`Left out here: ${counted(more, "more value")}.`),
    ],
  };
}
