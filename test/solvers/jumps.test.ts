// Jumps in a rate that are too large for any step across them to meet the tolerances.

import { describe, expect, test } from "vitest";
import { ENGINES, near, solverOn } from "../engines.js";

const METHODS = ENGINES.flatMap((engine) =>
  (["rosenbrock", "bdf"] as const).map((integrator) => ({ engine, integrator })),
);
const CLOCK = "species A, B, C\nreaction clock: -> A; rate = 1\n";

describe.each(METHODS)("on $engine by $integrator", ({ engine, integrator }) => {
  const solver = solverOn(engine);

  test.each([1e6, 1e12])("a state at zero takes a jump of %d", (jump) => {
    const text = `${CLOCK}reaction source: -> B; rate = if [A] > 5 then ${jump} else 0`;
    for (const rtol of [1e-6, 1e-10, 1e-12])
      for (const from of [0, 1000])
        expect(solver.end(text, from + 10, { from, every: 10, integrator, rtol }).B).toEqual(
          near(5 * jump, 100 * rtol),
        );
  });

  test.each([1e6, 1e20])("two reactions that start at the rate %d share their reactant", (k) => {
    const text = `${CLOCK}reaction kept: C -> B; rate = if [A] > 5 then ${k} * [C] else 0
reaction lost: C ->; rate = if [A] > 5 then 3 * ${k} * [C] else 0
initial; [C] = 1`;
    expect(solver.end(text, 10, { integrator }).B).toEqual(near(1 / 4, 1e-8));
  });

  test("a chain of switches passes on all that it is fed", () => {
    const text = `species A, B, C, D
reaction first: A -> B; k = 0.01
reaction second: B -> C; rate = if [B] > 0 then 1 else 0
reaction third: C -> D; rate = if [C] > 0 then 0.1 else 0
initial; [A] = 3`;
    const { D } = solver.end(text, 5, { integrator, rtol: 1e-8 });
    expect(D).toEqual(near(3 * (1 - Math.exp(-0.05)), 1e-6));
  });
});
