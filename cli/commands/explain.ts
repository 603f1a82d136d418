import { extname } from "node:path";
import { InvalidArgumentError, Option, type Command } from "commander";
import type { PRINTERS } from "../../explain/index.js";
import type { PhRange } from "../../explain/speciation/acid-steps.js";
import { withNetworkFlags, type SolveFlags } from "../flags.js";
import { filesRead, loadJob } from "../job.js";
import { Sink, writeWhole } from "../sink.js";

type Format = keyof typeof PRINTERS;
type ExplainFlags = SolveFlags & { readonly format?: Format; readonly phRange?: PhRange };

const FORMATS: Readonly<Record<string, Format>> = {
  ".txt": "text",
  ".md": "markdown",
  ".tex": "latex",
  ".html": "html",
  ".htm": "html",
};

function phRange(text: string): PhRange {
  const ends = /^\s*(-?\d+(?:\.\d+)?)\s*(?:\.\.|:|-)\s*(-?\d+(?:\.\d+)?)\s*$/.exec(text);
  const [low, high] = [Number(ends?.[1]), Number(ends?.[2])];
  if (low <= high) return [low, high];
  throw new InvalidArgumentError("Write it as low..high, such as 6.5..9.");
}

export function addExplain(program: Command): void {
  withNetworkFlags(program.command("explain").description("derive the canonical form step by step"))
    .addOption(
      new Option("--format <name>", "by default as --out ends, or else text").choices([
        ...new Set(Object.values(FORMATS)),
      ]),
    )
    .option("--ph-range <low..high>", "where acid-base steps are judged (default: 6..9)", phRange)
    .option("--from-state <file>", "give the values of a saved state, not of the initial one")
    .option("--out <file>", "write it here, not to standard output")
    .action(run);
}

async function run(argument: string, flags: ExplainFlags): Promise<void> {
  const { out, phRange } = flags;
  const format = flags.format ?? FORMATS[extname(out ?? "").toLowerCase()] ?? "text";
  const job = loadJob(argument, { ...flags, engine: "js" });
  const { build, request } = job;
  const sink = new Sink(out, filesRead(job, flags));
  const { explain, PRINTERS } = await import("../../explain/index.js");
  const { parameters, start } = request;
  writeWhole(sink, PRINTERS[format](explain(build.network, { parameters, start, phRange })));
}
