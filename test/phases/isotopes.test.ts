import { describe, expect, test } from "vitest";
import { compile } from "../../library/index.js";
import { domainSolverOn, misfitOf } from "../domains/solving.js";
import { allNear, ENGINES, near, solverOn } from "../engines.js";
import { DOMAINS, NETWORKS } from "./networks.js";

const UNITS = "units; time = d; length = cm; concentration = mmol/L\n";
const STANDARD = 0.0441626;
const SULFUR = `${UNITS}species SO4-2, H2S; diffusion = 1 cm2/d\nisotope S34 of S; standard = ${STANDARD}\n`;

/** The heavy share at a delta in permil, and back. */
const shareAt = (delta) => 1 / (1 + 1 / (STANDARD * (1 + delta / 1000)));
const deltaAt = (share) => 1000 * (share / (1 - share) / STANDARD - 1);

describe.each(ENGINES)("on %s", (engine) => {
  const { start, end } = solverOn(engine);

  test("a closed system follows Rayleigh's equation for the light isotope, and the product takes the rest", () => {
    const text = `${SULFUR}reaction r: SO4-2 -> H2S; rate = 1 mmol/L/d * monod([SO4-2], 1 mmol/L); alpha S34 = 0.96
initial; [SO4-2] = 28; delta(S34, [SO4-2]) = 21 permil
output c = [SO4-2], d = delta(S34, [SO4-2]), all = delta(S34, [SO4-2] + [H2S])`;
    const { c, d, all } = end(text, 32);
    const light = (c * (1 - shareAt(d))) / (28 * (1 - shareAt(21)));
    expect([c < 1, d, all]).toEqual([true, near(1000 * (1.021 * light ** -0.04 - 1)), near(21)]);
  });

  test("a trace isotope in a column decays over a length that is longer by the root of alpha", () => {
    const text = `${SULFUR.replace(String(STANDARD), "1e-9")}reaction r: SO4-2 ->; k = 1 1/d; alpha S34 = 0.96
water sea; [SO4-2] = 28; delta(S34, [SO4-2]) = 21 permil
column; depth = 5 cm; cells = 400; porosity = 0.8; tortuosity = 1; top = sea
output d = delta(S34, [SO4-2])`;
    const profile = (k, x) => Math.cosh(Math.sqrt(k) * (5 - x)) / Math.cosh(Math.sqrt(k) * 5);
    const exact = (x) => 1000 * ((1.021 * profile(0.96, x)) / profile(1, x) - 1);
    expect(misfitOf(domainSolverOn(engine).steady(text), "d", exact)).toBeLessThan(1e-4);
  });

  test("products share the pooled atoms, and a negative rate swaps the sides with no alpha", () => {
    const text = (rate) => `${SULFUR}species S2O3-2, SO3-2
reaction r: SO4-2 + 2 H2S -> S2O3-2 + SO3-2; rate = ${rate} mmol/L/d; alpha S34 = 1 - ${Math.max(0, -rate) / 2}
initial; ${rate > 0 ? "[SO4-2] = 9; [H2S] = 9" : "[SO3-2] = 9; [S2O3-2] = 9"}
  delta(S34, [SO4-2]) = 30 permil; delta(S34, [H2S]) = -30 permil; delta(S34, [SO3-2]) = 60 permil
output a = delta(S34, [SO4-2]), b = delta(S34, [S2O3-2])`;
    expect(end(text(1), 1)).toEqual(
      allNear({ a: 30, b: deltaAt((shareAt(30) + 2 * shareAt(-30)) / 3) }),
    );
    expect(end(text(-1), 1)).toEqual(
      allNear({ a: deltaAt((shareAt(60) + 2 * shareAt(0)) / 3), b: 0 }),
    );
  });

  test("an equilibrium keeps its alpha, whichever delta a water gives", () => {
    const text = (of) => `${SULFUR}species HS-, S2-2
equilibrium acid: H2S <=> HS-; K = 3; alpha S34 = 1.2
equilibrium pair: 2 HS- <=> S2-2; K = 1 L/mmol
initial; [H2S] = 1; delta(S34, ${of}) = 100 permil
output acid = delta(S34, [H2S]), base = delta(S34, [HS-]), pair = delta(S34, [S2-2]), all = delta(S34, total([H2S]))`;
    const all = deltaAt((shareAt(100) + 21 * shareAt(320)) / 22);
    expect(start(text("[H2S]"))).toEqual(allNear({ acid: 100, base: 320, pair: 320, all }));
    const mixed = start(text("total([H2S])"));
    expect([mixed.all, (1000 + mixed.base) / (1000 + mixed.acid)]).toEqual([near(100), near(1.2)]);
  });

  test("an endless supply holds the delta of what it is at equilibrium with", () => {
    const text = `${SULFUR}solubility H2S_g: H2S(g) <=> H2S; logK = -1; alpha S34 = 1.002
saturated H2S_g; omega = 1e-3
output d = delta(S34, [H2S])`;
    expect(start(text).d).toEqual(near(2));
  });

  test("what an event or a load adds has a delta of 0 unless given, and what is taken leaves the delta alone", () => {
    const text = (rest) =>
      `${SULFUR}initial; [SO4-2] = 1; delta(S34, [SO4-2]) = 40 permil\n${rest}\noutput d = delta(S34, [SO4-2])`;
    const load = "box; volume = 1 L; load [SO4-2] = ";
    const mean = (other) => near(deltaAt((shareAt(40) + shareAt(other)) / 2));
    expect(end(text("at 0.5 d; [SO4-2] = 2 * [SO4-2]"), 1).d).toEqual(mean(0));
    expect(end(text("at 0.5 d; [SO4-2] = [SO4-2] / 2"), 1).d).toEqual(near(40));
    expect(end(text("at 0.5 d; delta(S34, [SO4-2]) = 7 permil"), 1).d).toEqual(near(7));
    expect(end(text(`${load}1 mmol/d; delta(S34, [SO4-2]) = -10 permil`), 1).d).toEqual(mean(-10));
    expect(end(text(`${load}-0.5 mmol/d`), 1).d).toEqual(near(40));
  });
});

test.each(Object.entries(DOMAINS))("isotopes change no other result in %s", (_, domain) => {
  const text = `${NETWORKS["two isotopes"].text}\n${domain}`;
  const without = text.replace(/^isotope.*|; alpha \w+ = [\d.]+|; delta\(.*permil/gm, "");
  const [heavy, plain] = [text, without].map(
    (one) => compile(one).run({ until: 2, every: 2, rtol: 1e-10 }).values,
  );
  for (const [name, rows] of Object.entries(plain))
    expect([heavy[name]].flat(2)).toEqual([rows].flat(2).map((value) => near(value, 1e-6)));
});

test.each([
  ["initial; delta(S34, [SO4-2]) = 21", /a delta needs its unit/],
  ["initial; delta(S43, [SO4-2]) = 0", /unknown isotope S43/],
  ["species Na+; diffusion = 0\noutput delta(S34, [Na+])", /nothing here holds the element of S34/],
  ["species OM\nreaction r: OM -> H2S; k = 1 1/d", /must know how much S is in OM/],
  [
    "equilibrium e: H2S <=> SO4-2; K = 1\ninitial; [H2S] = 1; delta(S34, [H2S]) = 0; delta(S34, [SO4-2]) = 0",
    /two deltas settle/,
  ],
  ["box; volume = 1 L; delta(S34, [H2S]) = 0", /belongs to no deposit/],
  ["isotope N15 of N; standard = 0.0036765", /no species holds N/],
])("%s is refused", (text, message) => {
  expect(() => compile(`${SULFUR}${text}`)).toThrow(message);
});
