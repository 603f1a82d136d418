import { reachable, Stage, type Node } from "../graph/node.js";
import type { Model } from "../model/model.js";
import type { Program } from "../program/program.js";
import type { Tangent } from "./tangents.js";

/** Refuses the parameters that have no derivative, and warns of those whose derivative would mislead. */
export function checkParameters(
  model: Model,
  { tasks, description, events }: Program,
  chosen: readonly number[],
  tangent: Tangent,
): void {
  const { g, network, report } = model;
  const [from, , , spinup] = tasks.settings
    .slice(network.parameters.length)
    .map(({ value }) => value);
  const assigned = new Set(
    description.events.flatMap(({ parameters }) => parameters.map((k) => g.load("parameters", k))),
  );
  const fixed = reachable(
    [tasks.initial, tasks.rates, tasks.outputs, ...events].flat().map(({ value }) => value),
  ).filter(({ loops }) => !loops);
  chosen.forEach((k, j) => {
    const { name, at, value } = network.parameters[k];
    const moves = (node: Node) => tangent(node)[j] !== g.zero;
    const isThreshold = (node: Node): boolean =>
      node.kind === "apply" &&
      node.stage === Stage.parameters &&
      ["lt", "le"].includes(node.operator) &&
      node.args.some(moves);
    // A choice whose branches follow the parameter is most likely smooth, and one with NaN is a check.
    const isStep = (node: Node) =>
      node.kind === "apply" &&
      (node.operator === "floor"
        ? node.stage === Stage.parameters && moves(node.args[0])
        : node.operator === "select" &&
          !moves(node) &&
          node.args[2] !== g.node(NaN) &&
          reachable(
            [node.args[0]],
            (part) =>
              part.kind === "apply" && ["and", "or", "not", "lt", "le"].includes(part.operator),
          ).some(isThreshold));
    if ([from, spinup].some(moves))
      report.error(
        "moving-start",
        `${name} sets the run's start, its period or its spin-up, so there is no sensitivity to it`,
        at,
        { help: "vary it with `stoich sweep`" },
      );
    if (fixed.some(isStep))
      report.warn(
        "stepwise",
        `${name} moves a threshold of place or of parameters, which changes the result in steps that its sensitivity leaves out`,
        at,
        { help: "make the change smooth, as with tanh(...), or vary it with `stoich sweep`" },
      );
    if (reachable([model.constant(value)]).some((node) => assigned.has(node)))
      report.warn(
        "offset",
        `${name} follows a parameter that an event changes, so its sensitivity is to an amount added to its formula`,
        at,
        { help: "give it a value with --set to hold it through the event" },
      );
  });
}
