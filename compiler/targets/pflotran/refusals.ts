// What can be refused from the network's declarations alone. What a rate or a constant depends on
// is checked where it is lowered.

import type { Network, Species } from "../../../dsl/network.js";
import type { Span } from "../../../dsl/source.js";
import type { Report } from "../../../dsl/report.js";
import { beyondMassAction } from "../../canonical/beyond-mass-action.js";
import { LONGEST_WORD } from "./text.js";
import { countsPerMass } from "./units.js";
import { factorsOf } from "./weights.js";

/** Names that end a block or a section, hide lines, or get a chemistry of PFLOTRAN's own. */
const RESERVED = /^(END|END_.*|null|H2O|Water_Age|Tracer_Age)$/;
const RESERVED_IN_ANY_CASE = /^(SKIP|NOSKIP.*|EXTERNAL_FILE.*)$/i;

export function refuse(report: Report, at: Span, what: string, help: string): void {
  report.error("pflotran", `PFLOTRAN cannot express ${what}`, at, { help });
}

export function refuseDeclarations(network: Network, report: Report): void {
  const other = beyondMassAction(network);
  if (other) {
    const help = "give it in the deck's own CHEMISTRY block, or write it as a reaction with a rate";
    return report.error("pflotran", `a sandbox cannot carry ${other.what}`, other.at, { help });
  }
  for (const species of network.species) {
    const fault = faultOf(network, species);
    if (fault) refuse(report, species.at, ...fault);
  }
  for (const { name, at } of network.variables) {
    const what = `the variable ${name}: its unknowns are concentrations, which have no sign`;
    refuse(report, at, what, "make it a param, or a species if it cannot be negative");
  }
  for (const { at } of network.events) {
    const what = "an event: a sandbox gives rates, and cannot set the state or a parameter";
    refuse(report, at, what, "move it to a scenario, or write the change into a rate with t");
  }
  for (const { name, terms, at } of network.equilibria) {
    const solid = terms.map(({ species }) => network.species[species]).find(isImmobile);
    if (!solid) continue;
    const what = `equilibrium ${name}: ${solid.name} is not dissolved, as a secondary species must be`;
    refuse(report, at, what, "write it as a fast reaction whose rate is zero at equilibrium");
  }
  for (const { name, orders, at } of network.equilibria) {
    if (!orders) continue;
    const what = `the -mass_balance of ${name}: one formula gives both totals and mass action`;
    refuse(report, at, what, "name its species in the database's without");
  }
  for (const { name, weight, at } of network.reactions) {
    if (!factorsOf(weight).has("bed")) continue;
    const what = `reaction ${name}: its rate is per area of bed, and a cell has no bed`;
    refuse(report, at, what, "count it per water, solid or bulk");
  }
}

function isImmobile({ phase }: Species): boolean {
  return phase !== "water";
}

function faultOf({ domain }: Network, species: Species): [what: string, help: string] | undefined {
  const { name, phase, molar, unit, weight } = species;
  if (phase === "bed") return [`the bed species ${name}: a cell has no bed`, "make it a solid"];
  if (Number.isNaN(molar)) {
    return [`${name} in ${unit.label}: it counts moles`, "give it a unit such as mmol/L"];
  }
  if (name.length > LONGEST_WORD) {
    return [`the name ${name}: it reads only ${LONGEST_WORD} characters`, "shorten the name"];
  }
  if (RESERVED.test(name) || RESERVED_IN_ANY_CASE.test(name)) {
    const help = name === "H2O" ? "declare it as fixed H2O" : "rename the species";
    return [`a species named ${name}: the name has a meaning of its own there`, help];
  }
  const factors = factorsOf(weight);
  if (!factors.has("solid")) return undefined;
  if (countsPerMass(species) && !factors.has("solidDensity")) {
    const what = `${name} in ${unit.label} without a density: it counts solids per bulk volume`;
    return [what, "give the domain a field such as solid_density = 2.6 g/cm3"];
  }
  if (domain.kind === "boxes" && domain.boxes.some(({ porosity }) => !porosity)) {
    const what = `${name}, which counts per solids in some boxes and per water in others`;
    return [what, "build from a file with one kind of box"];
  }
  return undefined;
}
