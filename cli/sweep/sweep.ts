import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { StoichError } from "../../runtime/errors.js";
import { madeBy, pagePrinter } from "../../studies/report/page.js";
import { isSameGrid } from "../../studies/sweep/ensemble.js";
import { reportOf } from "../../studies/sweep/report.js";
import { filesRead, loadJob } from "../job.js";
import { Progress } from "../progress.js";
import { ReaderGone, Sink, tell, writeWhole } from "../sink.js";
import { anchored, BatchSolver, type Batch } from "./batch.js";
import { runOnSlurm } from "./cluster.js";
import type { SweepFlags } from "./flags.js";
import { Folder } from "./folder.js";
import { otherGrid } from "./layouts.js";
import { Output } from "./output.js";
import { planOf, type Plan } from "./plan.js";
import { solveInOrder } from "./pool.js";
import { checkPlan, checkVersion, solverFor } from "./resume.js";
import { arrayLimit } from "./slurm.js";

const INTERRUPTED = 130;
/** One member's text is held whole, so it may have only so many numbers. */
const MAX_NUMBERS = 5_000_000;

const misuse = (message: string) => new StoichError("usage", message);

type Completed = SweepFlags & { readonly jobs: number };

/** With the defaults that depend on the executor. */
function completed(flags: SweepFlags): Completed {
  const { executor, out, report, partition, account, timeLimit, detach, shards, resume } = flags;
  const stem = out === undefined || out.startsWith("/dev/") ? "sweep" : out;
  const folder = flags.folder ?? (executor === "slurm" ? `${stem}.shards` : undefined);
  const refuse = (given: Record<string, unknown>, needed: string) => {
    const flag = Object.keys(given).find((name) => given[name] !== undefined);
    if (flag !== undefined) throw misuse(`--${flag} needs ${needed}`);
  };
  if (executor !== "slurm")
    refuse({ partition, account, "time-limit": timeLimit, detach }, "--executor slurm");
  if (folder === undefined) refuse({ shards, resume }, "--folder");
  const paths = [out, report, folder].flatMap((path) => (path === undefined ? [] : resolve(path)));
  if (new Set(paths).size < paths.length) throw misuse("--out, --report and --folder must differ");
  return {
    ...flags,
    folder,
    jobs: flags.jobs ?? (executor === "slurm" ? 1 : availableParallelism()),
  };
}

/** Refuses now what would spoil every member. */
function checkLayout({ plan, ensemble, tracer }: BatchSolver): void {
  const { kernel, outputs, model, member, count } = ensemble;
  const width = outputs.reduce((sum, { perCell }) => sum + (perCell ? kernel.cells : 1), 0);
  const numbers = width * (plan.layout === "wide" ? 1 : (tracer.times?.count ?? 1));
  if (numbers > MAX_NUMBERS)
    throw misuse(
      `a member would write ${numbers} numbers, and the most is ${MAX_NUMBERS}; give a longer --every, or fewer --outputs`,
    );
  if (plan.layout !== "wide" || !model.recompiles || !outputs.some(({ perCell }) => perCell))
    return;
  const hasOtherGrid = (index: number) => {
    try {
      return !isSameGrid(model.setupAt(member(index).values).simulator.problem.kernel, kernel);
    } catch (error) {
      if (error instanceof StoichError) return false;
      throw error;
    }
  };
  if ([0, count - 1].some(hasOtherGrid)) throw otherGrid();
}

/** The sweep's folder, and what lays out the members in it. */
async function openFolder(
  name: string,
  given: BatchSolver,
  inputs: readonly string[],
  { resume, shards }: SweepFlags,
): Promise<{ folder: Folder; solver: BatchSolver }> {
  const folder = Folder.find(name);
  if (!folder && resume) tell(`${name} has nothing to resume, so the sweep starts there.`);
  if (!folder) return { folder: Folder.create(name, anchored(given), shards), solver: given };
  checkPlan(folder, given.plan, inputs);
  folder.checkShards(shards);
  if (!resume && folder.countWritten() > 0)
    throw misuse(`${name} already has results; give --resume to use them, or remove it`);
  if (!folder.isOfOtherVersion) return { folder, solver: given };
  // The folder's copies of the shipped files may not be today's.
  const solver = new BatchSolver({ ...folder.plan, anchors: [] });
  await checkVersion(folder, solver);
  return { folder, solver };
}

/** Takes the batches, and shows the progress. False if Ctrl-C ended it. */
async function drain(
  batches: AsyncIterable<Batch>,
  { ensemble }: BatchSolver,
  progress: Progress,
  output?: Output,
): Promise<boolean> {
  for await (const batch of batches) {
    output?.add(batch);
    if (progress.isDue) await progress.pause(batch.end / ensemble.count);
    if (progress.interrupted) break;
  }
  return !progress.interrupted;
}

/** True once every shard is there. */
async function runHere(folder: Folder, { jobs }: Completed, progress: Progress): Promise<boolean> {
  const shards = await folder.missing();
  if (shards.length === 0) return true;
  const solver = solverFor(folder);
  const stretches = shards.map((shard) => folder.stretchOf(shard));
  const batches = folder.store(shards, solveInOrder(solver, stretches, jobs, progress));
  if (await drain(batches, solver, progress)) return true;
  const done = `${folder.countWritten()} of ${folder.shards} shards are in ${folder.name}`;
  tell(`${done}; --resume runs the rest.`);
  return false;
}

/** Gives what brings every member to the output, and is false if it was ended before that. */
function executorFor(solver: BatchSolver, flags: Completed, output: Output, folder?: Folder) {
  if (!folder) {
    const [warm, all] = [anchored(solver), { first: 0, end: solver.ensemble.count }];
    return (progress: Progress) =>
      drain(solveInOrder(warm, [all], flags.jobs, progress), warm, progress, output);
  }
  const fill = flags.executor === "slurm" ? runOnSlurm : runHere;
  return async (progress: Progress) =>
    (await fill(folder, flags, progress)) && drain(folder.gather(), solver, progress, output);
}

function makerOf(folder?: Folder): string {
  if (!folder?.isOfOtherVersion) return madeBy("sweep");
  return `${madeBy("sweep")}, from members computed by ${[...folder.computedBy].sort().join(" and ")}`;
}

export async function sweep(file: string, given: SweepFlags): Promise<void> {
  const flags = completed(given);
  const job = loadJob(file, flags);
  const inputs = filesRead(job, flags).concat(flags.cases ?? []);
  const sink = new Sink(flags.out, inputs);
  sink.outlivesReader = flags.report !== undefined;
  const page =
    flags.report === undefined
      ? undefined
      : { sink: new Sink(flags.report, inputs), print: pagePrinter("sweep") };
  // Through JSON, the plan is here just what it is on a cluster's nodes.
  const planned = new BatchSolver(JSON.parse(JSON.stringify(planOf(job, flags))) as Plan);
  checkLayout(planned);
  if (flags.warm)
    tell(
      "warning: where there are several steady states, --warm can give another than `stoich steady` does",
    );
  // Where there is no cluster, this fails before a folder is made.
  if (flags.executor === "slurm" && !flags.resume) await arrayLimit();

  const { folder, solver } =
    flags.folder === undefined
      ? { solver: planned }
      : await openFolder(flags.folder, planned, job.inputs, flags);
  const output = new Output(sink, solver);
  const execute = executorFor(solver, flags, output, folder);
  const progress = new Progress(!sink.isTerminal);
  try {
    if (!(await execute(progress))) {
      if (progress.interrupted) process.exitCode = INTERRUPTED;
      return output.finishEarly(true);
    }
  } catch (error) {
    if (!(error instanceof ReaderGone)) output.finishEarly(false);
    throw error;
  } finally {
    progress.stop();
  }
  output.finish();
  if (page) {
    const data = reportOf(solver.ensemble, solver.tracer, output.tally, makerOf(folder));
    writeWhole(page.sink, page.print(data));
  }
  output.tellIncidents();
}
