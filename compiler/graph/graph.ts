import { operate, type Operator } from "../../math/operators.js";
import { Limits } from "./limits.js";
import { BUFFERS, reachable, Stage } from "./node.js";
import type { Buffer, Loop, Node, Shape } from "./node.js";
import { simplify } from "./simplify.js";
import { Traces } from "./traces.js";

export type Operand = Node | number;

export interface Label {
  readonly name: string;
  /** Where it came from, for a comment in generated code. */
  readonly note?: string;
}

export interface LoopPlan {
  readonly start: readonly Operand[];
  /** How many of the first variables are results. */
  readonly results: number;
  readonly limit: number;
  step(variables: readonly Node[]): { next: readonly Node[]; done: Node };
}

const COMMUTATIVE = new Set<Operator>(["add", "mul", "eq", "and", "or"]);
/** Two ids below this make one exact number, which is a far cheaper key than text. */
const ID_RANGE = 2 ** 26;

const isNumber = (node: Node): node is Node & { kind: "constant" } => node.kind === "constant";

/** One expression graph, hash-consed so that equal expressions are the same node. */
export class Graph {
  readonly labels = new Map<Node, Label>();
  readonly limits: Limits = new Limits(this);
  readonly traces: Traces = new Traces(this);
  private readonly constants = new Map<number, Node>();
  private readonly known = new Map<string, Node>();
  private readonly applied = new Map<Operator, Map<number | string, Node>>();
  private count = 0;
  private openLoops = 0;
  readonly zero = this.node(0);
  readonly one = this.node(1);

  constructor(readonly cells: number) {}

  node(value: Operand): Node {
    if (typeof value !== "number") return value;
    let node = this.constants.get(value);
    if (!node) this.constants.set(value, (node = this.create({ kind: "constant", value }, [])));
    return node;
  }

  load(buffer: Buffer, index: number): Node {
    const { stage, byCell } = BUFFERS[buffer];
    const traits = { stage, varies: byCell && this.cells > 1 };
    return this.intern(`${buffer}${index}`, { kind: "load", buffer, index }, [], traits);
  }

  apply(operator: Operator, ...operands: Operand[]): Node {
    const args = operands.map((operand) => this.node(operand));
    if (args.every(isNumber))
      return this.node(
        operate(
          operator,
          args.map((arg) => arg.value),
        ),
      );
    const simpler = simplify(this, operator, args);
    if (simpler) return simpler;
    const [a, b = a, c] = args;
    const swap = a.id > b.id && COMMUTATIVE.has(operator);
    const pair = swap ? b.id * ID_RANGE + a.id : a.id * ID_RANGE + b.id;
    const key = c || this.count > ID_RANGE ? `${a.id} ${b.id} ${c?.id}` : pair;
    let known = this.applied.get(operator);
    if (!known) this.applied.set(operator, (known = new Map()));
    let node = known.get(key);
    if (!node) {
      const last = c ?? b;
      const stage = Math.max(a.stage, b.stage, last.stage) as Stage;
      const varies = a.varies || b.varies || last.varies;
      const loops = a.loops | b.loops | last.loops;
      node = { id: this.count++, args, stage, varies, loops, kind: "apply", operator };
      known.set(key, node);
    }
    return node;
  }

  add = (a: Operand, b: Operand) => this.apply("add", a, b);
  sub = (a: Operand, b: Operand) => this.apply("sub", a, b);
  mul = (a: Operand, b: Operand) => this.apply("mul", a, b);
  div = (a: Operand, b: Operand) => this.apply("div", a, b);
  min = (a: Operand, b: Operand) => this.apply("min", a, b);
  max = (a: Operand, b: Operand) => this.apply("max", a, b);
  lt = (a: Operand, b: Operand) => this.apply("lt", a, b);
  le = (a: Operand, b: Operand) => this.apply("le", a, b);
  and = (a: Operand, b: Operand) => this.apply("and", a, b);
  or = (a: Operand, b: Operand) => this.apply("or", a, b);
  neg = (a: Operand) => this.apply("neg", a);
  abs = (a: Operand) => this.apply("abs", a);
  exp = (a: Operand) => this.apply("exp", a);
  ln = (a: Operand) => this.apply("ln", a);
  select = (condition: Operand, a: Operand, b: Operand) => this.apply("select", condition, a, b);
  clamp = (a: Operand, low: Operand, high: Operand) => this.min(this.max(a, low), high);

  /** Combines the terms as a balanced tree, which keeps derivatives and rounding errors small. */
  fold(operator: Operator, terms: readonly Node[], empty: number): Node {
    if (terms.length <= 1) return terms[0] ?? this.node(empty);
    const half = (terms.length + 1) >> 1;
    const left = this.fold(operator, terms.slice(0, half), empty);
    return this.apply(operator, left, this.fold(operator, terms.slice(half), empty));
  }

  total(terms: readonly Node[]): Node {
    const present = terms.filter((term) => term !== this.zero);
    return this.fold("add", present, 0);
  }

  neighbour(link: number, of: Node): Node {
    if (!of.varies) return of;
    return this.intern(`link ${link} ${of.id}`, { kind: "neighbour", link }, [of]);
  }

  sumOverCells(of: Node): Node {
    if (!of.varies) return this.mul(this.cells, of);
    return this.intern(`sum ${of.id}`, { kind: "sum" }, [of], { varies: false });
  }

  sumOverEarlierCells(of: Node): Node {
    if (this.cells === 1 || of === this.zero) return this.zero;
    return this.intern(`prefix ${of.id}`, { kind: "prefix" }, [of], { varies: true });
  }

  frozen(of: Node): Node {
    return of.stage < Stage.state ? of : this.intern(`frozen ${of.id}`, { kind: "frozen" }, [of]);
  }

  loop(plan: LoopPlan): Loop {
    const start = plan.start.map((value) => this.node(value));
    const bit = 1 << this.openLoops++;
    const variables = start.map(() => this.create({ kind: "variable" }, [], { loops: bit }));
    const { next, done } = plan.step(variables);
    this.openLoops--;
    const inside = (node: Node) => (node.loops & bit) !== 0;
    const body = reachable([...next, done], inside);
    const read = [...start, ...next, done, ...body.flatMap((node) => node.args)];
    const loop: Loop = { variables, start, next, done, limit: plan.limit, body, results: [] };
    const node = this.create({ kind: "loop", loop }, [...new Set(read.filter((n) => !inside(n)))]);
    for (let index = 0; index < plan.results; index++) {
      loop.results.push(this.create({ kind: "result", loop, index }, [node]));
    }
    return loop;
  }

  /** Names a node for generated code. The first name stays, unless a later one says more. */
  label(node: Node, name: string, note?: string): Node {
    const old = this.labels.get(node);
    const extended = note?.startsWith(`${old?.name}:`) === true;
    const noted = note !== undefined && old?.note === undefined && node.kind !== "load";
    const better = !old || extended || noted;
    if (node.kind !== "constant" && better) this.labels.set(node, { name, note });
    return node;
  }

  private intern(key: string, shape: Shape, args: Node[], traits?: Traits): Node {
    let node = this.known.get(key);
    if (!node) this.known.set(key, (node = this.create(shape, args, traits)));
    return node;
  }

  private create(shape: Shape, args: Node[], traits?: Traits): Node {
    let stage: Stage = Stage.parameters;
    let varies = false;
    let loops = 0;
    for (const arg of args) {
      if (arg.stage > stage) stage = arg.stage;
      varies ||= arg.varies;
      loops |= arg.loops;
    }
    return { id: this.count++, args, stage, varies, loops, ...shape, ...traits };
  }
}

type Traits = Partial<Pick<Node, "stage" | "varies" | "loops">>;
