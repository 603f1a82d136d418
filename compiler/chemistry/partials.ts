// The chain rule in named steps. A value of one level is differentiated by what it reads of the
// levels below, and those by what they read in turn: ∂rate/∂total = Σ ∂rate/∂species × ∂species/∂total.

import { combined, derivativeName, differentiator, NO_GRADIENT } from "../graph/derivative.js";
import type { Differentiator, Gradient } from "../graph/derivative.js";
import type { Graph } from "../graph/graph.js";
import { Stage, type Node } from "../graph/node.js";

export class Partials {
  private readonly levels = new Map<Node, number>();
  private readonly differentiators: Differentiator[] = [];
  /** What the partial derivatives are taken by. A key is a place in this list. */
  private readonly inputs: Node[] = [];
  private readonly keys = new Map<Node, number>();

  /** `nameOf` names the directions of the whole derivative. */
  constructor(
    private readonly g: Graph,
    levels: readonly (readonly Node[])[],
    private readonly nameOf: (key: number) => string | undefined,
  ) {
    levels.forEach((nodes, level) =>
      nodes.forEach((node) => {
        if (node.kind === "apply" && !this.levels.has(node)) this.levels.set(node, level);
      }),
    );
  }

  /**
   * The gradient of a value of some level, given `whole`, which differentiates what that reads.
   * Its negative keys are directions that need no steps, such as time.
   */
  of(node: Node, whole: Differentiator): Gradient | undefined {
    const { g } = this;
    const level = this.levels.get(node);
    if (level === undefined) return undefined;
    const name = g.labels.get(node)?.name;
    const named = (slope: Node, by: string | undefined) =>
      name && by && slope.kind !== "constant" ? g.alias(slope, derivativeName(name, by)) : slope;
    const partials = [
      ...(this.differentiators[level] ??= this.differentiatorOf(level, whole))(node),
    ];
    const byInput = new Map<string | undefined, Node>();
    const terms = partials.map(([key, partial]): [Node, Gradient] => {
      if (key < 0) return [partial, new Map([[key, g.one]])];
      const by = g.labels.get(this.inputs[key])?.name;
      const isNamed = g.labels.get(partial)?.name === derivativeName(name ?? "", by ?? "");
      // A species' share of its total already has the better name.
      const slope =
        isNamed || (level === 0 && g.labels.has(partial)) ? partial : named(partial, by);
      byInput.set(by, slope);
      return [slope, whole(this.inputs[key])];
    });
    const gradient = [...combined(g, terms)].map(([key, slope]) => {
      const by = this.nameOf(key);
      return [key, byInput.get(by) === slope ? slope : named(slope, by)] as const;
    });
    return new Map(gradient);
  }

  private differentiatorOf(level: number, whole: Differentiator): Differentiator {
    const { g, inputs, keys } = this;
    const keyOf = (node: Node) =>
      keys.get(node) ?? (keys.set(node, inputs.length), inputs.push(node) - 1);
    const seed = (node: Node) => {
      if (node.stage === Stage.parameters) return NO_GRADIENT;
      if (node.stage === Stage.time) return whole(node);
      const isInput = node.kind !== "apply" || (this.levels.get(node) ?? level) < level;
      return isInput ? new Map([[keyOf(node), g.one]]) : undefined;
    };
    const nameOf = (key: number) => (key < 0 ? this.nameOf(key) : g.labels.get(inputs[key])?.name);
    const plain = differentiator(g, seed, nameOf);
    const closed = (node: Node) => {
      const slopes = [...(g.closedSlopes.get(node) ?? [])].map(
        ([by, slope]) => [keyOf(by), slope] as const,
      );
      return slopes.length > 0 ? new Map([...plain(node), ...slopes]) : undefined;
    };
    return level > 0 ? plain : differentiator(g, (node) => seed(node) ?? closed(node), nameOf);
  }
}
