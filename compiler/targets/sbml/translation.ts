import type { Span } from "../../../dsl/source.js";
import { evaluator } from "../../graph/evaluate.js";
import { reachable, Stage, walk, type Node } from "../../graph/node.js";
import type { System } from "../../system/system.js";
import { isWritable } from "./mathml.js";
import { rewritten, tabulated } from "./rewriting.js";
import { Symbols } from "./symbols.js";

/** Carries the compiler's nodes, each in one box, over to the graph of the document. */
export class Translation {
  readonly symbols = new Symbols();
  /** The nodes that events assign: parameters as they are given, and variables. */
  readonly assigned = new Set<Node>();
  /** The network's time, since SBML's always starts at 0. */
  readonly now: Node;
  readonly start: number;
  /** Whether a number stands where the network speciates a water. */
  hasSpeciated = false;
  /** What some of the compiler's nodes stand for: a node of the document, in each box. */
  private readonly meanings = new Map<Node, (cell: number) => Node>();
  private readonly known: Map<Node, Node>[];
  private readonly starting: ((node: Node) => number)[];
  /** A rate is written out in its kinetic law, so its name needs no rule. */
  private readonly reactions: ReadonlySet<string>;
  private at: Span;

  constructor(readonly system: System) {
    const { model } = system;
    const { g, network, mesh, components } = model;
    this.at = network.at;
    this.reactions = new Set(network.reactions.map(({ name }) => name));
    this.known = mesh.cells.map(() => new Map());
    this.starting = mesh.cells.map((_, cell) => evaluator((slot) => model.read(slot, cell), true));
    for (const { parameters, variables } of network.events) {
      for (const { index } of parameters) this.assigned.add(g.load("parameters", index));
      for (const { index } of variables) this.assigned.add(system.state[components.length + index]);
    }
    const { from } = network.run;
    this.start = from ? model.estimate(model.constant(from.value)) : 0;
    this.now = this.symbols.g.add(this.symbols.time, this.start);
  }

  define(node: Node, meaning: (cell: number) => Node): void {
    if (!this.meanings.has(node)) this.meanings.set(node, meaning);
  }

  /** Whether an event can change a node other than through the species. */
  followsEvents(node: Node): boolean {
    return reachable([node]).some((part) => this.assigned.has(part));
  }

  /** What sets a name apart from the same one in another box. */
  suffix(cell: number): string {
    const { domain } = this.system.model.network;
    return domain.kind === "boxes" && domain.boxes.length > 1 ? `_${domain.boxes[cell].name}` : "";
  }

  refuse(what: string, at: Span, help?: string): void {
    this.system.model.report.error("unsupported", `SBML cannot express ${what}`, at, { help });
  }

  /** `at` is where a refusal is reported. */
  of(node: Node, cell: number, at: Span): Node {
    this.at = at;
    return this.inCell(node, cell);
  }

  /** For a value that is read only at the start. What takes a loop to work out is a number. */
  initial(node: Node, cell: number, at: Span): Node {
    if (!reachable([node]).some(({ kind }) => kind === "loop" || kind === "call"))
      return this.of(node, cell, at);
    this.hasSpeciated = true;
    return this.symbols.g.node(this.starting[cell](node));
  }

  inCell(root: Node, cell: number): Node {
    const known = this.known[cell];
    const parts = (node: Node) =>
      !this.meanings.has(node) && (node.kind === "apply" || node.kind === "frozen")
        ? node.args
        : [];
    const visit = (node: Node) => {
      const meaning = this.meanings.get(node);
      const args = parts(node).map((arg) => known.get(arg) ?? arg);
      known.set(node, meaning ? meaning(cell) : this.labelled(node, cell, args));
    };
    walk(root, parts, (node) => known.has(node), visit);
    return known.get(root) ?? root;
  }

  private labelled(node: Node, cell: number, args: readonly Node[]): Node {
    const { g } = this.system.model;
    const result = this.translate(node, cell, args);
    const name = g.labels.get(node)?.name;
    if (name === undefined || this.reactions.has(name)) return result;
    return this.symbols.g.label(result, name + (node.varies ? this.suffix(cell) : ""));
  }

  private translate(node: Node, cell: number, args: readonly Node[]): Node {
    const { g } = this.symbols;
    const { mesh } = this.system.model;
    switch (node.kind) {
      case "constant":
        return g.node(node.value);
      case "apply": {
        const result = rewritten(g, node.operator, args);
        if (result.kind === "apply" && !isWritable(result.operator))
          this.refuse(`the function ${result.operator === "erf" ? "erf" : "gamma_p"}`, this.at);
        return result;
      }
      case "load":
        return this.load(node, cell);
      case "frozen":
        return args[0];
      case "neighbour":
        return this.inCell(node.args[0], mesh.links[node.link][cell]);
      case "sum":
      case "prefix": {
        const cells = mesh.cells.slice(0, node.kind === "sum" ? undefined : cell);
        return g.total(cells.map((_, other) => this.inCell(node.args[0], other)));
      }
      default:
        return this.speciated(node, cell);
    }
  }

  private load(node: Node & { kind: "load" }, cell: number): Node {
    const { g } = this.symbols;
    const { mesh, network } = this.system.model;
    const { buffer, index } = node;
    if (buffer === "place") return g.node(mesh.place[index][cell]);
    // The shared slots hold the zero levels of alkalinity, which are settled at the start.
    if (buffer !== "clock") return g.node(this.starting[cell](node));
    if (index === 0) return this.now;
    const forcing = network.forcings[(index - 1) >> 1];
    return tabulated(g, forcing, this.now, index % 2 === 1 ? "value" : "slope");
  }

  private speciated(node: Node, cell: number): Node {
    if (node.stage > Stage.parameters || this.followsEvents(node)) {
      const help = "a water with equilibria is written as numbers, so it must be constant";
      this.refuse("a speciation that changes during the run, outside the box", this.at, help);
    }
    this.hasSpeciated = true;
    return this.symbols.g.node(this.starting[cell](node));
  }
}
