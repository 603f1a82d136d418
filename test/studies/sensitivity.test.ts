import { expect, test } from "vitest";
import { runToEnd, runToSteady } from "../../runtime/results.js";
import { sensitivitiesOf } from "../../studies/sensitivity.js";
import { textOf } from "../dsl/examples.js";
import { near } from "../engines.js";
import { modelOf } from "./fit/fitting.js";

const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
/** The largest difference, as a share of the largest expected value or of `least`. */
const errorOf = (found, expected, least = 0) =>
  largest([found].flat(2).map((value, i) => value - expected[i])) /
  Math.max(least, largest(expected));

const DECAY = `units; time = d; concentration = umol/L\nspecies A\nparam k = 0.02 1/h\nparam A0 = 3 mmol/L
reaction r: A ->; k = k\ninitial; [A] = A0\nrun; until = 5 d`;

test("a decay's derivatives are per each parameter's own unit, and are ranked", () => {
  const { time, sensitivities, ranking } = sensitivitiesOf(modelOf(DECAY, ["A0", "k"]), false);
  const A = time.map((t) => 3000 * Math.exp(-0.48 * t));
  const byK = time.map((t, row) => -24 * t * A[row]);
  expect(errorOf(sensitivities.A.k, byK)).toBeLessThan(1e-5);
  expect(
    errorOf(
      sensitivities.A.A0,
      A.map((value) => value / 3),
    ),
  ).toBeLessThan(1e-5);
  expect(ranking).toEqual([
    { output: "A", parameter: "A0", normalised: near(1, 1e-5) },
    {
      output: "A",
      parameter: "k",
      normalised: near((-0.02 * Math.hypot(...byK)) / Math.hypot(...A), 1e-5),
    },
  ]);
});

test("a steady profile's are those of exp(-x √(k / D)), weighted by length on a stretched grid", () => {
  const text = `units; time = d; length = cm; concentration = uM\nparam D = 4 cm2/d\nparam k = 1 1/d
species A; diffusion = D\nreaction r: A ->; k = k\nwater sea; [A] = 1
column; depth = 30 cm; cells = 600; first = 0.004 cm; porosity = 0.8; top = sea\noutput [A], uptake = flux([A])`;
  const { x, sensitivities, ranking } = sensitivitiesOf(modelOf(text, ["k"]), true);
  expect(
    errorOf(
      sensitivities.A.k,
      x.map((depth) => (-depth / 4) * Math.exp(-depth / 2)),
    ),
  ).toBeLessThan(1e-4);
  expect(ranking.map(({ normalised }) => normalised)).toEqual([
    near(0.5, 1e-4),
    near(-Math.sqrt(1 / 8), 1e-4),
  ]);
});

test("a zero output or parameter is named, not ranked as if it were known", () => {
  const text =
    "species A, B\nparam f = 0\ninitial; [A] = 1\nreaction r: -> A; rate = f\nrun; until = 2";
  const { sensitivities, ranking, warnings } = sensitivitiesOf(modelOf(text, ["f"]), false);
  expect(sensitivities.A.f.at(-1)).toEqual(near(2, 1e-6));
  expect(ranking).toEqual([{ output: "A", parameter: "f", normalised: 0 }]);
  expect(warnings.join()).toMatch(/B is 0 throughout.*f is 0/);
});

const SCHELDE = ["gamma", "r_ox", "r_nit", "ks_O2", "piston", "OM_upstream"];
const REDOX = ["k_OMf", "K_O2", "k_nitrification"];

test.each([
  ["schelde", SCHELDE, true, {}],
  ["schelde", SCHELDE, false, { scenario: "sewage_treatment", every: 2 }],
  ["schelde", SCHELDE, false, { scenario: "fertiliser_spill", every: 2 }],
  ["redox-column", REDOX, true, { cells: 20 }],
  ["redox-column", REDOX, false, { cells: 20, until: 0.5, every: 0.1 }],
])("%s agrees with central differences by %j (steady: %s, %j)", (name, names, steady, options) => {
  const model = modelOf(textOf(`networks/${name}.rnet`), names, options);
  const { values, sensitivities } = sensitivitiesOf(model, steady);
  const step = steady ? 1e-4 : 1e-3;
  model.chosen.forEach(({ name: parameter, start }, j) => {
    const [above, below] = [1 + step, 1 - step].map((factor) => {
      const request = model.requestAt(
        model.chosen.map((one, k) => one.start * (k === j ? factor : 1)),
      );
      return (steady ? runToSteady : runToEnd)(model.plain.simulator, { ...request, rtol: 1e-10 })
        .values;
    });
    for (const output of Object.keys(values)) {
      const [high, low] = [above, below].map((side) => [side[output]].flat(2));
      const differences = high.map((value, i) => (value - low[i]) / (2 * step * start));
      // The differences themselves lose their digits under a normalised sensitivity of 1e-3.
      const least = (1e-3 * largest(high)) / start;
      const error = errorOf(sensitivities[output][parameter], differences, least);
      expect(error, `${output} by ${parameter}`).toBeLessThan(1e-4);
    }
  });
});
