import { speciesValue } from "../definitions/species.js";
import type { Expr } from "../expression.js";
import type { Context } from "../expressions/context.js";
import type { Value } from "../expressions/value.js";
import { partsFirst } from "../expressions/walk.js";
import type { Unit } from "../network.js";
import * as D from "../units/dimension.js";
import { kindOfDomain } from "./places.js";
import { amountDimension, weightOf } from "./weights.js";

const WEIGHING = /^(porosity|water_content|depth|water_density|solid_density)/;

/** The dimension of a combination of concentrations, once it is counted per bulk volume. */
export function combinedAmount(context: Context, { expr, dimension }: Value) {
  const all = context.names.mobileSpecies;
  const members = partsFirst(expr).flatMap((part) => {
    if (part.kind === "alkalinity") return all.filter(({ item }) => item.head.kind === "species");
    if (part.kind === "species") return [all[part.index]];
    return part.kind === "total" ? [all[part.species]] : [];
  });
  const own = members.map((species) => speciesValue(context, species).dimension ?? D.PLAIN);
  const like = Math.max(
    0,
    own.findIndex((one) => D.sameDimension(one, dimension ?? D.PLAIN)),
  );
  const amount = members[like] && amountDimension(context, members[like]);
  return amount && dimension ? D.combine(dimension, D.combine(amount, own[like], -1)) : dimension;
}

/**
 * Two species that `expr` adds although they count per different volumes or masses, if it reads no
 * property of the domain that could relate them.
 */
export function unweightedPair(context: Context, expr: Expr): [string, string] | undefined {
  const all = context.names.mobileSpecies;
  const parts = partsFirst(expr);
  if (parts.some((part) => part.kind === "named" && WEIGHING.test(part.name))) return undefined;
  const [first, ...others] = parts.flatMap((part) =>
    part.kind === "species" ? [all[part.index]] : part.kind === "total" ? [all[part.species]] : [],
  );
  const other = others.find((one) => weightOf(context, one) !== weightOf(context, first));
  return other && [first.name, other.name];
}

/** The unit of a stock in the whole domain: per area in a column, and per volume in a batch. */
export function stockUnit(context: Context, perVolume: D.Dimension = D.PLAIN): Unit {
  const kind = kindOfDomain(context);
  const extent = kind === "batch" ? 0 : kind === "column" ? 1 : 3;
  return context.units.displayUnit(context.units.dimension(D.combine(perVolume, D.LENGTH, extent)));
}
