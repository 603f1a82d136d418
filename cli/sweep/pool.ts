// Shares stretches of members out to threads, and hands their batches back in order.

import { join } from "node:path";
import { packageRoot } from "../../library/files.js";
import { freeAddressSpace } from "../address-space.js";
import type { Batch, BatchSolver, MemberRange } from "./batch.js";
import type { Plan } from "./plan.js";

/** A batch is sized to take this many ms, and grows by at most this factor at a time. */
const BATCH = { ms: 100, growth: 2 };
/** So many batches for each thread are under way or waiting to be written. That bounds the memory. */
const AHEAD = 8;
/** Left to itself, each thread's heap for new objects would grow to 48 MB, and be no faster. */
const YOUNG_MB = 12;
/** Address space that a thread takes beside its model: for machine code (else 512 MB), and the rest. */
const RESERVED_MB = { code: 64, other: 96 };

/** The threads that fit under `ulimit -v`, each with twice the memory that this one has needed. */
function threadsThatFit(): number {
  const { heapTotal, external } = process.memoryUsage();
  const each = (RESERVED_MB.code + RESERVED_MB.other) * 2 ** 20 + 2 * (heapTotal + external);
  return Math.max(1, Math.floor(freeAddressSpace() / each) - 1);
}

async function poolOf(plan: Plan, threads: number) {
  const { Piscina } = await import("piscina");
  return new Piscina<MemberRange, ReturnType<BatchSolver["time"]>>({
    filename: join(packageRoot(), "dist/cli/sweep-thread.cjs"),
    workerData: plan,
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: 2,
    recordTiming: false,
    resourceLimits: {
      maxYoungGenerationSizeMb: YOUNG_MB,
      ...(freeAddressSpace() < Infinity && { codeRangeSizeMb: RESERVED_MB.code }),
    },
  });
}

/** It ends early if it is interrupted: at once on several threads, and else after a batch. */
export async function* solveInOrder(
  solver: BatchSolver,
  stretches: readonly MemberRange[],
  jobs: number,
  user: { readonly interrupted: boolean } = { interrupted: false },
): AsyncGenerator<Batch> {
  let left = stretches.reduce((sum, { first, end }) => sum + end - first, 0);
  // A thread runs the bundle, which may be older than a source that is run as it is.
  const threads = import.meta.filename.endsWith(".ts") ? 1 : Math.min(jobs, left, threadsThatFit());
  const pool = threads > 1 ? await poolOf(solver.plan, threads) : undefined;
  // A pool that is destroyed twice starts new threads.
  let ending: Promise<void> | undefined;
  const stop = () => (ending ??= pool?.destroy());
  const watch = setInterval(() => user.interrupted && stop(), BATCH.ms);
  let size = 1;
  const start = async (stretch: MemberRange) => {
    const { batch, ms } = pool ? await pool.run(stretch) : solver.time(stretch);
    const count = stretch.end - stretch.first;
    size = Math.ceil(Math.min(BATCH.growth * size, (count * BATCH.ms) / ms));
    return batch;
  };
  const underWay: Promise<Batch>[] = [];
  try {
    for (const stretch of stretches) {
      for (let first = stretch.first; first < stretch.end;) {
        if (user.interrupted) return;
        // Batches shrink towards the end, so that the threads finish together.
        const end = Math.min(stretch.end, first + Math.min(size, Math.ceil(left / (2 * threads))));
        const batch = start({ first, end });
        // Its failure is met when its turn comes, or never if the sweep has been ended.
        batch.catch(() => undefined);
        underWay.push(batch);
        [left, first] = [left - (end - first), end];
        if (!pool || underWay.length >= AHEAD * threads) yield* underWay.splice(0, 1);
      }
    }
    yield* underWay;
  } catch (error) {
    if (!user.interrupted) throw error;
  } finally {
    clearInterval(watch);
    await stop();
  }
}
