// The data of a sweep's report: percentiles of the traced members, and how the sweep was made.

import { settingsOf } from "../report/settings.js";
import { variedIn, type Design } from "./design.js";
import type { Ensemble } from "./ensemble.js";
import { spread } from "./random.js";
import type { Incidents, Tally } from "./tally.js";
import type { TraceRecorder } from "./traces.js";
import { tidy } from "./units.js";

const PERCENTILES = [0, 5, 25, 50, 75, 95, 100];
/** The members that a plot against a parameter shows. */
const MAX_POINTS = 500;
const DIGITS = 7;

interface Named {
  readonly name: string;
  readonly unit: string;
}

export interface Spread extends Named {
  readonly place?: string;
  readonly kind: "series" | "profile";
  readonly along: readonly number[];
  /** For each of the percentiles, the values along it. */
  readonly levels: readonly (readonly number[])[];
  /** Of a series: the last value of each of `SweepReport.shown`, or null. */
  readonly ends?: readonly (number | null)[];
}

export interface SweepReport {
  readonly name: string;
  readonly description?: string;
  readonly units: { readonly time: string; readonly length: string };
  readonly downward: boolean;
  /** The end of the run; absent for steady states. */
  readonly until?: number;
  readonly members: number;
  /** The members that the percentiles are of. */
  readonly traced: number;
  /** Whether some of those have other times or cells, and are absent from some bands. */
  readonly uneven: boolean;
  readonly failures: Incidents;
  readonly warnings: Incidents;
  readonly networkWarnings: readonly string[];
  readonly percentiles: readonly number[];
  readonly spreads: readonly Spread[];
  readonly varied: readonly (Named & { readonly how: string })[];
  /** The varied parameters of some members. */
  readonly shown: readonly (readonly number[])[];
  readonly settings: readonly (readonly [string, string])[];
  readonly files: readonly { readonly name: string; readonly text?: string }[];
}

/** Linear between the sorted values, as by default in R and NumPy. */
function percentile(sorted: Float64Array, percent: number): number {
  const place = (percent / 100) * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (place - Math.floor(place)) * (above - below);
}

const short = (value: number) => Number(value.toPrecision(DIGITS));

function howVaried({ cases, grid, draws }: Design): string[] {
  return [
    ...cases.columns.map(() => `${cases.count} cases`),
    ...grid.map(({ values }) =>
      values.length > 10
        ? `${values.length} values from ${values[0]} to ${values[values.length - 1]}`
        : values.join(", "),
    ),
    ...draws.map(({ distribution: { kind, args } }) => `${kind}(${args.join(", ")})`),
  ];
}

export function reportOf(
  ensemble: Ensemble,
  tracer: TraceRecorder,
  tally: Tally,
  madeBy: string,
): SweepReport {
  const { kernel, outputs, study, member } = ensemble;
  const { design, model } = study;
  const { network, warnings: networkWarnings } = ensemble.model.base.build;
  const traces = [...tally.traces.values()];
  const indices = [...tally.traces.keys()];
  const shown = spread(traces.length, MAX_POINTS);
  let uneven = false;
  const spreads = tracer.strands.flatMap(({ output, place, kind, along, start }): Spread[] => {
    const byPoint = along.map((_, k) => {
      const values = new Float64Array(traces.length).map((__, m) => traces[m][start + k]);
      const sorted = values.filter((value) => !Number.isNaN(value)).sort();
      uneven ||= sorted.length < traces.length;
      return sorted.length > 0
        ? PERCENTILES.map((percent) => short(percentile(sorted, percent)))
        : [];
    });
    const known = [...along.keys()].filter((k) => byPoint[k].length > 0);
    if (known.length === 0) return [];
    const { name, unit } = outputs[output];
    const last = start + along.length - 1;
    return [
      {
        name,
        unit,
        place,
        kind,
        along: known.map((k) => along[k]),
        levels: PERCENTILES.map((_, level) => known.map((k) => byPoint[k][level])),
        ends: kind === "series" ? shown.map((m) => short(traces[m][last])) : undefined,
      },
    ];
  });
  const how = howVaried(design);
  const set = model.set.flatMap(({ name, value }) =>
    network.parameters
      .filter((other) => other.name === name)
      .map(
        ({ unit }) => [name, `${tidy((value - unit.offset) / unit.scale)} ${unit.label}`] as const,
      ),
  );
  return {
    name: network.name,
    description: network.description,
    units: kernel.units,
    downward: network.domain.kind === "column",
    until: tracer.times?.until,
    members: tally.members,
    traced: traces.length,
    uneven,
    failures: tally.failures,
    warnings: tally.warnings,
    networkWarnings,
    percentiles: PERCENTILES,
    spreads,
    varied: variedIn(design).map(({ name, unit }, k) => ({ name, unit, how: how[k] })),
    shown: shown.map((m) => member(indices[m]).values.map(short)),
    settings: [
      ["Made by", madeBy],
      ...(design.draws.length > 0
        ? [["Latin hypercube", `${design.samples} samples, seed ${design.seed}`] as const]
        : []),
      ...(model.state ? [["Saved state", model.state.file] as const] : []),
      ...solverSettings(ensemble, indices[0]),
      ...set.filter(([name]) => !variedIn(design).some((varied) => varied.name === name)),
    ],
    files: model.files.map(({ file, text }, k) => ({
      name: file,
      text: k === 0 || file.endsWith(".rnet") ? text : undefined,
    })),
  };
}

/** They are read from a member that has been solved, since the file's own values may not be valid. */
function solverSettings({ model, member, study }: Ensemble, solved?: number) {
  if (solved === undefined) return [];
  const task = { ...model.setupAt(member(solved).values), warnings: [] };
  return settingsOf(task, study.steady ? "steady" : "run").settings;
}
