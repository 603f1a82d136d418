import { extname } from "node:path";
import { Option, type Command } from "commander";
import { Build } from "../../library/build.js";
import { StoichError } from "../../runtime/errors.js";
import { withNetworkFlags, type NetworkFlags } from "../flags.js";
import { networkFile } from "../network-file.js";
import { Sink, tell, writeWhole } from "../sink.js";

type GraphFlags = NetworkFlags & { readonly format?: "svg" | "dot"; readonly out?: string };

/** The time that a layout takes grows steeply with the arrows. */
const MAX_ARROWS = 2000;
const FORMATS: Readonly<Record<string, GraphFlags["format"]>> = {
  "": "svg",
  ".svg": "svg",
  ".dot": "dot",
  ".gv": "dot",
};

export function addGraph(program: Command): void {
  withNetworkFlags(program.command("graph").description("draw the species and their reactions"))
    .addOption(
      new Option("--format <name>", "by default as --out ends, or else svg").choices([
        "svg",
        "dot",
      ]),
    )
    .option("--out <file>", "write it here, not to standard output")
    .action(graph);
}

async function graph(argument: string, flags: GraphFlags): Promise<void> {
  const { out, scenario, cells, set = [] } = flags;
  const format = flags.format ?? FORMATS[extname(out ?? "").toLowerCase()];
  if (!format)
    throw new StoichError("usage", `${out} must end in .svg or .dot, unless --format is given`);
  const source = networkFile(argument);
  const { build } = new Build({ ...source, scenario, cells }).configure(set);
  tell(...build.warnings);
  const sink = new Sink(out, [source.file]);
  const { edgeCount, printDot } = await import("../../explain/diagram.js");
  const dot = printDot(build.network);
  if (format === "dot") return writeWhole(sink, dot);
  const arrows = edgeCount(build.network);
  if (arrows > MAX_ARROWS) {
    throw new StoichError(
      "usage",
      `this graph has ${arrows} arrows, and at most ${MAX_ARROWS} are laid out; write it with --format dot`,
    );
  }
  if (typeof WebAssembly === "undefined")
    throw new StoichError(
      "usage",
      "this Node has no WebAssembly to lay the graph out; write it with --format dot",
    );
  const { instance } = await import("@viz-js/viz");
  writeWhole(sink, (await instance()).renderString(dot, { format: "svg" }));
}
