// How much of an element, of charge or of COD a unit of a species holds: by its `contains` fields, or
// else by its formula.

import { ELEMENTS } from "../chemistry/elements.js";
import { ATOMIC_WEIGHTS, OXIDISED_STATES, OXYGEN_PER_ELECTRON } from "../chemistry/masses.js";
import {
  isCountedByMass,
  isFixed,
  MOLAR_MASS,
  molarMassOf,
  molarOf,
} from "../definitions/species.js";
import { amountDimension } from "../domains/weights.js";
import { stockUnit } from "../domains/amounts.js";
import type { Expr } from "../expression.js";
import { number, sum, times, ZERO } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { FAULT, MAY } from "../expressions/dependence.js";
import { expect } from "../expressions/expect.js";
import type { Unit } from "../network.js";
import type { SpeciesDeclaration } from "../program/declarations.js";
import { anyField, fieldsCalled, hasValue } from "../program/fields.js";
import * as D from "../units/dimension.js";
import { chargeOf, elementsOf, hasNoFormula } from "./formulas.js";

const COD = "COD";
/** In kg. */
const GRAM = 1e-3;

/** So many g/mol, in the network's units. */
export function gramsPerMole({ units }: Context, grams: number): number {
  return grams * units.scale({ size: GRAM, dimension: MOLAR_MASS });
}

interface Stated {
  readonly expr: Expr;
  readonly isMass: boolean;
}

export class Contents {
  /** All that some species is known to hold. */
  readonly found = new Set<string>(["charge"]);
  readonly moieties: ReadonlySet<string>;
  private readonly stated = new Map<SpeciesDeclaration, Map<string, Stated>>();
  /** What is counted by mass, as the first `contains` of it is. */
  private readonly byMass = new Map<string, boolean>();
  private readonly counted = new Map<SpeciesDeclaration, Expr[] | undefined>();
  /** A file may also use COD as a symbol in its formulas. */
  private readonly isOxygenDemand: boolean;

  constructor(
    protected readonly context: Context,
    readonly conserved: readonly string[],
  ) {
    const all = [...context.names.species.values()];
    this.moieties = new Set(conserved.filter((name) => name !== "charge"));
    const namesCOD = ({ item, stem }: SpeciesDeclaration) =>
      stem === COD ||
      anyField(item, "formula")?.formula?.some(({ species }) => species.text === COD);
    this.isOxygenDemand =
      conserved.includes(COD) && context.units.declared !== undefined && !all.some(namesCOD);
    if (this.isOxygenDemand) this.found.add(COD);
    for (const species of all) this.stated.set(species, this.statedOf(species));
    if (this.isOxygenDemand && !this.byMass.has(COD)) this.byMass.set(COD, true);
  }

  /** One count for each of `conserved`; absent when the species has no readable formula and states nothing. */
  countsOf(species: SpeciesDeclaration): Expr[] | undefined {
    if (!this.counted.has(species)) this.counted.set(species, this.count(species));
    return this.counted.get(species);
  }

  /** Whether its formula says nothing of how much a unit of it holds, and no field does. */
  lacksMoles(species: SpeciesDeclaration): boolean {
    return !this.hasMoles(species) && !hasNoFormula(species) && !this.stated.get(species)?.size;
  }

  /** The unit of a stock, where some species are not counted in it. */
  stockUnitOf(name: string, holder: SpeciesDeclaration): Unit | undefined {
    const { context } = this;
    const amount = amountDimension(context, holder);
    if (!amount || (!this.byMass.has(name) && !isCountedByMass(context, holder))) return undefined;
    const measure = this.byMass.get(name) ? D.MASS : D.AMOUNT;
    return stockUnit(context, D.combine(D.combine(amount, this.measureOf(holder), -1), measure));
  }

  private hasMoles(species: SpeciesDeclaration): boolean {
    return isFixed(species) || !Number.isNaN(molarOf(this.context, species));
  }

  private measureOf(species: SpeciesDeclaration): D.Dimension {
    return isCountedByMass(this.context, species)
      ? D.MASS
      : this.hasMoles(species)
        ? D.AMOUNT
        : D.PLAIN;
  }

  private statedOf(species: SpeciesDeclaration): Map<string, Stated> {
    const { context } = this;
    const stated = new Map<string, Stated>();
    for (const field of fieldsCalled(species.item, "contains").filter(hasValue)) {
      const name = field.subject?.text ?? "";
      const what = `the ${name} that ${species.name} contains`;
      const { expr, dimension } = expect(context, field.value, field, { what, may: MAY.constant });
      const held =
        dimension && context.units.declared && D.combine(dimension, this.measureOf(species));
      const isMass = held !== undefined && D.sameDimension(held, D.MASS);
      if (held && !isMass && !D.sameDimension(held, D.AMOUNT)) {
        const help = isCountedByMass(context, species)
          ? "as in 0.08 g/g or 7 mol/kg"
          : "as in 2 mol/mol or 64 g/mol";
        context.report.error(
          "dimension",
          `${what} must be a mass or moles for each unit of it`,
          field.value.at,
          { help },
        );
      }
      if (held && !this.byMass.has(name)) this.byMass.set(name, isMass);
      if (!stated.has(name))
        stated.set(name, { expr, isMass: held ? isMass : (this.byMass.get(name) ?? false) });
      this.found.add(name);
    }
    return stated;
  }

  private converted(name: string, { expr, isMass }: Stated, { at }: SpeciesDeclaration): Expr {
    if (isMass === (this.byMass.get(name) ?? false) || expr === ZERO) return expr;
    const grams = name === COD ? 4 * OXYGEN_PER_ELECTRON : ATOMIC_WEIGHTS.get(name);
    if (grams) return times(gramsPerMole(this.context, grams) ** (isMass ? -1 : 1), expr);
    this.context.report.error(
      "dimension",
      `${name} is counted by mass in one species and in moles in another`,
      at,
    );
    return FAULT;
  }

  /** In moles of O2: what the electrons take that the species gives when it is oxidised. */
  private oxygenDemand(species: SpeciesDeclaration, elements: ReadonlyMap<string, Expr>): Expr {
    const { context } = this;
    const electrons = [...elements].map(([element, count]) => {
      if (ELEMENTS.has(element) && !OXIDISED_STATES.has(element)) {
        const help = "state it, as in contains COD = 0";
        context.report.error(
          "formula",
          `the COD of ${species.name} is not known, as it holds ${element}`,
          species.at,
          { help },
        );
      }
      return times(
        OXIDISED_STATES.get(element) ?? (context.names.sorbents.has(element) ? -1 : 0),
        count,
      );
    });
    return times(1 / 4, sum([...electrons, number(-chargeOf(context, species))]));
  }

  private count(species: SpeciesDeclaration): Expr[] | undefined {
    const { context, moieties } = this;
    const stated = this.stated.get(species);
    const isRead = moieties.size > 0 && (this.hasMoles(species) || !stated?.size);
    const elements = isRead ? elementsOf(context, species, moieties) : new Map<string, Expr>();
    if (!elements && !stated?.size) return undefined;
    for (const element of elements?.keys() ?? []) this.found.add(element);
    const moles = 1 / (molarMassOf(context, species) ?? 1);
    const charge = chargeOf(context, species);
    const byFormula = (name: string) => {
      if (name === "charge" && charge !== 0 && stated?.size && !this.hasMoles(species)) {
        const help = "give it a molar_mass, or a field such as contains charge = -1 / (64 g/mol)";
        context.report.error(
          "formula",
          `the charge of a gram of ${species.name} is not known`,
          species.at,
          { help },
        );
      }
      if (name === "charge") return number(charge);
      const isDemand = name === COD && this.isOxygenDemand && elements && isRead;
      return isDemand ? this.oxygenDemand(species, elements) : (elements?.get(name) ?? ZERO);
    };
    return this.conserved.map((name) =>
      this.converted(
        name,
        stated?.get(name) ?? { expr: times(moles, byFormula(name)), isMass: false },
        species,
      ),
    );
  }
}
