import { combinedAmount, unweightedPair } from "../domains/amounts.js";
import { extentOf, positionIn } from "../domains/grid.js";
import { findPlace, hasDepth, kindOfDomain } from "../domains/places.js";
import type { Side } from "../expression.js";
import { apply, named, number, ONE, THICKNESS } from "../expressions/build.js";
import type { Site } from "../expressions/context.js";
import { MAY, ON } from "../expressions/dependence.js";
import { expect, word } from "../expressions/expect.js";
import { BROKEN, plain, type Value } from "../expressions/value.js";
import { partsFirst } from "../expressions/walk.js";
import type { Syntax } from "../syntax/tree.js";
import * as D from "../units/dimension.js";
import { ofSyntax, type BuiltIns } from "./functions.js";

/** Below this optical thickness, light's mean over a cell is taken from its series. */
const THIN = 1e-8;

function needs({ context, scope, at }: Site, message: string): Value {
  if (kindOfDomain(context) === "broken") return BROKEN;
  return context.fail(scope, "domain", message, at);
}

function hasLength({ context }: Site): boolean {
  return ["column", "channel"].includes(kindOfDomain(context));
}

function timesLength({ context }: Site, { dimension }: Value): D.Dimension | undefined {
  return dimension && context.units.dimension(D.combine(dimension, D.LENGTH));
}

function flux(site: Site, name: string, end: "start" | "end", argument: Syntax): Value {
  const { context, scope, at } = site;
  const of = expect(context, argument, scope, { what: `the subject of ${name}`, may: MAY.state });
  if (!hasLength(site)) return needs(site, `${name} needs a column or a channel`);
  if (of === BROKEN) return BROKEN;
  if (!(context.dependence.of(of.expr) & ON.species)) {
    return context.fail(scope, "arguments", `${name} takes a species or an invariant`, argument.at);
  }
  const [a, b] = unweightedPair(context, of.expr) ?? [];
  if (a && b) {
    const message = `[${a}] and [${b}] count per different phases, so ${name} of their sum is not the sum of their fluxes`;
    const advice = {
      help: `write ${name}([${a}]) + ${name}([${b}]), or weight them by the porosity`,
    };
    // A sum with factors may weight them by numbers of its own.
    const bare = partsFirst(of.expr).every(
      (part) => part.kind !== "apply" || part.operator === "add",
    );
    if (bare) return context.fail(scope, "phases", message, argument.at, advice);
    context.report.warn(
      "phases",
      `${message}, unless its factors weight them`,
      argument.at,
      advice,
    );
  }
  const amount = combinedAmount(context, of);
  const across = kindOfDomain(context) === "column" ? D.VELOCITY : D.FLOW;
  const dimension = amount && context.units.dimension(D.combine(amount, across));
  return { expr: { kind: "flux", end, of: of.expr, at }, dimension };
}

function integral(site: Site, [argument]: readonly Syntax[]): Value {
  const of = site.context.lower(argument, site.scope);
  if (!hasLength(site)) return needs(site, "integral needs a column or a channel");
  if (of === BROKEN) return BROKEN;
  return { expr: { kind: "integral", of: of.expr, at: site.at }, dimension: timesLength(site, of) };
}

function placeArgument({ context, scope }: Site, syntax: Syntax): number | undefined {
  const name = word(context, syntax, scope, `the name of a ${kindOfDomain(context)}`);
  return name && findPlace(context, name);
}

function sample(site: Site, [argument, where, channel]: readonly Syntax[]): Value {
  const { context, scope, at } = site;
  const of = context.lower(argument, scope);
  if (kindOfDomain(context) === "box" && !channel && where.kind === "name") {
    const place = placeArgument(site, where);
    if (of === BROKEN || place === undefined) return BROKEN;
    return { ...of, expr: { kind: "sample", of: of.expr, place, at } };
  }
  if (!hasLength(site)) {
    return needs(site, "sample needs a position in a column or a channel, or the name of a box");
  }
  const wanted = { what: "the position of a sample", dimension: D.LENGTH, may: MAY.constant };
  const position = expect(context, where, scope, wanted);
  if (!channel && context.names.places.length > 1) {
    return needs(site, "with several channels, sample also names one: sample(expr, 5 km, NAME)");
  }
  const place = channel ? placeArgument(site, channel) : 0;
  if (of === BROKEN || position === BROKEN || place === undefined) return BROKEN;
  const extent = extentOf(context, place);
  if (extent) context.requirements.push(positionIn(context, extent, position.expr, where.at));
  return { ...of, expr: { kind: "sample", of: of.expr, position: position.expr, place, at } };
}

function beyond(site: Site, side: Side, argument: Syntax, dimension?: D.Dimension) {
  const { context, scope, at } = site;
  const name = dimension ? "light" : side;
  const what = dimension ? "the attenuation of light" : `the subject of ${side}`;
  const of = expect(context, argument, scope, { what, dimension, may: MAY.state });
  const vertical = side === "above" || side === "below";
  if (vertical ? !hasDepth(context) : kindOfDomain(context) !== "channel") {
    return {
      of,
      over: needs(site, `${name} needs ${vertical ? "a domain with a depth" : "a channel"}`),
    };
  }
  const expr = { kind: "beyond", side, of: of.expr, at } as const;
  return { of, over: of === BROKEN ? BROKEN : { expr, dimension: timesLength(site, of) } };
}

/** The mean over a cell of light that falls off by Beer's law. */
function light(site: Site, [surface, attenuation]: readonly Syntax[]): Value {
  const incident = site.context.lower(surface, site.scope);
  const { of, over } = beyond(site, "above", attenuation, D.dimension({ length: -1 }));
  if (incident === BROKEN || over === BROKEN) return BROKEN;
  const optical = apply("mul", of.expr, THICKNESS);
  const thin = apply("lt", apply("abs", optical), number(THIN));
  const safe = apply("select", thin, ONE, optical);
  const exact = apply("div", apply("neg", apply("expm1", apply("neg", safe))), safe);
  const mean = apply("select", thin, apply("sub", ONE, apply("div", optical, number(2))), exact);
  const reaching = apply("mul", incident.expr, apply("exp", apply("neg", over.expr)));
  return { ...incident, expr: named("light", apply("mul", reaching, mean), site.at) };
}

function inside(site: Site, [argument]: readonly Syntax[]): Value {
  if (!["box", "channel"].includes(kindOfDomain(site.context))) {
    return needs(site, "inside needs named boxes or channels");
  }
  const index = placeArgument(site, argument);
  return index === undefined ? BROKEN : plain({ kind: "inside", index });
}

export function spatialReadouts(): BuiltIns {
  return [
    ofSyntax("flux([X])", [1, 1], (site, [of]) => flux(site, "flux", "start", of)),
    ofSyntax("outflux([X])", [1, 1], (site, [of]) => flux(site, "outflux", "end", of)),
    ofSyntax("integral(expression)", [1, 1], integral),
    ofSyntax("sample(expression, position)", [2, 3], sample),
    ...(["above", "below", "upstream", "downstream"] as const).map((side) =>
      ofSyntax(`${side}(expression)`, [1, 1], (site, [of]) => beyond(site, side, of).over),
    ),
    ofSyntax("light(surface, attenuation)", [2, 2], light),
    ofSyntax("inside(NAME)", [1, 1], inside),
  ];
}
