import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** The folders that each folder may import. `math` is open to all. */
const MAY_IMPORT = {
  math: [],
  dsl: [],
  formats: ["dsl"],
  "formats/workbook": ["dsl"],
  compiler: ["dsl"],
  runtime: [],
  generated: ["runtime"],
  explain: ["dsl", "compiler", "runtime"],
  library: ["dsl", "formats", "compiler", "runtime", "explain"],
  studies: ["dsl", "formats", "compiler", "runtime", "library"],
  editor: ["dsl", "formats", "compiler", "library"],
};
const USE_NODE = ["formats/workbook", "library", "studies", "editor"];
const FOLDERS = [
  "dsl",
  "formats",
  "compiler",
  "runtime",
  "explain",
  "library",
  "studies",
  "editor",
  "web",
  "cli",
  "generated",
  "test",
];

function importBoundary([folder, allowed]) {
  const patterns = FOLDERS.filter((other) => other !== folder && !allowed.includes(other)).map(
    (other) => ({
      regex: `^(\\.\\./)+${other}/`,
      allowTypeImports: folder === "compiler" && other === "runtime",
      message: `${folder}/ may not import ${other}/.`,
    }),
  );
  if (!USE_NODE.includes(folder))
    patterns.push({ regex: "^node:", message: "This also runs in a browser." });
  return {
    files: [`${folder}/**/*.ts`],
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
  };
}

export default defineConfig(
  { ignores: ["dist/", "test/release/v*/"] },
  js.configs.recommended,
  typescript.configs.strict,
  { files: ["**/*.js"], languageOptions: { globals: { process: "readonly", URL: "readonly" } } },
  {
    files: ["editor/vscode/*.cjs"],
    languageOptions: { sourceType: "commonjs", globals: { process: "readonly" } },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  Object.entries(MAY_IMPORT).map(importBoundary),
);
