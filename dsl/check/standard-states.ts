// The species whose activity is no concentration: the electron, and those that take sites.

import { activityOf, isElectron, molarOf, siteAmount } from "../definitions/species.js";
import { weightOf } from "../domains/weights.js";
import type { Expr } from "../expression.js";
import { apply, named, number, times, ZERO } from "../expressions/build.js";
import type { Context, Site } from "../expressions/context.js";
import { BROKEN, plain, type Value } from "../expressions/value.js";
import type { SpeciesDeclaration } from "../program/declarations.js";
import type { Span } from "../source.js";
import { othersIn } from "./equations.js";

/**
 * The electron and an exchanger's free site are species whose concentration, at an activity of 1, is
 * this share of 1 mol/L or of the capacity. That is nothing beside any other, so the same equations
 * serve them as serve all species. It also takes up what rounding leaves over of their totals.
 */
const NEVER_FREE = { electron: 1e-60, site: 1e-25 };
/** Gives sites that have run out a logarithm. */
const FEWEST_SITES = 1e-100;

/** The other species of the equilibrium that forms a sorbed one, and how much of each makes one of it. */
export function formedFrom(
  context: Context,
  species: SpeciesDeclaration,
): [SpeciesDeclaration, number][] | undefined {
  const item = context.names.sorbed.get(species.name)?.formedBy;
  return item && othersIn(context, item, species);
}

/** How many sites one of a species takes. */
export function sitesTaken(context: Context, species: SpeciesDeclaration): number {
  const { site, formedBy } = context.names.sorbed.get(species.name) ?? {};
  if (!site || !formedBy) return site ? 1 : 0;
  return context.once(`sites taken ${species.name}`, () =>
    (formedFrom(context, species) ?? []).reduce(
      (sum, [other, count]) => sum + count * sitesTaken(context, other),
      0,
    ),
  );
}

export function isNeverFree({ names }: Context, species: SpeciesDeclaration): boolean {
  const { site, formedBy } = names.sorbed.get(species.name) ?? {};
  return isElectron(species) || (site?.sorbent.head.kind === "exchanger" && !formedBy);
}

/** The concentration at which such a species has an activity of 1. Undefined for any other. */
export function standardOf(context: Context, species: SpeciesDeclaration): Expr | undefined {
  if (isElectron(species)) return number(NEVER_FREE.electron * (molarOf(context, species) || 1));
  const { site, formedBy } = context.names.sorbed.get(species.name) ?? {};
  const master = site && context.names.species.get(site.master.text);
  if (!site || !master) return undefined;
  const all = context.once(`all sites ${master.name}`, () =>
    apply("add", apply("max", siteAmount(context, site).expr, ZERO), number(FEWEST_SITES)),
  );
  if (!formedBy) return site.sorbent.head.kind === "exchanger" ? times(NEVER_FREE.site, all) : all;
  const [from, to] = [master, species].map((one) => weightOf(context, one));
  const converted = from === to ? all : apply("div", apply("mul", all, from), to);
  return apply("div", converted, number(sitesTaken(context, species)));
}

/** `activity([X])` */
export function activityValue(context: Context, species: SpeciesDeclaration, at: Span): Value {
  const [value, standard] = [activityOf(context, species, at), standardOf(context, species)];
  return standard && value !== BROKEN ? plain(apply("div", value.expr, standard)) : value;
}

export function electronActivity({ context, scope, at }: Site): Value {
  const electron = context.names.species.get("e-");
  if (electron && isElectron(electron)) return activityValue(context, electron, at);
  if (context.names.poisoned.has("e-")) return BROKEN;
  return context.fail(scope, "unknown-name", "pe needs the electron", at, {
    help: "declare electron e-, or list e- among the components of the database",
  });
}

/** `pe` */
export function redoxLevel(site: Site): Value {
  const activity = electronActivity(site);
  return activity === BROKEN
    ? BROKEN
    : plain(named("pe", times(-1, apply("log10", activity.expr)), site.at));
}
