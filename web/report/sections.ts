// The sections that show results, in the order in which a modeller looks at them.

import { element } from "../dom.js";
import type { Chart } from "../plots/charts.js";
import { drawChart } from "../plots/draw.js";
import { replaceFigures, soon } from "../plots/queue.js";
import { numeral } from "../plots/scales.js";
import { DIGITS } from "../plots/theme.js";
import { aciditySection } from "./acidity.js";
import { mapCharts, profileCharts, seriesCharts, valueTable } from "./charts.js";
import { columns, grid, menu, note, section } from "./layout.js";
import type { View } from "./view.js";

const figuresOf = (charts: readonly Chart[]) => charts.map((chart) => soon(() => drawChart(chart)));

function chartSection(heading: string, charts: readonly Chart[], ...notes: readonly Node[]) {
  return charts.length === 0 ? [] : [section(heading, ...notes, grid(figuresOf(charts)))];
}

function valueSection(view: View): HTMLElement[] {
  const { heads, rows } = valueTable(view);
  if (rows.length === 0) return [];
  const cells = rows.map(({ name, unit, values }) => [
    element("div", {}, `${name} `, element("span", {}, unit && `(${unit})`)),
    ...values.map((value) => (value === undefined ? "" : numeral(value, DIGITS))),
  ]);
  const table = columns(["output", ...heads], cells);
  return [section("Steady values", element("div", { className: "card snug" }, table))];
}

/** Maps cannot be overlaid, so they show one scenario at a time. */
function mapSection(view: View): HTMLElement[] {
  const sets = view.cases
    .map((source) => ({ ...source, charts: mapCharts(view, source) }))
    .filter(({ charts }) => charts.length > 0);
  if (sets.length === 0) return [];
  const maps = grid(figuresOf(sets[0].charts));
  const show = (k: number) => replaceFigures(maps, ...figuresOf(sets[k].charts));
  const labels = sets.map(({ label }) => label);
  const choice = sets.length > 1 ? [note(menu("Scenario", labels, show))] : [];
  return [section(sets[0].downward ? "Depth and time" : "Distance and time", ...choice, maps)];
}

function remarkOn({ cases }: View): string | undefined {
  const tracks = cases.flatMap((one) => one.tracks);
  if (cases.length === 0) return "Tick a scenario to see its plots.";
  if (tracks.length === 0) return "This network has no outputs.";
  if (tracks.every(({ still }) => still)) return "No output changes during this run.";
  if (!cases.some(({ thinned }) => thinned)) return undefined;
  return (
    "There are more rows or cells than the page has room for, so the plots are thinned. " +
    "They keep the lowest and highest value of each stretch."
  );
}

export function sectionsOf(view: View): HTMLElement[] {
  const downward = view.cases.some((one) => one.downward);
  const remark = remarkOn(view);
  const hint =
    view.cases.length > 1 && view.data.command === "run"
      ? [note("At the end of each run. With one scenario ticked, they are shown at several times.")]
      : [];
  return [
    ...(remark ? [note(remark)] : []),
    ...chartSection(downward ? "Depth profiles" : "Channel profiles", profileCharts(view), ...hint),
    ...chartSection("Time series", seriesCharts(view)),
    ...valueSection(view),
    ...mapSection(view),
    ...aciditySection(view),
  ];
}
