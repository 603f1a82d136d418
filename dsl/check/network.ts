import { definitionValue, initialValue } from "../definitions/definitions.js";
import { findMobileSpecies, fixedProton, isElectron } from "../definitions/species.js";
import { combinedAmount, stockUnit } from "../domains/amounts.js";
import { checkDomain } from "../domains/domain.js";
import { warnOfHidden } from "../domains/hidden.js";
import { ZERO } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { MAY } from "../expressions/dependence.js";
import { expect, located } from "../expressions/expect.js";
import { unitOf } from "../expressions/literals.js";
import type { Invariant, Network, Parameter, Variable } from "../network.js";
import type { Definition } from "../program/declarations.js";
import { valueField } from "../program/fields.js";
import { isItem } from "../program/item.js";
import type { Source } from "../source.js";
import { combine, FREQUENCY } from "../units/dimension.js";
import { checkActivity } from "./activity.js";
import { checkInitial, checkWaters, requireTemperatures } from "./compositions.js";
import { checkConservation } from "./conservation.js";
import { checkEquilibrium } from "./equilibria.js";
import { checkEvent, refuseStructuralAssignments } from "./events.js";
import { checkFunction } from "./functions.js";
import { checkGasPhase } from "./gases.js";
import { checkOutputs } from "./outputs.js";
import { parameterUnit } from "./parameter-units.js";
import { checkReaction } from "./reactions.js";
import { checkRequire, settleRequirements } from "./requirements.js";
import { checkRun } from "./run.js";
import { checkSaturated, refuseSharedPhases } from "./saturated.js";
import { saturation } from "./solubility.js";
import { checkSiteBalances, checkSorbent } from "./sorbents.js";
import { withIsotopes } from "./isotopes/isotopes.js";
import { speciesList } from "./species-list.js";
import { checkUnknowns } from "./unknowns.js";

function checkVariable(context: Context, item: Definition): Variable {
  const { text: name, at } = item.head.name;
  const value = definitionValue(context, item);
  const field = valueField(item, "rate");
  const dimension = value.dimension && combine(value.dimension, FREQUENCY);
  const rate =
    field && located(context, field, { what: `the rate of ${name}`, dimension, may: MAY.state });
  const initial = initialValue(context, item).expr;
  return { name, unit: unitOf(context, value), initial, rate: rate?.value ?? ZERO, at };
}

function checkInvariant(context: Context, item: Definition): Invariant {
  const value = definitionValue(context, item);
  return {
    name: item.head.name.text,
    unit: unitOf(context, value),
    amount: stockUnit(context, combinedAmount(context, value)),
    value: value.expr,
    at: item.at,
  };
}

function checkComponents(context: Context): Network["components"] {
  const item = context.names.single("components");
  if (!item) return undefined;
  const species = new Set<number>();
  for (const name of item.head.names) {
    const found = findMobileSpecies(context, name);
    if (!found) continue;
    const index = context.names.indexOf(found);
    if (species.has(index))
      context.report.error("duplicate", `${found.name} is listed twice`, name.at);
    species.add(index);
  }
  return { species: [...species], at: item.at };
}

function byIndex<Entry>(entries: ReadonlyMap<number, Entry>): Entry[] {
  return [...entries].sort(([a], [b]) => a - b).map(([, entry]) => entry);
}

function parameterList(context: Context): Parameter[] {
  return context.names.defined("param").flatMap((item, index) => {
    const found = context.parameters.get(index);
    if (!found) return [];
    const { name, description, value, at } = found;
    const { unit } = parameterUnit(context, item);
    return { name, description, unit, value, structural: context.structural.has(name), at };
  });
}

/** `estuary` for `models/estuary.rnet`. */
function nameOfFile({ file }: Source): string {
  return (
    /([^/\\]+?)(?:\.\w*)?$/
      .exec(file)?.[1]
      .replace(/\W+/g, "_")
      .replace(/^_+|_+$/g, "") || "network"
  );
}

/** Checks everything. The result means something only if the report has no error. */
export function checkNetwork(context: Context, source: Source): Network {
  const { names, units } = context;
  const title = names.single("network");
  const at = title?.at ?? { source, start: 0, end: 0 };
  const unknowns = checkUnknowns(context).map(({ name, at }) => ({ name, at }));
  for (const item of names.definitions.values()) definitionValue(context, item);
  for (const item of names.solubilities.values()) saturation(context, item);
  const species = speciesList(context);
  const proton = species.findIndex(({ name }) => name === "H+");
  const electron = names.mobileSpecies.findIndex(isElectron);
  const processes = [...names.processes.values()];
  const waters = checkWaters(context);
  const { domain, points } = checkDomain(context, waters);
  const parts = {
    name: title?.head.name.text ?? nameOfFile(source),
    description: title?.description,
    units: {
      time: units.declared?.time?.label ?? "",
      length: units.declared ? (units.declared.length?.label ?? "m") : "",
    },
    startDate: context.startDate,
    species,
    proton: proton < 0 ? undefined : proton,
    fixedProton: fixedProton(context),
    electron: electron < 0 ? undefined : electron,
    sorbents: [...names.sorbents.values()].map((item) => checkSorbent(context, item)),
    variables: names.defined("variable").map((item) => checkVariable(context, item)),
    unknowns,
    forcings: byIndex(context.forcings),
    reactions: processes
      .filter((item) => isItem(item, "reaction"))
      .map((item) => checkReaction(context, item)),
    equilibria: [
      ...processes
        .filter((item) => isItem(item, "equilibrium"))
        .map((item) => checkEquilibrium(context, item)),
      ...names.all("saturated").flatMap((item) => checkSaturated(context, item)),
      ...[...names.gasPhases.values()].flatMap((item) => checkGasPhase(context, item)),
    ],
    components: checkComponents(context),
    invariants: names.defined("invariant").map((item) => checkInvariant(context, item)),
    elements: checkConservation(context),
    activity: checkActivity(context, species),
    waters,
    initial: checkInitial(context, waters, domain, at),
    domain,
    events: names.all("at", "when").map((item) => checkEvent(context, item)),
    run: checkRun(context),
    outputs: checkOutputs(context),
    at,
  };
  for (const item of names.functions.values()) checkFunction(context, item);
  for (const item of names.all("requirement")) {
    const { value, message } = item.head;
    const holds = expect(context, value, item, { what: "a condition", may: MAY.state }).expr;
    context.requirements.push({ holds, message, at: item.at });
  }
  for (const item of names.all("require")) checkRequire(context, item);
  warnOfHidden(context);
  refuseSharedPhases(context, parts.equilibria);
  checkSiteBalances(context);
  const heavy = withIsotopes(context, parts);
  requireTemperatures(context, [...waters, parts.initial]);
  refuseStructuralAssignments(context, parts.events);
  const start = context.defaultOf(parts.run.from?.value ?? ZERO);
  const requirements = settleRequirements(context, Number.isNaN(start) ? 0 : start, points);
  return { ...parts, ...heavy, parameters: parameterList(context), requirements };
}
