import { Context, type ContextInput } from "../expressions/context.js";
import type { Value } from "../expressions/value.js";
import type { Definition } from "../program/declarations.js";
import { hasValue, valueField, type ValueField } from "../program/fields.js";
import { isItem, type Item } from "../program/item.js";
import { Report } from "../report.js";
import { combine, TIME } from "../units/dimension.js";

/** A bare 0 that takes its unit from another, which takes it from another, up to this many. */
const MAX_ROUNDS = 4;

function isBareZero(item: Item): boolean {
  if (!isItem(item, "param", "variable")) return false;
  const { value } = item.head;
  return value.kind === "number" && value.value === 0 && !value.unit;
}

function kindFromUse(
  trial: Context,
  item: Definition,
  assignments: readonly ValueField[],
): Value | undefined {
  const replaced = trial.names.overridden.get(item);
  const original = replaced && trial.lower(replaced.head.value, replaced);
  if (original?.dimension) return original;
  for (const field of assignments) {
    const value = trial.lower(field.value, field);
    if (value.dimension) return value;
  }
  const field = valueField(item, "rate");
  const rate = field && trial.lower(field.value, field);
  return rate?.dimension && { expr: rate.expr, dimension: combine(rate.dimension, TIME) };
}

/**
 * The kinds of the parameters and variables that are declared as a bare 0, from what events assign
 * them or from their rates. It works on trial contexts, whose errors the real check finds again.
 */
export function inferKinds(input: ContextInput): ReadonlyMap<string, Value> {
  const inferred = new Map(input.inferred);
  const { items } = input;
  if (!items.some(isBareZero) || !items.some((item) => isItem(item, "units"))) return inferred;
  const assignments = new Map<string, ValueField[]>();
  for (const field of items.flatMap((item) => (isItem(item, "at", "when") ? item.fields : []))) {
    if (field.species || !hasValue(field)) continue;
    const others = assignments.get(field.key.text) ?? [];
    assignments.set(field.key.text, others);
    others.push(field);
  }
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const trial = new Context({ ...input, inferred }, new Report());
    const open = [...trial.names.definitions].filter(
      ([name, item]) => isBareZero(item) && !inferred.has(name),
    );
    const found = open.flatMap(([name, item]) => {
      const kind = kindFromUse(trial, item, assignments.get(name) ?? []);
      return kind ? [[name, kind] as const] : [];
    });
    for (const [name, kind] of found) inferred.set(name, kind);
    if (found.length === 0 || found.length === open.length) break;
  }
  return inferred;
}
