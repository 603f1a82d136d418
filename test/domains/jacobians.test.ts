import { describe, expect, test } from "vitest";
import { Build } from "../../library/build.js";
import type { Problem } from "../../runtime/problem.js";
import { ENGINES } from "../engines.js";
import { product, slopeAlong, TIME } from "./jacobian.js";
import { DOMAINS } from "./mixed-networks.js";
import { misfit } from "./solving.js";

/** An uneven state, with the Jacobian at it. */
function unevenProblem(build: Build): Problem {
  const { problem } = build.simulator;
  build.simulator.begin({ parameters: new Map() });
  const { state } = problem.workspace;
  state.forEach((value, i) => (state[i] = (value || 1) * (1 + 0.3 * Math.sin(7 * i))));
  problem.jacobian(TIME);
  return problem;
}

const CASES = [
  ...Object.keys(DOMAINS).map((name) => [name, undefined]),
  ...[1, 2, 4].map((cells) => ["a column", cells]),
  ["channels", 4],
] as [keyof typeof DOMAINS, number | undefined][];

describe.each(ENGINES)("on %s", (engine) => {
  test.each(CASES)("the Jacobian of %s (%s cells) is exact and is solved with", (name, cells) => {
    const problem = unevenProblem(new Build({ text: DOMAINS[name].varying, engine, cells }));
    const { size, workspace } = problem;
    expect(problem.kernel.pattern.exact).toBe(true);
    for (let item = -1; item < size; item++) {
      const direction = Array.from({ length: size }, (_, i) => +(i === item));
      const pace = +(item < 0);
      const found = product(problem, direction, pace);
      expect(misfit(found, slopeAlong(problem, direction, pace))).toBeLessThan(1e-7);
    }

    const wanted = Array.from({ length: size }, (_, i) => Math.cos(3 * i));
    problem.jacobian(TIME);
    expect(problem.factor(0.05)).toBe(true);
    workspace.change.set(product(problem, wanted, 0).map((value, i) => 0.05 * wanted[i] - value));
    problem.solver.solve();
    expect(misfit([...workspace.change], wanted)).toBeLessThan(1e-9);
  });
});
