import { Option, type Command } from "commander";
import { whole, withSolveFlags, type SolveFlags } from "../flags.js";

export interface SlurmFlags {
  readonly partition?: string;
  readonly account?: string;
  readonly timeLimit?: string;
  readonly detach?: boolean;
  readonly jobs: number;
}

export interface SweepFlags extends SolveFlags, Partial<SlurmFlags> {
  readonly vary?: readonly string[];
  readonly cases?: string;
  readonly samples?: number;
  readonly seed?: number;
  readonly steady?: boolean;
  readonly warm?: boolean;
  readonly outputs?: string;
  readonly long?: boolean;
  readonly report?: string;
  readonly executor: "local" | "slurm";
  readonly folder?: string;
  readonly shards?: number;
  readonly resume?: boolean;
}

const MAX = { jobs: 1024, shards: 10_000 };

const VARY_HELP = `
What --vary takes, with values in the parameter's own unit or each with a unit:
  k=1,2,5                          k=uniform(low, high)
  k=linspace(first, last, count)   k=loguniform(low, high)
  k=geomspace(first, last, count)  k=triangular(low, mode, high)
                                   k=normal(mean, sd) or normal(mean, sd, low, high)
                                   k=lognormal(median, sigma), sigma being the sd of ln k`;

export function withSweepFlags(command: Command): Command {
  const gather = (text: string, earlier: readonly string[] = []) => [...earlier, text];
  return withSolveFlags(command)
    .option("--vary <name=values>", "a parameter's values or distribution; repeatable", gather)
    .option("--cases <file>", "a CSV with a row for each case and a column for each parameter")
    .option("--samples <n>", "the size of the Latin hypercube", whole(1))
    .option("--seed <n>", "which hypercube (default: 1)", whole(0))
    .option("--steady", "find each member's steady state, not the end of its run")
    .option("--cold", "find every steady state from the initial state (the default)")
    .addOption(
      new Option(
        "--warm",
        "follow steady states from nearby ones: faster, but wrong if there are several",
      ).conflicts("cold"),
    )
    .option("--outputs <a,b>", "write only these outputs")
    .addOption(new Option("--long", "write a row for each time and cell").conflicts("json"))
    .option("--report <file>", "also write a page of percentile bands, as one HTML file")
    .option("--jobs <n>", "threads (default: one a core; one a Slurm task)", whole(1, MAX.jobs))
    .addOption(
      new Option("--executor <name>", "where the members run")
        .choices(["local", "slurm"])
        .default("local"),
    )
    .option("--folder <path>", "keep the results here shard by shard, for --resume")
    .option("--shards <n>", "the parts of the sweep (default: up to 100)", whole(1, MAX.shards))
    .option("--resume", "run only the shards that the folder lacks, and gather")
    .option("--detach", "Slurm: submit and return; --resume gathers later")
    .option("--partition <name>", "Slurm: the partition")
    .option("--account <name>", "Slurm: the account")
    .option("--time-limit <time>", "Slurm: for each shard, as sbatch --time takes it")
    .addHelpText("after", VARY_HELP);
}
