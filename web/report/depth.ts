// Most of a sediment's chemistry is in its top centimetres, so a plot may show only those.

import type { Line } from "../../studies/report/data.js";
import { numeral, rangeOf } from "../plots/scales.js";
import { axesOf, type Solved, type View } from "./view.js";

/** The depths on offer are these times a power of ten, and leave a few cells in view. */
const ROUND_DEPTHS = [5, 2, 1];
const FEWEST_CELLS = 4;
/** A profile has stopped changing within this share of the plot's range: about two pixels. */
const SETTLED = 0.01;
/** A fitted plot goes this many times as deep, and is cut only to this share of the column or less. */
const ROOM_BELOW = 1.25;
const WORTH_CUTTING = 0.6;

/** From the deepest up. */
export function roundDepths(x: readonly number[]): number[] {
  if (x.length <= FEWEST_CELLS) return [];
  const [least, most] = [x[FEWEST_CELLS - 1], x[x.length - 1]];
  const depths: number[] = [];
  for (let power = Math.floor(Math.log10(most)); 10 ** (power + 1) > least; power--)
    depths.push(...ROUND_DEPTHS.map((digit) => Number(`${digit}e${power}`)));
  return depths.filter((depth) => depth >= least && depth < most);
}

function fittedDepth(lines: readonly Line[]): number {
  const [low, high] = rangeOf(lines.map(({ values }) => values));
  const settled = lines.map(({ along, values }) => {
    const differs = (value: number) =>
      Math.abs(value - values[values.length - 1]) > SETTLED * (high - low);
    return along[values.findLastIndex(differs) + 1];
  });
  const { along } = lines[0];
  const [least, most] = [ROOM_BELOW * Math.max(...settled), WORTH_CUTTING * (along.at(-1) ?? 0)];
  if (settled.every((depth) => depth === along[0])) return Infinity;
  return roundDepths(along).findLast((depth) => depth >= least && depth <= most) ?? Infinity;
}

/** The axis of a plot of these profiles, which says so if it is cut, and how many points it holds. */
export function windowOf(view: View, source: Solved, lines: readonly Line[]) {
  const { length, downward } = axesOf(view.data, source);
  const cut = downward && lines.length > 0;
  const reach = !cut ? Infinity : view.reach === "fit" ? fittedDepth(lines) : view.reach;
  const top = `, top ${numeral(reach)} ${view.data.units.length}`.trimEnd();
  return {
    axis: reach === Infinity ? length : `${length}${top} only`,
    count(positions: readonly number[]): number {
      const beyond = positions.findIndex((position) => position > reach);
      // Two points are the fewest that make a line.
      return beyond < 0 ? positions.length : Math.max(2, beyond);
    },
  };
}
