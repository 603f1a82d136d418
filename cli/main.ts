import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, CommanderError } from "commander";
import { packageRoot } from "../library/files.js";
import { StoichError } from "../runtime/errors.js";
import { addBudget } from "./commands/budget.js";
import { addBuild } from "./commands/build.js";
import { addCheck } from "./commands/check.js";
import { addCompare } from "./commands/compare.js";
import { addExplain } from "./commands/explain.js";
import { addFit } from "./commands/fit.js";
import { addFmt } from "./commands/fmt.js";
import { addGraph } from "./commands/graph.js";
import { addImport } from "./commands/import.js";
import { addList } from "./commands/list.js";
import { addLsp } from "./commands/lsp.js";
import { addNew } from "./commands/new.js";
import { addPlay } from "./commands/play.js";
import { addRun } from "./commands/run.js";
import { addSensitivity } from "./commands/sensitivity.js";
import { addSteady } from "./commands/steady.js";
import { addSweep } from "./commands/sweep.js";
import { ReaderGone, Sink, tell, writeWhole } from "./sink.js";

const STATUS = { model: 1, usage: 2, solver: 3 };

function statusAfter(error: unknown): number {
  if (error instanceof ReaderGone) return 0;
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : STATUS.usage;
  if (!(error instanceof StoichError)) {
    tell(
      `error: Stoich failed through a fault of its own: ${error instanceof Error ? error.message : String(error)}`,
    );
    return STATUS.solver;
  }
  tell(error.kind === "usage" ? `error: ${error.message}` : error.message);
  return STATUS[error.kind];
}

const { version } = JSON.parse(readFileSync(join(packageRoot(), "package.json"), "utf8")) as {
  version: string;
};
const program = new Command("stoich")
  .description("Checks reaction networks, runs them and generates kernels for them.")
  .configureOutput({
    writeOut: (text) => writeWhole(new Sink(), text),
    writeErr: (text) => tell(text.replace(/\n$/, "")),
  })
  .version(version)
  .exitOverride()
  .showHelpAfterError("(--help lists the commands and options)");
const COMMANDS = [
  addNew,
  addCheck,
  addRun,
  addSteady,
  addBudget,
  addSensitivity,
  addFit,
  addSweep,
  addExplain,
  addGraph,
  addCompare,
  addPlay,
  addBuild,
  addImport,
  addList,
  addFmt,
  addLsp,
];
for (const add of COMMANDS) add(program);
program.parseAsync().catch((error: unknown) => (process.exitCode = statusAfter(error)));
