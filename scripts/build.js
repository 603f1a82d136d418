// Bundles the command line and the library into dist/, with their type declarations.

import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { bundle } from "./bundle.js";

const node = (args, options) =>
  execFileSync(process.execPath, args, { stdio: ["ignore", 2, 2], ...options });
/** These are large, and only some commands load them. */
const external = [
  "@babel/parser",
  "ts-morph",
  "prettier",
  "cli-progress",
  "@xmldom/xmldom",
  "nerdamer",
  "katex",
  "@viz-js/viz",
  "piscina",
  "vscode-languageserver",
  "vscode-languageserver-textdocument",
];
const common = { platform: "node", target: "node20", external };

const quick = process.argv.includes("--no-types");
rmSync(quick ? "dist/cli/main.cjs.cache" : "dist", { recursive: true, force: true });
await bundle({
  ...common,
  entryPoints: {
    "cli/main": "cli/main.ts",
    "cli/stoich": "cli/launch.ts",
    "cli/sweep-thread": "cli/sweep/thread.ts",
    "cli/sweep-task": "cli/sweep/task.ts",
  },
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  format: "cjs",
  minify: true,
  // A script that is run from V8's cache has `require`, but neither `import()` nor `import.meta`.
  supported: { "dynamic-import": false },
  define: { "import.meta.filename": "__filename" },
});
await bundle({
  ...common,
  entryPoints: ["library/index.ts", "runtime/index.ts"],
  outdir: "dist",
  format: "esm",
  splitting: true,
  platform: "browser",
  external: [...external, "node:*"],
});
await import("./build-web.js");
chmodSync("dist/cli/stoich.cjs", 0o755);
node(["dist/cli/stoich.cjs", "run", "schelde"], {
  stdio: ["ignore", "ignore", 2],
  env: { ...process.env, STOICH_WRITE_CACHE: "1" },
});
if (!quick) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  node([
    tsc,
    "--noEmit",
    "false",
    "--declaration",
    "--emitDeclarationOnly",
    "--outDir",
    "dist/types",
  ]);
}
