import type { Domain } from "../../dsl/domain.js";
import { locationOf } from "../../dsl/source.js";
import type { Build } from "../../library/build.js";
import { read } from "../../library/pipeline.js";
import { brief, located, StoichError } from "../../runtime/errors.js";
import { excessDispersion } from "./peclet.js";

/** A front is unresolved where a species changes by more than this share of its largest value from one cell to the next. */
const LARGEST_JUMP = 0.5;
/** A species is too scarce to matter below this share of its own unit. */
const SCARCE = 1e-12;
/** Finer grids than this are not solved for a check. */
const MAX_CELLS = 2000;

/** The positions in a region where a jump is meant: at an inflow, a load, a weir or a junction. */
function pointsIn(domain: Domain, region: number): number[] {
  if (domain.kind !== "channels") return [];
  const { inflows, loads, weirs } = domain.channels[region];
  const junctions = domain.channels.flatMap(({ joins }) =>
    joins?.channel === region ? [joins] : [],
  );
  return [...inflows, ...loads, ...weirs, ...junctions].map(({ position }) => position);
}

/** Warns of a grid that smears moving fronts, or does not resolve those of the steady state. */
export function unresolvedFronts(build: Build, parameters: ReadonlyMap<number, number>): string[] {
  const { network, recipe } = build;
  if (network.domain.kind !== "column" && network.domain.kind !== "channels") return [];
  const byName = [...parameters].map(([k, value]) => [network.parameters[k].name, value] as const);
  const asSet = byName.length > 0 ? read({ ...recipe, parameters: new Map(byName) }) : build;
  return [...excessDispersion(asSet.network), ...steadyFronts(build, parameters)];
}

/** The sharpest front in each column or channel, if the grid does not resolve it. */
function steadyFronts(
  { network, simulator }: Build,
  parameters: ReadonlyMap<number, number>,
): string[] {
  const { domain, species, units } = network;
  const { kernel, workspace, routines } = simulator.problem;
  const regions =
    domain.kind === "column" ? [domain] : domain.kind === "channels" ? domain.channels : [];
  if (kernel.cells > MAX_CELLS) return [];
  try {
    simulator.steady({ parameters });
  } catch (error) {
    if (error instanceof StoichError) return [];
    throw error;
  }
  routines.speciate();
  let first = 0;
  return regions.flatMap(({ edges, at }, region) => {
    const points = pointsIn(domain, region);
    const fronts = species.flatMap(({ name, unit }, k) => {
      const profile = workspace.species.subarray(
        k * kernel.cells + first,
        k * kernel.cells + first + edges.length - 1,
      );
      const largest = Math.max(...profile);
      const jumps = [...profile.subarray(1)].map((value, i) => {
        const isMeant = points.some((x) => Math.abs(x - edges[i + 1]) <= edges[i + 1] - edges[i]);
        return isMeant ? 0 : Math.abs(value - profile[i]) / largest;
      });
      const jump = Math.max(0, ...jumps);
      return largest > SCARCE * unit.scale && jump > LARGEST_JUMP
        ? [{ name, jump, x: edges[jumps.indexOf(jump) + 1] }]
        : [];
    });
    first += edges.length - 1;
    if (fronts.length === 0) return [];
    const { name, jump, x } = fronts.reduce((a, b) => (b.jump > a.jump ? b : a));
    const message = `the grid is too coarse for the front of ${name} at x = ${brief(x, units.length)}: at steady state it changes by ${Math.round(100 * jump)}% of its largest value from one cell to the next`;
    const help = `use more \`cells\`${domain.kind === "column" ? " or a smaller `first`" : ""}; --refine shows how much the results move`;
    return [located(locationOf(at), "warning", message, help)];
  });
}
