// Derivatives where a rate is finite although a part of it is not.

import { describe, expect, test } from "vitest";
import { ENGINES, near, solverOn } from "../engines.js";
import { pointOf } from "./point.js";

/** A rate, a value of u, and the slope there. */
const SLOPES: [string, number, number][] = [
  ["3 / (1 + K / u)", 0, 1.5],
  ["3 / (1 + K / u)", 1e-200, 1.5],
  ["-3 * (1 + K / u)^-1", 0, -1.5],
  ["1 / (1 / u + 1 / K)", 0, 1],
  ["1 / (1 + K / u + u / 5)", 0, 0.5],
  ["1 / (1 + (K / u)^4)", 0, 0],
  ["1 / (1 + (K / u)^n)", 0, 0],
  ["1 / (1 + K * u^-1)", 0, 0.5],
  ["1 / sqrt(1 + (K / u)^2)", 0, 0.5],
  ["u + exp(-K / u)", 0, 1],
  ["u + exp(n * ln(u))", 0, 1],
  ["u + 1 / (1 + 10^(n * (log10(K) - log10(u))))", 0, 1],
  ["u * tanh(K / u)", 0, 1],
  ["u * atan(K / u)", 0, Math.PI / 2],
  ["u * (1 - exp(-K / u))", 0, 1],
  ["u + 1 / (1 + exp((u - 5) / 0.25))", 250, 1],
  ["u + 1 / (1 + exp((u - 5) / 0.25))", 182.3, 1],
  ["u + 1 / (1 + 10^(u - 5))", 400, 1],
  ["u + exp(-exp(u))", 800, 1],
  ["u + 1 / cosh(u)^2", 800, 1],
  ["u + 1 / (1 + (u / K)^(100 * n))", 1e3, 1],
  ["u + 1 / (1 + u / none)", 1, 1],
  ["u + gamma_p(n, K / u)", 0, 1],
  ["u + acos(min(1, u))", 2, 1],
  ["u + asin(max(-1, -u))", 1, 1],
  ["u + atan2(u, u)", 0, 1],
  ["u + u^0.01", 1e-320, 1],
];

describe.each(ENGINES)("on %s", (engine) => {
  test.each(SLOPES)("%s has a slope at %d", (rate, at, slope) => {
    const text = `param K = 2\nparam n = 2.5\nparam none = 0\nvariable u = 1; rate = ${rate}`;
    expect(pointOf(text, engine).jacobian([at])).toEqual([[near(slope, 1e-12)]]);
  });

  test("the ratio of two pools that have all but gone has finite slopes", () => {
    const text = "variable u = 1; rate = -v * (u / v)\nvariable v = 1";
    expect(pointOf(text, engine).jacobian([1e-315, 1e-315]).flat().every(isFinite)).toBe(true);
  });

  test.each([
    ["1 / (1 + exp(-(t - 5) / 0.001))", 5],
    ["exp(-1 / t) / (1e-300 + t^2)", Math.exp(-0.1)],
    ["acos(max(-1, min(1, t - 2)))", 2 * Math.PI],
  ])("%s is integrated over time", (rate, integral) => {
    const { end } = solverOn(engine);
    expect(end(`variable u = 0; rate = ${rate}`, 10).u).toEqual(near(integral, 1e-7));
  });
});
