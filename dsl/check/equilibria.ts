import { amountDimension, requireSharedBasis, weightOf } from "../domains/weights.js";
import type { Expr } from "../expression.js";
import { apply, named, number, numberIn, ONE, sum, times } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { FAULT, MAY } from "../expressions/dependence.js";
import { expect } from "../expressions/expect.js";
import { BROKEN } from "../expressions/value.js";
import type { Equilibrium } from "../network.js";
import type { SpeciesDeclaration } from "../program/declarations.js";
import { anyField, hasValue } from "../program/fields.js";
import type { ItemOf } from "../program/item.js";
import { rounded } from "../report.js";
import * as D from "../units/dimension.js";
import {
  coefficientOf,
  equationText,
  termsOf,
  netTerms,
  type NetTerms,
  type Process,
} from "./equations.js";
import { requireBound } from "../expressions/bounds.js";
import {
  findSpecies,
  isFixed,
  MOLAR_MASS,
  molarMassOf,
  molarOf,
  phaseOf,
  speciesValue,
} from "../definitions/species.js";
import { standardOf } from "./standard-states.js";
import { isothermOf } from "./isotherms.js";
import { atStandardTemperature } from "./standard-temperature.js";

/** Water above this was given as a concentration, not as an activity. */
const MOST_ACTIVE_WATER = 2;

/** ln of a concentration at which a ligand binds nothing. */
const LN_TRACE = -300;

/** The logarithm of the quotient of `net` at equilibrium, with each species in coherent units. */
function lnConstant(context: Context, item: Process, net: NetTerms): Expr {
  const { kind, name } = item.head;
  const [field, second] = item.fields.filter(hasValue).filter(({ subject }) => !subject);
  if (!field) {
    context.missing(item, `${kind} ${name.text} has no constant`, "add K, logK or pK");
    return FAULT;
  }
  if (second) return context.fail(item, "field", "give only one of K, logK and pK", second.at).expr;
  const { at } = field.value;
  const what = `${field.key.text} of ${name.text}`;
  const counted = [...net].filter(([species]) => !standardOf(context, species));
  if (field.key.text === "K") {
    let dimension: D.Dimension | undefined = D.PLAIN;
    for (const [species, coefficient] of counted) {
      const own = speciesValue(context, species).dimension;
      dimension = dimension && own && D.combine(dimension, own, coefficient);
    }
    const orElse = "give pK or logK, which refer to 1 mol/L";
    const K = expect(context, field.value, field, { what, dimension, may: MAY.state, orElse });
    requireBound(context, K, "positive", what, at);
    requireFinite(context, K.expr, what, field.value);
    return apply("ln", named(`K_${item.head.name.text}`, K.expr, at));
  }
  const given = expect(context, field.value, field, { what, dimension: D.PLAIN, may: MAY.state });
  requireFinite(context, given.expr, what, field.value);
  warnOfStandardStates(context, item, net);
  let standard = 0;
  for (const [species, coefficient] of counted) {
    standard += coefficient * Math.log(molarOf(context, species));
    if (!Number.isNaN(standard)) continue;
    const message = `${field.key.text} refers to 1 mol/L, but ${species.name} is not counted in moles`;
    return context.fail(item, "dimension", message, field.at, { help: "give K with its unit" })
      .expr;
  }
  const sign = field.key.text === "pK" ? -1 : 1;
  const written = named(`${field.key.text}_${item.head.name.text}`, given.expr, field.at);
  return apply("add", times(sign * Math.LN10, written), number(standard));
}

/** In mol/L, for a fixed H2O that is given as a concentration. */
function waterAsSolute(context: Context, species: SpeciesDeclaration): number | undefined {
  if (species.name !== "H2O" || !isFixed(species)) return undefined;
  const molar = context.defaultOf(speciesValue(context, species).expr) / molarOf(context, species);
  return molar > MOST_ACTIVE_WATER ? molar : undefined;
}

/** A tabulated logK counts minerals and water as 1, where an equilibrium counts their amounts. */
function warnOfStandardStates(context: Context, item: Process, net: NetTerms): void {
  const { kind, name, equation } = item.head;
  const [molar] = [...net.keys()].flatMap((species) => waterAsSolute(context, species) ?? []);
  if (molar) {
    const message = `H2O is held at ${rounded(molar)}, which enters the quotient of ${name.text}`;
    const help = "tabulated constants take its activity as 1: write fixed H2O, with no value";
    context.report.warn("standard-state", message, equation.at, { help });
  }
  const free = [...net].filter(([species]) => !isFixed(species));
  const [solid, ...more] = free.filter(([species]) => phaseOf(species) !== "water");
  if (kind !== "equilibrium" || !solid || more.length > 0) return;
  if (free.filter(([, coefficient]) => coefficient * solid[1] < 0).length < 2) return;
  const message = `[${solid[0].name}] enters the quotient of ${name.text}, as a sorbed species does`;
  const help =
    "a mineral has unit activity: write solubility, and a reaction whose rate reads omega(...); for sorption, give K with its unit";
  context.report.warn("standard-state", message, equation.at, { help });
}

function requireFinite(
  context: Context,
  value: Expr,
  what: string,
  { at }: Pick<Process, "at">,
): void {
  const holds = apply("le", apply("abs", value), number(Number.MAX_VALUE));
  context.requirements.push({ holds, message: `${what} must be a finite number`, at });
}

/** What each fixed species of `net` adds to the logarithm of the constant. */
function fixedTerms(context: Context, item: Process, net: NetTerms): Expr[] {
  return [...net].flatMap(([species, coefficient]) => {
    const value = isFixed(species) ? speciesValue(context, species) : undefined;
    if (!value || numberIn(value.expr) === 1 || value.expr.kind === "waterActivity") return [];
    const what = `fixed ${species.name}, which is part of ${item.head.kind} ${item.head.name.text},`;
    requireBound(context, value, "positive", what, species.item.head.value?.at ?? species.at);
    return [times(-coefficient, apply("ln", value.expr))];
  });
}

/** The coefficient of H2O, if its activity is left to the speciation. */
export function waterIn(context: Context, net: NetTerms): number | undefined {
  return [...net].find(([one]) => speciesValue(context, one).expr.kind === "waterActivity")?.[1];
}

export function indexedTerms({ names }: Context, net: NetTerms): Equilibrium["terms"] {
  return [...net]
    .filter(([species]) => !isFixed(species))
    .map(([species, coefficient]) => ({ species: names.indexOf(species), coefficient }));
}

/** The logarithm of the constant, and the same with the values of fixed species moved into it. */
export function constantOf(context: Context, item: Process, net: NetTerms) {
  const fixed = fixedTerms(context, item, net);
  const written = lnConstant(context, item, net);
  const lnK = sum([written, ...fixed]);
  return { written, lnK: named(`lnK_${item.head.name.text}`, lnK, item.head.name.at) };
}

/** Turns the logarithm of a constant into that for the concentrations of the electron and of sorbed species. */
export function inConcentrations(context: Context, lnK: Expr, net: NetTerms): Expr {
  const powers = new Map<Expr, number>();
  for (const [species, coefficient] of net) {
    for (const factor of factorsOf(standardOf(context, species) ?? ONE))
      powers.set(factor, (powers.get(factor) ?? 0) + coefficient);
  }
  return sum([
    lnK,
    ...[...powers].flatMap(([factor, power]) =>
      power === 0 || factor === ONE ? [] : times(power, apply("ln", factor)),
    ),
  ]);
}

/** So that the sites cancel, where an equilibrium has as many sorbed species on each side. */
function factorsOf(expr: Expr): Expr[] {
  if (expr.kind !== "apply") return [expr];
  const [a, b] = expr.args;
  if (expr.operator === "mul") return [a, b];
  return expr.operator === "div" && b.kind === "number" ? [a, number(1 / b.value)] : [expr];
}

/** No value of a fixed ligand, and no activity of water, may move the zero level of alkalinity. */
function standardLnK(context: Context, item: Process, net: NetTerms, written: Expr): Expr {
  const kept = new Map(
    [...net].filter(([one]) => one.name === "H+" || waterAsSolute(context, one) !== undefined),
  );
  const ligands = [...net].filter(
    ([one]) => isFixed(one) && one.item.head.value && !["H+", "H2O"].includes(one.name),
  );
  return sum([
    atStandardTemperature(context, written),
    ...fixedTerms(context, item, kept),
    ...ligands.map(([, coefficient]) => number(-coefficient * LN_TRACE)),
  ]);
}

/** The law of mass action of a database's species whose -mass_balance is not its reaction. */
function ownMassAction(context: Context, item: Process): NetTerms | undefined {
  const terms = anyField(item, "mass_action")?.formula?.flatMap((term) => {
    const species = findSpecies(context, term.species);
    const coefficient = coefficientOf(context, term, item, MAY.constant);
    return species ? [{ species, side: 1, coefficient, at: term.species.at }] : [];
  });
  return terms && netTerms(context, terms);
}

/** The species whose unit and phase an equilibrium's net rate takes: a dissolved one if it has any. */
export function countedLike(context: Context, item: Process): SpeciesDeclaration | undefined {
  const all = (termsOf(context, item) ?? [])
    .map((term) => term.species)
    .filter((one) => !isFixed(one));
  return all.find((species) => phaseOf(species) === "water") ?? all[0];
}

export function requireOneQuantity(
  context: Context,
  item: Process,
  species: readonly SpeciesDeclaration[],
) {
  const { text, at } = item.head.name;
  if (!requireSharedBasis(context, species, `equilibrium ${text}`, at)) return;
  const amounts = species.map((one) => {
    const amount = amountDimension(context, one);
    return amount && molarMassOf(context, one) ? D.combine(amount, MOLAR_MASS, -1) : amount;
  });
  const odd = amounts.findIndex(
    (amount) => amount && amounts[0] && !D.sameDimension(amount, amounts[0]),
  );
  if (odd < 0) return;
  const message = `${species[0].name} and ${species[odd].name} must both be counted in moles, or both by mass`;
  const help = "or give the one that is counted by mass a field such as molar_mass = 64 g/mol";
  context.fail(item, "dimension", message, item.head.equation.at, { help });
}

export function checkEquilibrium(context: Context, item: ItemOf<"equilibrium">): Equilibrium {
  const { name, equation } = item.head;
  const terms = termsOf(context, item);
  const net = netTerms(context, terms ?? []);
  const free = [...net].filter(([species]) => !isFixed(species));
  if (terms && free.length === 0) {
    context.report.error(
      "equation",
      `equilibrium ${name.text} changes no species that is free to change`,
      equation.at,
    );
  }
  requireOneQuantity(
    context,
    item,
    free.map(([species]) => species),
  );
  const like = countedLike(context, item);
  const usable = terms?.every(({ species }) => speciesValue(context, species) !== BROKEN);
  const orders = ownMassAction(context, item);
  const constant =
    usable && !item.isIsotherm ? constantOf(context, item, orders ?? net) : undefined;
  const equilibrium = {
    name: name.text,
    equation: equationText(context, item),
    terms: indexedTerms(context, net),
    orders: orders && indexedTerms(context, orders),
    water: waterIn(context, orders ?? net),
    protons: [...net].find(([species]) => species.name === "H+")?.[1] ?? 0,
    lnK: constant ? inConcentrations(context, constant.lnK, orders ?? net) : FAULT,
    standardLnK: constant ? standardLnK(context, item, orders ?? net, constant.written) : FAULT,
    weight: like ? times(1 / (molarMassOf(context, like) ?? 1), weightOf(context, like)) : FAULT,
    at: item.at,
  };
  return usable && item.isIsotherm
    ? { ...equilibrium, ...isothermOf(context, item, net) }
    : equilibrium;
}
