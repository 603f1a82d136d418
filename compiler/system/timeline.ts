import type { Timeline } from "../../runtime/kernel.js";
import type { Graph } from "../graph/graph.js";
import { reachable, Stage, type Node } from "../graph/node.js";

/** An exponential is marked where its argument passes -1, and every 6 from there down to -25. */
const EXPONENT = { least: -25, offset: 1, spacing: 6 };
/** A smooth step is marked across its whole width. */
const SMOOTH_STEP = { width: 6, spacing: 3 };

/** A value that changes, in steps, wherever `node` has a kink or does something brief. */
function landmarkOf(g: Graph, node: Node & { kind: "apply" }): Node | undefined {
  const [a, b] = node.args;
  const floor = (value: Node, spacing: number) => g.apply("floor", g.div(value, spacing));
  switch (node.operator) {
    case "min":
    case "max":
      return g.lt(a, b);
    case "abs":
      return g.lt(a, 0);
    case "sin":
      return floor(g.add(a, Math.PI / 2), Math.PI);
    case "cos":
      return floor(a, Math.PI);
    case "exp":
      return floor(
        g.add(g.clamp(a, EXPONENT.least, -EXPONENT.least), EXPONENT.offset),
        EXPONENT.spacing,
      );
    case "tanh":
    case "erf":
      return floor(g.clamp(a, -SMOOTH_STEP.width, SMOOTH_STEP.width), SMOOTH_STEP.spacing);
    default:
      return undefined;
  }
}

/**
 * The switches in time among what `roots` read, and the values of parameters that they need.
 * Those go in the shared slots from `firstSlot` on.
 */
export function timelineOf(g: Graph, roots: readonly Node[], firstSlot: number) {
  const ofTimeAlone = new Set<Node>();
  const isOpen = (node: Node) =>
    ofTimeAlone.has(node) || (node.stage === Stage.parameters && !node.varies && !node.loops);
  const jumps = new Set<Node>();
  const landmarks = new Set<Node>();
  for (const node of reachable(roots, (other) => other.stage > Stage.parameters)) {
    if (node.kind === "load" && node.buffer === "clock") ofTimeAlone.add(node);
    if (node.kind !== "apply" || !node.args.every(isOpen)) continue;
    ofTimeAlone.add(node);
    if (["lt", "le", "eq", "floor"].includes(node.operator)) jumps.add(node);
    const landmark = landmarkOf(g, node);
    if (landmark) landmarks.add(landmark);
  }

  const inputs: Node[] = [];
  const steps: Timeline["steps"][number][] = [];
  const positions = new Map<Node, number>();
  const positionOf = (node: Node): number => {
    let position = positions.get(node);
    if (position === undefined) positions.set(node, (position = steps.push(stepOf(node)) - 1));
    return position;
  };
  const stepOf = (node: Node): Timeline["steps"][number] => {
    if (node.kind === "constant") return ["constant", node.value];
    if (node.stage === Stage.parameters) return ["shared", firstSlot + inputs.push(node) - 1];
    if (node.kind === "apply") return [node.operator, ...node.args.map(positionOf)];
    return ["clock", node.kind === "load" ? node.index : 0];
  };
  reachable([...jumps, ...landmarks], (node) => node.stage > Stage.parameters).forEach(positionOf);
  const timeline: Timeline = {
    steps,
    jumps: [...jumps].map(positionOf),
    landmarks: [...landmarks].map(positionOf),
  };
  return { timeline, inputs };
}
