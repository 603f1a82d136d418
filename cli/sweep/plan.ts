// From the command's flags to a plan: plain data that any thread or machine can work from.

import { sourceOf } from "../../dsl/program/files.js";
import { unknownName } from "../../library/pipeline.js";
import { StoichError } from "../../runtime/errors.js";
import { checkOptions } from "../../runtime/options.js";
import { readCases } from "../../studies/sweep/cases.js";
import {
  memberCount,
  MAX_MEMBERS,
  NO_CASES,
  variedIn,
  type Design,
  type Draw,
} from "../../studies/sweep/design.js";
import { quantile } from "../../studies/sweep/distributions.js";
import type { Study } from "../../studies/sweep/ensemble.js";
import { packModel } from "../../studies/sweep/model.js";
import { readVary } from "../../studies/sweep/vary.js";
import type { Job } from "../job.js";
import { readInput } from "../network-file.js";
import { tell } from "../sink.js";
import type { SweepFlags } from "./flags.js";

export interface Plan extends Study {
  /** A row for each member; a row for each time and cell; or one JSON object. */
  readonly layout: "wide" | "long" | "json";
  /** Whether what a report needs is kept. */
  readonly traced: boolean;
  /** Whether warm starts were asked for. The plans of 0.1.0 lack it, and have anchors unasked. */
  readonly warm?: boolean;
}

const DEFAULT_SEED = 1;
/** A sweep that is expected to hold fewer negative draws than this gets no warning. */
const UNLIKELY = 0.001;

const misuse = (message: string) => new StoichError("usage", message);

/** A normal distribution's tail can turn a rate constant negative, which no solver would notice. */
function warnOfSign({ name, offset, distribution }: Draw, samples: number): void {
  const { kind, args } = distribution;
  if (kind !== "normal" || args.length > 2 || args[0] <= 0 || offset !== 0) return;
  if (quantile(distribution, UNLIKELY / samples) >= 0) return;
  const help = "normal(mean, sd, low, high) and lognormal(median, sigma) prevent that";
  tell(`warning: some members may draw a negative ${name}; ${help}`);
}

function designOf({ build }: Job, flags: SweepFlags): Design {
  const { vary = [], cases, samples, seed } = flags;
  if (vary.length === 0 && cases === undefined)
    throw misuse("say what to vary, with --vary 'k=1,2,5', --vary 'k=uniform(0.5,2)' or --cases");
  const parts = vary.map((text) => readVary(text, build));
  const draws = parts.filter((part) => "distribution" in part);
  if (draws.length > 0 && samples === undefined)
    throw misuse(`say how often to draw ${draws[0].name}, with --samples`);
  if (draws.length === 0 && (samples ?? seed) !== undefined)
    throw misuse("--samples and --seed need a distribution, such as --vary 'k=uniform(0.5,2)'");
  const design: Design = {
    cases: cases === undefined ? NO_CASES : readCases(sourceOf(cases, readInput(cases)), build),
    grid: parts.filter((part) => "values" in part),
    draws,
    samples: samples ?? 1,
    seed: seed ?? DEFAULT_SEED,
  };
  const names = variedIn(design).map(({ name }) => name);
  names.forEach((name, k) => {
    if (names.indexOf(name) < k) throw misuse(`${name} is varied twice`);
    if (flags.set?.some(([other]) => other === name))
      throw misuse(`${name} is both set and varied`);
  });
  const count = memberCount(design);
  if (count > MAX_MEMBERS)
    throw misuse(`this sweep has ${count} members, and the most is ${MAX_MEMBERS}`);
  for (const draw of draws) warnOfSign(draw, design.samples);
  return design;
}

function outputsOf({ simulator }: Job, wanted: string): string[] {
  const names = simulator.problem.kernel.outputs.map(({ name }) => name);
  const given = wanted.split(",").map((name) => name.trim().replace(/^\[(.*)\]$/, "$1"));
  const unknown = given.find((name) => !names.includes(name));
  if (unknown !== undefined) throw unknownName("output", unknown || "without a name", names);
  return [...new Set(given)];
}

/** Without its anchors, which cost some solving. */
export function planOf(job: Job, flags: SweepFlags): Plan {
  const { fromState: file, outputs } = flags;
  checkOptions(job.request);
  return {
    model: packModel(job, file === undefined ? undefined : { file, text: readInput(file) }),
    design: designOf(job, flags),
    steady: flags.steady ?? false,
    outputs: outputs === undefined ? undefined : outputsOf(job, outputs),
    layout: flags.json ? "json" : flags.long ? "long" : "wide",
    // A folder may be gathered with a report later.
    traced: (flags.report ?? flags.folder) !== undefined,
    warm: flags.warm ?? false,
    anchors: [],
  };
}
