import type { Build } from "../../library/build.js";
import { brief } from "../../runtime/errors.js";
import { DEFAULT_RTOL } from "../../runtime/options.js";
import type { Request } from "../../runtime/simulator.js";
import { rowTimes } from "../../runtime/time/rows.js";
import type { Command, ParameterRow, ReportData } from "./data.js";

/** A network as the flags ask for it. */
export interface Task {
  readonly build: Build;
  readonly request: Request;
  /** Those of reading and compiling it. */
  readonly warnings: readonly string[];
}

/** Enough to give back any value that was typed, and too few to show a unit's rounding. */
const DIGITS = 12;

/** What the task is solved with, defaults included. */
export function settingsOf(
  { build, request }: Task,
  command: Command,
): Pick<ReportData, "settings" | "parameters"> {
  const { network, recipe, simulator } = build;
  const { problem } = simulator;
  const { cells, x, spinup } = problem.kernel;
  const { settings, from } = simulator.begin(request);
  const exact = (value: number) => Number(value.toPrecision(DIGITS));
  const time = (value: number) => `${exact(value)} ${network.units.time}`.trim();
  const course = (): [string, string][] => {
    const { until, count } = rowTimes(problem, settings, from, request);
    const span = brief(settings.spinup, network.units.time);
    const spinups = { steady: "to the steady state", periodic: `to a cycle of ${span}` };
    return [
      ["Time", `${time(from)} to ${time(until)}, in ${count} rows`],
      ["Spin-up", request.start || !spinup ? "none" : { ...spinups, duration: span }[spinup]],
    ];
  };
  // A saved state brings the parameters that its events had changed.
  const values = problem.settings().parameters;
  const parameters = network.parameters.map(({ name, unit, description }, k): ParameterRow => {
    const value = exact((values[k] - unit.offset) / unit.scale);
    return { name, value, unit: unit.label, description, given: request.parameters.has(k) };
  });
  return {
    settings: [
      ["Scenario", recipe.scenario ?? "none"],
      ...(command === "run" ? course() : [["Time", `held at ${time(from)}`] as const]),
      ...(x ? [["Cells", String(cells)] as const] : []),
      ["Relative tolerance", (request.rtol ?? DEFAULT_RTOL).toExponential()],
      ["Absolute tolerance", request.atol?.toExponential() ?? "by each species' size"],
      ...(recipe.method ? [["Method", recipe.method] as const] : []),
      ["Integrator", simulator.integratorName(request)],
      ["Engine", simulator.problem.engine.name],
    ],
    parameters,
  };
}
