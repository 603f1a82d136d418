import type { Diagnostic } from "../../../dsl/diagnostics.js";
import type { Network } from "../../../dsl/network.js";
import { Report } from "../../../dsl/report.js";
import { activityOf } from "./activity.js";
import { Cell } from "./cell.js";
import { databaseOf } from "./database.js";
import { deckOf } from "./deck.js";
import { kineticsOf } from "./kinetics.js";
import { readmeOf } from "./readme.js";
import { refuseDeclarations } from "./refusals.js";
import { sampleOf } from "./sample.js";
import { sandboxOf, type Version } from "./sandbox.js";
import { namesFor } from "./text.js";

export interface PflotranOptions {
  /** What the files and the sandbox are named after. */
  readonly stem: string;
  readonly version: Version;
  /** Each species' concentration at the start, in the domain's first cell. */
  readonly start: readonly number[];
}

/** A reaction sandbox, a batch deck, its database and a README; no files if anything is refused. */
export function pflotranFiles(
  network: Network,
  { stem, version, start }: PflotranOptions,
): { files?: ReadonlyMap<string, string>; diagnostics: readonly Diagnostic[] } {
  const declarations = new Report();
  refuseDeclarations(network, declarations);
  if (declarations.failed) return { diagnostics: declarations.diagnostics() };

  const cell = new Cell(network);
  const { report } = cell.model;
  const kinetics = kineticsOf(cell);
  const sample = sampleOf(cell);
  const activity = activityOf(cell, sample.density);
  const database = databaseOf(cell, sample);
  if (report.failed) return { diagnostics: report.diagnostics() };

  if (network.units.time === "") {
    const message = "this file has no units, so PFLOTRAN takes it to be in seconds and mol/L";
    report.warn("pflotran", message, network.at, { help: "declare others with a units statement" });
  }
  const names = namesFor(stem);
  const { parameters } = kinetics;
  const files = new Map([
    [`${names.source}.F90`, sandboxOf(cell, kinetics, names, version)],
    [names.deck, deckOf(cell, { names, sample, activity, parameters, start })],
    [names.database, database],
    [names.readme, readmeOf(cell, names, version)],
  ]);
  return { files, diagnostics: report.diagnostics() };
}
