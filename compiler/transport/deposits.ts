// The solids that arrive at the top of a column bring what they have sorbed from the water above.

import type { Column } from "../../dsl/domain.js";
import { carriersOf } from "../canonical/sites.js";
import type { Node } from "../graph/node.js";
import type { Place } from "../mesh/mesh.js";
import type { Surroundings } from "./transport.js";

/** A burial that stands in for none. It divides the deposits and multiplies what they hold, and so cancels. */
const SLOWEST = 1e-30;

export interface Arrival {
  /** A concentration that is held at the top, or else a flux. */
  readonly held?: Node;
  readonly flux?: Node;
}

/** `buried` is the flux of a solid for each unit of its concentration. */
export function sorbedArrivals(
  world: Surroundings,
  column: Column,
  top: Place,
  buried: (species: number) => Node,
): (species: number) => Arrival {
  const { model, lower } = world;
  const { g, network } = model;
  const { water, values, fluxes } = column.top;
  const givenIn = (list: typeof values, k: number) => list.find(({ species }) => species === k);
  const flow = (k: number) =>
    g.max(buried(k), g.mul(SLOWEST, lower(network.species[k].weight, top)));
  function arriving(k: number): Node {
    const [held, flux] = [givenIn(values, k), givenIn(fluxes, k)];
    return held ? lower(held.value, top) : flux ? g.div(lower(flux.value, top), flow(k)) : g.zero;
  }
  let loaded: readonly Node[] | undefined;
  return (k) => {
    if (!network.species[k].isSorbed || (givenIn(values, k) ?? givenIn(fluxes, k))) return {};
    const carriers = carriersOf(network, k);
    const isHeld = carriers.some((j) => givenIn(values, j));
    if (!isHeld && buried(k) === g.zero && !carriers.some((j) => givenIn(fluxes, j))) return {};
    if (water === undefined) {
      const message =
        "the solids that arrive at the top have nothing sorbed, since no water stands there";
      model.report.warn("bare-solids", message, column.at, {
        help: "add `top = WATER`, or a deposit of each sorbed species",
      });
      return {};
    }
    loaded ??= world.loaded(water, top, arriving);
    return isHeld ? { held: loaded[k] } : { flux: g.mul(flow(k), loaded[k]) };
  };
}
