import { describe, expect, test } from "vitest";
import { readNetwork } from "../../formats/index.js";
import { computed, filesOf, onlyError, read, UNITS, unmet, valueOf } from "./reading.js";

test("order does not matter, and a cycle is listed", () => {
  expect(computed("a", "let a = f(b)\nfunction f(z) = z * c\nparam b = c + 1\nparam c = 2")).toBe(
    6,
  );
  expect(onlyError("let a = b\nlet b = c\nlet c = a")).toMatch(/a -> b -> c -> a/);
  expect(onlyError("function f(z) = g(z)\nfunction g(z) = f(z)\nlet a = f(1)")).toMatch(
    /f -> g -> f/,
  );
});

test("a given value replaces a parameter, and what depends on it follows", () => {
  const text = "param n = 2\nparam m = 2 * n\nfor i in 1..m\n  species G{i}";
  const network = read(text, { parameters: new Map([["n", 3]]) });
  expect(network.parameters[0].value).toEqual({ kind: "number", value: 3 });
  expect(network.parameters.map(({ structural }) => structural)).toEqual([true, true]);
  expect(network.species).toHaveLength(6);
});

describe("loops", () => {
  test("repeat statements, fields and terms", () => {
    const network = read(`for i in 1..3
  species G{i}
  param k{i} = 10^-i
for i in 1..2; reaction step{i}: G{i} -> G{i+1}; k = k{i}
initial
  for i in 1..3
    [G{i}] = i
output all = sum(i in 1..3, if i > 1 then k{i-1} * [G{i}] else 0)`);
    expect(network.reactions.map(({ name, equation }) => `${name}: ${equation}`)).toEqual([
      "step1: G1 -> G2",
      "step2: G2 -> G3",
    ]);
    expect(network.initial.entries.map(({ value }) => valueOf(network, value))).toEqual([1, 2, 3]);
    expect(valueOf(network, network.outputs[0].value, { values: { G2: 10, G3: 100 } })).toBeCloseTo(
      2,
      12,
    );
  });

  test("run over words and nest", () => {
    const { species } = read(
      "for g in diatom, green\n  for i in 1..2\n    species {g}_{i}\nfor ion in [Na+]\n  species {ion}",
    );
    expect(species.map(({ name }) => name)).toEqual([
      "diatom_1",
      "diatom_2",
      "green_1",
      "green_2",
      "Na+",
    ]);
  });
});

describe("scenarios", () => {
  const text = `species A\nscenario fast\n  param k = 5\n  run; until = 2\n  species B
param k = 1\nrun; until = 9; every = 3\nscenario wrong\n  species A`;

  test("replace parameters and the whole run, and add the rest", () => {
    const network = read(text, { scenario: "fast" });
    expect(
      [network.parameters[0].value, network.run.until?.value].map((expr) => valueOf(network, expr)),
    ).toEqual([5, 2]);
    expect(network.run.every).toBeUndefined();
    expect(network.species).toHaveLength(2);
  });

  test("are listed, and checked when chosen", () => {
    expect(readNetwork(text).scenarios).toEqual(["fast", "wrong"]);
    expect(onlyError(text, { scenario: "wrong" })).toMatch(/declared twice/);
  });
});

describe("use", () => {
  const files = filesOf({
    decay: `units; time = h; concentration = mmol/L\nspecies A\nparam k = 1 1/h
reaction r: A ->; k = k\ninitial; [A] = 2\nrun; until = 12`,
    pools: "param n = 1\nfor i in 1..n\n  param k{i} = 1",
    left: 'use "decay"',
    loop: 'use "loop"',
    faulty: "param k = oops",
  });

  test("bare numbers keep the units of their own file", () => {
    const network = read(`${UNITS}use "decay"\nuse "left"`, { files });
    const values = [network.initial.entries[0].value, network.run.until?.value];
    expect(values.map((expr) => valueOf(network, expr))).toEqual([2000, 0.5]);
  });

  test("the main file sets parameters, adds fields and wins", () => {
    const network = read(
      `${UNITS}use "decay"; k = 3 1/d\nrun; until = 7\nspecies A; diffusion = 1 m2/d`,
      { files },
    );
    const values = [
      network.parameters[0].value,
      network.run.until?.value,
      network.species[0].diffusion,
    ];
    expect(values.map((expr) => valueOf(network, expr))).toEqual([3, 7, 1]);
  });

  test("a parameter from a loop can be set", () => {
    const network = read('use "pools"; n = 2; k2 = 7', { files });
    expect(network.parameters.map(({ value }) => valueOf(network, value))).toEqual([2, 1, 7]);
  });

  test.each([
    ['use "absent"\nlet a = b', /1:5: .*no such file/],
    ['use "loop"', /loop -> loop/],
    ['use "faulty"', /^faulty:1:11:/],
    ['use "decay"; kk = 1 1/d', /did you mean k/],
    ['use "decay"; k = 1 m', /^network.rnet:1:18: .*must be in 1\/h/],
    ['use "decay"\nparam k = 1 1/d', /under the use statement/],
  ])("%j is refused", (text, message) => {
    expect(onlyError(text, { files })).toMatch(message);
  });

  test("needs access to files", () => {
    expect(onlyError('use "decay"')).toMatch(/no access to files/);
  });
});

test("initial starts from a water and replaces its entries", () => {
  const network = read(`${UNITS}species A, B, H+\nspecies C; unit = mM\ninvariant S = [A] + [B]
water w; total([A]) = 1; [H+] = 2; S = 3 mM; [C] = 4\ninitial = w; pH = 7; [A] = 5`);
  const entries = network.initial.entries.map(({ kind, value }) => [kind, valueOf(network, value)]);
  expect(entries).toEqual([
    ["invariant", 3000],
    ["free", 4000],
    ["pH", 7],
    ["free", 5],
  ]);
});

test("an event assigns parameters, variables and species", () => {
  const [event] = read(
    "species A\nparam k = 1\nvariable v = 0\nwhen [A] < 1; k = 2; v = v + 1; [A] = 2 * [A]",
  ).events;
  expect([
    event.trigger.kind,
    event.parameters.length,
    event.variables.length,
    event.entries[0].kind,
  ]).toEqual(["when", 1, 1, "free"]);
});

test("the default outputs are species, variables, invariants and pH", () => {
  const { outputs } = read("species A, H+\nfixed H2O\nvariable v = 1\ninvariant S = [A]");
  expect(outputs.map(({ name }) => name)).toEqual(["A", "H+", "v", "S", "pH"]);
  expect(outputs[4].optional).toBe(true);
});

test.each([
  ["spinup = periodic", 365.25],
  ["spinup = periodic; period = 12 h", 0.5],
  ['spinup = periodic\nforcing f = table("f"); period = 7 d', 7],
])("run; %s has the period %d", (text, period) => {
  const network = read(`${UNITS}run; ${text}`, { files: filesOf({ f: "0,1" }) });
  const { spinup } = network.run;
  expect(spinup?.kind === "periodic" && valueOf(network, spinup.period.value)).toBe(period);
});

test.each([
  ["species A\nparam k = [A]", /parameter k cannot depend on \[A\]/],
  ["param k = 1 / 0", /not a finite number/],
  ["param k = 1\nlet k = 2", /declared twice/],
  ["species A\nlet a = A", /written \[A\]/],
  ["species A\nreaction r: A ->", /has no rate/],
  [
    "species A\nreaction r: A ->; k = 1\nlet a = rate(r)\nreaction s: -> A; rate = a",
    /cannot depend on rate\(...\)[^]*through a/,
  ],
  ["species A\nwater w; [A] = [A]", /cannot depend on \[A\]/],
  ["species A\ninitial; [A] = -1", /cannot be negative/],
  ["fixed W\ninitial; [W] = 1", /W is fixed/],
  ["water river\ninitial = rivr", /did you mean river/],
  ["species A\noutput [A], A = 2", /two outputs are called A/],
  ["output time = 1", /cannot be called time/],
  ["output pH", /needs the species H\+/],
  ["output a = x", /needs a column or a channel/],
  ["let a = 1\nat 1; a = 2", /declared with let/],
  ["param n = 2\nlet a = sum(i in 1..n, i)\nat 1; n = 3", /built into the network/],
  ["for i in 1..2.5\n  species A{i}", /whole number/],
  ["for i in 1..2\n  species A{j}", /\{j\} does not name/],
  ["run; spinup = stedy", /did you mean steady/],
  ["run; spinup = periodic", /needs a period/],
  ["run; until = 1; every = 0", /every must be positive/],
  ["run; from = 2; until = 1", /before the start/],
  ["function f(a) = a * b", /unknown name b/],
  ["let a = monod(1, 0,5)", /decimal point/],
])("%j is refused", (text, message) => {
  expect(onlyError(text)).toMatch(message);
});

const HEATED = filesOf({ lib: `${UNITS}let T = 20 degC\nlet excess = T - 10 degC\noutput excess` });

test.each([
  ['use "lib"; T = 12 degC + t * 1 K/d', undefined, 5],
  ['use "lib"; T = 12 degC\nscenario s\n  let T = 11 degC', "s", 1],
  ['use "lib"\nscenario s\n  param T = 14 degC', "s", 4],
])("%j replaces a let", (text, scenario, excess) => {
  const network = read(text, { files: HEATED, scenario });
  expect(valueOf(network, network.outputs[0].value, { t: 3 })).toBeCloseTo(excess, 10);
});

test("a replaced let keeps its dimension", () => {
  expect(onlyError('use "lib"; T = 3 m', { files: HEATED })).toMatch(/1:16: .*T must be in degC/);
});

test("require refuses the file's values, and is kept for others", () => {
  const text =
    'for g in a, b\n  require k_{g} < 2 "k of {g} is too large"\nparam k_a = 1\nparam k_b';
  expect(onlyError(`${text} = 3`)).toMatch(/2:3: error: k of b is too large/);
  expect(unmet(read(`${text} = 1`), { values: { k_a: 5 } })).toEqual(["k of a is too large"]);
  expect(onlyError("require 1 > 2")).toMatch(/1 > 2 does not hold/);
});
