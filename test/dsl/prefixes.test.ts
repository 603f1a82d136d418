import { expect, test } from "vitest";
import { readNetwork } from "../../formats/index.js";
import { unitInHeading } from "../../formats/tables/units.js";
import { computed, onlyError, read, UNITS, valueOf } from "./reading.js";

// The SI Brochure's powers of ten.
// prettier-ignore
const POWERS = {
  q: -30, r: -27, y: -24, z: -21, a: -18, f: -15, p: -12, n: -9, u: -6, µ: -6, μ: -6, m: -3, c: -2,
  d: -1, da: 1, h: 2, k: 3, M: 6, G: 9, T: 12, P: 15, E: 18, Z: 21, Y: 24, R: 27, Q: 30,
};

test.each("mol eq M g tonne m m2 m3 L l s Hz Bq K J cal W N Pa bar atm A C V".split(" "))(
  "%s takes every prefix",
  (unit) => {
    const outputs = Object.keys(POWERS).map(
      (one, k) => `output a${k} = 1 ${one}${unit} in ${unit}`,
    );
    const network = read(UNITS + outputs.join("\n"));
    const exponent = Number(/\d/.exec(unit) ?? 1);
    expect(network.outputs.map(({ value }) => Math.log10(valueOf(network, value)))).toEqual(
      Object.values(POWERS).map((power) => expect.closeTo(power * exponent, 10)),
    );
  },
);

test.each([
  ["1 hm³ in GL", 1],
  ["1 dam3/d in ML/d", 1],
  ["1 Gt in Pg", 1],
  ["1 Mt in Tg", 1],
  ["1 Ma in kyr", 1000],
  ["1 cm/ka in m/Myr", 10],
  ["1 Mha in km2", 1e4],
  ["12 months in d", 365.25],
  ["1 mol/(hm3*d) in mol/m3/d", 1e-6],
  ["1 min in s", 60],
  ["1 ft in m", 0.3048],
  ["1 ha in m2", 1e4],
  ["1 Pa in N/m2", 1],
])("%s is %d", (text, value) => {
  expect(computed(text, UNITS) / value).toBeCloseTo(1, 12);
});

test("a declared name keeps its meaning where it now looks like a unit", () => {
  const names = `${UNITS}param Rg = 2\nparam TK = 5\nfunction f(ks) = 6 m·ks`;
  expect(computed("20 m/(Rg*TK) in m", names)).toBe(2);
  expect(computed("f(3) in m", names)).toBe(18);
  expect(onlyError(`${names}\nlet a = 2 Rg`)).toMatch(/both a unit and a declared name/);
  expect(computed("1 hm3 in m3", `${UNITS}param hm = 1`)).toBe(1e6);
});

test("spellings that are usually meant otherwise are questioned", () => {
  expect(onlyError(`${UNITS}param a = 2 myr`)).toMatch(/did you mean Myr/);
  expect(onlyError(`${UNITS}param a = 2 mg/L as N`)).toMatch(/"as"/);
  expect(readNetwork(`${UNITS}param a = 2 Mm3`).diagnostics).toMatchObject([
    { help: "for a million m3, write hm3" },
  ]);
});

test.each([
  ["hm3", "hm3"],
  ["GL/yr", "GL/yr"],
  ["MM", "mm"],
  ["Mbar", "mbar"],
  ["Meq/L", "meq/l"],
  ["Months", "months"],
  ["MV", undefined],
  ["Mm", undefined],
  ["Mm3", undefined],
])("in a heading, %s is %s", (text, label) => {
  expect(unitInHeading(text)?.label).toBe(label);
});
