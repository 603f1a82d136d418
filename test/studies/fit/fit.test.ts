import { describe, expect, test } from "vitest";
import { faultOf, near } from "../../engines.js";
import {
  csvOf,
  fitTo,
  modelOf,
  normals,
  OMEXDIA,
  OMEXDIA_TRUTH,
  omexdiaProfiles,
} from "./fitting.js";

const { exp, sqrt } = Math;
const sum = (values) => values.reduce((a, b) => a + b, 0);
const TIMES = [0, 1, 2, 3, 4, 5, 6, 7];
const series = (value, heading = "time,y") =>
  csvOf(
    heading,
    TIMES.map((t) => [t, value(t)]),
  );
const formula = (parameters, y) =>
  `species A\n${Object.entries(parameters)
    .map(([name, value]) => `param ${name} = ${value}\n`)
    .join("")}output y = ${y}`;
const curve = (parameters, y) => modelOf(formula(parameters, y), Object.keys(parameters));

describe("estimates and their errors", () => {
  test.each([
    [1, 1],
    [100, 0.75],
  ])("are NIST's certified ones for BoxBOD, from %d and %d", (b1, b2) => {
    const text = `species A, y\nparam b1 = ${b1}\nparam b2 = ${b2}\nreaction r: A -> y; k = b2\ninitial; [A] = b1`;
    const data = "time,y\n1,109\n2,149\n3,149\n5,191\n7,213\n10,224";
    expect(fitTo(modelOf(text, ["b1", "b2"]), data)).toMatchObject({
      converged: true,
      degreesOfFreedom: 4,
      parameters: {
        b1: { value: near(213.80940889, 1e-4), standardError: near(12.354515176, 1e-3) },
        b2: { value: near(0.54723748542, 5e-4), standardError: near(0.10455993237, 1e-3) },
      },
      outputs: { y: { count: 6, rmse: near(sqrt(1168.0088766 / 6), 1e-5) } },
      warnings: [],
    });
  });

  test("are those of weighted linear regression, from starts of 0 and of the wrong sign", () => {
    const normal = normals(1);
    const rows = TIMES.map((t) => [t, 3e4 + 2e3 * t + 100 * (1 + t) * normal(), 100 * (1 + t)]);
    const total = (term) => sum(rows.map(([t, y, sd]) => term(t, y) / sd ** 2));
    const [S, St, Stt] = [0, 1, 2].map((power) => total((t) => t ** power));
    const [Sy, Sty] = [0, 1].map((power) => total((t, y) => y * t ** power));
    const D = S * Stt - St ** 2;
    expect(fitTo(curve({ a: 0, b: -1 }, "a + b * t"), csvOf("time,y,y_sd", rows))).toMatchObject({
      parameters: {
        a: {
          value: near((Stt * Sy - St * Sty) / D, 1e-5),
          standardError: near(sqrt(Stt / D), 1e-9),
        },
        b: { value: near((S * Sty - St * Sy) / D, 1e-4), standardError: near(sqrt(S / D), 1e-9) },
      },
      correlations: { a: { a: 1, b: near(-St / sqrt(S * Stt), 1e-9) } },
    });
  });

  test("take each output's own scatter where none is stated", () => {
    const text = `${formula({ a: 1, b: 1 }, "a")}, z = b`;
    const { parameters } = fitTo(
      modelOf(text, ["a", "b"]),
      "y,z\n9,1000\n11,1002\n9,1000\n11,1002",
    );
    // The error of a mean of four values that each lie 1 from it.
    expect(parameters).toMatchObject({
      a: { value: near(10, 1e-4), standardError: near(sqrt(1 / 3), 1e-4) },
      b: { value: near(1001, 1e-6), standardError: near(sqrt(1 / 3), 1e-4) },
    });
  });

  test("follow the more exact of two outputs", () => {
    const model = modelOf(`${formula({ a: 1 }, "a")}, z = 1000 * a`, ["a"]);
    const data = "y,z\n9.99,8000\n10.01,16000\n9.99,8000\n10.01,16000";
    expect(fitTo(model, data).parameters.a.value).toEqual(near(10, 1e-5));
  });

  test("come from profiles in time, against the closed form of diffusion", () => {
    const text = `units; time = d; length = cm; concentration = uM\nparam D = 3 cm2/d\nspecies A; diffusion = D
column; depth = 1 cm; cells = 50; porosity = 0.8\ninitial; [A] = 1 uM * (2 + cos(pi * x / 1 cm))`;
    const rows = [6, 2].flatMap((hours) =>
      [0, 3, 8, 10].map((mm) => [
        hours,
        mm,
        2 + Math.cos((Math.PI * mm) / 10) * exp((-0.7 * Math.PI ** 2 * hours) / 24),
      ]),
    );
    const { parameters } = fitTo(modelOf(text, ["D"]), csvOf("time (h),x (mm),A", rows));
    expect(parameters.D.value).toEqual(near(0.7, 2e-3));
  });

  test("include the time of an event", () => {
    const text =
      "species y\nparam t0 = 2.2\nparam k = 1\nreaction r: y ->; k = k\ninitial; [y] = 1\nat t0\n  [y] = 0.5";
    const data = series((t) => (t < 2.7 ? exp(-0.3 * t) : 0.5 * exp(-0.3 * (t - 2.7))));
    expect(
      fitTo(modelOf(text, ["t0", "k"]), data, { bounds: [["t0", "2.01", "2.99"]] }),
    ).toMatchObject({
      converged: true,
      parameters: { t0: { value: near(2.7, 1e-4) }, k: { value: near(0.3, 1e-4) } },
    });
  });
});

describe("the search", () => {
  test("stops on a bound, and fits the rest with it held", () => {
    const result = fitTo(
      curve({ a: 1, b: 1 }, "a + b * t"),
      series((t) => 3 + 2 * t),
      { bounds: [["b", "", "1.5"]] },
    );
    expect(result.parameters).toMatchObject({
      a: { value: near(3 + 0.5 * 3.5, 1e-3), bound: null },
      b: { value: 1.5, bound: "upper" },
    });
    expect(result.warnings.join()).toContain("b ended on its upper bound");
  });

  test("keeps a positive parameter positive unless a bound lets it pass", () => {
    const run = (bounds) =>
      fitTo(
        curve({ a: 1, b: 1 }, "a + b * t"),
        series((t) => 9 - t),
        { bounds },
      );
    expect(run([]).warnings.join()).toContain("it fell towards 0");
    expect(run([["b", "0", ""]]).parameters.b).toMatchObject({ value: 0, bound: "lower" });
    expect(run([["b", "-5", ""]]).parameters.b.value).toEqual(near(-1, 1e-6));
  });

  test("leaves a local minimum by further starts", () => {
    const data = series((t) => [Math.sin(2 * t), 0.01], "time,y,y_sd");
    const run = (starts) =>
      fitTo(curve({ w: 0.3 }, "sin(w * t)"), data, { starts, bounds: [["w", "0", "3"]] });
    expect(run(1).warnings.join()).toContain("times their stated uncertainties");
    expect(run(8)).toMatchObject({ parameters: { w: { value: near(2, 1e-6) } }, warnings: [] });
  });

  test("warns of a second minimum that is as good", () => {
    const data = series((t) => [exp(-0.2 * t) + exp(-t), 0.001], "time,y,y_sd");
    const { warnings } = fitTo(curve({ a: 2, b: 0.5 }, "exp(-a * t) + exp(-b * t)"), data, {
      starts: 6,
    });
    expect(warnings.join()).toContain("another start fits about as well");
  });

  test("backs away from values at which the model fails, and says if it ends against them", () => {
    const run = (y) =>
      fitTo(
        curve({ a: 1 }, "sqrt(2 - a) + 0 * t"),
        series(() => [y, 0.01], "time,y,y_sd"),
      );
    expect(run(0.1)).toMatchObject({
      converged: true,
      parameters: { a: { value: near(1.99, 1e-5) } },
    });
    expect(run(-1).converged).toBe(false);
  });

  test.each([
    [["k"], [], "there is no parameter k"],
    [["a", "a"], [], "a is listed twice"],
    [["a"], [["b", "0", "1"]], "not among --params"],
    [["a"], [["a", "2", "1"]], "must be under its upper bound"],
    [["a"], [["a", "low", "1"]], "cannot bound a"],
  ])("refuses the parameters %j with the bounds %j", (names, bounds, message) => {
    const run = () => fitTo(modelOf(formula({ a: 1, b: 1 }, "a"), names), "y\n1", { bounds });
    expect(faultOf(run)).toMatchObject({
      kind: "usage",
      message: expect.stringContaining(message),
    });
  });
});

describe("what the data cannot identify", () => {
  test("is told apart: a product, an idle parameter, and one that stands", () => {
    const normal = normals(2);
    const data = series((t) => 6 * exp(-0.4 * t) + 0.02 * normal());
    const all = fitTo(curve({ a: 1, b: 1, idle: 1, k: 1 }, "a * b * exp(-k * t)"), data);
    const { c, k } = fitTo(curve({ c: 1, k: 1 }, "c * exp(-k * t)"), data).parameters;
    expect(all.parameters).toMatchObject({
      a: { identifiable: false, standardError: null, confoundedWith: ["b"] },
      b: { identifiable: false, value: near(c.value / all.parameters.a.value, 1e-5) },
      idle: { identifiable: false, value: 1, confoundedWith: [] },
      k: { identifiable: true, standardError: near(k.standardError, 1e-3) },
    });
    expect(all.degreesOfFreedom).toBe(6);
    expect(all.correlations.a.b).toEqual(near(-1, 1e-9));
  });

  test("includes the scale of a state that is not observed, even from exact data", () => {
    const text = `species A\nparam A0 = 1\nparam k = 1\nparam gain = 1\nreaction r: A ->; rate = k * [A]^2
initial; [A] = A0\noutput y = gain * [A]`;
    const { parameters } = fitTo(
      modelOf(text, ["A0", "k", "gain"]),
      series((t) => 6 / (1 + 0.4 * t)),
    );
    expect(parameters.k).toMatchObject({ identifiable: false, confoundedWith: ["A0", "gain"] });
  });

  test("includes more parameters than observations", () => {
    const { parameters } = fitTo(curve({ a: 1, b: 1 }, "a + 2 * b"), "y,y_sd\n5,1");
    expect(parameters.a).toMatchObject({ identifiable: false, confoundedWith: ["b"] });
  });

  test("includes the errors, where no observation is left over and none is stated", () => {
    const result = fitTo(curve({ a: 1 }, "a^2"), "y\n9");
    expect(result.parameters.a).toMatchObject({ value: near(3, 1e-8), standardError: null });
    expect(result.warnings.join()).toContain("no standard errors");
  });
});

describe("OMEXDIA's noisy profiles", () => {
  const names = Object.keys(OMEXDIA_TRUTH);

  test.each([true, false])("give back four parameters (uncertainties stated: %s)", (stated) => {
    const model = modelOf(OMEXDIA, names, { cells: 25 });
    const result = fitTo(model, omexdiaProfiles(model.plain)(normals(3), stated));
    expect(result).toMatchObject({ converged: true, warnings: [] });
    for (const [name, truth] of Object.entries(OMEXDIA_TRUTH)) {
      const { value, standardError } = result.parameters[name];
      expect(Math.abs(value - truth)).toBeLessThan(2.5 * standardError);
      expect(standardError).toBeLessThan(0.03 * truth);
    }
  });

  test("cannot part the carbon flux from the molar mass that divides it", () => {
    const model = modelOf(OMEXDIA, [...names, "carbon_flux", "carbon_molar_mass"], { cells: 25 });
    const { parameters, warnings } = fitTo(model, omexdiaProfiles(model.plain)(normals(3), true));
    expect(Object.keys(parameters).filter((name) => parameters[name].identifiable)).toEqual(names);
    expect(warnings).toEqual([
      expect.stringContaining("cannot identify carbon_flux and carbon_molar_mass"),
    ]);
  });
});
