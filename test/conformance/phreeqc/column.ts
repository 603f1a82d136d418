// The deck j_column, against PHREEQC's limit on a fine grid, as means over its 80 cells.

import { join } from "node:path";
import { Build } from "../../../library/build.js";
import { runToEnd } from "../../../runtime/results.js";
import { start } from "./decks.js";
import { tableIn, worstMiss } from "./table.js";

const CELLS = 80;
const FEED = { "Ca+2": 1, "Mg+2": 0.5, "Cl-": 3, "Na+": 0, "K+": 0, "Br-": 0 };
const NAMES = Object.keys(FEED).map((ion) => ion.replace(/[+-].*/, ""));

const NETWORK = `${start(Object.keys(FEED).join(", "))}
exchanger X; capacity = 4 mmol/kg
water pores; pH = balance; total([Na+]) = 1.6; total([K+]) = 0.4; total([Cl-]) = 1; total([Br-]) = 1
water feed; pH = 7
initial = pores
param v = 0.2 m/d
column
  depth = 0.2 m; cells = ${CELLS}; porosity = 0.5; water_density = 1 kg/L; solid_density = 1 kg/L
  flow = 0.5 * v; solute_mixing = v * 0.01 m; top = feed
${Object.entries(FEED)
  .map(([ion, fed]) => `  top_flux [${ion}] = 0.5 * v * ${fed} mol/m3`)
  .join("\n")}
output pH, ${Object.keys(FEED)
  .map((ion, k) => `${NAMES[k]} = dissolved([${ion}]) in mol/kg`)
  .join(", ")}`;

/** Our limit comes from 80 and 160 cells, by Richardson's rule for a scheme of second order. */
export function compareWithColumn(folder: string) {
  const [coarse, fine] = [CELLS, 2 * CELLS].map((cells) => {
    const { simulator } = new Build({ text: NETWORK, file: join(folder, "column.rnet"), cells });
    return runToEnd(simulator, { parameters: new Map(), until: 345600, every: 43200, rtol: 1e-4 })
      .values as Record<string, number[][]>;
  });
  const pairs = tableIn(join(folder, "decks/j_column.limit.tsv")).map((row, n) => {
    const [time, cell] = [Math.floor(n / CELLS), n % CELLS];
    const limit = (name: string) =>
      (2 * (fine[name][time][2 * cell] + fine[name][time][2 * cell + 1]) -
        coarse[name][time][cell]) /
      3;
    return [row, Object.fromEntries([...NAMES, "pH"].map((name) => [name, limit(name)]))] as const;
  });
  const { size, text } = worstMiss(pairs);
  return { passed: size <= 1, detail: `${pairs.length} rows; the furthest is off by ${text}` };
}
