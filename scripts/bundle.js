// Bundles with esbuild. As in Vite, an import that ends in ?raw gives the file's text.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";

const raw = {
  name: "raw",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /\?raw$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.slice(0, -"?raw".length)),
      suffix: "?raw",
    }));
    onLoad({ filter: /\.ts$/ }, ({ path, suffix }) =>
      suffix === "?raw" ? { contents: readFileSync(path, "utf8"), loader: "text" } : undefined,
    );
  },
};

export const bundle = (options) =>
  build({ bundle: true, logLevel: "warning", plugins: [raw], ...options });
