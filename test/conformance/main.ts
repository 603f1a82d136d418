// `npm run conformance -- DIR` compares Stoich with the results of other programs in that folder.

import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { geochemistry } from "./geochemistry.js";
import { sbml } from "./sbml.js";
import { seawater } from "./seawater.js";

/** The least share of the SBML cases that must pass. The others must be refused by name. */
const MIN_SHARE = 0.95;

function sbmlHolds(cases: string): boolean {
  const counts = { passed: 0, refused: 0, stopped: 0, wrong: 0 };
  for (const { name, verdict, detail } of existsSync(cases) ? sbml(cases) : []) {
    counts[verdict]++;
    if (verdict !== "passed") console.log(`${verdict.padEnd(7)} ${name}: ${detail}`);
  }
  const { passed, refused, stopped, wrong } = counts;
  const total = passed + refused + stopped + wrong;
  if (total === 0) {
    console.log(`FAILED  there is no SBML case in ${cases}`);
    return false;
  }
  console.log(
    `SBML: ${passed} of ${total} passed (${((100 * passed) / total).toFixed(1)}%), ` +
      `${refused} refused by name, ${stopped} stopped by another error, ${wrong} wrong`,
  );
  return passed >= MIN_SHARE * total && stopped + wrong === 0;
}

function allHold(title: string, outcomes: ReturnType<typeof geochemistry>): boolean {
  for (const { name, passed, detail } of outcomes)
    console.log(`${passed ? "passed " : "FAILED "} ${name}: ${detail}`);
  const count = outcomes.filter(({ passed }) => passed).length;
  console.log(`${title}: ${count} of ${outcomes.length} passed`);
  return count === outcomes.length;
}

const [given, ...extra] = process.argv.slice(2);
// npm runs a script in the package's folder, and notes where it was called from.
const folder = resolve(process.env.INIT_CWD ?? ".", given ?? "");
if (given === undefined || extra.length > 0 || !existsSync(folder)) {
  console.error(
    "usage: npm run conformance -- DIR, a folder with sbml/, pflotran/, phreeqc/ and carbonate.csv",
  );
  process.exitCode = 2;
} else {
  const results = [
    sbmlHolds(join(folder, "sbml")),
    allHold("Geochemistry", geochemistry(folder)),
    allHold("Seawater", seawater(folder)),
  ];
  process.exitCode = results.every(Boolean) ? 0 : 1;
}
