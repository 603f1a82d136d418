// Forcings and profiles: a column of a table over time or over x.

import { piecewise, POSITION } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { MAY } from "../expressions/dependence.js";
import { choice, expect } from "../expressions/expect.js";
import { unitOf } from "../expressions/literals.js";
import { BROKEN, type Scope, type Value } from "../expressions/value.js";
import type { Definition } from "../program/declarations.js";
import { valueField } from "../program/fields.js";
import type { Key } from "../program/readers.js";
import { attempt, Refusal, rounded } from "../report.js";
import type { Name } from "../source.js";
import * as D from "../units/dimension.js";
import { NO_UNIT } from "../units/system.js";
import { inCoherentUnits, kindOfColumn, openTable, pathIn } from "./table-fields.js";

/** In coherent units. Absent after a report of why the table cannot serve. */
function load(context: Context, item: Definition, key: Key) {
  const { report, units, names } = context;
  const { kind, name, value } = item.head;
  const path = pathIn(value);
  if (!path) {
    const message = `a ${kind} is written ${kind} ${name.text} = table("file.csv")`;
    throw new Refusal("syntax", message, value.at, { help: "for a formula, use let" });
  }
  const opened = openTable(context, item, path);
  const declared = units.declared && context.unitsAt(item.at);
  const usual =
    declared && (key === "time" ? declared.time?.label : (declared.length?.label ?? "m"));
  const seriesNames = names.all(kind).map(({ head }) => head.name.text);
  const series = opened?.table.series(
    { ...opened.request, key, usual, start: context.startDate, seriesNames },
    report,
  );
  const mode = valueField(item, "interpolate");
  const interpolate = mode ? choice(context, mode, ["linear", "step"]) : "linear";
  if (!series || !interpolate) return undefined;
  const of = kindOfColumn(context, series.unit);
  const along = series.keyUnit ?? declared?.[key === "time" ? key : "length"];
  return {
    keys: inCoherentUnits(series.keys, along ? units.unit(along) : NO_UNIT, item),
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

export function position(context: Context, scope: Scope, { text, at }: Name): Value {
  const kind = context.names.places[0]?.head.kind;
  if (kind === "column" || kind === "channel") {
    return { expr: POSITION, dimension: context.units.dimension(D.LENGTH) };
  }
  if (["column", "channel"].some((one) => context.names.brokenKeywords.has(one))) return BROKEN;
  return context.fail(scope, "domain", `${text} needs a column or a channel`, at);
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
