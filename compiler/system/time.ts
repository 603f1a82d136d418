import { along } from "../graph/derivative.js";
import { reachable, Stage, type Node } from "../graph/node.js";
import type { Model } from "../model/model.js";
import type { Equations } from "./equations.js";

/** The rate at which the time and each forcing change. */
export function clockRates({ g, network }: Model): Map<Node, Node> {
  const forcings = network.forcings.map(
    (_, k) => [g.load("clock", 1 + 2 * k), g.load("clock", 2 + 2 * k)] as const,
  );
  return new Map([[g.load("clock", 0), g.one], ...forcings]);
}

/** d/dt of a volume, which may follow the time and variables. A jump in it would lose mass. */
export function smoothRateOfChange(system: Equations, node: Node, what: string): Node {
  const { model } = system;
  const { g, network, components, report } = model;
  if (node.stage === Stage.parameters) return g.zero;
  const rates = clockRates(model);
  const at = "at" in network.domain ? network.domain.at : network.at;
  for (const part of reachable([node], (other) => other.stage > Stage.parameters)) {
    if (part.kind === "load" && part.buffer === "state") {
      const variable = network.variables[part.index - components.length];
      if (variable) rates.set(part, system.lower(variable.rate));
      else
        report.error("volume-of-species", `${what} cannot depend on a concentration`, at, {
          help: "make it a `variable`",
        });
    }
    const isForcing = part.kind === "load" && part.buffer === "clock" && part.index > 0;
    const stepped = isForcing && network.forcings[(part.index - 1) >> 1].interpolate === "step";
    const switched =
      part.kind === "apply" &&
      (part.operator === "floor" ||
        (part.operator === "select" && part.args[0].stage > Stage.parameters));
    if (stepped || switched) {
      const message = `${what} can jump in time, and no water flows in or out with a jump`;
      report.warn("volume-jumps", message, at, {
        help: "concentrations are kept across it; a linear forcing conserves mass",
      });
    }
  }
  return along(g, rates)(node);
}
