import type { Command } from "commander";
import { paramsOption, withSolveFlags, type DerivativeFlags } from "../flags.js";
import { loadJob } from "../job.js";
import { writeJson } from "../json.js";
import { writeList } from "../list-table.js";
import { openSinks } from "../results.js";
import { tell } from "../sink.js";

export function addSensitivity(program: Command): void {
  withSolveFlags(
    program
      .command("sensitivity")
      .description("rank how much each output depends on each parameter"),
  )
    .addOption(paramsOption("to take derivatives by"))
    .option("--steady", "of the steady state, not the time course")
    .action(sensitivity);
}

async function sensitivity(file: string, flags: DerivativeFlags): Promise<void> {
  const job = loadJob(file, flags);
  const { sink } = openSinks(job, flags);
  const { SensitivityModel } = await import("../../studies/sensitivity-model.js");
  const { sensitivitiesOf } = await import("../../studies/sensitivity.js");
  const started = performance.now();
  const model = new SensitivityModel(job.build, flags.params, job.request);
  const compileMs = job.compileMs + performance.now() - started;
  const result = sensitivitiesOf(model, flags.steady ?? false);
  tell(...result.warnings);
  if (flags.json) {
    const stats = { compileMs, ...result.stats, engine: job.simulator.problem.engine.name };
    writeJson(sink, { ...result, stats, warnings: [...job.warnings, ...result.warnings] });
  } else {
    const rows = result.ranking.map((one) => [one.output, one.parameter, one.normalised]);
    writeList(sink, ["output", "parameter", "normalised"], rows);
  }
  sink.finish();
}
