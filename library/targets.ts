import { basename } from "node:path";
import type { CellKernel } from "../compiler/targets/cell/kernel.js";
import { leftOut } from "../compiler/targets/left-out.js";
import { formatDiagnostic, type Diagnostic } from "../dsl/diagnostics.js";
import type { Network } from "../dsl/network.js";
import type { Span } from "../dsl/source.js";
import { Simulator } from "../runtime/simulator.js";
import { Build } from "./build.js";
import { diskFiles } from "./files.js";
import { engineFor, failure, translate } from "./pipeline.js";

export interface Generated {
  /** By name within the output folder. */
  readonly files: ReadonlyMap<string, string>;
  readonly warnings: readonly string[];
}

export interface TargetOptions {
  readonly pflotranVersion?: 4 | 6;
}

interface Printed {
  /** Absent when the target refuses the network. */
  readonly files?: ReadonlyMap<string, string>;
  readonly diagnostics: readonly Diagnostic[];
}

/** `stem` is the network's file name without its extension. Each target loads only when it is used. */
type Generator = (network: Network, stem: string, options: TargetOptions) => Promise<Printed>;

async function forOneCell(
  network: Network,
  stem: string,
  language: string,
  print: (kernel: CellKernel) => Printed["files"] | Promise<Printed["files"]>,
): Promise<Printed> {
  const { compileCell } = await import("../compiler/targets/cell/compile.js");
  const { kernel, diagnostics } = compileCell(network, stem, language);
  return { files: kernel && (await print(kernel)), diagnostics };
}

/** Every species in the first cell of the initial state. */
function initialSpecies(network: Network): number[] {
  const simulator = new Simulator(engineFor(translate(network).program, "js"));
  simulator.begin({ parameters: new Map() });
  const { routines, workspace, kernel } = simulator.problem;
  routines.speciate();
  return network.species.map((_, k) => workspace.species[k * kernel.cells]);
}

export const TARGETS = {
  async ts(network, stem) {
    const { typescriptModule } = await import("../compiler/targets/ts/module.js");
    const text = await typescriptModule(translate(network).program);
    return { files: new Map([[`${stem}.ts`, text]]), diagnostics: [] };
  },
  async "ts-chemistry"(network, stem) {
    const { typescriptChemistry } = await import("../compiler/targets/ts/chemistry.js");
    const print = async (kernel: CellKernel) =>
      new Map([[`${stem}-chemistry.ts`, await typescriptChemistry(kernel)]]);
    return forOneCell(network, stem, "TypeScript chemistry", print);
  },
  async c(network, stem) {
    const { cFiles } = await import("../compiler/targets/c/files.js");
    return forOneCell(network, stem, "C", cFiles);
  },
  async fortran(network, stem) {
    const { fortranFiles } = await import("../compiler/targets/fortran/files.js");
    return forOneCell(network, stem, "Fortran", fortranFiles);
  },
  async r(network, stem) {
    const { rFiles } = await import("../compiler/targets/r/files.js");
    return forOneCell(network, stem, "R", rFiles);
  },
  async pflotran(network, stem, { pflotranVersion: version = 6 }) {
    const { pflotranFiles } = await import("../compiler/targets/pflotran/files.js");
    const start = initialSpecies(network);
    const { files, diagnostics } = pflotranFiles(network, { stem, version, start });
    if (!files) return { diagnostics };
    return { files, diagnostics: [...diagnostics, ...leftOut(network, "PFLOTRAN")] };
  },
  async sbml(network, stem) {
    const { sbmlDocument } = await import("../compiler/targets/sbml/document.js");
    const { text, diagnostics } = sbmlDocument(network);
    if (text === undefined) return { diagnostics };
    return { files: new Map([[`${stem}.xml`, text]]), diagnostics };
  },
} satisfies Record<string, Generator>;

export type Target = keyof typeof TARGETS;

/** Messages name a file by its path, as the user gave it. */
function relocated(diagnostic: Diagnostic, paths: ReadonlyMap<string, string>): Diagnostic {
  const moved = <T extends { readonly at: Span }>(item: T): T => {
    const { file, text } = item.at.source;
    return { ...item, at: { ...item.at, source: { file: paths.get(file) ?? file, text } } };
  };
  return { ...moved(diagnostic), related: diagnostic.related?.map(moved) };
}

/**
 * Generates a target, with `parameters` as the defaults. The network is first checked as a run
 * would check it. Generated code names its sources without their folders, so that it is the same
 * on every machine.
 */
export async function generate(
  { recipe }: Pick<Build, "recipe">,
  parameters: ReadonlyMap<string, number>,
  target: Target,
  stem: string,
  options: TargetOptions = {},
): Promise<Generated> {
  const paths = new Map<string, string>();
  const shorten = (path: string) => {
    let name = basename(path);
    for (let copy = 2; (paths.get(name) ?? path) !== path; copy++)
      name = `${basename(path)} (${copy})`;
    paths.set(name, path);
    return name;
  };
  const files = {
    read(path: string, from: string) {
      const { file, text } = diskFiles.read(path, paths.get(from) ?? from);
      return { file: shorten(file), text };
    },
  };
  const checkedBuild = (changes: Partial<Build["recipe"]>) => {
    const build = new Build({ ...recipe, parameters, ...changes });
    build.simulator.begin({ parameters: new Map() });
    return build;
  };
  // Only where there is something to say is the network read again, under its whole paths.
  let short: Build;
  try {
    short = checkedBuild({ files, file: shorten(recipe.file ?? "network.rnet") });
  } catch (error) {
    checkedBuild({});
    throw error;
  }
  const { network } = short;
  const checked = short.warnings.length > 0 ? checkedBuild({}) : short;
  const generator: Generator = TARGETS[target];
  const printed = await generator(network, stem, options);
  const diagnostics = printed.diagnostics.map((diagnostic) => relocated(diagnostic, paths));
  if (!printed.files) throw failure(diagnostics);
  const warnings = new Set([...checked.warnings, ...diagnostics.map(formatDiagnostic)]);
  return { files: printed.files, warnings: [...warnings] };
}
