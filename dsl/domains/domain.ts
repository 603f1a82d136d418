import type { Domain } from "../domain.js";
import type { Context } from "../expressions/context.js";
import type { Point } from "../expressions/evaluate.js";
import type { Composition } from "../network.js";
import { checkBoxes } from "./boxes.js";
import { checkChannels } from "./channels.js";
import { checkColumn } from "./column.js";
import { placeField } from "./places.js";

/** Of a finer grid, only this many cells are tried now; the runtime checks them all. */
const MAX_CELLS_TRIED = 1000;

function pointsAlong(place: number, edges: readonly number[], most: number): Point[] {
  const cells = edges.length - 1;
  const stride = Math.ceil(cells / Math.max(1, most));
  const points: Point[] = [];
  for (let cell = 0; cell < cells; cell++) {
    if (cell % stride !== 0 && cell !== cells - 1) continue;
    const [low, high] = [edges[cell], edges[cell + 1]];
    const positions = [low, (low + high) / 2, ...(cell === cells - 1 ? [high] : [])];
    for (const position of positions) points.push({ place, position, thickness: high - low });
  }
  return points;
}

/** The domain, and the points of it at which requirements are tried. */
export function checkDomain(
  context: Context,
  waters: readonly Composition[],
): { domain: Domain; points: Point[] } {
  const { places } = context.names;
  for (const place of places.keys()) {
    for (const key of ["water_density", "solid_density", "width"]) placeField(context, place, key);
  }
  const kind = places[0]?.head.kind;
  if (kind === "column") {
    const column = checkColumn(context, waters);
    return { domain: column, points: pointsAlong(0, column.edges, MAX_CELLS_TRIED) };
  }
  if (kind === "channel") {
    const channels = checkChannels(context, waters);
    const most = MAX_CELLS_TRIED / channels.length;
    const points = channels.flatMap(({ edges }, place) => pointsAlong(place, edges, most));
    return { domain: { kind: "channels", channels }, points };
  }
  if (kind !== "box") return { domain: { kind: "batch" }, points: [] };
  const points = places.map((_, place) => ({ place, position: NaN, thickness: NaN }));
  return { domain: { kind: "boxes", boxes: checkBoxes(context, waters) }, points };
}
