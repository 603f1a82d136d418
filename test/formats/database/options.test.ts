import { describe, expect, test } from "vitest";
import { messages, PFLOTRAN, PHREEQC, results, speciesOf } from "./databases.js";

const gamma = (X: string) => `ln(activity([${X}]) / [${X}])`;

describe("an LLNL model", () => {
  const llnl = (option = "") => `LLNL_AQUEOUS_MODEL_PARAMETERS
-temperatures 0 200\n-dh_a 0.4 0.6\n-dh_b 0.2 0.4\n-bdot 0 0.04
-co2_coefs -1 0.002 250\n 0.4 -0.001\n${option}
${PHREEQC.replace("delta_h -8", "$&; -CO2_llnl_gamma").replace("Cl- = Cl-", "$&; -llnl_gamma 4")}`;
  const brine = (temperature: string) => `components = Cl-, HCO3-; temperature = ${temperature}
initial; pH = 6; [Cl-] = 1; [CO2] = 1e-3
output I = ionic_strength(), CO2 = ${gamma("CO2")}, Cl = ${gamma("Cl-")}`;

  test("salts out a gas by Drummond's equation, at the temperature of the moment", () => {
    const { I, CO2 } = results(llnl(), brine("300 K + 50 K/d * t"));
    expect(CO2).toBeCloseTo((-1 + 0.002 * 350 + 250 / 350) * I - (0.05 * I) / (1 + I), 12);
  });

  test("gives way to a species' own bdot", () => {
    const { I, CO2 } = results(llnl(), `${brine("25 degC")}\nspecies CO2; bdot = 0.2`);
    expect(CO2).toBeCloseTo(Math.LN10 * 0.2 * I, 12);
  });

  // The first two are DH_A and DH_B of PHREEQC 3 at 150 °C.
  test.each([
    ["", 0.68992, 0.3533],
    ["True", 0.68992, 0.3533],
    ["false", 0.55, 0.35],
  ])("takes A and B by -use_phreeqc_dha_dhb %s", (value, A, B) => {
    const { I, Cl } = results(llnl(`-use_phreeqc_dha_dhb ${value}`), brine("150 degC"));
    const root = Math.sqrt(I);
    expect(Cl / Math.LN10).toBeCloseTo((-A * root) / (1 + 4 * B * root) + 0.03 * I, 4);
  });
});

describe("the name of a phase", () => {
  const added = (phases: string) => PHREEQC.replace("RATES", `${phases}\n$&`);
  const index = (database: string, name: string) =>
    results(
      database,
      `components = Ca+2, CO3-2; phases = ${name}\nactivity ideal
initial; pH = 9; [Ca+2] = 1e-3; [CO3-2] = 1e-5\noutput si = log10(omega(${name}))`,
    ).si;

  test.each(["Calcite", "calcite", "CALCITE"])("%s is the last of any case", (name) => {
    expect(index(PHREEQC, name)).toBeCloseTo(0, 10);
    expect(index(added("CALcite\nCaCO3 = Ca+2 + CO3-2; log_k -7"), name)).toBeCloseTo(-1, 10);
    expect(index(PFLOTRAN, name)).toEqual(index(PFLOTRAN, "Calcite"));
  });

  test("may have any case in another phase's reaction", () => {
    const database = added("Lime\nCaO + Co2(g) = Ca+2 + CO3-2; log_k 1; -no_check");
    const same = added("Lime\nCaO + CO2(g) = Ca+2 + CO3-2; log_k 1");
    expect(index(database, "Lime")).toEqual(index(same, "Lime"));
  });

  test("keeps its case where that tells two formulas apart", () => {
    const database = added("Co2(g)\nCo2 = 2 Co+2 + 4 e-; log_k 9");
    const request = (name: string) => messages(database, `components = HCO3-; phases = ${name}`);
    expect(request("CO2(g)")).toEqual([]);
    expect(request("co2(g)")).toEqual([expect.stringMatching(/could be CO2\(g\) or Co2\(g\)/)]);
  });
});

describe("-add_logk", () => {
  const database = (named: string) =>
    PHREEQC.replace("log_k 3", "log_k 3; -add_logk Outer 0.5; -add_constant 0.25").replace(
      "RATES",
      `NAMED_EXPRESSIONS\nouter; log_k 2; -add_logk inner\n${named}\n$&`,
    );
  const rest = `components = Ca+2, CO3-2; temperature = 350 K\nactivity ideal
initial; pH = 9; [Ca+2] = 1e-3; [CO3-2] = 1e-5\noutput logK = log10([CaCO3] in mol/kg) + 8`;

  test.each([
    ["INNER; log_k 99; -analytic 1 0.01", 4.5],
    ["inner; -ln_alpha1000 500", 0.5 / Math.LN10],
  ])("adds named expressions, such as %s", (named, inner) => {
    expect(results(database(named), rest).logK).toBeCloseTo(3.25 + (2 + inner) / 2, 10);
  });

  test("reports a circle", () => {
    expect(messages(database("inner; -add_logk outer"), rest)).toEqual([
      expect.stringMatching(/error: outer is defined in terms of itself/),
    ]);
  });
});

describe("what is left out", () => {
  const database = PHREEQC.replace(
    "SOLUTION_SPECIES",
    "Cl Cl- 0 Cl 35\nCl(1) ClO- 0 Cl\n$&",
  ).replace(
    "PHASES",
    `Cl- + H2O = ClO- + 2 H+ + 2 e-; log_k -57
2 Cl- = Cl2 + 2 e-; log_k -47\n3 Cl- = Cl3- + 2 e-; log_k -48\n$&`,
  );

  test("is one warning, for the species that are no oxidation state of their own", () => {
    expect(messages(database, "components = Cl-")).toEqual([
      expect.stringMatching(/^db:29:1: warning: Cl2 and Cl3- are left out/),
    ]);
  });

  test.each(["components = Ca+2", "components = Cl-; without = Cl2, Cl3-"])(
    "is nothing with %s",
    (rest) => expect(messages(database, rest)).toEqual([]),
  );

  test("of a PFLOTRAN database is what the components form with their oxygen", () => {
    expect(messages(PFLOTRAN, "components = HCO3-")).toEqual([]);
    expect(messages(PFLOTRAN, "components = HCO3-, O2(aq); only = OH-")).toEqual([]);
    expect(messages(PFLOTRAN, "components = HCO3-, O2(aq)")).toEqual([
      expect.stringMatching(/^db:13:1: warning: CH4\(aq\) is left out/),
    ]);
  });

  test("includes a species that PHREEQC takes for a solid", () => {
    const solid = PHREEQC.replace("-- = CaCO3", "$&(s)");
    expect(speciesOf(solid, "components = Ca+2, CO3-2")).not.toContain("CaCO3(s)");
  });
});
