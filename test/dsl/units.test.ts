import { describe, expect, test } from "vitest";
import { readNetwork } from "../../formats/index.js";
import { computed, onlyError, read, UNITS, valueOf } from "./reading.js";

test.each([
  ["1 yr in d", 365.25],
  ["10 mmol/m3 in umol/L", 10],
  ["3 uM in nmol/cm3", 3],
  ["100 m3/s in L/min", 6e6],
  ["6 cm^2/yr in m2/d", 6e-4 / 365.25],
  ["20 mmol m-2 d-1 in umol/cm2/d", 2],
  ["1 mol/(m2*d) in mmol/m2/h", 1000 / 24],
  ["0.1 1/d in 1/h", 0.1 / 24],
  ["4 (mol/L)^0.5 in (mmol/L)^(1/2)", 4 * Math.sqrt(1000)],
  ["sqrt(9 m2) in cm", 300],
  ["12 degC in K", 285.15],
  ["-1 degC in K", 272.15],
  ["20 degC - 5 degC in K", 15],
  ["12 degC + 3 K in degC", 15],
  ["30 degC - 293.15 K + 5 degC in degC", 15],
  ["(30 degC - 293.15 K) + 5 degC in degC", 15],
  ["1 kcal in J", 4184],
  ["1 atm in kPa", 101.325],
  ["50 % * 4", 2],
  ["6 d / 2 d", 3],
  ["468 mg/L / (31.6 + (20 degC in degC)) in g/m3", 468 / 51.6],
  ["0 + 2 m in cm", 200],
  ["arrhenius(50 kJ/mol, 30 degC, 20 degC)", 1.9673507],
  ["arrhenius(50 kJ/mol, 303.15 K, 293.15 K)", 1.9673507],
  ["q10(2, 30 degC, 10 degC)", 4],
  ["theta(1.1, 22 degC, 20 degC)", 1.21],
  ["monod(1 mM, 3000 uM) + inhibit(1 mM, 1 mM)", 0.75],
  ["ramp(1 m, 4 m) + ramp(5 m, 4 m)", 1.25],
  ["haldane(2 uM, 1 uM, 4 uM)", 0.5],
  ["hill(2 uM, 1 uM, 3)", 8 / 9],
])("%s is %d in any system of units", (expression, value) => {
  for (const units of [
    UNITS,
    "units; time = yr; length = cm; concentration = mg/L",
    "units; time = s; concentration = umol/kg",
  ]) {
    expect(computed(expression, units) / value).toBeCloseTo(1, 7);
  }
});

test("the declared units are 1, and round conversions are exact", () => {
  const network = read(`${UNITS}param a = 24 h\nparam b = 10 mmol/m3\nparam c = 100 cm`);
  expect(network.parameters.map(({ value }) => valueOf(network, value))).toEqual([1, 10, 1]);
});

test("a space beside a slash ends the unit", () => {
  expect(computed("2 m / h", `${UNITS}param h = 4 m`)).toBe(0.5);
  expect(onlyError(`${UNITS}param h = 4 m\noutput a = exp(2 m/h)`)).toMatch(/h is read as a unit/);
});

test("the prelude works without units, and ignores the file's names", () => {
  const before = "param R = 1\nparam K = 5\nfunction exp(z) = 0";
  expect(computed("arrhenius(50000, 303.15, 293.15)", before)).toBeCloseTo(1.9673507, 7);
});

test.each([
  ["let a = 1 m + 1 d", /one is in m and another is in d/],
  ["let a = exp(2 d)", /must be a plain number/],
  ["let a = 1 m < 1", /same dimension/],
  ["let a = 1 m in d", /cannot be given in d/],
  ["let a = 10 degC + 10 degC", /two temperatures cannot be added/],
  ["let a = 2 degC/d", /compound unit/],
  ["let a = 20 degC - 5 degC in degC", /difference of temperatures/],
  ["let a = 2 umoll/L", /did you mean umol/],
  ["let a = 2 mg N/L", /cannot say that it counts N/],
  ["let a = 0.1/d", /0\.1 1\/d/],
  ["let a = (2 m)^(t / 1 d)", /constant power/],
  ["species A\nlet a = monod([A], 20)", /3:9: error: in monod/],
  ["function f(a) = a + 1 m\nlet b = f(1 d)", /2:17: [^]*3:9: in this call of f/],
  ["species X\nreaction r: X ->; k = 1 mol/d", /k of r must be in 1\/d/],
  ["species X\nreaction r: X ->; rate = 2", /must be in umol\/L\/d/],
  ["species X; unit = m", /per volume or per mass/],
])("%j is refused", (text, message) => {
  expect(onlyError(UNITS + text)).toMatch(message);
});

test("a unit needs a units statement, which is said once", () => {
  expect(onlyError("species A\nparam k = 1 1/d\nparam j = 2 m")).toMatch(/no units statement/);
  expect(onlyError("units; time = m\nparam k = 1 1/d")).toMatch(/not a unit of time/);
});

test("outputs are labelled with the declared units", () => {
  const { outputs } = read(`${UNITS}species A\nspecies B; unit = mg/L\nparam T = 12 degC
output [A], [B], T, r = [A] / 1 d, p = [A] / 1 uM, f = [A] * 1 m/d, g = [A] in mM`);
  expect(outputs.map(({ unit }) => unit)).toEqual([
    "umol/L",
    "mg/L",
    "degC",
    "umol/L/d",
    "",
    "umol/m2/d",
    "mM",
  ]);
  expect(computed("1 umol/L * 1 m/d", UNITS)).toBeCloseTo(1000, 9);
});

describe("a bare 0", () => {
  test("takes its unit from an event or a rate", () => {
    const network = read(`${UNITS}param q = 0\nat 1 d; q = 2 m/h\nvariable s = 0; rate = q`);
    expect([network.parameters[0].unit.label, network.variables[0].unit.label]).toEqual([
      "m/h",
      "m",
    ]);
  });

  test("is then checked like any other value", () => {
    expect(onlyError(`${UNITS}param q = 0\nat 1 d; q = 2 m\nlet a = q + 1 d`)).toMatch(
      /same dimension/,
    );
  });
});

describe("typed quantities", () => {
  const { quantity } = readNetwork(`${UNITS}species A\nparam k = 1 1/h\nparam T = 5 degC
param twice = 2 * k\nparam q = 0\nlet f = 1\nreaction r: -> A; rate = q`);
  test.each([
    ["2", "k", 48],
    ["2 1/d", "k", 2],
    ["2", "twice", 48],
    ["-1", "T", 272.15],
    ["300 K", "T", 300],
    ["1 mM/d", "q", 1000],
  ])("%s for %s is %d", (text, parameter, value) => {
    expect(quantity(text, { parameter })).toEqual({ value });
  });

  test("a time is in the declared unit", () => {
    expect([quantity("3", "time"), quantity("12 h", "time")]).toEqual([
      { value: 3 },
      { value: 0.5 },
    ]);
  });

  test.each([
    ["2 m", "k", /1\/h/],
    ["2 m", "q", /does not fit/],
    ["0,5", "k", /use a point/],
    ["", "k", /expected a value/],
    ["fast", "k", /expected a number/],
    ["1", "twise", /did you mean twice/],
    ["1", "f", /only a param/],
  ])("%j for %s is a problem", (text, parameter, problem) => {
    expect(quantity(text, { parameter })).toEqual({ problem: expect.stringMatching(problem) });
  });
});
