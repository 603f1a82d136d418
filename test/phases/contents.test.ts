// `conserve` for species that are counted by mass.

import { expect, test } from "vitest";
import { Build } from "../../library/build.js";
import { compile } from "../../library/index.js";
import { budgetsOf, subjectsNamed } from "../../studies/budget.js";
import { allNear, near, solverOn } from "../engines.js";

/** Growth of heterotrophs in the activated sludge model no. 1. */
const SLUDGE = `units; time = d; concentration = mg/L
conserve COD, N
param Y = 0.67
param iN = 0.086 g/g
species substrate; contains COD = 1
species biomass; contains COD = 1; contains N = iN
species oxygen; contains COD = -1
species NH4+; unit = mmol/L
reaction growth: (1 / Y) substrate + ((1 - Y) / Y) oxygen + (iN / 14.007 g/mol) NH4+ -> biomass
  rate = 1 1/d * [biomass] * monod([substrate], 20 mg/L)
initial; [substrate] = 100; [biomass] = 10; [oxygen] = 80; [NH4+] = 2
run; until = 1 d`;

test("COD and nitrogen are checked across masses and moles, and their stocks are masses", () => {
  const build = new Build({ text: SLUDGE });
  const { budgets } = budgetsOf(
    build,
    subjectsNamed(build.network, []),
    { parameters: new Map() },
    false,
  );
  expect(budgets.map(({ stock }) => stock)).toEqual(
    [30, 0.86 + 2 * 14.007].map((amount) => ({
      unit: "mg/L",
      start: near(amount),
      end: near(amount),
    })),
  );
  expect(() => compile(SLUDGE.replace("((1 - Y) / Y)", "(1 - Y)"))).toThrow(
    /growth does not conserve COD/,
  );
  expect(() => compile(SLUDGE.replace("14.007", "18"))).toThrow(/growth does not conserve N/);
  expect(() => compile(SLUDGE.replace("; contains COD = -1", ""))).toThrow(
    /oxygen is not counted in moles, so conserve must be told/,
  );
});

test("the COD of a formula is the oxygen that burns it", () => {
  const text = (oxygen) => `units; time = d; concentration = mmol/L
conserve COD
species C5H7NO2, O2, CO2, NH3
fixed H2O
reaction burning: C5H7NO2 + ${oxygen} O2 -> 5 CO2 + NH3 + 2 H2O; k = 0`;
  expect(compile(text(5)).warnings).toEqual([]);
  expect(() => compile(text(7))).toThrow(/does not conserve COD/);
});

test("an acid that is counted as COD sets the pH by its moles", () => {
  const text = `units; time = d; concentration = mol/L
species H+
species HAc, Ac-; unit = g/L; molar_mass = 64 g/mol
equilibrium acetic: HAc <=> Ac- + H+; pK = 4
initial; total([HAc]) = 0.64; pH = balance`;
  const protons = (Math.sqrt(1e-8 + 4e-6) - 1e-4) / 2;
  expect(solverOn("wasm").start(text)).toMatchObject(
    allNear({ "H+": protons, "Ac-": 64 * protons }),
  );
});
