import type { Case, ReportData, Solution } from "../../studies/report/data.js";
import { colourOf } from "../plots/index.js";

export interface Solved extends Solution {
  readonly label: string;
  readonly colour: string;
}

/** What the plots of results are drawn from, in a report or in the playground. */
export interface Results extends Pick<ReportData, "command" | "units" | "cases"> {
  /** Drawn dashed behind the one case. */
  readonly reference?: Solution & { readonly label: string };
  /** What to call the case that has no scenario. */
  readonly label?: string;
}

/** What the reader has chosen to see. */
export interface View {
  readonly data: Results;
  readonly cases: readonly Solved[];
  /** Whether there is more than one case in all, so that each needs its name. */
  readonly named: boolean;
  readonly hiddenPlaces: ReadonlySet<string>;
  /** The greatest depth to show. With `fit`, each plot ends where it has stopped changing. */
  readonly reach: number | "fit";
}

/** No scenario can have this name, since it has a space. */
export const labelOf = ({ scenario }: Case) => scenario ?? "no scenario";

export function solvedCases({ cases, label }: Results): Solved[] {
  return cases.flatMap((one, k) =>
    "failure" in one ? [] : [{ ...one, label: label ?? labelOf(one), colour: colourOf(k) }],
  );
}

export const joined = (...parts: readonly string[]) =>
  parts.filter((part) => part !== "").join(", ");

export const withUnit = (name: string, unit: string) => (unit ? `${name} (${unit})` : name);

export function axesOf({ units }: Results, { downward = false }: Solution) {
  const length = withUnit(downward ? "Depth" : "Distance", units.length);
  return { time: withUnit("Time", units.time), length, downward };
}

export function timeLabel({ units }: Results, time: number | undefined): string {
  return time === undefined ? "" : `t = ${Number(time.toPrecision(6))} ${units.time}`.trim();
}
