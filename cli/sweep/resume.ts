// Takes up the folder of an earlier sweep, which another version of Stoich may have begun.

import { join, resolve, sep } from "node:path";
import Papa from "papaparse";
import { packageRoot, readText } from "../../library/files.js";
import { StoichError } from "../../runtime/errors.js";
import { tell } from "../sink.js";
import { anchored, BatchSolver, type Batch } from "./batch.js";
import { differenceOf } from "./difference.js";
import { stoichVersion, type Folder } from "./folder.js";
import type { Plan } from "./plan.js";

const misuse = (message: string) => new StoichError("usage", message);

/** Throws unless the folder's members are those of this plan, which was read from these files. */
export function checkPlan(folder: Folder, plan: Plan, inputs: readonly string[]): void {
  const isShipped = (path: string) =>
    resolve(path).startsWith(join(packageRoot(), "networks", sep));
  const shipped = folder.isOfOtherVersion ? inputs.filter(isShipped).map(readText) : [];
  const { refusal, updated } = differenceOf(plan, folder.plan, shipped);
  if (refusal !== undefined)
    throw misuse(`${folder.name} was made from ${refusal}; remove it, or give another --folder`);
  for (const file of updated)
    tell(`warning: the shipped ${file} has changed; the sweep keeps its copy in ${folder.name}`);
}

/** What solves the members that the folder lacks. */
export function solverFor({ plan, isOfOtherVersion }: Folder): BatchSolver {
  if (!isOfOtherVersion || plan.anchors.length === 0) return new BatchSolver(plan);
  // An anchor is a kernel's state, and another compiler may choose other states or another order.
  return anchored(new BatchSolver({ ...plan, anchors: [] }));
}

/** The folders of 0.1.0 do not hold their heading, so only the size of their rows can be compared. */
function fits({ text, traces }: Batch, { plan, layout, tracer }: BatchSolver): boolean {
  const width = (csv: string) =>
    Papa.parse<string[]>(csv, { delimiter: ",", newline: "\n", preview: 1 }).data[0].length;
  const traceBytes = tracer.strands.reduce((sum, { along }) => sum + 8 * along.length, 0);
  return (
    (plan.layout === "json" || width(text) === width(layout.head)) &&
    traces.every(({ bytes }) => Buffer.byteLength(bytes, "base64") === traceBytes)
  );
}

/** Warns that two versions are at work, and throws if their rows would not share a heading. */
export async function checkVersion(folder: Folder, solver: BatchSolver): Promise<void> {
  if (!folder.isOfOtherVersion) return;
  const { name, shards, head, begunBy } = folder;
  const missing = new Set(await folder.missing());
  const versions = new Set<string>();
  let isAlike = head === undefined || head === solver.layout.head;
  for await (const batch of folder.batchesOf(
    [...Array(shards).keys()].filter((k) => !missing.has(k)),
  )) {
    versions.add(batch.version ?? begunBy);
    isAlike &&= fits(batch, solver);
  }
  const current = stoichVersion();
  if (!isAlike)
    throw misuse(
      `${name} was begun by Stoich ${begunBy}, which wrote other columns than ${current} does; finish it with that, or use a new folder`,
    );
  if (folder.plan.anchors.length > 0 && !folder.plan.warm && missing.size < shards)
    tell(
      `warning: Stoich ${begunBy} used warm starts for the shards in ${name}; if the model has several steady states, sweep again in a new folder`,
    );
  const isLater = current.localeCompare(begunBy, "en", { numeric: true }) > 0;
  const other = `${isLater ? "a later" : "an earlier"} version, ${current}, whose results may differ`;
  const kept = `${shards - missing.size} of its ${shards} shards are kept as they are`;
  tell(
    missing.size > 0
      ? `warning: ${name} was begun by Stoich ${begunBy}. ${kept}, and the rest is computed by ${other}`
      : versions.has(current)
        ? `warning: ${name} was begun by Stoich ${begunBy}, and the rest was computed by ${other}`
        : `warning: ${name} was computed by Stoich ${[...versions].join(" and ")}, and is written as it is by ${other}`,
  );
}
