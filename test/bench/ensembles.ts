import { execFileSync } from "node:child_process";
import { devNull } from "node:os";
import { join } from "node:path";
import { ROOT } from "./cases.js";
import { ratios, summary } from "./timing.js";

/** Makes a process print what all its threads have used, as it ends. */
const USAGE = `data:text/javascript,import {isMainThread} from 'node:worker_threads';
  if (isMainThread) process.on('exit',()=>console.log(JSON.stringify(process.resourceUsage())))`;

const SCHELDE = [
  ...["schelde", "--scenario", "fertiliser_spill"],
  ...["--vary", "r_ox=uniform(0.05,0.2)", "--vary", "r_nit=uniform(0.1,0.5)"],
];
const OMEXDIA = [
  ...["omexdia", "--steady", "--outputs", "O2_flux,NO3_flux,NH3_flux"],
  ...["--vary", "carbon_flux=loguniform(5,60) g/m2/yr", "--vary", "Db=loguniform(0.3,3) cm2/yr"],
];

/** Of the whole process, in seconds and MB. */
function sweep(args: readonly string[], samples: number, jobs: number) {
  const command = [join(ROOT, "dist/cli/stoich.cjs"), "sweep", ...args, "--out", devNull];
  const started = performance.now();
  const usage = JSON.parse(
    execFileSync(
      process.execPath,
      ["--import", USAGE, ...command, "--samples", String(samples), "--jobs", String(jobs)],
      { encoding: "utf8" },
    ),
  );
  return {
    wall: (performance.now() - started) / 1000,
    cpu: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    memory: usage.maxRSS / 1024,
  };
}

type Cost = ReturnType<typeof sweep>;

/** Measures each in turn, round after round, so that all meet the same noise. */
function inTurn(works: readonly (() => Cost)[], rounds: number) {
  const costs = Array.from({ length: rounds }, () => works.map((work) => work()));
  return (work: number, what: keyof Cost) => costs.map((round) => round[work][what]);
}

export function ensembles(rounds: number): void {
  const sizes = [100_000, 10_000];
  const schelde = inTurn(
    sizes.flatMap((samples) => [1, 2].map((jobs) => () => sweep(SCHELDE, samples, jobs))),
    rounds,
  );
  const omexdia = inTurn(
    [["--warm"], []].map((more) => () => sweep([...OMEXDIA, ...more], 500, 1)),
    rounds,
  );
  const compared = (of: typeof schelde, names: readonly string[]) =>
    names
      .map((name, k) => `  ${name}: ${summary(of(k, "wall"))} s, ${summary(of(k, "cpu"))} s of CPU`)
      .join("\n");
  console.log(`
a sweep of 100,000 Schelde spills, whole process
${compared(schelde, ["one thread", "two threads"])}
  two threads are ${summary(ratios(schelde(0, "wall"), schelde(1, "wall")))} times as fast
  peak memory with 10,000 members, then 100,000
    one thread: ${summary(schelde(2, "memory"))} MB, then ${summary(schelde(0, "memory"))} MB
    two threads: ${summary(schelde(3, "memory"))} MB, then ${summary(schelde(1, "memory"))} MB

a sweep of 500 OMEXDIA steady states, on one thread
${compared(omexdia, ["--warm", "by default"])}
  warm starts are ${summary(ratios(omexdia(1, "wall"), omexdia(0, "wall")))} times as fast`);
}
