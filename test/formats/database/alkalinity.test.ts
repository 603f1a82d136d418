import { describe, expect, test } from "vitest";
import { Build } from "../../../library/build.js";
import { runToEnd } from "../../../runtime/results.js";
import { PFLOTRAN, PHREEQC, results } from "./databases.js";

describe("with a PHREEQC database, the levels are those of its master species", () => {
  const withMasters = (lines: string) => PHREEQC.replace("SOLUTION_SPECIES", `${lines}\n$&`);
  const iron = (component: string) => `components = ${component}; temperature = T
param T = 25 degC\ninitial; pH = 3; total([Fe+3]) = 1e-4
output TA = alkalinity(), rest = [FeOH+2] + [OH-] - [H+]`;

  test.each(["Fe+3", "FeOH+2"])("whichever form is the component: %s", (component) => {
    const database = withMasters("Fe Fe+2 0 Fe 56\nFe(+3) Fe+3 -2 Fe");
    for (const T of [5, 90]) {
      const { TA, rest } = results(database, iron(component), { T });
      expect(TA).toBeCloseTo(rest - 2e-4, 14);
    }
  });

  test("a state's line goes before its element's, and Alkalinity is no element", () => {
    const database = withMasters("C(4) CO3-2 2 C\nC CO3-2 0 C 12\nAlkalinity CO3-2 1 C 50");
    const { TA, sum } = results(
      database,
      `components = CO3-2; only = OH-\ninitial; pH = 7; [CO3-2] = 1e-3
output TA = alkalinity(), sum = 2 * [CO3-2] + [OH-] - [H+]`,
    );
    expect(TA).toBeCloseTo(sum, 14);
  });

  test("and Dickson's rule holds for a state that it does not list", () => {
    const { TA, rest } = results(PHREEQC, iron("Fe+3"));
    expect(TA).toBeCloseTo(rest - 1e-4, 14);
  });
});

test.each([0, 25, 150])("a PFLOTRAN database has its levels of 25 °C at %d °C", (T) => {
  const record = "'AlOH++' 3 1 'Al+++' 1 'H2O' -1 'H+' 6 5 4 3 2 1 0 0 4 2 44";
  const { TA, sum } = results(
    PFLOTRAN.replace("'CH4(aq)'", `${record}\n$&`),
    `components = Al+3; only = AlOH+2; temperature = ${T} degC\ninitial; pH = 4; [Al+3] = 1e-5
output TA = alkalinity(), sum = [AlOH+2] - [H+]`,
  );
  expect(TA).toBeCloseTo(sum, 14);
});

describe("with hand-written constants", () => {
  /** What the acid HA counts for. */
  function level(definitions: string, constant: string, given: Record<string, number> = {}) {
    const text = `units; time = d; concentration = mol/L\nspecies H+, HA, A-\n${definitions}
equilibrium acid: HA <=> H+ + A-; ${constant}
initial; pH = 4; [HA] = 1e-3${definitions.includes("species T") ? "; [T] = 80 degC" : ""}
output level = (alkalinity() + [H+] - [A-]) / [HA]`;
    const { build, parameters } = new Build({ text }).configure(Object.entries(given));
    const { values } = runToEnd(build.simulator, { parameters, until: 1, every: 1 });
    return Number(values.level[0]);
  }
  // Each has a pK above 4.5 at 25 °C, so HA is the zero level, and below it at 80 °C.
  const LINEAR = "pK = 4.7 - 0.02 * ((T in degC) - 25)";

  test.each([
    ["param T = 80 degC", LINEAR],
    ["param T = 353.15 K", LINEAR],
    ["let T = 80 degC", LINEAR],
    ["let T = 353.15 K + 1 K/d * t", LINEAR],
    ["variable T = 80 degC; rate = -1 K/d", LINEAR],
    ["species T; unit = degC", LINEAR.replace("T", "[T]")],
    ["param usual = 20 degC\nparam warming = 60 K\nlet T = usual + warming", LINEAR],
    ["param T = 80 degC\nparam B = 1400 K", "pK = B / T"],
    ["param T = 80 degC\nparam T_ref = 60 degC", "pK = 4 - 0.02 1/K * (T - T_ref)"],
    ["param T = 80 degC\nlet T0 = 273.15 K", "pK = 4.6 - 1e-3 * ((T - T0) / 1 K - 25)^2"],
  ])("the level is that of 25 °C, with %j", (definitions, constant) => {
    expect(level(definitions, constant)).toBeCloseTo(0, 9);
  });

  test("a temperature that is set does not move it, and a pK does", () => {
    expect(level("param T = 25 degC", LINEAR, { T: 80 })).toBeCloseTo(0, 9);
    // At pH 4 there is then as much A- as HA, and each counts for one less.
    expect(level("param p = 5", "pK = p", { p: 4 })).toBeCloseTo(-2, 9);
  });

  test("a fixed ligand does not move it", () => {
    const alkalinity = (Cl: number) => {
      const text = `units; time = d; concentration = mol/L\nspecies H+, HgCl+, HgOH+
fixed Cl- = ${Cl} mol/L\nfixed H2O
equilibrium swap: HgOH+ + H+ + Cl- <=> HgCl+ + H2O; logK = 8
initial; pH = 6; [HgOH+] = 1e-6\noutput rest = (alkalinity() + [H+]) / [HgCl+]`;
      const request = { parameters: new Map(), until: 1, every: 1 };
      return Number(runToEnd(new Build({ text }).simulator, request).values.rest[0]);
    };
    for (const Cl of [1e-6, 0.5]) expect(alkalinity(Cl)).toBeCloseTo(-1, 8);
  });
});
