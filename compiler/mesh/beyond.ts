import type { Box } from "../../dsl/domain.js";
import type { Side } from "../../dsl/expression.js";
import type { Node } from "../graph/node.js";
import type { Lower, Meshed } from "./mesh.js";

/** The sum of `own` over the boxes that lie above or below each. */
function stacked({ g, mesh }: Meshed, boxes: readonly Box[], side: Side, own: Node): Node {
  const under = (k: number) => boxes.findIndex((box) => box.under === k);
  const next = boxes.map((box, k) => (side === "above" ? (box.under ?? -1) : under(k)));
  const read = mesh.link((_, k) => (next[k] < 0 ? undefined : next[k]));
  const hasNext = mesh.attribute(`has_box_${side}`, (_, k) => next[k] >= 0);
  const layersBeyond = (k: number): number => (next[k] < 0 ? 0 : 1 + layersBeyond(next[k]));
  let sum = g.zero;
  for (let layers = Math.max(...boxes.map((_, k) => layersBeyond(k))); layers > 0; layers--) {
    sum = g.select(hasNext, read(g.add(sum, own)), 0);
  }
  return sum;
}

/** The sum of `own` from each cell's centre to one end of its channel. */
function along({ g, mesh }: Meshed, side: Side, own: Node): Node {
  const channels = [...new Set(mesh.cells.map(({ region }) => region))].map((region) => {
    const inside = g.select(g.apply("eq", mesh.centres.region, region), own, 0);
    const upstream = g.add(g.sumOverEarlierCells(inside), g.mul(0.5, own));
    return side === "upstream" ? upstream : g.sub(g.sumOverCells(inside), upstream);
  });
  return mesh.byRegion(mesh.centres, channels);
}

/** The integral of a density over what lies to one side of each cell. */
export function beyond(model: Meshed, side: Side, density: Node, lower: Lower): Node {
  const { g, mesh } = model;
  const { domain } = model.network;
  if (domain.kind === "boxes") {
    const own = g.mul(density, mesh.thickness(mesh.centres, lower));
    return g.frozen(stacked(model, domain.boxes, side, own));
  }
  const own = g.mul(
    density,
    mesh.attribute("dx", ({ start, end }) => end - start),
  );
  if (side === "upstream" || side === "downstream")
    return g.frozen(along(model, side, g.frozen(own)));
  if (domain.kind !== "column") return g.zero;
  const above = g.sumOverEarlierCells(own);
  if (side === "above") return g.frozen(above);
  const isLast = mesh.attribute("is_last", ({ last }) => last);
  return g.frozen(g.select(isLast, 0, g.sub(g.sumOverCells(g.frozen(own)), g.add(above, own))));
}
