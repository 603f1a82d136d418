// The one printer of statements, for every dialect. A value with a name gets a line of its own. Any
// other is written where it is used, even twice if it is short, since every compiler shares it again.

import type { Operator } from "../../math/operators.js";
import { answersOf, inputsOf, needsInverse, type Input } from "../graph/calls.js";
import type { Label } from "../graph/graph.js";
import { aliased, walk, type Call, type Loop, type Node, type Slot } from "../graph/node.js";
import { atom, call, callOf, invocationOf, withAside } from "./dialect.js";
import type { Body, Code, Dialect, Type, Variable } from "./dialect.js";
import type { Library } from "./library.js";
import type { Identifiers } from "./names.js";
import { Usage, type Assignment, type Step } from "./usage.js";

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
/** A routine that reads more of a speciation's results than this names only those that it uses often. */
const MANY_ANSWERS = 50;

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

/** The inputs of a call: those that are set in place, and the lists that a function each sets. */
function partedInputs({ apart }: Memory, solved: Call): { near: Input[]; apart: Input[][] } {
  const inputs = inputsOf(solved);
  if (!apart) return { near: inputs, apart: [] };
  const [hints, constants] = ["hint", "lnK"].map((name) =>
    inputs.filter(({ field }) => field === name),
  );
  const others = inputs.filter(({ field }) => field !== "hint" && field !== "lnK");
  return { near: hints, apart: [constants, others].filter((some) => some.length > 0) };
}

const readsOf = (memory: Memory) => (node: Node) =>
  node.kind === "call" ? partedInputs(memory, node.call).near.map(({ value }) => value) : node.args;

/** The steps that make each list of assignments in turn, each after the values that it needs. */
export function stepsFor(memory: Memory, ...sections: readonly (readonly Step[])[]): Step[] {
  const seen = new Set<Node>();
  return sections.flatMap((section) => {
    const needed: Node[] = [];
    const visit = (node: Node) => (seen.add(node), needed.push(node));
    for (const step of section)
      if (step.kind === "assignment")
        walk(step.value, readsOf(memory), (node) => seen.has(node), visit);
    return [...inOrderOfMaking(needed), ...section];
  });
}

/** Values are made in the order of the chemistry's steps, and each after those that it reads. */
export const inOrderOfMaking = (nodes: readonly Node[]): Node[] =>
  nodes.toSorted((a, b) => a.id - b.id);

export function printBody(source: Source, steps: readonly Step[]): Body {
  const printer = new BodyPrinter(source, new Usage(source.labels, readsOf(source.memory)));
  printer.usage.add(steps);
  const copied = steps.filter(isCopy);
  const isBulk = copied.length > MANY_ANSWERS;
  const lines = steps.flatMap((step) => (isBulk && isCopy(step) ? [] : printer.step(step)));
  return printer.finish([...lines, ...(isBulk ? printer.copies(copied) : [])]);
}

type Copy = Required<Pick<Assignment, "element">> & { readonly value: Node & { kind: "answer" } };

const isCopy = (step: Step): step is Assignment & Copy =>
  step.kind === "assignment" &&
  step.element !== undefined &&
  step.value.kind === "answer" &&
  (step.value.field === "amount" || step.value.field === "concentration");

const takesTruth = (operator: Operator, position: number) =>
  ["and", "or", "not"].includes(operator) || (operator === "select" && position === 0);

class BodyPrinter {
  private readonly dialect: Dialect;
  private readonly names: Identifiers;
  private readonly locals: Variable[] = [];
  /** Constants and reads of memory, which come first so that all that follows can see them. */
  private readonly first: { rank: string; lines: string[] }[] = [];
  private readonly codes = new Map<Node, Code>();
  private readonly problems = new Map<Call, string>();
  /** The values whose text holds an operation that is too dear to repeat. */
  private readonly dear = new Set<Node>();

  /** In a function of its own, `outside` gives what the caller computes. */
  constructor(
    private readonly source: Source,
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

  step(step: Step): string[] {
    const { dialect, source } = this;
    switch (step.kind) {
      case "lines":
        return [...step.lines];
      case "assignment": {
        const { text } = this.number(step.value);
        if (step.target === undefined) return dialect.give(text);
        return withAside(
          dialect,
          dialect.assign(step.target, text),
          text === step.aside ? undefined : step.aside,
        );
      }
      case "apply":
        return this.define(step, this.operation(step, step.operator, step.args));
      case "frozen":
        return this.define(step, this.code(step.args[0]));
      case "neighbour": {
        const [of] = step.args;
        const slot = of.kind === "load" ? of : source.memory.homes?.get(of);
        if (!slot) throw new Error("a routine for one cell cannot read other cells");
        return this.define(step, source.memory.address(slot, step.link));
      }
      case "loop":
        return source.library.style.isReadable
          ? this.callLoop(step.loop)
          : this.loopInPlace(step.loop);
      case "call":
        return this.speciation(step.call);
      default:
        return [];
    }
  }

  /** Assignments of a speciation's results to one array, as loops over tables. */
  copies(all: readonly Copy[]): string[] {
    const { dialect, source } = this;
    const arrayOf = ({ value }: Copy) =>
      dialect.field(this.problems.get(value.call) ?? "", value.field, false);
    return [...new Set(all.map(arrayOf))].flatMap((from) => {
      const some = all.filter((one) => arrayOf(one) === from);
      const tables = [
        source.library.table(
          "members",
          "integers",
          some.map(({ value }) => value.index),
        ),
        source.library.table(
          "places",
          "integers",
          some.map(({ element }) => element[1]),
        ),
      ];
      return invocationOf(dialect, "moveNumbers", [
        String(some.length),
        ...tables,
        from,
        some[0].element[0],
      ]);
    });
  }

  private local(wanted: string, type: Type, rest?: Partial<Variable>): Variable {
    const variable = { name: this.names.take(wanted), type, ...rest };
    this.locals.push(variable);
    return variable;
  }

  private code(node: Node): Code {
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

  private operation(node: Node, operator: Operator, args: readonly Node[]): Code {
    const { dialect } = this;
    const same = aliased(node);
    if (!CHEAP.has(operator) || args.some((arg) => this.dear.has(arg))) this.dear.add(node);
    if (same) return this.number(same);
    const codes = args.map((arg, k) =>
      takesTruth(operator, k) ? this.truth(arg) : this.number(arg),
    );
    return dialect.operation(operator, codes);
  }

  private number(node: Node): Code {
    const code = this.code(node);
    return code.truth ? this.dialect.asNumber(code) : code;
  }

  private truth(node: Node): Code {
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

  private define(node: Node, code: Code, isRead = false): string[] {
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

  /** Where a loop's result starts: where it last ended, if it keeps that and has ended before. */
  private startOf(loop: Loop, k: number): Code {
    const { dialect } = this;
    const cold = this.number(loop.start[k]);
    const guess = keptResults(loop)[k] && this.source.memory.guess?.(loop, k);
    if (!guess) return cold;
    return dialect.operation("select", [
      dialect.operation("eq", [atom(guess), atom(guess)]),
      atom(guess),
      cold,
    ]);
  }

  /** Runs the loop from the given starts, and gives its results, which are NaN unless it converges. */
  private iterate(loop: Loop, starts: readonly Code[]): { lines: string[]; results: Code[] } {
    const { dialect, usage } = this;
    const variables = loop.variables.map((node) =>
      this.local(usage.nameOf(node), "number", { changes: true }),
    );
    const before = variables.flatMap((variable, k) => [
      ...dialect.define(variable, starts[k].text),
      ...(usage.countOf(loop.variables[k]) > 0 || k < loop.results.length
        ? []
        : dialect.ignore(variable.name)),
    ]);
    loop.variables.forEach((node, k) => this.codes.set(node, atom(variables[k].name)));
    const round = this.local("iteration", "integer");
    const converged = this.local("converged", "truth", { changes: true });
    const body = loop.body.flatMap((node) => this.step(node));
    body.push(...dialect.assign(converged.name, this.truth(loop.done).text));
    // The variables change together, so all their next values are found first.
    const next = loop.next.map((node, k) => {
      const { text } = this.number(node);
      if (node.kind !== "variable" && /^\w+$/.test(text)) return text;
      const found = this.local(`next_${variables[k].name}`, "number");
      body.push(...dialect.define(found, text));
      return found.name;
    });
    body.push(...variables.flatMap(({ name }, k) => dialect.assign(name, next[k])));
    body.push(...dialect.branch(converged.name, [dialect.leave]));
    return {
      lines: [
        ...before,
        ...dialect.define(converged, dialect.truth(false).text),
        ...dialect.count(round.name, "0", atom(String(loop.limit)), body),
      ],
      results: loop.results.map((_, k) =>
        dialect.operation("select", [
          atom(converged.name, true),
          atom(variables[k].name),
          dialect.literal(NaN),
        ]),
      ),
    };
  }

  private keep(loop: Loop, results: readonly Code[]): string[] {
    const { dialect, usage } = this;
    return loop.results.flatMap((node, k) => {
      const guess = keptResults(loop)[k] && this.source.memory.guess?.(loop, k);
      if (!guess && usage.countOf(node) === 0) return [];
      const variable = this.local(usage.nameOf(node), "number");
      this.codes.set(node, atom(variable.name));
      return [
        ...dialect.define(variable, results[k].text),
        ...(guess ? dialect.assign(guess, variable.name) : []),
      ];
    });
  }

  private loopInPlace(loop: Loop): string[] {
    const { lines, results } = this.iterate(
      loop,
      loop.start.map((_, k) => this.startOf(loop, k)),
    );
    return [...lines, ...this.keep(loop, results)];
  }

  /** The loop is a function, which all the routines of a file that run the same loop share. */
  private callLoop(loop: Loop): string[] {
    const { dialect, source, usage } = this;
    const parameters: Variable[] = [];
    const args: Code[] = [];
    const pass = (name: string, code: Code) => {
      parameters.push({ name, type: code.truth ? "truth" : "number" });
      args.push(code);
      return atom(name, code.truth);
    };
    const inner = new BodyPrinter(source, usage, (node, name) => pass(name, this.code(node)));
    const starts = loop.start.map((node, k) =>
      keptResults(loop)[k]
        ? pass(inner.names.take(`first_${usage.nameOf(loop.variables[k])}`), this.startOf(loop, k))
        : inner.number(node),
    );
    const { lines, results } = inner.iterate(loop, starts);
    const isNested = loop.body.some((node) => node.kind === "loop" && keptResults(node.loop)[0]);
    for (const variable of (isNested && source.memory.guessArguments) || []) {
      parameters.push(variable);
      args.push(atom(variable.name));
    }
    const { name, summary } = loop;
    if (results.length === 1) {
      const body = inner.finish([...lines, ...dialect.give(results[0].text)]);
      const shared = source.library.add({ name, summary, parameters, result: "number", ...body });
      return this.keep(loop, [call(shared, args)]);
    }
    const shape = [String(results.length)];
    const [given, own] = [inner.names.take("roots"), this.local("roots", "numbers", { shape })];
    const element = (array: string, k: number) => dialect.element(array, String(k + dialect.base));
    const body = inner.finish([
      ...lines,
      ...results.flatMap(({ text }, k) => dialect.assign(element(given, k), text)),
    ]);
    parameters.push({ name: given, type: "numbers", shape, isResult: true });
    const shared = source.library.add({ name, summary, parameters, ...body });
    return [
      ...dialect.define(own),
      ...dialect.invoke(shared, [...args.map(({ text }) => text), own.name]),
      ...this.keep(
        loop,
        results.map((_, k) => atom(element(own.name, k))),
      ),
    ];
  }

  private speciation(solved: Call): string[] {
    const { dialect, usage } = this;
    const { library, memory, labels } = this.source;
    const { name } = this.local(solved.name, "problem");
    this.problems.set(solved, name);
    const element = (field: string, index: number, problem = name) =>
      dialect.element(dialect.field(problem, field, problem !== name), String(index));
    const { near, apart } = partedInputs(memory, solved);
    const unknowns = solved.results.length;
    const answers = answersOf(solved, (node) => usage.countOf(node) > 0);
    const guesses = memory.guess
      ? solved.results.map((_, k) => memory.guess?.(solved, k) ?? "")
      : [];
    const run = (routine: string) => invocationOf(dialect, routine, [dialect.reference(name)]);
    const assignmentOf = ({ field, index, value }: Input): Assignment => {
      const own = labels.get(value)?.name;
      return {
        kind: "assignment",
        target: element(field, index, "p"),
        value,
        name: own,
        aside: own,
      };
    };
    return [
      ...library.problem(name, solved),
      ...apart.flatMap(
        (inputs) =>
          memory.apart?.(
            inputs[0].field === "lnK" ? "set_constants" : "set_conditions",
            inputs.map(assignmentOf),
            dialect.reference(name),
          ) ?? [],
      ),
      ...near.flatMap(({ field, index, value }) =>
        dialect.assign(element(field, index), this.number(value).text),
      ),
      ...guesses.flatMap((guess, k) => dialect.assign(element("guess", k), guess)),
      ...run("solveSpeciation"),
      ...(needsInverse(answers) ? run("invertSpeciation") : []),
      ...guesses.flatMap((guess, k) => dialect.assign(guess, element("level", k))),
      ...answers.flatMap((node) => {
        const place = [Math.floor(node.index / unknowns), node.index % unknowns].map(String);
        const code =
          node.field === "slope"
            ? callOf(
                dialect,
                "speciesSlope",
                [dialect.reference(name), ...place].map((text) => atom(text)),
              )
            : atom(element(node.field, node.index));
        const isNamed =
          labels.has(node) && (answers.length <= MANY_ANSWERS || usage.countOf(node) > 2);
        return isNamed ? this.define(node, code) : (this.codes.set(node, code), []);
      }),
    ];
  }
}

/** Whether each result starts from a value. One of a cold loop is only written. */
function keptResults({ results, start }: Loop): boolean[] {
  return results.map((_, k) => !(start[k].kind === "constant" && Number.isNaN(start[k].value)));
}
