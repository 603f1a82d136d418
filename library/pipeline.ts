import {
  compileNetwork,
  type CompileOptions as Stages,
  type Compilation,
} from "../compiler/compile.js";
import type { Program } from "../compiler/program/program.js";
import { javascriptKernel } from "../compiler/targets/js/kernel.js";
import { wasmEngine } from "../compiler/targets/wasm/engine.js";
import type { Diagnostic } from "../dsl/diagnostics.js";
import { formatDiagnostic, nearestName } from "../dsl/index.js";
import { readNetwork } from "../formats/index.js";
import type { Network } from "../dsl/network.js";
import type { Reading, ReadOptions } from "../dsl/reading.js";
import { attempt, Report } from "../dsl/report.js";
import { javascriptEngine, type Engine } from "../runtime/engine.js";
import { located, StoichError } from "../runtime/errors.js";
import { diskFiles } from "./files.js";

export type EngineName = Engine["name"];

/** A network's text, and all that decides what it compiles to. */
export interface Recipe extends ReadOptions {
  readonly text: string;
  readonly engine?: EngineName;
  readonly method?: Stages["method"];
  /** Parameters. The n outputs are followed, for the one at j, by their derivatives from n * (1 + j) on. */
  readonly sensitivities?: readonly string[];
}

export function failure(diagnostics: readonly Diagnostic[]): StoichError {
  return new StoichError("model", diagnostics.map(formatDiagnostic).join("\n"));
}

/** What `read` makes of a table. Throws with all its faults, and adds to `warnings`. */
export function checked<Result>(read: (report: Report) => Result, warnings: string[] = []): Result {
  const report = new Report();
  const result = attempt(report, () => read(report));
  if (result === undefined || report.failed) throw failure(report.diagnostics());
  warnings.push(...report.diagnostics().map(formatDiagnostic));
  return result;
}

/** The error for a name that the network does not have. */
export function unknownName(what: string, name: string, names: readonly string[]): StoichError {
  const nearest = nearestName(name, names);
  const offer = nearest
    ? `did you mean ${nearest}?`
    : names.length > 0
      ? `there are ${names.slice(0, 20).join(", ")}`
      : "there are none";
  return new StoichError("usage", `there is no ${what} ${name}; ${offer}`);
}

export function read(recipe: Recipe): Reading & { readonly network: Network } {
  const { cells, scenario } = recipe;
  if (cells !== undefined && !(Number.isInteger(cells) && cells > 0))
    throw new StoichError("usage", `cells must be a whole number above 0, not ${cells}`);
  const reading = readNetwork(recipe.text, { files: diskFiles, ...recipe });
  const { network } = reading;
  if (!network) throw failure(reading.diagnostics);
  if (scenario !== undefined && !reading.scenarios.includes(scenario))
    throw unknownName("scenario", scenario, reading.scenarios);
  if (
    (cells ?? recipe.refinement) !== undefined &&
    network.domain.kind !== "column" &&
    network.domain.kind !== "channels"
  ) {
    throw new StoichError(
      "usage",
      `${network.name} has no column or channel, so it has no grid to change`,
    );
  }
  return { ...reading, network };
}

export function translate(
  network: Network,
  stages?: Stages,
): Compilation & { readonly program: Program } {
  const compilation = compileNetwork(network, stages);
  if (!compilation.program) throw failure(compilation.diagnostics);
  return { ...compilation, program: compilation.program };
}

/** None under `node --jitless`, or where the address space has no room for what V8 reserves. */
function wasmIfPossible(program: Program): Engine | undefined {
  if (typeof WebAssembly === "undefined") return undefined;
  try {
    return wasmEngine(program);
  } catch (error) {
    if (error instanceof RangeError && error.message.startsWith("WebAssembly.")) return undefined;
    throw error;
  }
}

/** The JavaScript engine stands in where WebAssembly cannot run. */
export function engineFor(program: Program, name: EngineName = "wasm"): Engine {
  if (name !== "wasm" && name !== "js")
    throw new StoichError("usage", `engine must be wasm or js, not ${String(name)}`);
  try {
    const wasm = name === "wasm" ? wasmIfPossible(program) : undefined;
    return wasm ?? javascriptEngine(javascriptKernel(program));
  } catch (error) {
    const isTooLarge =
      error instanceof Error &&
      error.name === "CompileError" &&
      /too large|maximum|limit/.test(error.message);
    if (!(error instanceof RangeError || isTooLarge)) throw error;
    throw new StoichError(
      "model",
      located(
        program.description.where,
        "error",
        `this model is too large: ${error.message}`,
        "use fewer cells, or fewer species in one set of equilibria",
      ),
    );
  }
}
