import type { Box } from "../../dsl/domain.js";
import type { Node } from "../graph/node.js";
import type { Surroundings } from "./transport.js";

/** More water may leave a box than it has by this share of its flows, which is rounding. */
const ROUNDING = 1e-9;

/** A flow of water into one box. It is 0 in all other cells. */
interface Feed {
  readonly flow: Node;
  /** Whether as much flows straight back. */
  readonly returns: boolean;
}

/** The water that enters and leaves each box, in volumes per time. */
export interface BoxFlows {
  readonly fromWaters: readonly (Feed & { readonly name: string; readonly water: number })[];
  /** Each with a way to read a node in the box that it comes from. */
  readonly fromBoxes: readonly (Feed & { read(node: Node): Node })[];
  readonly evaporation: Node;
  /** What is left over, and leaves the domain. */
  readonly outflow: Node;
}

/** `value` in the box `index`, and 0 in the others. */
export function inBox({ model: { g, mesh } }: Surroundings, index: number, value: Node): Node {
  return g.select(g.apply("eq", mesh.centres.region, index), value, 0);
}

/** Balances the flows with the volume of `water` that each box holds. */
export function boxFlows(world: Surroundings, boxes: readonly Box[], water: Node): BoxFlows {
  const { model, lower } = world;
  const { g, mesh, network } = model;
  const between = (from: number, to: number) => mesh.link((_, k) => (k === to ? from : undefined));
  const fromWaters: BoxFlows["fromWaters"][number][] = [];
  const fromBoxes: BoxFlows["fromBoxes"][number][] = [];
  const handedOn: Node[] = [];
  boxes.forEach((box, to) => {
    for (const { kind, from, value } of box.flows) {
      const partner = from.kind === "water" ? network.waters[from.index] : boxes[from.index];
      const stated = g.label(lower(value), `${kind}_${partner.name}`);
      const feed = { flow: inBox(world, to, stated), returns: kind === "exchange" };
      if (from.kind === "water") {
        const name = `${kind} ${network.waters[from.index].name}`;
        fromWaters.push({ ...feed, name, water: from.index });
        continue;
      }
      fromBoxes.push({ ...feed, read: between(from.index, to) });
      // The flow is worked out in the box that states it, and read from there by the other.
      const read = between(to, from.index);
      const flow = inBox(world, from.index, read(stated));
      if (feed.returns) fromBoxes.push({ flow, returns: true, read });
      else handedOn.push(flow);
    }
  });

  const evaporation = mesh.byRegion(
    mesh.centres,
    boxes.map((box) => (box.evaporation ? lower(box.evaporation.value) : g.zero)),
  );
  const oneWay = [...fromWaters, ...fromBoxes].filter(({ returns }) => !returns);
  const inflow = g.total(oneWay.map(({ flow }) => flow));
  const claims = [...handedOn, evaporation, world.rateOfChange(water, "the volume")];
  const outflow = g.sub(inflow, g.total(claims));
  if (claims.some((claim) => claim !== g.zero)) {
    const isShort = g.lt(outflow, g.mul(-ROUNDING, g.total([inflow, ...claims].map(g.abs))));
    boxes.forEach(({ name, at }, index) => {
      const message = `more water leaves, evaporates or is stored in ${name ? `box ${name}` : "the box"} than flows into it`;
      model.require(g.apply("not", inBox(world, index, isShort)), at, message);
    });
  }
  return { fromWaters, fromBoxes, evaporation, outflow };
}
