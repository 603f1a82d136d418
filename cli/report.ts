import { basename } from "node:path";
import type { Command } from "../studies/report/data.js";
import { planReport } from "../studies/report/index.js";
import { madeBy, pagePrinter } from "../studies/report/page.js";
import type { ResultFlags } from "./flags.js";
import { filesRead, type Job } from "./job.js";
import { readInput } from "./network-file.js";
import { Sink, tell, writeWhole } from "./sink.js";

/** Checks, before any work is done, that the page can be written. Returns what writes it. */
export function openReport(
  path: string,
  job: Job,
  flags: ResultFlags,
  command: Command,
): () => void {
  const { build, request } = job;
  const { fromState, set } = flags;
  const open = () => new Sink(path, filesRead(job, flags));
  open();
  const print = pagePrinter("report");
  const state =
    fromState === undefined ? undefined : { file: fromState, text: readInput(fromState) };
  const gather = planReport({ command, recipe: build.recipe, set, options: request, state });

  return () => {
    const data = gather();
    const settings = [
      ["Made by", madeBy(command)] as const,
      ...(state ? [["Saved state", basename(state.file)] as const] : []),
      ...data.settings,
    ];
    // The other scenarios may have read more files, and the page must replace none of those either.
    writeWhole(open(), print({ ...data, settings }));
    for (const { scenario, ...outcome } of data.cases) {
      const name = scenario === undefined ? "the file with no scenario" : `scenario ${scenario}`;
      if ("failure" in outcome) tell(`warning: ${name} failed; ${path} says why`);
    }
  };
}
