import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LineThinner, MapThinner } from "../../studies/report/thinning.js";
import { folderWith, stoich } from "../cli/stoich.js";
import { textOf } from "../dsl/examples.js";
import { COLUMN, DECAY, reportOf } from "./pages.js";

const ACID = `units; time = d; concentration = mmol/L
species H+, HA, A-
equilibrium acid: HA <=> H+ + A-; K = 1 mmol/L
reaction dose: -> H+; rate = 3 mmol/L/d
reaction neutralise: H+ ->; rate = 1 mmol/L/d
initial; total([HA]) = 4; pH = 3
run; until = 1 d
`;

const last = ({ tracks: [{ series }] }) => series.values.at(-1);

test("every scenario is solved with the same flags, and one that fails costs no other", () => {
  const text = `${DECAY}scenario fast
  param k = 0.3 1/d
scenario runaway
  reaction boom: -> A; rate = 1 L/mmol/d * [A]^2
`;
  const { data, stdout, stderr } = reportOf("run", text, ["--scenario", "fast", "--until", "5"]);
  const [fast, plain, runaway] = data.cases;
  expect(data.cases.map(({ scenario }) => scenario)).toEqual(["fast", undefined, "runaway"]);
  expect(last(fast)).toBeCloseTo(10 * Math.exp(-1.5), 4);
  expect(last(plain)).toBeCloseTo(10 * Math.exp(-0.5), 4);
  expect(Number(stdout.trim().split(",").at(-1))).toBeCloseTo(last(fast), 5);
  expect(runaway.failure).toContain("error");
  expect(stderr).toContain("scenario runaway failed");
  const [loss] = data.budgets.results[0].terms;
  expect(loss.value).toBeCloseTo(10 * Math.exp(-1.5) - 10, 4);
});

test("--set reaches the plots and is marked in the settings", () => {
  const { data } = reportOf("run", DECAY, ["--set", "k=0.01 1/h"]);
  expect(last(data.cases[0])).toBeCloseTo(10 * Math.exp(-2.4), 4);
  expect(data.parameters).toEqual([{ name: "k", value: 0.24, unit: "1/d", given: true }]);
});

test("--method is the report's too", () => {
  const { data } = reportOf("run", ACID, ["--method", "fna"]);
  expect(Object.fromEntries(data.settings)).toMatchObject({ Method: "fna", Integrator: "bdf" });
  // [H+] + [HA] has risen from 3 to 5, where [HA] = 4 [H+] / (1 + [H+]).
  const { series } = data.cases[0].tracks.find(({ name }) => name === "H+");
  expect(series.values.at(-1)).toBeCloseTo(Math.sqrt(5), 4);
});

test("a column's steady profile is the closed form's", () => {
  const [{ along, values }] = reportOf("steady", COLUMN).data.cases[0].tracks[0].profiles;
  expect(along).toHaveLength(100);
  along.forEach((x, k) => expect(values[k]).toBeCloseTo(Math.cosh(4 - x) / Math.cosh(4), 3));
});

test("the pH budget has each process's rate, less what the buffer takes up", () => {
  // With [H+] = K, the acid binds 4 K / (K + [H+])^2 = 1 proton for each that stays free.
  const { terms, stacks } = reportOf("run", ACID).data.cases[0].acidity;
  expect(terms).toEqual(["dose", "neutralise"]);
  expect(stacks[0].values.map(([first]) => first)).toEqual([1.5, -0.5]);
});

test.each([
  [["--report", "model.rnet"], "model.rnet"],
  [["--report", "a.html", "--out", "./a.html"], "name the same file"],
  [["--report", "missing/a.html"], "missing/a.html"],
])("%j is refused before any work", (flags, words) => {
  const folder = folderWith({ "model.rnet": DECAY });
  const { status, stdout, stderr } = stoich(["run", "model.rnet", ...flags], folder);
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringContaining(words)]);
  expect(readFileSync(join(folder, "model.rnet"), "utf8")).toBe(DECAY);
  expect(existsSync(join(folder, "a.html"))).toBe(false);
});

test("thinning keeps the ends, the order and the extremes, within its room", () => {
  const lists = fc.array(fc.integer({ min: -999, max: 999 }), {
    minLength: 2,
    maxLength: 300,
    size: "max",
  });
  const extremes = (values) => [Math.min(...values), Math.max(...values)];
  const property = fc.property(lists, fc.integer({ min: 4, max: 40 }), (values, most) => {
    const thinner = new LineThinner(values.length, most);
    const mapper = new MapThinner(values.length, [0, 1], most);
    values.forEach((value, k) => {
      thinner.add([k, value]);
      mapper.add(k, [value, 0]);
    });
    const [line, map] = [thinner.line(), mapper.map()];
    expect(line.values).toEqual(line.along.map((k) => values[k]));
    expect(extremes(line.values)).toEqual(extremes(values));
    expect(extremes(map.values.map(([value]) => value))).toEqual(extremes(values));
    for (const along of [line.along, map.time]) {
      expect(along.length).toBeLessThanOrEqual(most);
      expect([along[0], along.at(-1)]).toEqual([0, values.length - 1]);
      expect(along).toEqual([...new Set(along)].sort((a, b) => a - b));
    }
  });
  fc.assert(property, { seed: 1 });
});

const documented = ["docs/reports.md", "docs/playground.md"].flatMap(
  (page) => textOf(page).match(/^stoich .*/gm) ?? [],
);

test.each(documented)("%s", (line) => {
  const [folder, args] = [folderWith(), line.split(" ").slice(1)];
  const { status, stderr } = stoich(args, folder);
  expect([status, stderr]).toEqual([0, expect.not.stringMatching(/warning|error/)]);
  expect(readdirSync(folder)).toEqual([args.at(-1)]);
});
