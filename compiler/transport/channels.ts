import type { Channel } from "../../dsl/domain.js";
import type { Node } from "../graph/node.js";
import type { Place } from "../mesh/mesh.js";
import { chainOf, type Side } from "./chain.js";
import { riverOf, type Point } from "./river.js";
import { addSettling } from "./settling.js";
import { addLateral, fittedFace, stillness } from "./transport.js";
import type { Movement, Surroundings, Transport } from "./transport.js";
import { warnOfEventJumps, warnOfUnnamedWater } from "./warnings.js";
import { weirsOf } from "./weirs.js";

/** One species on its way through the channels. */
interface Cargo {
  readonly species: number;
  readonly own: Node;
  /** The amount per volume for each unit of concentration. */
  readonly weight: Node;
  readonly movement: Movement;
}

/** Flows are volumes per time, and a face's `inflow` is positive into its cell. */
export function channelTransport(world: Surroundings, channels: readonly Channel[]): Transport {
  const { model, lower } = world;
  const { g, mesh, network } = model;
  const { width, before, after } = chainOf(world);
  const river = riverOf(world, channels);
  const weirs = weirsOf(model, channels);

  const areaAt = (place: Place) => river.each(place, ({ area }) => lower(area, place));
  const dispersionAt = (place: Place) =>
    river.each(place, ({ dispersion }) => lower(dispersion, place));
  const mixingAt = (place: Place) => g.mul(areaAt(place), dispersionAt(place));
  const size = g.mul(areaAt(mesh.centres), width);
  const floor = { size, isOpen: g.one, isBed: g.one, fromAbove: () => g.zero };

  function faceOf(side: Side, name: "before" | "after") {
    const isWeir = mesh.attribute("is_weir", (_, k) =>
      weirs.some(({ upper }) => upper === (name === "after" ? k : k - 1)),
    );
    const discharge = g.add(river.ownDischarge(side.place), river.addedDischarge(name));
    const inflow = name === "before" ? discharge : g.neg(discharge);
    const conductance = g.select(isWeir, 0, g.div(side.property(mixingAt), side.distance));
    return { discharge, inflow, ...fittedFace(g, inflow, conductance) };
  }
  const faces = { start: faceOf(before, "before"), end: faceOf(after, "after") };

  /** What must come in from the side for the water to balance. */
  const gain = g.add(
    g.sub(river.ownDischarge(after.place), river.ownDischarge(before.place)),
    g.mul(width, world.rateOfChange(areaAt(mesh.centres), "the cross-section")),
  );

  function exchange({ movement }: Cargo, where: Node, flow: Node, other: Node): void {
    movement.exchanges.push({ rate: g.select(where, g.div(flow, size), 0), other });
  }

  function addLoads({ species, weight, movement }: Cargo, index: number): void {
    for (const load of channels[index].loads.filter((load) => load.species === species)) {
      const { isHere, place } = river.pointAt(index, load.position);
      const amount = g.select(isHere, lower(load.value, place), 0);
      movement.sources.push(g.div(amount, g.mul(weight, size)));
      movement.boundaries.push({ name: "load", amount });
    }
  }

  function addInnerFaces(cargo: Cargo): void {
    const { species, own, weight, movement } = cargo;
    let passing = own;
    for (const { upper, below } of weirs) {
      const given = below.find((value) => value.species === species);
      if (!given) continue;
      const isAbove = mesh.attribute("is_here", (_, k) => k === upper);
      passing = g.select(isAbove, lower(given.value), passing);
    }
    const amount = g.mul(g.mul(weight, g.max(faces.end.discharge, 0)), g.sub(passing, own));
    movement.boundaries.push({ name: "weirs", amount });
    exchange(cargo, g.apply("not", before.isEnd), faces.start.forward, before.beyond(passing));
    exchange(cargo, g.apply("not", after.isEnd), faces.end.forward, after.beyond(own));
  }

  function addOpenEnd(cargo: Cargo, index: number, end: "start" | "end"): void {
    const { species, own, weight, movement } = cargo;
    const field = end === "start" ? "upstream" : "downstream";
    const { isHere, place, cell } = end === "start" ? river.headOf(index) : river.mouthOf(index);
    const { name, at, [field]: water } = channels[index];
    const other = water === undefined ? own : world.water(water, place)[species];
    const { inflow, forward } = faces[end];
    if (water === undefined && model.estimate(inflow, cell) > 0)
      warnOfUnnamedWater(model, at, field);
    exchange(cargo, isHere, forward, other);
    const flux = g.add(g.mul(inflow, own), g.mul(forward, g.sub(other, own)));
    movement.boundaries.push({
      name: name ? `${field} of ${name}` : field,
      amount: g.select(isHere, g.mul(weight, flux), 0),
      end,
    });
  }

  /** A tributary's last face leads into the cell of the junction. */
  function addJunction(cargo: Cargo, mouth: Point, junction: Point): void {
    const toJunction = mesh.link((_, k) => (k === mouth.cell ? junction.cell : undefined));
    const toMouth = mesh.link((_, k) => (k === junction.cell ? mouth.cell : undefined));
    exchange(cargo, mouth.isHere, faces.end.forward, toJunction(cargo.own));
    exchange(cargo, junction.isHere, toMouth(faces.end.backward), toMouth(cargo.own));
  }

  function addInflows(cargo: Cargo, index: number): void {
    for (const { water, position, value } of channels[index].inflows) {
      const { isHere, place } = river.pointAt(index, position);
      const [flow, other] = [lower(value, place), world.water(water, place)[cargo.species]];
      exchange(cargo, isHere, flow, other);
      cargo.movement.boundaries.push({
        name: `inflow ${network.waters[water].name}`,
        amount: g.select(isHere, g.mul(cargo.weight, g.mul(flow, other)), 0),
      });
    }
  }

  function move(species: number): Movement {
    const [own, weight] = [world.concentrations[species], lower(network.species[species].weight)];
    const movement = stillness();
    const cargo = { species, own, weight, movement };
    const capacity = g.mul(weight, size);
    warnOfEventJumps(model, capacity);
    addSettling(world, floor, species, movement);
    channels.forEach((_, index) => addLoads(cargo, index));
    if (network.species[species].phase === "bed") {
      const amount = g.mul(world.rateOfChange(capacity, "the cross-section"), own);
      movement.boundaries.push({ name: "growth of the bed", amount });
      return movement;
    }
    if (weight.varies) {
      const message = "a density must be the same all along the channels";
      const help = "discharge is a volume, so mass would not balance where the density changes";
      model.report.error("density-varies", message, channels[0].at, { help });
    }

    addInnerFaces(cargo);
    channels.forEach(({ joins }, index) => {
      addOpenEnd(cargo, index, "start");
      addInflows(cargo, index);
      if (!joins) addOpenEnd(cargo, index, "end");
      else addJunction(cargo, river.mouthOf(index), river.pointAt(joins.channel, joins.position));
    });
    const lateral = river.each(mesh.centres, ({ lateral: water }) =>
      water === undefined ? own : world.water(water, mesh.centres)[species],
    );
    const perAmount = g.div(1, capacity);
    addLateral(g, movement, { gain: g.mul(weight, gain), perAmount, own, lateral });
    return movement;
  }

  function peclet(species: number): Node | undefined {
    if (network.species[species].phase === "bed") return undefined;
    const discharge = g.abs(g.mul(0.5, g.add(faces.start.discharge, faces.end.discharge)));
    return g.div(g.mul(discharge, width), mixingAt(mesh.centres));
  }

  return { size, move, peclet };
}
