import type { Operator } from "../../../math/operators.js";
import { bracedOperation, bracedStatements } from "../braces.js";
import { BINDING, call, callOf, infix, within, type Code, type Dialect } from "../dialect.js";

/** Words of JavaScript and TypeScript. */
const RESERVED = new Set(
  (
    "abstract any arguments as async await boolean break case catch class const continue debugger " +
    "declare default delete do else enum eval export extends false finally for function if " +
    "implements import in infer instanceof interface keyof let namespace new null number of package " +
    "private protected public readonly return satisfies static string super switch this throw true " +
    "try type typeof undefined var void while with yield Infinity NaN Math Number Float64Array Int32Array"
  ).split(" "),
);
const SPECIAL = new Set<Operator>(["erf", "gammaP", "gammaDensity", "gammaShapeSlope"]);

function literal(value: number): Code {
  return { text: String(value), binding: value < 0 ? BINDING.unary : BINDING.atom };
}

/** TypeScript refuses to compare literal types that cannot be equal, and `+` makes one a number. */
function equality(symbol: string, a: Code, b: Code): Code {
  const [value, other] = Number.isNaN(Number(a.text)) ? [a, b] : [b, a];
  const widened = { text: `+${within(value, BINDING.atom)}`, binding: BINDING.unary };
  return infix(symbol, BINDING.compare, [widened, other]);
}

/** A line comment. Nothing in the text can end it early. */
export const comment = (text: string): string => `// ${plainText(text)}`;

export const plainText = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, " ").replaceAll("*/", "* /");

/** JavaScript, which is also TypeScript. Prettier lays it out. */
export function javascriptDialect(): Dialect {
  const dialect: Dialect = {
    ...bracedStatements("let", (statement) => [`${statement};`]),
    called: new Set(),
    allocates: true,
    isReserved: (name) => RESERVED.has(name),
    nameOf: (name) => name,
    literal,
    operation(operator, args) {
      const [a, b] = args;
      if (operator === "eq" && a.text !== b.text) return equality("===", a, b);
      if (operator === "eq") return dialect.operation("not", [call("Number.isNaN", [a], true)]);
      if (SPECIAL.has(operator)) return callOf(dialect, operator, args);
      return (
        bracedOperation(operator, args) ??
        call(`Math.${operator === "ln" ? "log" : operator}`, args)
      );
    },
    asNumber: (truth) => dialect.operation("select", [truth, literal(1), literal(0)]),
    asTruth: (number) => equality("!==", number, literal(0)),
    field: (problem, name) => `${problem}.${name}`,
    reference: (problem) => problem,
    comment: (text) => [comment(text)],
    define({ name, changes, shape }, value = `new Float64Array(${shape?.join(" * ")})`) {
      return [`${changes && !shape ? "let" : "const"} ${name} = ${value};`];
    },
    ignore: () => [],
  };
  return dialect;
}
