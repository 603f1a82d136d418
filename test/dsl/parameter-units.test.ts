import { expect, test } from "vitest";
import { Build } from "../../library/build.js";
import { readVary } from "../../studies/sweep/vary.js";

const HEAD = "units; time = d; length = cm; concentration = umol/L\n";
const MASS = "species A; unit = mg/L\n";

function build(text: string) {
  return new Build({ text: HEAD + text });
}

test.each([
  ["param p = 0.5 * 20 mg/L", "mg/L"],
  ["param k = 1 1/h\nparam p = k", "1/h"],
  ["param k = 1 1/d\nparam p = 2 * k", "1/d"],
  ["param L = 2 m\nparam p = -L / 2 + max(L, 0)", "m"],
  ["param p = 5 % * 2 g/cm3", "g/cm3"],
  ["param p = 2 umol/L * 3 1/d", "umol/L/d"],
  ["param p = (2 cm)^2 / 1 d", "cm2/d"],
  ["param p = 2 mg/L / 1 h", "mg/L/h"],
  ["param p = 2 * 5 mg/kg", "mg/kg"],
  ["param p = 12 degC + 2 K", "degC"],
  ["param p = 12 degC - 2 degC", "K"],
  ["param p = 1 h / 1 d", ""],
  ["param p = 1 - 5 %", ""],
  [`${MASS}param p = 0\ninitial; [A] = p`, "mg/L"],
  [`${MASS}param p = 0\nreaction r: -> A; rate = p`, "mg/L/d"],
  [`${MASS}param p = 0\nparam q = 2 * p\nreaction r: A ->; rate = q * [A]`, "1/d"],
  ["species A\nparam p = 0\nreaction r: -> A; rate = p", "umol/L/d"],
  ["param p = 0\nparam b = p + 1 mM", "mM"],
  ["param p = 0\nlet f = 1 + p * sin(t / 1 d)", ""],
  ["param p = 0", ""],
])("after %j a bare number is in %j", (text, label) => {
  const made = build(text);
  expect(made.network.parameters.find(({ name }) => name === "p")?.unit.label).toBe(label);
  const [typed, bare, number] = [`3 ${label}`, "3", 3].map((value) =>
    Number(made.coherent([["p", value]]).get("p")),
  );
  expect(bare).toBe(typed);
  expect(number / typed).toBeCloseTo(1, 12);
});

test.each([
  ["param p = 1 g/m2/yr / 12 g/mol", /could be in mol\/m2\/yr or in umol\/cm2\/d/],
  ["param p = 1 m + 20 cm", /in m or in cm/],
  ["param p = (1 m + 20 cm) / 1 d", /no one unit/],
  ["param p = 2 * 30 %", /in % or a plain number/],
  ["param p = 0.5 * 10 degC + 0.5 * 20 degC", /in K or in degC/],
  ["species A\nparam p = 0\nparam b = p + 1 mM", /in mM or in umol\/L/],
  ["species A\nparam p = 0\nreaction r: -> A; rate = p * 1 m + p", /bare 0, and a number with no/],
])("after %j a bare number is refused", (text, message) => {
  for (const value of ["3", 3]) expect(() => build(text).coherent([["p", value]])).toThrow(message);
});

test("0 fits a parameter whose unit is in doubt", () => {
  expect(build("param p = 1 m + 20 cm").coherent([["p", "0"]])).toEqual(new Map([["p", 0]]));
});

test("bare 0s in one product are checked together", () => {
  const made = build(`${MASS}param on = 0\nparam load = 0\nreaction r: -> A; rate = on * load`);
  const set = (load: string) => made.coherent(Object.entries({ on: "1", load }));
  expect(() => set("1")).toThrow(/does not fit beside load/);
  expect(set("1 mg/L/d").get("on")).toBe(1);
});

test("a sweep reads bare numbers as --set does", () => {
  const made = build("param p = 1 m + 20 cm\nparam F = 0.5 * 20 mg/L");
  expect(() => readVary("p=1,2", made)).toThrow(/in m or in cm/);
  expect(readVary("F=5,10", made)).toMatchObject({ unit: "mg/L", values: [5, 10] });
});

test("a let says how it can be set", () => {
  expect(() => build("let T = 10 degC").configure([["T", "30"]])).toThrow(/let.*declare a param/);
});
