import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { Build } from "../../../library/build.js";
import { runToEnd } from "../../../runtime/results.js";
import { pointOf } from "../../compiler/point.js";
import { allNear, ENGINES, near } from "../../engines.js";
import { messages, recipe, results } from "./databases.js";

/** Polysulfides as wateq4f.dat writes them, with round constants. PHREEQC 3 runs this database. */
const SULFIDES = `SOLUTION_MASTER_SPECIES
H H+ -1 H 1.008; H(0) H2 0 H; H(1) H+ -1 0; E e- 0 0 0
O H2O 0 O 16; O(0) O2 0 O; O(-2) H2O 0 0
Na Na+ 0 Na 23; Cl Cl- 0 Cl 35.5; Ag Ag+ 0 Ag 108; S HS- 1 S 32; S(-2) HS- 1 S
SOLUTION_SPECIES
H+ = H+; e- = e-; H2O = H2O; Na+ = Na+; Cl- = Cl-; Ag+ = Ag+; HS- = HS-
H2O = OH- + H+; log_k -14
2 H2O = O2 + 4 H+ + 4 e-; log_k -86
2 H+ + 2 e- = H2; log_k -3
HS- + H+ = H2S; log_k 7
HS- = S2-2 + H+; log_k -11; -no_check; -mass_balance S(-2)2
HS- = S5-2 + H+; log_k -9.5; -no_check; -mole_balance S5
Ag+ + HS- = AgHS; log_k 8; -mass_balance AgHS(-2)
Ag+ + 2 HS- = Ag(S4)2-3 + 2 H+; log_k -4; -no_check; -mass_balance Ag(S(-2)4)2
END
`;

const SAVED = join(mkdtempSync(join(tmpdir(), "stoich-")), "sulfides.dat");
writeFileSync(SAVED, SULFIDES);
afterAll(() => rmSync(dirname(SAVED), { recursive: true }));

const ALL = "components = Na+, Cl-, Ag+, HS-";
const water = (pH: number) =>
  `pH = ${pH}; total([HS-]) = 2e-3; total([Ag+]) = 1e-4; total([Na+]) = 0.01; total([Cl-]) = 8e-3`;
const SHOWN = "output pH, [HS-], [S5-2], [Ag(S4)2-3], TA = alkalinity()";

// The totals of each of the middle three also fit two other pH values.
test.each([
  [6, 1.8921e-4, 8.05357e-8, 4.18563e-8, 2.88402e-4],
  [7.4, 1.04707e-3, 1.13084e-5, 6.0037e-5, 1.35074e-3],
  [8.6, 6.36061e-4, 1.09136e-4, 9.95684e-5, 1.26435e-3],
  [10.3, 2.69211e-5, 2.31688e-4, 9.99959e-5, 1.12615e-3],
  [11, 5.43772e-6, 2.35929e-4, 9.99992e-5, 2.00304e-3],
])("a water of pH %d has PHREEQC's species", (pH, HS, S5, Ag, TA) => {
  const found = results(SULFIDES, `${ALL}\ninitial; ${water(pH)}\nfixed H2O = 0.99966\n${SHOWN}`);
  expect(found).toEqual(allNear({ pH, "HS-": HS, "S5-2": S5, "Ag(S4)2-3": Ag, TA }, 2e-4));
});

test.each([
  [6, 0.0005, 6.7075],
  [8.6, 2e-5, 8.5438],
  [10.3, 1e-4, 10.4686],
])("from pH %d, %d mol/kg of NaOH gives PHREEQC's pH", (pH, added, expected) => {
  const rest = `${ALL}\ninitial; ${water(pH)}\nconserve S, Ag, charge
reaction base: -> Na+ + OH-; rate = ${added} mol/kg/d\noutput pH`;
  expect(results(SULFIDES, rest).pH).toBeCloseTo(expected, 3);
});

test("a titration passes the stretch in which base lowers the pH", () => {
  const base = "reaction base: -> OH-; rate = 3e-3 mol/kg/d";
  const before = results(SULFIDES, `${ALL}\ninitial; ${water(6)}\n${SHOWN}`);
  const after = results(SULFIDES, `${ALL}\ninitial; ${water(6)}\n${base}\n${SHOWN}`);
  expect(after.TA).toEqual(near(before.TA + 3e-3));
  expect(after).toEqual(
    allNear(results(SULFIDES, `${ALL}\ninitial; ${water(after.pH)}\n${SHOWN}`)),
  );
});

test.each(["HS-", "H2S"])("at a fixed pH, the component %s has its closed form", (component) => {
  const { S5 } = results(
    SULFIDES,
    `components = ${component}\nactivity ideal\nfixed H+ = 1e-9 mol/kg
initial; total([${component}]) = 1e-3\noutput S5 = [S5-2]`,
  );
  const ratio = 10 ** -0.5;
  expect(S5).toEqual(near((1e-3 * ratio) / (1 + 0.01 + 2 * 0.01 + 5 * ratio)));
});

test("a water may give a polysulfide itself", () => {
  const rest = "components = HS-\nactivity ideal\ninitial; pH = 8.5; [S5-2] = 1e-5\noutput [HS-]";
  expect(results(SULFIDES, rest)["HS-"]).toEqual(near(1e-4));
});

describe.each(ENGINES)("on %s", (engine) => {
  const OXIDATION = `${ALL}
reaction oxidation: S5-2 -> 2 Cl-; rate = 3 1/d * [S5-2] + 1e4 kg/mol/d * [H+] * [Ag(S4)2-3]`;

  test.each([6.5, 8.5, 11])("the Jacobian is that of finite differences at pH %d", (pH) => {
    const { text } = recipe(SULFIDES, `${OXIDATION}\ninitial; ${water(pH)}`);
    const { initial, rates, jacobian } = pointOf(text.replace('"db"', `"${SAVED}"`), engine);
    const exact = jacobian(initial);
    initial.forEach((value, column) => {
      const step = 1e-5 * Math.abs(value);
      const [up, down] = [step, -step].map((by) => rates(initial.with(column, value + by)));
      up.forEach((_, row) =>
        expect(exact[row][column]).toEqual(near((up[row] - down[row]) / (2 * step), 1e-4)),
      );
    });
  });

  test("sulfide diffuses into a clean column as a tracer does, in all its forms", () => {
    const { text, files } = recipe(
      SULFIDES,
      `components = HS-; diffusion = 1e-9 m2/s\nspecies tracer; diffusion = 1e-9 m2/s
water sea; pH = 11; total([HS-]) = 1e-4; [tracer] = 1e-4\ninitial; pH = 10.5
column; depth = 2 cm; cells = 5; porosity = 0.8; top = sea
output S = sample([H2S] + [HS-] + 2 * [S2-2] + 5 * [S5-2], 5 mm), T = sample([tracer], 5 mm)`,
    );
    const request = { parameters: new Map(), until: 1, every: 1, rtol: 1e-8 };
    const { S, T } = runToEnd(new Build({ text, files, engine }).simulator, request).values;
    expect(T[1]).toBeGreaterThan(1e-5);
    expect(S[1]).toEqual(near(Number(T[1]), 1e-6));
  });
});

test("no sulfide leaves none of its forms", () => {
  const rest = `${ALL}\ninitial; pH = 8.6; total([HS-]) = 0; total([Ag+]) = 1e-4\n${SHOWN}`;
  expect(results(SULFIDES, rest)).toMatchObject({ pH: near(8.6), "S5-2": 0, "Ag(S4)2-3": 0 });
});

test("a polysulfide cannot be a component", () => {
  expect(messages(SULFIDES, "components = S5-2")).toEqual([
    expect.stringMatching(/rnet:2:29: error: S5-2 cannot be a component/),
  ]);
});

test("an event whose pH its totals would not give back is an error", () => {
  const event = (pH: number) => `${ALL}\ninitial; ${water(8.6)}\nat 0.5 d; pH = ${pH}\noutput pH`;
  expect(results(SULFIDES, event(6)).pH).toEqual(near(6));
  expect(() => results(SULFIDES, event(7.3))).toThrow(/also fit a pH nearer the initial one/);
});
