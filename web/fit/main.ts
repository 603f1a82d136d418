// The page of `stoich fit --report`.

import type { FitReport } from "../../studies/fit/report.js";
import { remarkOn } from "../../studies/fit/result.js";
import { numeral } from "../plots/scales.js";
import { pageData, showPage } from "../report/frame.js";
import { card, cards, columns, grid, note, notice, section, table } from "../report/layout.js";
import { networkSection } from "../report/record.js";
import { withUnit } from "../report/view.js";
import { figuresOf, MAX_POINTS } from "./figures.js";

const data = pageData() as FitReport;
const { result, panels } = data;
const shown = (value: number | null, digits: number) =>
  value === null ? "–" : numeral(value, digits);

function parameterSections(): HTMLElement[] {
  const all = Object.entries(result.parameters);
  const names = all.map(([name]) => name);
  const estimates = all.map(([name, one]) => [
    withUnit(name, one.unit),
    ...[shown(one.value, 6), shown(one.standardError, 2), shown(one.start, 6)],
    remarkOn(one),
  ]);
  const correlations = names.map((name) => [
    name,
    ...names.map((other) => result.correlations[name][other]?.toFixed(3).replace("-", "−") ?? "–"),
  ]);
  const heads = ["", "Value", "Standard error", "Start", ""];
  const between = card("Between the estimates", columns(["", ...names], correlations));
  return [
    section("Parameters", card("Estimates", columns(heads, estimates))),
    ...(names.length > 1 ? [section("Correlations", between)] : []),
  ];
}

/** The observations that have no axis to be drawn along. */
function singleValues(): HTMLElement[] {
  const rows = panels
    .flatMap(({ axis, traces }) => (axis ? [] : traces.flatMap(({ members }) => members)))
    .map((i) => {
      const { output, place, observed, fitted, uncertainty } = result.observations[i];
      return [
        withUnit(place === undefined ? output : `${output} in ${place}`, result.units[output]),
        ...[shown(observed, 6), shown(uncertainty, 2), shown(fitted, 6)],
        shown(uncertainty && (observed - fitted) / uncertainty, 2),
      ];
    });
  const heads = ["", "Observed", "Uncertainty", "Fitted", "Residual / uncertainty"];
  return rows.length === 0
    ? []
    : [section("Single values", card("At the steady state", columns(heads, rows)))];
}

function misfitCard(): HTMLElement {
  const rows = Object.entries(result.outputs).map(([name, { count, rmse }]) => [
    withUnit(name, result.units[name]),
    String(count),
    shown(rmse, 3),
  ]);
  const { chiSquare, degreesOfFreedom } = result;
  const freedom = `${degreesOfFreedom} degrees of freedom`;
  const summary =
    chiSquare === null ? `There are ${freedom}.` : `χ² is ${shown(chiSquare, 4)} on ${freedom}.`;
  return card("Misfit", columns(["", "Observations", "Root mean square"], rows), note(summary));
}

const figures = panels.map((panel) => figuresOf(data, panel));
const [fits, residuals] = [
  figures.flatMap((one) => one.fits),
  figures.flatMap((one) => one.residuals),
];
const leftOut = figures.reduce((sum, one) => sum + one.leftOut, 0);
const omission =
  leftOut > 0 ? ` ${leftOut} more profiles or series are not drawn; --json has all.` : "";
const isThinned = panels.some(({ traces }) =>
  traces.some((one) => one.members.length > MAX_POINTS),
);
const thinning = isThinned
  ? ` Of a long series, an even sample of at most ${MAX_POINTS} points is drawn.`
  : "";
const legend =
  "Lines are the model. Points are observed, with a bar of one uncertainty each way: as stated, or else the scatter about the fit.";
const reading =
  "Each is the observed less the fitted value. A run of one sign means that the model lacks something, and that the standard errors are too small.";

showPage(
  { kind: "Fit", name: data.name, description: data.description },
  ...(result.warnings.length > 0
    ? [
        result.converged
          ? notice("warning", "Warnings", result.warnings)
          : notice("failure", "The fit did not converge", result.warnings),
      ]
    : []),
  ...parameterSections(),
  ...singleValues(),
  ...(fits.length > 0
    ? [
        section("Fit", note(legend, omission, thinning), grid(fits)),
        section("Residuals", note(reading), grid(residuals)),
      ]
    : []),
  section("Settings", cards(misfitCard(), card("Solver", table(data.settings)))),
  networkSection(data),
);
