// Bundles the benchmark and runs it.

import { bundle } from "./bundle.js";

await bundle({
  entryPoints: ["test/bench/main.ts"],
  packages: "external",
  platform: "node",
  format: "esm",
  splitting: true,
  outdir: "dist/bench",
});
await import("../dist/bench/main.js");
