import type { Span } from "../../dsl/source.js";
import { reachable, type Node } from "../graph/node.js";
import type { Model } from "../model/model.js";

/** An event keeps concentrations, so one that resizes a cell or a phase makes or loses mass. */
export function warnOfEventJumps({ network, components, report }: Model, capacity: Node): void {
  if (network.events.length === 0) return;
  const inputs = reachable([capacity], () => true).flatMap((node) =>
    node.kind === "load" ? [node] : [],
  );
  const reads = (buffer: string, index: number) =>
    inputs.some((input) => input.buffer === buffer && input.index === index);
  for (const { parameters, variables, at } of network.events) {
    const [cause] = [
      ...parameters.flatMap(({ index }) =>
        reads("parameters", index) ? [network.parameters[index]] : [],
      ),
      ...variables.flatMap(({ index }) =>
        reads("state", components.length + index) ? [network.variables[index]] : [],
      ),
    ];
    if (!cause) continue;
    report.warn(
      "volume-jumps",
      `by assigning ${cause.name}, this event resizes the domain or a phase, and no water flows in or out with it`,
      at,
      {
        help: "concentrations are kept across it, so amounts jump and budgets do not close; a gradual change conserves mass",
      },
    );
  }
}

/** With no gradient at an inlet, whatever the cell there makes or gets is never flushed out. */
export function warnOfUnnamedWater({ report }: Model, at: Span, end: string): void {
  const message = `water flows in at the ${end} end, and takes the composition already there`;
  report.warn("inlet", message, at, { help: `add ${end} = WATER to say what enters` });
}
