import type { Network } from "../../dsl/network.js";
import { partsOf, type Expr } from "../../dsl/expression.js";
import type { Span } from "../../dsl/source.js";
import { setClock } from "../../math/table.js";
import { Grouping, groupsOf } from "../canonical/groups.js";
import { sitesOf } from "../canonical/sites.js";
import { Totals } from "../canonical/totals.js";
import { evaluator } from "../graph/evaluate.js";
import { Graph } from "../graph/graph.js";
import { walk, type Node, type Slot } from "../graph/node.js";
import { Report } from "../../dsl/report.js";
import { countCells, meshOf, type Mesh } from "../mesh/mesh.js";
import { lowering } from "./lowering.js";
import type { Lower } from "../mesh/mesh.js";
import type { Steepness } from "./steep.js";

export interface RunTimeCheck {
  readonly holds: Node;
  readonly message: string;
  readonly at: Span;
}

function shortNamesOf({ species }: Network): string[] {
  const stems = species.map(({ name }) => name.replace(/(?<=.)[+-]+\d*$/, ""));
  const counts = new Map<string, number>();
  for (const stem of stems) counts.set(stem, (counts.get(stem) ?? 0) + 1);
  return stems.map((stem, k) => (counts.get(stem) === 1 ? stem : species[k].name));
}

/** What every step of compiling one network shares. The first states are the totals of its `components`. */
export class Model extends Grouping {
  readonly g: Graph;
  readonly report = new Report();
  readonly mesh: Mesh;
  /** The same without minerals, gases and supplies: what waters are made of, and what totals count. */
  readonly closed: Grouping;
  readonly checks: RunTimeCheck[] = [];
  /** Values that are fixed at the start of a run. They are the first of the shared slots. */
  readonly latched: Node[] = [];
  /** The operations on the state that the file itself writes, as opposed to speciation's. */
  readonly written = new Set<Node>();
  /** Present where Stoich's own runtime solves the equations. */
  steepness?: Steepness;
  /** Lowers an expression of parameters alone. */
  readonly constant: Lower;
  /** What generated code calls each species: without its charge, where that leaves it distinct. */
  readonly shortNames: readonly string[];
  private builtTotals?: Totals;
  private readonly required = new Set<Node>();
  private readonly parameters: Node[] = [];
  private readonly estimators = new Map<number, (node: Node) => number>();

  /** `like` has the same species and equilibria, which saves working its groups out again. */
  constructor(
    readonly network: Network,
    like?: Model,
  ) {
    super(like?.groups ?? groupsOf(network), sitesOf(network));
    const isOpen = network.equilibria.some(({ across }) => across);
    this.closed = isOpen
      ? new Grouping(like?.closed.groups ?? groupsOf(network, ({ across }) => !across), this.sites)
      : this;
    const g = (this.g = new Graph(countCells(network.domain)));
    this.mesh = meshOf(g, network.domain);
    this.shortNames = shortNamesOf(network);
    this.constant = lowering(this, this.mesh.origin, () => g.node(NaN));
    this.defineParameters();
  }

  get totals(): Totals {
    return (this.builtTotals ??= new Totals({ ...this, groupOf: this.closed.groupOf }));
  }

  parameter(index: number): Node {
    return this.parameters[index];
  }

  /** What generated code calls the total of a component. */
  totalName(component: number): string {
    return `${this.isKinetic(component) ? "" : "total_"}${this.shortNames[component]}`;
  }

  require(holds: Node, at: Span, message: string): void {
    // What a loop tries on its way is no result.
    if (holds === this.g.one || holds.loops !== 0 || this.required.has(holds)) return;
    this.required.add(holds);
    this.checks.push({ holds, at, message });
  }

  latch(value: Node): Node {
    if (value.kind === "constant") return value;
    return this.g.load("shared", this.latched.push(value) - 1);
  }

  /** What `estimate` takes the initial state to be. */
  initialGuess: (state: number) => Node | undefined = () => undefined;

  /** A node's value in one cell at the start, with the file's parameters; NaN if it is not known. */
  estimate(node: Node, cell = 0): number {
    let estimator = this.estimators.get(cell);
    if (!estimator) this.estimators.set(cell, (estimator = evaluator((s) => this.read(s, cell))));
    return estimator(node);
  }

  /** What a slot is taken to hold at the start. */
  read({ buffer, index }: Slot, cell: number): number {
    const { network } = this;
    switch (buffer) {
      case "parameters": {
        const value = this.constant(network.parameters[index].value);
        return value.kind === "constant" ? value.value : NaN;
      }
      case "clock": {
        const clock = new Float64Array(1 + 2 * network.forcings.length);
        const from = network.run.from ? this.estimate(this.constant(network.run.from.value)) : 0;
        setClock(clock, network.forcings, from);
        return clock[index];
      }
      case "place":
        return this.mesh.place[index][cell];
      case "shared":
        return this.estimate(this.latched[index]);
      case "state": {
        const guess = this.initialGuess(index);
        return guess ? this.estimate(guess, cell) : NaN;
      }
      default:
        return 0;
    }
  }

  /** A parameter that follows others keeps its formula until it is given a value of its own. */
  private defineParameters(): void {
    const { g, network } = this;
    const seen = new Set<Expr>();
    const parts = (expr: Expr) =>
      expr.kind === "parameter" ? [network.parameters[expr.index].value] : partsOf(expr);
    const define = (expr: Expr) => {
      seen.add(expr);
      if (expr.kind !== "parameter" || this.parameters[expr.index]) return;
      const { name, value } = network.parameters[expr.index];
      const [given, formula] = [g.load("parameters", expr.index), this.constant(value)];
      const isGiven = g.apply("eq", given, given);
      const node = formula.kind === "constant" ? given : g.select(isGiven, given, formula);
      this.parameters[expr.index] = g.label(node, name);
    };
    network.parameters.forEach((_, index) =>
      walk<Expr>({ kind: "parameter", index }, parts, (expr) => seen.has(expr), define),
    );
  }
}
