// An entry that is a mass, such as `40 mg/L` or `2.2 mg/L as N`, for a species that is counted in moles.

import { readFormula } from "../chemistry/formula.js";
import { ATOMIC_WEIGHTS } from "../chemistry/masses.js";
import { splitCharge } from "../chemistry/species-name.js";
import { phaseOf } from "../definitions/species.js";
import { anyPlaceHas, isPorous } from "../domains/places.js";
import { property } from "../domains/properties.js";
import type { Expr } from "../expression.js";
import { apply, number, sum, times } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { quantity } from "../expressions/literals.js";
import { BROKEN, type Value } from "../expressions/value.js";
import type { SpeciesDeclaration } from "../program/declarations.js";
import type { ValueField } from "../program/fields.js";
import * as D from "../units/dimension.js";
import { gramsPerMole } from "./contents.js";
import { chargeOf, elementsOf } from "./formulas.js";

/** What an entry gives: a species or its total, or an invariant of that species and others. */
export interface Measured {
  readonly species?: SpeciesDeclaration;
  readonly kind: "species" | "invariant" | "alkalinity";
  readonly dimension?: D.Dimension;
}

/** The equivalents in a mole of what an alkalinity or a hardness is stated as. */
const EQUIVALENTS = new Map(Object.entries({ CaCO3: 2, CO3: 2, HCO3: 1, OH: 1 }));
const NO_MOIETIES = new Set<string>();

type Atoms = ReadonlyMap<string, Expr>;

function massOf(context: Context, atoms: Atoms): Expr | undefined {
  const parts = [...atoms].map(([element, count]) => [ATOMIC_WEIGHTS.get(element), count] as const);
  if (parts.length === 0 || parts.some(([weight]) => !weight)) return undefined;
  return sum(parts.map(([weight = 0, count]) => times(gramsPerMole(context, weight), count)));
}

/** The moles of what is measured in a mole of the formula that it is stated as. */
function molesIn(
  context: Context,
  stem: string,
  stated: Atoms,
  { species, kind }: Measured,
): Expr | undefined {
  const equivalents = EQUIVALENTS.get(stem);
  if (kind === "alkalinity") return equivalents ? number(equivalents) : undefined;
  const own = (species && elementsOf(context, species, NO_MOIETIES)) ?? new Map<string, Expr>();
  const shared = [...stated].filter(([element]) => own.has(element));
  const [element, count] =
    shared.find(([one]) => one !== "H" && one !== "O") ??
    (stated.size === 1 ? shared[0] : []) ??
    [];
  const atoms = own.get(element ?? "");
  if (count && atoms) return apply("div", count, atoms);
  const charge = species && kind === "species" ? Math.abs(chargeOf(context, species)) : 0;
  return stem === "CaCO3" && charge > 0 ? number(2 / charge) : undefined;
}

/** The mass of one mole of what is measured, as the entry states it. */
function massPerMole(context: Context, field: ValueField, measured: Measured): Expr | undefined {
  const { statedAs, value } = field;
  const { species, kind } = measured;
  const fail = (message: string, help: string) =>
    void context.report.error("formula", message, statedAs?.at ?? value.at, { help });
  if (!statedAs) {
    if (!species || kind !== "species")
      return fail(
        `say what this mass of ${field.key.text} is stated as`,
        `as in 120 mg/L as ${kind === "alkalinity" ? "CaCO3" : "C"}`,
      );
    const atoms = elementsOf(context, species, NO_MOIETIES);
    return (
      (atoms && massOf(context, atoms)) ??
      fail(
        `the mass of a mole of ${species.name} is not known`,
        "give it a formula, or give this entry in moles",
      )
    );
  }
  const stem = splitCharge(statedAs.text)?.stem ?? "";
  const atoms = new Map(
    [...(readFormula(stem, NO_MOIETIES) ?? [])].map(([one, count]) => [one, number(count)]),
  );
  const [mass, moles] = [massOf(context, atoms), molesIn(context, stem, atoms, measured)];
  if (!mass) return fail(`${statedAs.text} is not a formula`, "as in 2.2 mg/L as N");
  if (moles) return apply("div", mass, moles);
  return kind === "alkalinity"
    ? fail(
        `an alkalinity cannot be stated as ${statedAs.text}`,
        `state it as ${[...EQUIVALENTS.keys()].join(", ")}`,
      )
    : fail(
        `${statedAs.text} shares no element with ${species?.name ?? field.key.text}`,
        "as in 2.2 mg/L as N",
      );
}

/** The value in moles if it is a mass and moles are wanted, and else as it is. */
export function inMoles(
  context: Context,
  field: ValueField,
  value: Value,
  measured: Measured,
): Value {
  const { species, dimension = D.PLAIN } = measured;
  const [wantsVolume, wantsMass] = [D.MOLARITY, D.MOLALITY].map((one) =>
    D.sameDimension(one, dimension),
  );
  const isPerVolume = D.sameDimension(value.dimension ?? D.PLAIN, D.DENSITY);
  const isPerMass =
    D.isPlain(value.dimension ?? D.MASS) && /g\/|g .*g|pp[mb]/.test(value.unit?.label ?? "");
  if (!(wantsVolume || wantsMass) || !(isPerVolume || isPerMass)) {
    if (!field.statedAs || !value.dimension) return value;
    const message = `as ${field.statedAs.text} converts a mass such as mg/L to moles, which does not apply here`;
    return context.fail(field, "dimension", message, field.statedAs.at);
  }
  const isSolid = species && phaseOf(species) === "solid" && isPorous(context);
  const mass =
    isSolid && isPerVolume !== wantsVolume ? null : massPerMole(context, field, measured);
  if (!mass) return mass === null ? value : BROKEN;
  const moles = apply("div", value.expr, mass);
  if (isPerVolume === wantsVolume) return { expr: moles, dimension };
  const density = anyPlaceHas(context, "water_density")
    ? property(context, { text: "water_density", at: field.at })
    : quantity(context, "1 kg/L");
  return { expr: apply(isPerVolume ? "div" : "mul", moles, density.expr), dimension };
}
