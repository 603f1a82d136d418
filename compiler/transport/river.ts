import type { Channel } from "../../dsl/domain.js";
import type { Node } from "../graph/node.js";
import type { Place } from "../mesh/mesh.js";
import type { Surroundings } from "./transport.js";

/** A position on one channel, and the cell that holds it. */
export interface Point {
  readonly place: Place;
  readonly cell: number;
  /** 1 in that cell. */
  readonly isHere: Node;
}

/** The channels of a domain as a tree of flowing water. */
export interface River {
  /** A position on a face belongs to the cell below it. */
  pointAt(channel: number, x: number): Point;
  headOf(channel: number): Point;
  mouthOf(channel: number): Point;
  /** In each cell, the value for the channel that it lies in. */
  each(place: Place, value: (channel: Channel) => Node): Node;
  /** The channels' own discharge, without inflows and tributaries. */
  ownDischarge(place: Place): Node;
  /** What inflows and tributaries add to the discharge through one face of each cell. */
  addedDischarge(face: "before" | "after"): Node;
}

export function riverOf({ model, lower }: Surroundings, channels: readonly Channel[]): River {
  const { g, mesh } = model;
  const pointAt = (channel: number, x: number): Point => {
    const cell = mesh.cells.findIndex(
      ({ region, end, last }) => region === channel && (x < end || last),
    );
    return {
      place: { position: g.node(x), region: g.node(channel) },
      cell,
      get isHere() {
        return mesh.attribute("is_here", (_, k) => k === cell);
      },
    };
  };
  const headOf = (channel: number) => pointAt(channel, channels[channel].edges[0]);
  const mouthOf = (channel: number) => pointAt(channel, channels[channel].edges.at(-1) ?? 0);
  const each: River["each"] = (place, value) => mesh.byRegion(place, channels.map(value));
  const ownDischarge = (place: Place) => each(place, ({ discharge }) => lower(discharge, place));

  /** All that flows into a channel at points: named waters, and the channels that join it. */
  function arrivalsIn(channel: number): { cell: number; flow: Node }[] {
    const inflows = channels[channel].inflows.map(({ position, value }) => {
      const { cell, place } = pointAt(channel, position);
      return { cell, flow: lower(value, place) };
    });
    const tributaries = channels.flatMap(({ joins }, other) => {
      if (joins?.channel !== channel) return [];
      const gathered = arrivalsIn(other).map(({ flow }) => flow);
      const flow = g.total([ownDischarge(mouthOf(other).place), ...gathered]);
      return [{ cell: pointAt(channel, joins.position).cell, flow }];
    });
    return [...inflows, ...tributaries];
  }
  const arrivals = channels.flatMap((_, channel) => arrivalsIn(channel));

  const addedDischarge: River["addedDischarge"] = (face) =>
    g.total(
      arrivals.map(({ cell, flow }) => {
        const first = face === "after" ? cell : cell + 1;
        const isBelow = mesh.attribute(
          "is_below",
          ({ region }, k) => region === mesh.cells[cell].region && k >= first,
        );
        return g.mul(isBelow, flow);
      }),
    );

  return { pointAt, headOf, mouthOf, each, ownDischarge, addedDischarge };
}
