import type { Parameter } from "../../dsl/network.js";
import type { Build } from "../../library/build.js";
import type { Varied } from "./design.js";

/** A computed value keeps this many digits, so that a grid has 0.3, not 0.30000000000000004. */
const DIGITS = 13;

export const tidy = (value: number) => Number(value.toPrecision(DIGITS));

/** The parameter in a unit that the user wrote, or with none in its own. A string says why not. */
export function inUnit(
  { name, unit: own }: Parameter,
  unit: string,
  build: Build,
): Varied | string {
  const bare = unit === "" ? build.reading.quantity("1", { parameter: name }) : undefined;
  if (bare && "problem" in bare) return bare.problem;
  if (unit === "" || unit === own.label)
    return { name, unit: own.label, scale: own.scale, offset: own.offset };
  const points: number[] = [];
  for (const number of [0, 1]) {
    const quantity = build.reading.quantity(`${number} ${unit}`, { parameter: name });
    if ("problem" in quantity) return quantity.problem;
    points.push(quantity.value);
  }
  return { name, unit, scale: points[1] - points[0], offset: points[0] };
}
