// How the plan of a repeated command differs from the plan that its folder holds.

import type { PackedModel } from "../../studies/sweep/model.js";
import type { Plan } from "./plan.js";

type Text = PackedModel["files"][number];

export interface Difference {
  /** What the folder was made from, if its members are not those of the command. */
  readonly refusal?: string;
  /** The shipped files that the folder has in another version. */
  readonly updated: readonly string[];
}

/** Two versions of Stoich may round the conversion of a unit differently. */
const ROUNDING = 8 * Number.EPSILON;

/** What a difference in each part of the plan is called. */
const PARTS: Readonly<Record<string, (plan: Plan) => unknown>> = {
  "a different model": ({ model }) => [model.scenario, model.cells],
  "other parameter values or another saved state": ({ model }) => [
    model.set.toSorted((a, b) => a.name.localeCompare(b.name)),
    model.state,
  ],
  "other members": ({ design }) => design,
  "other solver flags": ({ model, steady, warm = false }) => [
    model.options,
    model.engine,
    steady,
    warm,
  ],
  "other outputs or another layout": ({ outputs, layout }) => [outputs, layout],
};

/** Of JSON, whatever the order of its fields. */
function isSame(a: unknown, b: unknown): boolean {
  if (typeof a === "number" && typeof b === "number")
    return Math.abs(a - b) <= ROUNDING * Math.abs(a);
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => isSame(Reflect.get(a, key), Reflect.get(b, key)))
  );
}

/** Each file of the model, the network first, with the stored one that the same paths lead to. */
function counterparts(given: PackedModel, stored: PackedModel): Map<Text, Text | undefined> {
  const named = ({ files }: PackedModel, name?: string) => files.find(({ file }) => file === name);
  const pairs = new Map<Text, Text | undefined>([[given.files[0], stored.files[0]]]);
  for (const [file, other] of pairs)
    for (const { path, to } of given.links.filter(({ from }) => from === file.file)) {
      const link = stored.links.find((one) => one.from === other?.file && one.path === path);
      const target = named(given, to);
      if (target && !pairs.get(target)) pairs.set(target, named(stored, link?.to));
    }
  return pairs;
}

/** `shipped` holds the texts that may have changed with Stoich itself, through no act of the user. */
export function differenceOf(given: Plan, stored: Plan, shipped: readonly string[]): Difference {
  const pairs = [...counterparts(given.model, stored.model)];
  const isExcused = ([{ file, text }, other]: (typeof pairs)[number]) =>
    shipped.includes(text) && (file !== given.model.files[0].file || file === other?.file);
  const changed = pairs.filter(([{ text }, other]) => text !== other?.text);
  const updated = changed.flatMap(([, other]) => other?.file ?? []);
  if (!changed.every(isExcused)) return { refusal: "a different model", updated };
  if (!pairs.every((pair) => pair[0].file === pair[1]?.file || isExcused(pair)))
    return { refusal: "a model whose files had other names", updated };
  const refusal = Object.keys(PARTS).find((key) => !isSame(PARTS[key](given), PARTS[key](stored)));
  return { refusal, updated };
}
