import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readNetwork } from "../../../formats/index.js";
import { filesOf } from "../../dsl/reading.js";
import { messages, PFLOTRAN, PHREEQC, results, speciesOf, tabulatedLogK } from "./databases.js";

const CARBON = "initial; pH = 8; total([HCO3-]) = 1e-3";
const log = (species: string) => `log10(activity([${species}]) in mol/kg)`;
const CONSTANTS = `${CARBON}\noutput water = ${log("OH-")} - pH, second = ${log("HCO3-")} - ${log("CO3-2")} + pH`;

/** With PHREEQC's gas constant. */
const shift = (joules: number, T: number) => (joules / 8.3147 / Math.LN10) * (1 / 298.15 - 1 / T);
const bicarbonate = (T: number) =>
  4 + 0.01 * T + 900 / T + 0.5 * Math.log10(T) - 9e4 / T ** 2 + 1e-6 * T ** 2;

describe("a PHREEQC database", () => {
  test("gives the complexes of the components, and no other oxidation state", () => {
    expect(speciesOf(PHREEQC, "components = Ca+2, HCO3-, Fe+2")).toEqual(
      ["CO2", "CO3-2", "Ca+2", "CaCO3", "Fe+2", "H+", "HCO3-", "OH-", "aq_(CO2)2"].sort(),
    );
  });

  test("keeps two oxidation states apart", () => {
    const found = results(
      PHREEQC,
      "components = Fe++, Fe+3\nactivity ideal\ninitial; pH = 3; [Fe+2] = 1e-4; total([Fe+3]) = 1.1e-5",
    );
    expect(found["Fe+2"]).toBeCloseTo(1e-4, 15);
    expect(found["FeOH+2"]).toBeCloseTo(1e-5, 15);
  });

  test.each([5, 25, 80])("has its constants at %d °C", (celsius) => {
    const T = celsius + 273.15;
    const rest = `components = HCO3-; temperature = T\nparam T = 10 degC\n${CONSTANTS}
output first = ${log("CO2")} - ${log("HCO3-")} + pH`;
    const { water, first, second } = results(PHREEQC, rest, { T: celsius });
    expect(water).toBeCloseTo(-14 + shift(41840, T), 9);
    expect(first).toBeCloseTo(6 + shift(-8000, T), 9);
    expect(second).toBeCloseTo(bicarbonate(T), 9);
  });

  test("follows a temperature that changes, which activity may give", () => {
    const rest = `components = HCO3-\nactivity davies; temperature = 10 degC + 30 K/d * t\n${CONSTANTS}`;
    expect(results(PHREEQC, rest).second).toBeCloseTo(bicarbonate(313.15), 9);
  });

  test("gives each species its own activity coefficient", () => {
    const gamma = (X: string) => `log10(activity([${X}]) / [${X}])`;
    const found = results(
      PHREEQC,
      `components = Ca+2, Cl-, HCO3-\n${CARBON}; total([Ca+2]) = 0.1; [Cl-] = 0.2
output I = ionic_strength(), sized = ${gamma("Ca+2")}, davies = ${gamma("Cl-")}
output neutral = ${gamma("CO2")}, own = ${gamma("aq_(CO2)2")}`,
    );
    const { I } = found;
    // Water at 25 °C, with a permittivity of 78.38 and a density of 0.99705 g/cm3.
    const [A, B] = [
      (1.82481e6 * Math.sqrt(0.99705)) / (78.38 * 298.15) ** 1.5,
      (50.2916 * Math.sqrt(0.99705)) / (78.38 * 298.15) ** 0.5,
    ];
    const root = Math.sqrt(I);
    expect(found.sized).toBeCloseTo((-4 * A * root) / (1 + 5 * B * root) + 0.2 * I, 3);
    expect(found.davies).toBeCloseTo(-A * (root / (1 + root) - 0.3 * I), 4);
    expect(found.neutral).toBeCloseTo(0.1 * I, 12);
    expect(found.own).toBeCloseTo(0.05 * I, 12);
  });

  test("takes the coefficients of an LLNL model", () => {
    const model =
      "LLNL_AQUEOUS_MODEL_PARAMETERS\n-temperatures 0\n50\n-dh_a 0.4 0.6\n-dh_b 0.2 0.4";
    const database = `${model}\n-bdot 0.02 0.06\n${PHREEQC.replace("Cl- = Cl-", "$&; -llnl_gamma 3")}`;
    const { I, gamma } = results(
      database,
      "components = Cl-\ninitial; pH = 7; [Cl-] = 0.2\noutput I = ionic_strength(), gamma = log10(activity([Cl-]) / [Cl-])",
    );
    expect(gamma).toBeCloseTo((-0.5 * Math.sqrt(I)) / (1 + 0.9 * Math.sqrt(I)) + 0.04 * I, 12);
  });

  test("gives saturation states and gas pressures, in any unit and basis", () => {
    const found = results(
      PHREEQC,
      `components = CaCO3, CO2; phases = Calcite, CO2(g)
activity ideal; \nspecies CaCO3; unit = umol/kg\nfixed H2O = 0.5\nconserve Ca, C, O, H, charge
initial; pH = 7; [CaCO3] = 20; [CO2] = 1e-3
output calcite = omega(Calcite), gas = omega(CO2_g), [HCO3-]`,
    );
    expect(found.calcite).toBeCloseTo(20e-6 / 1e3 / 1e-8, 9);
    expect(found.gas).toBeCloseTo(1e-3 * 10 ** 1.5, 12);
    expect(found["HCO3-"]).toBeCloseTo((1e-3 * 0.5) / 1e-7 / 1e6, 12);
  });

  test("precipitates a declared solid until the water is saturated", () => {
    const found = results(
      PHREEQC,
      `components = Ca+2, CO3-2; phases = Calcite; only = OH-\nactivity ideal\nsolid Calcite
conserve Ca, C, charge
reaction growth: Ca+2 + CO3-2 -> Calcite; rate = 0.01 mol/kg/d * (omega(Calcite) - 1)
initial; pH = 7; [Ca+2] = 3e-4; [CO3-2] = 3e-4`,
    );
    expect(found.Calcite).toBeCloseTo(2e-4, 11);
  });

  test("gives way to a fixed pH and to the network's own sizes", () => {
    const { OH, gamma, I } = results(
      PHREEQC,
      `components = Cl-\nfixed H+ = 1e-9 mol/kg\nspecies Cl-; size = 0 angstrom
activity debye_huckel; A = 0.5\ninitial; [Cl-] = 0.02
output OH = ${log("OH-")}, gamma = log10(activity([Cl-]) / [Cl-]), I = ionic_strength()`,
    );
    expect(OH).toBeCloseTo(-5, 10);
    expect(gamma).toBeCloseTo(-0.5 * Math.sqrt(I), 12);
  });

  test("reads the same with other line ends, shortened options and a later entry", () => {
    const database = PHREEQC.replace("PHASES", "H2O = \\\n OH- + H+; -L -13; -delta 0\nphases");
    const rest = `components = HCO3-; temperature = 60 degC\n${CONSTANTS}`;
    for (const end of ["\r\n", "\r"]) {
      expect(results(database.replaceAll("\n", end), rest).water).toBeCloseTo(-13, 10);
    }
  });
});

describe("a PFLOTRAN database", () => {
  test("names species as a network does, and forms none by redox", () => {
    expect(speciesOf(PFLOTRAN, "components = Al+++, HCO3-, O2(aq); without = OH-")).toEqual(
      ["Al+3", "Al3(OH)4+5", "CO3-2", "H+", "HCO3-", "O2(aq)"].sort(),
    );
  });

  test.each([
    [0, -15],
    [25, -14],
    [150, -11],
    [300, -11],
  ])("has its table's value at %d °C, and is continuous there", (celsius, expected) => {
    const rest = `components = HCO3-; temperature = T\nparam T = 25 degC\n${CONSTANTS}`;
    expect(results(PFLOTRAN, rest, { T: celsius }).water).toBeCloseTo(expected, 9);
    const near = celsius + (celsius > 0 ? -1e-4 : 1e-4);
    expect(results(PFLOTRAN, rest, { T: near }).water).toBeCloseTo(expected, 4);
  });

  test("has PFLOTRAN's fit between the columns", () => {
    const rest = `components = HCO3-; temperature = 42 degC\n${CONSTANTS}`;
    expect(results(PFLOTRAN, rest).second).toBeCloseTo(tabulatedLogK(42), 8);
  });

  test("is linear between a few values", () => {
    const rest = `components = Al+3; temperature = 10 degC\ninitial; pH = 4; [Al+3] = 1e-4
output logK = 3 * ${log("Al+3")} + 4 * pH - ${log("Al3(OH)4+5")}`;
    expect(results(PFLOTRAN, rest).logK).toBeCloseTo(16 - (2 * 10) / 25, 9);
  });

  test("adds up reactions that are written in other complexes", () => {
    const rest = `components = Ca+2, CO3-2; phases = Calcite\nactivity ideal
initial; pH = 10; [Ca+2] = 1e-3; [CO3-2] = 1e-5\noutput [CaOH+], si = log10(omega(Calcite))`;
    const found = results(PFLOTRAN, rest);
    expect(found["CaOH+"]).toBeCloseTo(10 * 1e-3 * 1e-4, 15);
    expect(found.si).toBeCloseTo(-8 + tabulatedLogK(25) - 2, 9);
  });

  test("serves a column when it is given a diffusion coefficient", () => {
    const rest = `components = HCO3-; diffusion = 1e-9 m2/s\nwater sea; pH = 8; total([HCO3-]) = 2e-3
column; depth = 1 cm; cells = 4; porosity = 0.8; top = sea\ninitial = sea`;
    expect(messages(PFLOTRAN, rest)).toEqual([]);
  });
});

test("the manual's example reads cleanly", () => {
  const page = readFileSync(new URL("../../../docs/databases.md", import.meta.url), "utf8");
  const text = /```rnet\n([^]*?)```/.exec(page)?.[1] ?? "";
  const { network, diagnostics } = readNetwork(text, {
    files: filesOf({ "phreeqc.dat": PHREEQC }),
  });
  expect(diagnostics).toEqual([]);
  expect(network?.equilibria.length).toBeGreaterThan(3);
});
