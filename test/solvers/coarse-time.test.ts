// Changes that are faster than a large time can resolve, against closed forms.

import { describe, expect, test } from "vitest";
import { allNear, ENGINES, solverOn } from "../engines.js";

const { E, LN2 } = Math;

/** The shortest step here is 2e-9. */
const from = -1e6;
const SPEEDS = [1e7, 1e9, 1e11, 1e20];

/** However fast this is, dB/dA = -1 / (1 + A), so that A = 1 yields B = ln 2. */
const branches = (k: number) => `
species A, B, C
reaction first: A -> B; rate = ${k} * [A]
reaction second: A -> C; rate = ${k} * [A]^2`;

describe.each(ENGINES)("on %s", (engine) => {
  const solver = solverOn(engine);

  describe.each(["rosenbrock", "bdf"] as const)("with %s", (integrator) => {
    const options = { integrator, rtol: 1e-8, from, until: from + 1, every: 1 };
    const end = (text: string) => solver.end(text, options.until, options);

    test.each(SPEEDS)("a product starts from zero behind an intermediate of speed %d", (k) => {
      const text = `
species S, X, P
reaction slow: S -> X; rate = [S]
reaction fast: X -> P; rate = ${k} * [X]
initial; [S] = 1`;
      expect(end(text)).toMatchObject(allNear({ P: 1 - k / (k - 1) / E }, 1e-6));
    });

    describe.each([
      ["at the start", "initial; [A] = 1"],
      ["by an event", `at ${from + 0.5}; [A] = 1`],
      ["past an event", "species D\ninitial; [A] = 1\nwhen [A] < 0.5; [D] = 1"],
    ])("what is given %s", (_, given) => {
      test.each(SPEEDS)("is shared between two reactions of speed %d", (k) => {
        const expected = allNear({ A: 0, B: LN2, C: 1 - LN2 }, 1e-6);
        expect(end(`${branches(k)}\n${given}`)).toMatchObject(expected);
      });
    });

    test.each(SPEEDS)("a reaction of speed %d stops at its threshold", (k) => {
      const text = `
species A, B, C
reaction always: A -> B; rate = ${k} * [A]
reaction early: A -> C; rate = if [A] > 0.5 then ${k} * [A] else 0
initial; [A] = 1`;
      expect(end(text)).toMatchObject(allNear({ B: 0.75, C: 0.25 }, 1e-6));
    });

    test.each(SPEEDS)("a supply rises with the time at a slope of %d", (k) => {
      const text = `species A\nreaction supply: -> A; rate = ${k} * (t + ${-from})`;
      expect(end(text)).toEqual(allNear({ A: k / 2 }, 1e-6));
    });

    test("growth without bound within the shortest step is an error", () => {
      const text = "species A\nreaction r: -> A; rate = 1e12 * [A]^2\ninitial; [A] = 1";
      expect(solver.fault(text, options).message).toMatch(/cannot go on .* held back by A/);
    });
  });
});
