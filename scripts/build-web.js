// Bundles the playground, and the script of the reports, into dist/web/.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundle } from "./bundle.js";

const outdir = "dist/web";
const common = {
  minify: true,
  format: "iife",
  target: "es2022",
  outdir,
  metafile: true,
};

/** The page starts a worker from the text of this function; see web/play/page/remote.ts. */
const worker = (name) => ({
  entryPoints: [`web/play/${name}.ts`],
  banner: { js: `(self.stoichWorkers ??= {})["${name}"] = function () {` },
  footer: { js: "};" },
});

const bundles = [
  {
    entryPoints: ["index.html", "page.css", "page.ts", "offline-worker.ts"].map(
      (name) => `web/play/${name}`,
    ),
    loader: { ".html": "copy" },
  },
  worker("solver-worker"),
  worker("derivation-worker"),
  { entryPoints: { report: "web/reports.ts" } },
];
const results = await Promise.all(bundles.map((options) => bundle({ ...common, ...options })));

// The licences of the bundled libraries ask that their notices go wherever their code does.
const packages = results
  .flatMap(({ metafile }) => Object.keys(metafile.inputs))
  .flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
const notices = [".", ...new Set(packages.sort())].map((folder) => {
  const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `===== ${name} =====\n\n${file ? readFileSync(join(folder, file), "utf8") : license}\n`;
});
writeFileSync(join(outdir, "licences.txt"), notices.join("\n"));
