// A value with a name gets a line of its own. Any other is written where it is used, even twice if it
// is short, since every compiler shares it again.

import type { Operator } from "../../math/operators.js";
import type { Label } from "../graph/graph.js";
import { aliased, type Call, type Loop, type Node, type Slot } from "../graph/node.js";
import { atom, withAside } from "./dialect.js";
import type { Body, Code, Dialect, Type, Variable } from "./dialect.js";
import type { Library } from "./library.js";
import type { Identifiers } from "./names.js";
import type { Assignment, Usage } from "./usage.js";

/** The longest text of a value that is written where it is used: once, as a sum of rates, or again and again. */
const LONGEST_INLINE = { once: 150, sum: 2000, repeated: 40 };
export const CHEAP = new Set<Operator>([
  "eq",
  "and",
  "or",
  "not",
  "add",
  "sub",
  "mul",
  "div",
  "neg",
  "abs",
  "min",
  "max",
  "lt",
  "le",
  "select",
  "sqrt",
]);
/** Where a routine finds what it does not compute. */
export interface Memory {
  /** A slot: in this cell, or in the one that a link leads to. */
  address(slot: Slot, link?: number): Code;
  /** Where earlier routines have left values. */
  readonly homes?: ReadonlyMap<Node, Slot>;
  /** Where an iteration keeps its results, to start from them next time. Without it, each starts cold. */
  guess?(solver: Loop | Call, index: number): string;
  /** What a function must be given for `guess` to work within it. */
  readonly guessArguments?: readonly Variable[];
  /** Makes these assignments to the problem `p` in a function, and calls that with `problem`. */
  apart?(name: string, assignments: readonly Assignment[], problem: string): string[];
}

export interface Source {
  readonly library: Library;
  readonly labels: ReadonlyMap<Node, Label>;
  readonly memory: Memory;
}

const takesTruth = (operator: Operator, position: number) =>
  ["and", "or", "not"].includes(operator) || (operator === "select" && position === 0);

/** The values of one function: their names, and the text that stands for each. */
export class Scope {
  readonly dialect: Dialect;
  readonly names: Identifiers;
  private readonly locals: Variable[] = [];
  /** Constants and reads of memory, which come first so that all that follows can see them. */
  private readonly first: { rank: string; lines: string[] }[] = [];
  readonly codes = new Map<Node, Code>();
  readonly problems = new Map<Call, string>();
  /** The values whose text holds an operation that is too dear to repeat. */
  private readonly dear = new Set<Node>();

  /** In a function of its own, `outside` gives what the caller computes. */
  constructor(
    readonly source: Source,
    readonly usage: Usage,
    private readonly outside?: (node: Node, name: string) => Code,
  ) {
    this.dialect = source.library.dialect;
    this.names = source.library.locals();
  }

  finish(lines: readonly string[]): Body {
    const first = this.first.toSorted((a, b) => (a.rank < b.rank ? -1 : +(a.rank > b.rank)));
    const all = [...first.flatMap((one) => one.lines), ...(first.length > 0 ? [""] : []), ...lines];
    return {
      locals: this.locals,
      lines: all.filter((line, k) => line !== "" || (all[k - 1] ?? "") !== ""),
    };
  }

  local(wanted: string, type: Type, rest?: Partial<Variable>): Variable {
    const variable = { name: this.names.take(wanted), type, ...rest };
    this.locals.push(variable);
    return variable;
  }

  code(node: Node): Code {
    const { memory, labels } = this.source;
    const known = this.codes.get(node);
    if (known) return known;
    if (node.kind === "constant") return this.constant(node, labels.get(node));
    const slot = node.kind === "load" ? node : memory.homes?.get(node);
    if (this.outside)
      this.codes.set(node, this.outside(node, this.names.take(this.usage.nameOf(node))));
    else if (!slot) throw new Error(`a ${node.kind} is read before it is computed`);
    else {
      const rank = `${node.kind === "load" ? 1 : 2} ${slot.buffer} ${String(slot.index).padStart(9)}`;
      const lines = this.define(node, memory.address(slot), true);
      if (lines.length > 0) this.first.push({ rank, lines });
    }
    return this.code(node);
  }

  private constant(node: Node & { kind: "constant" }, label: Label | undefined): Code {
    const { dialect } = this;
    const { value, formula } = node;
    if (!this.source.library.style.isReadable) return dialect.literal(value);
    const code = formula
      ? this.operation(node, formula.operator, formula.args)
      : dialect.literal(value);
    if (!label) return code;
    const variable = this.local(label.name, "number");
    const lines = withAside(
      dialect,
      dialect.define(variable, code.text),
      label.note ?? label.aside,
    );
    this.first.push({ rank: "0", lines });
    this.codes.set(node, atom(variable.name));
    return atom(variable.name);
  }

  operation(node: Node, operator: Operator, args: readonly Node[]): Code {
    const { dialect } = this;
    const same = aliased(node);
    if (!CHEAP.has(operator) || args.some((arg) => this.dear.has(arg))) this.dear.add(node);
    if (same) return this.number(same);
    const codes = args.map((arg, k) =>
      takesTruth(operator, k) ? this.truth(arg) : this.number(arg),
    );
    return dialect.operation(operator, codes);
  }

  number(node: Node): Code {
    const code = this.code(node);
    return code.truth ? this.dialect.asNumber(code) : code;
  }

  truth(node: Node): Code {
    const code = this.code(node);
    return code.truth ? code : this.dialect.asTruth(code);
  }

  private isInline(node: Node, { text }: Code): boolean {
    const { labels, library } = this.source;
    const label = labels.get(node);
    const isSum = node.kind === "apply" && (node.operator === "add" || node.operator === "sub");
    const isShort = text.length < (isSum ? LONGEST_INLINE.sum : LONGEST_INLINE.once);
    if (!library.style.isReadable) return this.usage.countOf(node) < 2 && isShort;
    if (label) return !label.note && !aliased(node) && this.usage.isOnlyAssigned(node);
    if (this.usage.countOf(node) < 2) return isShort || this.usage.isOnlyAssigned(node);
    if (this.usage.nameOf(node).startsWith("inverse_")) return false;
    return (
      node.args.length === 0 || (text.length < LONGEST_INLINE.repeated && !this.dear.has(node))
    );
  }

  define(node: Node, code: Code, isRead = false): string[] {
    const { dialect } = this;
    if (this.isInline(node, code)) {
      this.codes.set(node, code);
      return [];
    }
    const variable = this.local(this.usage.nameOf(node), code.truth ? "truth" : "number");
    this.codes.set(node, atom(variable.name, code.truth));
    this.dear.delete(node);
    const { note, aside } = (!isRead && this.source.labels.get(node)) || {};
    const lines = withAside(dialect, dialect.define(variable, code.text), aside);
    return note ? ["", ...dialect.comment(note), ...lines] : lines;
  }
}
