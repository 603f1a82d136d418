// Conditions that turn and turn back within one step.

import { describe, expect, test, vi } from "vitest";
import { javascriptKernel } from "../../compiler/targets/js/kernel.js";
import { Build } from "../../library/build.js";
import { compile } from "../../library/index.js";
import { read, translate } from "../../library/pipeline.js";
import { javascriptEngine } from "../../runtime/engine.js";
import { Simulator } from "../../runtime/simulator.js";
import { ENGINES, near, solverOn } from "../engines.js";

const METHODS = ENGINES.flatMap((engine) =>
  (["rosenbrock", "bdf"] as const).map((integrator) => ({ engine, integrator })),
);
const UNITS = "units; time = d; concentration = mM; length = m\n";
/** B = t exp(-t), which peaks at 1/e = 0.3678794. */
const CHAIN = `species A, B
param k = 1
reaction first: A -> B; k = k
reaction second: B ->; k = 1
initial; [A] = 1
`;
const COLUMN = `${UNITS}species A, B
reaction first: A -> B; k = 1 1/d
reaction second: B ->; k = 1 1/d
channel; length = 10 m; cells = 5; area = 1 m2; dispersion = 1 m2/d
initial; [A] = 1
`;
/** HA- is at most 1 / (1 + 2 sqrt(K2 / K1)) = 0.980392 of its total. */
const TITRATION = `${UNITS}species H2A, HA-, A-2, H+
equilibrium first: H2A <=> HA- + H+; K = 1e-3 mM
equilibrium second: HA- <=> A-2 + H+; K = 1e-7 mM
param dose = 1 mM/d
reaction acid: -> H+; rate = dose
initial; pH = 13; total([H2A]) = 0.01
`;
const counting = (condition) => `variable n = 0\nwhen ${condition}; n = n + 1\n`;

/** The two times at which t exp(-t) = level. */
function crossings(level) {
  return [0.5, 1.5].map((t) => {
    for (let round = 0; round < 60; round++) t -= (Math.log(t / level) - t) / (1 / t - 1);
    return t;
  });
}
const [OPENS, CLOSES] = crossings(0.3678);

describe.each(METHODS)("on $engine by $integrator", ({ engine, integrator }) => {
  const solver = solverOn(engine);
  const end = (text, until = 10, rtol = 1e-6) => solver.end(text, until, { integrator, rtol });
  const fault = (text) => solver.fault(text, { until: 10, every: 10, integrator, rtol: 1e-6 });

  test.each([
    ["[B] > 0.36787", 1],
    ["[B] > 0.36789", 0],
    ["1 - [B] < 0.63213", 1],
    ["[B] < 0.36787", 1],
    ["ln([B] + 1e-9) > -1.00003", 1],
    ["[B] > 0.36787 and [A] > 0.1", 1],
    ["[B] > 0.36787 or [A] > 2", 1],
    ["max([B], 0.36786) > 0.36787", 1],
    ["min([A], [B]) > 0.3678", 1],
    ["floor([B] / 0.36787) == 1", 1],
    ["[A] < 0.5 and t < 0.6932", 1],
    // t^2 exp(-t) peaks at 4 / e^2 = 0.541341.
    ["[B] * t > 0.54132", 1],
  ])("`when %s` fires %i times", (condition, count) => {
    expect(end(CHAIN + counting(condition)).n).toBe(count);
  });

  test("it fires at the root, whatever the rate constant puts the steps at", () => {
    for (let scale = 1; scale < 2; scale += 0.05) {
      const text = `${CHAIN.replaceAll("k = 1", `k = ${scale}`)}variable first = 0\nwhen [B] > 0.3678; first = t`;
      expect(end(text).first).toEqual(near(OPENS / scale, 1e-3));
    }
  });

  test("each crest of a wave fires, though the state is a straight line", () => {
    const text = `variable clock = 0; rate = 1\n${counting("sin(clock) > 0.99999")}`;
    expect(end(text, 200 * Math.PI).n).toBe(100);
  });

  test("so does a narrow bell", () => {
    const text = `variable clock = 0; rate = 1\n${counting("exp(-((clock - 700) / 0.1)^2) > 0.999")}`;
    expect(end(text, 1000).n).toBe(1);
  });

  test("a species peaks in a titration, whose totals are straight lines", () => {
    const text = TITRATION;
    expect(end(text + counting("[HA-] > 0.0098039 mM"), 30).n).toBe(1);
    expect(end(text + counting("[HA-] > 0.0098040 mM"), 30).n).toBe(0);
    expect(fault(`${text}require [HA-] < 0.0098 mM "too much"`).message).toMatch(/at t = 0.0099/);
    for (const pH of [6.5, 7.5, 8.5, 9.5])
      expect(fault(`${text}require abs(pH - ${pH}) > 0.01 "too near"`).message).toMatch(/too near/);
  });

  test.each([
    ["alone", ""],
    [
      "with a rate that switches there",
      "variable y = 0; rate = if [HA-] > 0.0098039 mM then 1 1/d else 0",
    ],
  ])("an event on that peak fires once, however speciation rounds: %s", (_, more) => {
    const model = compile(TITRATION + counting("[HA-] > 0.0098039 mM") + more, { engine });
    for (const until of [30, 3000])
      for (const rtol of [1e-3, 1e-6, 1e-12])
        for (let dose = 0.01; dose < 1e4; dose *= 1.7) {
          const options = { until, every: until, integrator, rtol, parameters: { dose } };
          expect(model.run(options).values.n, JSON.stringify(options)).toEqual([0, 1]);
        }
  });

  test("a condition that comes to rest exactly on its threshold fires again", () => {
    const text = `variable level = 3\n${counting("level > 3")}at 1; level = 4\nat 2; level = 3\nat 3; level = 4`;
    expect(end(text).n).toBe(2);
    expect(end(`variable level = 3\n${counting("level > 3 - floor(mod(t, 2))")}`, 9.5).n).toBe(5);
  });

  test.each([
    ["if sin(2 * pi * clock) > 0 then 1 else 0", 1 / 2],
    ["if sin(2 * pi * follower) > 0 then 1 else 0", 1 / 2],
    ["if mod(clock, 1) < 0.25 then 1 else 0", 1 / 4],
    ["max(0, sin(2 * pi * clock))", 1 / Math.PI],
  ])("the rate `%s` acts in each period of a state that is a straight line", (rate, mean) => {
    for (const start of [0, 0.77, 3]) {
      const follower = `variable follower = ${start}; rate = 1e6 * (clock - follower)\n`;
      const text = `variable clock = ${start}; rate = 1\n${rate.includes("follower") ? follower : ""}variable y = 0; rate = ${rate}`;
      const model = compile(text, { engine });
      for (const from of [0, -7, 1000])
        for (const rtol of [1e-3, 1e-4, 1e-5, 1e-6, 1e-7]) {
          const options = { from, until: from + 10, every: 10, integrator, rtol };
          // One period is a tenth of the whole.
          const expected = near(10 * mean, Math.min(0.04, 300 * rtol));
          expect(model.run(options).values.y, JSON.stringify(options)).toEqual([0, expected]);
        }
    }
  });

  test("no crest is put down to a loose tolerance", () => {
    const text = `variable clock = 0; rate = 1\n${counting("sin(clock) > 0.999")}`;
    expect(end(text, 600 * Math.PI, 1e-4).n).toBe(300);
  });

  test.each(["sample([B], 5 m) > 0.36787 mM", "integral([B]) / integral(1) > 0.36787 mM"])(
    "`when %s` fires on a grid",
    (condition) => {
      expect(end(COLUMN + counting(condition)).n).toEqual([1, 1, 1, 1, 1]);
    },
  );

  test("a rate that is on only near the peak acts for that long", () => {
    const rate = (formula) => `${CHAIN}variable y = 0; rate = ${formula}`;
    const excess = (t) => -(1 + t) * Math.exp(-t) - 0.3678 * t;
    const area = near(1e6 * (excess(CLOSES) - excess(OPENS)), 0.05);
    expect(end(rate("if [B] > 0.3678 then 1 else 0")).y).toEqual(near(CLOSES - OPENS, 0.02));
    expect(end(rate("if [B] > 0.3678 then 1e6 * ([B] - 0.3678) else 0")).y).toEqual(area);
    expect(end(rate("1e6 * max(0, [B] - 0.3678)")).y).toEqual(area);
    const cells = end(`${COLUMN}variable y = 0; rate = if [B] > 0.3678 mM then 1 1/d else 0`).y;
    expect(cells).toEqual(Array(5).fill(near(CLOSES - OPENS, 0.02)));
  });

  test.each([
    ["[B] < 0.3678", /at t = 0.979/],
    ["[B] < 0.36787", /at t = 0.99/],
    ["[A] > 0.5 or [A] < 0.4999", /at t = 0.693/],
    ["t < 3 or t > 3.0001", /at t = 3\b/],
    ["t < 0.693 or [A] < 0.5", /at t = 0.693/],
  ])("`require %s` fails where it is first broken", (condition, time) => {
    expect(fault(`${CHAIN}require ${condition} "too much"`).message).toMatch(time);
  });

  test("a requirement that is just met, or that an event keeps, holds", () => {
    const text = `${CHAIN}require [B] < 0.36789 "too much"`;
    expect(end(text).B).toEqual(near(10 * Math.exp(-10), 1e-4));
    const kept = `${CHAIN}require [B] <= 0.3 "too much"\n${counting("[B] > 0.3").trim()}; [B] = 0`;
    expect(end(kept).n).toBe(1);
  });

  test("a periodic spin-up fires at each crest", () => {
    // y = 2 + sin(2 pi t) in the cycle. Each crest adds 1 to z, which decays at the rate 1.
    const text = `variable y = 2; rate = 2 * pi * cos(2 * pi * t) + 2 + sin(2 * pi * t) - y
variable z = 0; rate = -z
when y > 2.9999; z = z + 1
run; spinup = periodic; period = 1`;
    const fires = Math.asin(0.9999) / (2 * Math.PI);
    const { z } = solver.start(text, { integrator, rtol: 1e-6 });
    expect(z).toEqual(near(Math.exp(fires - 1) / (1 - Math.exp(-1)), 1e-3));
  });
});

test.each(ENGINES)("on %s, the time of an event near a peak has its sensitivity", (engine) => {
  const text = `${CHAIN}param level = 0.3678\nvariable first = 0\nwhen [B] > level; first = t\noutput first`;
  const { simulator } = new Build({ text, engine, sensitivities: ["level"] });
  const course = simulator.run({ parameters: new Map(), times: [10] });
  course.reach(0);
  const slope = (1 - OPENS) * Math.exp(-OPENS);
  expect([...course.reporter.row.slice(0, 2)]).toEqual([near(OPENS, 1e-3), near(1 / slope, 0.02)]);
});

describe("the kernel", () => {
  const kernelOf = (text) => javascriptKernel(translate(read({ text }).network).program);
  function run(kernel, integrator) {
    const simulator = new Simulator(javascriptEngine(kernel));
    const course = simulator.run({ parameters: new Map(), times: [10], integrator });
    course.reach(0);
    return { row: course.reporter.row, ...simulator.problem.counts };
  }

  test("has no margins where nothing compares the state", () => {
    const kernel = kernelOf(
      `${CHAIN}variable y = 0; rate = min([A], [B]) * sqrt([A])\nat 1; k = 2`,
    );
    expect([kernel.margins, kernel.routines.margins]).toEqual([undefined, undefined]);
  });

  test.each(["rosenbrock", "bdf"])(
    "gives its margins under twice in a step of %s",
    (integrator) => {
      const kernel = kernelOf(CHAIN + counting("[B] > 0.36789"));
      const margins = vi.fn(kernel.routines.margins);
      const { steps } = run({ ...kernel, routines: { ...kernel.routines, margins } }, integrator);
      expect(margins.mock.calls.length).toBeLessThan(2 * steps);
    },
  );

  test("may state no margins, and its events still fire", () => {
    const kernel = kernelOf(
      `${CHAIN}variable first = 0\nwhen [B] > 0.3678; first = t\noutput first`,
    );
    const { row } = run({ ...kernel, margins: undefined }, "bdf");
    expect(row[0]).toEqual(near(OPENS, 1e-3));
  });
});
