// A heavy species is the part of another that is one isotope, over that isotope's share in its standard.
// So it equals the other at a delta of 0, and has its unit, its transport and its tolerance.

import { isFixed } from "../../definitions/species.js";
import type { Expr } from "../../expression.js";
import { requireBound } from "../../expressions/bounds.js";
import { apply, guard, named, number, ONE, ZERO } from "../../expressions/build.js";
import type { Context } from "../../expressions/context.js";
import { FAULT, MAY } from "../../expressions/dependence.js";
import { expect } from "../../expressions/expect.js";
import type { Isotope, Species } from "../../network.js";
import type { SpeciesDeclaration } from "../../program/declarations.js";
import { fieldsCalled, hasValue, valueField, type ValueField } from "../../program/fields.js";
import { PLAIN } from "../../units/dimension.js";
import type { Process } from "../equations.js";
import { atomsIn, type IsotopeItem } from "./atoms.js";

/** Less of a species than this has no ratio, as the derivative of one would overflow. */
export const NO_ATOMS = 1e-200;

function positive(context: Context, field: ValueField, what: string, may: number): Expr {
  const value = expect(context, field.value, field, { what, dimension: PLAIN, may });
  requireBound(context, value, "positive", what, field.value.at);
  return value.expr;
}

/** One isotope, and its heavy species, which are numbered from `first`. */
export class HeavySpecies {
  readonly isotope: Isotope;
  /** The share of all atoms that is heavy in the standard. */
  readonly standardShare: Expr;
  readonly species: readonly Species[];
  /** By the index of the whole species. */
  readonly heavyOf = new Map<number, number>();

  constructor(
    readonly context: Context,
    readonly item: IsotopeItem,
    whole: readonly Species[],
    first: number,
  ) {
    const { names } = context;
    const { text: name, at } = item.head.name;
    const field = valueField(item, "standard");
    if (!field)
      context.missing(
        item,
        `isotope ${name} has no standard`,
        "add standard = 0.0441626, its own ratio of heavy to light",
      );
    const standard = field
      ? positive(context, field, `the standard of ${name}`, MAY.constant)
      : FAULT;
    this.isotope = { name, standard, at };
    this.standardShare = named(
      `standard_share_${name}`,
      apply("div", standard, apply("add", ONE, standard)),
      at,
    );
    const holders = names.mobileSpecies.flatMap((one, of) => {
      const atoms = this.atomsIn(one);
      return atoms ? { of, atoms, isotope: names.indexOf(item) } : [];
    });
    holders.forEach(({ of }, k) => this.heavyOf.set(of, first + k));
    this.species = holders.map((heavy) => {
      const {
        name: own,
        settling,
        phase,
        unit,
        amount,
        weight,
        molar,
        perMole,
        isSorbed,
        diffusion,
        irrigation,
        at,
      } = whole[heavy.of];
      const sinking = settling && { ...settling, to: this.heavyOf.get(settling.to ?? -1) };
      const alike = {
        phase,
        unit,
        amount,
        weight,
        molar,
        perMole,
        isSorbed,
        diffusion,
        irrigation,
        at,
      };
      return { ...alike, name: `${name}(${own})`, charge: 0, settling: sinking, heavy };
    });
  }

  atomsIn(species: SpeciesDeclaration): Expr | undefined {
    return atomsIn(this.context, this.item, species);
  }

  /** The index of a species' heavy part. A fixed one has none. */
  indexOf(species: SpeciesDeclaration): number | undefined {
    return isFixed(species) ? undefined : this.heavyOf.get(this.context.names.indexOf(species));
  }

  /** A species' heavy share, over that of the standard. What is fixed, or not there at all, has 1. */
  enrichmentOf(index: number | undefined): Expr {
    const heavy = this.heavyOf.get(index ?? -1);
    if (index === undefined || heavy === undefined) return ONE;
    const [whole, part] = [index, heavy].map((k): Expr => ({ kind: "species", index: k }));
    const { name, at } = this.context.names.mobileSpecies[index];
    const ratio = guard(
      "select",
      guard("lt", guard("abs", whole), number(NO_ATOMS)),
      ONE,
      guard("div", part, whole),
    );
    return named(`${this.isotope.name}_in_${name}`, ratio, at);
  }

  /** The enrichment of what has `factor` times the ratio of heavy to light. */
  fractionated(enrichment: Expr, factor: Expr): Expr {
    const share = guard(
      "min",
      guard("max", apply("mul", this.standardShare, enrichment), ZERO),
      ONE,
    );
    const mean = apply("add", ONE, apply("mul", apply("sub", factor, ONE), share));
    return guard("div", apply("mul", factor, enrichment), mean);
  }

  /** The field `alpha` of a process, or the isotope's field that names the process. */
  alphaFieldOf(process: Process): ValueField | undefined {
    const fields = (item: Process | IsotopeItem, subject: string) =>
      fieldsCalled(item, "alpha")
        .filter(hasValue)
        .filter((field) => field.subject?.text === subject);
    const [field, second] = [
      ...fields(process, this.isotope.name),
      ...fields(this.item, process.head.name.text),
    ];
    if (second) {
      const related = [{ at: field.at, message: "the first is here" }];
      this.context.report.error(
        "duplicate",
        `the alpha of ${process.head.name.text} is given twice`,
        second.at,
        { related },
      );
    }
    return field;
  }

  alphaOf(process: Process): Expr | undefined {
    const field = this.alphaFieldOf(process);
    const name = `alpha_${this.isotope.name}_${process.head.name.text}`;
    return field && named(name, positive(this.context, field, "alpha", MAY.state), field.at);
  }
}
