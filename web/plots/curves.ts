// Lines, points with error bars, and bands, over time or along a profile.

import { areaX, areaY, dot, frame, line, link, pointer, tip } from "@observablehq/plot";
import type { Band, Curve, CurveChart } from "./charts.js";
import type { FigureOptions, LegendEntry } from "./figure.js";
import { numeral, rangeOf } from "./scales.js";
import { axis, BORDER, colourOf, COLOURS, DIGITS, REFERENCE_COLOUR } from "./theme.js";

/** Of one band. Those that overlap add up. */
const SHADE = 0.18;

/** A curve's error bars as a band, or nothing. */
function spreadOf({ label, values, errors }: Curve): Band[] {
  const end = (sign: number) => values.map((value, k) => value + sign * (errors?.[k] ?? 0));
  return errors ? [{ label, low: end(-1), high: end(1) }] : [];
}

function shadesOf({ along, bands = [] }: Curve, fill: string, downward: boolean) {
  const look = { fill, fillOpacity: SHADE };
  return bands.map(({ low, high }) =>
    downward
      ? areaX(along, { y: along, x1: low, x2: high, ...look })
      : areaY(along, { x: along, y1: low, y2: high, ...look }),
  );
}

function marksOf(curve: Curve, { colour, swatch }: LegendEntry, downward: boolean) {
  const { along, values } = curve;
  const place = downward ? { x: values, y: along } : { x: along, y: values };
  const bars = spreadOf(curve).map(({ low, high }) => {
    const ends = downward ? { y: along, x1: low, x2: high } : { x: along, y1: low, y2: high };
    return link(along, { ...ends, stroke: colour, strokeWidth: 1, marker: "tick" });
  });
  const strokeDasharray = swatch === "dashed" ? "4 3" : undefined;
  return [
    ...bars,
    swatch === "point"
      ? dot(along, { ...place, r: 3, fill: colour, stroke: "white", strokeWidth: 0.75 })
      : line(along, { ...place, stroke: colour, strokeWidth: 1.8, strokeDasharray }),
  ];
}

function tipsOf({ axis: label, quantity, downward }: CurveChart, curves: readonly Curve[]) {
  const points = curves.flatMap((curve) =>
    curve.along.map((along, k) => ({ curve, along, value: curve.values[k] })),
  );
  const title = ({ curve, along, value }: (typeof points)[number]) =>
    `${curve.label}\n${label}: ${numeral(along, DIGITS)}\n${quantity}: ${numeral(value, DIGITS)}`.trim();
  const [x, y] = downward ? ["value", "along"] : ["along", "value"];
  return tip(points, pointer({ x, y, title }));
}

export function curveFigure(chart: CurveChart): FigureOptions {
  const { title, quantity, downward, logarithmic, curves } = chart;
  const main = curves.filter(({ reference }) => !reference);
  const entryOf = (curve: Curve): LegendEntry => {
    const { label, reference, along, points } = curve;
    const k = main.indexOf(curve);
    const colour = curve.colour ?? (reference ? REFERENCE_COLOUR : colourOf(k));
    // Where the colours have run out, dashes tell two lines of one colour apart.
    const repeated = main
      .slice(0, k)
      .some((other, j) => !other.points && (other.colour ?? colourOf(j)) === colour);
    const dashed = reference || (repeated && k >= COLOURS.length) ? "dashed" : undefined;
    return { label, colour, swatch: points || along.length === 1 ? "point" : dashed };
  };
  const references = curves.filter(({ reference }) => reference);
  const legend = [...main, ...references].flatMap((curve) => [
    entryOf(references.length > 1 && curve.reference ? { ...curve, colour: undefined } : curve),
    ...(curve.bands ?? []).map(({ label }, k): LegendEntry => {
      return { ...entryOf(curve), label, swatch: "area", opacity: 1 - (1 - SHADE) ** (k + 1) };
    }),
  ]);
  const layers = [...references, ...main];
  const inset = curves.some(({ points }) => points) ? 6 : 0;
  const positions = rangeOf([...curves.map(({ along }) => along), downward ? [0] : []]);
  const along = logarithmic
    ? ({ ...axis(chart.axis), type: "log", inset } as const)
    : {
        ...axis(chart.axis),
        domain: positions,
        nice: chart.kind === "profile",
        inset,
        reverse: downward,
      };
  const edges = curves.flatMap((curve) => [...(curve.bands ?? []), ...spreadOf(curve)]);
  const range = rangeOf([
    ...curves.map(({ values }) => values),
    ...edges.flatMap(({ low, high }) => [low, high]),
  ]);
  const value = { ...axis(quantity), domain: range, nice: true, grid: true, inset: 4 };
  return {
    title,
    legend: legend.filter(
      ({ label }, k) => label !== "" && legend.findIndex((other) => other.label === label) === k,
    ),
    plot: {
      ...(downward ? { x: value, y: along } : { x: along, y: value }),
      marks: [
        frame(BORDER),
        ...layers.flatMap((curve) => shadesOf(curve, entryOf(curve).colour, downward)),
        ...layers.flatMap((curve) => marksOf(curve, entryOf(curve), downward)),
        tipsOf(chart, main),
      ],
    },
  };
}
