import { expect, test } from "vitest";
import { readNetwork } from "../../formats/index.js";
import { read, UNITS, valueOf } from "./reading.js";

const HEAD = `${UNITS}param T = 12 degC\nparam Tref = 20 degC\nparam w = 5 degC\nparam f = 0.3
param off = 0\nparam R = 8.314 J/mol/K\nparam Tk = 283.15 K\nlet s = sin(t / 1 d)\n`;

function reports(text: string): string[] {
  const { diagnostics } = readNetwork(HEAD + (text.includes("=") ? text : `let a = ${text}`));
  return diagnostics.map(({ severity, message }) => `${severity}: ${message}`);
}

test.each([
  ["T + 5 degC * s", /^error: a multiple/],
  ["T + off * 5 degC * s", /^error: a multiple/],
  ["Tk + 5 degC * s", /^error: a multiple/],
  ["T - w * s", /^warning: a multiple/],
  ["T + 1 K + off * w", /^warning: a multiple/],
  ["q10(2, 1.1 * T, Tref)", /^warning: in q10.*a multiple/],
  ["Tk + 5 degC", /^warning: this adds two/],
  ["exp(-((T - Tref) / w)^2)", /^warning: a difference.*divided/],
  ["exp(-(T - Tref)^2 / (2 * w^2))", /^warning: a difference.*divided/],
  ["2^((T - Tref) / 10 degC)", /^warning: a difference.*divided/],
  ["exp(0.0633 1/K * T)", /^warning: the temperature in this exponent/],
  ["2^(T / 10 K)", /^warning: the temperature in this exponent/],
  ["q10(2, T, T - Tref)", /^warning: in q10.*exponent/],
  ["1.1 * T in degC", /^warning: this multiplies/],
  ["0.5 * T + 0.6 * Tref in degC", /^warning: this multiplies/],
  ["q10(2, T - 2 degC, T)", /^error: in q10.*subtracted from a difference/],
  ["arrhenius(50 kJ/mol, T - 2 degC, T)", /^error: arrhenius takes temperatures/],
  ["T < 0", /^warning: a bare 0/],
  ["max(T, 0)", /^warning: a bare 0/],
  ["q10(2, off, T)", /^warning: in q10.*a bare 0/],
  ["at 1 d; T = 0", /^warning: a bare 0/],
  ["at 1 d; off = 5 degC", /^warning: a bare 0/],
  ["variable V = 0; rate = (10 degC - V) / 1 d", /^warning: a bare 0/],
  ["param dT = 2 K\nat 1 d; dT = 3 degC", /^warning: a temperature in degC replaces/],
])("%j is reported", (text, message) => {
  expect(reports(text)).toEqual([expect.stringMatching(message)]);
});

test.each([
  "exp(-50 kJ/mol / (R * T)) + exp(-5000 K / T) + (T / Tref)^1.5 + ln(T / 100 K)",
  "exp(-(1 kJ/mol - T * 2 J/mol/K) / R / T)",
  "f * T + (1 - f) * Tref in degC",
  "q10(2, s^2 * T + (1 - s^2) * Tref, Tref)",
  "(2 m * T + off * 1 m * Tref + 3 m * Tk) / (5 m + off * 1 m) - T",
  "T + f * Tref - f * T",
  "T + f * (Tref - T) + 5 K * s + off - off",
  "(T - Tref) / Tref + 5000 K * (T - Tref) / (T * Tref) + (T - 20 degC) / 20 degC",
  "exp(0.06 1/K * T - 0.06 1/K * Tref) + exp(0.06 * (T in degC)) + exp(Tk / 100 K)",
  "T - 2 K - off",
  "T * f^0.286 in degC",
  "-T + Tref + (T - 273.15 K)",
  "T > 0 K and T > 0 degC and T - Tref > 0 and Tk > 0",
  "q10(2, T - Tref, 0 K)",
  "variable V = 0; rate = (Tref - (T + V)) / 1 d",
  "function g(a) = max(a, 5 degC)",
])("%j is quiet", (text) => {
  expect(reports(text)).toEqual([]);
});

test("a bare 0 in a composition is in the species' degC", () => {
  const network = read(`${UNITS}species T; unit = degC\ninitial; [T] = 0`);
  expect(valueOf(network, network.initial.entries[0].value)).toBe(273.15);
});

test("degC is not set where a difference stands", () => {
  const { quantity } = readNetwork(`${HEAD}param dT = 2 K\nparam Tw = 0
let a = T + dT + off * s\nlet b = q10(2, Tw, T)`);
  const set = (parameter: string, text: string) => Object.values(quantity(text, { parameter }))[0];
  expect(set("dT", "3 degC")).toMatch(/give it in K/);
  expect(set("off", "3 degC")).toMatch(/does not fit/);
  expect(set("Tw", "3")).toMatch(/in K or in degC/);
  expect([set("Tk", "3 degC"), set("Tw", "3 degC"), set("off", "3")]).toEqual([276.15, 276.15, 3]);
});
