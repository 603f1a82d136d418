import type { Unit } from "../../../dsl/network.js";
import { totalText } from "../../system/invariants.js";
import type { System } from "../../system/system.js";
import { describeStates } from "../../program/describe.js";
import { identifier, Identifiers } from "../names.js";
import type { Item } from "./kernel.js";

/** With the prefix, the list's name and a counter, these keep a name within 63 characters. */
export const LONGEST_PREFIX = 18;
const LONGEST_ITEM = 24;
const COUNTER_ROOM = 5;
/** A double has at most this many significant digits. */
const MAX_DIGITS = 17;

/** Names that clash are all numbered, so that `K` can never be taken for `k` in Fortran. */
export function withIdentifiers<T extends Omit<Item, "id">>(items: readonly T[]): (T & Item)[] {
  const bases = items.map(({ name }) => identifier(name, LONGEST_ITEM));
  const counts = new Map<string, number>();
  const ordinals = bases.map((base) => {
    const ordinal = (counts.get(base.toLowerCase()) ?? 0) + 1;
    counts.set(base.toLowerCase(), ordinal);
    return ordinal;
  });
  const names = new Identifiers({ longest: LONGEST_ITEM + COUNTER_ROOM });
  const alone = bases.map((base) => counts.get(base.toLowerCase()) === 1 && names.take(base));
  return items.map((item, k) => ({
    ...item,
    id: alone[k] || names.take(`${bases[k]}_${ordinals[k]}`),
  }));
}

/** The shortest number in `unit` that converts to exactly this coherent value, or else the nearest. */
export function inOwnUnit(value: number, { scale, offset }: Unit): number {
  const own = (value - offset) / scale;
  for (let digits = 1; digits <= MAX_DIGITS; digits++) {
    const rounded = Number(own.toPrecision(digits));
    if (rounded * scale + offset === value) return rounded;
  }
  return own;
}

const PHASES = { water: "dissolved", solid: "solid", bed: "on the bed", gas: "gas" };

export function speciesItems({ model }: System): Item[] {
  return withIdentifiers(
    model.network.species.map(({ name, unit, phase }) => ({ name, unit, note: PHASES[phase] })),
  );
}

export function stateItems(system: System): Item[] {
  const { model } = system;
  const { network, components } = model;
  const items = describeStates(system).map(({ name, signed }, k) => {
    if (k >= components.length)
      return { name, unit: network.variables[k - components.length].unit, note: "a variable" };
    const { unit, phase } = network.species[components[k]];
    const what = model.isKinetic(components[k]) ? PHASES[phase] : totalText(model, components[k]);
    return { name, unit, note: signed ? `${what}; can be negative` : what };
  });
  return withIdentifiers(items);
}
