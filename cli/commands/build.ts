import { mkdirSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { Option, type Command } from "commander";
import { Build } from "../../library/build.js";
import { reasonOf } from "../../library/files.js";
import { generate, TARGETS, type Target } from "../../library/targets.js";
import { StoichError } from "../../runtime/errors.js";
import { withNetworkFlags, type NetworkFlags } from "../flags.js";
import { networkFile } from "../network-file.js";
import { Sink, tell, writeWhole } from "../sink.js";

type BuildFlags = NetworkFlags & {
  readonly target: Target;
  readonly out: string;
  readonly pflotranVersion?: "4" | "6";
};

export function addBuild(program: Command): void {
  withNetworkFlags(program.command("build").description("generate a kernel"))
    .addOption(
      new Option("--target <name>", "what to generate").choices(Object.keys(TARGETS)).default("ts"),
    )
    .addOption(
      new Option(
        "--pflotran-version <number>",
        "PFLOTRAN's sandbox interface (default: 6)",
      ).choices(["4", "6"]),
    )
    .option("--out <folder>", "where to write it", ".")
    .action(build);
}

async function build(argument: string, flags: BuildFlags): Promise<void> {
  const { scenario, cells, set = [], target, out, pflotranVersion } = flags;
  if (pflotranVersion !== undefined && target !== "pflotran")
    throw new StoichError("usage", "--pflotran-version needs --target pflotran");
  const source = networkFile(argument);
  const recipe = { ...source, scenario, cells };
  const values = set.length > 0 ? new Build(recipe).coherent(set) : new Map<string, number>();
  const stem = basename(source.file, extname(source.file));
  const { files, warnings } = await generate({ recipe }, values, target, stem, {
    pflotranVersion: pflotranVersion === "4" ? 4 : 6,
  });
  tell(...warnings);
  for (const [name, text] of files) {
    const path = join(out, name);
    try {
      mkdirSync(dirname(path), { recursive: true });
    } catch (error) {
      throw new StoichError("usage", `cannot make the folder ${dirname(path)}: ${reasonOf(error)}`);
    }
    writeWhole(new Sink(path, [source.file]), text);
    tell(`wrote ${path}`);
  }
}
