// Writes the three TypeScript kernels of generated/: a pH box, a column and a large network.

import { execFileSync } from "node:child_process";

for (const [network, target] of [
  ["schelde", "ts"],
  ["omexdia", "ts"],
  ["sedchem", "ts-chemistry"],
]) {
  const args = ["build", `networks/${network}.rnet`, "--target", target, "--out", "generated"];
  execFileSync(process.execPath, ["dist/cli/stoich.cjs", ...args], { stdio: "inherit" });
}
