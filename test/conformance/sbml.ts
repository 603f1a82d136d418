// Runs cases of the SBML Test Suite: imports each model, runs it at the default tolerances and
// compares the results.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { formatDiagnostic } from "../../dsl/index.js";
import { importSbml, type Imported } from "../../formats/sbml/import.js";
import { compile } from "../../library/index.js";

export interface Outcome {
  readonly name: string;
  /** `refused` names a feature, `stopped` is any other error, and `wrong` a result that differs. */
  readonly verdict: "passed" | "refused" | "stopped" | "wrong";
  readonly detail: string;
}

function settingsIn(text: string) {
  const pairs = text.split(/\r?\n/).map((line) => line.split(":").map((part) => part.trim()));
  const entry = (key: string) => pairs.find(([name]) => name === key)?.[1] ?? "";
  return {
    number: (key: string) => Number(entry(key)),
    list: (key: string) =>
      entry(key)
        .split(/[\s,]+/)
        .filter(Boolean),
  };
}

/** Where the results first break the suite's rule, if they do. */
function difference(imported: Imported, stem: string): string | undefined {
  const { number, list } = settingsIn(readFileSync(`${stem}-settings.txt`, "utf8"));
  const [, ...lines] = readFileSync(`${stem}-results.csv`, "utf8").trim().split(/\r?\n/);
  const expected = lines.map((line) => line.split(",").map(Number));
  const ids = list("variables");
  const outputs = ids.map((id, k) => {
    const measure = (["amount", "concentration"] as const).find((one) => list(one).includes(id));
    return `output checked_${k} = ${imported.expressionFor(id, measure)}\n`;
  });
  const { time, values } = compile(imported.text + outputs.join("")).run({
    until: number("start") + number("duration"),
    every: number("duration") / number("steps"),
  });
  const skipped = Math.round((number("start") * number("steps")) / number("duration"));
  if (time.length - skipped !== expected.length)
    return `${time.length - skipped} rows, not ${expected.length}`;
  for (const [row, [at, ...wanted]] of expected.entries()) {
    for (const [k, id] of ids.entries()) {
      const found = Number(values[`checked_${k}`][row + skipped]);
      const allowed = number("absolute") + number("relative") * Math.abs(wanted[k]);
      if (!(Math.abs(found - wanted[k]) <= allowed))
        return `${id} is ${found} at time ${at}, not ${wanted[k]}`;
    }
  }
  return undefined;
}

function outcomeOf(folder: string, number: string, name: string): Outcome {
  const outcome = (verdict: Outcome["verdict"], detail = "") => ({ name, verdict, detail });
  try {
    const text = readFileSync(join(folder, name), "utf8");
    const { imported, diagnostics } = importSbml({ file: name, text });
    if (!imported) {
      const isNamed = diagnostics.every(({ code }) => code === "unsupported");
      if (isNamed) return outcome("refused", diagnostics[0].message);
      return outcome("stopped", diagnostics.map(formatDiagnostic).join("\n"));
    }
    const differs = difference(imported, join(folder, number));
    return differs === undefined ? outcome("passed") : outcome("wrong", differs);
  } catch (error) {
    return outcome("stopped", error instanceof Error ? error.message : String(error));
  }
}

/** `cases` has a numbered folder for each case. Every Level 2 or 3 model in one is run. */
export function* sbml(cases: string): Iterable<Outcome> {
  for (const number of readdirSync(cases).sort()) {
    if (!/^\d+$/.test(number)) continue;
    const folder = join(cases, number);
    for (const name of readdirSync(folder).sort())
      if (/-sbml-l[23]v\d\.xml$/.test(name)) yield outcomeOf(folder, number, name);
  }
}
