import { expect, test } from "vitest";
import { formatDiagnostic } from "../../dsl/index.js";
import { readNetwork } from "../../formats/index.js";
import { computed, filesOf, UNITS } from "./reading.js";

const HEAD = `${UNITS}param T = 20 degC\nparam Tref = 15 degC\nparam Tk = 283.15 K
param b = 0.02 1/K\nparam R = 8.314 J/mol/K\nparam one = 1 degC
let warmer = T + 5 K\nfunction linear(c) = 1 + b * c\nfunction degrees(c) = c / 1 degC
function ratio(c, reference) = c / reference\n`;

const OTHERS = `forcing air = table("air.csv")\nvariable V = 4 degC
species W; unit = degC\ninitial; [W] = 3\n`;

function reports(formula: string): string[] {
  const files = filesOf({ "air.csv": "time,air (degC)\n0,5" });
  const { diagnostics } = readNetwork(`${HEAD}${OTHERS}output a = ${formula}`, { files });
  return diagnostics.map(formatDiagnostic);
}

test.each([
  ["0.5 + 0.02 * T/1 degC", 0.9],
  ["0.02 / 1 °C * T", 0.4],
  ["(T / 1 degC)^2 - T * T / 1 degC / 1 degC", 0],
  ["degrees(warmer)", 25],
  ["exp(0.1 * T / 1 degC)", Math.exp(2)],
  ["1.07^((T - Tref) / 1 degC)", 1.07 ** 5],
  ["(0.25 * T + 0.75 * Tref) / 1 degC", 16.25],
  ["1 + b * (T - 0 degC)", 1.4],
  ["b * (T - 0 K)", 5.863],
])("%s is %d, with no message", (formula, value) => {
  expect(computed(formula, HEAD)).toBeCloseTo(value, 10);
  expect(reports(formula)).toEqual([]);
});

test.each([
  "1 + b * T",
  "b * T",
  "-T * b",
  "1 + b * air",
  "1 + b * V",
  "1 + b * [W]",
  "linear(warmer)",
  "14.6 mg/L - 0.39 mg/L/K * T",
  "1 + 1e-3 1/K2 * T^2",
  "T * (b + (T - Tref) * 1e-3 1/K2)",
  "0.5 + 0.02 * T / 1 K",
  "0.5 * T",
  "0.5 * T in degC",
  "max(0, b * T)",
  "(b * T)^1.5",
  "tanh(b * T)",
  "2 / (1 + b * T)",
  "b * T * 1 mg/L in ug/L",
  "b * (0.5 * T + 0.5 * Tref)",
  "T / 20 degC",
  "T / 20 K",
  "T / one",
  "Tk / 1 degC",
  "(0.02 * T) / 1 degC",
  "T^2 / 1 degC / 1 degC",
  "1 + 0.02 1/degC * T",
])("%s is questioned", (formula) => {
  expect(reports(formula)).toEqual([expect.stringMatching(/:\d+:\d+: [^]*\(T in degC\)/)]);
});

test("a number does not get its unit from 1 degC", () => {
  expect(reports("arrhenius(50 kJ/mol, 12 * 1 degC, T)")).toEqual([
    expect.stringMatching(/274.15 K[^]*0 degC \+ n \* 1 K/),
  ]);
});

test.each([
  "R * T",
  "-20 kJ/mol + R * T * ln(2)",
  "1 atm / (R * T)",
  "1 atm / (287 J/kg/K * T)",
  "0.2 V + R / 96485 C/mol * T",
  "1.38e-23 J/K * T / (1 Pa s * 1 nm)",
  "5000 K / T",
  "T / Tref + T / Tk + T / 298 K + ratio(T, 25 degC)",
  "T / 1 K - 273.15",
  "ln(T / 100 K)",
  "3 - 2000 K / T + b * T",
  "100 W/m2 - 5.67e-8 W/m2/K4 * T^4",
  "1 + b * T - b * Tref",
  "b * air - b * 273.15 K",
  "1 + b * (T - Tref) + b * Tk",
  "0.5 + 0.02 * (T in degC)",
])("%s is quiet", (formula) => {
  expect(reports(formula)).toEqual([]);
});
