// What one task of a job array runs: `node sweep-task.cjs FOLDER SHARD THREADS`.

import { withinAddressSpace } from "../address-space.js";
import { tell } from "../sink.js";
import { Folder } from "./folder.js";
import { solveInOrder } from "./pool.js";
import { solverFor } from "./resume.js";

async function runShard(folder: Folder, shard: number, threads: number): Promise<void> {
  const { first, end } = folder.stretchOf(shard);
  tell(`Shard ${shard} has members ${first + 1} to ${end}.`);
  const batches = solveInOrder(solverFor(folder), [{ first, end }], threads);
  for await (const batch of folder.store([shard], batches))
    if (batch.end === end) tell(`Shard ${shard} is done.`);
}

const [path, shard, threads] = process.argv.slice(2);
withinAddressSpace(() => {
  Promise.resolve()
    .then(() => runShard(new Folder(path), Number(shard), Number(threads)))
    .catch((error: unknown) => {
      tell(`error: ${error instanceof Error ? error.message : String(error)}`);
      process.exitCode = 1;
    });
});
