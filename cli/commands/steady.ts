import type { Command } from "commander";
import { printState } from "../../library/state-file.js";
import { steadyResult } from "../../runtime/results.js";
import { Refinement } from "../../studies/grid/refinement.js";
import { withResultFlags, type ResultFlags } from "../flags.js";
import { loadJob, withWarnings, type Job } from "../job.js";
import { openSinks, reportFor, tellRefinement, writeResult } from "../results.js";
import { writeWhole } from "../sink.js";
import { Table } from "../table.js";

export function addSteady(program: Command): void {
  withResultFlags(
    program.command("steady").description("find the steady state, with time held at the start"),
  ).action((file: string, flags: ResultFlags) => {
    const job = loadJob(file, flags);
    return withWarnings(job, () =>
      steady(job, flags, flags.refine ? loadJob(file, flags, 2) : undefined),
    );
  });
}

async function steady(job: Job, flags: ResultFlags, finer: Job | undefined): Promise<void> {
  const { problem } = job.simulator;
  const { sink, stateSink } = openSinks(job, flags);
  const writeReport = await reportFor(job, flags, "steady");
  const started = performance.now();
  const { reporter, time, snapshot } = job.simulator.steady(job.request);
  const solveMs = performance.now() - started;
  const refinement = finer && new Refinement(problem.kernel, finer.simulator.problem.kernel);
  if (finer) refinement?.compare(reporter, finer.simulator.steady(finer.request).reporter);
  if (flags.json) writeResult(sink, job, steadyResult(problem, reporter, solveMs), { refinement });
  else new Table(sink, problem.kernel, reporter, false).add(time);
  sink.finish();
  if (stateSink) writeWhole(stateSink, printState(job.build, snapshot()));
  if (refinement) tellRefinement(job, refinement);
  writeReport?.();
}
