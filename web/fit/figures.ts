import type { FitReport, Panel, Trace } from "../../studies/fit/report.js";
import { colourOf, drawChart } from "../plots/index.js";
import { withUnit } from "../report/view.js";

/** As many as there are colours to tell them apart. */
const TRACES_IN_A_FIGURE = 6;
const MAX_FIGURES = 6;
/** A browser takes too long over more points than this in a trace. */
export const MAX_POINTS = 2000;

/** The figures of the fit and of the residuals, and the number of traces that they leave out. */
export function figuresOf({ result, downward: isColumn }: FitReport, panel: Panel) {
  const { output: title, axis } = panel;
  if (!axis) return { fits: [], residuals: [], leftOut: 0 };
  const downward = isColumn && axis === "x";
  const label = axis === "time" ? "Time" : downward ? "Depth" : "Distance";
  const kind = axis === "time" ? "series" : "profile";
  const frame = { kind, title, axis: withUnit(label, result.units[axis]), downward } as const;
  const quantity = withUnit(title, result.units[title]);
  const rowsOf = ({ members }: Trace) => {
    const stride = Math.ceil(members.length / MAX_POINTS);
    return members.filter((_, k) => k % stride === 0).map((i) => result.observations[i]);
  };
  const pointsOf = (trace: Trace, k: number) => ({
    label: trace.label,
    colour: colourOf(k),
    points: true,
    along: rowsOf(trace).map((row) => row[axis] ?? 0),
  });

  const shown = panel.traces.slice(0, TRACES_IN_A_FIGURE * MAX_FIGURES);
  const batches = Array.from({ length: Math.ceil(shown.length / TRACES_IN_A_FIGURE) }, (_, k) =>
    shown.slice(k * TRACES_IN_A_FIGURE, (k + 1) * TRACES_IN_A_FIGURE),
  );
  const fits = batches.map((traces) => {
    const curves = traces.flatMap((trace, k) => [
      { label: "", colour: colourOf(k), along: trace.along, values: trace.values },
      {
        ...pointsOf(trace, k),
        values: rowsOf(trace).map(({ observed }) => observed),
        errors: rowsOf(trace).map(({ uncertainty }) => uncertainty ?? 0),
      },
    ]);
    return drawChart({ ...frame, quantity, curves });
  });
  const residuals = batches.map((traces) => {
    const scaled = traces.flatMap(rowsOf).every(({ uncertainty }) => uncertainty !== null);
    const curves = traces.map((trace, k) => ({
      ...pointsOf(trace, k),
      values: rowsOf(trace).map(
        (row) => (row.observed - row.fitted) / ((scaled && row.uncertainty) || 1),
      ),
    }));
    const { along } = traces[0];
    const zero = {
      label: "",
      reference: true,
      along: [along[0], along[along.length - 1]],
      values: [0, 0],
    };
    const measure = scaled ? "Residual / uncertainty" : withUnit("Residual", result.units[title]);
    return drawChart({ ...frame, quantity: measure, curves: [zero, ...curves] });
  });
  return { fits, residuals, leftOut: panel.traces.length - shown.length };
}
