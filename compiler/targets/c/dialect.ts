import type { Operator } from "../../../math/operators.js";
import { bracedOperation, bracedStatements } from "../braces.js";
import { commentLines } from "../comments.js";
import {
  atom,
  BINDING,
  call,
  callOf,
  indented,
  infix,
  packed,
  snakeCase,
  wrapped,
} from "../dialect.js";
import type { Code, Dialect, Routine, Table, Type, Variable } from "../dialect.js";

/** C99's words, what its headers and compilers define, and the functions that generated code calls. */
const RESERVED = new RegExp(
  "^(auto|break|case|char|const|continue|default|do|double|else|enum|extern|float|for|goto|if|inline|" +
    "int|long|register|restrict|return|short|signed|sizeof|static|struct|switch|typedef|union|unsigned|" +
    "void|volatile|while|asm|typeof\\w*|bool|true|false|nullptr|constexpr|align(as|of)|static_assert|" +
    "thread_local|errno|linux|unix|sun|i386|math_errhandling|\\w+_t|NULL|NAN|SNAN\\w*|INFINITY|HUGE\\w*|" +
    "DOMAIN|SING|OVERFLOW|UNDERFLOW|[TP]LOSS|MAXFLOAT|DECIMAL_DIG|WIN\\d*|" +
    "(M|FP|FLT|DBL|LDBL|MATH|STOICH)_[A-Z0-9]\\w*|isnan|fabs|log|lesser|greater)$",
);
export const C_FUNCTIONS: Readonly<Record<string, string>> = {
  lesser: "static double lesser(double a, double b) { return a <= b ? a : b < a ? b : a + b; }",
  greater: "static double greater(double a, double b) { return a >= b ? a : b > a ? b : a + b; }",
};
const CALLED: Partial<Record<Operator, string>> = {
  min: "lesser",
  max: "greater",
  gammaP: "gammaP",
  gammaDensity: "gammaDensity",
  gammaShapeSlope: "gammaShapeSlope",
};
const RENAMED: Partial<Record<Operator, string>> = { abs: "fabs", ln: "log" };
export const C_TYPES: Readonly<Record<Type, string>> = {
  number: "double",
  truth: "int",
  integer: "int",
  numbers: "double",
  integers: "int",
  problem: "speciation_problem",
};

export const comment = (text: string): string[] => commentLines("//", text);

/** Always a double, so that no division is one of integers. */
export function literal(value: number): Code {
  const size = Math.abs(value);
  const text = Number.isNaN(value)
    ? "NAN"
    : size === Infinity
      ? "HUGE_VAL"
      : String(size).replace(/^\d+$/, "$&.0");
  return value < 0 ? { text: `-${text}`, binding: BINDING.unary } : atom(text);
}

/** Octal escapes keep quotes, backslashes and trigraphs out of it. R reads the same escapes. */
export function stringLiteral(text: string): string {
  const escaped = [...new TextEncoder().encode(text)].map((byte) => {
    const character = String.fromCharCode(byte);
    return /[ -~]/.test(character) && !`"\\?`.includes(character)
      ? character
      : `\\${byte.toString(8).padStart(3, "0")}`;
  });
  return `"${escaped.join("")}"`;
}

const statement = (text: string) => wrapped(`${text};`);

/** C99. */
export function cDialect(): Dialect {
  const dialect: Dialect = {
    ...bracedStatements("int", statement),
    called: new Set(),
    isReserved: (name) => RESERVED.test(name),
    nameOf: snakeCase,
    literal,
    comment,
    operation(operator, args) {
      if (operator === "eq" && args[0].text !== args[1].text)
        return infix("==", BINDING.compare, args);
      if (operator === "eq") return dialect.operation("not", [call("isnan", [args[0]], true)]);
      const own = CALLED[operator];
      if (own) return callOf(dialect, own, args);
      return bracedOperation(operator, args) ?? call(RENAMED[operator] ?? operator, args);
    },
    truth: (value) => atom(String(+value), true),
    asTruth: (number) => infix("!=", BINDING.compare, [number, literal(0)]),
    fromInteger: ({ text }) => ({
      text: `(double)(${text})`.replace(/\((\w+)\)$/, "$1"),
      binding: BINDING.unary,
    }),
    field: (problem, name, isParameter) =>
      `${problem}${isParameter ? "->" : "."}${snakeCase(name)}`,
    reference: (problem) => `&${problem}`,
    define({ name, type, changes, shape }, value) {
      if (type === "problem") return [`${C_TYPES[type]} ${name} = {0};`];
      if (shape) return [`${C_TYPES[type]} ${name}[${shape.join(" * ")}];`];
      return statement(`${changes ? "" : "const "}${C_TYPES[type]} ${name} = ${value}`);
    },
    ignore: (name) => [`(void)${name};`],
  };
  return dialect;
}

function parameterOf({ name, type, changes, isResult }: Variable): string {
  if (type === "number" || type === "integer" || type === "truth")
    return `${C_TYPES[type]} ${name}`;
  return `${changes || isResult ? "" : "const "}${C_TYPES[type]} *${name}`;
}

export function signatureOf({ name, parameters, result }: Routine, first: string[] = []): string {
  const all = [...first, ...parameters.map(parameterOf)];
  return `${result ? C_TYPES[result] : "void"} ${name}(${all.join(", ") || "void"})`;
}

export function cFunction(routine: Routine, signature = signatureOf(routine)): string[] {
  const { isPublic, summary, lines } = routine;
  return [
    ...(summary && !isPublic ? comment(summary) : []),
    ...wrapped(`${isPublic ? "" : "static "}${signature} {`),
    ...indented(lines),
    "}",
    "",
  ];
}

export function cTable({ name, type, values }: Table): string[] {
  const numbers = values.map((value) =>
    Number.isFinite(value) && Math.abs(value) < 1e9 ? value : literal(value).text,
  );
  const lines = packed(numbers);
  const head = `static const ${C_TYPES[type]} ${name}[] = {`;
  return lines.length === 1 ? [`${head}${lines[0]}};`] : [head, ...indented(lines), "};"];
}
