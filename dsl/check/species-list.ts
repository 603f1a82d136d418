import {
  findMobileSpecies,
  isElectron,
  isTemperature,
  molarMassOf,
  siteAmount,
  solidsIn,
  molarOf,
  phaseOf,
  speciesValue,
} from "../definitions/species.js";
import { stockUnit } from "../domains/amounts.js";
import { hasDepth, isPorous, kindOfDomain } from "../domains/places.js";
import { amountDimension, requireSharedBasis, weightOf } from "../domains/weights.js";
import type { Expr } from "../expression.js";
import { requireBound, type Bound } from "../expressions/bounds.js";
import { times } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { MAY } from "../expressions/dependence.js";
import { expect, nameAt } from "../expressions/expect.js";
import { unitOf } from "../expressions/literals.js";
import type { Species } from "../network.js";
import type { SpeciesDeclaration } from "../program/declarations.js";
import { valueField } from "../program/fields.js";
import * as D from "../units/dimension.js";
import { chargeOf } from "./formulas.js";
import { sorbedAmount } from "./isotherms.js";
import { standardOf } from "./standard-states.js";
import { textOf } from "../syntax/tree.js";

const ANGSTROM = 1e-10;

const PROPERTIES = {
  diffusion: [D.DIFFUSIVITY, MAY.setting, "not negative"],
  irrigation: [D.PLAIN, MAY.state, "not negative"],
  settling: [D.VELOCITY, MAY.state, "not negative"],
  size: [D.LENGTH, MAY.constant, "not negative"],
  bdot: [D.PLAIN, MAY.constant, undefined],
  drummond_linear: [D.PLAIN, MAY.state, undefined],
  drummond_saturating: [D.PLAIN, MAY.state, undefined],
  ion_charge: [D.PLAIN, MAY.constant, undefined],
  alkalinity: [D.PLAIN, MAY.constant, undefined],
} as const satisfies Record<string, readonly [D.Dimension, number, Bound | undefined]>;

function propertyOf(
  context: Context,
  species: SpeciesDeclaration,
  key: keyof typeof PROPERTIES,
): Expr | undefined {
  const field = valueField(species.item, key);
  if (!field) return undefined;
  if (key === "size" && field.value.kind === "name" && field.value.text === "none")
    return undefined;
  const [dimension, may, bound] = PROPERTIES[key];
  const what = `the ${key} of ${species.name}`;
  const value = expect(context, field.value, field, { what, dimension, may });
  if (bound) requireBound(context, value, bound, what, field.value.at);
  return value.expr;
}

/** Whether the domain has a bed for this species or its settling; reports it if not. */
function hasBed(context: Context, what: string, { at }: Pick<SpeciesDeclaration, "at">): boolean {
  const kind = kindOfDomain(context);
  if (kind === "column") {
    context.report.error("domain", `a column has no bed for ${what}`, at, {
      help: "in a column, solids arrive by deposit and move by burial",
    });
  } else if (kind !== "broken" && !hasDepth(context)) {
    context.report.error("domain", `${what} needs a box or a channel with a depth`, at);
  }
  return kind !== "column" && hasDepth(context);
}

function settlesTo(context: Context, species: SpeciesDeclaration): number | undefined {
  const field = valueField(species.item, "settles_to");
  if (!field) return undefined;
  const { value } = field;
  const fail = (message: string) => void context.report.error("settling", message, value.at);
  if (!valueField(species.item, "settling"))
    context.missing(species.item, "settles_to needs a settling velocity");
  if (value.kind !== "name" && value.kind !== "species") return fail("expected a bed species");
  const name = nameAt(context, value, field);
  const target = name && findMobileSpecies(context, name);
  if (!target) return undefined;
  if (phaseOf(target) !== "bed") return fail(`${target.name} is not a bed species`);
  if (
    !requireSharedBasis(context, [species, target], `the settling of ${species.name}`, value.at)
  ) {
    return undefined;
  }
  const [from, to] = [species, target].map((one) => amountDimension(context, one));
  if (from && to && !D.sameDimension(from, to)) {
    return fail(
      `${species.name} and ${target.name} must both be counted in moles, or both by mass`,
    );
  }
  return context.names.indexOf(target);
}

/** What is sorbed sinks with the solid that holds it. */
function carriedDown(context: Context, species: SpeciesDeclaration): Expr | undefined {
  const { site, formedBy } = context.names.sorbed.get(species.name) ?? {};
  const amount = site
    ? siteAmount(context, site).expr
    : formedBy && sorbedAmount(context, formedBy, species);
  const carriers = amount ? solidsIn(context, amount) : [];
  const [first, ...others] = carriers.map((one) => valueField(one.item, "settling")?.value);
  if (others.some((other) => (other && textOf(other.at)) !== (first && textOf(first.at)))) {
    const message = `${species.name} is held by solids that settle at different speeds`;
    const help = "give each solid a surface or an isotherm of its own";
    context.report.error("settling", message, site?.master.at ?? species.at, { help });
  }
  return first && propertyOf(context, carriers[0], "settling");
}

function checkSpecies(context: Context, species: SpeciesDeclaration): Species {
  const { name, item, at } = species;
  const phase = phaseOf(species);
  const diffusion = propertyOf(context, species, "diffusion");
  if (
    phase === "water" &&
    !diffusion &&
    !isElectron(species) &&
    kindOfDomain(context) === "column" &&
    !item.damaged
  ) {
    context.report.error("missing-field", `${name} needs a diffusion coefficient in a column`, at, {
      help: "give it one in free water, as in diffusion = 1e-9 m2/s, or diffusion = 0",
    });
  }
  if (isTemperature(context, species) && isPorous(context)) {
    const message = `${name} is a temperature, and the heat that a porous domain's solids hold is not modelled`;
    context.report.error("domain", message, at, {
      help: "give it as a formula of x and t, with let",
    });
  }
  if (phase === "bed") hasBed(context, `bed species ${name}`, species);
  const velocity = propertyOf(context, species, "settling") ?? carriedDown(context, species);
  if (valueField(item, "settling"))
    hasBed(context, `the settling of ${name}`, valueField(item, "settling") ?? species);
  const to = settlesTo(context, species);
  const size = propertyOf(context, species, "size");
  const alkalinity = propertyOf(context, species, "alkalinity");
  const bdot = propertyOf(context, species, "bdot");
  const ionCharge = propertyOf(context, species, "ion_charge");
  const { declared } = context.units;
  return {
    name,
    phase,
    unit: unitOf(context, speciesValue(context, species)),
    amount: stockUnit(context, amountDimension(context, species)),
    charge: chargeOf(context, species),
    temperature: isTemperature(context, species) || undefined,
    weight: weightOf(context, species),
    molar: molarOf(context, species),
    perMole: molarMassOf(context, species),
    standard: standardOf(context, species),
    isSorbed: context.names.sorbed.has(name) || undefined,
    ionCharge: ionCharge && context.buildIn(ionCharge),
    diffusion,
    irrigation: propertyOf(context, species, "irrigation"),
    size: size && declared ? times((declared.length?.size ?? 1) / ANGSTROM, size) : size,
    bdot,
    drummondLinear: bdot ? undefined : propertyOf(context, species, "drummond_linear"),
    drummondSaturating: bdot ? undefined : propertyOf(context, species, "drummond_saturating"),
    alkalinity: alkalinity && context.buildIn(alkalinity),
    settling: velocity && { velocity, to },
    at,
  };
}

export function speciesList(context: Context): Species[] {
  for (const species of context.names.species.values()) speciesValue(context, species);
  return context.names.mobileSpecies.map((species) => checkSpecies(context, species));
}
