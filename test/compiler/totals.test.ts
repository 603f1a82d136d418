// What a total counts, in a read-out, in a water and at the start.

import { describe, expect, test } from "vitest";
import { compile } from "../../library/index.js";
import { allNear, ENGINES, faultOf, solverOn } from "../engines.js";

const { start, steady, end } = solverOn("wasm");
const warningsOf = (text: string) => compile(text).warnings.join("\n");

const EXCHANGE = `
units; time = d; concentration = mmol/L
species Na+, K+, Ca+2
solid NaX, KX, CaX2
equilibrium potassium: NaX + K+ <=> KX + Na+; K = 5
equilibrium calcium: 2 NaX + Ca+2 <=> CaX2 + 2 Na+; K = 2
`;
const LOADED = `${EXCHANGE}initial; [Na+] = 1; [K+] = 0.2; [Ca+2] = 0.5; [NaX] = 1\n`;
const COMPLEX = `
species M, L, ML
equilibrium binding: M + L <=> ML; K = 2
initial; [M] = 1; [L] = 3
`;
const AMMONIA = `
units; time = d; concentration = mol/L
species H+, NH4+, NH3
equilibrium ammonium: NH4+ <=> NH3 + H+; pK = 9
initial; pH = 9; [NH3] = 1e-3
`;

describe("a total", () => {
  test("is the smallest conserved sum, whatever else is output", () => {
    // Mass action gives NaX = KX = CaX2 = 1.
    const totals = { "Na+": 2, "K+": 1.2, "Ca+2": 1.5, NaX: 4, KX: 4, CaX2: 2 };
    const outputs = Object.keys(totals).map((name, k) => `output t${k} = total([${name}])`);
    const together = start(LOADED + outputs.join("\n"));
    Object.values(totals).forEach((value, k) => {
      expect(start(LOADED + outputs[k])).toEqual(allNear({ [`t${k}`]: value }));
      expect(together[`t${k}`]).toBeCloseTo(value, 9);
    });
  });

  test("of an exchange species says which sum it is", () => {
    expect(warningsOf(`${LOADED}output s = total([NaX])`)).toMatch(
      /taken as \[NaX\] \+ \[KX\] \+ 2 \[CaX2\], though it could be \[Na\+\] \+ \[NaX\][^]*components/,
    );
  });

  test("settles an exchanger as an entry", () => {
    const entries = "total([Na+]) = 2; total([K+]) = 1.2; total([Ca+2]) = 1.5; total([NaX]) = 4";
    expect(start(`${EXCHANGE}initial; ${entries}\noutput [K+], [CaX2]`)).toEqual(
      allNear({ "K+": 0.2, CaX2: 1 }),
    );
  });

  test("of a complex is refused, unless components settle it", () => {
    const output = "output sum = total([ML])";
    expect(faultOf(() => compile(COMPLEX + output)).message).toMatch(
      /could be \[L\] \+ \[ML\], or \[M\] \+ \[ML\][^]*components/,
    );
    expect(start(`${COMPLEX}components L, ML\n${output}`)).toEqual(allNear({ sum: 7 }));
  });

  test.each(["O2", "A2"])("of an element takes in its oxidised forms, and %s none", (oxygen) => {
    const text = `
species H+, Fe+2, Fe+3, ${oxygen}
equilibrium oxidation: 4 Fe+2 + ${oxygen} + 4 H+ <=> 4 Fe+3; K = 16
initial; [H+] = 1; [Fe+2] = 1; [${oxygen}] = 1
output iron = total([Fe+2]), oxidant = total([${oxygen}])`;
    expect(start(text)).toEqual(allNear({ iron: 3, oxidant: 1.5 }));
  });

  test("never counts the electron", () => {
    const text = `
species e-, Fe+2, Fe+3
equilibrium couple: Fe+3 + e- <=> Fe+2; K = 2
initial; [e-] = 1; [Fe+3] = 1
output a = total([Fe+3]), b = total([Fe+2])`;
    expect(start(text)).toEqual(allNear({ a: 3, b: 3 }));
  });

  test("of protons keeps its zero level when an output is added", () => {
    const text = `${AMMONIA}output p = total([H+])`;
    expect(start(text).p).toBeCloseTo(1e-3 + 1e-9, 12);
    expect(start(`${text}, n = total([NH4+])`).p).toBeCloseTo(1e-3 + 1e-9, 12);
    expect(warningsOf(`${text}, n = total([NH4+])`)).toMatch(/counted from NH3[^]*components/);
  });

  test("that is signed keeps its sign under a power", () => {
    const text = `${AMMONIA}components NH4+\noutput f = (-total([H+]) / 1e-3 M)^0.3`;
    expect(start(text)).toEqual(allNear({ f: (1 - 1e-6) ** 0.3 }, 1e-10));
  });
});

const SORPTION = `
units; time = d; concentration = mmol/L
species X; diffusion = 1 m2/d
solid Xs
equilibrium sorption: X <=> Xs; K = 5
water feed; total([X]) = 12
output [X], [Xs], part = dissolved([X]), whole = total([X])
`;
const BED = "box bed; volume = 1 m3; porosity = 0.5; inflow feed = 1 m3/d\n";
const PORES = allNear({ X: 12, Xs: 60, part: 12, whole: 72 });
const SHARED = allNear({ X: 2, Xs: 10, part: 2, whole: 12 });

/** Two metals compete for a site, and one of them also takes a proton's place. */
const SURFACE = `
units; time = d; concentration = mol/L
species H+, OH-, Zn+2, ZnOH+, Cd+2
solid SOH, SOZn+, SOCd+
fixed H2O
equilibrium water: H2O <=> H+ + OH-; pK = 14
equilibrium hydrolysis: Zn+2 + H2O <=> ZnOH+ + H+; pK = 8
equilibrium zinc: SOH + Zn+2 <=> SOZn+ + H+; logK = -2
equilibrium cadmium: SOH + Cd+2 <=> SOCd+ + H+; logK = -3
water feed; pH = 8; total([Zn+2]) = 2e-6; total([Cd+2]) = 1e-5
${BED}output pH, [Zn+2], [Cd+2], [SOH], [SOZn+]
`;
const LOADED_SURFACE = { pH: 8, "Zn+2": 1e-6, "Cd+2": 1e-5, SOH: 1e-3, "SOZn+": 1e-3 };

describe("a water", () => {
  test("is pore water in a porous box, and fills it at the start", () => {
    expect(steady(SORPTION + BED)).toEqual(PORES);
    expect(start(`${SORPTION}${BED}initial = feed`)).toEqual(PORES);
  });

  test("is pore water at the top of a column", () => {
    const text = `${SORPTION}column; depth = 1 m; cells = 3; porosity = 0.8; top = feed\ninitial = feed`;
    const { values } = compile(text).run({ until: 1, every: 1 });
    for (const row of values.X as number[][]) for (const x of row) expect(x).toBeCloseTo(12, 9);
  });

  test("carries its suspended solids, but nothing of the bed", () => {
    const open = "box; volume = 1 m3; depth = 1 m; inflow feed = 1 m3/d\n";
    expect(steady(SORPTION + open)).toEqual(SHARED);
    const bed = "bed Xb; unit = mol/m2\nequilibrium floor: X <=> Xb; K = 3 m\ninitial = feed\n";
    const withBed = { ...SHARED, ...allNear({ whole: 18 }) };
    expect(steady(SORPTION + open + bed)).toEqual(withBed);
    expect(start(SORPTION + open + bed)).toEqual(withBed);
  });

  test("is each of those in a box of each kind", () => {
    const text = `${SORPTION}${BED}box pond; volume = 1 m3; inflow feed = 1 m3/d\ninitial = feed`;
    const { values } = compile(text).run({ until: 50, every: 50 });
    for (const [bed, pond] of values.X as number[][]) {
      expect(bed).toBeCloseTo(12, 9);
      expect(pond).toBeCloseTo(2, 9);
    }
  });

  test("that only initial uses shares its totals, with a warning", () => {
    const text = `${SORPTION}box; volume = 1 m3; porosity = 0.5\ninitial = feed`;
    expect(start(text)).toEqual(SHARED);
    expect(warningsOf(text)).toMatch(/includes the sorbed Xs[^]*dissolved\(\[X\]\)/);
    const mended = text.replace("feed; total", "feed; dissolved");
    expect(start(mended)).toEqual(PORES);
    expect(warningsOf(mended)).toBe("");
  });

  test("gives way to initial's own total, which counts what is sorbed", () => {
    expect(start(`${SORPTION}${BED}initial = feed; total([X]) = 12`)).toEqual(SHARED);
  });

  test("counts dissolved species alone in an invariant", () => {
    const text = SORPTION.replace("feed; total([X])", "feed; T") + "invariant T = total([X])\n";
    expect(steady(text + BED)).toEqual(PORES);
    expect(start(`${text}${BED}initial = feed`)).toEqual(PORES);
  });

  test.each([
    "total([SOH]) = 3e-3",
    "[SOH] = 1e-3",
    "[SOZn+] = 1e-3",
    "total([SOH]) = 3e-3; total([Cd+2]) = 1.01e-3",
  ])("loads a surface that is given as %s", (entries) => {
    const text = `${SURFACE}initial = feed; ${entries}`;
    expect(start(text)).toEqual(allNear(LOADED_SURFACE));
    expect(end(text, 10)).toEqual(allNear(LOADED_SURFACE));
  });

  test("keeps its pH when it loads a surface, also where it gives none", () => {
    const text = SURFACE.replace("pH = 8; ", "");
    expect(start(`${text}initial = feed; total([SOH]) = 1`).pH).toBeCloseTo(
      steady(`${text}initial; total([SOH]) = 0`).pH,
      8,
    );
  });

  test("loads a surface beside a total of its own that is zero", () => {
    const text = `${SURFACE}param none = 0 M\ninitial = feed; total([SOH]) = 2e-3; total([Cd+2]) = none`;
    expect(start(text)).toEqual({ ...allNear(LOADED_SURFACE), "Cd+2": 0 });
  });

  test("loads an exchanger", () => {
    const feed = "water feed; total([Na+]) = 1; total([K+]) = 0.2; total([Ca+2]) = 0.5\n";
    const text = `${EXCHANGE}${feed}${BED}initial = feed; total([NaX]) = 4\noutput [K+], [CaX2]`;
    expect(start(text)).toEqual(allNear({ "K+": 0.2, CaX2: 1 }));
    expect(steady(text)).toEqual(allNear({ "K+": 0.2, CaX2: 1 }));
  });
});

describe("dissolved(...)", () => {
  test("is an entry of initial and of an event", () => {
    expect(start(`${SORPTION}initial; dissolved([X]) = 12`)).toEqual(PORES);
    expect(end(`${SORPTION}at 1 d; dissolved([X]) = 12 mM`, 2)).toEqual(PORES);
  });

  test("refuses a solid as an entry", () => {
    const { message } = faultOf(() => compile(`${SORPTION}initial; dissolved([Xs]) = 1`));
    expect(message).toMatch(/:8:\d+: error: Xs is not dissolved/);
  });

  test("gives way to a function of that name", () => {
    expect(start("function dissolved(a) = 2 * a\noutput y = dissolved(3)")).toEqual({ y: 6 });
  });
});

test("a formula that needs a trace of an absent species has its limit", () => {
  // With no A, the rate is -[P] / K, and so A = (1 - exp(-3 t)) / 3 while next to none is paired.
  const text = `
species A, A2, P
equilibrium pairing: 2 A <=> A2; K = 1e-12
reaction r: A -> P; rate = 2 * [A] * (1 - [P] / [A] / 2)
initial; [P] = 1
output [A], ratio = [A2] / [A]^2, order = log10([A])`;
  expect(start(text)).toEqual({ A: 0, ...allNear({ ratio: 1e-12, order: -100 }) });
  expect(end(text, 1)).toMatchObject(allNear({ A: (1 - Math.exp(-3)) / 3 }));
});

describe.each(ENGINES)("on %s, zero stays exactly zero", (engine) => {
  const { course, steady } = solverOn(engine);
  const tank = (cells: string, binding: string) => `
species ${cells}, Clay, Attached, S
equilibrium attachment: ${binding} + Clay <=> Attached; K = 1
reaction growth: 50 S -> ${cells}; rate = 20 * [${cells}] * monod([S], 1)
water feed; [Clay] = 1; [S] = 10 + 5 * sin(t)
box tank; volume = 10; inflow feed = 1
initial = feed; total([${cells}]) = 0
output cells = [${cells}], [Attached]`;

  test.each([
    ["Bac", "Bac"],
    ["Xb", "Xb"],
    ["Xb", "2 Xb"],
  ])("for %s, attached as %s", (cells, binding) => {
    for (const integrator of ["rosenbrock", "bdf"] as const) {
      const { values } = course(tank(cells, binding), { until: 200, rtol: 1e-4, integrator });
      expect(new Set([...values.cells, ...values.Attached].map(Math.abs))).toEqual(new Set([0]));
    }
    expect(Math.abs(steady(tank(cells, binding)).cells)).toBe(0);
  });
});
