import { piecewise } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { unitOf } from "../expressions/definitions.js";
import { MAY } from "../expressions/dependence.js";
import { choice, expect } from "../expressions/expect.js";
import { kindOf } from "../expressions/literals.js";
import { position } from "../expressions/references.js";
import { BROKEN, type Value } from "../expressions/value.js";
import type { Definition } from "../program/declarations.js";
import { valueField } from "../program/fields.js";
import { attempt, Refusal, rounded } from "../report.js";
import { axisOf } from "../tables/axis.js";
import type { Key } from "../tables/axis-heading.js";
import { columnOf, isKeyHeading, keyColumn, readSeries, type Series } from "../tables/series.js";
import { loose } from "../tables/table.js";
import * as D from "../units/dimension.js";
import { NO_UNIT } from "../units/system.js";
import { inCoherentUnits, tableOf, valueUnit, wantedColumn } from "./table-fields.js";

/** Forcings and profiles: a column of a table over time or over x. */

type Loaded = Series & {
  readonly kind: Omit<Value, "expr">;
  readonly interpolate: "linear" | "step";
};

function load(context: Context, item: Definition, key: Key): Loaded | undefined {
  const { report, units } = context;
  const { kind, name, value } = item.head;
  const table = tableOf(context, item, (heading) => isKeyHeading(heading, key));
  if (!table) {
    const message = `a ${kind} is written ${kind} ${name.text} = table("file.csv")`;
    throw new Refusal("syntax", message, value.at, { help: "for a formula, use let" });
  }
  const field = valueField(item, "column");
  const wanted = wantedColumn(context, item);
  if (!wanted || item.damaged) return undefined;
  const start = context.startDate;
  const first = keyColumn(table, key, wanted, start !== undefined);
  const declared = units.declared && context.unitsAt(item.at);
  const usual =
    declared && (key === "time" ? declared.time?.label : (declared.length?.label ?? "m"));
  const { calendar, unit } = axisOf(table, first, key, { usual, start }, report);
  // A lone column is no stand-in when it is headed by the name of another series.
  const isClaimed = context.names
    .all(kind)
    .some(({ head }) =>
      table.headings?.some((one, k) => k !== first && loose(one.name) === loose(head.name.text)),
    );
  const taken = calendar?.columns ?? [first];
  const column = columnOf(table, taken, wanted, field !== undefined || isClaimed, report);
  const written = valueUnit(context, item, table.headings?.[column]);
  const along = unit ?? declared?.[key === "time" ? key : "length"];
  const series = readSeries(table, { key, column: first, calendar }, column, report);
  const mode = valueField(item, "interpolate");
  const interpolate = mode ? choice(context, mode, ["linear", "step"]) : "linear";
  if (!series || !interpolate || written === "broken") return undefined;
  const of = written ? kindOf(context, written) : { dimension: D.PLAIN, unit: NO_UNIT };
  const step = along ? units.unit(along) : NO_UNIT;
  return {
    keys: inCoherentUnits(series.keys, step, item),
    values: inCoherentUnits(series.values, of.unit, item),
    kind: of,
    interpolate,
  };
}

function periodOf(context: Context, item: Definition): number | undefined {
  const field = valueField(item, "period");
  if (!field) return undefined;
  const value = expect(context, field.value, field, {
    what: "the period",
    dimension: D.TIME,
    may: MAY.constant,
  });
  const period = context.buildIn(value.expr);
  if (value !== BROKEN && !(period > 0 && period < Infinity)) {
    context.report.error(
      "range",
      `the period must be positive, but it is ${rounded(period)}`,
      field.value.at,
    );
  }
  return period;
}

export function forcingValue(context: Context, item: Definition): Value {
  const period = periodOf(context, item);
  const loaded = attempt(context.report, () => load(context, item, "time"));
  if (!loaded) return BROKEN;
  const { keys: times, values, interpolate, kind } = loaded;
  const { text: name, at } = item.head.name;
  const span = times[times.length - 1] - times[0];
  if (period !== undefined && period > 0 && span > period * (1 + 1e-12)) {
    const message = `the table of ${name} spans ${rounded(span)}, more than its period of ${rounded(period)}`;
    return context.fail(item, "range", message, valueField(item, "period")?.at ?? at);
  }
  const index = context.names.indexOf(item);
  const value: Value = { ...kind, expr: { kind: "forcing", index } };
  const unit = unitOf(context, value);
  context.forcings.set(index, { name, unit, times, values, interpolate, period, at });
  return value;
}

export function profileValue(context: Context, item: Definition): Value {
  const { text, at } = item.head.name;
  const x = position(context, item, { text: `profile ${text}`, at });
  const loaded = attempt(context.report, () => load(context, item, "position"));
  if (!loaded || x === BROKEN) return BROKEN;
  return {
    ...loaded.kind,
    expr: piecewise(x.expr, loaded.keys, loaded.values, loaded.interpolate),
  };
}
