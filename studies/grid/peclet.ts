// The fitted scheme mixes like a dispersion D (Pe/2) coth(Pe/2), where Pe = |u| dx / D is a cell's
// Péclet number. That is harmless to a conservative substance at steady state, but it spreads
// pulses and reaction fronts.

import { Model } from "../../compiler/model/model.js";
import { System } from "../../compiler/system/system.js";
import type { Network } from "../../dsl/network.js";
import { locationOf } from "../../dsl/source.js";
import { brief, located } from "../../runtime/errors.js";

/** Here the scheme adds as much dispersion as the file states. */
const LARGEST_PECLET = 3.83;
/** A shorter share of the length is let pass, since dispersion often fades out toward one end. */
const SHORT = 0.1;
/** At most about this many cells of a column or channel are looked at. */
const MAX_SAMPLES = 200;

/** Warns where the grid disperses more than the file does, at the start of the run. */
export function excessDispersion(network: Network): string[] {
  const { domain, species, units } = network;
  const regions =
    domain.kind === "channels" ? domain.channels : domain.kind === "column" ? [domain] : [];
  const model = new Model(network);
  const { transport } = new System(model);
  const numbers = [...new Set(species.flatMap((_, k) => transport.peclet?.(k) ?? []))];
  return regions.flatMap(({ edges, at }, region) => {
    const count = edges.length - 1;
    const first = model.mesh.cells.findIndex((cell) => cell.region === region);
    const stride = Math.ceil(count / MAX_SAMPLES);
    const stretches = Array.from({ length: Math.ceil(count / stride) }, (_, look) => {
      const cell = look * stride;
      // Where no dispersion is stated, no grid would be fine enough.
      const finite = numbers
        .map((one) => model.estimate(one, first + cell))
        .filter(Number.isFinite);
      const length = edges[Math.min(count, cell + stride)] - edges[cell];
      return { x: (edges[cell] + edges[cell + 1]) / 2, length, peclet: Math.max(0, ...finite) };
    });
    let passed = 0;
    const { x, peclet } =
      stretches
        .sort((a, b) => b.peclet - a.peclet)
        .find(({ length }) => (passed += length) >= SHORT * (edges[count] - edges[0])) ??
      stretches[0];
    if (peclet <= LARGEST_PECLET) return [];
    const factor = peclet / 2 / Math.tanh(peclet / 2);
    const [shown, times] = [peclet, factor].map((value) => Number(value.toPrecision(3)));
    const message = `the grid is too coarse for the flow: the cell Péclet number is ${shown} at x = ${brief(x, units.length)}, so the scheme disperses ${times} times as much as the file says`;
    const help = `use ${Math.ceil((count * peclet) / LARGEST_PECLET)} \`cells\` or more; --refine shows how much the results move`;
    return [located(locationOf(at), "warning", message, help)];
  });
}
