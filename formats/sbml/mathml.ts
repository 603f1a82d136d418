// The subset of MathML that SBML allows, as formulas.

import { Refusal } from "../../dsl/report.js";
import type { Span } from "../../dsl/source.js";
import { child, invalid, numberOf, unsupported } from "./elements.js";
import {
  call,
  choice,
  infix,
  negate,
  not,
  number,
  ONE,
  partsOf,
  truth,
  UNDEFINED,
  valueOf,
  ZERO,
  type Formula,
  type Infix,
} from "./formula.js";
import { BUILT_IN, DEFINED } from "./functions.js";
import type { XmlElement } from "./xml.js";

const SYMBOLS = "http://www.sbml.org/sbml/symbols/";
/** As SBML Level 3 fixes it, from CODATA 2006. */
const AVOGADRO = 6.02214179e23;
/**
 * A chain of comparisons and an odd root repeat an argument, so nested ones could grow without
 * bound. A formula may have this many parts for each of its elements.
 */
const MAX_GROWTH = 20;
const CONSTANTS = new Map(
  Object.entries({
    true: 1,
    false: 0,
    pi: Math.PI,
    exponentiale: Math.E,
    infinity: Infinity,
    notanumber: NaN,
  }),
);

interface Operation {
  readonly least: number;
  readonly most: number;
  /** `qualifier` is the degree of a root or the base of a logarithm. */
  build(args: Formula[], qualifier?: Formula): Formula;
}

function taking(least: number, most: number, build: Operation["build"]): Operation {
  return { least, most, build };
}

function folded(operator: Infix, empty: Formula, each = (arg: Formula) => arg): Operation {
  const merged = (arg: Formula) =>
    arg.kind === "infix" && arg.operator === operator ? arg.args : [each(arg)];
  return taking(0, Infinity, (args) =>
    args.length > 0 ? infix(operator, ...args.flatMap(merged)) : empty,
  );
}

function chained(operator: Infix): Operation {
  return taking(2, Infinity, (args) =>
    infix("and", ...args.slice(1).map((arg, k) => infix(operator, args[k], arg))),
  );
}

function calling(name: string, count: number): Operation {
  return taking(count, count, (args) => call(name, ...args));
}

function extreme(name: string): Operation {
  return taking(1, Infinity, (args) => (args.length > 1 ? call(name, ...args) : args[0]));
}

function root([of]: Formula[], degree = number(2)): Formula {
  if (valueOf(degree) === 2) return call("sqrt", of);
  const raised = (base: Formula) => infix("^", base, infix("/", ONE, degree));
  const isOdd = (valueOf(degree) ?? 0) % 2 === 1;
  return isOdd ? choice(infix("<", of, ZERO), negate(raised(negate(of))), raised(of)) : raised(of);
}

const OPERATIONS = new Map<string, Operation>([
  ...[...BUILT_IN].map(([name, own]) => [name, calling(own, 1)] as const),
  ...[...DEFINED].map(([name, { formals }]) => [name, calling(name, formals.length)] as const),
  ...Object.entries({
    plus: folded("+", ZERO),
    times: folded("*", ONE),
    minus: taking(1, 2, (args) => (args.length > 1 ? infix("-", ...args) : negate(args[0]))),
    divide: taking(2, 2, (args) => infix("/", ...args)),
    power: taking(2, 2, (args) => infix("^", ...args)),
    root: taking(1, 1, root),
    log: taking(1, 1, ([of], base = number(10)) =>
      valueOf(base) === 10 ? call("log10", of) : infix("/", call("ln", of), call("ln", base)),
    ),
    min: extreme("min"),
    max: extreme("max"),
    eq: chained("=="),
    neq: taking(2, 2, (args) => infix("!=", ...args)),
    lt: chained("<"),
    leq: chained("<="),
    gt: chained(">"),
    geq: chained(">="),
    and: folded("and", ONE, truth),
    or: folded("or", ZERO, truth),
    xor: taking(0, Infinity, (args) =>
      args.length ? infix("==", call("mod", infix("+", ...args.map(truth)), number(2)), ONE) : ZERO,
    ),
    not: taking(1, 1, ([of]) => not(truth(of))),
    implies: taking(2, 2, ([a, b]) => infix("or", not(truth(a)), truth(b))),
  }),
]);

export function finite(value: number, at: Span): Formula {
  if (Number.isFinite(value)) return number(value);
  throw unsupported(Number.isNaN(value) ? "the value NaN" : "an infinite value", at);
}

function literal({ attributes, texts, at }: XmlElement): number {
  const type = attributes.get("type") ?? "real";
  if ((attributes.get("base") ?? "10") !== "10") throw unsupported("a number's base", at);
  const count = type === "e-notation" || type === "rational" ? 2 : 1;
  if (count === 1 && type !== "real" && type !== "integer")
    throw unsupported(`a number of type ${type}`, at);
  if (texts.length !== count) throw invalid(`a number of type ${type} has ${count} part(s)`, at);
  const [a, b] = texts.map((part) => numberOf(part, at));
  if (type === "rational") return a / b;
  // Through the text, since a product with a power of ten is rounded twice.
  const [mantissa, exponent] = a.toExponential().split("e");
  return count === 1 ? a : Number(`${mantissa}e${Number(exponent) + b}`);
}

function symbolName({ attributes }: XmlElement): string {
  return (attributes.get("definitionURL") ?? "").replace(SYMBOLS, "");
}

function contents(element: XmlElement, count: number): Formula[] {
  if (element.children.length !== count)
    throw invalid(`${element.name} must hold ${count} expression(s)`, element.at);
  return element.children.map(formulaOf);
}

function application({ children: [head, ...rest], at }: XmlElement): Formula {
  if (!head) throw invalid("this apply is empty", at);
  if (head.name === "ci")
    return { kind: "own", name: head.texts[0], args: rest.map(formulaOf), at: head.at };
  if (head.name === "csymbol") {
    if (symbolName(head) !== "rateOf")
      throw unsupported(`the function ${symbolName(head)}`, head.at);
    if (rest.length !== 1 || rest[0].name !== "ci") throw invalid("rateOf takes one id", head.at);
    return { kind: "rateOf", id: rest[0].texts[0], at: head.at };
  }
  const operation = OPERATIONS.get(head.name);
  if (!operation) throw unsupported(`the MathML operator ${head.name}`, head.at);
  const wanted = head.name === "root" ? "degree" : head.name === "log" ? "logbase" : undefined;
  const qualifier = rest.find(({ name }) => name === wanted);
  const args = rest.filter((arg) => arg !== qualifier).map(formulaOf);
  if (args.length < operation.least || args.length > operation.most)
    throw invalid(`${head.name} cannot take ${args.length} argument(s)`, head.at);
  return operation.build(args, qualifier && contents(qualifier, 1)[0]);
}

function piecewise({ children }: XmlElement): Formula {
  const last = children.at(-1)?.name === "otherwise" ? children.at(-1) : undefined;
  const pairs = children.slice(0, last ? -1 : undefined).flatMap((piece) => {
    if (piece.name !== "piece") throw invalid(`expected a piece, not ${piece.name}`, piece.at);
    const [value, condition] = contents(piece, 2);
    return [truth(condition), value];
  });
  const isOpen = !last || last.children[0]?.name === "notanumber";
  return choice(...pairs, isOpen ? UNDEFINED : contents(last, 1)[0]);
}

function formulaOf(element: XmlElement): Formula {
  const { name, texts, at } = element;
  const constant = CONSTANTS.get(name);
  if (constant !== undefined) return finite(constant, at);
  if (name === "cn") return finite(literal(element), at);
  if (name === "ci") return { kind: "symbol", id: texts[0], at };
  if (name === "csymbol") {
    if (symbolName(element) === "time") return { kind: "time" };
    if (symbolName(element) === "avogadro") return number(AVOGADRO);
    throw unsupported(`the symbol ${symbolName(element)}`, at);
  }
  if (texts.some((loose) => loose !== "")) throw invalid(`${name} holds loose text`, at);
  if (name === "apply") return application(element);
  if (name === "piecewise") return piecewise(element);
  if (name === "semantics") return contents(element, 1)[0];
  throw unsupported(`the MathML element ${name}`, at);
}

function countOf({ children }: XmlElement): number {
  return children.reduce((count, inner) => count + countOf(inner), 1);
}

function whole(holder: XmlElement): Formula {
  const [[formula], most] = [contents(holder, 1), MAX_GROWTH * countOf(holder)];
  if (partsOf(formula, most).length <= most) return formula;
  throw new Refusal("limit", "this formula grows too large when it is written out", holder.at);
}

/** Level 3 Version 2 lets the `math` be left out, and then its parent has no effect. */
export function mathIn(parent: XmlElement | undefined): Formula | undefined {
  const math = child(parent, "math");
  if (math?.texts.some((loose) => loose !== ""))
    throw invalid("math holds MathML elements, not text", math.at);
  return math?.children.length ? whole(math) : undefined;
}

export function lambdaIn(parent: XmlElement): { formals: string[]; body: Formula } | undefined {
  let lambda = child(parent, "math")?.children[0];
  while (lambda?.name === "semantics") {
    // This is how tools mark a stand-in for something else, such as a random draw.
    if (lambda.attributes.has("definitionURL"))
      throw unsupported("a function with a definitionURL", lambda.at);
    lambda = lambda.children[0];
  }
  if (!lambda) return undefined;
  if (lambda.name !== "lambda") throw invalid("a function must be a lambda", lambda.at);
  const variables = lambda.children.filter(({ name }) => name === "bvar");
  const rest = lambda.children.filter(({ name }) => name !== "bvar");
  const formals = variables.map(({ children: [name], at }) => {
    if (name?.name !== "ci" || !/^[A-Za-z_]\w*$/.test(name.texts[0]))
      throw invalid("a bvar must hold one identifier", at);
    return name.texts[0];
  });
  return { formals, body: whole({ ...lambda, children: rest }) };
}
