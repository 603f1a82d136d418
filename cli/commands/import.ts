import type { Command } from "commander";
import { failure } from "../../library/pipeline.js";
import { readInput } from "../network-file.js";
import { Sink, writeWhole } from "../sink.js";

export function addImport(program: Command): void {
  program
    .command("import")
    .description("translate an SBML model into a .rnet file, on standard output")
    .argument("<file>", "SBML Level 2 or 3")
    .action(translate);
}

async function translate(file: string): Promise<void> {
  const text = readInput(file);
  const { importSbml } = await import("../../formats/sbml/import.js");
  const { imported, diagnostics } = importSbml({ file, text });
  if (!imported) throw failure(diagnostics);
  writeWhole(new Sink(), imported.text);
}
