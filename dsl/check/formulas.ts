import { readFormula } from "../chemistry/formula.js";
import { splitCharge } from "../chemistry/species-name.js";
import type { Expr } from "../expression.js";
import { apply, number, sum } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { MAY } from "../expressions/dependence.js";
import { nameAt } from "../expressions/expect.js";
import { BROKEN } from "../expressions/value.js";
import type { SpeciesDeclaration } from "../program/declarations.js";
import { anyField } from "../program/fields.js";
import { coefficientOf, othersIn } from "./equations.js";
import { formedFrom } from "./standard-states.js";
import { phaseOf } from "../definitions/species.js";

interface Part {
  readonly coefficient: Expr;
  readonly stem: string;
  readonly charge: number;
}

export function hasNoFormula({ item }: SpeciesDeclaration): boolean {
  const terms = anyField(item, "formula")?.formula;
  return terms?.length === 1 && terms[0].species.text === "none" && !terms[0].coefficient;
}

/** The terms of a `formula` field; absent when there is no such field or it is wrong. */
function partsOfFormula(context: Context, species: SpeciesDeclaration): Part[] | undefined {
  const field = anyField(species.item, "formula");
  if (hasNoFormula(species)) return [];
  const parts = field?.formula?.map((term) => {
    const coefficient = coefficientOf(context, term, field, MAY.constant);
    const name = nameAt(context, term.species, field);
    const split = name && splitCharge(name.text);
    if (name && !split) context.report.error("formula", `${name.text} is not a formula`, name.at);
    return split && coefficient !== BROKEN
      ? { ...split, coefficient: coefficient.expr }
      : undefined;
  });
  return parts?.every((part) => part !== undefined) ? parts : undefined;
}

/** From the name, or else from the formula. */
export function chargeOf(context: Context, species: SpeciesDeclaration): number {
  const charged = partsOfFormula(context, species)?.filter((part) => part.charge !== 0) ?? [];
  if (charged.length === 0) return species.charge;
  const charge = context.buildIn(
    sum(charged.map((part) => apply("mul", part.coefficient, number(part.charge)))),
  );
  if (species.charge !== 0 && charge !== species.charge) {
    const at = anyField(species.item, "formula")?.at ?? species.at;
    context.report.error(
      "formula",
      `the formula of ${species.name} has a charge of ${charge}, unlike its name`,
      at,
    );
  }
  return charge;
}

/** What one of a gas or a sorbed species is made of, by its equation. A bare site is made of nothing. */
function madeOf(
  context: Context,
  species: SpeciesDeclaration,
): [SpeciesDeclaration, number][] | undefined {
  const { sorbed, solubilities } = context.names;
  if (sorbed.has(species.name)) return formedFrom(context, species) ?? [];
  const item = phaseOf(species) === "gas" ? solubilities.get(species.name) : undefined;
  return item && othersIn(context, item, species);
}

/** The count of each element in a species; absent when its formula cannot be read. */
export function elementsOf(
  context: Context,
  species: SpeciesDeclaration,
  moieties: ReadonlySet<string>,
): Map<string, Expr> | undefined {
  const field = anyField(species.item, "formula");
  const parts = field ? partsOfFormula(context, species) : [{ ...species, coefficient: number(1) }];
  const counts = new Map<string, Expr>();
  const add = (element: string, count: number, times: Expr) =>
    counts.set(
      element,
      apply("add", counts.get(element) ?? number(0), apply("mul", number(count), times)),
    );
  const symbols = new Set([...moieties, ...context.names.sorbents.keys()]);
  const isOnSurface = context.names.sorbed.get(species.name)?.site?.sorbent.head.kind === "surface";
  const others =
    field || (!isOnSurface && readFormula(species.stem, symbols))
      ? undefined
      : madeOf(context, species);
  for (const [other, count] of others ?? []) {
    const theirs = elementsOf(context, other, moieties);
    if (!theirs) return undefined;
    for (const [element, atoms] of theirs) add(element, count, atoms);
  }
  for (const { stem, coefficient } of others ? [] : (parts ?? [])) {
    const read = readFormula(stem, symbols);
    if (!read) {
      if (field)
        context.report.error("formula", `${stem} is not a formula of known elements`, field.at);
      return undefined;
    }
    for (const [element, count] of read) add(element, count, coefficient);
  }
  return parts && counts;
}
