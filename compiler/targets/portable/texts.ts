// A bundle holds these texts in place of this file; see scripts/bundle.js.

// eslint-disable-next-line @typescript-eslint/no-restricted-imports
import { readFileSync } from "node:fs";

const text = (name: string) =>
  readFileSync(new URL(`../../../math/${name}`, import.meta.url), "utf8");

/** The files of math/ that hold portable functions. */
export const SOURCES = [
  text("portable.ts"),
  text("arrays.ts"),
  text("special.ts"),
  text("table.ts"),
  text("speciation/problem.ts"),
  text("speciation/distribution.ts"),
  text("speciation/basis.ts"),
  text("speciation/newton.ts"),
  text("speciation/balance.ts"),
  text("speciation/minerals.ts"),
  text("speciation/search.ts"),
  text("speciation/solve.ts"),
];
