import type { Channel, SpeciesValue } from "../../dsl/domain.js";
import type { Span } from "../../dsl/source.js";
import type { Model } from "../model/model.js";

export interface Weir {
  /** The cell just above it. */
  readonly upper: number;
  readonly below: readonly SpeciesValue[];
}

/** Puts each weir on the nearest face between two cells. */
export function weirsOf({ mesh, report }: Model, channels: readonly Channel[]): Weir[] {
  const refuse = (at: Span, message: string) =>
    report.error("weir-needs-cells", message, at, { help: "give the channel more cells" });
  const weirs: Weir[] = [];
  channels.forEach((channel, index) => {
    const inner = mesh.cells.flatMap(({ region, last }, k) => (region === index && !last ? k : []));
    for (const { position, below, at } of channel.weirs) {
      if (inner.length === 0) {
        refuse(at, "a weir needs a cell on each side");
        continue;
      }
      const miss = (k: number) => Math.abs(mesh.cells[k].end - position);
      const upper = inner.reduce((best, k) => (miss(k) < miss(best) ? k : best));
      const taken = weirs.flatMap((other) => (other.upper === upper ? other.below : []));
      if (below.some(({ species }) => taken.some((other) => other.species === species)))
        refuse(at, "two weirs fall between the same two cells");
      weirs.push({ upper, below });
    }
  });
  return weirs;
}
