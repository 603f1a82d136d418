// The diffusion coefficient of each species in a column, from PHREEQC's -dw.

import { readSpeciesName } from "../../dsl/chemistry/species-name.js";
import { valueField } from "../../dsl/program/fields.js";
import { isItem, type BoundField, type Item } from "../../dsl/program/item.js";
import { listOf, type Report } from "../../dsl/report.js";
import type { Entry } from "./database.js";
import type { Selection } from "./selection.js";
import { KELVIN } from "./temperature.js";
import { field } from "./writer.js";

/** In m2/s at 25 °C, for a species that has none among others that do. */
const TYPICAL = 1e-9;
const MAX_NAMED = 8;

/** log10 of water's viscosity over that at 20 °C (Kestin, Sokolov and Wakeham 1978, J. Phys. Chem. Ref. Data 7, 941-948). */
function logViscosity(kelvin: string): string {
  const cooler = `(293.15 - ${kelvin})`;
  return `${cooler} / (116 - ${cooler}) * (1.2378 - ${cooler} * (1.303e-3 - ${cooler} * (3.06e-6 + 2.55e-8 * ${cooler})))`;
}

/** The `diffusion` of the database statement comes first. Only a column reads the database's own. */
export function diffusionFields(
  { components, complexes }: Selection,
  statement: Item,
  items: readonly Item[],
  report: Report,
): (entry: Entry) => BoundField | undefined {
  const given = valueField(statement, "diffusion");
  const solutes = [...components, ...complexes.keys()].filter(
    ({ key }) => key !== "H2O" && key !== "e-",
  );
  if (
    given ||
    !items.some((item) => isItem(item, "column")) ||
    !solutes.some(({ diffusion }) => diffusion)
  )
    return () => given;
  const settled = items
    .filter((item) => isItem(item, "species", "fixed"))
    .flatMap((item) =>
      item.head.kind === "fixed" || valueField(item, "diffusion") ? item.head.names : [],
    )
    .map(({ text }) => readSpeciesName(text)?.name);
  const lacking = solutes
    .filter(({ name, diffusion }) => !diffusion && !settled.includes(name))
    .map(({ name }) => name);
  if (lacking.length > 0) {
    const more = lacking.length - MAX_NAMED;
    const names = listOf(more > 0 ? [...lacking.slice(0, MAX_NAMED), `${more} more`] : lacking);
    const message = `the database has no diffusion coefficient for ${names}, so ${TYPICAL} m2/s at 25 °C is taken`;
    report.warn("database", message, statement.at, {
      help: `to choose, declare it: species ${lacking[0]}; diffusion = ...`,
    });
  }
  return ({ diffusion: [at25, steepness] = [TYPICAL, 0], at }) => {
    const fluidity = `10^(${logViscosity("298.15")} - ${logViscosity(KELVIN)})`;
    return field(
      "diffusion",
      `${at25} m2/s * exp((${steepness}) * (1 / ${KELVIN} - 1 / 298.15)) * ${fluidity}`,
      at,
    );
  };
}
