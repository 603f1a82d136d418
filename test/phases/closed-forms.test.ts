// Minerals, gases, sorbents and electrons, where the answer can be worked out by hand.

import { describe, expect, test } from "vitest";
import { compile } from "../../library/index.js";
import { domainSolverOn } from "../domains/solving.js";
import { allNear, ENGINES, near, solverOn } from "../engines.js";

const UNITS = "units; time = d; concentration = mmol/L\n";
/** R T at 25 °C, in L atm/mol. */
const RT = 0.0820573661 * 298.15;

const SALT = `${UNITS}species A+, B-, C-
solid AB, AB_fine, AC
solubility AB: AB <=> A+ + B-; logK = -6
solubility AB_fine: AB_fine <=> A+ + B-; logK = -5
solubility AC: AC <=> A+ + C-; logK = -6
`;

const EXCHANGER = `${UNITS}species Na+, Ca+2, Cl-; diffusion = 0
exchanger X: NaX, CaX2; capacity = 10 mmol/L
equilibrium na: Na+ + X- <=> NaX; logK = 0
equilibrium ca: Ca+2 + 2 X- <=> CaX2; logK = 0.8
water fresh; total([Na+]) = 10; total([Ca+2]) = 1; [Cl-] = 12
`;
/** The share of sodium on the exchanger in that water: β + K [Ca] β² / [Na]² = 1. */
const RATIO = (10 ** 0.8 * 1e-3) / 1e-4;
const SODIUM = (Math.sqrt(1 + 4 * RATIO) - 1) / (2 * RATIO);

describe.each(ENGINES)("on %s", (engine) => {
  const { start, end, course, fault } = solverOn(engine);

  test("a mineral appears, runs out and appears again, with no smoothing", () => {
    const text = `${SALT}saturated AB
reaction feed: -> A+ + B-; rate = 3 mmol/L/d * cos(t * 1 1/d)
initial; [A+] = 3; [B-] = 3
output [AB], [A+], rate(AB)`;
    const { time, values } = course(text, { until: 8, every: 0.25 });
    const totals = time.map((t) => 3 + 3 * Math.sin(t));
    expect(values.AB).toEqual(totals.map((all) => (all > 1 ? near(all - 1, 1e-6) : 0)));
    expect(values["A+"]).toEqual(totals.map((all) => near(Math.min(all, 1), 1e-5)));
    expect(values["rate(AB)"][0]).toEqual(near(-3));
  });

  test("of two minerals of one composition, the less soluble is left", () => {
    const text = `${SALT}saturated AB_fine, AB\ninitial; [AB_fine] = 10\noutput [AB], [AB_fine], omega(AB_fine)`;
    expect(start(text)).toEqual({ AB: near(9), AB_fine: 0, "omega(AB_fine)": near(0.1) });
  });

  test("two minerals share an ion, and one is held at another saturation", () => {
    const text = `${SALT}saturated AB\nsaturated AC; omega = 3\ninitial; [AB] = 5; [AC] = 5\noutput [A+], [AC], total([A+])`;
    expect(start(text)).toEqual(allNear({ "A+": 2, AC: 3.5, "total([A+])": 2 }));
  });

  test("an endless supply that keeps a mineral growing is named", () => {
    const text = `${SALT.replace("AB, AB_fine", "AB")}saturated AB_fine, AB\nrun; until = 1`;
    expect(fault(text).message).toMatch(/no water is at equilibrium with AB_fine and AB/);
  });

  test("a headspace takes its share by Henry's law, and a bubble forms at its pressure", () => {
    const text = (phase) => `${UNITS}species CH4, N2
solubility CH4_g: CH4_g <=> CH4; logK = -3
solubility N2_g: N2_g <=> N2; logK = -3
gas_phase gas: CH4_g, N2_g; ${phase}
reaction made: -> CH4 + 3 N2; rate = 1 mmol/L/d
output [CH4], [N2_g], V = gas_volume(gas)`;
    const inGas = 0.5 / RT / 1e-3;
    expect(end(text("volume = 0.5"), 1)).toEqual(
      allNear({ CH4: 1 / (1 + inGas), N2_g: (3 * inGas) / (1 + inGas), V: 0.5 }),
    );
    expect(end(text("pressure = 2 atm"), 0.49)).toEqual({ CH4: near(0.49), N2_g: 0, V: 0 });
    expect(end(text("pressure = 2 atm"), 1)).toEqual(
      allNear({ CH4: 0.5, N2_g: 1.5, V: (2e-3 * RT) / 2 }),
    );
  });

  test("an exchanger is loaded on top of a water, and shares the totals of initial itself", () => {
    const outputs = "\noutput [Na+], [NaX], a = activity([CaX2])";
    const expected = allNear({ "Na+": 10, NaX: 10 * SODIUM, a: 1 - SODIUM });
    expect(start(`${EXCHANGER}initial = fresh${outputs}`)).toEqual(expected);
    const totals = `total([Na+]) = ${10 + 10 * SODIUM}; total([Ca+2]) = ${1 + 5 * (1 - SODIUM)}`;
    expect(start(`${EXCHANGER}initial; ${totals}${outputs}`)).toEqual(expected);
    expect(start(`${EXCHANGER}initial; [NaX] = ${10 * SODIUM}; [Ca+2] = 1${outputs}`)).toEqual(
      expected,
    );
  });

  test("an exchanger with too few ions is an error at its line", () => {
    expect(fault(`${EXCHANGER}initial; total([Na+]) = 1`).message).toMatch(
      /:3:1: error: exchanger X has more sites than there are ions/,
    );
  });

  test.each([
    "column; depth = 1 m; cells = 5; porosity = 0.8; burial = 1 m/d; top = fresh",
    "box; volume = 1 m3; inflow fresh = 1 m3/d",
  ])("solids that arrive are loaded, so one water throughout stays as it is: %s", (domain) => {
    const { values } = domainSolverOn(engine).end(
      `${EXCHANGER}initial = fresh\n${domain}\noutput [Na+], [NaX]`,
      3,
    );
    expect([values["Na+"].at(-1), values.NaX[0]]).toEqual([near(10), near(10 * SODIUM)]);
  });

  test("an exchanger keeps its ions when pure water flushes it", () => {
    const text = `${EXCHANGER}water pure\ninitial = fresh\nbox; volume = 1 m3; porosity = 0.5; inflow pure = 1 m3/d
output sites = [NaX] + 2 * [CaX2], salt = [Na+] + 2 * [Ca+2]`;
    expect(end(text, 100, { rtol: 1e-6 })).toEqual(allNear({ sites: 10, salt: 0 }, 1e-5));
  });

  test("a surface with no area follows Langmuir, and a species on two sites has twice their share", () => {
    const text = (equation) => `${UNITS}species M
surface S; sites SOH = 2 mmol/L
equilibrium bound: ${equation}; logK = 3
water w; [M] = 3
initial = w
output [SM]`;
    expect(start(text("SOH + M <=> SM")).SM).toEqual(near(1.5));
    expect(start(text("2 SOH + M <=> SM")).SM).toEqual(near(1 - (Math.sqrt(13) - 1) / 6));
  });

  test("a diffuse layer follows Gouy and Chapman", () => {
    const text = `${UNITS}species Na+, Cl-
fixed H+ = 1e-5 mol/L
surface S; sites SOH = 0.2 mmol/L; area = 54 m2/L
equilibrium up: SOH + H+ <=> SOH2+; logK = 7
initial; [Na+] = 10; [Cl-] = 10
output [SOH], [SOH2+], psi = surface_potential(S) in V, sigma = surface_charge(S) in C/m2`;
    const { SOH, "SOH2+": charged, psi, sigma } = start(text);
    // Dzombak and Morel's form at 25 °C, which takes a permittivity of 78.5.
    expect(sigma).toEqual(near(0.1174 * Math.sqrt(0.01) * Math.sinh(19.46 * psi), 2e-3));
    expect(sigma).toEqual(near((96485.33 * charged * 1e-3) / 54, 1e-6));
    expect(charged / SOH).toEqual(near(100 * Math.exp(-psi / 0.02569258), 1e-5));
  });

  test("what is sorbed settles with the solid that holds it", () => {
    const text = `${UNITS}species M
solid Clay; settling = 1 m/d
surface S; sites SOH = 0.1 * [Clay]
equilibrium bound: SOH + M <=> SM; logK = 3
water w; [M] = 1
initial = w; [Clay] = 10
box; volume = 1 m3; depth = 1 m
output [M], [SM]`;
    expect(end(text, 2)).toEqual(allNear({ M: 1, SM: 0.5 * Math.exp(-2) }));
  });

  test.each([0.1, 0.5, 3])("an isotherm of power %s holds from zero upward", (power) => {
    const text = `${UNITS}species P\nisotherm f: P <=> Ps; sorbed = 2 mmol/L * ([P] / 1 mmol/L)^${power}
reaction feed: -> P; rate = 1 mmol/L/d`;
    const { time, values } = course(text, { until: 5, every: 0.25 });
    expect([values.P[0], values.Ps[0]]).toEqual([0, 0]);
    expect(values.Ps).toEqual(values.P.map((c) => near(2 * c ** power)));
    expect(values.P.map((c, k) => c + values.Ps[k])).toEqual(time.map((t) => near(t)));
  });

  test("two solutes compete on a Langmuir isotherm", () => {
    const text = `species A, B
isotherm a: A <=> As; sorbed = 12 * [A] / (1 + [A] + 2 * [B])
isotherm b: B <=> Bs; sorbed = 24 * [B] / (1 + [A] + 2 * [B])
initial; total([A]) = 3; total([B]) = 10`;
    expect(start(text)).toEqual(allNear({ A: 1, B: 2, As: 2, Bs: 8 }));
  });

  test("electrons titrate a couple by Nernst's equation, and then have nowhere to go", () => {
    const text = `${UNITS}species Fe+2, Fe+3
electron e-
equilibrium iron: Fe+3 + e- <=> Fe+2; logK = 13
reaction donor: -> e-; rate = 1 mmol/L/d
initial; total([Fe+3]) = 1`;
    expect(end(text, 0.25)).toEqual(
      allNear({ "Fe+2": 0.25, "Fe+3": 0.75, pe: 13 + Math.log10(3) }),
    );
    expect(start(`${text}; pe = 12`, { until: 0.01 })["Fe+2"]).toEqual(near(10 / 11));
    expect(fault(text, { until: 2 }).message).toMatch(/nothing is left that takes them/);
  });

  test("a water is given as it was analysed", () => {
    const text = `${UNITS}species Ca+2, NO3-, Cl-, PO4-3, Mg+2, HCO3-, CO2, H+
equilibrium acid: CO2 <=> HCO3- + H+; pK = 6.35
invariant TA = alkalinity()
initial
  [Ca+2] = 80.156 mg/L; [NO3-] = 14.007 mg/kg as N; [PO4-3] = 14.1943 mg/L as P2O5
  [Mg+2] = 100.086 mg/L as CaCO3; TA = 50.043 mg/L as CaCO3; pH = 7; total([Cl-]) = balance`;
    expect(start(text)).toMatchObject(
      allNear({ "Ca+2": 2, "NO3-": 1, "PO4-3": 0.2, "Mg+2": 1, TA: 1, "Cl-": 3.4 }),
    );
    expect(fault(text.replace("80.156", "0")).message).toMatch(
      /total\(\[Cl-\]\) can balance the charge only if/,
    );
  });

  test("solutes lower the activity of water", () => {
    const text = `${UNITS}species A, B, S
fixed H2O = water_activity()
equilibrium hydration: A + 2 H2O <=> B; logK = 0
initial; total([A]) = 1000; [S] = 4000
output a = water_activity(), r = [B] / [A]`;
    expect(start(text)).toEqual(allNear({ a: 0.915, r: 0.915 ** 2 }));
  });
});

test.each([
  ["exchanger X: KX; capacity = 1", /no equilibrium forms KX/],
  ["exchanger X\nequilibrium na: Na+ + X- <=> NaX; logK = 0", /exchanger X has no capacity/],
  [
    "exchanger X; capacity = 1 m\nequilibrium na: Na+ + X- <=> NaX; logK = 0",
    /must be moles per volume or per mass/,
  ],
  ["surface S; sites Na+ = 1", /Na\+ is sorbed, so it must be a solid/],
  [
    "surface S; sites A = 1; sites B = 1\nequilibrium e: A + B + Na+ <=> C; logK = 0",
    /does not conserve the sites/,
  ],
  ["isotherm f: 2 Na+ <=> S; sorbed = [Na+]", /must turn one solute into one solid/],
  ["initial; pe = 4", /pe needs the electron/],
  ["initial; [Na+] = 1 mg/L as N", /N shares no element with Na\+/],
  ["initial; [Na+] = 1 mmol/L as Na", /converts a mass/],
])("%s is refused", (text, message) => {
  expect(() => compile(`${UNITS}species Na+\n${text}`)).toThrow(message);
});
