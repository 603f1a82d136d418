// Uses every export and option of `stoich`, and prints what it gets as JSON.

import { readFileSync } from "node:fs";
import { compile, StoichError } from "stoich";
import type { CompileOptions, Model, RunOptions, RunResult, SteadyOptions, SteadyResult } from "stoich";

const load = (options: CompileOptions & { file: string }): Model =>
  compile(readFileSync(options.file, "utf8"), options);

function failure(work: () => unknown) {
  try {
    work();
  } catch (error) {
    if (!(error instanceof StoichError)) throw error;
    const kind: "model" | "usage" | "solver" = error.kind;
    return { name: error.name, kind, message: error.message, isError: error instanceof Error };
  }
  return null;
}

const steady: SteadyOptions = { parameters: { k: "0.3 1/d", piston: 3 }, from: 1, rtol: 1e-9, atol: 1e-12 };
const run: RunOptions = { ...steady, until: 5, every: 1, integrator: "bdf" };
const bay = load({ file: "bay.rnet", scenario: "calm", engine: "js" });
const mud = load({ file: "mud.rnet", cells: 3, engine: "wasm" });
const course: RunResult = bay.run(run);
const settled: SteadyResult = mud.steady();
const ponds = load({ file: "ponds.rnet" }).run({ rtol: 1e-9 });

const warnings: readonly string[] = [...bay.warnings, ...course.warnings];
const time: number[] = course.time;
const series: (number | number[])[] = course.values.pH;
const entry: number | number[] = settled.values.O2;
const x: readonly number[] | undefined = settled.x;
const places: readonly string[] | undefined = ponds.places;
const unit: string = settled.units.O2;
const { solveMs, steps, rejectedSteps, rateEvaluations, jacobians, factorisations, cycles } = ponds.stats;
const stats: (number | undefined)[] = [solveMs, steps, rejectedSteps, rateEvaluations, jacobians, factorisations, cycles];

console.log(
  JSON.stringify({
    course,
    settled,
    ponds,
    typed: { warnings, time, series, entry, x, places, unit, stats },
    withOptions: bay.steady(steady),
    afresh: bay.run(),
    rosenbrock: mud.run({ integrator: "rosenbrock", rtol: 1e-9 }),
    shipped: compile('use "schelde"').steady(),
    failures: [
      failure(() => compile("reaction decay: A ->; k = 1")),
      failure(() => bay.run({ parameters: { k: "3 m" } })),
      failure(() => compile("species A\nreaction growth: 2 A -> 3 A; k = 1\ninitial; [A] = 1").run({ until: 2 })),
      failure(() => {
        throw new StoichError("usage", "of the program's own");
      }),
    ],
  }),
);
