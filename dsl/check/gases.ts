// `gas_phase`: ideal gases in a bubble of a given pressure, or in a headspace of a given volume.

import { speciesValue } from "../definitions/species.js";
import type { Expr } from "../expression.js";
import { requireBound } from "../expressions/bounds.js";
import { apply, named, sum } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { MAY } from "../expressions/dependence.js";
import { expect } from "../expressions/expect.js";
import { BROKEN, type Value } from "../expressions/value.js";
import type { Equilibrium } from "../network.js";
import { valueField } from "../program/fields.js";
import type { ItemOf } from "../program/item.js";
import { quantity } from "../expressions/literals.js";
import * as D from "../units/dimension.js";
import { thermalEnergy } from "./activity.js";
import { equilibriumAcross } from "./saturated.js";
import { findDissolution } from "./solubility.js";

type GasPhase = ItemOf<"gas_phase">;

/** A database whose pressures are not in atm defines this. */
export const PRESSURE_UNIT = "database_pressure";

/** The pressure at which `omega` is 1, R T, the gases, and the phase's pressure or volume. */
function propertiesOf(context: Context, item: GasPhase) {
  const { names, units, report } = context;
  const { name } = item.head;
  const [pressure, volume] = ["pressure", "volume"].map((key) => valueField(item, key));
  const field = pressure ?? volume;
  const gases = item.head.names.flatMap(({ text }) => names.species.get(text) ?? []);
  const amount = gases[0] && speciesValue(context, gases[0]).dimension;
  if (!field || (pressure && volume) || gases.length === 0) {
    const help = "as in gas_phase bubble: CH4_g, CO2_g; pressure = 1 atm";
    if (!item.damaged)
      report.error(
        "field",
        `gas_phase ${name.text} needs its gases, and either a pressure or a volume`,
        item.at,
        { help },
      );
    return undefined;
  }
  if (!units.declared || !amount || Number.isNaN(units.molar(amount))) {
    report.error("no-units", "a gas phase needs units, with a concentration in moles", item.at);
    return undefined;
  }
  const unit = quantity(context, names.definitions.has(PRESSURE_UNIT) ? PRESSURE_UNIT : "1 atm");
  const energy = thermalEnergy(context);
  const size = D.combine(amount, D.MOLARITY, -1);
  const what = `the ${field.key.text} of ${name.text}`;
  const given = expect(context, field.value, field, {
    what,
    may: MAY.state,
    dimension: pressure ? unit.dimension : size,
  });
  requireBound(context, given, "positive", what, field.value.at);
  return given === BROKEN
    ? undefined
    : { gases, unit: unit.expr, energy, size, given, isBubble: field === pressure };
}

/** `gas_volume(name)`, per amount of water. */
export function gasVolume(context: Context, item: GasPhase): Value {
  const properties = propertiesOf(context, item);
  if (!properties) return BROKEN;
  const { gases, energy, size, given, isBubble } = properties;
  if (!isBubble) return given;
  const amount = sum(gases.map((gas) => speciesValue(context, gas).expr));
  const { text, at } = item.head.name;
  return {
    expr: named(`volume_${text}`, apply("div", apply("mul", amount, energy), given.expr), at),
    dimension: size,
  };
}

export function checkGasPhase(context: Context, item: GasPhase): Equilibrium[] {
  const properties = propertiesOf(context, item);
  if (!properties) return [];
  const { gases, unit, energy, given, isBubble } = properties;
  // The value of `omega` at which a gas alone fills the bubble, or has a concentration of 1.
  const omega: Expr = isBubble
    ? apply("div", given.expr, unit)
    : apply("div", energy, apply("mul", unit, given.expr));
  return item.head.names.flatMap((name, k) => {
    const dissolution = findDissolution(context, name);
    const species = context.names.indexOf(gases[k]);
    const across = isBubble
      ? ({ kind: "bubble", species, name: item.head.name.text } as const)
      : ({ kind: "headspace", species } as const);
    return dissolution
      ? equilibriumAcross(context, dissolution, name, omega, across, gases[k])
      : [];
  });
}
