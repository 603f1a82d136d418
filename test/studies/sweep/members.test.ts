import { join } from "node:path";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { loadJob } from "../../../cli/job.js";
import { anchored, BatchSolver } from "../../../cli/sweep/batch.js";
import { Output } from "../../../cli/sweep/output.js";
import { planOf } from "../../../cli/sweep/plan.js";
import { Build } from "../../../library/build.js";
import { compile } from "../../../library/index.js";
import { erf } from "../../../math/special.js";
import { SensitivityModel } from "../../../studies/sensitivity-model.js";
import { readCases } from "../../../studies/sweep/cases.js";
import { membersOf, NO_CASES } from "../../../studies/sweep/design.js";
import { quantile } from "../../../studies/sweep/distributions.js";
import { reportOf } from "../../../studies/sweep/report.js";
import { tidy } from "../../../studies/sweep/units.js";
import { readVary } from "../../../studies/sweep/vary.js";
import { folderWith } from "../../cli/stoich.js";
import { BLOW_UP, COLUMN, DECAY } from "./networks.js";

const decay = new Build({ text: DECAY });

function solverOf(text, flags) {
  const job = loadJob(join(folderWith({ "m.rnet": text }), "m.rnet"), flags);
  return anchored(new BatchSolver(planOf(job, flags)));
}
const all = (solver) => solver.solve({ first: 0, end: solver.ensemble.count });
const textOf = (solver) => solver.layout.head + all(solver).text + solver.layout.tail;
const rowsOf = (solver) =>
  Papa.parse(textOf(solver), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

describe("a Latin hypercube", () => {
  const draw = (varied, samples, seed = 1) => {
    const draws = varied.map((text) => readVary(text, decay));
    const member = membersOf({ cases: NO_CASES, grid: [], draws, samples, seed });
    return varied.map((_, k) => Array.from({ length: samples }, (_, m) => member(m).values[k]));
  };
  const normal = (z) => (1 + erf(z / Math.SQRT2)) / 2;

  test.each([
    ["uniform(1,3)", (k) => (k - 1) / 2],
    ["log-uniform(0.1,10)", (k) => (Math.log10(k) + 1) / 2],
    ["triangular(0,1,4)", (k) => (k < 1 ? k ** 2 / 4 : 1 - (4 - k) ** 2 / 12)],
    ["normal(5,0.5)", (k) => normal((k - 5) / 0.5)],
    ["normal(0,1,0,50)", (k) => 2 * normal(k) - 1],
    ["lognormal(2,0.3)", (k) => normal(Math.log(k / 2) / 0.3)],
  ])("has one sample in each stratum of %s", (form, shareBelow) => {
    const strata = draw([`k=${form}`], 200)[0].map((k) => Math.floor(200 * shareBelow(k)));
    expect(strata.toSorted((a, b) => a - b)).toEqual([...Array(200).keys()]);
  });

  test.each([
    [0.5, 0],
    [0.75, 0.6744897501960817],
    [0.975, 1.959963984540054],
    [1e-3, -3.090232306167813],
    [1e-7, -5.199337582192816],
  ])("has the tables' normal quantile at %d", (share, z) =>
    expect(quantile({ kind: "normal", args: [0, 1] }, share)).toBeCloseTo(z, 8),
  );

  test("draws each parameter and each seed independently", () => {
    const [k, start] = draw(["k=uniform(-1,1)", "start=uniform(-1,1)"], 2000);
    const correlation = (other) => (3 * k.reduce((sum, a, m) => sum + a * other[m], 0)) / k.length;
    for (const other of [start, draw(["k=uniform(-1,1)"], 2000, 2)[0], [...k.slice(1), 0]])
      expect(Math.abs(correlation(other))).toBeLessThan(3 / Math.sqrt(k.length));
    expect(draw(["start=uniform(-1,1)"], 2000)[0]).toEqual(start);
  });

  test("keeps the members that a published seed stands for", () =>
    expect(draw(["k=uniform(0,1)"], 3, 7)[0]).toMatchInlineSnapshot(`
      [
        0.3865485603067403,
        0.3300218692747876,
        0.8201254723050321,
      ]
    `));
});

describe("--vary", () => {
  test.each([
    ["k = 5, 1,2e-1", [5, 1, 0.2]],
    ["k=linspace(-0.1,0.3,5)", [-0.1, 0, 0.1, 0.2, 0.3]],
    ["k=geomspace(100,0.1,4)", [100, 10, 1, 0.1]],
    ["k=0,0.01 1/h,3 1/d", [0, 0.01, 0.125]],
    ["T=0 degC,283.15 K", [0, 10]],
    ["T=normal(12 degC,2 K)", [12, 2]],
  ])("reads %s", (text, values) => {
    const part = readVary(text, decay);
    expect(part.values ?? part.distribution.args).toEqual(values);
  });

  test.each([
    ["k", /write it as k=/],
    ["stort=1,2", /did you mean start/],
    ["k=1,,2", /"" is not a number/],
    ["k=1:5", /not a number.*linspace/],
    ["k=1 2 3", /not a number/],
    ["k=0,05", /decimal point/],
    ["k=1,2,1", /twice/],
    ["k=1,2 1/h", /1 has no unit/],
    ["k=1 m,2 m", /expected a value in 1\/d/],
    ["k=1e999", /too large/],
    ["k=uniform(0,5,2)", /write it as uniform\(low, high\)/],
    ["k=triangular(1,3,2)", /low <= mode <= high/],
    ["k=lognormal(0,0.5)", /not its logarithm/],
    ["k=normal(0,1,9,10)", /tail/],
    ["k=logspace(-1,1,3)", /use geomspace/],
    ["k=linspace(0,1,0.1)", /whole count/],
    ["T=loguniform(1,20)", /ratios/],
  ])("refuses %s", (text, message) => expect(() => readVary(text, decay)).toThrow(message));
});

describe("--cases", () => {
  const read = (text) => readCases({ file: "c.csv", text }, decay);

  test.each([
    "site,k,start\n1,0.24,5\n2,1.2,6\n",
    "Cases; second try\n\nsite,k,start\n,1/d,umol/L\n1,0.24,5\n2,1.2,6\n",
    "site;k [1/h];Start (mmol/L)\r\n1;0,01;0,005\r\n;;\r\n2;0,05;0,006\r\n",
  ])("reads %j", (text) => {
    const { columns, labels } = read(text);
    expect(
      columns.map(({ name, scale, values }) => [name, ...values.map((v) => tidy(v * scale))]),
    ).toEqual([
      ["k", 0.24, 1.2],
      ["start", 5, 6],
    ]);
    expect(labels).toEqual([{ name: "site", texts: ["1", "2"] }]);
  });

  test.each([
    ["strat,k\n1,2", /c.csv:1:1: error: there is no parameter strat/],
    ["K,start\n1,2", /there is no parameter K/],
    ["k,start\n1,2\n3,", /c.csv:3:\d: error: row 3 has no start/],
    ["k,start\n1,NA", /c.csv:2:3: error: row 2 has no start/],
    ["k,k\n1,2", /two columns give k/],
    ["k (m)\n1", /cannot read the unit of k/],
    ["k;start\n1;1,250", /decimal or mark thousands/],
    ["k\n0,5", /more than the 1 columns/],
    ["1,2\n3,4", /no column is named after a parameter/],
  ])("refuses %j", (text, message) => expect(() => read(text)).toThrow(message));
});

describe("members", () => {
  test("of a grid come in order, with the end of their runs", () => {
    const rows = rowsOf(solverOf(DECAY, { vary: ["k=1,0.5", "start=linspace(1,3,3) mmol/L"] }));
    expect(rows).toEqual(
      [1, 0.5].flatMap((k, i) =>
        [1, 2, 3].map((start) => ({
          member: 3 * i + start,
          "k (1/d)": k,
          "start (mmol/L)": start,
          "A (umol/L)": expect.closeTo(1000 * start * Math.exp(-2 * k), 2),
          status: "ok",
          message: null,
        })),
      ),
    );
  });

  test("give their courses with --long and --json, and take --set", () => {
    const flags = { vary: ["k=1,2"], set: [["start", "0.003 mmol/L"]] };
    const courses = [1, 2].map((k) =>
      [0, 1, 2].map((t) => expect.closeTo(3 * Math.exp(-k * t), 5)),
    );
    const rows = rowsOf(solverOf(DECAY, { ...flags, long: true }));
    expect(rows.map((row) => row["A (umol/L)"])).toEqual(courses.flat());
    expect(rows.map((row) => row["time (d)"])).toEqual([0, 1, 2, 0, 1, 2]);
    expect(JSON.parse(textOf(solverOf(DECAY, { ...flags, json: true })))).toEqual({
      units: { time: "d", A: "umol/L" },
      parameterUnits: { k: "1/d" },
      members: courses.map((A, m) => {
        return {
          member: m + 1,
          parameters: { k: m + 1 },
          status: "ok",
          time: [0, 1, 2],
          values: { A },
        };
      }),
    });
  });

  test.each([
    [{}, /say what to vary/],
    [{ vary: ["k=uniform(1,2)"] }, /with --samples/],
    [{ vary: ["k=1,2"], seed: 1 }, /need a distribution/],
    [{ vary: ["k=1", "k=2"] }, /varied twice/],
    [{ vary: ["k=1"], set: [["k", "2"]] }, /both set and varied/],
    [{ vary: ["k=uniform(1,2)"], samples: 1e9 }, /the most is 10000000/],
    [{ vary: ["k=1"], outputs: "B" }, /no output B/],
  ])("are refused for %j", (flags, message) =>
    expect(() => solverOf(DECAY, flags)).toThrow(message),
  );

  test.each([{}, { long: true }])("that fail are one row with a reason, given %j", (layout) => {
    const rows = rowsOf(solverOf(BLOW_UP, { vary: ["k=1,0.25"], ...layout }));
    const message = expect.stringMatching(/^m.rnet:1:9: error: the solver cannot go on[^\n]*$/);
    expect(rows[0]).toMatchObject({ k: 1, A: null, status: "failed", message });
    expect(rows[1].member).toBe(2);
    expect(rows.at(-1)).toMatchObject({ A: expect.closeTo(2, 4), status: "ok" });
  });

  test("carry their own warnings, and no two columns share a name", () => {
    const text = "species k\nparam k = 1\nreaction r: k ->; rate = k\ninitial; [k] = 1";
    expect(rowsOf(solverOf(text, { vary: ["k=2,0.5"], until: "1" }))).toMatchObject([
      {
        k: 2,
        k_: expect.closeTo(-1),
        status: "warning",
        message: expect.stringMatching(/run out/),
      },
      { k: 0.5, k_: expect.closeTo(0.5), status: "ok" },
    ]);
  });

  test("are compiled anew for a structural parameter", () => {
    const flags = { vary: ["length=1,0.5"], steady: true };
    const uptake = (length) => expect.closeTo(2 * Math.tanh(2 * length), 2);
    const rows = rowsOf(solverOf(COLUMN, { ...flags, long: true }));
    expect([rows[0], rows[80]]).toMatchObject([
      { x: 0.00625, uptake: uptake(1) },
      { x: 0.003125, uptake: uptake(0.5) },
    ]);
    expect(rowsOf(solverOf(COLUMN, flags))[1].message).toMatch(/grid changes/);
  });

  test.each([
    ["failures", BLOW_UP, { vary: ["k=uniform(0,1)"], samples: 6 }],
    ["failures by BDF", BLOW_UP, { vary: ["k=uniform(0,1)"], samples: 6, integrator: "bdf" }],
    [
      "warm starts",
      COLUMN,
      { vary: ["k=loguniform(1,20)"], samples: 30, steady: true, warm: true },
    ],
  ])("with %s do not depend on those before them", (_, text, flags) => {
    const [forwards, backwards] = [solverOf(text, flags), solverOf(text, flags)];
    const texts = [...Array(flags.samples).keys()]
      .reverse()
      .map((first) => backwards.solve({ first, end: first + 1 }).text);
    expect(texts.reverse().join("")).toBe(all(forwards).text);
  });
});

test("a grid's results are another network's look-up table, as they are", () => {
  const vary = ["k=0.05 1/h,0.025 1/h", "T=5,25", "start=linspace(1,3,3) mmol/L"];
  const folder = folderWith({ "grid.csv": textOf(solverOf(DECAY, { vary })) });
  const text = `units; time = h; concentration = mmol/L
function left(start, T, k) = table("grid.csv"); column = A
species B
output point = left(2.5 mmol/L, 10 degC, 1.2 1/d) in mmol/L
output between = left(1 mmol/L, 280 K, 0.9 1/d) in mmol/L`;
  expect(compile(text, { file: join(folder, "user.rnet") }).steady().values).toEqual({
    point: expect.closeTo(2.5 * Math.exp(-2.4), 6),
    between: expect.closeTo((Math.exp(-1.2) + Math.exp(-2.4)) / 2, 6),
  });
});

const IMMOBILE =
  "species A; diffusion = 0\nwater w; [A] = 0\ncolumn; depth = 1; cells = 3; porosity = 0.5; top = w\n";

describe("a second steady state that only a few members reach", () => {
  // The stable roots are 0.5 and 2.5, and a start above 1.5 goes to the upper: for |site - 3| < 0.3.
  const text = `${IMMOBILE}param site = 0
reaction r: -> A; rate = -([A] - 0.5) * ([A] - 1.5) * ([A] - 2.5)
initial; [A] = 0.5 + exp(0.09 - (site - 3)^2)
output a = sample([A], 0.5)
`;
  const rootAt = (site) => expect.closeTo(Math.abs(site - 3) < 0.3 ? 2.5 : 0.5, 6);

  test.each([
    ["linspace(0,10,41)", { steady: true }],
    ["linspace(10,0,41)", { until: "1", every: "1" }],
  ])("is found in a sweep over %s with %j", (sites, mode) => {
    const rows = rowsOf(
      solverOf(`${text}run; spinup = steady`, { vary: [`site=${sites}`], ...mode }),
    );
    expect(rows.filter(({ a }) => a > 2)).toHaveLength(3);
    for (const { site, a } of rows) expect(a).toEqual(rootAt(site));
  });

  test("is found by the solves of a fit, whatever came before", () => {
    const model = new SensitivityModel(new Build({ text }), ["site"], { parameters: new Map() });
    for (const site of [2.5, 2.75, 3, 3.25, 3.5, 3.25, 0])
      expect(model.simulator.steady(model.requestAt([site])).reporter.row[0]).toEqual(rootAt(site));
  });
});

describe("warm starts", () => {
  test.each([{ steady: true }, { until: "1", every: "1" }])(
    "give the steady state, with %j",
    (mode) => {
      const vary = ["k=geomspace(1,9,10)", "top=1,2,3,4,5"];
      const solver = solverOf(`${COLUMN}run; spinup = steady`, { vary, warm: true, ...mode });
      expect(solver.plan.anchors).toHaveLength(5);
      for (const { k, top, "A@0.49375": A } of rowsOf(solver))
        expect(A / top).toBeCloseTo(Math.cosh(0.50625 * Math.sqrt(k)) / Math.cosh(Math.sqrt(k)), 3);
    },
  );

  test("agree with cold starts on OMEXDIA, in a fraction of the work", () => {
    const flags = { vary: ["r_slow=uniform(0.005,0.02)"], samples: 30, steady: true, cells: 64 };
    const [warm, cold] = [true, false].map((warm) => {
      const solver = solverOf('use "omexdia"', { ...flags, warm });
      const { problem } = solver.ensemble.model.base.simulator;
      const factor = problem.factor.bind(problem);
      let work = 0;
      problem.factor = (shift) => (work++, factor(shift));
      return { fluxes: rowsOf(solver).map((row) => row["NO3_flux (nmol/cm2/d)"]), work };
    });
    expect(warm.fluxes).toEqual(cold.fluxes.map((flux) => expect.closeTo(flux, 6)));
    expect(warm.work).toBeLessThan(cold.work / 5);
  });

  test("are not used across a fold, where they would stay on the wrong branch", () => {
    // Steady states solve s = a (a - 1)(a - 2), with two stable ones for s < 0.385. From a = 0 the
    // lower is reached, but the nearest anchor of the later such members lies on the upper.
    const text = `${IMMOBILE}param s = 0.1\nreaction r: -> A; rate = s - [A] * ([A] - 1) * ([A] - 2)`;
    const solver = solverOf(text, { vary: ["s=linspace(0.01,0.42,42)"], steady: true, warm: true });
    expect(solver.plan.anchors).toEqual([]);
    for (const { s, "A@0.5": a } of rowsOf(solver)) expect(a < 1).toBe(s < 0.385);
  });

  test("are not used where the steady state remembers the initial one", () => {
    const text = `${IMMOBILE}species B; diffusion = 0\nparam c = 1\ninitial; [A] = c
reaction f: A -> B; k = 1\nreaction b: B -> A; k = 1`;
    const solver = solverOf(text, { vary: ["c=linspace(1,1.01,40)"], steady: true, warm: true });
    for (const { c, "B@0.5": b } of rowsOf(solver)) expect(b).toBeCloseTo(c / 2, 9);
  });
});

describe("a report", () => {
  const dataOf = (text, flags) => {
    const solver = solverOf(text, { ...flags, report: "page.html" });
    const output = new Output({ write: () => undefined }, solver);
    output.add(all(solver));
    return reportOf(solver.ensemble, solver.tracer, output.tally, "");
  };

  test("has the percentiles of the courses that were solved", () => {
    const { spreads, percentiles, ...rest } = dataOf(BLOW_UP, {
      vary: [`k=2,${Array.from({ length: 21 }, (_, k) => k / 50)}`],
    });
    expect(rest).toMatchObject({ members: 22, traced: 21, failures: { count: 1 }, uneven: false });
    const [{ along, levels }] = spreads;
    expect(levels).toEqual(
      percentiles.map((p) => along.map((t) => expect.closeTo(1 / (1 - 0.004 * p * t), 3))),
    );
  });

  test("has those of a profile", () => {
    const { spreads, percentiles } = dataOf(COLUMN, { vary: ["top=1,2"], steady: true });
    const { along, levels } = spreads.find(({ kind }) => kind === "profile");
    const shape = (x) => Math.cosh(2 * (1 - x)) / Math.cosh(2);
    expect(levels).toEqual(
      percentiles.map((p) => along.map((x) => expect.closeTo((1 + p / 100) * shape(x), 2))),
    );
  });

  test("traces a bounded number of members, from all over a large sweep", () => {
    const { chosen } = solverOf(DECAY, {
      vary: ["k=linspace(1,2,100)", "start=linspace(1,2,10000)"],
    }).tracer;
    expect(chosen.size).toBe(5000);
    expect(new Set([...chosen].map((index) => index % 100)).size).toBe(100);
    expect(Math.max(...chosen)).toBeGreaterThan(999_000);
  });
});
