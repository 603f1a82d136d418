import type { Column, ColumnEnd } from "../../dsl/domain.js";
import type { Expr } from "../../dsl/expression.js";
import type { Node } from "../graph/node.js";
import type { Place } from "../mesh/mesh.js";
import { ratio } from "../model/conditions.js";
import { chainOf, type Side } from "./chain.js";
import { sorbedArrivals } from "./deposits.js";
import { addLateral, fittedFace, stillness } from "./transport.js";
import type { Movement, Surroundings, Transport } from "./transport.js";
import { warnOfEventJumps, warnOfUnnamedWater } from "./warnings.js";

/** Fluxes are per unit of concentration and of bulk area, and positive downward. */
export function columnTransport(world: Surroundings, column: Column): Transport {
  const { model, lower } = world;
  const { g, mesh, network } = model;
  const { width, before, after } = chainOf(world);
  const pointAt = (x: number): Place => ({ position: g.node(x), region: g.zero });
  const [top, bottom] = [pointAt(0), pointAt(column.edges[column.edges.length - 1])];
  const optional = (expr: Expr | undefined, otherwise: number, place?: Place) =>
    expr ? lower(expr, place) : g.node(otherwise);

  const soluteDiffusivity = (k: number, place: Place) =>
    g.add(
      g.div(optional(network.species[k].diffusion, 0, place), lower(column.tortuosity, place)),
      lower(column.soluteMixing, place),
    );

  function peclet(k: number): Node | undefined {
    if (!column.flow || network.species[k].phase !== "water") return undefined;
    const mixing = g.mul(lower(column.waterContent), soluteDiffusivity(k, mesh.centres));
    return g.div(g.mul(g.abs(lower(column.flow)), width), mixing);
  }

  // Steady compaction: as much water, and as much solid, is buried past every depth.
  const buried = (k: number) =>
    g.mul(lower(column.burial, bottom), lower(network.species[k].weight, bottom));
  const arrivalOf = sorbedArrivals(world, column, top, buried);

  function move(k: number): Movement {
    const species = network.species[k];
    const dissolved = species.phase === "water";
    const own = world.concentrations[k];
    const weight = (place?: Place) => lower(species.weight, place);
    const density = (place?: Place) =>
      ratio(model, weight(place), lower(column.waterContent, place));
    const perAmount = g.div(1, g.mul(weight(), width));
    const movement = stillness();
    warnOfEventJumps(model, weight());

    const flowAt = (place: Place) =>
      g.add(buried(k), dissolved ? g.mul(optional(column.flow, 0, place), density(place)) : 0);
    const diffusivity = (place: Place) =>
      dissolved ? soluteDiffusivity(k, place) : lower(column.bioturbation, place);
    const conductance = (side: Side, mixing: Node) =>
      g.div(g.mul(weight(side.place), mixing), side.distance);

    const heldAt = (end: ColumnEnd, place: Place) => {
      const given = end.values.find((value) => value.species === k);
      if (given) return lower(given.value, place);
      return dissolved && end.water !== undefined ? world.water(end.water, place)[k] : undefined;
    };

    function addFace(side: Side, end: ColumnEnd, place: Place, isTop: boolean): void {
      const inflow = isTop ? flowAt(side.place) : g.neg(flowAt(side.place));
      const inner = fittedFace(g, inflow, conductance(side, side.property(diffusivity)));
      const only = (value: Node) => g.select(side.isEnd, value, 0);
      movement.exchanges.push({
        rate: g.select(side.isEnd, 0, g.mul(inner.forward, perAmount)),
        other: side.beyond(own),
      });

      const given = end.fluxes.find((flux) => flux.species === k);
      const arrival = isTop ? arrivalOf(k) : {};
      const held = heldAt(end, place) ?? arrival.held;
      let amount = g.mul(only(inflow), own);
      if (given || (isTop && !dissolved && !held)) {
        const flux = arrival.flux ?? optional(given?.value, 0, place);
        movement.sources.push(g.mul(only(perAmount), flux));
        movement.exchanges.push({ rate: only(g.mul(inflow, perAmount)), other: g.zero });
        amount = g.mul(side.isEnd, flux);
      } else if (held) {
        const halfCell = conductance(side, side.propertyAtEnd(diffusivity));
        const face = fittedFace(g, inflow, isTop && dissolved ? throughLayer(halfCell) : halfCell);
        movement.exchanges.push({ rate: only(g.mul(face.forward, perAmount)), other: held });
        amount = g.add(amount, g.mul(only(face.forward), g.sub(held, own)));
      } else if (
        dissolved &&
        model.estimate(optional(column.flow, 0, place)) * (isTop ? 1 : -1) > 0
      ) {
        warnOfUnnamedWater(model, column.at, isTop ? "top" : "bottom");
      }
      movement.boundaries.push({
        name: isTop ? "top" : "bottom",
        amount,
        end: isTop ? "start" : "end",
      });
    }

    /** The boundary layer is free water, in series with the top half cell. */
    function throughLayer(inside: Node): Node {
      if (!column.boundaryLayer) return inside;
      const free = g.mul(density(top), optional(species.diffusion, 0, top));
      const thickness = lower(column.boundaryLayer, top);
      const resistance = g.select(g.lt(0, thickness), g.div(thickness, free), 0);
      return g.div(1, g.add(g.div(1, inside), resistance));
    }

    function addExchange(name: string, rate: Node, other: Node, end?: "start"): void {
      if (rate === g.zero) return;
      movement.exchanges.push({ rate, other });
      const amount = g.mul(g.mul(rate, g.mul(weight(), width)), g.sub(other, own));
      movement.boundaries.push({ name, amount, end });
    }

    addFace(before, column.top, top, true);
    addFace(after, column.bottom, bottom, false);
    if (!dissolved) return movement;

    const irrigation = g.mul(lower(column.irrigation), optional(species.irrigation, 1));
    const overlying = heldAt(column.top, top);
    if (overlying) addExchange("irrigation", irrigation, overlying, "start");
    else if (irrigation !== g.zero) {
      const message = `irrigation needs the concentration of ${species.name} above the column`;
      model.report.error("no-top-water", message, column.at, { help: "add `top = WATER`" });
    }
    const lateral =
      column.lateral === undefined ? undefined : world.water(column.lateral, mesh.centres)[k];
    const stored = g.mul(width, world.rateOfChange(weight(), "the water content"));
    const gain = g.add(g.sub(flowAt(after.place), flowAt(before.place)), stored);
    addLateral(g, movement, { gain, perAmount, own, lateral });
    if (lateral) addExchange("lateral", optional(column.lateralExchange, 0), lateral);
    return movement;
  }

  return {
    size: width,
    move,
    peclet,
  };
}
