import { cFiles } from "../../../compiler/targets/c/files.js";
import { compileCell } from "../../../compiler/targets/cell/compile.js";
import { fortranFiles } from "../../../compiler/targets/fortran/files.js";
import { rFiles } from "../../../compiler/targets/r/files.js";
import { formatDiagnostic } from "../../../dsl/diagnostics.js";
import { stemOf } from "../model.js";
import type { Generated, Language, NetworkInput, Values } from "../protocol.js";
import { networkWith, refusal } from "./reading.js";

const PRINTERS = { C: cFiles, Fortran: fortranFiles, R: rFiles };

/** The files of `stoich build`, with `values` as the parameters' defaults. */
export function generate(input: NetworkInput, values: Values, language: Language): Generated {
  const network = networkWith(input, values);
  const { kernel, diagnostics } = compileCell(network, stemOf(input.model.file), language);
  if (!kernel) throw refusal(diagnostics);
  return { files: PRINTERS[language](kernel), warnings: diagnostics.map(formatDiagnostic) };
}
