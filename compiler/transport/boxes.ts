import type { Box } from "../../dsl/domain.js";
import type { Node } from "../graph/node.js";
import { ratio } from "../model/conditions.js";
import { boxFlows, inBox, type BoxFlows } from "./box-flows.js";
import { addSettling } from "./settling.js";
import { stillness, type Movement, type Surroundings, type Transport } from "./transport.js";
import { warnOfEventJumps } from "./warnings.js";

export function boxTransport(world: Surroundings, boxes: readonly Box[]): Transport {
  const { model, lower } = world;
  const { g, mesh, network } = model;
  const each = (value: (box: Box) => Node) => mesh.byRegion(mesh.centres, boxes.map(value));
  const size = g.label(
    each((box) => lower(box.volume.value)),
    "volume",
  );
  const porosity = each((box) => (box.porosity ? lower(box.porosity) : g.one));
  const water = g.mul(size, porosity);
  // A flow may read `above`, so it is lowered only once this transport exists.
  let balanced: BoxFlows | undefined;

  const upper = mesh.link((_, k) => boxes[k].under);
  const isCovered = mesh.attribute("is_covered", (_, k) => boxes[k].under !== undefined);
  const floor = {
    size,
    isOpen: mesh.attribute("is_open", (_, k) => !boxes[k].porosity),
    isBed: mesh.attribute("is_bed", (_, k) => !boxes.some((box) => box.under === k)),
    fromAbove: (node: Node) => g.select(isCovered, upper(node), 0),
  };

  function move(k: number): Movement {
    const flows = (balanced ??= boxFlows(world, boxes, water));
    const { phase, weight, temperature } = network.species[k];
    const own = world.concentrations[k];
    /** The amount in the box for each unit of concentration. */
    const capacity = g.mul(lower(weight), size);
    /** 1 where the species goes with the water. */
    const carried = phase === "solid" ? floor.isOpen : g.node(+(phase === "water"));
    const turnover = (flow: Node) => g.mul(carried, g.div(flow, water));
    const amountIn = (flow: Node, value: Node) => g.mul(g.mul(turnover(flow), capacity), value);
    const movement = stillness();
    const { exchanges, sources, boundaries } = movement;
    warnOfEventJumps(model, capacity);

    addSettling(world, floor, k, movement);
    boxes.forEach(({ loads }, index) => {
      for (const { value } of loads.filter(({ species }) => species === k)) {
        const amount = inBox(world, index, lower(value));
        sources.push(g.div(amount, capacity));
        boundaries.push({ name: "load", amount });
      }
    });
    for (const { name, flow, returns, water } of flows.fromWaters) {
      const other = world.water(water, mesh.centres)[k];
      exchanges.push({ rate: turnover(flow), other, from: network.waters[water].name });
      boundaries.push({ name, amount: amountIn(flow, returns ? g.sub(other, own) : other) });
    }

    // A volume of water need not carry as much in two boxes: their densities may differ, and it
    // carries no solids in a porous one. An exchange moves what it can carry both ways, and a
    // one-way flow delivers what it left with.
    const here = g.mul(carried, ratio(model, lower(weight), porosity));
    for (const { flow, returns, read } of flows.fromBoxes) {
      const [there, other] = [read(here), read(own)];
      const isUneven = there !== here;
      const rate =
        returns && isUneven ? g.div(g.mul(flow, g.min(here, there)), capacity) : turnover(flow);
      exchanges.push({ rate, other });
      if (returns || !isUneven) continue;
      sources.push(g.mul(g.div(g.mul(flow, g.sub(there, here)), capacity), other));
    }

    if (temperature)
      boundaries.push({ name: "evaporation", amount: g.neg(amountIn(flows.evaporation, own)) });
    else sources.push(g.mul(turnover(flows.evaporation), own));
    boundaries.push({ name: "outflow", amount: g.neg(amountIn(flows.outflow, own)) });
    // What stays behind keeps its concentration as the box grows, so the new part brings its share.
    const growth = g.mul(g.sub(1, carried), world.rateOfChange(capacity, "the volume"));
    boundaries.push({ name: "growth of the bed", amount: g.mul(growth, own) });
    return movement;
  }

  return { size, move };
}
