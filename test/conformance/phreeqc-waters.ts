// Waters that PHREEQC 3 has speciated, each of which needs another part of its databases.

import { dirname, join, resolve } from "node:path";
import { Build } from "../../library/build.js";
import { readText } from "../../library/files.js";
import { runToEnd } from "../../runtime/results.js";

/** PHREEQC's values have six digits, and its water is a little denser than at saturation. */
const TOLERANCE = 1e-4;

/** PHREEQC's value of each output of the network with that name. */
export const WATERS: Record<string, Record<string, number>> = {
  alkalinity_chromium: { TA: -0.11083 },
  alkalinity_temperature: { TA: -0.0414883 },
  llnl_co2_gamma: { CO2: 0.0156118, SI: 0.480483 },
  llnl_option: { I: 0.0100001 },
  phase_case: { SI: -6.65967 },
  wateq4f_polysulfide: { "HS-": 0.302631, SI: 1.47765 },
};

export function compareWithWater(folder: string, name: string) {
  const path = join(folder, "mismatches", `${name}.rnet`);
  const read = (file: string) => ({ file, text: readText(resolve(dirname(path), file)) });
  const { simulator } = new Build({ text: readText(path), files: { read } });
  const { values } = runToEnd(simulator, { parameters: new Map<number, number>() });
  const misses = Object.entries(WATERS[name]).flatMap(([output, expected]) =>
    Array.from(values[output], (value) => Math.abs(+value / expected - 1)),
  );
  const worst = Math.max(...misses);
  const detail = `${misses.length} values; the furthest is off by ${worst.toExponential(1)}`;
  return { passed: misses.length > 0 && worst <= TOLERANCE, detail };
}
