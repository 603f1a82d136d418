// The stacked pH budget.

import { areaX, areaY, frame, line, ruleX, ruleY } from "@observablehq/plot";
import type { Acidity, Stack } from "../../studies/report/data.js";
import { drawChart } from "../plots/draw.js";
import { axis, BORDER, plotFigure } from "../plots/index.js";
import { soon } from "../plots/queue.js";
import { rangeOf } from "../plots/scales.js";
import { DIGITS } from "../plots/theme.js";
import { windowOf } from "./depth.js";
import { grid, note, notice, section } from "./layout.js";
import { axesOf, joined, timeLabel, withUnit, type Solved, type View } from "./view.js";

/** Paul Tol's light scheme, on which a black line shows, and a darker grey. */
const FILLS =
  "#77aadd #ee8866 #44bb99 #eedd88 #ffaabb #99ddff #bbcc33 #aaaa00 #cccccc #8a949e".split(" ");
const NET = { label: "net", colour: "#111111" };

interface Term {
  readonly label: string;
  readonly colour: string;
  readonly values: readonly number[];
}

/** Each term is a band above zero where it is positive, and another below where it is negative. */
function bandsOf(terms: readonly Term[], along: readonly number[]) {
  return [Math.max, Math.min].flatMap((part) => {
    const edge = along.map(() => 0);
    return terms.map(({ label, colour, values }) => {
      const from = [...edge];
      const to = along.map((_, k) => (edge[k] += part(0, values[k])));
      return { label, colour, from, to };
    });
  });
}

function stackFigure(
  { title, quantity, label }: { title: string; quantity: string; label: string },
  terms: readonly Term[],
  along: readonly number[],
  downward: boolean,
): HTMLElement {
  const bands = bandsOf(terms, along);
  const net = along.map((_, k) => terms.reduce((total, { values }) => total + values[k], 0));
  const areas = bands.map(({ label: name, colour: fill, from, to }) =>
    downward
      ? areaX(along, { y: along, x1: from, x2: to, fill, title: () => name })
      : areaY(along, { x: along, y1: from, y2: to, fill, title: () => name }),
  );
  const [x, y] = downward ? [net, along] : [along, net];
  const domain = rangeOf([along, downward ? [0] : []]);
  const position = { ...axis(label), domain, reverse: downward };
  const range = rangeOf([[0], ...bands.map(({ to }) => to)]);
  const rate = { ...axis(quantity), domain: range, nice: true, grid: true };
  return plotFigure({
    title,
    legend: [...terms.map((term) => ({ ...term, swatch: "area" as const })), NET],
    plot: {
      ...(downward ? { x: rate, y: position } : { x: position, y: rate }),
      marks: [
        ...areas,
        (downward ? ruleX : ruleY)([0], { stroke: "white", strokeWidth: 0.5 }),
        line(along, { x, y, stroke: NET.colour, strokeWidth: 1.8 }),
        frame(BORDER),
      ],
    },
  });
}

/** The terms come rounded, so their sum has no digits beyond those of the largest. */
function netOf(terms: readonly number[]): number {
  const largest = Math.max(...terms.map(Math.abs));
  if (!(largest > 0)) return 0;
  const step = 10 ** (Math.floor(Math.log10(largest)) - DIGITS + 1);
  return step * Math.round(terms.reduce((total, term) => total + term, 0) / step);
}

function figureOf(view: View, source: Solved, unit: string, stack: Stack, terms: readonly Term[]) {
  const axes = axesOf(view.data, source);
  const quantity = withUnit("d[H+]/dt", unit);
  const titled = (detail: string) =>
    joined(view.named ? source.label : "", stack.place, detail) || "pH budget";
  if (stack.over === "nothing" || stack.along.length === 1) {
    const bars = terms.map(({ values: [value], ...term }) => ({ ...term, value }));
    const net = { ...NET, value: netOf(bars.map(({ value }) => value)) };
    const title = titled(timeLabel(view.data, source.until));
    return drawChart({ kind: "bars", title, quantity, bars: [...bars, net] });
  }
  if (stack.over === "time") {
    const mean = axes.downward ? "mean over depth" : "mean over length";
    const title = titled(source.downward === undefined ? "" : mean);
    return stackFigure({ title, quantity, label: axes.time }, terms, stack.along, false);
  }
  const title = titled(timeLabel(view.data, source.until));
  const profiles = terms.map(({ values }) => ({ along: stack.along, values }));
  const shown = windowOf(view, source, profiles);
  const along = stack.along.slice(0, shown.count(stack.along));
  return stackFigure({ title, quantity, label: shown.axis }, terms, along, axes.downward);
}

/** A process has one colour in all scenarios, as long as the colours last. */
function paletteOf({ data }: View): (acidity: Acidity, term: number) => string {
  const names = data.cases.flatMap((one) =>
    "acidity" in one && one.acidity && "terms" in one.acidity ? one.acidity.terms : [],
  );
  const all = [...new Set(names)];
  return ({ terms }, k) => FILLS[all.length <= FILLS.length ? all.indexOf(terms[k]) : k];
}

export function aciditySection(view: View): HTMLElement[] {
  const fillOf = paletteOf(view);
  const failures: HTMLElement[] = [];
  const figures = view.cases.flatMap((source) => {
    const { acidity } = source;
    if (!acidity) return [];
    if ("failure" in acidity) {
      const heading = `No pH budget could be made${view.named ? ` for ${source.label}` : ""}`;
      failures.push(notice("failure", heading, [acidity.failure]));
      return [];
    }
    const stacks = acidity.stacks.filter(({ place }) => !view.hiddenPlaces.has(place));
    return stacks.map((stack) => {
      const terms = acidity.terms
        .map((label, k) => ({ label, colour: fillOf(acidity, k), values: stack.values[k] }))
        .filter(({ values }) => values.some((value) => value !== 0));
      return soon(() => figureOf(view, source, acidity.unit, stack, terms));
    });
  });
  if (figures.length + failures.length === 0) return [];
  const explanation = note(
    "What each process adds to d[H+]/dt, after the equilibria have taken up their share. " +
      "A positive term lowers the pH, a negative one raises it, and the net rate is their sum. " +
      "Processes that add nothing are left out" +
      (view.data.command === "run" ? ", and so are the jumps that events make." : "."),
  );
  return [section("pH budget", explanation, ...failures, grid(figures))];
}
