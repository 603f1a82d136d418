import { apply, named, number } from "../expressions/build.js";
import type { Context, Site } from "../expressions/context.js";
import { MAY } from "../expressions/dependence.js";
import { choice, conform } from "../expressions/expect.js";
import { BROKEN, type Value } from "../expressions/value.js";
import { valueField } from "../program/fields.js";
import type { ItemOf } from "../program/item.js";
import type { Grid } from "../program/readers.js";
import { attempt, rounded } from "../report.js";
import type { Syntax } from "../syntax/tree.js";
import { multilinear } from "./multilinear.js";
import {
  inCoherentUnits,
  kindOfColumn,
  openTable,
  pathIn,
  type ColumnKind,
} from "./table-fields.js";

/** An argument may pass the grid's edge by this share of its span, as a solver's error can. */
const MARGIN = 1e-6;

interface LookUp {
  /** In coherent units. */
  readonly grid: Grid;
  readonly axes: readonly ColumnKind[];
  readonly result: ColumnKind;
  readonly outside: "error" | "level";
}

function load(context: Context, item: ItemOf<"function">): LookUp | undefined {
  const { name, formals, value } = item.head;
  const path = pathIn(value);
  const opened = path && openTable(context, item, path);
  const read = opened?.table.grid(
    { ...opened.request, name: name.text, formals, at: value.at },
    context.report,
  );
  const field = valueField(item, "outside");
  const outside = field ? choice(context, field, ["error", "level"]) : "error";
  if (!read || !outside) return undefined;
  const axes = read.axisUnits.map((unit) => kindOfColumn(context, unit));
  const result = kindOfColumn(context, read.unit);
  const grid = {
    axes: read.axes.map((axis, k) => inCoherentUnits(axis, axes[k].unit, item)),
    values: inCoherentUnits(read.values, result.unit, item),
  };
  return { grid, axes, result, outside };
}

/** Absent after a report of why the table cannot serve. */
export function lookUpOf(context: Context, item: ItemOf<"function">): LookUp | undefined {
  return context.once(`look-up ${item.head.name.text}`, () =>
    attempt(context.report, () => load(context, item)),
  );
}

/** A call of a function that is a table. */
export function lookUp(
  site: Site,
  item: ItemOf<"function">,
  args: readonly Syntax[],
  values: readonly Value[],
): Value {
  const { context, scope } = site;
  const { name, formals } = item.head;
  const table = lookUpOf(context, item);
  if (!table) return BROKEN;
  const { grid, axes, result, outside } = table;
  const checked = values.map((value, k) => {
    const { dimension, unit } = axes[k];
    const what = `the ${formals[k].text} of ${name.text}`;
    const subject = conform(context, value, { what, dimension, may: MAY.output }, args[k].at);
    if (subject === BROKEN || outside === "level" || scope.call?.unused) return subject;
    const ends = [grid.axes[k][0], grid.axes[k][grid.axes[k].length - 1]];
    const margin = MARGIN * (ends[1] - ends[0]);
    const holds = apply(
      "and",
      apply("le", number(ends[0] - margin), value.expr),
      apply("le", value.expr, number(ends[1] + margin)),
    );
    const [from, to] = ends.map((end) => rounded((end - unit.offset) / unit.scale));
    const message = `${what} must lie within its table, from ${from} to ${to} ${unit.label}`.trim();
    context.requirements.push({ holds, message, subject: { ...value, unit }, at: args[k].at });
    return subject;
  });
  if (checked.includes(BROKEN)) return BROKEN;
  const exprs = values.map(({ expr }) => expr);
  const variability = exprs.map((expr) => context.dependence.of(expr));
  const order = exprs.map((_, k) => k).sort((a, b) => variability[b] - variability[a]);
  context.inlined += grid.values.length;
  return { ...result, expr: named(name.text, multilinear(grid, exprs, order), site.at) };
}
