import type { Command } from "commander";
import { readNetwork } from "../../formats/index.js";
import { Build } from "../../library/build.js";
import { diskFiles } from "../../library/files.js";
import type { Recipe } from "../../library/pipeline.js";
import { StoichError } from "../../runtime/errors.js";
import { unresolvedFronts } from "../../studies/grid/fronts.js";
import { withNetworkFlags, type NetworkFlags } from "../flags.js";
import { networkFile } from "../network-file.js";
import { tell } from "../sink.js";

export function addCheck(program: Command): void {
  withNetworkFlags(
    program.command("check").description("report errors and warnings, in every scenario"),
  ).action(check);
}

/** Compiles the network and works out its first state, which some faults take to show. */
function messagesOf(recipe: Recipe, { set = [] }: NetworkFlags): string[] {
  const { build, parameters } = new Build(recipe).configure(set);
  build.simulator.begin({ parameters });
  return [...build.warnings, ...unresolvedFronts(build, parameters)];
}

function check(argument: string, flags: NetworkFlags): void {
  const source = networkFile(argument);
  const scenarios = [
    flags.scenario,
    ...(flags.scenario === undefined
      ? readNetwork(source.text, { file: source.file, files: diskFiles }).scenarios
      : []),
  ];
  const told = new Set<string>();
  for (const scenario of scenarios) {
    let messages: string[];
    try {
      messages = messagesOf({ ...source, scenario, cells: flags.cells }, flags);
    } catch (error) {
      if (!(error instanceof StoichError) || error.kind !== "model") throw error;
      messages = error.message.split(/\n(?=\S)/);
      process.exitCode = 1;
    }
    const fresh = messages.filter((message) => !told.has(message));
    tell(
      ...fresh.map((message) =>
        scenario === flags.scenario ? message : `${message}\n  note: in scenario ${scenario}`,
      ),
    );
    for (const message of fresh) told.add(message);
  }
  if (told.size === 0) tell(`${source.file}: no problems found`);
}
