import type { Located } from "../expression.js";
import { requireBound, type Bound } from "../expressions/bounds.js";
import { apply, number, ZERO } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { MAY } from "../expressions/dependence.js";
import { located } from "../expressions/expect.js";
import type { RunSettings } from "../network.js";
import { valueField, type ValueField } from "../program/fields.js";
import type { Item } from "../program/item.js";
import { TIME } from "../units/dimension.js";
import { UNIT_SYMBOLS } from "../units/symbols.js";

const SPINUPS = ["steady", "periodic"];

function timeOf(context: Context, field: ValueField, bound?: Bound): Located {
  const what = field.key.text;
  const bare = context.unitsAt(field.at).time;
  const time = located(context, field, { what, dimension: TIME, may: MAY.constant, bare });
  const subject = { expr: time.value, dimension: context.units.dimension(TIME) };
  if (bound) requireBound(context, subject, bound, what, time.at);
  return time;
}

/** The longest period of the forcings, where all the others divide it; else a year. */
function defaultPeriod(context: Context, item: Item): number {
  const periods = [...context.forcings.values()].flatMap(({ period }) => period ?? []);
  const longest = Math.max(...periods);
  const divides = (period: number) =>
    Math.abs(longest / period - Math.round(longest / period)) < 1e-9;
  if (periods.length > 0 && periods.every(divides)) return longest;
  const year = UNIT_SYMBOLS.get("yr");
  if (periods.length === 0 && year && context.units.declared) return context.units.scale(year);
  const why = periods.length > 0 ? "the forcings have no common one" : "this file has no units";
  context.missing(item, `spinup = periodic needs a period, as ${why}`, "add period = value to run");
  return NaN;
}

function spinupOf(context: Context, item: Item): RunSettings["spinup"] {
  const [field, period] = [valueField(item, "spinup"), valueField(item, "period")];
  const text = field?.value.kind === "name" ? field.value.text : undefined;
  if (field && text === "periodic") {
    if (period) return { kind: text, period: timeOf(context, period, "positive") };
    return { kind: text, period: { value: number(defaultPeriod(context, item)), at: field.at } };
  }
  if (period && !item.damaged)
    context.report.error("field", "period belongs with spinup = periodic", period.at);
  if (!field) return undefined;
  if (text === "steady") return { kind: text };
  if (text !== undefined && !context.names.definitions.has(text)) {
    context.unknown(
      "spinup",
      { text, at: field.value.at },
      SPINUPS,
      "spinup is steady, periodic or a duration",
    );
    return undefined;
  }
  return { kind: "duration", duration: timeOf(context, field, "not negative") };
}

export function checkRun(context: Context): RunSettings {
  const item = context.names.single("run");
  if (!item) return {};
  const time = (key: string, bound?: Bound) => {
    const field = valueField(item, key);
    return field && timeOf(context, field, bound);
  };
  const [from, until] = [time("from"), time("until")];
  if (until) {
    const holds = apply("le", from?.value ?? ZERO, until.value);
    context.requirements.push({
      holds,
      message: "until cannot come before the start of the run",
      at: until.at,
    });
  }
  return { from, until, every: time("every", "positive"), spinup: spinupOf(context, item) };
}
