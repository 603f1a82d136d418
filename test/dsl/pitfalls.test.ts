import { describe, expect, test } from "vitest";
import { formatDiagnostic } from "../../dsl/index.js";
import { readNetwork } from "../../formats/index.js";
import { compile } from "../../library/index.js";
import { filesOf, onlyError, read, UNITS, valueOf } from "./reading.js";

function printed(text: string): string[] {
  return readNetwork(UNITS + text).diagnostics.map(formatDiagnostic);
}

/** The first entry of `initial`, in umol/L. */
function start(text: string, lib = ""): number {
  const network = read(UNITS + text, { files: filesOf({ lib }) });
  return valueOf(network, network.initial.entries[0].value);
}

describe("a bare number in a composition", () => {
  const REDECLARED = 'use "lib"\nspecies A; unit = mmol/L\n';
  test.each([
    [`${UNITS}species A\ninitial; [A] = 1`, 1],
    [`${UNITS}species A; unit = nM\ninitial; [A] = 1`, 0.001],
    [`${UNITS}species A\ninvariant S = [A]\ninitial; S = 1`, 1],
    [`${UNITS}initial; [A] = 1`, 1000],
  ])("keeps the unit that it has in %j", (lib, value) => {
    expect(start(REDECLARED, lib)).toBeCloseTo(value, 12);
  });

  test("takes the new unit in the file that gives it", () => {
    expect(start(`${REDECLARED}initial; [A] = 1`, `${UNITS}species A`)).toBe(1000);
  });

  test.each(["[A] + [B]", "total([A])"])("is in the printed unit of %s", (sum) => {
    const text = `species A, B; unit = mmol/L\ninvariant S = ${sum}\ninitial; S = 2`;
    expect([start(text), printed(text)]).toEqual([2000, []]);
  });
});

const COLUMN = "column; depth = 1 m; cells = 2; porosity =";
const CALCITE = "species Ca+2, CO3-2\nsolid CaCO3\n";
const DISSOLVES = "w: CaCO3 <=> Ca+2 + CO3-2;";
const WATER = "species H+, OH-\nequilibrium w: H2O <=> H+ + OH-;";

test.each([
  ["species A; unit = mM\nspecies B\ninvariant S = [A] + [B]\ninitial; S = 2", /read in umol\/L/],
  [`param porosity = 0.9\n${COLUMN} 0.5`, /hides the column's porosity/],
  [`param x = 3 cm\n${COLUMN} 0.5`, /hides the position/],
  [`${CALCITE}equilibrium ${DISSOLVES} pK = 8.4`, /write solubility/],
  [`fixed H2O = 55.5 M\n${WATER} pK = 14`, /held at 55.5/],
  ["param T = 20 C", /degC/],
])("%j draws a warning", (text, message) => {
  expect(printed(text)).toEqual([expect.stringMatching(message)]);
  expect(printed(text)[0]).toContain("warning");
});

test.each([
  `param porosity = 0.9\n${COLUMN} porosity`,
  "param x = 3\nparam depth = 2 m",
  `${CALCITE}solubility ${DISSOLVES} pK = 8.4`,
  `${CALCITE}equilibrium ${DISSOLVES} K = 1 uM`,
  `fixed H2O = 0.98\n${WATER} pK = 14`,
])("%j is quiet", (text) => {
  expect(printed(text)).toEqual([]);
});

test.each([
  ["species A; unit = mg/L\nat 1 d; [A] = 2", /must be in mg\/L/],
  ["species A; unit = mg/L\nspecies B\nreaction r: A -> B; k = 1 1/d", /A \(in mg\/L\)/],
  ["species A; unit = mg/L\nreaction r: A ->; rate = 2", /must be in mg\/L\/d/],
  [`fixed H2O\n${WATER} K = 1e-14`, /in \(umol\/L\)\^2[^]*pK/],
  ["param k = 0.1 1/a", /did you mean yr/],
])("the error for %j speaks the file's units", (text, message) => {
  expect(onlyError(UNITS + text)).toMatch(message);
});

test("a lake's depth may follow its volume", () => {
  const { values } = compile(`units; time = d; concentration = mmol/m3
species A
solid P; settling = 1 m/d; settles_to = M
bed M; unit = mmol/m2
variable V = 100 m3; rate = 10 m3/d
water w; [A] = 1
box; volume = V; depth = V / 50 m2; inflow w = 10 m3/d
initial; [P] = 1
run; until = 10; every = 10`).run();
  // P V falls as V^-5, and what it loses lies on 50 m2.
  for (const [name, value] of Object.entries({ A: 0.5, P: 1 / 64, M: 1.9375 }))
    expect(values[name][1]).toBeCloseTo(value, 4);
});
