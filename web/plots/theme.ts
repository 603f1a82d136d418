// What all figures share: colours, and the axes' ticks and labels.

import { tickNumeral } from "./scales.js";

/** Okabe and Ito's colours, which colour-blind readers can tell apart, less the yellow. */
export const COLOURS = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#000000",
];
const TIMES = ["#e3b23c", "#7cc36b", "#27a9a1", "#0072b2", "#1b2a6b"];
export const REFERENCE_COLOUR = "#8a949e";
export const BORDER = { stroke: "#b8c0c8" };
/** The digits of a value that is written out. */
export const DIGITS = 6;

export function colourOf(index: number): string {
  return COLOURS[index % COLOURS.length];
}

/** From light to dark, for `count` curves that follow each other in time. */
export function colourInTime(index: number, count: number): string {
  return TIMES[Math.round((TIMES.length - 1) * (count > 1 ? index / (count - 1) : 1))];
}

/** The options of an `x` or `y` scale. */
export function axis(label: string) {
  const tickFormat = (value: number, _?: number, ticks: readonly number[] = [value]) =>
    tickNumeral(value, ticks);
  return { label, labelAnchor: "center", labelArrow: "none", ticks: 5, tickFormat } as const;
}
