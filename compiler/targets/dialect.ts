import type { Operator } from "../../math/operators.js";

/** Source text, and how tightly it binds. */
export interface Code {
  readonly text: string;
  readonly binding: number;
  /** Whether it is a truth, not a number. */
  readonly truth?: boolean;
}

export const BINDING = {
  select: 1,
  or: 2,
  and: 3,
  compare: 4,
  sum: 5,
  product: 6,
  unary: 7,
  atom: 8,
};

export type Infixes = Partial<Record<Operator, readonly [symbol: string, binding: number]>>;

/** The operators that every language spells alike. */
export const ARITHMETIC: Infixes = {
  add: ["+", BINDING.sum],
  sub: ["-", BINDING.sum],
  mul: ["*", BINDING.product],
  div: ["/", BINDING.product],
  lt: ["<", BINDING.compare],
  le: ["<=", BINDING.compare],
};

export type Type = "number" | "truth" | "integer" | "numbers" | "integers" | "problem";

export interface Variable {
  readonly name: string;
  readonly type: Type;
  /** Whether it is assigned to after it is defined, or by the function whose parameter it is. */
  readonly changes?: boolean;
  /** Of a parameter: whether the function sets all of it and reads none. */
  readonly isResult?: boolean;
  /** The extents of an array that is counted as the language counts. Any other is counted from 0. */
  readonly shape?: readonly string[];
}

export interface Body {
  readonly lines: readonly string[];
  readonly locals: readonly Variable[];
}

/** A function of generated code. */
export interface Routine extends Body {
  readonly name: string;
  readonly summary?: string;
  readonly parameters: readonly Variable[];
  readonly result?: Type;
  readonly isPublic?: boolean;
}

/** Constant numbers at the top of a file. */
export interface Table {
  readonly name: string;
  readonly type: "numbers" | "integers";
  readonly values: readonly number[];
}

/** How a language spells expressions and statements. One serves one file. */
export interface Dialect {
  /** The functions that what was spelled so far calls: those of math/, and the dialect's own. */
  readonly called: Set<string>;
  /** The index of the first element of an array that a host sees. */
  readonly base: 0 | 1;
  readonly ignoresCase: boolean;
  /** Whether a speciation problem is made by `createProblem`, and not declared. */
  readonly allocates?: boolean;
  /** Whether a name means something in the language, or to the compiler. */
  isReserved(name: string): boolean;
  /** What the language calls a function or a field of math/. */
  nameOf(name: string): string;

  literal(value: number): Code;
  /** Its arguments have been converted to the truths or numbers that the operator takes. */
  operation(operator: Operator, args: readonly Code[]): Code;
  truth(value: boolean): Code;
  asNumber(truth: Code): Code;
  asTruth(number: Code): Code;
  fromInteger(integer: Code): Code;
  element(array: string, ...indices: readonly string[]): string;
  /** `isParameter` says whether the function was given the problem, or made it. */
  field(problem: string, name: string, isParameter: boolean): string;
  /** A problem that this function made, as an argument. */
  reference(problem: string): string;

  comment(text: string): string[];
  /** Gives a local its first value. An array has none, and a problem is all zeros. */
  define(variable: Variable, value?: string): string[];
  assign(target: string, value: string): string[];
  invoke(name: string, args: readonly string[]): string[];
  branch(condition: string, then: readonly string[], otherwise?: readonly string[]): string[];
  /** Counts from `from` up to, but not including, `to`. */
  count(counter: string, from: string, to: Code, body: readonly string[]): string[];
  whilst(condition: string, body: readonly string[]): string[];
  readonly leave: string;
  give(value?: string): string[];
  /** Keeps the compiler from warning of a name that nothing reads. */
  ignore(name: string): string[];
}

export const atom = (text: string, truth?: boolean): Code => ({
  text,
  binding: BINDING.atom,
  truth,
});

export function within(code: Code, binding: number): string {
  return code.binding >= binding ? code.text : `(${code.text})`;
}

/** Parentheses keep the graph's order of operations, so that every target rounds alike. */
export function infix(symbol: string, binding: number, [a, b]: readonly Code[]): Code {
  const truth = binding <= BINDING.compare;
  // Compilers ask for parentheses around an `and` within an `or`.
  const left = binding === BINDING.or ? BINDING.compare : binding;
  const text = `${within(a, left)} ${symbol} ${within(b, Math.max(left, binding + 1))}`;
  return { text, binding, truth };
}

export function call(name: string, args: readonly Code[], truth?: boolean): Code {
  return atom(`${name}(${args.map(({ text }) => text).join(", ")})`, truth);
}

export const indented = (lines: readonly string[]): string[] =>
  lines.map((line) => line && `  ${line}`);

export const textOf = (lines: readonly string[]): string => `${lines.join("\n").trimEnd()}\n`;

/** A function of math/ or of the dialect's own, which the file must then hold. */
export function callOf(
  dialect: Dialect,
  name: string,
  args: readonly Code[],
  truth?: boolean,
): Code {
  dialect.called.add(name);
  return call(dialect.nameOf(name), args, truth);
}

export function invocationOf(dialect: Dialect, name: string, args: readonly string[]): string[] {
  dialect.called.add(name);
  return dialect.invoke(dialect.nameOf(name), args);
}

/** Leaves room for indentation within Fortran's 132 columns. */
export const LINE_WIDTH = 116;

/** Breaks a statement at its spaces. It must hold no character string. */
export function wrapped(statement: string, continuation = ""): string[] {
  const lines: string[] = [];
  let line = "";
  for (const word of statement.split(" ")) {
    if (line !== "" && line.length + word.length >= LINE_WIDTH) {
      lines.push(line + continuation);
      line = "   ";
    }
    line = line === "" ? word : `${line} ${word}`;
  }
  return [...lines, line];
}

/** Numbers between commas, in as few lines as will do. */
export function packed(numbers: readonly (number | string)[]): string[] {
  return (
    `${numbers.join(",")},`
      .match(new RegExp(`.{1,${LINE_WIDTH}},`, "g"))
      ?.map((line, k, all) => (k < all.length - 1 ? line : line.slice(0, -1))) ?? []
  );
}

/** A statement with a comment: beside it where that fits, and else above. */
export function withAside(dialect: Dialect, lines: readonly string[], aside?: string): string[] {
  const comment = aside === undefined ? [] : dialect.comment(aside);
  const beside = `${lines[0]} ${comment[0]}`;
  const fits =
    lines.length === 1 && comment.length === 1 && encoder.encode(beside).length <= LINE_WIDTH + 4;
  return fits ? [beside] : [...comment, ...lines];
}

const encoder = new TextEncoder();

export const snakeCase = (name: string): string =>
  name.replace(/(?<=[a-z])[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
