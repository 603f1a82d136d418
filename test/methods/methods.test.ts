import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { METHODS } from "../../compiler/methods/index.js";
import { Build } from "../../library/build.js";
import { shippedPath } from "../../library/files.js";
import { runToEnd } from "../../runtime/results.js";
import { compareMethods } from "../../studies/comparison.js";
import { ENGINES, faultOf, near } from "../engines.js";

const SCHELDE = readFileSync(shippedPath("schelde"), "utf8");
const run = (recipe, options = {}) =>
  runToEnd(new Build(recipe).simulator, { parameters: new Map(), ...options });
const largestGap = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));

/** A dibasic acid that is titrated with a strong base, and given more acid on the way. */
const TITRATION = `species H2A, HA-, A-2, H+, OH-
fixed H2O
equilibrium water: H2O <=> H+ + OH-; pK = 14
equilibrium first: H2A <=> HA- + H+; K = 1e-6 * exp(t / 20)
equilibrium second: HA- <=> A-2 + H+; pK = 9
reaction base: -> OH-; rate = 1e-3
initial; total([H2A]) = 0.01; pH = 6
at 2
  total([H2A]) = 0.012; pH = 6
run; until = 4; every = 4
output pH, turnover = rate(second)`;

describe.each(new Build({ text: SCHELDE }).reading.scenarios)("Schelde's %s", (scenario) => {
  const reference = run({ text: SCHELDE, scenario }, { rtol: 1e-9 }).values;
  test.each(METHODS)("by %s", (method) => {
    const { values } = run({ text: SCHELDE, scenario, method });
    expect(largestGap(values.pH, reference.pH)).toBeLessThan(1e-4);
    expect(values.H_by_nitrification[50]).toEqual(near(reference.H_by_nitrification[50], 1e-3));
  });
});

describe.each(ENGINES)("on %s", (engine) => {
  test.each(METHODS)(
    "%s follows a titration through an event, with a constant that drifts",
    (method) => {
      const { values } = run({ text: TITRATION, engine, method }, { rtol: 1e-8 });
      const alkalinity = (H, t) => {
        const K = 1e-6 * Math.exp(t / 20);
        return (0.012 * (K * H + 2 * K * 1e-9)) / (H * H + K * H + K * 1e-9) + 1e-14 / H - H;
      };
      expect(alkalinity(10 ** -values.pH[1], 4)).toEqual(near(alkalinity(1e-6, 2) + 2e-3, 1e-5));
    },
  );
});

test("each method has its own unknowns", () => {
  const states = (method) =>
    new Build({ text: TITRATION, method }).simulator.problem.kernel.states.map(({ name }) => name);
  for (const method of ["fka", "fna"])
    expect(states(method).sort()).toEqual(["A-2", "H+", "H2A", "HA-", "OH-"]);
  expect(states("dsa")).toContain("H+");
  expect(states("follows")).toContain("total(H+)");
  expect(states("dsa")).toHaveLength(2);
});

test.each([
  [
    "dsa",
    "species M, L, ML, ML2\nequilibrium a: M + L <=> ML; K = 2\nequilibrium b: ML + L <=> ML2; K = 2",
    "acid-base",
  ],
  [
    "follows",
    "species HA, A-, H+\nequilibrium a: HA <=> A- + H+; pK = 5\ninitial; total([HA]) = 1",
    "carbonate",
  ],
  ["fna", TITRATION.replace("exp(t / 20)", "(if t < 1 then 1 else 2)"), "first can jump"],
  ["fka", "species A", "there are none"],
])("%s says why it does not apply", (method, text, reason) => {
  expect(faultOf(() => run({ text, method }, { until: 1 })).message).toContain(reason);
});

test("follows says so when the acid stops being the main buffer", () => {
  expect(
    faultOf(() => run({ text: TITRATION, method: "follows" }, { until: 40 })).message,
  ).toContain("main buffer");
});

test("a comparison has a line for every method", () => {
  const text = TITRATION.replace("exp(t / 20)", "(if t < 1 then 1 else 2)");
  const trials = compareMethods(new Build({ text }), { parameters: new Map() });
  expect(trials.map((trial) => trial.unknowns ?? "none")).toEqual([5, "none", 2, 2, "none"]);
  expect(trials[3].pH).toBeLessThan(1e-9);
});
