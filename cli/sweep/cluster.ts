// Brings a folder's shards about on a cluster: submits what is missing, and waits for it.

import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { StoichError } from "../../runtime/errors.js";
import type { Progress } from "../progress.js";
import { tell } from "../sink.js";
import type { SlurmFlags } from "./flags.js";
import type { Folder } from "./folder.js";
import { isQueued, jobName, submit } from "./slurm.js";

/** In ms. The queue is asked at this share of the time waited, since all users share its server. */
const POLL = { least: 500, most: 30_000, share: 0.1, tick: 100 };
/** A busy controller may fail to answer so many times in a row. */
const MAX_SILENCES = 10;

async function wait(folder: Folder, progress: Progress): Promise<void> {
  const started = performance.now();
  for (let silences = 0; !progress.interrupted;) {
    const now = performance.now();
    const due = now + Math.min(POLL.most, Math.max(POLL.least, POLL.share * (now - started)));
    await progress.pause(folder.countWritten() / folder.shards);
    while (performance.now() < due && !progress.interrupted) await setTimeout(POLL.tick);
    try {
      if (!(await isQueued(folder))) return;
      silences = 0;
    } catch (error) {
      if (++silences < MAX_SILENCES || !(error instanceof StoichError)) continue;
      throw new StoichError("usage", `${error.message}\nThe tasks go on; --resume gathers them.`);
    }
  }
}

/** True once every shard is there; false if the user has not waited. */
export async function runOnSlurm(
  folder: Folder,
  flags: SlurmFlags,
  progress: Progress,
): Promise<boolean> {
  const leave = () => {
    tell(
      `${folder.countWritten()} of ${folder.shards} shards are in ${folder.name}. Repeat the command with --resume to gather them, or stop the tasks with scancel --name=${jobName(folder)}`,
    );
    return false;
  };
  if ((await folder.missing()).length === 0) return true;
  if (await isQueued(folder)) {
    if (flags.detach) return leave();
    tell("Waiting for the tasks that are still in the queue.");
    await wait(folder, progress);
    if (progress.interrupted) return leave();
  }
  const wanted = await folder.missing();
  if (wanted.length === 0) return true;
  const arrays: string[] = [];
  try {
    for await (const array of submit(folder, wanted, flags)) arrays.push(array);
  } catch (error) {
    if (arrays.length > 0)
      tell(`Only job ${arrays.join(", ")} is submitted; --resume submits the rest.`);
    throw error;
  }
  tell(`Submitted ${wanted.length} of ${folder.shards} shards as job ${arrays.join(", ")}.`);
  if (!flags.detach) await wait(folder, progress);
  if (flags.detach || progress.interrupted) return leave();
  const lost = await folder.missing(wanted);
  if (lost.length === 0) return true;
  throw new StoichError(
    "solver",
    `error: ${lost.length} of ${folder.shards} shards did not finish; ${join(folder.name, "logs")} may say why\n  help: repeat the command with --resume to run only those`,
  );
}
