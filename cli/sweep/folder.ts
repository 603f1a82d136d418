// The folder that a sweep can be resumed from: its plan, and a file for each finished shard. Such a
// file has a line of JSON for each batch, then a checksum of those and of the plan.

import { createHash, randomUUID, type Hash } from "node:crypto";
import {
  closeSync,
  createReadStream,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { reasonOf } from "../../library/files.js";
import { StoichError } from "../../runtime/errors.js";
import { madeBy } from "../../studies/report/page.js";
import { memberCount } from "../../studies/sweep/design.js";
import type { Batch, BatchSolver, MemberRange } from "./batch.js";
import type { Plan } from "./plan.js";

const FORMAT = "stoich-sweep";
const VERSION = 1;
const PLAN_FILE = "plan.json";
const DRAFT = ".draft";
const DEFAULT_SHARDS = 100;

interface PlanFile {
  readonly format: typeof FORMAT;
  readonly version: number;
  readonly madeBy: string;
  readonly shards: number;
  /** What precedes the members in the results. Stoich 0.1.0 did not store it. */
  readonly head?: string;
  readonly plan: Plan;
}

/** It names the version of Stoich that computed it, where another one made the plan. */
type StoredBatch = Batch & { readonly version?: string };

const versionIn = (maker: string) => maker.slice(maker.lastIndexOf(" ") + 1);
export const stoichVersion = () => versionIn(madeBy("sweep"));

const misuse = (message: string) => new StoichError("usage", message);

function guarded<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw misuse(`cannot write ${path}: ${reasonOf(error)}`);
  }
}

/** A file that has its name only once all of it is on the disk. */
class Draft {
  private readonly draft: string;
  private readonly descriptor: number;

  constructor(private readonly path: string) {
    this.draft = `${path}.${randomUUID()}${DRAFT}`;
    this.descriptor = guarded(path, () => openSync(this.draft, "w"));
  }

  write(text: string): void {
    guarded(this.path, () => writeFileSync(this.descriptor, text));
  }

  finish(text: string): void {
    this.write(text);
    guarded(this.path, () => {
      fsyncSync(this.descriptor);
      closeSync(this.descriptor);
      renameSync(this.draft, this.path);
    });
  }
}

export class Folder {
  readonly path: string;
  readonly plan: Plan;
  readonly shards: number;
  readonly head?: string;
  /** The version of Stoich that made the plan. */
  readonly begunBy: string;
  readonly isOfOtherVersion: boolean;
  /** The versions of Stoich whose members have been gathered. */
  readonly computedBy = new Set<string>();
  private readonly planHash: Hash;

  /** Opens the folder of an earlier sweep. `name` is its path as the user gave it. */
  constructor(readonly name: string) {
    this.path = resolve(name);
    let file: Partial<PlanFile> | null;
    try {
      const text = readFileSync(join(name, PLAN_FILE), "utf8");
      this.planHash = createHash("sha256").update(text);
      file = JSON.parse(text) as Partial<PlanFile> | null;
    } catch (error) {
      throw misuse(`cannot resume from ${name}: cannot read its ${PLAN_FILE}: ${reasonOf(error)}`);
    }
    if (file?.format !== FORMAT) throw misuse(`${name} is not the folder of a sweep`);
    if (file.version !== VERSION)
      throw misuse(`${name} was made by ${file.madeBy}; finish it with that, or use a new folder`);
    const { plan, shards, head, madeBy: maker } = file;
    const isWhole = plan?.model?.files?.[0] && plan.model.links && plan.model.set && plan.anchors;
    if (!isWhole || !plan.design || !Number.isInteger(shards) || typeof maker !== "string")
      throw misuse(`the ${PLAN_FILE} of ${name} is damaged; use a new folder`);
    [this.plan, this.shards, this.head] = [plan, Number(shards), head];
    this.begunBy = versionIn(maker);
    this.isOfOtherVersion = this.begunBy !== stoichVersion();
  }

  /** The folder, if a sweep has been begun in it. Throws if it holds something else. */
  static find(name: string): Folder | undefined {
    const files = guarded(name, () => (existsSync(name) ? readdirSync(name) : []));
    if (files.includes(PLAN_FILE)) return new Folder(name);
    if (files.every((file) => file.endsWith(DRAFT))) return undefined;
    throw misuse(`${name} holds other files than a sweep's; give an empty or new --folder`);
  }

  static create(name: string, { plan, layout }: BatchSolver, wanted = DEFAULT_SHARDS): Folder {
    const shards = Math.min(wanted, memberCount(plan.design));
    const file: PlanFile = {
      format: FORMAT,
      version: VERSION,
      madeBy: madeBy("sweep"),
      shards,
      head: layout.head,
      plan,
    };
    guarded(name, () => mkdirSync(name, { recursive: true }));
    new Draft(join(name, PLAN_FILE)).finish(`${JSON.stringify(file)}\n`);
    return new Folder(name);
  }

  checkShards(wanted?: number): void {
    if (wanted !== undefined && Math.min(wanted, memberCount(this.plan.design)) !== this.shards)
      throw misuse(`${this.name} has ${this.shards} shards; leave out --shards`);
  }

  stretchOf(shard: number): MemberRange {
    const edge = (k: number) => Math.floor((k * memberCount(this.plan.design)) / this.shards);
    return { first: edge(shard), end: edge(shard + 1) };
  }

  /** Gives the path of the folder for the tasks' logs. */
  makeLogs(): string {
    const logs = join(this.path, "logs");
    guarded(logs, () => mkdirSync(logs, { recursive: true }));
    return logs;
  }

  /** Quick, as it reads no shard. */
  countWritten(): number {
    return readdirSync(this.path).filter((file) => /^shard-\d+\.jsonl$/.test(file)).length;
  }

  /** The shards that are absent, damaged, or of another plan. */
  async missing(among: Iterable<number> = Array(this.shards).keys()): Promise<number[]> {
    const missing: number[] = [];
    for (const shard of among) {
      const hash = this.hashOf(shard);
      let isWhole = false;
      for await (const line of existsSync(this.fileOf(shard)) ? this.linesOf(shard) : []) {
        isWhole = line === JSON.stringify(hash.copy().digest("hex"));
        hash.update(`${line}\n`);
      }
      if (!isWhole) missing.push(shard);
    }
    return missing;
  }

  /** Takes the batches of these shards, in order, and passes them on. */
  async *store(shards: readonly number[], batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
    const version = this.isOfOtherVersion ? stoichVersion() : undefined;
    let done = 0;
    let open: { draft: Draft; hash: Hash } | undefined;
    for await (const batch of batches) {
      const shard = shards[done];
      open ??= { draft: new Draft(this.fileOf(shard)), hash: this.hashOf(shard) };
      const line = `${JSON.stringify({ ...batch, version } satisfies StoredBatch)}\n`;
      open.draft.write(line);
      open.hash.update(line);
      if (batch.end === this.stretchOf(shard).end) {
        open.draft.finish(`${JSON.stringify(open.hash.digest("hex"))}\n`);
        [open, done] = [undefined, done + 1];
      }
      yield batch;
    }
  }

  /** The shards must be whole. */
  async *batchesOf(shards: Iterable<number>): AsyncGenerator<StoredBatch> {
    for (const shard of shards)
      for await (const line of this.linesOf(shard))
        if (line.startsWith("{")) yield JSON.parse(line) as StoredBatch;
  }

  /** All the batches, once none is missing. It clears away what killed tasks have left. */
  async *gather(): AsyncGenerator<Batch> {
    for await (const batch of this.batchesOf(Array(this.shards).keys())) {
      this.computedBy.add(batch.version ?? this.begunBy);
      yield batch;
    }
    for (const file of readdirSync(this.path))
      if (file.endsWith(DRAFT)) rmSync(join(this.path, file), { force: true });
  }

  private fileOf(shard: number): string {
    return join(this.path, `shard-${shard}.jsonl`);
  }

  private hashOf(shard: number) {
    return this.planHash.copy().update(`${shard}\n`);
  }

  private linesOf(shard: number): AsyncIterable<string> {
    return createInterface({ input: createReadStream(this.fileOf(shard)) });
  }
}
