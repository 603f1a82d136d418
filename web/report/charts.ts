// Decides which outputs, scenarios and places share a plot.

import type { Track } from "../../studies/report/data.js";
import type { Curve, CurveChart, MapChart } from "../plots/charts.js";
import { colourInTime, colourOf } from "../plots/theme.js";
import { windowOf } from "./depth.js";
import { axesOf, joined, timeLabel, withUnit, type Solved, type View } from "./view.js";

interface Strand {
  readonly source: Solved;
  readonly track: Track;
}

/** The tracks that have `part`, in sets that can share axes; with `byPlace`, a place at a time. */
function setsOf(view: View, part: keyof Track, byPlace: boolean) {
  const sets = new Map<string, Strand[]>();
  for (const source of view.cases) {
    for (const track of source.tracks) {
      const { name, unit, place } = track;
      if (track[part] === undefined || view.hiddenPlaces.has(place)) continue;
      const key = JSON.stringify([name, unit, byPlace && place, source.downward]);
      sets.set(key, [...(sets.get(key) ?? []), { source, track }]);
    }
  }
  return [...sets.values()].map((strands) => {
    const [{ source, track }] = strands;
    const title = joined(track.name, byPlace ? track.place : "");
    const heading = { title, quantity: withUnit(track.name, track.unit) };
    return { strands, heading, axes: axesOf(view.data, source) };
  });
}

/** The same output in the same place, in the solution that is there for comparison. */
function referenceOf({ data: { reference } }: View, { name, place }: Track) {
  const track = reference?.tracks.find((one) => one.name === name && one.place === place);
  return track && reference && { ...track, label: reference.label };
}

/** Scenarios are compared where there are several in view, and otherwise boxes. */
export function seriesCharts(view: View): CurveChart[] {
  return setsOf(view, "series", view.cases.length > 1).map(({ strands, heading, axes }) => {
    const curves = strands.flatMap(({ source, track }, k): Curve[] => {
      if (!track.series) return [];
      const byScenario = view.cases.length > 1 || track.place === "";
      const label = joined(view.named ? source.label : "", byScenario ? "" : track.place);
      const colour = byScenario ? source.colour : colourOf(k);
      const own = { label, colour, ...track.series };
      const other = referenceOf(view, track);
      if (!other?.series) return [own];
      const look = { reference: true, colour: byScenario ? undefined : colour };
      return [own, { label: other.label, ...look, ...other.series }];
    });
    return { ...heading, kind: "series", axis: axes.time, downward: false, curves };
  });
}

/** The heads and rows of a table of steady values, with a column for each scenario. */
export function valueTable(view: View) {
  const { reference } = view.data;
  const rows = setsOf(view, "value", true).map(({ strands, heading }) => {
    const [{ track }] = strands;
    const values = view.cases.map((one) => strands.find(({ source }) => source === one)?.track);
    if (reference) values.push(referenceOf(view, track));
    return { name: heading.title, unit: track.unit, values: values.map((one) => one?.value) };
  });
  const heads = [...view.cases, ...(reference ? [reference] : [])].map(({ label }) => label);
  return { heads: view.named || reference ? heads : ["value"], rows };
}

/** One scenario's profiles at several times, or the last profile of each of several. */
export function profileCharts(view: View): CurveChart[] {
  const alone = view.cases.length === 1;
  const at = (time: number | undefined) => timeLabel(view.data, time);
  const inTime = ({ track }: Strand): Curve[] => {
    const { still } = track;
    const profiles = (track.profiles ?? []).slice(still ? -1 : 0);
    const own = profiles.map((profile, k) => ({
      ...profile,
      label: still ? "at all times" : at(profile.time),
      colour: profiles.length > 1 ? colourInTime(k, profiles.length) : undefined,
    }));
    const other = referenceOf(view, track);
    const last = other?.profiles?.at(-1);
    if (!other || !last) return own;
    const label = joined(other.label, other.still ? "" : at(last.time));
    return [...own, { ...last, label, reference: true }];
  };
  return setsOf(view, "profiles", true).map(({ strands, heading, axes }) => {
    const [{ source: first }] = strands;
    const endsDiffer = strands.some(({ source }) => source.until !== first.until);
    const atEnd = ({ source, track: { profiles = [] } }: Strand): Curve[] =>
      profiles.slice(-1).map((profile) => ({
        ...profile,
        label: joined(source.label, endsDiffer ? at(profile.time) : ""),
        colour: source.colour,
      }));
    const curves = strands.flatMap(alone ? inTime : atEnd);
    const { axis, count } = windowOf(view, first, curves);
    const detail = alone ? view.named && first.label : !endsDiffer && at(first.until);
    return {
      ...heading,
      title: joined(heading.title, detail || ""),
      kind: "profile",
      axis,
      downward: axes.downward,
      curves: curves.map(({ along, values, ...look }) => ({
        ...look,
        along: along.slice(0, count(along)),
        values: values.slice(0, count(along)),
      })),
    };
  });
}

export function mapCharts(view: View, source: Solved): MapChart[] {
  const axes = axesOf(view.data, source);
  return source.tracks.flatMap((track): MapChart[] => {
    const { name, unit, place, map } = track;
    if (!map || view.hiddenPlaces.has(place)) return [];
    const profiles = map.values.map((values) => ({ along: map.x, values }));
    const shown = windowOf(view, source, profiles);
    const count = shown.count(map.x);
    return [
      {
        kind: "map",
        title: joined(name, place, view.named ? source.label : ""),
        quantity: withUnit(name, unit),
        timeAxis: axes.time,
        axis: shown.axis,
        downward: axes.downward,
        time: map.time,
        x: map.x.slice(0, count),
        values: map.values.map((row) => row.slice(0, count)),
      },
    ];
  });
}
