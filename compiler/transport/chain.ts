import { partsFirst } from "../../dsl/expressions/walk.js";
import { Stage, type Node } from "../graph/node.js";
import type { Place } from "../mesh/mesh.js";
import { centreOf } from "../mesh/mesh.js";
import type { Surroundings } from "./transport.js";

/** One of the two faces of every cell in a column or a channel. */
export interface Side {
  readonly place: Place;
  /** 1 where the face is an end of the chain. */
  readonly isEnd: Node;
  /** To the next centre, or to the face where it is an end. */
  readonly distance: Node;
  /** Reads a node in the cell beyond the face. */
  beyond(node: Node): Node;
  /** A property on the face: itself there, or the mean of two cells if it depends on the state. */
  property(at: (place: Place) => Node): Node;
  /** The same where the face is an end. It reads no other cell, so that a flux there does not. */
  propertyAtEnd(at: (place: Place) => Node): Node;
}

export interface Chain {
  readonly width: Node;
  readonly before: Side;
  readonly after: Side;
}

export function chainOf(world: Surroundings): Chain {
  const { g, mesh } = world.model;
  const side = (name: string, step: number, edge: "start" | "end", end: "first" | "last"): Side => {
    const place = {
      position: mesh.attribute(`x_${name}`, (cell) => cell[edge]),
      region: mesh.centres.region,
    };
    const isEnd = mesh.attribute(`is_${end}`, (cell) => cell[end]);
    const beyond = mesh.link((cell, k) => (cell[end] ? undefined : k + step));
    return {
      place,
      isEnd,
      beyond,
      distance: mesh.attribute(`distance_${name}`, (cell, k) =>
        Math.abs((cell[end] ? cell[edge] : centreOf(mesh.cells[k + step])) - centreOf(cell)),
      ),
      property(at) {
        const own = at(mesh.centres);
        if (own.stage < Stage.state) return at(place);
        return g.select(isEnd, own, g.mul(0.5, g.add(own, beyond(own))));
      },
      propertyAtEnd(at) {
        const own = at(mesh.centres);
        return own.stage < Stage.state ? at(place) : own;
      },
    };
  };
  const [before, after] = [side("before", -1, "start", "first"), side("after", 1, "end", "last")];
  requireOnFaces(world, [before, after]);
  return { width: mesh.attribute("dx", ({ start, end }) => end - start), before, after };
}

const OF_CELLS = new Set([
  "beyond",
  "flux",
  "integral",
  "sample",
  "contribution",
  "equilibriumRate",
]);

/** Properties are read on the faces too, so their bounds must hold there as at the centres. */
function requireOnFaces({ model, lower }: Surroundings, sides: readonly Side[]): void {
  for (const { holds, at, message } of model.network.requirements) {
    // The transport is still being built, and these have no value on a face.
    if (partsFirst(holds).some(({ kind }) => OF_CELLS.has(kind))) continue;
    const atCentres = lower(holds);
    if (!atCentres.varies || atCentres.stage >= Stage.state) continue;
    const [first, second] = sides.map(({ place }) => lower(holds, place));
    if (first !== atCentres) model.require(model.g.and(first, second), at, message);
  }
}
