// Bundles with esbuild. A bundle cannot read the source of math/, so the texts go into it.

import { readFileSync } from "node:fs";
import { build } from "esbuild";

const portableTexts = {
  name: "portable-texts",
  setup({ onLoad }) {
    onLoad({ filter: /portable[\\/]texts\.ts$/ }, ({ path }) => {
      const names = [...readFileSync(path, "utf8").matchAll(/text\("(.+)"\)/g)];
      const texts = names.map(([, name]) => readFileSync(`math/${name}`, "utf8"));
      return { contents: `export const SOURCES = ${JSON.stringify(texts)};` };
    });
  },
};

export const bundle = (options) =>
  build({ bundle: true, logLevel: "warning", plugins: [portableTexts], ...options });
