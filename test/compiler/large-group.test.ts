// Groups that are solved from tables. The expected values are the laws that the solution must meet.

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Build } from "../../library/build.js";
import { compile } from "../../library/index.js";
import { generate } from "../../library/targets.js";
import { simulate } from "../../runtime/index.js";
import { runToEnd } from "../../runtime/results.js";
import { budgetsOf, subjectsNamed } from "../../studies/budget.js";
import { folderWith } from "../cli/stoich.js";
import { ENGINES, faultOf, near, solverOn } from "../engines.js";
import { INSTALLED, runExample } from "../targets/native/toolchains.js";
import { pointOf } from "./point.js";

const ACIDS = "pH = 5; for i in 1..N\n    total([M{i}x+]) = i * 1 mmol/kg; total([L{i}x-]) = 0.004";

/** Every metal pairs with every ligand, and every ligand takes a proton. */
const pairs = (count, rest = "", initial = ACIDS) =>
  `units; time = d; concentration = mol/kg
activity davies
param shift = 0
variable warmth = 0; rate = 0.1 1/d
species H+, OH-, X
fixed H2O
equilibrium water: H2O <=> H+ + OH-; pK = 14
for i in 1..N
  species M{i}x+, L{i}x-, HL{i}x
  equilibrium acid{i}: HL{i}x <=> H+ + L{i}x-; pK = 3 + i / 2 + warmth
  for j in 1..N
    species P{i}x{j}x
    equilibrium pair{i}_{j}: M{i}x+ + L{j}x- <=> P{i}x{j}x; logK = 2 + (i - j) / 4 + shift
reaction loss: P1x2x -> X; rate = 2 1/d * [P1x2x] * activity([H+]) / 1e-5 mol/kg
initial
  ${initial.replace("; for", "\n  for")}
${rest}`.replaceAll("..N", `..${count}`);

const LAWS = `output quotient = activity([P2x6x]) / activity([M2x+]) / activity([L6x-]) in kg/mol
output metal = [M3x+] + sum(j in 1..N, [P3x{j}x]), pH
`;

const SORBING = `units; time = yr; length = cm; concentration = mmol/L
species A; diffusion = 300 cm2/yr
solid OM; unit = umol/g
for i in 1..50
  solid S{i}x; unit = umol/g
  equilibrium site{i}: A <=> S{i}x; K = i * 0.001 cm3/g
reaction decay: OM -> A; rate = 2 1/yr * [OM]; per = solid
water sea
column
  depth = 10 cm; cells = 12; first = 0.1 cm; porosity = 0.8; solid_density = 2.6 g/cm3
  burial = 0.1 cm/yr; top = sea; deposit [OM] = 100 umol/cm2/yr
run; until = 1`;

describe.each(ENGINES)("on %s", (engine) => {
  const { start } = solverOn(engine);

  test("72 species meet mass action and their totals", () => {
    expect(start(pairs(7, LAWS))).toEqual({ quotient: near(10), metal: near(0.003), pH: near(5) });
  });

  test("a total of zero leaves exactly nothing", () => {
    const initial = "pH = 5; total([M1x+]) = 0.01; total([L1x-]) = 0.01";
    expect(start(pairs(7, "output [P1x2x], [M2x+]", initial))).toEqual({ P1x2x: 0, "M2x+": 0 });
  });

  test("an alkalinity at a given pH settles a total, or is refused", () => {
    const given = (alkalinity) =>
      pairs(
        7,
        "invariant TA = alkalinity()\noutput TA, pH",
        `pH = 8; TA = ${alkalinity}
  for i in 1..7
    total([M{i}x+]) = 0.001
  for i in 1..6
    total([L{i}x-]) = 1e-4`,
      );
    expect(start(given(0.003))).toEqual({ TA: near(0.003), pH: near(8) });
    expect(faultOf(() => start(given(-0.003))).message).toMatch(/no physical solution/);
  });

  test("the Jacobian matches differences, by totals and by what moves the constants", () => {
    const point = pointOf(pairs(7), engine);
    const state = point.initial.map((value) => value || 0.01);
    const matrix = point.jacobian(state);
    state.forEach((value, column) => {
      const [above, below] = [1, -1].map((sign) =>
        point.rates(state.with(column, value * (1 + sign * 1e-5))),
      );
      above.forEach((rate, row) => {
        const expected = (rate - below[row]) / (2e-5 * value);
        expect(Math.abs(matrix[row][column] - expected)).toBeLessThan(
          1e-6 * Math.abs(expected) + 1e-9,
        );
      });
    });
  });

  test("any totals are met from cold, from traces to molar", () => {
    const point = pointOf(pairs(7), engine);
    let seed = 1;
    const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
    for (let trial = 0; trial < 200; trial++) {
      const state = point.kernel.states.map(({ signed, variable }) =>
        variable ? 0 : (signed && random() < 0.5 ? -1 : 1) * 10 ** (-30 * random() ** 3 - 0.5),
      );
      const species = point.species(state);
      const size = Math.max(...species);
      point.totals(species).forEach((total, k) => {
        const scale = point.kernel.states[k].signed ? size : state[k];
        expect(Math.abs(total - state[k])).toBeLessThanOrEqual(1e-11 * scale);
      });
    }
  });
});

test("an ionic strength is found that highly charged polymers feed back on", () => {
  const text = (total, pH) => `units; time = d; concentration = mol/kg
activity davies
species H+, OH-, M+3, Q+4, R+5, N
fixed H2O
equilibrium water: H2O <=> H+ + OH-; pK = 14
equilibrium neutral: M+3 + 3 H2O <=> N + 3 H+; logK = -12.6
equilibrium dimer: 2 M+3 + 2 H2O <=> Q+4 + 2 H+; logK = -2.95
equilibrium trimer: 3 M+3 + 4 H2O <=> R+5 + 4 H+; logK = -6.3
for i in 1..50
  species S{i}x
  equilibrium form{i}: N <=> S{i}x; logK = -3
initial; pH = ${pH}; total([M+3]) = ${total}
output I = ionic_strength(), metal = [M+3] + 2 * [Q+4] + 3 * [R+5] + 1.05 * [N]
output ions = ([H+] + [OH-] + 9 * [M+3] + 16 * [Q+4] + 25 * [R+5]) / 2`;
  for (const total of [0.03, 0.07, 0.1, 0.3])
    for (const pH of [4.5, 5, 5.5, 6]) {
      const { I, ions, metal } = solverOn("wasm").start(text(total, pH));
      expect([I, metal]).toEqual([near(ions), near(total)]);
    }
});

test("the sensitivity of a contribution, which is a second derivative, matches differences", () => {
  const text = pairs(4, "output moved = contribution(loss, pH)\nrun; until = 1; every = 1");
  const [above, below] = [1e-4, -1e-4].map(
    (shift) => compile(text).run({ parameters: { shift }, rtol: 1e-11 }).values.moved[1],
  );
  const { simulator } = new Build({ text, sensitivities: ["shift"] });
  const { values } = runToEnd(simulator, { parameters: new Map(), rtol: 1e-10 });
  const slope = Object.values(values)[1][1];
  expect(slope).toEqual(near((above - below) / 2e-4, 1e-5));
});

test("the budget of a complex closes in a column that it fills from nothing", () => {
  const { network } = new Build({ text: SORBING });
  const quantities = subjectsNamed(network, ["[S3x]"]);
  const { budgets } = budgetsOf(
    new Build({ text: SORBING }),
    quantities,
    { parameters: new Map() },
    false,
  );
  expect(budgets[0].storage).toBeGreaterThan(0);
  expect(budgets[0].relativeClosure).toBeLessThan(1e-5);
});

describe("generated code", () => {
  const text = pairs(7, "run; until = 2; every = 1");
  const expected = () => compile(text).run({ rtol: 1e-10 }).values.X[2];

  test.for(["c", "fortran"] as const)(
    "in %s integrates as the engine does",
    async (language, { skip }) => {
      skip(!INSTALLED[language]);
      expect((await runExample({ text }, language)).X[2]).toEqual(near(expected(), 1e-5));
    },
  );

  test("in TypeScript does so too", async () => {
    const { files } = await generate({ recipe: { text } }, new Map(), "ts", "net");
    const { kernel } = await import(join(folderWith(Object.fromEntries(files)), "net.ts"));
    expect(simulate(kernel, { rtol: 1e-10 }).values.X[2]).toEqual(near(expected()));
  });

  test("for 307 species is under 3,000 lines of C", async () => {
    const { files } = await generate(
      { recipe: { text: pairs(16).replace(" + warmth", "") } },
      new Map(),
      "c",
      "net",
    );
    expect(files.get("net_kernel.h")).toContain("net_n_species = 307");
    expect(files.get("net_kernel.c").split("\n").length).toBeLessThan(3000);
  });
});
