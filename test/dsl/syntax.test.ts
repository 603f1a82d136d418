import { describe, expect, test } from "vitest";
import { nearestName } from "../../dsl/index.js";
import { positionAt } from "../../dsl/source.js";
import { Grammar } from "../../dsl/syntax/grammar.js";
import { readNetwork } from "../../formats/index.js";
import { computed, errorsOf, meaningOf, onlyError, read, UNITS } from "./reading.js";

test("the grammar passes Chevrotain's validation", () => {
  expect(() => new Grammar(true)).not.toThrow();
});

test.each([
  ["2^-1", 0.5],
  ["-3^2", -9],
  ["2^3^2", 512],
  ["4^(1/2)", 2],
  ["4/3", 4 / 3],
  ["8 / 4 / 2", 1],
  ["10 - 3 - 2", 5],
  ["1 + 2 * -3", -5],
  ["3²", 9],
  ["mod(-1, 24)", 23],
  ["min(3, 1, 2) + max(0,5)", 6],
  ["not 1 < 2 or 3 >= 3 and 2 != 2", 0],
  ["not 2 < 1 and 2 > 1", 1],
  ["if 1 > 2 then 10 else if 2 == 2 then 20 else 30", 20],
  ["1 + if 1 < 2 then 2 else 3 + 4", 3],
  ["sum(i in 1..4, i^2)", 30],
  ["sum(i in 2, 5, i)", 7],
  ["gamma_p(1, ln(4))", 0.75],
  ["cos(pi)", -1],
])("%s is %d", (expression, value) => {
  expect(computed(expression)).toBeCloseTo(value, 12);
});

describe("layout", () => {
  const clean = `${UNITS}species NH4+, NO3-, CO3-2
param k = 0.5 d-1
param T = -1 degC
param K = 20 umol L-1
reaction r: NH4+ -> NO3-
  rate = k * [NH4+] * monod([CO3-2], K)
equilibrium e: NH4+ <=> NO3-; K = 2
`;
  test.each([
    ["a BOM and CRLF", "\uFEFF" + clean.replaceAll("\n", "\r\n")],
    ["CR", clean.replaceAll("\n", "\r")],
    ["tabs", clean.replaceAll("  ", "\t")],
    ["non-breaking spaces", clean.replaceAll(" ", "\u00A0")],
    ["comments and blank lines", clean.replaceAll("\n", " # café → \n\n   # more\n")],
    ["an indented file", clean.replace(/^/gm, "    ")],
    [
      "continued lines",
      clean.replace("+, ", "+,\n").replace("= k *", "=\nk *\n").replace("], K", "]\n, K"),
    ],
    [
      "pasted characters",
      clean
        .replaceAll("NH4+", "NH₄⁺")
        .replaceAll("CO3-2", "CO₃²⁻")
        .replace("0.5 d-1", "5×10⁻¹ d⁻¹")
        .replace("-1 degC", "−1 °C")
        .replace("20 umol L-1", "20 µmol·L⁻¹")
        .replace("umol/L", "μmol/L")
        .replace("->", "→")
        .replace("<=>", "⇌")
        .replace("k *", "k ×")
        .replace("] *", "] ·"),
    ],
  ])("%s change nothing", (_, text) => {
    expect(meaningOf(read(text))).toEqual(meaningOf(read(clean)));
  });

  test("a trailing charge or arrow ends the line", () => {
    const network = read("species A, H+\nreaction a: A -> H+\n  k = 1\nreaction b: A ->\n  k = 1");
    expect(network.reactions.map(({ equation }) => equation)).toEqual(["A -> H+", "A ->"]);
  });

  test("a text after a value describes it", () => {
    const network = read('network n "one; # two"\nparam k = 1 "débit"');
    expect([network.description, network.parameters[0].description]).toEqual([
      "one; # two",
      "débit",
    ]);
  });
});

test.each(["rate", "depth", "e", "i", "constructor", "__proto__", "NaN", "pi", "x", "for", "at"])(
  "%s can name a parameter",
  (name) => {
    expect(computed(`2 * ${name}`, `param ${name} = 21`)).toBe(42);
  },
);

test.each([
  ["param k = 0,5", /1:11: .*decimal point[^]*use a point: 0\.5/],
  ["species A\nreaction r: 0,5 A ->; k = 1", /use a point/],
  ["param k = 5.", /a decimal point needs a digit/],
  ["param k = 1e999", /too large/],
  ["param k = (1 + 2\nparam j = k", /1:11: .*never closed/],
  ["param k =\nparam j = k", /expected a value after "="/],
  ["param k = 2 ** 3", /written with \^/],
  ["param k = 1 < 2 < 3", /cannot be chained/],
  ["param k = log(2)", /ln for the natural logarithm, or log10/],
  ["param in = 2", /reserved word/],
  ["param t = 2", /t is the time/],
  ["parm k = 2\nlet a = k", /did you mean param/],
  ["param k = 1 ☃", /unexpected character ☃/],
  [
    "species NH4+, NH3, H+\nequilibrium a: NH4+ <=> NH3+H+; K = 1",
    /2:25: .*NH3\+H\+ is not a species/,
  ],
  ["species A, B\nreaction r: A->B; k = 1", /needs a space on each side/],
  ["species A, B\nreaction r: A+ B ->; k = 1", /"\+" is missing/],
  ["species A, B\nreaction A -> B; k = 1", /expected ":"/],
  ["species A\nreaction r: A ->\nrate = 1", /indent a field/],
  ["species A\nreaction r: A ->; rat = 1", /did you mean rate/],
  ["species A\n  param k = 1\nlet b = k", /starts a statement/],
  ["run\n  until = 1\n\tevery = 1", /tabs and spaces/],
  ["run\n    until = 1\n  every = 1", /matches no line/],
  ["run; until = 1; until = 2", /given twice/],
  ["p\0a\0r\0", /UTF-8/],
])("%j is one located error", (text, message) => {
  expect(onlyError(text)).toMatch(message);
});

test("all errors come in one pass, and none follows from another", () => {
  const text = [
    "species A, B",
    "param k = 2 *",
    "param j = (3",
    "let f = k * j * [A]",
    "reaction r: A -> C; rate = f",
    "reaction s: A -> B",
    "  rate = kk * [A] + jj",
  ].join("\n");
  const lines = errorsOf(text).map(({ at }) => positionAt(at.source, at.start).line);
  expect(lines).toEqual([2, 3, 5, 7, 7]);
});

test("a fix mends the text", () => {
  const text = "species NH4+\nparam k_nit = 1\noutput a = k_nti * [NH4]";
  const fixes = errorsOf(text).flatMap(({ fix }) => fix ?? []);
  const mended = fixes.reduceRight(
    (whole, { at, text }) => whole.slice(0, at.start) + text + whole.slice(at.end),
    text,
  );
  expect(mended).toBe("species NH4+\nparam k_nit = 1\noutput a = k_nit * [NH4+]");
});

test("the nearest name is offered only when it is near", () => {
  expect(nearestName("shelde", ["omexdia", "schelde"])).toBe("schelde");
  expect(nearestName("ph", ["pi", "pH"])).toBe("pH");
  expect(nearestName("a", ["b"])).toBeUndefined();
  expect(nearestName("oxygen", ["nitrate"])).toBeUndefined();
});

test("an empty file is an empty network", () => {
  expect(readNetwork("").network?.species).toEqual([]);
});
