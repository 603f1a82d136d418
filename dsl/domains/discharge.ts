import type { Channel } from "../domain.js";
import type { Expr, Located } from "../expression.js";
import { requireBound } from "../expressions/bounds.js";
import { apply, named, number, POSITION, sum, ZERO } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { MAY } from "../expressions/dependence.js";
import { expect } from "../expressions/expect.js";
import { BROKEN, type Value } from "../expressions/value.js";
import { substitute } from "../expressions/walk.js";
import { anyField, fieldsCalled, hasValue } from "../program/fields.js";
import type { Name } from "../source.js";
import { FLOW } from "../units/dimension.js";
import { extentOf, fixedPosition } from "./grid.js";
import { findPlace, placeField, placeIndices, refuseAbove } from "./places.js";

export type Inflow = Located & { readonly water: Name; readonly position: number };

export function inflowsOf(context: Context, place: number): readonly Inflow[] {
  const item = context.names.places[place];
  const compute = () =>
    fieldsCalled(item, "inflow")
      .filter(hasValue)
      .flatMap((field) => {
        if (!field.subject || !field.position) return [];
        const scope = { ...field, place };
        const what = `the inflow of ${field.subject.text}`;
        const flow = expect(context, field.value, scope, {
          what,
          dimension: FLOW,
          may: MAY.flow,
        });
        refuseAbove(context, flow, what);
        requireBound(context, flow, "not negative", what, field.value.at, place);
        const position = fixedPosition(context, place, field.position, scope) ?? NaN;
        return [{ water: field.subject, position, value: flow.expr, at: field.at }];
      });
  return context.resolver.resolve(
    context.keyFor(`inflows ${place}`),
    { text: "inflow", at: item.at },
    compute,
    [],
  );
}

export function junctionOf(context: Context, place: number): Channel["joins"] {
  const field = anyField(context.names.places[place], "joins");
  const channel = field?.subject && findPlace(context, field.subject);
  if (!field?.position || channel === undefined) return undefined;
  return { channel, position: fixedPosition(context, channel, field.position, field) ?? NaN };
}

/** What `expr` is at one position of one channel, wherever it is asked. */
function valueAt(expr: Expr, place: number, position: number): Expr {
  return substitute(expr, (leaf) => {
    if (leaf.kind === "position") return number(position);
    return leaf.kind === "inside" ? number(Number(leaf.index === place)) : undefined;
  });
}

function tributariesOf(context: Context, place: number): readonly number[] {
  const byTarget = context.once("tributaries", () => {
    const lists = context.names.places.map((): number[] => []);
    context.names.places.forEach((item, index) => {
      const target = placeIndices(context).get(anyField(item, "joins")?.subject?.text ?? "");
      if (target !== undefined) lists[target].push(index);
    });
    return lists;
  });
  return byTarget[place];
}

/** The discharge at x: the channel's own, and all that has come in above x. */
export function wholeDischarge(context: Context, place: number): Value | undefined {
  const item = context.names.places[place];
  if (item.head.kind !== "channel") return undefined;
  const from = (position: number, flow: Expr) =>
    apply("select", apply("le", number(position), POSITION), flow, ZERO);
  const compute = (): Value => {
    const own = placeField(context, place, "discharge");
    const inflows = inflowsOf(context, place).map(({ position, value }) =>
      from(position, valueAt(value, place, position)),
    );
    const joined = tributariesOf(context, place).map((other) => {
      const mouth = valueAt(
        wholeDischarge(context, other)?.expr ?? ZERO,
        other,
        extentOf(context, other)?.end ?? NaN,
      );
      return from(junctionOf(context, other)?.position ?? NaN, mouth);
    });
    if (own === BROKEN) return BROKEN;
    if (own && inflows.length + joined.length === 0) return own;
    const expr = named("whole_discharge", sum([own?.expr ?? ZERO, ...inflows, ...joined]), item.at);
    return { expr, dimension: context.units.dimension(FLOW), unit: own?.unit };
  };
  return context.resolver.resolve(
    context.keyFor(`discharge ${place}`),
    { text: "discharge", at: item.at },
    compute,
    BROKEN,
  );
}
