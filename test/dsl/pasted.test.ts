import { expect, test } from "vitest";
import { readNetwork } from "../../formats/index.js";
import { compile } from "../../library/index.js";
import { computed, filesOf, onlyError, read, UNITS } from "./reading.js";

test("10-3 in plain signs is a subtraction, with a warning that offers 1e-3", () => {
  const model = compile("output a = 10-3-2\noutput b = 10 - 3");
  expect(model.steady().values).toEqual({ a: 5, b: 7 });
  expect(model.warnings).toEqual([expect.stringMatching(/:1:12: warning[^]*1e-3/)]);
});

const warningsOf = (text) => readNetwork(text).diagnostics.map(({ fix }) => fix?.text);

const BROKEN = [
  "2.5 × 10 − 3",
  "2.5×10−3",
  "2.5 x 10-3",
  "2.5x10-3",
  "2.5 X 10 – 3",
  "2.5·10 -3",
  "2.5 E-3",
  "2.5e −3",
  "2.5 e - 3",
];

test.each(BROKEN)("%s is one number, in a file, a setting and both kinds of table", (text) => {
  expect(computed(`1 / ${text}`)).toBe(400);
  expect(computed(`${text} m in mm`, UNITS)).toBeCloseTo(2.5, 12);
  expect(warningsOf(`output a = ${text}`)).toEqual(["2.5e-3"]);
  expect(computed("k_a", `table {row}_{column}\n  of a b\n  k ${text} 1`)).toBe(0.0025);
  expect(readNetwork("param k = 1").quantity(text, { parameter: "k" })).toEqual({ value: 0.0025 });
});

test.each([
  ...BROKEN.map((text) => [text, 0.0025]),
  ["2.5 * 10 -3", 0.0025],
  ["2.5 × 10^(-3)", 0.0025],
  ["2.5 × 103", 2500],
  ["-10⁻³", -0.001],
  ["10^3", 1000],
])("the cell %s is %d", (text, value) => {
  const files = filesOf({ "t.csv": `time,v\n0,${text}` });
  expect(read('forcing v = table("t.csv")', { files }).forcings[0].values).toEqual([value]);
});

test.each([
  ["2.5 * 10 -3", 22, ["2.5e-3"]],
  ["2.5 * 10-3", 22, ["2.5e-3"]],
  ["2.5 * 10 − 3", 22, ["2.5e-3"]],
  ["2.5 * 10 - 3", 22, ["2.5e-3"]],
  ["10 − 3", 7, ["1e-3"]],
  ["10 − 4.5", 5.5, ["10^-4.5"]],
  ["2 * 10 - 3", 17, []],
  ["2 × 10 + 3", 23, []],
  ["20 / 10 − 3", -1, []],
  ["110 − 3", 107, []],
])("%s stays arithmetic", (text, value, offers) => {
  expect([computed(text), warningsOf(`output a = ${text}`)]).toEqual([value, offers]);
});

test.each(["2.5 × 103", "2.5 x 103", "2.5·103"])("%s may be either, and is refused", (text) => {
  expect(onlyError(`output a = ${text}`)).toMatch(/write 2.5e3/);
});

test("the terms of an equation are no number", () => {
  expect(warningsOf("species E, B, C\nreaction r: 2 E + 3 B -> C; k = 1")).toEqual([]);
});

test.each([
  ["0.1 d − 1", "1/d", 0.1],
  ["−0.1 h -1", "1/d", -2.4],
  ["5 m 2", "cm2", 5e4],
  ["2 × 10 − 3 mmol m − 2 d − 1", "umol/m2/d", 2],
  ["5 m − 2 m", "m", 3],
  ["5 mg/kg − 1", "1", 5e-6 - 1],
  ["5 d-1 m - 2 m d-1", "m/d", 3],
  ["6 d / 2 d − 1", "1", 2],
])("the unit of %s is read", (text, unit, value) => {
  expect(computed(`k in ${unit}`, `${UNITS}param k = ${text}`)).toBeCloseTo(value, 10);
});

test("an exponent may stand apart in a heading, a field and a setting", () => {
  const files = filesOf({ "t.csv": "time,v (m 3 s − 1)\n0,1" });
  const text = `${UNITS}forcing v = table("t.csv"); unit = L s - 1\nparam k = 1 1/d`;
  expect(read(text, { files }).forcings[0]).toMatchObject({
    values: [86400],
    unit: { label: "m3 s-1" },
  });
  const { quantity } = readNetwork(text, { files });
  expect(quantity("2 h − 1", { parameter: "k" })).toEqual({ value: 48 });
  expect(onlyError(`${UNITS}param a = 5 d - 1`)).toMatch(/same dimension/);
});
