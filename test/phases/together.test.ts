// Each kind of equilibrium, with each other part of Stoich.

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Build } from "../../library/build.js";
import { compile } from "../../library/index.js";
import { generate } from "../../library/targets.js";
import { simulate } from "../../runtime/index.js";
import { runToEnd } from "../../runtime/results.js";
import { budgetsOf, subjectsNamed } from "../../studies/budget.js";
import { folderWith } from "../cli/stoich.js";
import { product, slopeAlong } from "../domains/jacobian.js";
import { misfit } from "../domains/solving.js";
import { INSTALLED, runExample } from "../targets/native/toolchains.js";
import { DOMAINS, NETWORKS } from "./networks.js";

const RUN = "run; until = 2 d; every = 1 d";
const ALL = process.env.STOICH_TEST_ALL !== undefined;

/** Every series of `found` that `expected` has too agrees with it, but for traces. */
function expectAlike(found, expected, tolerance) {
  const shared = Object.keys(expected).filter((name) => name in found);
  expect(shared.length).toBeGreaterThan(5);
  for (const name of shared) {
    const [ours, theirs] = [found, expected].map((values) => [1e-9, ...[values[name]].flat(2)]);
    expect([name, misfit(ours, theirs) < tolerance]).toEqual([name, true]);
  }
}

describe.each(Object.entries(NETWORKS))("%s", (name, { text: chemistry, subject }) => {
  const batch = `${chemistry}\n${RUN}`;
  const expected = () => compile(batch).run({ rtol: 1e-10 }).values;

  describe.each(Object.entries(DOMAINS))("in %s", (_, domain) => {
    const text = `${batch}\n${domain}`;

    test("has a Jacobian that matches differences, and a budget that closes", () => {
      const build = new Build({ text });
      const { problem } = build.simulator;
      const course = build.simulator.run({ parameters: new Map(), until: 0.3, every: 0.3 });
      course.reach(1);
      const { state } = problem.workspace;
      for (const wave of [1, 2, 3]) {
        const direction = [...state].map((value, i) => value * Math.sin(wave * (i + 1)));
        problem.jacobian(0.3);
        expect(
          misfit(product(problem, direction, 0), slopeAlong(problem, direction, 0, 1e-6)),
        ).toBeLessThan(1e-6);
      }
      const { budgets } = budgetsOf(
        build,
        subjectsNamed(build.network, [subject]),
        { parameters: new Map(), rtol: 1e-8 },
        false,
      );
      expect(budgets[0].terms.length).toBeGreaterThan(0);
      expect(budgets[0].relativeClosure).toBeLessThan(1e-5);
    });

    test.runIf(domain !== "")("has the steady state that a long run comes to", () => {
      const model = compile(text);
      const { values } = model.run({ until: 3000, every: 3000, rtol: 1e-8 });
      const last = Object.entries(values).flatMap(([key, rows]) =>
        /^delta|^pe/.test(key) ? [] : [[key, rows[1]]],
      );
      expectAlike(model.steady().values, Object.fromEntries(last), 1e-3);
    });
  });

  test("runs alike on both engines, with both integrators", () => {
    expectAlike(
      compile(batch, { engine: "js" }).run({ rtol: 1e-9, integrator: "bdf" }).values,
      expected(),
      1e-6,
    );
  });

  test("has sensitivities that match differences", () => {
    const build = new Build({ text: batch, sensitivities: ["k"] });
    const { values } = runToEnd(build.simulator, { parameters: new Map(), rtol: 1e-9 });
    const k = Number(/param k = (\S+)/.exec(batch)?.[1]);
    const [above, below] = [1.0001, 0.9999].map(
      (factor) => compile(batch).run({ parameters: { k: k * factor }, rtol: 1e-11 }).values,
    );
    for (const output of Object.keys(above)) {
      const difference = (Number(above[output][2]) - Number(below[output][2])) / 2e-4;
      const miss = Math.abs(k * Number(values[`d(${output})/d(k)`][2]) - difference);
      expect([
        output,
        miss <= 1e-4 * (Math.abs(difference) + Math.abs(Number(above[output][2]))) + 1e-12,
      ]).toEqual([output, true]);
    }
  });

  test.for(["c", "fortran"] as const)("runs as a kernel in %s", async (language, { skip }) => {
    skip(!INSTALLED[language] || !(ALL || /saturated mineral|isotopes/.test(name)));
    expectAlike(await runExample({ text: batch }, language), expected(), 1e-4);
  });

  test.runIf(ALL || /isotherms/.test(name))("runs as a kernel in TypeScript", async () => {
    const { files } = await generate({ recipe: { text: batch } }, new Map(), "ts", "net");
    const { kernel } = await import(join(folderWith(Object.fromEntries(files)), "net.ts"));
    expectAlike(simulate(kernel, { rtol: 1e-9 }).values, expected(), 1e-6);
  });

  test.each(["sbml", "pflotran"] as const)("is refused at its line by %s", async (target) => {
    const text = batch.replace("activity davies", "");
    await expect(async () =>
      generate(new Build({ text }), new Map(), target, "net"),
    ).rejects.toThrow(/\d+:\d+: error: (SBML is not written for|a sandbox cannot carry)/);
  });
});
