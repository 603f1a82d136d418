import { barX, frame, raster, ruleX, text } from "@observablehq/plot";
import type { BarChart, Chart, MapChart } from "./charts.js";
import { curveFigure } from "./curves.js";
import { FRAME, plotFigure, type FigureOptions } from "./figure.js";
import { widest } from "./lettering.js";
import { nearestPoints, numeral, rangeOf } from "./scales.js";
import { axis, BORDER, colourOf, DIGITS, REFERENCE_COLOUR } from "./theme.js";

const BARS = { row: 22, gap: 8, least: 14, bottom: 22 };

function mapFigure(chart: MapChart): FigureOptions {
  const { title, quantity, time, x, downward } = chart;
  const width = FRAME.width - FRAME.left - FRAME.right;
  const height = FRAME.height - FRAME.top - FRAME.bottom;
  const [x1, x2] = [time[0], time[time.length - 1]];
  const [y1, y2] = [downward ? 0 : x[0], x[x.length - 1]];
  const rows = nearestPoints(time, [x1, x2], Math.min(width, 4 * time.length));
  const cells = nearestPoints(x, [y1, y2], height);
  const pixels = cells.flatMap((cell) => rows.map((row) => chart.values[row][cell]));
  const image = { x1, x2, y1, y2, width: rows.length, height, imageRendering: "pixelated" };
  return {
    title,
    colourBar: quantity,
    plot: {
      x: axis(chart.timeAxis),
      y: { ...axis(chart.axis), reverse: downward },
      color: { type: "linear", scheme: "viridis", domain: rangeOf(chart.values), nice: true },
      marks: [raster(pixels, image), frame(BORDER)],
    },
  };
}

function barFigure({ title, quantity, bars }: BarChart): FigureOptions {
  const y = (_: unknown, k: number) => k;
  const fill = bars.map(
    ({ reference, colour }) => colour ?? (reference ? REFERENCE_COLOUR : colourOf(0)),
  );
  const written = bars.map(({ value }) => numeral(value, DIGITS));
  const domain = rangeOf([[0], bars.map(({ value }) => value)]);
  return {
    title,
    plot: {
      height: FRAME.top + BARS.bottom + BARS.row * bars.length,
      marginBottom: BARS.bottom,
      marginLeft: BARS.least,
      marginRight: widest(written) + 2 * BARS.gap,
      x: { ...axis(quantity), ticks: [], domain, inset: BARS.gap },
      y: {
        type: "band",
        label: null,
        tickSize: 0,
        padding: 0.3,
        tickFormat: (k: number) => bars[k].label,
      },
      marks: [
        barX(bars, { x: "value", y, fill }),
        ruleX([0]),
        text(bars, { y, text: written, frameAnchor: "right", textAnchor: "start", dx: BARS.gap }),
      ],
    },
  };
}

export function drawChart(chart: Chart): HTMLElement {
  switch (chart.kind) {
    case "series":
    case "profile":
      return plotFigure(curveFigure(chart));
    case "map":
      return plotFigure(mapFigure(chart));
    case "bars":
      return plotFigure(barFigure(chart));
  }
}
