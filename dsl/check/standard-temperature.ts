// A hand-written constant does not say which of its inputs is the water's temperature, so that is
// told from their units and values.

import { definitionValue } from "../definitions/definitions.js";
import { speciesValue } from "../definitions/species.js";
import { partsOf, type Expr } from "../expression.js";
import { number } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { ON } from "../expressions/dependence.js";
import { evaluate } from "../expressions/evaluate.js";
import type { Value } from "../expressions/value.js";
import { partsFirst, substitute } from "../expressions/walk.js";
import * as D from "../units/dimension.js";
import { CELSIUS_ZERO } from "../units/symbols.js";

const STANDARD = number(CELSIUS_ZERO + 25);
/** In K. A value in K beyond these is a coefficient, such as an enthalpy over R, or a difference. */
const LIQUID_WATER = [CELSIUS_ZERO - 10, CELSIUS_ZERO + 350];
/** What the temperature is usually called at which a constant was measured: `T_ref`, `T0`, `T25`. */
const REFERENCE = /ref|std|standard|[025]$/i;

function isWaterTemperature(context: Context, { expr, dimension, heat }: Value): boolean {
  if (!dimension || !D.sameDimension(dimension, D.TEMPERATURE)) return false;
  if (heat) return heat === "absolute";
  const atOrigin = (leaf: Expr) =>
    leaf.kind === "time" || leaf.kind === "position" ? 0 : context.defaultOf(leaf);
  const kelvin = evaluate(expr, atOrigin);
  if (!Number.isNaN(kelvin)) return LIQUID_WATER[0] <= kelvin && kelvin <= LIQUID_WATER[1];
  return partsFirst(expr).every(({ kind }) => kind !== "apply");
}

/** The species that are temperatures, which each of many equilibria asks for. */
const CARRIED = new WeakMap<Context, readonly (readonly [Expr, string])[]>();

/** The expressions that stand for a temperature of water, and their names. */
function temperaturesOf(context: Context): ReadonlyMap<Expr, string> {
  const defined = [...context.names.definitions]
    .filter(([name]) => context.read.has(name))
    .map(([name, item]) => [name, definitionValue(context, item)] as const);
  const among = (values: readonly (readonly [string, Value])[]) =>
    values
      .filter(([, value]) => isWaterTemperature(context, value))
      .map(([name, { expr }]) => [expr, name] as const);
  const carried =
    CARRIED.get(context) ??
    among(context.names.mobileSpecies.map((one) => ["", speciesValue(context, one)]));
  CARRIED.set(context, carried);
  return new Map([...among(defined), ...carried]);
}

/** A constant with the water at 25 °C. */
export function atStandardTemperature(context: Context, constant: Expr): Expr {
  if (constant.kind === "number") return constant;
  const temperatures = temperaturesOf(context);
  const outer = [constant, ...partsFirst(constant, temperatures).flatMap((part) => partsOf(part))];
  const read = outer.filter((part) => temperatures.has(part));
  const varying = read.filter((part) => context.dependence.of(part) & ~ON.parameter);
  const actual = read.filter((part) => !REFERENCE.test(temperatures.get(part) ?? ""));
  const chosen = new Set([varying, actual].find(({ length }) => length > 0) ?? read);
  return substitute(constant, (part) => (chosen.has(part) ? STANDARD : undefined));
}
