import type { Graph } from "../graph/graph.js";
import { reachable, Stage, type Node } from "../graph/node.js";
import type { Model } from "../model/model.js";

type Applied = Node & { kind: "apply" };

interface Switch {
  /** Changes when it is thrown: by two if it can hide a window by itself, as `mod` and `abs` can. */
  readonly standing: Node;
  /** Passes zero there. */
  readonly margin: Node;
}

function switchOf(g: Graph, node: Applied): Switch | undefined {
  const [a, b] = node.args;
  switch (node.operator) {
    case "lt":
    case "le":
      return { standing: node, margin: g.sub(a, b) };
    case "min":
    case "max":
      return { standing: g.lt(a, b), margin: g.sub(a, b) };
    case "abs":
      return { standing: g.mul(2, g.lt(a, 0)), margin: a };
    case "floor":
      return { standing: g.mul(2, node), margin: g.apply("sin", g.mul(Math.PI, a)) };
    default:
      return undefined;
  }
}

/** In a rate, `max(0, [B] - c)` turns something on. Other uses of `min` and `max` only bend it. */
function onlyBends(g: Graph, { operator, args }: Applied): boolean {
  const isLimit = operator === "min" || operator === "max";
  return isLimit && (!args.includes(g.zero) || args.some(({ kind }) => kind === "load"));
}

/**
 * The switches on the state that the file writes: how those of the rates and events stand, and the
 * margins of all. The first `decisive` margins are those of events and requirements, and those
 * within what a rate compares.
 */
export function stateSwitchesOf(
  { g, written }: Model,
  roots: Record<"change" | "triggers" | "required", readonly Node[]>,
): { switches: Node[]; margins: Node[]; decisive: number } {
  const within = (from: readonly Node[]) =>
    reachable(from, (node) => node.stage === Stage.state).filter(
      (node): node is Applied => node.kind === "apply" && written.has(node),
    );
  const each = (part: keyof Switch, nodes: readonly Applied[]) => [
    ...new Set(nodes.flatMap((node) => switchOf(g, node)?.[part] ?? [])),
  ];
  const sharp = within([...roots.change, ...roots.triggers]).filter((node) => !onlyBends(g, node));
  const compared = sharp.flatMap(({ operator, args }) =>
    ["lt", "le"].includes(operator) ? args : [],
  );
  const decisive = within([...roots.triggers, ...roots.required, ...compared]);
  const margins = each("margin", [...decisive, ...sharp]);
  // A bell such as exp(-u^2) is flat away from its peak, so its exponent is followed too.
  const exponents = within(margins).flatMap(({ operator, args }) =>
    operator === "exp" ? args : [],
  );
  return {
    switches: each("standing", sharp),
    margins: [...new Set([...margins, ...exponents])],
    decisive: each("margin", decisive).length,
  };
}
