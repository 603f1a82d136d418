import type { RunResult, SteadyResult } from "../runtime/results.js";
import type { Refinement } from "../studies/grid/refinement.js";
import type { ResultFlags } from "./flags.js";
import { filesRead, type Job } from "./job.js";
import { writeJson } from "./json.js";
import { requireDistinct, Sink, tell } from "./sink.js";
import { rounded } from "./table.js";

/** Checks that the page of `--report` can be written, and returns what writes it. */
export async function reportFor(
  job: Job,
  flags: ResultFlags,
  command: "run" | "steady",
): Promise<(() => void) | undefined> {
  if (flags.report === undefined) return undefined;
  const { openReport } = await import("./report.js");
  return openReport(flags.report, job, flags, command);
}

export function openSinks(job: Job, flags: ResultFlags): { sink: Sink; stateSink?: Sink } {
  const { out, saveState, report, refine } = flags;
  requireDistinct({ "--out": out, "--save-state": saveState, "--report": report });
  const sink = new Sink(out, filesRead(job, flags));
  sink.outlivesReader = (saveState ?? report ?? refine) !== undefined;
  return {
    sink,
    stateSink: saveState === undefined ? undefined : new Sink(saveState, job.inputs),
  };
}

export function writeResult(
  sink: Sink,
  job: Job,
  result: RunResult | SteadyResult,
  more: { refinement?: Refinement; interrupted?: true },
): void {
  writeJson(sink, {
    ...result,
    stats: { compileMs: job.compileMs, ...result.stats, engine: job.simulator.problem.engine.name },
    warnings: [...job.warnings, ...result.warnings],
    refinement: more.refinement && Object.fromEntries(more.refinement.movements),
    interrupted: more.interrupted,
  });
}

export function tellRefinement({ simulator }: Job, { movements }: Refinement): void {
  const { cells, outputs } = simulator.problem.kernel;
  const width = Math.max(...[...movements.keys()].map((name) => name.length));
  const lines = [...movements].map(([name, { change, relative }]) => {
    const unit = outputs.find((output) => output.name === name)?.unit ?? "";
    return `  ${name.padEnd(width)}  ${`${Number((100 * relative).toPrecision(2))}%`.padStart(9)}  ${rounded(Number(change.toPrecision(3)))} ${unit}`.trimEnd();
  });
  tell(
    `From ${cells} to ${2 * cells} cells, each output moves by at most (as a share of its largest value):`,
    ...lines,
  );
}
