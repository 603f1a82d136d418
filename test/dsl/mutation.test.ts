// Every parser, on damaged copies of valid input. FUZZ_EFFORT=100 FUZZ_SEED=7 makes a long, new run.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { formatDiagnostic } from "../../dsl/index.js";
import { decode } from "../../formats/encoding.js";
import { readNetwork } from "../../formats/index.js";
import { importSbml } from "../../formats/sbml/import.js";
import { sheetText } from "../../formats/workbook/sheet.js";
import { Build } from "../../library/build.js";
import { readState } from "../../library/state-file.js";
import { generate } from "../../library/targets.js";
import { StoichError } from "../../runtime/errors.js";
import { printParameters, readParameters } from "../../studies/fit/parameter-file.js";
import { readCases } from "../../studies/sweep/cases.js";
import { readVary } from "../../studies/sweep/vary.js";
import { PFLOTRAN, PHREEQC, recipe } from "../formats/database/databases.js";
import { partsOf, zipped } from "../formats/workbooks.js";
import { observe } from "../studies/fit/fitting.js";
import { EXAMPLE_FILES, EXAMPLES, NAMED_EXAMPLES, textOf } from "./examples.js";
import { mutated, seeded } from "./mutation.js";
import { filesOf } from "./reading.js";

const EFFORT = Number(process.env.FUZZ_EFFORT ?? 1);
const SEED = Number(process.env.FUZZ_SEED ?? 2008);
const LOCATED = /^[\w.]+:\d+:\d+: /;

/** Gives the first input for each different fault. */
function fuzz(name: string, rounds: number, originals: string[], check: (text: string) => void) {
  test(`damaged ${name} give a sound result or a worded refusal`, { timeout: 0 }, () => {
    const random = seeded(SEED);
    const faults = new Map<string, string>();
    for (const text of originals) check(text);
    for (let round = 0; round < rounds * EFFORT; round++) {
      let text = originals[random(originals.length)];
      for (let count = random(3); count >= 0; count--) text = mutated(text, random);
      try {
        check(text);
      } catch (error) {
        if (error instanceof StoichError && (error.kind === "usage" || LOCATED.test(error.message)))
          continue;
        const fault = String(error.stack).split("\n", 2).join();
        if (!faults.has(fault)) faults.set(fault, text);
      }
    }
    expect([...faults].slice(0, 5)).toEqual([]);
  });
}

function expectFinite(data: unknown) {
  const parts = new Set([data]);
  for (const part of parts) {
    for (const [key, value] of Object.entries(part ?? {})) {
      // What stands in for a faulty expression has an empty name.
      if (key === "name" && value === "") throw new Error("a stand-in is left");
      if (key === "times" || key === "values") expect(value.every(Number.isFinite)).toBe(true);
      else if (key !== "at" && typeof value === "object") parts.add(value);
    }
  }
}

function expectVerdict(result: unknown, diagnostics) {
  expect(diagnostics.some(({ severity }) => severity === "error")).toBe(result === undefined);
  for (const diagnostic of diagnostics) {
    expect(diagnostic.code, diagnostic.message).not.toBe("internal");
    expect(formatDiagnostic(diagnostic)).toMatch(LOCATED);
  }
}

function checkNetwork(text: string, files = EXAMPLE_FILES) {
  const { network, diagnostics } = readNetwork(text, { files });
  expectVerdict(network, diagnostics);
  expectFinite(network);
}

/** What cannot be decoded or unpacked throws a plain `Error`, which its caller locates. */
function checkBytes(read: () => string) {
  try {
    read();
  } catch (error) {
    if (error.constructor !== Error || !/^(it|this|line) /.test(error.message)) throw error;
  }
}

const NETWORKS = EXAMPLES.map(({ text }) => text);
const UNITS = 'units; time = d; concentration = umol/L; start = "2024-01-01 00:00 +01:00"\n';
const BOTTLE = new Build({
  text: `${UNITS}species O2\nparam k = 1 1/d\nparam T = 4 degC\nreaction r: O2 ->; k = k`,
});
const TABLES = [
  'Station 4\n\ntime,O2 (mM),k\nh,,1/d\n0,1.5,2\n12,"2,5e1",3\n',
  "date;time;O2;k\r\n13.01.2024;12:00;1.234,5;1\r\n2 Mar 24;6:00 pm;−2×10⁻¹;2\r\n",
  "# date\tO2\tk\n2024-01-13T00:00Z\t1\t2\n2024-02-13T00:00+02:00\t3\t4\n",
];
const PARTS =
  partsOf(`<row r="2"><c r="B2" t="s"><v>0</v></c><c t="inlineStr"><is><t>a</t></is></c></row>
  <row><c s="1"><v>45304.5</v></c><c s="2"><f>A1</f><v>2</v></c></row>`);
const SBML = await generate(
  new Build({ text: textOf("test/sbml/networks/bottle.rnet") }),
  new Map(),
  "sbml",
  "bottle",
);

fuzz("networks", 600, [textOf("networks/schelde.rnet"), ...NETWORKS], (text) => checkNetwork(text));

fuzz("networks, once compiled,", 100, NETWORKS, (text) => {
  void new Build({ text, files: EXAMPLE_FILES, engine: "js" }).simulator;
});

fuzz("forcings", 200, TABLES, (csv) =>
  checkNetwork(`${UNITS}forcing O2 = table("t")`, filesOf({ t: csv })),
);

fuzz("grids", 100, [NAMED_EXAMPLES["burial.csv"]], (csv) =>
  checkNetwork(`${UNITS}function f(rain, O2) = table("t")`, filesOf({ t: csv })),
);

fuzz("observations", 200, TABLES, (csv) => {
  for (const { time = 0, value } of observe(BOTTLE, csv)) expectFinite({ values: [time, value] });
});

fuzz("cases", 100, ["Cases\nsite;k [1/h];T\nA;0,5;4\nB;2;-1\n"], (text) =>
  expectFinite(readCases({ file: "c.csv", text }, BOTTLE).columns),
);

fuzz("ranges", 100, ["k=linspace(1,3,3) 1/h", "k=lognormal(2,0.3)", "T=4 degC,280 K"], (text) =>
  expectFinite(readVary(text, BOTTLE)),
);

fuzz("databases", 100, [PHREEQC, PFLOTRAN], (database) => {
  const { text, files } = recipe(database, "components = H+, Ca+2, CO3-2; temperature = 10 degC");
  checkNetwork(text, files);
});

fuzz("SBML files", 60, [...SBML.files.values()], (text) => {
  const { imported, diagnostics } = importSbml({ file: "m.xml", text });
  expectVerdict(imported, diagnostics);
});

const SAVED = new Build({ text: textOf("test/domains/fixtures/version-1.rnet") });
fuzz("state files", 200, [textOf("test/domains/fixtures/version-1.json")], (text) =>
  expectFinite({ values: [readState(SAVED, "s.json", text, []).time] }),
);

fuzz("parameter files", 100, [printParameters("n", { k: { value: 2, unit: "1/h" } })], (text) => {
  readParameters(BOTTLE, "p.json", text);
});

fuzz("workbooks", 100, [Object.values(PARTS).join("\0")], (text) => {
  const parts = Object.keys(PARTS).map((name, k) => [name, text.split("\0")[k] ?? ""]);
  checkBytes(() => sheetText(zipped(Object.fromEntries(parts), 0)));
});

const ARCHIVE = readFileSync("test/formats/fixtures/xlsxwriter-1904.xlsx", "latin1");
fuzz("archives and encodings", 40, [ARCHIVE, "\xFF\xFEa\0,\0b\0", "a \xB5 \xC2\xB5"], (text) => {
  const bytes = Buffer.from(text, "latin1");
  checkBytes(() => (text.startsWith("PK") ? sheetText(bytes) : decode(bytes)));
});
