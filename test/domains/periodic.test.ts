import { describe, expect, test } from "vitest";
import { compile } from "../../library/index.js";
import { textOf } from "../dsl/examples.js";
import { ENGINES, faultOf, near } from "../engines.js";
import { domainSolverOn, misfit } from "./solving.js";

const PERIODIC = "\nrun; spinup = periodic; period = 1; until = 1; every = 1";
const OMEGA = 2 * Math.PI;

test("redox-column's cycle is that of a plain run many times as long", { timeout: 120_000 }, () => {
  const text = textOf("networks/redox-column.rnet");
  const periodic = text.replace("until = 50 yr", "spinup = periodic; until = 1 yr");
  const { values, stats, warnings } = compile(periodic, { cells: 12 }).run();
  const plain = domainSolverOn("wasm").end(text, 600, { cells: 12, rtol: 1e-6 });
  expect(Object.values(values).map(([first]) => first)).toEqual(
    Object.values(plain.values).map(([last]) => near(last, 1e-4)),
  );
  expect(stats.cycles).toBeLessThanOrEqual(60);
  expect(warnings).toEqual([]);
});

describe.each(ENGINES)("a periodic spin-up on %s", (engine) => {
  const run = (text: string) => compile(text + PERIODIC, { engine }).run({ rtol: 1e-8 });
  const startOf = (text: string) => {
    const { values, warnings } = run(text);
    expect(warnings).toEqual([]);
    return Object.values(values).flatMap(([first]) => first);
  };
  const afterLong = (text: string, until: number) =>
    Object.values(domainSolverOn(engine).end(text, until, { rtol: 1e-9 }).values).flat();

  test.each([50, 1, 1e-2, 1e-4])("finds a pool that decays at %d per period", (k) => {
    const text = `species A
reaction supply: -> A; rate = 1 + cos(2 * pi * t)
reaction decay: A ->; k = ${k}`;
    expect(startOf(text)).toEqual([near(1 / k + k / (k * k + OMEGA * OMEGA), 1e-5)]);
  });

  test("follows a supply that is on for part of each period", () => {
    const text = `species A
reaction supply: -> A; rate = if mod(t, 1) < 0.25 then 1 else 0
reaction decay: A ->; k = 0.01`;
    const exact = (100 * Math.expm1(-0.0025) * Math.exp(-0.0075)) / Math.expm1(-0.01);
    expect(startOf(text)).toEqual([near(exact, 1e-5)]);
  });

  test("leaves a variable that only swings where it started", () => {
    const text = `species A
variable V = 2; rate = cos(2 * pi * t)
reaction supply: -> A; rate = V
reaction decay: A ->; k = 0.01`;
    expect(startOf(text)).toEqual([near(200 - 1 / (1e-4 + OMEGA ** 2), 1e-5), near(2, 1e-6)]);
  });

  // 1/N obeys a linear equation, and its mean is that of the crowding over that of the growth.
  const logistic = (growth: number, seed: number) => `species N
reaction growth: -> N; rate = (${growth} - 3 * cos(2 * pi * t)) * [N]
reaction crowding: N ->; rate = 0.5 * [N]^2 * exp(3 * sin(2 * pi * t) / (2 * pi))
initial; [N] = ${seed}\n`;

  test.each([
    [0.2, 1e-3],
    [0.8, 1e-6],
    [1, 1e-9],
    [2.5, 1e-3],
  ])("keeps a population that dies in winter and grows by %d from %d", (growth, seed) => {
    expect(startOf(logistic(growth, seed))).toEqual([near(2 * growth, 1e-5)]);
    const boxes = "box a; volume = 1; exchange b = 1\nbox b; volume = 3";
    expect(startOf(logistic(growth, seed) + boxes)).toEqual(Array(2).fill(near(2 * growth, 1e-5)));
  });

  test("lets a population die out that cannot live", () => {
    expect(startOf(logistic(-0.05, 1))).toEqual([near(0, 1e-9)]);
  });

  test("keeps the total of a closed column", () => {
    const text = `species A; diffusion = 0.02
species B; diffusion = 0.001
reaction there: A -> B; rate = 4 * (1 - cos(2 * pi * t)) * exp(-8 * x) * [A]^2
reaction back: B -> A; k = 0.1 * (1 + cos(2 * pi * t))
column; depth = 1; cells = 25; porosity = 0.5
initial; [A] = 3
output all = integral([A] + [B]), [A]`;
    const [total, ...profile] = startOf(text);
    expect(total).toEqual(near(3, 1e-7));
    expect(misfit(profile, afterLong(text, 200).slice(1))).toBeLessThan(1e-4);
  });

  test("gives the damped wave below a surface that swings", () => {
    const text = `species A; diffusion = pi
column; depth = 15; cells = 150; first = 0.01; porosity = 0.5; top [A] = 2 + cos(2 * pi * t)`;
    const { x = [], values } = run(text);
    const exact = x.map((depth) => 2 + Math.exp(-depth) * Math.cos(depth));
    expect(misfit([values.A[0]].flat(), exact)).toBeLessThan(2e-4);
  });

  test("goes through the events of each period", () => {
    const text = `species A
reaction decay: A ->; k = 0.05
when sin(2 * pi * t) < -0.5; [A] = [A] + 1`;
    expect(startOf(text)).toEqual([near(Math.exp(-0.05 * (5 / 12)) / -Math.expm1(-0.05), 1e-5)]);
  });

  test("refuses a cycle that a long run would leave", () => {
    // The Ricker map N → N exp(2.3 - 2.4 N), whose fixed point has the multiplier 1 - 2.3.
    const text = `species N
reaction death: N ->; k = 0.1
when sin(2 * pi * t) < -0.5; [N] = [N] * exp(2.4 * (1 - [N]))
initial; [N] = 0.9`;
    expect(faultOf(() => run(text)).message).toMatch(/unstable: a disturbance grows 1.30 times/);
  });

  test("names what keeps accumulating", () => {
    const text = "species A\nreaction supply: -> A; rate = 1 + sin(2 * pi * t)";
    expect(faultOf(() => run(text)).message).toMatch(/:1:\d+: error: .* A does not come back/);
  });

  test("does not take a counter that has grown large for one that repeats", () => {
    const text = `species A
variable doses = 0
reaction decay: A ->; k = 0.05
when sin(2 * pi * t) < -0.5; [A] = [A] + 1; doses = doses + 1`;
    expect(faultOf(() => run(text)).message).toContain("doses does not come back");
  });

  test("warns of a forcing with another period", () => {
    const text = `species A
reaction supply: -> A; rate = 1 + sin(2 * pi * t * 365.25 / 365)
reaction decay: A ->; k = 1`;
    expect(run(text).warnings).toEqual([expect.stringContaining("does not repeat after 1")]);
  });
});

test.each(["rosenbrock", "bdf"] as const)(
  "a cycle that starts at zero is stable by %s",
  (integrator) => {
    // The cycle is y = sin(2 pi t).
    const text = `
variable y = 0; rate = 2 * pi * cos(2 * pi * t) + sin(2 * pi * t) - y
variable z = 0; rate = -z
when y > 0.5; z = z + 1
run; spinup = periodic; period = 1; until = 1; every = 0.25`;
    expect(compile(text).run({ integrator }).values.y[1]).toBeCloseTo(1, 4);
  },
);
