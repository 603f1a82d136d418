import { operate, type Operator } from "../../math/operators.js";
import { Algebra, type Operand } from "./algebra.js";
import { Limits } from "./limits.js";
import { BUFFERS, operationOf, reachable, Stage } from "./node.js";
import type { Answer, Buffer, Call, Loop, Node, Shape } from "./node.js";
import { simplify } from "./simplify.js";
import { Traces } from "./traces.js";

export interface Label {
  readonly name: string;
  /** For comments in generated code: one above the value, and a short one beside it. */
  readonly note?: string;
  readonly aside?: string;
}

export interface LoopPlan extends Pick<Loop, "name" | "summary"> {
  /** Each variable's name and first value. */
  readonly start: readonly (readonly [name: string, value: Operand])[];
  /** How many of the first variables are results. */
  readonly results: number;
  readonly limit: number;
  step(variables: readonly Node[]): { next: readonly Node[]; done: Node };
}

const COMMUTATIVE = new Set<Operator>(["add", "mul", "eq", "and", "or"]);
const PICKING = new Set<Operator>(["select", "min", "max", "abs"]);
/** Two ids below this make one exact number, which is a far cheaper key than text. */
const ID_RANGE = 2 ** 26;

/** A constant with a longer formula, or a size beyond this range, is written as its value. */
const FORMULA = { size: 12, range: 1e150 };

const isNumber = (node: Node): node is Node & { kind: "constant" } => node.kind === "constant";

/** Zero and one stay plain numbers, since they decide the shape of the equations. */
const isShown = (value: number) =>
  value !== 1 && Math.abs(value) < FORMULA.range && Math.abs(value) > 1 / FORMULA.range;

/** One expression graph, hash-consed so that equal expressions are the same node. */
export class Graph extends Algebra {
  readonly labels = new Map<Node, Label>();
  /** Partial derivatives that have a closed form: of a node, by each of some others. */
  readonly closedSlopes = new Map<Node, ReadonlyMap<Node, Node>>();
  readonly limits: Limits = new Limits(this);
  readonly traces: Traces = new Traces(this);
  private readonly constants = new Map<number, Node>();
  private readonly known = new Map<string, Node>();
  private readonly applied = new Map<Operator, Map<number | string, Node>>();
  private count = 0;
  private openLoops = 0;
  readonly zero = this.node(0);
  readonly one = this.node(1);

  constructor(readonly cells: number) {
    super();
  }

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
    const isKnown = args.every(isNumber);
    const values = isKnown ? args.map((arg) => arg.value) : undefined;
    const value = values ? operate(operator, values) : NaN;
    const size = isKnown ? this.formulaSize(args, value) : 0;
    if (isKnown && size === 0) return this.node(value);
    const same = isKnown && PICKING.has(operator) && args.findLast((arg) => arg.value === value);
    const simpler = same || simplify(this, operator, args);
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
      node = isKnown
        ? this.create({ kind: "constant", value, formula: { operator, args, size } }, [])
        : { id: this.count++, args, stage, varies, loops, kind: "apply", operator };
      known.set(key, node);
    }
    return node;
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
    const start = plan.start.map(([, value]) => this.node(value));
    const bit = 1 << this.openLoops++;
    const variables = plan.start.map(([name]) =>
      this.label(this.create({ kind: "variable" }, [], { loops: bit }), name),
    );
    const { next, done } = plan.step(variables);
    this.openLoops--;
    const inside = (node: Node) => (node.loops & bit) !== 0;
    const body = reachable([...next, done], inside);
    const read = [...start, ...next, done, ...body.flatMap((node) => node.args)];
    const { name, summary, limit } = plan;
    const loop: Loop = { name, summary, variables, start, next, done, limit, body, results: [] };
    const node = this.create({ kind: "loop", loop }, [...new Set(read.filter((n) => !inside(n)))]);
    for (let index = 0; index < plan.results; index++) {
      const result = this.create({ kind: "result", loop, index }, [node]);
      loop.results.push(this.label(result, plan.start[index][0]));
    }
    return loop;
  }

  /** Makes the call, and returns a way to read what it finds. */
  call(call: Call): (answer: Answer) => Node {
    const read = [...call.fields.values()].flatMap((values) =>
      values.filter((one): one is Node => typeof one !== "number" && !isNumber(one)),
    );
    const node = this.create({ kind: "call", call }, [...new Set(read)]);
    return (answer) => {
      const known = this.count;
      const key = `${answer.field} ${answer.index} ${node.id}`;
      const read = this.intern(key, { kind: "answer", call, ...answer }, [node]);
      if (read.id >= known) call.answers.push(read);
      return read;
    };
  }

  /** Names a value for generated code, unless it has a name. A constant becomes a named constant. */
  label(node: Node, name: string, comments?: Omit<Label, "name">): Node {
    if (this.labels.has(node)) return node;
    if (node.kind === "constant") return this.namedConstant(node, { name, ...comments });
    this.labels.set(node, { name, ...comments });
    return node;
  }

  /** The same value under this name, whatever else it is called, and with its own sign. */
  alias(node: Node, name: string, comments?: Omit<Label, "name">): Node {
    if (node.kind === "constant") return this.namedConstant(node, { name, ...comments });
    const isFree = node.kind === "apply" && node.operator !== "neg" && !this.labels.has(node);
    // No other product with one is ever made, and all that reads the graph understands it.
    const own = isFree ? node : this.create({ kind: "apply", operator: "mul" }, [node, this.one]);
    return this.label(own, name, comments);
  }

  /** A constant as a plain number, where its formula would only be in the reader's way. */
  workedOut(node: Node): Node {
    return node.kind === "constant" ? this.node(node.value) : node;
  }

  private namedConstant(node: Node & { kind: "constant" }, label: Label): Node {
    const { value, formula } = node;
    if (!isShown(value)) return node;
    const named = this.intern(`${label.name} = ${value}`, { kind: "constant", value, formula }, []);
    if (!this.labels.has(named)) this.labels.set(named, label);
    return named;
  }

  /** The size of the formula that a constant keeps, or 0 if it keeps none. */
  private formulaSize(args: readonly (Node & { kind: "constant" })[], value: number): number {
    const hasName = (arg: Node) => this.labels.has(arg);
    if (!isShown(value) || !args.some((arg) => hasName(arg) || operationOf(arg))) return 0;
    if (!args.every((arg) => Number.isFinite(arg.value))) return 0;
    const size = args.reduce((sum, arg) => sum + (hasName(arg) ? 1 : (arg.formula?.size ?? 1)), 0);
    return size <= FORMULA.size ? size : 0;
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
