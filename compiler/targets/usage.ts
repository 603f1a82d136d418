// How the values of one routine are used, which decides which of them get a name.

import type { Label } from "../graph/graph.js";
import type { Node } from "../graph/node.js";

export interface Assignment {
  readonly kind: "assignment";
  /** Source text that can be assigned to, which no other assignment may read; or else the result. */
  readonly target?: string;
  readonly value: Node;
  /** What the target holds, to name the value's parts after. */
  readonly name?: string;
  /** The same for a comment, where the target does not say it. */
  readonly aside?: string;
  /** If the target is an element of a whole array: its name, and the place in it from 0. */
  readonly element?: readonly [array: string, place: number];
}

/** What a routine does, in order: a value to compute, an assignment, or lines as they are. */
export type Step =
  Node | Assignment | { readonly kind: "lines"; readonly lines: readonly string[] };

export class Usage {
  private readonly counts = new Map<Node, number>();
  private readonly assigned = new Set<Node>();
  /** For a value with no name, a named one that it is part of. */
  private readonly owners = new Map<Node, string>();

  /** `readsOf` gives what a node reads in this routine. */
  constructor(
    private readonly labels: ReadonlyMap<Node, Label>,
    private readonly readsOf: (node: Node) => readonly Node[],
  ) {}

  add(steps: readonly Step[]): void {
    for (const step of steps.toReversed()) {
      if (step.kind === "lines") continue;
      if (step.kind === "assignment") {
        this.read(step.value, step.name);
        this.assigned.add(step.value);
        continue;
      }
      const owner = this.labels.get(step)?.name ?? this.owners.get(step);
      if (step.kind !== "loop") {
        for (const node of this.readsOf(step)) this.read(node, owner);
        continue;
      }
      const { variables, next, done, body, name } = step.loop;
      next.forEach((node, k) => this.read(node, `next_${this.labels.get(variables[k])?.name}`));
      this.read(done, "done");
      this.add(body);
      // What a loop reads counts twice, which keeps its evaluation outside the loop.
      for (const node of step.args) this.read(node, name.replace(/^solve_/, ""), 2);
    }
  }

  countOf = (node: Node): number => this.counts.get(node) ?? 0;

  isOnlyAssigned(node: Node): boolean {
    return this.countOf(node) === 1 && this.assigned.has(node);
  }

  /** Its own name, or else one after what it is part of. */
  nameOf(node: Node): string {
    const own = this.labels.get(node)?.name;
    if (own !== undefined) return own;
    const [a, b] = node.args;
    const isInverse =
      node.kind === "apply" && node.operator === "div" && a.kind === "constant" && a.value === 1;
    const divisor = isInverse ? this.labels.get(b)?.name : undefined;
    return divisor === undefined
      ? `${this.owners.get(node) ?? "value"}_part`
      : `inverse_${divisor}`;
  }

  private read(node: Node, owner: string | undefined, times = 1): void {
    this.counts.set(node, this.countOf(node) + times);
    if (owner !== undefined) this.owners.set(node, owner);
  }
}
