import { Option, type Command } from "commander";
import { METHODS } from "../../compiler/methods/index.js";
import { printState } from "../../library/state-file.js";
import { Collector } from "../../runtime/results.js";
import type { TimeCourse } from "../../runtime/simulator.js";
import { Refinement } from "../../studies/grid/refinement.js";
import { withResultFlags, type ResultFlags } from "../flags.js";
import { loadJob, withWarnings, type Job } from "../job.js";
import { Progress } from "../progress.js";
import { openSinks, reportFor, tellRefinement, writeResult } from "../results.js";
import { ReaderGone, tell, writeWhole, type Sink } from "../sink.js";
import { Table } from "../table.js";

const INTERRUPTED = 130;
/** The solver is asked for about this many unknowns times steps at once, between looks at the clock. */
const WORK_AT_ONCE = 20_000;

export function addRun(program: Command): void {
  withResultFlags(program.command("run").description("compute the time course"))
    .addOption(
      new Option("--method <name>", "how a box's equilibria are solved (default: osa)").choices(
        METHODS,
      ),
    )
    .action((file: string, flags: ResultFlags) => {
      const job = loadJob(file, flags);
      return withWarnings(job, () =>
        run(job, flags, flags.refine ? loadJob(file, flags, 2) : undefined),
      );
    });
}

/** Takes the courses through their rows side by side. False if Ctrl-C ended it. */
async function follow(
  courses: readonly TimeCourse[],
  size: number,
  sink: Sink,
  onRow: (row: number) => void,
): Promise<boolean> {
  const [{ times, progress: reached }] = courses;
  const steps = Math.ceil(WORK_AT_ONCE / Math.max(1, size));
  const progress = new Progress(!sink.isTerminal);
  try {
    for (let row = 0; row < times.count && !progress.interrupted;) {
      if (courses.every((course) => course.reach(row, steps))) onRow(row++);
      if (!progress.isDue) continue;
      sink.flush();
      await progress.pause((reached() - times.from) / (times.until - times.from));
    }
  } finally {
    progress.stop();
  }
  return !progress.interrupted;
}

async function run(job: Job, flags: ResultFlags, finer: Job | undefined): Promise<void> {
  const { problem } = job.simulator;
  const { sink, stateSink } = openSinks(job, flags);
  const writeReport = await reportFor(job, flags, "run");
  const started = performance.now();
  const course = job.simulator.run(job.request);
  const fine = finer?.simulator.run(finer.request);
  const refinement = finer && new Refinement(problem.kernel, finer.simulator.problem.kernel);
  const collector = flags.json ? new Collector(problem, course) : undefined;
  const table = flags.json ? undefined : new Table(sink, problem.kernel, course.reporter, true);
  let whole: boolean;
  try {
    whole = await follow(fine ? [course, fine] : [course], problem.size, sink, (row) => {
      collector?.keep(row);
      table?.add(course.times.at(row));
      if (fine) refinement?.compare(course.reporter, fine.reporter);
    });
  } catch (error) {
    const kept = error instanceof ReaderGone ? undefined : sink.finishEarly(false);
    if (kept !== undefined) tell(`The rows before the failure are in ${kept}.`);
    throw error;
  }
  if (collector)
    writeResult(sink, job, collector.result(performance.now() - started), {
      refinement,
      interrupted: whole ? undefined : true,
    });
  if (stateSink) writeWhole(stateSink, printState(job.build, course.snapshot()));
  if (whole) {
    sink.finish();
    if (refinement) tellRefinement(job, refinement);
    return writeReport?.();
  }
  const kept = sink.finishEarly(true);
  tell(
    `Interrupted at ${problem.describeTime(course.progress())}${kept === undefined ? "" : `; the rows so far are in ${kept}`}.`,
  );
  process.exitCode = INTERRUPTED;
}
