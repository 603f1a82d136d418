import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Build } from "../../../library/build.js";
import { readParameters } from "../../../studies/fit/parameter-file.js";
import { folderWith, stoich } from "../../cli/stoich.js";
import { textOf } from "../../dsl/examples.js";
import { faultOf, near } from "../../engines.js";
import { observe, OMEXDIA } from "./fitting.js";

const PAGE = textOf("docs/fitting.md");
const blocks = (language) =>
  [...PAGE.matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, "g"))].map(([, text]) => text);
const FILES = { "bod.rnet": blocks("rnet")[0], "bod.csv": blocks("csv")[0] };
const FIT = ["fit", "bod.rnet", "--data", "bod.csv", "--params", "ultimate,k"];
const lastLine = ({ stdout }) => stdout.trim().split("\n").at(-1).split(",");

test("the manual's commands rank, fit, save and run", () => {
  const folder = folderWith(FILES);
  const results = blocks("sh")[0]
    .trim()
    .split("\n")
    .map((line) => stoich(line.split(" ").slice(1), folder));
  expect(results.map(({ status }) => status)).toEqual([0, 0, 0]);
  const [ranked, fitted, run] = results;
  expect(ranked.stdout).toMatch(/^output,parameter,normalised\nBOD,ultimate,[\d.]+\nBOD,k,0\.20/);
  expect(fitted.stdout).toMatch(
    /\nultimate,213\.8\d*,12\.3\d*,mg\/L,1,-0\.7[23]\d*,\nk,0\.547\d*,0\.10/,
  );
  expect(lastLine(run).map(Number)).toEqual([
    10,
    near(213.80941 * (1 - Math.exp(-5.4723749)), 1e-4),
  ]);
  const page = readFileSync(join(folder, "bod.html"), "utf8");
  const { panels, result } = JSON.parse(/id="data">(.*?)<\/script>/.exec(page)[1]);
  expect(panels[0].traces[0].values.at(-1)).toEqual(near(result.observations.at(-1).fitted, 1e-9));
});

test("the manual's profile is read for OMEXDIA", () => {
  const found = observe(new Build({ text: OMEXDIA, cells: 10 }), blocks("csv")[1]);
  expect(found[0]).toMatchObject({ value: near(290, 1e-12), uncertainty: near(29, 1e-12) });
  expect(found).toHaveLength(3);
});

test("bounds take a unit, and the saved file keeps what --set held", () => {
  const folder = folderWith(FILES);
  const more = [
    "k",
    "--set",
    "ultimate=0.2 g/L",
    "--bounds",
    "k=0.03..0.04 1/h",
    "--save-fit",
    "f.json",
    "--json",
  ];
  const { parameters } = JSON.parse(stoich([...FIT.slice(0, -1), ...more], folder).stdout);
  expect(parameters.k).toMatchObject({ value: 0.72, unit: "1/d", bound: "lower" });
  expect(JSON.parse(readFileSync(join(folder, "f.json"), "utf8")).parameters).toEqual({
    ultimate: { value: 200, unit: "mg/L" },
    k: { value: 0.72, unit: "1/d" },
  });
});

test("a fit that does not converge has status 3, and replaces no file", () => {
  const folder = folderWith({
    "m.rnet": "species A\nparam a = 1\noutput y = sqrt(2 - a)",
    "y.csv": "y,y_sd\n-1,0.1",
    "f.json": "older",
  });
  const { status, stderr } = stoich(
    "fit m.rnet --data y.csv --params a --save-fit f.json".split(" "),
    folder,
  );
  expect([status, stderr]).toEqual([3, expect.stringContaining("did not converge")]);
  expect(readFileSync(join(folder, "f.json"), "utf8")).toBe("older");
  expect(existsSync(join(folder, "f.json.partial"))).toBe(true);
});

test("the data are never written over", () => {
  const folder = folderWith(FILES);
  expect(stoich([...FIT, "--save-fit", "bod.csv"], folder).status).toBe(2);
  expect(readFileSync(join(folder, "bod.csv"), "utf8")).toBe(FILES["bod.csv"]);
});

const [STORED] = blocks("json");
const read = (text, network = FILES["bod.rnet"]) =>
  readParameters(new Build({ text: network }), "f.json", text);

test("a parameter file of version 1 is read with its units", () => {
  expect(read(STORED, FILES["bod.rnet"].replace("0.75 1/d", "1 1/h"))).toEqual([
    ["k", "0.547 1/d"],
  ]);
});

test.each([
  [STORED.slice(0, 40), "not a whole parameter file"],
  ["null", "not a parameter file"],
  [STORED.replace('"version": 1', '"version": 2'), "has version 2"],
  [STORED.replace("0.547", "null"), "k needs a number"],
  [STORED.replace('"k"', '"kk"'), "there is no parameter kk"],
  [STORED.replace("1/d", "m"), "not one in m"],
  [STORED.replace("1/d", ""), "saved as a plain number"],
])("a faulty parameter file is refused: %#", (text, message) => {
  const fault = faultOf(() => read(text));
  expect(fault.message).toMatch(/^f\.json:1:1: /);
  expect([fault.kind, fault.message]).toEqual(["model", expect.stringContaining(message)]);
});
