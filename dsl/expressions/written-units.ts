// What a formula shows of its unit beyond its dimension. It decides how a bare number given for a
// parameter is read, and never whether a file is valid.

import type { Unit } from "../network.js";
import * as D from "../units/dimension.js";
import { spellProduct, spellSum, type Spelling } from "../units/spelling.js";
import { NO_UNIT } from "../units/system.js";
import type { Context } from "./context.js";
import type { Open, Value } from "./value.js";

export type Factor = readonly [Value, exponent: number];

/** A value follows at most this many parameters that are a bare 0. */
const MAX_OPEN = 8;

const KELVIN: Unit = { ...NO_UNIT, label: "K" };

function isNumber({ dimension, spelling }: Value): boolean {
  return dimension !== undefined && D.isPlain(dimension) && !spelling;
}

export function productSpelling(
  factors: readonly Factor[],
  dimension: D.Dimension,
): Spelling | undefined {
  const isPlain = D.isPlain(dimension);
  const spelt: [Spelling, number][] = [];
  for (const [value, exponent] of factors) {
    if (isNumber(value)) continue;
    if (!value.spelling) return undefined;
    if (isPlain || value.spelling.powers.size > 0) spelt.push([value.spelling, exponent]);
  }
  if (spelt.length !== 1 || spelt[0][1] !== 1) return isPlain ? undefined : spellProduct(spelt);
  const [[only]] = spelt;
  if (only.unit?.offset) return { ...only, unit: KELVIN, rival: only.unit };
  // Twice 30 % is thought of as 0.6 as often as it is as 60 %.
  return isPlain && only.powers.size === 0 ? { ...only, rival: NO_UNIT } : only;
}

/** Of values that have one dimension. A difference added to a temperature leaves its scale. */
export function commonSpelling({ units }: Context, values: readonly Value[]): Spelling | undefined {
  const absolute = values.filter(({ heat }) => heat === "absolute");
  const spellings: Spelling[] = [];
  for (const { dimension, spelling } of absolute.length > 0 ? absolute : values) {
    if (spelling) spellings.push(spelling);
    else if (dimension) return undefined;
  }
  return spellings.length > 1 ? spellSum(units, spellings) : spellings[0];
}

export function openProduct(factors: readonly Factor[]): Open[] | undefined {
  const [unknown, second] = factors.filter(([{ dimension }]) => !dimension);
  if (!unknown || second) return undefined;
  const [{ open }, exponent] = unknown;
  const known = factors.reduce(
    (all, [{ dimension }, power]) => D.combine(all, dimension ?? D.PLAIN, power),
    D.PLAIN,
  );
  return open?.map(({ name, power, rest }) => ({
    name,
    power: power * exponent,
    rest: D.combine(known, rest, exponent),
  }));
}

export function openOf(values: readonly Pick<Value, "open">[]): Open[] {
  return values.flatMap(({ open }) => open ?? []).slice(0, MAX_OPEN);
}

/** Notes what the parameters that leave `value` open must be, for it to be of this kind. */
export function noteUse(
  { uses }: Context,
  { open }: Value,
  dimension: D.Dimension,
  unit?: Unit,
): void {
  for (const { name, power, rest } of open ?? []) {
    const own = D.combine(D.PLAIN, D.combine(dimension, rest, -1), 1 / power);
    const all = uses.get(name) ?? [];
    uses.set(name, all);
    const isDirect = power === 1 && D.isPlain(rest) && !D.isPlain(own);
    all.push({ dimension: own, unit: isDirect ? unit : undefined });
  }
}
