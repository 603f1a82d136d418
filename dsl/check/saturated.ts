// `saturated`: minerals at equilibrium, and supplies that have no end.

import { isFixed, phaseOf } from "../definitions/species.js";
import { weightOf } from "../domains/weights.js";
import type { Expr } from "../expression.js";
import { requireBound } from "../expressions/bounds.js";
import { ONE } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { MAY } from "../expressions/dependence.js";
import { expect } from "../expressions/expect.js";
import type { Equilibrium, OtherPhase } from "../network.js";
import type { SpeciesDeclaration } from "../program/declarations.js";
import { valueField } from "../program/fields.js";
import type { ItemOf } from "../program/item.js";
import type { Name } from "../source.js";
import { PLAIN } from "../units/dimension.js";
import { equationText } from "./equations.js";
import { requireOneQuantity } from "./equilibria.js";
import { findDissolution, lawAt, type Dissolution } from "./solubility.js";

/** The equilibrium that holds a solubility at `omega`. `holder` is what stores it, if anything does. */
export function equilibriumAcross(
  context: Context,
  dissolution: Dissolution,
  { at }: Name,
  omega: Expr,
  across: OtherPhase,
  holder?: SpeciesDeclaration,
): Equilibrium[] {
  const { item, net, minerals } = dissolution;
  const { name, terms, water, lnK } = lawAt(context, dissolution, omega);
  const solutes = [...net.keys()].filter((one) => !isFixed(one));
  if (solutes.length === 0 && !holderIsGas(holder)) {
    context.report.error("equation", `${name} gives no species that is free to change`, at);
    return [];
  }
  if (context.names.processes.get(name)?.head.kind === "equilibrium")
    context.report.error("duplicate", `${name} is also the name of an equilibrium`, at);
  const all = [...solutes, ...(holder ? [holder] : [])];
  requireOneQuantity(context, item, all);
  const count = context.buildIn(minerals[0].coefficient.expr);
  if (holderIsGas(holder) && count !== 1)
    context.report.error(
      "equation",
      `the solubility ${name} must be of one molecule of the gas`,
      at,
    );
  const stored = holder ? [{ species: context.names.indexOf(holder), coefficient: -count }] : [];
  return [
    {
      name,
      equation: equationText(context, item),
      terms: [...terms, ...stored],
      across,
      water,
      protons: [...net].find(([species]) => species.name === "H+")?.[1] ?? 0,
      lnK,
      standardLnK: lnK,
      weight: weightOf(context, all[0]),
      at,
    },
  ];
}

const holderIsGas = (holder?: SpeciesDeclaration) =>
  holder !== undefined && phaseOf(holder) === "gas";

/** The names of the equilibria with other phases, in the order that they have in the network. */
export function namesAcross({ names }: Context): string[] {
  return [...names.all("saturated"), ...names.gasPhases.values()].flatMap(({ head }) =>
    head.names.map(({ text }) => text),
  );
}

export function checkSaturated(context: Context, item: ItemOf<"saturated">): Equilibrium[] {
  const field = valueField(item, "omega");
  const given =
    field &&
    expect(context, field.value, field, { what: "omega", dimension: PLAIN, may: MAY.state });
  if (field && given) requireBound(context, given, "positive", "omega", field.value.at);
  const omega = given?.expr ?? ONE;
  return item.head.names.flatMap((name) => {
    const dissolution = findDissolution(context, name);
    if (!dissolution) return [];
    const [{ species }, second] = dissolution.minerals;
    // A gas of a gas phase can have a supply too, which then holds its partial pressure.
    if (isFixed(species) || phaseOf(species) === "gas")
      return equilibriumAcross(context, dissolution, name, omega, { kind: "supply" });
    if (phaseOf(species) === "water" || second) {
      const message = `the solubility ${name.text} must have one mineral, to be saturated`;
      const help = "declare it with solid; or with fixed, for a supply that has no end";
      context.report.error("equation", message, name.at, { help });
      return [];
    }
    const across = {
      kind: "mineral",
      species: context.names.indexOf(species),
      name: name.text,
    } as const;
    return equilibriumAcross(context, dissolution, name, omega, across, species);
  });
}

/** A species can be stored by one equilibrium with another phase, and be in no other. */
export function refuseSharedPhases(
  { report, names }: Context,
  equilibria: readonly Equilibrium[],
): void {
  const seen = new Map<string, Equilibrium>();
  for (const one of equilibria) {
    const { across, name, at } = one;
    if (!across) continue;
    const holder = "species" in across ? across.species : undefined;
    const key = holder === undefined ? `supply ${name}` : String(holder);
    const rival =
      seen.get(key) ??
      equilibria.find(
        (other) =>
          other !== one && !other.across && other.terms.some(({ species }) => species === holder),
      );
    seen.set(key, one);
    if (!rival) continue;
    const subject = holder === undefined ? name : names.mobileSpecies[holder].name;
    const related = [{ at: rival.at, message: "the other is here" }];
    report.error("duplicate", `${subject} is held at equilibrium twice`, at, { related });
  }
}
