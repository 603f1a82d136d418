import { definitionValue } from "../definitions/definitions.js";
import { speciesValue } from "../definitions/species.js";
import type { Context } from "../expressions/context.js";
import { isTemperature } from "../expressions/temperature.js";
import type { Unit } from "../network.js";
import type { Definition } from "../program/declarations.js";
import * as D from "../units/dimension.js";
import { isMixed, speltUnit, type Spelling } from "../units/spelling.js";
import { NO_UNIT, sameUnit } from "../units/system.js";

export interface ParameterUnit {
  /** It is shown in this one. */
  readonly unit: Unit;
  /** Where a bare number is in doubt: the other units that it could be in, if any are known. */
  readonly rivals?: readonly Unit[];
  readonly dimension?: D.Dimension;
}

function oneOf([unit, ...others]: readonly Unit[]): ParameterUnit {
  const rival = others.find((other) => !sameUnit(other, unit));
  return { unit, rivals: rival && [rival] };
}

function ofFormula({ units }: Context, spelling: Spelling, dimension: D.Dimension): ParameterUnit {
  const unit = speltUnit(units, spelling);
  if (spelling.rival) return { unit, rivals: [spelling.rival] };
  if (spelling.unit) return { unit };
  const [shown, coherent] = [units.displayUnit(dimension), units.coherentUnit(dimension)];
  if (!units.spells(dimension)) return { unit };
  const declared = [shown, coherent].find((one) => sameUnit(one, unit));
  if (declared) return { unit: declared };
  return isMixed(spelling) ? { unit: shown, rivals: [unit] } : { unit, rivals: [shown] };
}

/** The units of the species, where `dimension` is that of one or of its rate. */
function speciesUnits(context: Context, dimension: D.Dimension): Unit[] {
  const time = context.units.declared?.time?.label;
  return context.names.mobileSpecies.flatMap((species) => {
    const { unit, dimension: own, heat } = speciesValue(context, species);
    if (!unit || !own || heat || D.isPlain(own)) return [];
    if (D.sameDimension(own, dimension)) return [unit];
    const isRate = D.sameDimension(D.combine(own, D.FREQUENCY), dimension);
    return isRate ? [{ ...unit, label: `${unit.label}/${time}` }] : [];
  });
}

/** For a value that shows no unit: that of what it stands beside, or else the declared one. */
function ofSetting(context: Context, dimension: D.Dimension, beside: Unit[]): ParameterUnit {
  const { units } = context;
  if (D.isPlain(dimension)) return { unit: NO_UNIT };
  if (isTemperature({ dimension })) return oneOf([units.displayUnit(dimension), ...beside]);
  const candidates = [...beside, ...speciesUnits(context, dimension)];
  if (candidates.length > 0) return oneOf(candidates);
  return { unit: units.displayUnit(dimension), rivals: units.spells(dimension) ? undefined : [] };
}

/** The unit that a reader would give a parameter. Call it once all expressions are checked. */
export function parameterUnit(context: Context, item: Definition): ParameterUnit {
  const { dimension, spelling, unit } = definitionValue(context, item);
  if (dimension) {
    if (spelling) return { ...ofFormula(context, spelling, dimension), dimension };
    if (unit && !D.isPlain(dimension)) return { unit, dimension };
    const found = ofSetting(context, dimension, []);
    // A formula that has lost its spelling mixes units.
    const { value } = item.head;
    const isPlain = value.kind === "number" || D.isPlain(dimension) || isTemperature({ dimension });
    return { ...found, rivals: found.rivals ?? (isPlain ? undefined : []), dimension };
  }
  const uses = context.uses.get(item.head.name.text) ?? [];
  const used = uses[0]?.dimension;
  if (!used || uses.some((use) => !D.sameDimension(use.dimension, used))) return { unit: NO_UNIT };
  const beside = uses.flatMap((use) => use.unit ?? []);
  return { ...ofSetting(context, used, beside), dimension: used };
}
