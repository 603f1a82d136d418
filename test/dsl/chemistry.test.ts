import { describe, expect, test } from "vitest";
import { readFormula } from "../../dsl/chemistry/formula.js";
import { readNetwork } from "../../formats/index.js";
import { changes, computed, errorsOf, onlyError, read, UNITS, unmet, valueOf } from "./reading.js";

test("a charge has one spelling", () => {
  const { species } = read("species Fe++, CO3--, H+1, Fe(OH)3, CO2(aq)\noutput [Fe+2], [CO3-2]");
  expect(species.map(({ name }) => name)).toEqual(["Fe+2", "CO3-2", "H+", "Fe(OH)3", "CO2(aq)"]);
  expect(species.map(({ charge }) => charge)).toEqual([2, -2, 1, 0, 0]);
});

test("a digit that looks like a charge draws a warning", () => {
  const { diagnostics } = readNetwork("species Fe2+, SO42-, NH4+, NO3-, O2-");
  expect(diagnostics.map(({ severity, fix }) => [severity, fix?.text])).toEqual([
    ["warning", "Fe+2"],
    ["warning", "SO4-2"],
  ]);
});

test.each([
  ["Fe(OH)3", { Fe: 1, O: 3, H: 3 }],
  ["CO2(aq)", { C: 1, O: 2 }],
  ["CaSO4·2H2O", { Ca: 1, S: 1, O: 6, H: 4 }],
  ["CH1.8O0.5", { C: 1, H: 1.8, O: 0.5 }],
  ["OM", {}],
])("the formula %s", (text, counts) => {
  expect(Object.fromEntries(readFormula(text, new Set()) ?? [])).toEqual(counts);
});

describe("reactions", () => {
  test.each([
    ["2 A -> B; k = 1", { A: -18, B: 9 }],
    ["A + B -> 2 B; k = 1", { A: -15, B: 15 }],
    ["A -> 1/3 B; rate = [A]", { A: -3, B: 1 }],
    ["(n + 1) A -> n B; rate = 1", { A: -3, B: 2 }],
    ["A + W -> ; k = 2", { A: -24 }],
    ["-> ([A]) B; rate = -1", { B: -3 }],
  ])("%s", (reaction, expected) => {
    const network = read(`species A, B\nfixed W = 4\nparam n = 2\nreaction r: ${reaction}`);
    expect(changes(network, { values: { A: 3, B: 5 } })).toEqual(expected);
  });

  test("moles and mass are related only by a coefficient that converts", () => {
    const species = `${UNITS}species A\nspecies B; unit = mg/L\n`;
    expect(onlyError(`${species}reaction r: A -> B; k = 1 1/d`)).toMatch(/cannot relate A/);
    const network = read(`${species}reaction r: A -> (32 g/mol) B; k = 1 1/d`);
    expect(changes(network, { values: { A: 1000 } }).B).toBeCloseTo(32, 10);
  });
});

describe("equilibria", () => {
  const lnK = (text: string) => {
    const network = read(text);
    return valueOf(network, network.equilibria[0].lnK);
  };
  const acid = "species HA, A-, H+\nequilibrium e: HA <=> A- + H+;";

  test.each([
    [`${UNITS}${acid} pK = 5`, 10],
    [`${UNITS}${acid} logK = -5`, 10],
    [`${UNITS}${acid} K = 1e-5 mol/L`, 10],
    [`units; time = s; length = cm; concentration = mmol/kg\n${acid} pK = 5`, 0.01],
    [`${acid} pK = 5`, 1e-5],
    [`${UNITS}species H+, OH-\nfixed H2O\nequilibrium w: H2O <=> H+ + OH-; pK = 14`, 0.01],
    [`${UNITS}species HA, A-\nfixed H+ = 1e-7 mol/L\nequilibrium e: HA <=> A- + H+; pK = 5`, 100],
    [`${UNITS}species HA, A-\nfixed H+ = 1e-7\nequilibrium e: HA <=> A- + H+; pK = 5`, 100],
  ])("%j has the quotient %d", (text, K) => {
    expect(lnK(text)).toBeCloseTo(Math.log(K), 10);
  });

  test("log K can be in the hundreds", () => {
    expect(lnK(`${acid} logK = 400`)).toBeCloseTo(400 * Math.LN10, 9);
  });

  test("terms are net, and their parameters structural", () => {
    const network = read(
      "species A, B\nparam m = 1\nparam n = 3 * m\nparam K = 2\nequilibrium e: n A <=> A + B; K = K",
    );
    expect(network.equilibria[0].terms.map(({ coefficient }) => coefficient)).toEqual([-2, 1]);
    expect(network.parameters.map(({ structural }) => structural)).toEqual([true, true, false]);
    expect(unmet(network, { values: { K: -1 } })).toEqual(["K of e must be positive"]);
  });

  test("a fixed H+ gives the pH", () => {
    expect(computed("pH", `${UNITS}fixed H+ = 0.01 umol/L`)).toBeCloseTo(8, 12);
  });

  test.each([
    [`${UNITS}${acid} K = 2`, /K of e must be in umol\/L/],
    [`${acid} K = 0`, /must be positive/],
    [`${acid} K = 1; pK = 2`, /only one of/],
    [`${acid} K = rate(e)`, /rate/],
    [acid, /has no constant/],
    ["species A, B\nequilibrium e: A -> B; K = 1", /written with <=>/],
    ["species A\nequilibrium e: A <=> A; K = 1", /changes no species/],
  ])("%j is refused", (text, message) => {
    expect(onlyError(text)).toMatch(message);
  });
});

test.each([
  "solubility c: CaCO3 <=> Ca+2 + CO3-2; pK = 8",
  "solid CaCO3\nsolubility c: CaCO3 <=> Ca+2 + CO3-2; K = 1e-8 mol2/L2",
  "solid CaCO3\nactivity davies\nsolubility c: Ca+2 + CO3-2 <=> CaCO3; logK = 8",
])("the saturation state of %j", (solubility) => {
  const values = { "Ca+2": 1000, "CO3-2": 30 };
  expect(
    computed("omega(c)", `${UNITS}species Ca+2, CO3-2\n${solubility}`, { values }),
  ).toBeCloseTo(3, 10);
});

describe("conserve", () => {
  const head = "conserve C, N, O, H, charge\nspecies NH4+, O2, NO3-, H+, CO2, NH3\nfixed H2O\n";

  test("an imbalance gets a table and a cure", () => {
    expect(
      onlyError(`${head}reaction nitrification: NH4+ + 2 O2 -> NO3- + H2O; k = 1`, {
        file: "estuary.rnet",
      }),
    ).toBe(
      [
        "estuary.rnet:4:25: error: reaction nitrification does not conserve H and charge",
        "  4 | reaction nitrification: NH4+ + 2 O2 -> NO3- + H2O; k = 1",
        "    |                         ^^^^^^^^^^^^^^^^^^^^^^^^^",
        "             left  right",
        "     H          4      2",
        "     charge    +1     -1",
        "  help: adding 2 H+ on the right balances it",
      ].join("\n"),
    );
  });

  test("the cure may take two species", () => {
    expect(onlyError(`${head}reaction r: NH4+ + 2 O2 -> NO3-; k = 1`)).toMatch(
      /adding 2 H\+ on the right and H2O on the right/,
    );
  });

  test("a balance that hangs on a parameter is checked again", () => {
    const network = read(`${head}param g = 8\nspecies OM; formula = g CH2O + NH3
reaction r: OM + 8 O2 -> 8 CO2 + 8 H2O + NH3; k = 1\nreaction source: -> OM; rate = 1`);
    expect(unmet(network, {})).toEqual([]);
    expect(unmet(network, { values: { g: 7 } })).toContain("reaction r does not conserve C");
    expect(network.elements[3].counts.map((count) => valueOf(network, count))).toEqual([
      4, 0, 0, 1, 0, 3, 19,
    ]);
  });

  test("formulas may be grouped, absent, or hold a site", () => {
    const network = read(`conserve C, X\nspecies OM; formula = (CH2O)106(NH3)16
species CO2, XOH, XO-\nspecies tracer; formula = none\nreaction r: OM + XOH -> 106 CO2 + XO- + tracer; k = 1`);
    const counts = network.elements.map((element) =>
      element.counts.map((count) => valueOf(network, count)),
    );
    expect(counts).toEqual([
      [106, 1, 0, 0, 0],
      [0, 0, 1, 1, 0],
    ]);
  });

  test.each([
    ["conserve C\nspecies OM, CO2\nreaction r: OM -> CO2; k = 1", /cannot read the name OM/],
    ["conserve carbon", /not an element/],
    [
      "units; time = d; concentration = mg/L\nconserve O\nspecies O2\nfixed O\nreaction r: O2 -> 2 O; k = 1 1/d",
      /O2 is not counted in moles/,
    ],
  ])("%j is refused", (text, message) => {
    expect(onlyError(text)).toMatch(message);
  });
});

describe("activity", () => {
  test("coefficients are interpolated in temperature", () => {
    const network = read(`${UNITS}species Na+; size = 0.4 nm\nvariable T = 10 degC
activity debye_huckel; temperature = T; background = 100 mmol/L`);
    const at = (T: number) => valueOf(network, network.activity?.A, { values: { T } });
    expect(at(298.15)).toBeCloseTo(0.5114, 12);
    expect(at(353.15)).toBeCloseTo((0.5465 + 0.5995) / 2, 12);
    expect(valueOf(network, network.activity?.background)).toBeCloseTo(0.1, 12);
    expect(valueOf(network, network.species[0].size)).toBeCloseTo(4, 12);
  });

  test("an ion needs a size for Debye-Hückel only", () => {
    expect(onlyError("species Na+, O2\nactivity debye_huckel")).toMatch(/Na\+ needs a size/);
    expect(read("species Na+\nactivity davies").activity?.kind).toBe("davies");
    expect(read("species Na+\nactivity ideal").activity).toBeUndefined();
  });
});

test("the fix for an equation may take a term away", () => {
  const text = "conserve N, H, charge\nspecies NH4+, NH3, H+\nreaction r: NH3 -> NH3 + H+; k = 1";
  expect(errorsOf(text).map(({ fix }) => fix?.text)).toEqual(["NH3 -> NH3"]);
});
