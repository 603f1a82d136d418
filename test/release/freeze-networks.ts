// Writes FOLDER/results/ from FOLDER/networks/, with the command line of a release:
// `npx tsx test/release/freeze-networks.ts RELEASE/dist/cli/stoich.cjs test/release/v1`.

import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sampleOf } from "./sampling.js";

const RTOL = "1e-9";
const SOLVER_FAILED = 3;
const [cli, folder] = process.argv.slice(2);

/** Nothing where the release finds no steady state. */
function solve(command, file, scenario) {
  const args = [cli, command, file, "--json", "--rtol", RTOL];
  if (scenario) args.push("--scenario", scenario);
  const options = { encoding: "utf8", maxBuffer: 1 << 30 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  if (command === "steady" && status === SOLVER_FAILED) return undefined;
  if (status !== 0) throw new Error(stderr);
  return sampleOf(JSON.parse(stdout));
}

mkdirSync(join(folder, "results"), { recursive: true });
for (const name of readdirSync(join(folder, "networks")).filter((name) => name.endsWith(".rnet"))) {
  const file = join(folder, "networks", name);
  const scenarios = readFileSync(file, "utf8").match(/(?<=^scenario )\w+/gm) ?? [];
  const results = [undefined, ...scenarios].map((scenario) => ({
    scenario,
    run: solve("run", file, scenario),
    steady: solve("steady", file, scenario),
  }));
  // A line for each output.
  const text = JSON.stringify(results).replace(/"[^"]+":\{"(unit|axes)"|\{"scenario"/g, "\n$&");
  writeFileSync(join(folder, "results", name.replace(/rnet$/, "json")), `${text}\n`);
}
