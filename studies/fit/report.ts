// Gathers what the page of a fit shows: the observations of each output, with the model through them.

import { regionsOf, stencilAt } from "../grid/cells.js";
import type { SensitivityModel } from "../sensitivity-model.js";
import type { Observation } from "./observations.js";
import { predictor } from "./prediction.js";
import type { FitResult } from "./result.js";

export interface Trace {
  /** What its observations share, such as a time or a depth. */
  readonly label: string;
  /** Indices into the result's observations. */
  readonly members: readonly number[];
  /** The model. Empty where there is no axis. */
  readonly along: readonly number[];
  readonly values: readonly number[];
}

export interface Panel {
  readonly output: string;
  /** Absent for one number at the steady state. */
  readonly axis?: "time" | "x";
  readonly traces: readonly Trace[];
}

export interface FitReport {
  readonly name: string;
  readonly description?: string;
  readonly downward: boolean;
  readonly result: FitResult;
  readonly panels: readonly Panel[];
  readonly settings: readonly (readonly [string, string])[];
  readonly files: readonly { readonly name: string; readonly text?: string }[];
}

const CURVE_POINTS = 200;
/** An output with more traces than this has only its points drawn for the rest. */
const MAX_CURVES = 36;

function groupsOf<T>(items: readonly T[], key: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) if (!groups.get(key(item))?.push(item)) groups.set(key(item), [item]);
  return [...groups.values()];
}

/** Solves the model once more, at the fitted values. `from` is when the run starts. */
export function panelsOf(
  model: SensitivityModel,
  observations: readonly Observation[],
  result: FitResult,
  from: number,
): Panel[] {
  const { network } = model.plain;
  const { units, outputs } = network;
  const regions = regionsOf(network);
  const latest = observations.reduce((most, { time = from }) => Math.max(most, time), from);
  const evenly = (first: number, last: number) =>
    Array.from({ length: CURVE_POINTS + 1 }, (_, k) => first + ((last - first) * k) / CURVE_POINTS);
  const distinct = (members: readonly number[], axis: "time" | "x") =>
    new Set(members.flatMap((i) => observations[i][axis] ?? [])).size;
  const labelOf = ({ time, x, place }: Observation, axis: Panel["axis"]) =>
    [
      ...(place === undefined ? [] : [place]),
      ...(time === undefined || axis === "time"
        ? []
        : [`t = ${Number(time.toPrecision(10))} ${units.time}`]),
      ...(x === undefined || axis === "x"
        ? []
        : [`x = ${Number(x.toPrecision(10))} ${units.length}`]),
    ]
      .map((part) => part.trim())
      .join(", ");
  const curveThrough = (like: Observation, axis: Panel["axis"], reach: number): Observation[] => {
    if (axis === "time") return evenly(from, latest).map((time) => ({ ...like, time }));
    const region = regions.find(({ name }) => name === like.place);
    if (!axis || !region?.edges) return [];
    const [first, last] = [region.edges[0], region.edges[region.edges.length - 1]];
    const end = network.domain.kind === "column" && reach > first ? Math.min(last, reach) : last;
    return evenly(first, end).map((x) => ({ ...like, x, stencil: stencilAt(region, x) }));
  };

  const kindOf = (i: number) => `${observations[i].output} ${observations[i].time === undefined}`;
  const plans = groupsOf([...observations.keys()], kindOf).map((all) => {
    const [times, depths] = [distinct(all, "time"), distinct(all, "x")];
    const axis: Panel["axis"] = times + depths === 0 ? undefined : times > depths ? "time" : "x";
    const reach = all.reduce((most, i) => Math.max(most, observations[i].x ?? 0), 0);
    const traces = groupsOf(all, (i) => labelOf(observations[i], axis)).map((members, k) => {
      const like = observations[members[0]];
      const curve = k < MAX_CURVES ? curveThrough(like, axis, reach) : [];
      return { label: labelOf(like, axis), members, curve };
    });
    return { output: outputs[observations[all[0]].output].name, axis, traces };
  });
  const points = plans.flatMap(({ traces }) => traces.flatMap(({ curve }) => curve));
  const fitted = model.chosen.map(({ name }) => result.parameters[name].value);
  const { values } = predictor(model, points)(fitted);
  let used = 0;
  return plans.map(({ output, axis, traces }) => ({
    output,
    axis,
    traces: traces.map(({ label, members, curve }) => ({
      label,
      members,
      along: curve.map((point) => point[axis ?? "x"] ?? 0),
      values: values.slice(used, (used += curve.length)),
    })),
  }));
}
