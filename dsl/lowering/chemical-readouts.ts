import { countedLike } from "../check/equilibria.js";
import { gasVolume } from "../check/gases.js";
import { reactionRate } from "../check/reactions.js";
import { saturation } from "../check/solubility.js";
import { deltaReadout } from "../check/deltas.js";
import { namesAcross } from "../check/saturated.js";
import { surfaceReadout } from "../check/sorbents.js";
import { activityValue } from "../check/standard-states.js";
import { findSpecies, isFixed, speciesValue } from "../definitions/species.js";
import { named } from "../expressions/build.js";
import type { Context, Site } from "../expressions/context.js";
import { MAY, ON } from "../expressions/dependence.js";
import { expect, nameAt, word } from "../expressions/expect.js";
import { BROKEN, plain, type Value } from "../expressions/value.js";
import { isItem } from "../program/item.js";
import type { Syntax } from "../syntax/tree.js";
import * as D from "../units/dimension.js";
import { ofSyntax, type BuiltIns } from "./functions.js";

function perTime({ units }: Context, { dimension }: Value): D.Dimension | undefined {
  return dimension && units.dimension(D.combine(dimension, D.FREQUENCY));
}

function speciesArgument({ context, scope }: Site, syntax: Syntax, usage: string) {
  if (syntax.kind !== "species") {
    context.fail(scope, "arguments", `expected a species in brackets, as in ${usage}`, syntax.at);
    return undefined;
  }
  const name = nameAt(context, syntax, scope);
  return name && findSpecies(context, name);
}

function processArgument({ context, scope }: Site, syntax: Syntax, others: readonly string[] = []) {
  const name = word(context, syntax, scope, "the name of a reaction");
  const { processes } = context.names;
  const process = name && processes.get(name.text);
  function* candidates() {
    yield* processes.keys();
    yield* others;
  }
  if (name && !process) context.unknown("reaction", name, candidates());
  return process;
}

function total(site: Site, [argument]: readonly Syntax[], dissolved = false): Value {
  const { context, scope, at } = site;
  const species = speciesArgument(site, argument, `${dissolved ? "dissolved" : "total"}([CO2])`);
  if (!species) return BROKEN;
  if (isFixed(species)) {
    return context.fail(scope, "fixed", `${species.name} is fixed and has no total`, argument.at);
  }
  const value = speciesValue(context, species);
  if (value === BROKEN) return BROKEN;
  return {
    ...value,
    expr: { kind: "total", species: context.names.indexOf(species), dissolved, at },
  };
}

function alkalinity({ context, scope, at }: Site): Value {
  const { species, poisoned } = context.names;
  const proton = species.get("H+");
  const dissolved = [...species.values()].find(({ item }) => item.head.kind === "species");
  const like = proton && (isFixed(proton) ? dissolved : proton);
  if (!like) {
    if (poisoned.has("H+")) return BROKEN;
    return context.fail(scope, "unknown-name", "alkalinity needs the species H+", at);
  }
  const value = speciesValue(context, like);
  return value === BROKEN ? BROKEN : { ...value, expr: { kind: "alkalinity", at } };
}

function rate(site: Site, [argument]: readonly Syntax[]): Value {
  const { context, scope, at } = site;
  const { processes, solubilities } = context.names;
  const name = argument.kind === "name" ? nameAt(context, argument, scope)?.text : undefined;
  const across =
    name === undefined || processes.has(name) ? -1 : namesAcross(context).indexOf(name);
  const process = across < 0 ? processArgument(site, argument) : solubilities.get(name ?? "");
  if (!process) return BROKEN;
  if (isItem(process, "reaction")) {
    const value = reactionRate(context, process);
    if (value === BROKEN) return BROKEN;
    const expr = named(`rate_${process.head.name.text}`, value.expr, at);
    return { expr: context.dependence.mark(expr, ON.process), dimension: value.dimension };
  }
  const like = countedLike(context, process);
  if (!like) return BROKEN;
  const index =
    across < 0
      ? context.names.indexOf(process)
      : across + [...processes.values()].filter((one) => isItem(one, "equilibrium")).length;
  const dimension = perTime(context, speciesValue(context, like));
  return { expr: { kind: "equilibriumRate", index, at }, dimension };
}

function contribution(site: Site, [cause, effect]: readonly Syntax[]): Value {
  const { context, scope, at } = site;
  const transport =
    cause.kind === "name" &&
    cause.text === "transport" &&
    !context.names.processes.has("transport");
  const process = transport ? undefined : processArgument(site, cause, ["transport"]);
  const of = expect(context, effect, scope, {
    what: "the subject of a contribution",
    may: MAY.state,
  });
  if (of === BROKEN || (!transport && !process)) return BROKEN;
  if (process?.head.kind === "equilibrium") {
    const { text } = process.head.name;
    return context.fail(
      scope,
      "arguments",
      `${text} is an equilibrium and contributes nothing of its own`,
      cause.at,
      {
        help: `each reaction's contribution includes re-equilibration; rate(${text}) is its net rate`,
      },
    );
  }
  const source = process ? context.names.indexOf(process) : "transport";
  return {
    expr: { kind: "contribution", source, of: of.expr, at },
    dimension: perTime(context, of),
  };
}

function omega({ context, scope }: Site, [argument]: readonly Syntax[]): Value {
  const { solubilities } = context.names;
  const name = word(context, argument, scope, "the name of a solubility");
  const item = name && solubilities.get(name.text);
  if (name && !item) context.unknown("solubility", name, solubilities.keys());
  return item ? saturation(context, item) : BROKEN;
}

function gasVolumeOf({ context, scope }: Site, [argument]: readonly Syntax[]): Value {
  const { gasPhases } = context.names;
  const name = word(context, argument, scope, "the name of a gas phase");
  const item = name && gasPhases.get(name.text);
  if (name && !item) context.unknown("gas phase", name, gasPhases.keys());
  return item ? gasVolume(context, item) : BROKEN;
}

function ofSurface(
  { context, scope, at }: Site,
  [argument]: readonly Syntax[],
  kind: "charge" | "potential",
): Value {
  const { sorbents } = context.names;
  const name = word(context, argument, scope, "the name of a surface");
  const item = name && sorbents.get(name.text);
  if (name && !item) context.unknown("surface", name, sorbents.keys());
  return item ? surfaceReadout(context, item, kind, at) : BROKEN;
}

function delta({ context, scope, at }: Site, [isotope, subject]: readonly Syntax[]): Value {
  const name = word(context, isotope, scope, "the name of an isotope");
  return name ? deltaReadout(context, name, subject, scope, at) : BROKEN;
}

export function chemicalReadouts(): BuiltIns {
  return [
    ofSyntax("total([X])", [1, 1], (site, args) => total(site, args)),
    ofSyntax("dissolved([X])", [1, 1], (site, args) => total(site, args, true)),
    ofSyntax("alkalinity()", [0, 0], alkalinity),
    ofSyntax("ionic_strength()", [0, 0], ({ at }) => plain({ kind: "ionicStrength", at })),
    ofSyntax("water_activity()", [0, 0], ({ at }) => plain({ kind: "waterActivity", at })),
    ofSyntax("gas_volume(gas_phase)", [1, 1], gasVolumeOf),
    ofSyntax("surface_charge(surface)", [1, 1], (site, args) => ofSurface(site, args, "charge")),
    ofSyntax("surface_potential(surface)", [1, 1], (site, args) =>
      ofSurface(site, args, "potential"),
    ),
    ofSyntax("delta(isotope, [X])", [2, 2], delta),
    ofSyntax("activity([X])", [1, 1], (site, [argument]) => {
      const species = speciesArgument(site, argument, "activity([Ca+2])");
      return species ? activityValue(site.context, species, site.at) : BROKEN;
    }),
    ofSyntax("omega(solubility)", [1, 1], omega),
    ofSyntax("rate(reaction)", [1, 1], rate),
    ofSyntax("contribution(reaction, expression)", [2, 2], contribution),
  ];
}
