import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sbmlDocument } from "../../compiler/targets/sbml/document.js";
import { Symbols } from "../../compiler/targets/sbml/symbols.js";
import { formatDiagnostic } from "../../dsl/index.js";
import { compile } from "../../library/index.js";
import { read } from "../../library/pipeline.js";
import { folderWith, ROOT, stoich } from "../cli/stoich.js";
import { translated, valuesAt } from "../formats/sbml/writing.js";

function exported(text: string, file = "network.rnet", scenario?: string) {
  const document = sbmlDocument(read({ text, file, scenario }).network);
  return { xml: document.text ?? "", told: document.diagnostics.map(formatDiagnostic).join("\n") };
}

test.each([
  ["test/sbml/networks/bottle.rnet", undefined],
  ["test/sbml/networks/reservoir.rnet", undefined],
  ["test/sbml/networks/tide.rnet", undefined],
  ["networks/schelde.rnet", "sewage_treatment"],
  ["networks/schelde.rnet", "fertiliser_spill"],
])("%s %s gives the same results after a round trip", (path, scenario) => {
  const file = join(ROOT, path);
  const text = readFileSync(file, "utf8").replace(/^(output| +spinup) .*/gm, "");
  const { network } = read({ text, file, scenario });
  const { time, values, places = [""] } = compile(text, { file, scenario }).run({ rtol: 1e-10 });
  const { xml, told } = exported(text, file, scenario);
  expect(told).not.toContain("error");
  const [until, every] = [time[time.length - 1] - time[0], time[1] - time[0]];
  const back = compile(translated(xml)).run({ until, every, rtol: 1e-10 }).values;
  const ids = new Symbols();
  for (const { name } of [...network.species, ...network.variables]) {
    places.forEach((place, cell) => {
      const id = ids.id(places.length > 1 ? `${name}_${place}` : name);
      const expected = values[name].map((entry) => [entry].flat()[cell]);
      const errors = expected.map((value, row) => Math.abs(Number(back[id][row]) - value));
      expect(Math.max(...errors), id).toBeLessThanOrEqual(
        1e-6 * Math.max(...expected.map(Math.abs)),
      );
    });
  }
});

test("values keep their own units, and parameters their formulas", () => {
  const { xml } = exported(`units; time = d; concentration = umol/L
species A; unit = mmol/L
param half_life = 12 h
param k = ln(2) / half_life
reaction decay: A ->; k = k
initial; [A] = 8`);
  expect(xml).toContain('id="half_life" name="half_life (h)" constant="true" value="12"');
  expect(valuesAt(1, xml).A).toBeCloseTo(2, 7);
  expect(valuesAt(1, xml, { half_life: 8 }).A).toBeCloseTo(1, 7);
});

const ACID = "species HA, A-, H+\nequilibrium acid: HA <=> H+ + A-; pK = 5\n";
const BOX = "species A\nwater w; [A] = 1\nbox; inflow w = 9; volume = ";

test.each([
  [
    "a column",
    "species A; diffusion = 1\nwater w\ncolumn; depth = 1; cells = 3; porosity = 0.5; top = w",
  ],
  ["an activity model", `${ACID}activity davies`],
  ["the function erf", "species A\nreaction r: -> A; rate = erf(t)"],
  ["an event that sets pH", `${ACID}at 1; pH = 4`],
  ["an event that changes the size", `${BOX}V\nparam V = 1\nat 1; V = 2`],
  ["a volume that can jump", `${BOX}if t < 1 then 1 else 2`],
  [
    "a speciation that changes",
    `${ACID}water w; total([HA]) = 1 + t\nbox; volume = 1; inflow w = 1`,
  ],
  ["that b follows", "species A\nparam a = 1\nparam b = a\nat 1; a = 2\nat 2; b = 3"],
])("refuses %s", (words, text) => {
  const { xml, told } = exported(text);
  expect(xml).toBe("");
  expect(told).toMatch(new RegExp(`^network.rnet:\\d+:\\d+: error: SBML cannot express ${words}`));
});

test("warns where one event can set off another", () => {
  const events = "species A\nparam a = 0\nparam b = 0\nwhen a > 0; b = 1\nat 1; ";
  expect(exported(`${events}a = 1`).told).toMatch(/^network.rnet:4:1: warning: another event/);
  expect(exported(`${events}b = 2`).told).toBe("");
});

test("the command writes the file, and warns of what it leaves out", () => {
  const folder = folderWith();
  const { status, stderr } = stoich(["build", "schelde", "--target", "sbml"], folder);
  expect(status).toBe(0);
  expect(stderr).toMatch(/leaves out the spin-up and \d+ outputs/);
  expect(stderr).toContain("equilibria are written as fast reactions");
  expect(stoich(["import", "schelde.xml"], folder).stdout).toContain("equilibrium carbonic:");
});
