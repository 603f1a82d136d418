import { describe, expect, test } from "vitest";
import { Build } from "../../library/build.js";
import { budgetsOf, subjectsNamed } from "../../studies/budget.js";
import { textOf } from "../dsl/examples.js";
import { ENGINES, near, type EngineName } from "../engines.js";
import { DOMAINS } from "./mixed-networks.js";

function budgets(engine: EngineName, text: string, names: string[], steady = false, rtol = 1e-6) {
  const build = new Build({ text, engine });
  const request = { parameters: new Map(), rtol };
  return budgetsOf(build, subjectsNamed(build.network, names), request, steady).budgets;
}

describe.each(ENGINES)("budgets on %s", (engine) => {
  const termsOf = (text: string, name: string, steady = false) => {
    const [{ terms, storage, unit }] = budgets(engine, text, [name], steady, 1e-9);
    return { ...Object.fromEntries(terms.map(({ name, value }) => [name, value])), storage, unit };
  };

  describe.each(Object.entries(DOMAINS))("of %s", (_, { still, varying }) => {
    const SUBJECTS = ["N", "ammonium", "NH3", "XNH4+"];
    const worst = (found: ReturnType<typeof budgets>) => {
      const closures = found.map(({ relativeClosure }) => relativeClosure);
      return Math.max(...closures);
    };

    test("close at the steady state", () => {
      expect(worst(budgets(engine, still, SUBJECTS, true))).toBeLessThan(1e-8);
    });

    test("close in time, across an event", () => {
      expect(worst(budgets(engine, varying, SUBJECTS, false, 1e-8))).toBeLessThan(1e-6);
    });
  });

  test("close in a whole redox column", () => {
    const found = budgets(engine, textOf("networks/redox-column.rnet"), ["O2", "FeS2"], true);
    expect(Math.max(...found.map(({ relativeClosure }) => relativeClosure))).toBeLessThan(1e-8);
  });

  const TANK = `units; time = d; concentration = mmol/m3
species A
reaction decay: A ->; k = 0.3 1/d
water river; [A] = 5
box; volume = 10 m3; inflow river = 2 m3/d\n`;

  test("give each term of a tank, with its unit", () => {
    const held = 2 * (4 + 2 * Math.expm1(-2));
    expect(termsOf(`${TANK}run; until = 4 d`, "A")).toEqual({
      "inflow river": near(40),
      outflow: near(-2 * held),
      decay: near(-3 * held),
      storage: near(-20 * Math.expm1(-2)),
      unit: "mmol",
    });
    expect(termsOf(TANK, "A", true)).toMatchObject({ decay: near(-6), unit: "mmol/d" });
  });

  test("cover the run and not its spin-up", () => {
    expect(termsOf(`${TANK}run; spinup = 3 d; until = 4 d`, "A")).toMatchObject({
      "inflow river": near(40),
      storage: near(20 * (Math.exp(-1.5) - Math.exp(-3.5))),
    });
  });

  test("count what events add", () => {
    const text = `${TANK}at 1 d; [A] = [A] + 7 mmol/m3\nrun; until = 4 d`;
    expect(termsOf(text, "A")).toMatchObject({ events: near(70) });
  });

  test("are per area in a column", () => {
    const text = `units; time = yr; length = cm; concentration = mmol/L
solid S; unit = umol/g
column
  depth = 5 cm; cells = 3; porosity = 0.8; solid_density = 2.5 g/cm3; burial = 1 cm/yr
  deposit [S] = 30 umol/cm2/yr`;
    expect(termsOf(text, "S", true)).toMatchObject({ top: near(0.03), unit: "mmol/cm2/yr" });
  });

  test("count an invariant in its own unit", () => {
    const text = `${TANK}invariant mass = 12 g/mol * [A]`;
    expect(termsOf(text, "mass", true)).toMatchObject({ decay: near(-72e-6), unit: "kg/d" });
  });

  test("of an element that stays in a batch show no error", () => {
    const text = `conserve N\nspecies NO2, N2O4\nreaction r: 2 NO2 -> N2O4; k = 0.37
initial; [NO2] = 1.1\nrun; until = 9`;
    expect(budgets(engine, text, ["N"])[0].relativeClosure).toBeLessThan(1e-8);
  });
});

test("a steady budget has the rate at which a reaction holds its reactant at zero", () => {
  const text = `species O2
reaction respiration: O2 ->; rate = if [O2] > 0 then 5 else 0
water feed; [O2] = 2
box; volume = 10; inflow feed = 1`;
  const [{ terms }] = budgets("wasm", text, ["O2"], true);
  expect(terms.find(({ kind }) => kind === "reaction").value).toBeCloseTo(-2, 9);
});
