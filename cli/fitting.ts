// The work of `stoich fit`, which is loaded only for that command.

import { basename, resolve } from "node:path";
import { isatty } from "node:tty";
import { brief, StoichError } from "../runtime/errors.js";
import { DEFAULT_RTOL } from "../runtime/options.js";
import type { TypedBounds } from "../studies/fit/coordinates.js";
import { fit } from "../studies/fit/index.js";
import { readObservations } from "../studies/fit/observations.js";
import { printParameters } from "../studies/fit/parameter-file.js";
import { panelsOf, type FitReport } from "../studies/fit/report.js";
import { remarkOn, type FitResult } from "../studies/fit/result.js";
import { madeBy, pagePrinter } from "../studies/report/page.js";
import { SensitivityModel } from "../studies/sensitivity-model.js";
import type { DerivativeFlags } from "./flags.js";
import { filesRead, loadJob, type Job } from "./job.js";
import { writeJson } from "./json.js";
import { writeList } from "./list-table.js";
import { readInput } from "./network-file.js";
import { requireDistinct, Sink, tell, writeWhole } from "./sink.js";

export interface FitFlags extends DerivativeFlags {
  readonly data: readonly string[];
  readonly bounds?: readonly TypedBounds[];
  readonly starts?: number;
  readonly saveFit?: string;
  readonly report?: string;
}

const NOT_CONVERGED = 3;
/** In ms: when a terminal first hears of the search, and how often after that. */
const PROGRESS_EVERY = 1000;
const OVER_LAST_LINE = "\x1b[A\x1b[2K";

function openAll(job: Job, flags: FitFlags) {
  const { out, saveFit, report, data, fromFit } = flags;
  requireDistinct({ "--out": out, "--save-fit": saveFit, "--report": report });
  const read = [...filesRead(job, flags), ...data];
  // A fit may go on from its own file, since it saves all that was in it.
  const others = read.filter((path) => path !== fromFit);
  const sink = new Sink(out, read);
  sink.outlivesReader = (saveFit ?? report) !== undefined;
  return {
    sink,
    fitSink: saveFit === undefined ? undefined : new Sink(saveFit, others),
    reportSink: report === undefined ? undefined : new Sink(report, read),
  };
}

function progress(): (solves: number) => void {
  let [last, prefix] = [performance.now(), ""];
  return (solves) => {
    if (performance.now() - last < PROGRESS_EVERY || !isatty(2)) return;
    tell(`${prefix}Fitting: the model has been solved ${solves} times.`);
    [last, prefix] = [performance.now(), OVER_LAST_LINE];
  };
}

function writeTable(sink: Sink, { parameters, correlations }: FitResult): void {
  const short = (value: number | null, digits: number) =>
    value === null ? "" : sink.isTerminal ? Number(value.toPrecision(digits)) : value;
  const names = Object.keys(parameters);
  const rows = Object.entries(parameters).map(([name, one]) => [
    ...[name, one.value, short(one.standardError, 2), one.unit],
    ...names.map((other) => short(correlations[name][other], 3)),
    remarkOn(one),
  ]);
  const heads = ["parameter", "value", "standard error", "unit"];
  writeList(sink, [...heads, ...names.map((name) => `r(${name})`), "remark"], rows);
}

function summaryOf({ observations, chiSquare, degreesOfFreedom, starts }: FitResult): string {
  const misfit = chiSquare === null ? "" : `, chi-square ${Number(chiSquare.toPrecision(4))}`;
  const failed = starts.failed > 0 ? `, and ${starts.failed} could not be solved` : "";
  const reached =
    starts.tried > 1
      ? ` ${starts.reachedBest} of ${starts.tried} starts fit this well${failed}.`
      : "";
  return `Observations ${observations.length}, degrees of freedom ${degreesOfFreedom}${misfit}.${reached}`;
}

/** The values that were held by `--set`, in their own units. The fit stands only with them. */
function heldValues({ build, request }: Job, { params }: FitFlags) {
  return [...request.parameters].flatMap(([index, coherent]) => {
    const { name, unit } = build.network.parameters[index];
    const value = Number(((coherent - unit.offset) / unit.scale).toPrecision(15));
    return params.includes(name) ? [] : [[name, { value, unit: unit.label }] as const];
  });
}

function settingsOf(job: Job, flags: FitFlags, result: FitResult): FitReport["settings"] {
  const { starts, stats } = result;
  const held = heldValues(job, flags).map(
    ([name, { value, unit }]) => `${name} = ${brief(value, unit)}`,
  );
  return Object.entries({
    "Made by": madeBy("fit"),
    Data: flags.data.map((file) => basename(file)).join(", "),
    Scenario: flags.scenario,
    Held: held.join(", "),
    Bounds: flags.bounds?.map(([name, lower, upper]) => `${name} = ${lower}..${upper}`).join(", "),
    Cells: flags.cells,
    From: flags.from,
    "Saved state": flags.fromState && basename(flags.fromState),
    "Relative tolerance": flags.rtol ?? DEFAULT_RTOL,
    "Absolute tolerance": flags.atol,
    Starts: `${starts.tried}, of which ${starts.reachedBest} fit this well`,
    "Solutions of the model": stats.solves,
  }).flatMap(([label, value]) => (value ? [[label, String(value)] as const] : []));
}

export function runFit(file: string, flags: FitFlags): void {
  if (flags.until !== undefined || flags.every !== undefined)
    throw new StoichError(
      "usage",
      "the data give the times of a fit, so it takes no --until or --every",
    );
  if (new Set(flags.data.map((path) => resolve(path))).size < flags.data.length)
    throw new StoichError(
      "usage",
      "--data names one file twice, which would count its observations twice",
    );
  const job = loadJob(file, flags);
  const { network, recipe } = job.build;
  const { sink, fitSink, reportSink } = openAll(job, flags);
  const print = reportSink && pagePrinter("fit");
  const model = new SensitivityModel(job.build, flags.params, job.request);
  const { from } = job.simulator.begin(job.request);
  const perCell = job.simulator.problem.kernel.outputs.map((output) => output.perCell);
  const subject = { network, perCell, from, steady: flags.steady ?? false };
  const ofData: string[] = [];
  const observations = flags.data.flatMap((path) =>
    readObservations({ file: path, text: readInput(path) }, subject, ofData),
  );
  tell(...ofData);

  const found = fit(model, observations, { ...flags, onSolve: progress() });
  const result = { ...found, warnings: [...job.warnings, ...ofData, ...found.warnings] };
  const finish = (one: Sink) => {
    const kept = result.converged ? one.finish() : one.finishEarly(false);
    if (kept !== undefined) tell(`The values where the search stopped are in ${kept}.`);
  };
  if (flags.json) writeJson(sink, result);
  else writeTable(sink, result);
  finish(sink);
  tell(summaryOf(result), ...found.warnings);
  if (fitSink) {
    const fitted = Object.entries(result.parameters).map(
      ([name, { value, unit }]) => [name, { value, unit }] as const,
    );
    fitSink.write(
      printParameters(network.name, Object.fromEntries([...heldValues(job, flags), ...fitted])),
    );
    finish(fitSink);
  }
  if (print) {
    const report: FitReport = {
      name: network.name,
      description: network.description,
      downward: network.domain.kind === "column",
      result,
      panels: panelsOf(model, observations, result, from),
      settings: settingsOf(job, flags, result),
      files: job.inputs.map((path, k) => ({
        name: basename(path),
        text: k === 0 ? recipe.text : /\.rnet$/i.test(path) ? readInput(path) : undefined,
      })),
    };
    writeWhole(reportSink, print(report));
  }
  if (!result.converged) process.exitCode = NOT_CONVERGED;
}
