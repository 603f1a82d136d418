import { countIn } from "../../compiler/canonical/tableau.js";
import type { Unknown } from "../analysis/basis.js";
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
  table,
  type Block,
  type Phrase,
  type Section,
} from "../document.js";
import * as F from "../formula.js";
import { inOwnUnit } from "../values.js";
import { matrix } from "./matrix.js";

function meaning(
  { network, write }: Derivation,
  { isAlkalinity, component, counts }: Unknown,
): Phrase {
  if (isAlkalinity) return "total alkalinity, as Dickson (1981) defines it";
  if (component === network.proton) return "protons in excess of those in the other components";
  const signed = [...counts.values()].some((count) => count < 0);
  return signed
    ? phrase`the net count of ${write.species(component)}`
    : phrase`${write.species(component)} in all its forms`;
}

export function invariants(derivation: Derivation): Section {
  const { network, write, basis } = derivation;
  const totals = basis.unknowns.filter(({ isKinetic }) => !isKinetic);
  const formulas = basis.groups.flatMap(({ tableau }) => [...tableau.formulas]);
  const others = basis.named.filter(({ name }) => totals.every((total) => total.name !== name));
  return {
    title: "The tableau and the invariants",
    blocks: [
      paragraph`A row of the tableau says how a species is made from the components. Its columns are
        the sums of balances that the elimination found.`,
      ...matrix({
        lead: [left("species")],
        heads: new Map(totals.map(({ component }) => [component, write.species(component)])),
        rows: formulas.sort(([a], [b]) => a - b).map(([k, parts]) => [[write.species(k)], parts]),
        asSum: "components",
      }),
      paragraph`The same sum of concentrations is an invariant: no equilibrium changes it.
        ${totals.some(({ sign }) => sign < 0) ? phrase`Alkalinity is minus the column of ${F.chemical("H+")}.` : ""}`,
      ...equations(
        totals.map((total) => ({
          left: [write.unknown(total)],
          right: F.signed(write.total(total)),
        })),
      ),
      ...table(
        [left("invariant"), prose("meaning"), right("value")],
        totals.map((total) => [
          write.unknown(total),
          meaning(derivation, total),
          inOwnUnit(derivation.valueOf(total), network.species[total.component].unit),
        ]),
      ),
      ...only(
        others.length > 0,
        paragraph`Any sum of invariants and kinetic species is an invariant too. The file names
          these, with the coefficients that they have at the start:`,
      ),
      ...equations(
        others.map(({ name, parts }) => ({
          left: [F.word(name)],
          right: F.signed([...parts].map(([u, count]) => ({ count, factors: [write.unknown(u)] }))),
        })),
      ),
    ],
  };
}

export function reducedSystem(derivation: Derivation): Section {
  const { network, write, basis } = derivation;
  return {
    title: "The equations that are integrated",
    blocks: [
      paragraph`In the invariants, each equation has one derivative and only slow processes. That is
        ${counted(basis.unknowns.length, "differential equation")} for
        ${counted(network.species.length, "species", "species")}.`,
      ...equations(
        basis.unknowns.map((unknown) => ({
          left: [F.rateOfChange(write.unknown(unknown))],
          right: F.signed(write.change(unknown)),
        })),
      ),
      ...kernelStates(derivation),
    ],
  };
}

function kernelStates({ model, basis, write, sample }: Derivation): Block[] {
  const totals = basis.unknowns.filter(({ isKinetic }) => !isKinetic);
  const list = model.components.flatMap((component, state) => {
    if (model.isKinetic(component)) return [];
    const terms = totals.map((total) => ({
      count: total.sign * countIn(model.groupOf[component].tableau, total.component, component),
      factors: [
        ...write.ratio(write.weightOf(total.component), write.weightOf(component)),
        write.unknown(total),
      ],
    }));
    return [{ left: [F.word(sample.kernel.states[state].name)], right: F.signed(terms) }];
  });
  return only(
    list.length > 0,
    heading("The kernel's states"),
    paragraph`Any independent sums of the invariants serve as well. The kernel picks its own, so that
      a trace is not lost in a difference of large totals. Generated code and the solver's messages
      call them:`,
    ...equations(list),
  );
}
