import type { Command } from "commander";
import { reasonOf } from "../../library/files.js";
import { isReaderGone, tell } from "../sink.js";

export function addLsp(program: Command): void {
  program
    .command("lsp")
    .description("serve an editor, by the Language Server Protocol on standard input and output")
    .option("--stdio", "accepted because editors pass it")
    .action(async () => {
      const { serve } = await import("../../editor/server/server.js");
      process.stdout.on("error", (error) => {
        if (isReaderGone(error)) process.exit(0);
        tell(`error: cannot write the output: ${reasonOf(error)}`);
        process.exit(2);
      });
      serve(process.stdin, process.stdout);
    });
}
