import { describe, expect, test } from "vitest";
import { Build } from "../../library/build.js";
import { unresolvedFronts } from "../../studies/grid/fronts.js";
import { folderWith, stoich } from "../cli/stoich.js";
import { textOf } from "../dsl/examples.js";
import { near } from "../engines.js";
import { domainSolverOn } from "./solving.js";

function warningsOf(text: string, cells?: number, values: Record<string, number> = {}): string[] {
  const { build, parameters } = new Build({ text, cells }).configure(Object.entries(values));
  return unresolvedFronts(build, parameters);
}

const RIVER = `species A
param D = 0.5
water one; [A] = 1
channel; length = 100; cells = 20; area = 2; discharge = 4; dispersion = D; upstream = one`;
const MUD = `species A; diffusion = 1
reaction use: A ->; k = 4
column; depth = 10; cells = 10; porosity = 0.5; top [A] = 1`;

describe("a check", () => {
  test("warns of a front within one cell, until there are enough", () => {
    expect(warningsOf(MUD)).toEqual([
      expect.stringMatching(/:3:1: warning: .* front of A at x = 1:/),
    ]);
    expect(warningsOf(MUD, 40)).toEqual([]);
  });

  test("warns of a channel's numerical dispersion, and offers enough cells", () => {
    expect(warningsOf(RIVER)).toEqual([
      expect.stringMatching(/:4:1: warning: .* is 20 at .* 10 times as much[^]* use 105 `cells`/),
    ]);
    expect([warningsOf(RIVER, 104).length, warningsOf(RIVER, 105).length]).toEqual([1, 0]);
  });

  test("is right about how much a pulse spreads", () => {
    const text = `${RIVER.replace("length = 100; cells = 20", "length = 400; cells = 80")}
initial; [A] = if abs(x - 52.5) < 1 then 0.2 else 0
output variance = integral([A] * (x - 92.5)^2)`.replace("[A] = 1", "[A] = 0");
    const { variance } = domainSolverOn("wasm").end(text, 20).values;
    expect(variance).toEqual([near(2 * (10 * 0.5) * 20, 1e-6)]);
  });

  test("follows parameters that are set, and lets a channel with no dispersion be", () => {
    expect([warningsOf(RIVER, 20, { D: 3 }), warningsOf(RIVER, 20, { D: 0 })]).toEqual([[], []]);
  });

  test("warns of a Darcy flow, for the slowest solute", () => {
    const text = `species A; diffusion = 9\nspecies B; diffusion = 0.1
column; depth = 10; cells = 10; porosity = 0.5; solute_mixing = 0.1; flow = -0.6`;
    expect(warningsOf(text)).toEqual([expect.stringContaining("Péclet number is 6 ")]);
  });

  test.each(["redox-column", "omexdia"])("finds nothing in %s", (name) => {
    expect(warningsOf(textOf(`networks/${name}.rnet`))).toEqual([]);
  });
});

describe("--refine", () => {
  const text = `${MUD}\nrun; until = 20; every = 10\noutput [A], uptake = flux([A])`;
  // On even cells the uptake is φ √(D k) / √(1 + k dx² / 4 D), and c falls geometrically.
  const uptake = (dx: number) => 1 / Math.sqrt(1 + dx * dx);
  const topCells = (dx: number) => {
    const first = 1 - uptake(dx) * dx;
    return [first, first * (Math.hypot(1, dx) - dx) ** 2];
  };

  test("reports how far each output of a steady state moves", () => {
    const args = ["steady", "mud.rnet", "--refine", "--json"];
    const { values, refinement } = JSON.parse(
      stoich(args, folderWith({ "mud.rnet": text })).stdout,
    );
    const [moved, [upper, lower]] = [uptake(0.5) - uptake(1), topCells(0.5)];
    expect(values.uptake).toEqual(near(uptake(1)));
    expect(refinement).toMatchObject({
      uptake: { change: near(moved), relative: near(moved / uptake(0.5)) },
      A: { change: near((upper + lower) / 2 - topCells(1)[0]) },
    });
  });

  test("leaves the rows of a run as they are, and tells of it on standard error", () => {
    const folder = folderWith({ "mud.rnet": text });
    const { stdout, stderr } = stoich(["run", "mud.rnet", "--refine"], folder);
    expect(stdout).toBe(stoich(["run", "mud.rnet"], folder).stdout);
    expect(stderr).toMatch(/From 10 to 20 cells[^]*uptake +50%/);
  });
});
