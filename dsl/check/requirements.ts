import type { Expr } from "../expression.js";
import type { Context, PendingRequirement } from "../expressions/context.js";
import { MAY, ON } from "../expressions/dependence.js";
import { evaluate, evaluateInto, forcingAt, type Point } from "../expressions/evaluate.js";
import { expect } from "../expressions/expect.js";
import { unitOf } from "../expressions/literals.js";
import { partsFirst } from "../expressions/walk.js";
import type { Requirement } from "../network.js";
import { nameOfPlace } from "../program/declarations.js";
import type { ItemOf } from "../program/item.js";
import { rounded } from "../report.js";
import { textOf } from "../syntax/tree.js";
import { PLAIN } from "../units/dimension.js";

/** The file's own condition. Its description is the message, with a loop's words filled in. */
export function checkRequire(context: Context, item: ItemOf<"require">): void {
  const { head, description, bindings, at } = item;
  const wanted = { what: "a requirement", may: MAY.state, dimension: PLAIN };
  const holds = expect(context, head.value, item, wanted).expr;
  const text = description ?? `${textOf(head.value.at)} does not hold`;
  const message = text.replace(/\{(\w+)\}/g, (slot, name: string) =>
    String(bindings.get(name) ?? slot),
  );
  context.requirements.push({ holds, message, at });
}

function leafAt(context: Context, time: number, point: Point): (expr: Expr) => number {
  return (expr) => {
    if (expr.kind === "time") return time;
    if (expr.kind === "position" || expr.kind === "thickness") return point[expr.kind];
    if (expr.kind === "inside") return Number(expr.index === point.place);
    const forcing = expr.kind === "forcing" ? context.forcings.get(expr.index) : undefined;
    return forcing ? forcingAt(forcing, time) : context.defaultOf(expr);
  };
}

function reportFailure(
  context: Context,
  requirement: PendingRequirement,
  time: number,
  point: Point,
) {
  const { subject, message, at } = requirement;
  let found = "";
  if (subject) {
    const { label, scale, offset } = unitOf(context, subject);
    const value = evaluate(subject.expr, leafAt(context, time, point));
    found = `, but it is ${rounded((value - offset) / scale)} ${label}`.trimEnd();
  }
  if (context.dependence.of(subject?.expr ?? requirement.holds) & ON.place) {
    const place = context.names.places[point.place];
    const name = place && nameOfPlace(place);
    const length = context.units.declared ? ` ${context.units.declared.length?.label ?? "m"}` : "";
    if (!Number.isNaN(point.position)) found += ` at x = ${rounded(point.position)}${length}`;
    if (name) found += ` in ${name.text}`;
  }
  context.report.error("range", message + found, at);
}

/**
 * Reports each requirement that fails with the default parameters at the start time, at any of
 * `points`, and returns those whose truth can change.
 */
export function settleRequirements(
  context: Context,
  time: number,
  points: readonly Point[],
): Requirement[] {
  const kept: Requirement[] = [];
  const known = ON.parameter | ON.time | ON.place;
  for (const requirement of context.requirements) {
    const { holds, message, at } = requirement;
    const bits = context.dependence.of(holds);
    if (bits & ON.fault) continue;
    if (bits !== 0) kept.push({ holds, message, at });
    if (bits & ~known) continue;
    const order = bits & ~ON.parameter ? partsFirst(holds) : undefined;
    const values = new Map<Expr, number>();
    const fails = (point: Point) => {
      if (bits & ON.place && (requirement.place ?? point.place) !== point.place) return false;
      if (!order) return context.defaultOf(holds) === 0;
      evaluateInto(values, order, leafAt(context, time, point));
      return values.get(holds) === 0;
    };
    const anywhere = { place: 0, position: NaN, thickness: NaN };
    const failure = (bits & ON.place ? points : [anywhere]).find(fails);
    if (failure) reportFailure(context, requirement, time, failure);
  }
  return kept;
}
