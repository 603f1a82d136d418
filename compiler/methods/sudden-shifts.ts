import { reachable, Stage, type Node } from "../graph/node.js";
import type { Model } from "../model/model.js";
import type { Conditions } from "../model/conditions.js";

/** Unknowns that follow the equilibria by integration cannot follow a constant that jumps. Says which may. */
export function suddenShift(model: Model, at: Conditions): string | undefined {
  const { g, network, components } = model;
  const assigned = new Set(
    network.events.flatMap(({ parameters, variables, entries }) => [
      ...parameters.map(({ index }) => g.load("parameters", index)),
      ...variables.map(({ index }) => g.load("state", components.length + index)),
      ...(entries.length > 0 ? components.map((_, k) => g.load("state", k)) : []),
    ]),
  );
  network.forcings.forEach(({ interpolate, period }, k) => {
    if (interpolate === "step" || period !== undefined) assigned.add(g.load("clock", 1 + 2 * k));
  });
  const jumps = (node: Node) =>
    assigned.has(node) ||
    (node.kind === "apply" &&
      node.stage > Stage.parameters &&
      ["lt", "le", "floor"].includes(node.operator));
  const shifting = network.equilibria.find(({ lnK }) => reachable([at.lower(lnK)]).some(jumps));
  return (
    shifting && `the constant of ${shifting.name} can jump, and its unknowns cannot jump with it`
  );
}
