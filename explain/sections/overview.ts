import type { Network } from "../../dsl/network.js";
import type { Derivation } from "../derivation.js";
import {
  counted,
  left,
  only,
  paragraph,
  prose,
  right,
  series,
  table,
  type Block,
  type Section,
} from "../document.js";
import { decimal, exact } from "../formula.js";
import { commonUnit, inOwnUnit, measured, rateHeading, withoutTrace } from "../values.js";

function domainOf({ domain }: Network, cells: number): string {
  switch (domain.kind) {
    case "batch":
      return "a closed batch";
    case "boxes":
      return counted(domain.boxes.length, "box", "boxes");
    case "column":
      return `a column of ${counted(cells, "cell")}`;
    case "channels":
      return `${counted(domain.channels.length, "channel")} of ${counted(cells, "cell")}`;
  }
}

export function opening({ network, sample, isSaved }: Derivation): Block[] {
  const { description, species, reactions, equilibria, run, units } = network;
  const state = isSaved
    ? "the saved state"
    : `the initial state${run.spinup ? ", before the spin-up" : ""}`;
  return [
    ...only(description, paragraph`${description ?? ""}`),
    paragraph`The network has ${counted(species.length, "species", "species")},
      ${counted(reactions.length, "kinetic reaction")} and
      ${counted(equilibria.length, "equilibrium", "equilibria")}, in
      ${domainOf(network, sample.kernel.cells)}. The steps follow Hofmann, Meysman, Soetaert and
      Middelburg (2008), Biogeosciences 5, 227-251. Values are those of ${state}, at
      t = ${measured(sample.time, units.time)}${sample.place && `, in the first cell (${sample.place})`}.`,
  ];
}

export function processes(derivation: Derivation): Section {
  const { network, model, sample, write } = derivation;
  const { species, reactions, equilibria } = network;
  const phased = species.some(({ phase }) => phase !== "water");
  const kinetic = [...species.keys()].filter((k) => model.isKinetic(k));
  const others = [...species.keys()].filter((k) => !model.isKinetic(k));
  const speciesRows = [...kinetic, ...others].map((k) => [
    write.species(k),
    model.isKinetic(k) ? "kinetic" : "equilibrium",
    ...only(phased, species[k].phase),
    inOwnUnit(sample.concentrations[k], species[k].unit),
  ]);
  return {
    title: "Kinetic and equilibrium processes",
    blocks: [
      paragraph`A kinetic process has a rate law. An equilibrium is taken to be so fast that it
        always holds, and has none. A species that is part of an equilibrium is an equilibrium
        species (${others.length} here), and the rest are kinetic species (${kinetic.length}).`,
      ...table(
        [left("species"), left("kind"), ...only(phased, left("phase")), right("concentration")],
        speciesRows,
      ),
      ...table(
        [left("kinetic reaction"), prose("equation"), right(rateHeading(network, "rate"))],
        reactions.map(({ name, equation, rate }) => [
          name,
          equation,
          decimal(withoutTrace(sample.value(rate))),
        ]),
      ),
      ...table(
        [left("equilibrium"), prose("equation")],
        equilibria.map(({ name, equation }) => [name, equation]),
      ),
      ...unitsNote(derivation),
    ],
  };
}

function unitsNote({ network, write }: Derivation): Block[] {
  if (commonUnit(network) !== undefined) return [];
  const byUnit = new Map<string, number[]>();
  network.species.forEach(({ unit: { scale, label } }, k) => {
    const unit = scale === 1 ? label : `${exact(1 / scale).text} ${label}`;
    byUnit.set(unit, [...(byUnit.get(unit) ?? []), k]);
  });
  return only(
    byUnit.size > 0,
    paragraph`The equations need no conversion factors when species are counted in the units below.
      Rates, coefficients and constants that are given with no unit are in these.`,
    ...table(
      [left("unit"), prose("species")],
      [...byUnit].map(([unit, members]) => [unit, series(members.map(write.species))]),
    ),
  );
}
