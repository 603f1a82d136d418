import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { folderWith, STOICH, stoich } from "../../cli/stoich.js";
import { COLUMN } from "./networks.js";

/** Stops the task of shard 1 for good once it has written a batch, and says which job it is. */
const HALT = `const fs = require("node:fs");
const { writeFileSync } = fs;
fs.writeFileSync = (...args) => {
  writeFileSync(...args);
  if (!process.env.SLURM_JOB_ID || process.argv[3] !== "1") return;
  writeFileSync(__dirname + "/halted", process.env.SLURM_ARRAY_JOB_ID + "_" + process.env.SLURM_ARRAY_TASK_ID);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
};`;

const SWEEP = "sweep m.rnet --steady --vary k=loguniform(1,20) --samples 40 --seed 3".split(" ");
const FOLDER = `it's "$HOME" 100%a`;
const ON_SLURM = [...SWEEP, "--executor", "slurm", "--folder", FOLDER, "--out", "slurm.csv"];

describe.skipIf(!process.env.STOICH_TEST_SLURM)("on the cluster of `.ci/slurm npm test`", () => {
  test("a sweep whose task is killed midway is resumed, and loses nothing", async () => {
    const cwd = folderWith({ "m.rnet": COLUMN, "halt.cjs": HALT });
    const read = (file) => readFileSync(join(cwd, file), "utf8");
    const listing = () => readdirSync(join(cwd, FOLDER)).filter((file) => file.startsWith("shard"));
    const limits = "--shards 4 --partition other --account lab --time-limit 7".split(" ");
    const env = {
      ...process.env,
      NODE_OPTIONS: `--require ${JSON.stringify(join(cwd, "halt.cjs"))}`,
    };
    const waiting = spawn(process.execPath, [STOICH, ...ON_SLURM, ...limits], { cwd, env });
    onTestFinished(() => void waiting.kill());
    let messages = "";
    waiting.stderr.on("data", (text) => (messages += text));
    const ended = once(waiting, "close");

    await vi.waitFor(() => expect(read("halted")).toMatch(/_/), { timeout: 60_000, interval: 200 });
    const slurm = (command, ...args) => execFileSync(command, args, { encoding: "utf8" }).trim();
    expect(slurm("squeue", "--noheader", "--format=%P %a %l", `--jobs=${read("halted")}`)).toBe(
      "other lab 7:00",
    );
    slurm("scancel", "--batch", "--signal=KILL", read("halted"));
    expect((await ended)[0]).toBe(3);
    // The cluster allows three tasks in an array.
    expect(messages).toMatch(/4 of 4 shards as job \d+, \d+\.\n.*1 of 4 shards did not finish/);
    expect(existsSync(join(cwd, "slurm.csv"))).toBe(false);
    expect(listing()).toEqual([
      "shard-0.jsonl",
      expect.stringMatching(/^shard-1.*draft$/),
      "shard-2.jsonl",
      "shard-3.jsonl",
    ]);

    const stamps = () =>
      [0, 2, 3].map((k) => statSync(join(cwd, FOLDER, `shard-${k}.jsonl`)).mtimeMs);
    const before = stamps();
    const detached = stoich([...ON_SLURM, "--resume", "--detach", "--jobs", "2"], cwd);
    expect(detached).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/Submitted 1 of 4/),
    });
    const gathered = stoich([...ON_SLURM, "--resume"], cwd);
    expect(gathered).toMatchObject({ status: 0, stderr: expect.not.stringMatching(/Submitted/) });
    expect(stamps()).toEqual(before);
    expect(listing()).toHaveLength(4);
    expect(read("slurm.csv").split("\n")).toHaveLength(42);
    expect(read("slurm.csv")).toBe(stoich([...SWEEP, "--jobs", "1"], cwd).stdout);
  });
});
