import type { Command } from "commander";
import { withSolveFlags, type SolveFlags } from "../flags.js";
import { loadJob } from "../job.js";
import { writeJson } from "../json.js";
import { writeList } from "../list-table.js";
import { openSinks } from "../results.js";

const HEADINGS = [
  "method",
  "unknowns",
  "steps",
  "rate evaluations",
  "time (ms)",
  "difference",
  "difference in pH",
  "note",
];

export function addCompare(program: Command): void {
  withSolveFlags(
    program.command("compare").description("solve a box by each of five methods for pH models"),
  ).action(compare);
}

async function compare(file: string, flags: SolveFlags): Promise<void> {
  const { compareMethods } = await import("../../studies/comparison.js");
  const job = loadJob(file, flags);
  const { sink } = openSinks(job, flags);
  const methods = compareMethods(job.build, job.request);
  const brief = (value?: number) => (value === undefined ? "" : Number(value.toPrecision(2)));
  const rows = methods.map((trial) =>
    "reason" in trial
      ? [trial.method, "", "", "", "", "", "", trial.reason]
      : [
          trial.method,
          trial.unknowns,
          trial.steps,
          trial.rateEvaluations,
          brief(trial.solveMs),
          brief(trial.difference),
          brief(trial.pH),
          "",
        ],
  );
  if (flags.json) writeJson(sink, { methods });
  else writeList(sink, HEADINGS, rows);
  sink.finish();
}
