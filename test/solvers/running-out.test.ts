// Rates that are infinitely steep where something runs out, against closed forms.

import { describe, expect, test } from "vitest";
import { compile } from "../../library/index.js";
import { allNear, ENGINES, faultOf, near, solverOn } from "../engines.js";

const { PI, cos, sqrt } = Math;

describe.each(ENGINES)("on %s", (engine) => {
  const { course, end, steady } = solverOn(engine);

  describe.each(["rosenbrock", "bdf"] as const)("with %s", (integrator) => {
    const options = { integrator, rtol: 1e-8 };

    test.each([0.1, 0.5, 2 / 3])("a loss of order %d ends on time, and keeps the mass", (n) => {
      const text = `species A, B\nreaction r: A -> B; rate = [A]^${n}\ninitial; [A] = 1`;
      const { values, warnings } = course(text, {
        ...options,
        until: 4 / (1 - n),
        every: 0.5 / (1 - n),
      });
      expect(values.A[1]).toEqual(near(0.5 ** (1 / (1 - n)), 1e-6));
      expect(values.A.slice(3)).toEqual(Array(6).fill(near(0, 1e-12)));
      expect(values.B[8] + values.A[8]).toEqual(near(1, 1e-12));
      expect(warnings).toEqual([]);
    });

    test.each([0, 1e-200, 1e-30])("a supply lifts a half-order loss from %d", (start) => {
      // With u = sqrt(A), t = -2 u - 2 ln(1 - u).
      const text = `species A\nreaction r: A ->; rate = sqrt([A]) - 1\ninitial; [A] = ${start}`;
      expect(end(text, 2 * Math.LN2 - 1, options)).toEqual(allNear({ A: 0.25 }, 1e-6));
    });

    test.each([
      ["if [A] > 0 then 1 else 0", 0],
      ["if [A] <= 0 then 0 else 1", 0],
      ["1 * ([A] > 2)", 2],
      ["if [A] >= 2 and t >= 0 or [B] > 100 then 1 else 0", 2],
    ])("a loss of `%s` takes what is supplied, until that is too much", (rate, level) => {
      const text = `
species A, B
reaction supply: -> A; rate = t / 4
reaction loss: A -> B; rate = ${rate}
initial; [A] = ${level}
output [A], [B], r = rate(loss)`;
      const { values, warnings } = course(text, { ...options, until: 6, every: 2 });
      expect(values.A).toEqual([level, level, level, level + 0.5].map((A) => near(A, 1e-6)));
      expect(values.B).toEqual([0, 0.5, 2, 4].map((B) => near(B, 1e-6)));
      expect(values.r[1]).toEqual(near(0.5, 1e-4));
      expect(warnings).toEqual([]);
    });

    test("a mineral that is gone stays gone where it could grow on itself", () => {
      const text = `
species C, M
reaction dissolution: M -> C; rate = [M]^(2/3) * (1 - [C])
reaction feed: -> C; rate = 1
output [M]`;
      expect(Math.abs(end(text, 100, options).M)).toBe(0);
    });

    test.each(["min = 0", "min = 0; max = [N]", ""])("an unknown with `%s` runs out", (bounds) => {
      const text = `
species N
unknown surface = [N]; equation = 2 * ([N] - surface) == 3 * monod(surface, 1)${bounds && "; "}${bounds}
reaction growth: N ->; rate = 3 * monod(surface, 1)
initial; [N] = 10`;
      expect(end(text, 5000, { integrator }).N).toEqual(near(0, 1e-9));
      expect(steady(text).N).toEqual(near(0, 1e-9));
    });

    test.each(["min = 0", "min = 0; max = [N]"])(
      "so does one of half order with `%s`",
      (bounds) => {
        const text = `
species N
unknown surface = [N]; equation = 2 * ([N] - surface) == 3 * sqrt(surface); ${bounds}
reaction growth: N ->; rate = 3 * sqrt(surface)
initial; [N] = 10`;
        expect(end(text, 5000, { integrator }).N).toEqual(near(0, 1e-9));
        expect(steady(text).N).toEqual(near(0, 1e-9));
      },
    );
  });

  const sediment = (rate: string) => `
species A; diffusion = 1
reaction uptake: A ->; rate = ${rate}
water overlying; [A] = 1
column; depth = 3; cells = 150; porosity = 0.8; top = overlying
output J = flux([A])`;

  // The flux into a deep sediment is porosity * sqrt(2 D ∫ rate dC). The grid errs by 0.1%.
  test.each([
    ["5 * [A]^0.2", 5 / 1.2],
    ["if [A] > 0 then 5 else 0", 5],
    ["if [A] > 0.1 then 5 else 0", 4.5],
    ["5 * ramp([A], 1e-9)", 5],
    ["5 * sqrt(max(0, [A] - 0.36))", (10 / 3) * 0.64 ** 1.5],
  ])("a sediment that takes a solute at `%s` has its flux", (rate, integral) => {
    const flux = allNear({ J: 0.8 * sqrt(2 * integral) }, 1e-3);
    const settled = steady(sediment(rate), { rtol: 1e-6 });
    expect(settled).toEqual(flux);
    expect(end(sediment(rate), 200, { rtol: 1e-6 })).toEqual(allNear(settled, 1e-5));
  });

  // Two solutes that cannot exist together meet where their fluxes are equal, here at x = 0.25.
  test.each([
    "100 * max(0, [A] * [B] / 1e-10 - 1)",
    "if [A] * [B] > 1e-10 then 1e4 else 0",
    "if [A] > 0 and [B] > 0 then 1e4 else 0",
    "1e7 * sqrt([A] * [B])",
  ])("a front at `%s` is where it should be", (rate) => {
    const text = `
species A, B; diffusion = 1
reaction front: A + B ->; rate = ${rate}
water above; [A] = 1
water beneath; [B] = 3
column; depth = 1; cells = 30; porosity = 0.5; top = above; bottom = beneath
output J = flux([A])`;
    expect(steady(text, { rtol: 1e-6 })).toEqual(allNear({ J: 2 }, 1e-4));
    expect(end(text, 10, { rtol: 1e-6 })).toEqual(allNear({ J: 2 }, 1e-4));
  });

  test("a proton total of zero is solved as any other, also from pure water", () => {
    // Equal amounts of a weak acid and a weak base have the mean of their pK values.
    const text = `
units; time = d; concentration = mol/L
species H+, OH-, HA, A-, BH+, B
fixed H2O
equilibrium water: H2O <=> H+ + OH-; pK = 14
equilibrium acid: HA <=> A- + H+; pK = 5
equilibrium base: BH+ <=> B + H+; pK = 9
components HA, B
water feed; total([HA]) = 0.3 M + 0.1 M * sin(t / 1 d); total([B]) = 0.3 M + 0.1 M * sin(t / 1 d)
box; volume = 7 m3; inflow feed = 1 m3/d
output pH`;
    for (const name of ["B", "Aa"]) {
      const model = compile(text.replace(/\bB(?=[\]H ,\n])/g, name), { engine });
      const { values, stats } = model.run({ until: 20 * PI, rtol: 1e-9 });
      expect(values.pH.at(-1)).toEqual(near(7, 1e-8));
      expect(stats.steps).toBeLessThan(3000);
      expect(model.steady().values.pH).toEqual(near(7, 1e-8));
    }
  });

  test("a supply that comes and goes is all accounted for", () => {
    const text = `
species A, B
reaction supply: -> A; rate = 1 + sin(t)
reaction loss: A -> B; rate = if [A] > 0 then 1.5 else 0`;
    expect(end(text, 6 * PI)).toEqual(allNear({ A: 0, B: 6 * PI + 1 - cos(6 * PI) }, 1e-7));
  });
});

describe("that there is no steady state", () => {
  const messageOf = (text: string) => faultOf(() => compile(text).steady()).message;
  const supply = (rate: string, start = 1) =>
    `species A; diffusion = 1\nreaction s: -> A; rate = ${rate}\ninitial; [A] = ${start}\n`;

  test.each(["1", "[A]", "[A]^2", "exp(-[A])"])("is said of growth at the rate %s", (rate) => {
    expect(messageOf(supply(rate))).toMatch(/there is no steady state: A grows without bound/);
  });

  test("is said of a closed column, where mixing hides the source in its rounding", () => {
    expect(messageOf(`${supply("1")}column; depth = 1; cells = 20; porosity = 0.5`)).toMatch(
      /there is no steady state: A grows without bound/,
    );
  });

  test("is said where a rate goes on consuming what has run out", () => {
    expect(messageOf(supply("-1 - [A]"))).toMatch(/there is no steady state without negative/);
  });

  test("is not said of an oscillation, which has one at its centre", () => {
    const text = `
species X, Y
reaction a: -> X; rate = 1
reaction b: X -> Y; k = 3
reaction c: 2 X + Y -> 3 X; k = 1
reaction d: X ->; k = 1`;
    expect(messageOf(text)).toMatch(/error: no steady state was found[^]*stoich run/);
  });

  test.each([
    ["1e10 - 1e-8 * [A]", 1e-20, 1e18],
    ["[A] * (1 - [A] / 1e9)", 1e-9, 1e9],
  ])("is not said of the rate %s, which takes A far from %d", (rate, start, A) => {
    expect(compile(supply(rate, start)).steady().values).toEqual(allNear({ A }, 1e-12));
  });
});

test("a slow loss is found behind an exchange that is 1e12 times as fast", () => {
  const text = `
species A, B
reaction s: -> A; rate = 1
reaction forth: A -> B; k = 1e6
reaction back: B -> A; k = 1e6
reaction loss: B ->; k = 1e-6`;
  expect(compile(text).steady().values).toEqual(allNear({ A: 1e6, B: 1e6 }, 1e-4));
});

test("a run that chatters ends with a message", () => {
  const text = `
species A
variable on = 1
reaction s: -> A; rate = on - 0.5
when [A] > 1 + 1e-9; on = 0
when [A] < 1; on = 1`;
  expect(faultOf(() => compile(text).run({ until: 100 })).message).toMatch(/cannot go on at t = 2/);
});

describe.each(["rosenbrock", "bdf"] as const)("once a species has run out, by %s", (integrator) => {
  const { end, steady } = solverOn("wasm");
  const options = { integrator, rtol: 1e-7 };

  test.each(["0.5 * sqrt([M])", "if [M] > 0 then 0.25 else 0"])(
    "an event refills it each time that `%s` has taken it, in 4 days",
    (rate) => {
      const text = `
species M, C
variable refills = 0
reaction r: M -> C; rate = ${rate}
when [M] <= 0; [M] = 1; refills = refills + 1
initial; [M] = 1`;
      expect(end(text, 19.99, options)).toMatchObject(allNear({ refills: 4, C: 5 }, 1e-3));
    },
  );

  test("it counts as zero in an event, a clock and an output while its supply is all used", () => {
    // O2 = 31 exp(-t) - 30 until that is zero.
    const text = `
species O2
variable clock = 0; rate = if [O2] <= 0 then 1 else 0
variable spells = 0
reaction supply: -> O2; rate = 20 - [O2]
reaction respiration: O2 ->; rate = if [O2] > 0 then 50 else 0
when [O2] <= 0; spells = spells + 1
initial; [O2] = 1
output clock, spells, anoxic = [O2] <= 0`;
    const clock = 10 - Math.log(31 / 30);
    expect(end(text, 10, options)).toEqual(allNear({ clock, spells: 1, anoxic: 1 }, 1e-6));
  });

  test("it does not grow back", () => {
    const text = `
species X
reaction kill: X ->; rate = if t < 20 then sqrt([X]) else 0
reaction growth: -> X; rate = if t < 20 then 0 else 4 * [X] * (1 - [X])
initial; [X] = 1`;
    expect(end(text, 200, options)).toEqual({ X: 0 });
  });

  test.each([
    ["0.2 * sqrt([Cl2])", 10 / 3],
    ["if [Cl2] > 0 then 0.2 else 0", 2.5],
  ])("what it drove at first order stops, after a loss of `%s`", (rate, exposure) => {
    const text = `
species Cl2, cells
reaction demand: Cl2 ->; rate = ${rate}
reaction kill: cells ->; rate = 0.3 * [Cl2] * [cells]
initial; [Cl2] = 1; [cells] = 1`;
    expect(steady(text, options)).toEqual(
      allNear({ Cl2: 0, cells: Math.exp(-0.3 * exposure) }, 1e-5),
    );
  });

  test("a trace beside a major ion keeps its order", () => {
    const text = `
species Cl, Hg
reaction supply: -> Hg; rate = 1e-14
reaction loss: Hg ->; rate = 1e-7 * sqrt([Hg])
initial; [Cl] = 0.5
output [Hg]`;
    expect(end(text, 100, options)).toEqual(allNear({ Hg: 1e-14 }, 1e-5));
    expect(steady(text, options)).toEqual(allNear({ Hg: 1e-14 }, 1e-9));
  });

  test("a half-order approach to saturation ends there", () => {
    const text = "species C\nreaction r: -> C; rate = sqrt(1 - [C] / 5)";
    expect(end(text, 50, options)).toEqual(allNear({ C: 5 }, 1e-6));
    expect(steady(text, options)).toEqual(allNear({ C: 5 }, 1e-6));
  });
});

test("a trace that starts at zero is resolved, whatever the declared unit", () => {
  const text = `
units; time = d; concentration = mol/L
species Cl, Cd; diffusion = 1 m2/d
water feed; [Cl] = 0.5; [Cd] = 1e-10
column; depth = 10 m; cells = 200; porosity = 0.5; top = feed
initial; [Cl] = 0.5
output stock = integral([Cd]) in nM m`;
  // Diffusion into a half-space brings 2 C sqrt(D t / pi).
  expect(solverOn("wasm").end(text, 1, { rtol: 1e-6 })).toEqual(
    allNear({ stock: 0.2 / sqrt(PI) }, 3e-4),
  );
});
