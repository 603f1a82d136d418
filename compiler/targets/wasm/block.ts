import { OPERATORS, type Operator } from "../../../math/operators.js";
import { answersOf, inputsOf } from "../../graph/calls.js";
import {
  aliased,
  BUFFERS,
  Stage,
  type Call,
  type Loop,
  type Node,
  type Slot,
} from "../../graph/node.js";
import { readsOf, type Block, type Schedule, type Statement } from "../../program/program.js";
import { Elementary } from "./elementary.js";
import { call, doWhile, get, i32, pair, set, TYPE, type Code } from "./instructions.js";
import type { Lanes } from "./lanes.js";
import type { Layout } from "./layout.js";
import type { Locals } from "./module.js";

/** The optimising compiler's time grows faster than a function's length beyond this many operations. */
export const WASM_BLOCK_SIZE = 2000;
/** A loop cannot be cut into blocks, and a function may have 50,000 locals. Past this, values go to memory. */
const MAX_LOCALS = 5000;

const INSTRUCTIONS = [
  "add",
  "sub",
  "mul",
  "div",
  "neg",
  "abs",
  "sqrt",
  "floor",
  "min",
  "max",
  "lt",
  "le",
  "eq",
  "and",
  "or",
  "not",
  "select",
];

/** The operators that are left to the host. */
export const HOST = Object.fromEntries(
  Object.entries(OPERATORS).filter(([name]) => !INSTRUCTIONS.includes(name)),
) as Record<string, (a: number, b: number) => number>;

/** Adds a function that runs the blocks in turn, and returns its index. */
export function defineRoutine(
  layout: Layout,
  blocks: readonly Block[],
  guesses: Schedule["guesses"],
  exported?: string,
): number {
  const { module } = layout;
  const write = (block: Block) => (locals: Locals) =>
    block.kind === "code"
      ? new BlockWriter(layout, locals, block, guesses).write()
      : reduction(layout, locals, block);
  if (blocks.length === 1) return module.define({ exported }, write(blocks[0]));
  const parts = blocks.map((block) => module.define({}, write(block)));
  return module.define({ exported }, () => parts.map((part) => call(part)));
}

function reduction(
  layout: Layout,
  locals: Locals,
  { kind, from, to }: Exclude<Block, { kind: "code" }>,
): Code {
  const { scalar: s, cells } = layout;
  const sum = locals.add(TYPE.f64);
  const keep = (at?: Code) => s.store(layout.address(to, at), get(sum));
  const add = (at: Code) => set(sum, s.add(get(sum), s.load(layout.address(from, at))));
  return kind === "sum"
    ? [locals.count(0, 8 * cells, 8, add), keep()]
    : locals.count(0, 8 * cells, 8, (at) => [keep(at), add(at)]);
}

class BlockWriter {
  private readonly v: Lanes;
  private readonly elementary: Elementary;
  private readonly values = new Map<Node, Code>();
  private readonly masks = new Map<Node, Code>();
  /** The local that holds 8 times the cell. */
  private readonly cursor: number;
  private readonly at: Code | undefined;

  constructor(
    private readonly layout: Layout,
    private readonly locals: Locals,
    private readonly block: Block & { kind: "code" },
    private readonly guesses: Schedule["guesses"],
  ) {
    this.v = block.everyCell ? layout.wide : layout.scalar;
    this.elementary = new Elementary(layout.module, locals, this.v);
    this.cursor = locals.add(TYPE.i32);
    this.at = block.everyCell ? get(this.cursor) : undefined;
  }

  /** With an odd number of cells, the last pair overlaps the one before it. */
  write(): Code {
    const { cursor, v } = this;
    const body = this.block.statements.map((statement) => this.statement(statement));
    if (!this.block.everyCell) return body;
    const [step, end] = [8 * v.count, 8 * this.layout.cells];
    const overlap =
      end % step === 0
        ? []
        : set(
            cursor,
            i32.add(
              get(cursor),
              i32.mul(i32.eq(get(cursor), i32.constant(end - 8)), i32.constant(-8)),
            ),
          );
    return doWhile(
      [body, set(cursor, i32.add(get(cursor), i32.constant(step))), overlap],
      i32.lt(get(cursor), i32.constant(end)),
    );
  }

  private slotOf(node: Node): Slot | undefined {
    return node.kind === "load" ? node : this.block.inputs.get(node);
  }

  private value(node: Node): Code {
    const { v } = this;
    if (node.kind === "constant") return v.constant(node.value);
    const slot = this.slotOf(node);
    if (slot)
      return (BUFFERS[slot.buffer].byCell ? v.load : v.loadOne)(this.layout.address(slot, this.at));
    return this.values.get(node) ?? v.fromMask(this.masks.get(node) ?? []);
  }

  private mask(node: Node): Code {
    return this.masks.get(node) ?? this.v.ne(this.value(node), this.v.constant(0));
  }

  private keep(node: Node, code: Code, isMask = false): Code {
    if (!isMask && this.locals.types.length > MAX_LOCALS) {
      const place = { offset: this.layout.module.allocate(this.v.count) };
      this.values.set(node, this.v.load(place));
      return this.v.store(place, code);
    }
    const local = this.locals.add(isMask ? this.v.maskType : this.v.type);
    (isMask ? this.masks : this.values).set(node, get(local));
    return set(local, code);
  }

  private statement(statement: Statement): Code {
    switch (statement.kind) {
      case "store":
        return this.v.store(
          this.layout.address(statement.slot, this.at),
          this.value(statement.value),
        );
      case "apply": {
        const same = aliased(statement);
        if (same) return (this.values.set(statement, this.value(same)), []);
        const mask = this.comparison(statement.operator, statement.args);
        return this.keep(statement, mask ?? this.arithmetic(statement), mask !== undefined);
      }
      case "frozen":
        return this.keep(statement, this.value(statement.args[0]));
      case "neighbour":
        return this.keep(
          statement,
          this.neighbour(statement.link, this.slotOf(statement.args[0]) as Slot),
        );
      case "loop":
        return this.loop(statement.loop);
      case "call":
        return this.call(statement.call);
      default:
        return [];
    }
  }

  private comparison(operator: Operator, [a, b]: readonly Node[]): Code | undefined {
    const { v } = this;
    if (operator === "lt" || operator === "le" || operator === "eq")
      return v[operator](this.value(a), this.value(b));
    if (operator === "and" || operator === "or") return v[operator](this.mask(a), this.mask(b));
    return operator === "not" ? v.not(this.mask(a)) : undefined;
  }

  private arithmetic(node: Node & { kind: "apply" }): Code {
    const { v, elementary } = this;
    const { operator, args } = node;
    if (operator === "select")
      return v.select(this.mask(args[0]), this.value(args[1]), this.value(args[2]));
    const values = args.map((arg) => this.value(arg));
    const [a, b] = values;
    switch (operator) {
      case "add":
      case "sub":
      case "mul":
      case "div":
        return v[operator](a, b);
      case "neg":
      case "abs":
      case "sqrt":
      case "floor":
        return v[operator](a);
      case "min":
      case "max": {
        const [isA, isB] = args.map((arg) => arg.kind === "constant" && !Number.isNaN(arg.value));
        const quick = operator === "min" ? v.atMost : v.atLeast;
        return isB ? quick(a, b) : isA ? quick(b, a) : v[operator](a, b);
      }
      default:
    }
    // The host's functions are those that the runtime places switches in time with.
    const isFrequent =
      node.stage === Stage.state || node.loops !== 0 || (node.varies && node.stage === Stage.time);
    if (isFrequent && (operator === "exp" || operator === "ln")) return elementary[operator](a);
    if (isFrequent && operator === "log10") return v.mul(elementary.ln(a), v.constant(Math.LOG10E));
    return isFrequent && operator === "pow"
      ? elementary.pow(a, b)
      : elementary.host(operator, ...values);
  }

  private neighbour(link: number, slot: Slot): Code {
    const { layout, v, at } = this;
    const where = layout.links[link];
    if ("shift" in where) return v.load(layout.address(slot, at, where.shift));
    const inLane = (k: number) =>
      layout.scalar.load(layout.address(slot, i32.load({ offset: where.table + 8 * k, at })));
    return v.count === 1 ? inLane(0) : pair(inLane(0), inLane(1));
  }

  /** The host solves the problem, and numbers pass to and from it through memory. */
  private call(solved: Call): Code {
    const { v, layout } = this;
    const within = (statement: Statement): readonly Node[] =>
      statement.kind === "loop"
        ? [
            ...readsOf(statement),
            ...statement.loop.next,
            statement.loop.done,
            ...statement.loop.body.flatMap(within),
          ]
        : readsOf(statement);
    const read = new Set(this.block.statements.flatMap(within));
    const [inputs, answers] = [inputsOf(solved), answersOf(solved, (node) => read.has(node))];
    const guesses = solved.results.map((_, k) =>
      layout.address({ buffer: "guesses", index: (this.guesses.get(solved) ?? 0) + k }, this.at),
    );
    const site = layout.solver.add(solved, inputs, answers, v.count);
    return [
      guesses.map((guess, k) => v.store(site.guess(k), v.load(guess))),
      inputs.map(({ value }, k) => v.store(site.input(k), this.value(value))),
      site.solve,
      guesses.map((guess, k) => v.store(guess, v.load(site.guess(k)))),
      answers.map((answer, k) => this.keep(answer, v.load(site.answer(k)))),
    ];
  }

  /** It goes on until every lane is done. A step more does a finished lane no harm. */
  private loop(loop: Loop): Code {
    const { v, locals } = this;
    const guess = (k: number) =>
      this.layout.address({ buffer: "guesses", index: (this.guesses.get(loop) ?? 0) + k }, this.at);
    const variables = loop.variables.map(() => locals.add(v.type));
    const [round, done] = [locals.add(TYPE.i32), locals.add(v.maskType)];
    const start = variables.map((local, k) => {
      this.values.set(loop.variables[k], get(local));
      const [cold, warm] = [this.value(loop.start[k]), v.load(guess(k))];
      return set(local, k < loop.results.length ? v.select(v.eq(warm, warm), warm, cold) : cold);
    });
    const body = [
      loop.body.map((node) => this.statement(node)),
      set(done, this.mask(loop.done)),
      loop.next.map((next) => this.value(next)),
      variables.toReversed().map((local) => set(local, [])),
      set(round, i32.add(get(round), i32.constant(1))),
    ];
    const more = i32.and(i32.not(v.all(get(done))), i32.lt(get(round), i32.constant(loop.limit)));
    const results = loop.results.map((result, k) => [
      this.keep(result, v.select(get(done), get(variables[k]), v.constant(NaN))),
      v.store(guess(k), this.value(result)),
    ]);
    return [start, set(round, i32.constant(0)), doWhile(body, more), results];
  }
}
