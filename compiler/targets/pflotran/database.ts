// The equilibria as a PFLOTRAN database: each secondary species, and log K for its dissociation
// into the primary ones, in molalities.

import { CELSIUS } from "../../../dsl/check/activity.js";
import { listOf } from "../../../dsl/report.js";
import { lnFormationConstant } from "../../model/conditions.js";
import type { Cell } from "./cell.js";
import { refuse } from "./refusals.js";
import type { Sample } from "./sample.js";
import { LONGEST_LINE, numeral } from "./text.js";

/** PFLOTRAN reads this log K as "no value". */
const NO_VALUE = 500;
/** The network has no molar masses, and reactive transport alone does not use them. */
const MOLAR_MASS = 1;
/** Primary species, complexes, gases, minerals and surface complexes; each must be closed. */
const SECTIONS = 5;

/** The primary species that a network of solids alone is given, since PFLOTRAN needs one. */
export function placeholderOf({ roles, network }: Cell): string[] {
  if (roles.includes("primary")) return [];
  let name = "Tracer";
  while (network.species.some((species) => species.name === name)) name += "_";
  return [name];
}

export function databaseOf(cell: Cell, sample: Sample): string {
  const { network, roles, model } = cell;
  for (const { name, lnK, at } of network.equilibria) {
    if (cell.lower(lnK).kind === "constant") continue;
    const what = `the constant of ${name}: it varies, and a database holds numbers`;
    refuse(model.report, at, what, "make it depend on parameters alone");
  }
  const properties = (k: number) => {
    const { size, charge } = network.species[k];
    return [size && network.activity ? cell.constant(size) : 0, charge, MOLAR_MASS].map(numeral);
  };
  const records = (role: string, fields: (k: number) => string[]) =>
    network.species.flatMap(({ name, at }, k) => {
      if (roles[k] !== role) return [];
      const record = [`'${name}'`, ...fields(k), ...properties(k)].join(" ");
      if (record.length > LONGEST_LINE) {
        const what = `the formula of ${name}: it reads only ${LONGEST_LINE} characters of a line`;
        refuse(model.report, at, what, "shorten the names of its components");
      }
      return [record];
    });
  const sections = [
    [...records("primary", () => []), ...placeholderOf(cell).map((name) => `'${name}' 0 0 1`)],
    records("secondary", (k) => dissociationOf(cell, sample, k)),
  ];
  return [
    `'temperature points' ${CELSIUS.length} ${CELSIUS.join(" ")}`,
    ...Array.from({ length: SECTIONS }, (_, k) => [...(sections[k] ?? []), "'null' 0 0 0"]).flat(),
    "",
  ].join("\n");
}

/** For a secondary species' dissociation into the primary ones. */
export function logKOf(cell: Cell, sample: Sample, species: number): number {
  const { model } = cell;
  const formula = [...cell.formula(species)];
  const lnUnit = (k: number) => Math.log(sample.value(cell.perAmount(k)));
  const lnFormation = formula.reduce(
    (sum, [k, count]) => sum + count * lnUnit(k),
    sample.value(lnFormationConstant(model, cell, cell.tableau(species), species)) -
      lnUnit(species),
  );
  return -lnFormation / Math.LN10;
}

function dissociationOf(cell: Cell, sample: Sample, species: number): string[] {
  const { network, model } = cell;
  const formula = [...cell.formula(species)];
  const logK = logKOf(cell, sample, species);
  if (Math.abs(logK - NO_VALUE) < 1e-9) {
    const { name, at } = network.species[species];
    const parts = listOf(formula.map(([k]) => network.species[k].name));
    const what = `log K = ${NO_VALUE} between ${name} and ${parts}: it means "no value"`;
    refuse(model.report, at, what, "change the constant slightly");
  }
  // A species that fixed ones settle is formed from water, whose activity is 1.
  const terms = formula.map(([k, count]) => `${numeral(count)} '${network.species[k].name}'`);
  if (terms.length === 0) terms.push("1 'H2O'");
  return [String(terms.length), ...terms, ...CELSIUS.map(() => numeral(logK))];
}
