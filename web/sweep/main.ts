// The script of a sweep's report.

import type { Spread, SweepReport } from "../../studies/sweep/report.js";
import type { Incidents } from "../../studies/sweep/tally.js";
import { element } from "../dom.js";
import { drawChart, numeral } from "../plots/index.js";
import { roundDepths } from "../report/depth.js";
import { pageData, showPage } from "../report/frame.js";
import {
  card,
  cards,
  columns,
  grid,
  menu,
  note,
  notice,
  section,
  table,
} from "../report/layout.js";
import { networkSection } from "../report/record.js";

const DIGITS = 5;
/** A parameter that spans this factor is drawn on a logarithmic axis. */
const WIDE_SPAN = 50;

const data = pageData() as SweepReport;
const { members, traced, failures, warnings, percentiles, units, until, downward } = data;
const series = data.spreads.filter(({ kind }) => kind === "series");
const profiles = data.spreads.filter(({ kind }) => kind === "profile");
const when = until === undefined ? "at steady state" : "at the end";

const withUnit = ({ name, unit }: { name: string; unit: string }) =>
  unit ? `${name} (${unit})` : name;
const titleOf = ({ name, place }: Spread) => (place === undefined ? name : `${name}, ${place}`);
const counted = (count: number) => count.toLocaleString("en");

function incidents(kind: "failure" | "warning", what: string, { count, examples }: Incidents) {
  const messages = examples.map(({ index, message }) => `Member ${index + 1}: ${message}`);
  const rest = count > examples.length ? ["The results give the message of every member."] : [];
  const heading = `${counted(count)} of ${counted(members)} members ${what}`;
  return count > 0 ? [notice(kind, heading, [...messages, ...rest])] : [];
}

/** `reach` is the greatest depth to show. */
function bandFigure(spread: Spread, reach = Infinity): HTMLElement {
  const { kind, levels } = spread;
  const along = spread.along.filter((position) => position <= reach);
  const level = (percent: number) => levels[percentiles.indexOf(percent)].slice(0, along.length);
  const bands = [5, 25].map((low) => ({
    label: `${low} to ${100 - low} %`,
    low: level(low),
    high: level(100 - low),
  }));
  const axis =
    kind === "series"
      ? { name: "Time", unit: units.time }
      : { name: downward ? "Depth" : "Distance", unit: units.length };
  return drawChart({
    kind,
    title: titleOf(spread),
    quantity: withUnit(spread),
    axis: withUnit(axis),
    downward: downward && kind === "profile",
    curves: [{ label: "median", along, values: level(50), bands }],
  });
}

/** The figures for one of the options, under a menu if there are several. */
function choice(label: string, options: readonly string[], draw: (option: number) => HTMLElement) {
  const holder = element("div", {}, draw(0));
  const chooser = menu(label, options, (option) => holder.replaceChildren(draw(option)));
  return options.length > 1 ? [element("p", {}, chooser), holder] : [holder];
}

function profileSection(): HTMLElement {
  const depths = downward ? roundDepths(profiles[0].along) : [];
  const options = ["the bottom", ...depths.map((depth) => `${numeral(depth)} ${units.length}`)];
  const draw = (option: number) =>
    grid(profiles.map((spread) => bandFigure(spread, [Infinity, ...depths][option])));
  return section(`Profiles ${when}`, ...choice("Show down to", options, draw));
}

function percentileTable(): HTMLElement {
  const names: Record<number, string> = { 0: "least", 50: "median", 100: "greatest" };
  return columns(
    ["Output", ...percentiles.map((percent) => names[percent] ?? `${percent} %`)],
    series.map((spread) => [
      withUnit({ ...spread, name: titleOf(spread) }),
      ...spread.levels.map((values) => numeral(values[values.length - 1], DIGITS)),
    ]),
  );
}

function responses(parameter: number): HTMLElement {
  const all = data.shown.map((values) => values[parameter]);
  const least = Math.min(...all);
  const figures = series.map((spread) => {
    const { ends = [] } = spread;
    const known = [...ends.keys()].filter((k) => ends[k] !== null);
    const [along, values] = [known.map((k) => all[k]), known.map((k) => Number(ends[k]))];
    return drawChart({
      kind: "series",
      title: titleOf(spread),
      quantity: withUnit(spread),
      axis: withUnit(data.varied[parameter]),
      downward: false,
      logarithmic: least > 0 && Math.max(...all) > WIDE_SPAN * least,
      curves: [{ label: "", along, values, points: true }],
    });
  });
  return grid(figures);
}

function responseSection(): HTMLElement {
  const names = data.varied.map(({ name }) => name);
  return section(
    "Against each parameter",
    note(`Each point is one of ${counted(data.shown.length)} members, ${when}.`),
    ...choice("Parameter", names, responses),
  );
}

const solved = members - failures.count;
const basis =
  traced === solved
    ? `The percentiles are of ${failures.count > 0 ? "the" : "all"} ${counted(solved)} members${failures.count > 0 ? " that were solved" : ""}.`
    : `The percentiles are of ${counted(traced)} of the ${counted(solved)} solved members, taken at random across the sweep.`;
const uneven =
  " A member with other times or cells than the file's counts only in the values at its end.";

showPage(
  { kind: `Sweep of ${counted(members)} members`, name: data.name, description: data.description },
  ...incidents("failure", "failed, and are in none of the plots", failures),
  ...incidents("warning", "drew a warning", warnings),
  ...(data.networkWarnings.length > 0 ? [notice("warning", "Warnings", data.networkWarnings)] : []),
  ...(traced > 0 ? [note(basis + (data.uneven ? uneven : ""))] : []),
  ...(series.length > 0 && until !== undefined
    ? [section("Time series", grid(series.map((spread) => bandFigure(spread))))]
    : []),
  ...(profiles.length > 0 ? [profileSection()] : []),
  ...(series.length > 0 ? [section(`Values ${when}`, percentileTable()), responseSection()] : []),
  section(
    "Settings",
    cards(
      card("Varied", table(data.varied.map((one) => [withUnit(one), one.how]))),
      card("Fixed", table(data.settings)),
    ),
  ),
  networkSection(data),
);
