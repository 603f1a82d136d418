// A batch or boxes as SBML Level 3 Version 1, the last version that has fast reactions.

import type { Diagnostic } from "../../../dsl/diagnostics.js";
import type { Network } from "../../../dsl/network.js";
import { beyondMassAction } from "../../canonical/beyond-mass-action.js";
import { Model } from "../../model/model.js";
import { System } from "../../system/system.js";
import { leftOut } from "../left-out.js";
import { modelLists } from "./elements.js";
import { firstChained, jumpsIn } from "./events.js";
import { processesIn } from "./processes.js";
import { Quantities } from "./quantities.js";
import { Translation } from "./translation.js";
import { printXml, xml, type Xml } from "./xml.js";

const ROOT = { xmlns: "http://www.sbml.org/sbml/level3/version1/core", level: 3, version: 1 };

export interface SbmlDocument {
  /** Absent when there is an error. */
  readonly text?: string;
  readonly diagnostics: readonly Diagnostic[];
}

function refusal(network: Network): Diagnostic | undefined {
  const { domain, activity, unknowns, species, equilibria } = network;
  const error = { severity: "error", code: "unsupported" } as const;
  if (domain.kind === "column" || domain.kind === "channels") {
    const [what, { at }] =
      domain.kind === "column" ? ["a column", domain] : ["a channel", domain.channels[0]];
    const help = "it takes a batch or boxes; put the reactions in a file that both can `use`";
    return { ...error, at, message: `SBML cannot express ${what}`, help };
  }
  const other = beyondMassAction(network);
  if (other) {
    const help = "its fast reactions follow mass action; write this as a reaction with a rate";
    return { ...error, at: other.at, message: `SBML is not written for ${other.what}`, help };
  }
  for (const { name, at } of unknowns) {
    const help = "few simulators solve algebraic rules; write its solution with let";
    return { ...error, at, message: `SBML is not written for the unknown ${name}`, help };
  }
  for (const { name, at } of species.filter(({ unit }) => unit.offset !== 0)) {
    const message = `SBML cannot express ${name} in degC, as it counts a species from zero`;
    return { ...error, at, message, help: "give it unit = K" };
  }
  for (const { name, at } of equilibria.filter(({ orders }) => orders)) {
    const help = "name its species in the database's without";
    return { ...error, at, message: `SBML is not written for the -mass_balance of ${name}`, help };
  }
  const help = "write the constants for the water's ionic strength, and remove this statement";
  return (
    activity && {
      ...error,
      at: activity.at,
      message: "SBML cannot express an activity model",
      help,
    }
  );
}

function notes({ units }: Network, start: number): Xml {
  const lines = [
    "Written by Stoich. The name of each species and parameter gives the unit of its value.",
    ...(units.time
      ? [`Time is in ${units.time}, and sizes are in powers of ${units.length}.`]
      : []),
    ...(start === 0 ? [] : [`Time 0 here is time ${start} of the network.`]),
  ];
  const paragraphs = lines.map((line) => xml("p", {}, line));
  return xml("notes", {}, xml("body", { xmlns: "http://www.w3.org/1999/xhtml" }, ...paragraphs));
}

/** What a reader of the document must know to get the network's results. */
function warn({ system, start, hasSpeciated }: Translation, chained: number): void {
  const { network, report } = system.model;
  const [equilibrium] = network.equilibria;
  if (equilibrium) {
    const help =
      "use a simulator that honours the attribute `fast`; one that ignores it goes wrong";
    report.warn("fast", "equilibria are written as fast reactions", equilibrium.at, { help });
  }
  if (hasSpeciated) {
    const message = "the species of equilibria in waters and at the start are written as numbers";
    const help = "to change a parameter that they depend on, export again with --set";
    report.warn("speciated", message, network.initial.at, { help });
  }
  if (chained >= 0) {
    const message = "another event can set this one off, and SBML may then order them differently";
    const help = "the results are the same unless two events are due at the same instant";
    report.warn("event-order", message, network.events[chained].at, { help });
  }
  if (start !== 0 && network.run.from) {
    const message = `SBML starts at time 0, which stands for time ${start} of the network`;
    report.warn("time-shift", message, network.run.from.at);
  }
}

/** Takes a network that compiles. */
export function sbmlDocument(network: Network): SbmlDocument {
  const refused = refusal(network);
  if (refused) return { diagnostics: [refused] };
  const model = new Model(network);
  const translation = new Translation(new System(model));
  const { symbols } = translation;
  const quantities = new Quantities(translation);
  const processes = processesIn(translation, quantities);
  const jumps = jumpsIn(translation, quantities);
  for (const { code, at } of model.report.diagnostics())
    if (code === "volume-jumps") translation.refuse("a volume that can jump in time", at);
  if (model.report.failed)
    return { diagnostics: model.report.diagnostics().filter((one) => one.severity === "error") };

  const compilers = new Set(model.report.diagnostics());
  warn(translation, firstChained(quantities, jumps, network.equilibria.length > 0));
  const lists = modelLists(symbols, { quantities: quantities.all, processes, jumps });
  const names = { id: symbols.id(network.name), name: network.description };
  const root = xml("sbml", ROOT, xml("model", names, notes(network, translation.start), ...lists));
  return {
    text: `<?xml version="1.0" encoding="UTF-8"?>\n${printXml(root)}\n`,
    diagnostics: [
      ...model.report.diagnostics().filter((one) => !compilers.has(one)),
      ...leftOut(network, "SBML", ["domain", "forcings", "events"]),
    ],
  };
}
