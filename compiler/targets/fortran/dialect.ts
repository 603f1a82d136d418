import type { Operator } from "../../../math/operators.js";
import { commentLines } from "../comments.js";
import { ARITHMETIC, atom, BINDING, call, callOf, indented, infix } from "../dialect.js";
import { snakeCase, within, wrapped } from "../dialect.js";
import type { Dialect, Infixes, Routine, Table, Type, Variable } from "../dialect.js";
import { FORTRAN_FUNCTIONS } from "./functions.js";

/** Names or numbers in one statement, which keeps it within Fortran's 255 continuation lines. */
const AT_ONCE = { names: 40, numbers: 500 };
/** Compilers warn of a literal below the smallest normal number, 2^-1022. */
const SMALLEST_NORMAL = 2 ** -1022;
const SUBNORMAL_SHIFT = 64;

export const FORTRAN_TYPES: Readonly<Record<Type, string>> = {
  number: "real(dp)",
  truth: "logical",
  integer: "integer",
  numbers: "real(dp)",
  integers: "integer",
  problem: "type(speciation_problem)",
};
/** Fortran reserves no word, but a local hides an intrinsic or a name of its module. */
const RESERVED = /^(dp|merge|log|real|answer|unused|speciation_problem)$/;
const INFIX: Infixes = {
  ...ARITHMETIC,
  and: [".and.", BINDING.and],
  or: [".or.", BINDING.or],
};
const CALLED: Partial<Record<Operator, string>> = {
  eq: "equal",
  min: "lesser",
  max: "greater",
  floor: "round_down",
  pow: "power",
  expm1: "exp_minus_one",
  gammaP: "gammaP",
  gammaDensity: "gammaDensity",
  gammaShapeSlope: "gammaShapeSlope",
};

/** Breaks a statement at its spaces into continued lines. It must hold no character string. */
export const continued = (statement: string): string[] => wrapped(statement, " &");

export const comment = (text: string): string[] => commentLines("!", text);

function chunksOf<T>(items: readonly T[], size: number): T[][] {
  const count = Math.ceil(items.length / size);
  return Array.from({ length: count }, (_, k) => items.slice(k * size, (k + 1) * size));
}

/** Fortran 2008, in a module that defines the real kind `dp`. */
export function fortranDialect(): Dialect {
  const dialect: Dialect = {
    called: new Set(),
    base: 1,
    ignoresCase: true,
    isReserved: (name) => RESERVED.test(name) || Object.hasOwn(FORTRAN_FUNCTIONS, name),
    nameOf: snakeCase,
    comment,

    literal(value) {
      if (Number.isNaN(value)) return callOf(dialect, "not_a_number", []);
      if (value < 0) return dialect.operation("neg", [dialect.literal(-value)]);
      if (value === Infinity) return callOf(dialect, "infinity", []);
      if (value > 0 && value < SMALLEST_NORMAL) {
        // The call keeps the compiler from working the product out, and warning of that instead.
        const factors = [value * 2 ** SUBNORMAL_SHIFT, 2 ** -SUBNORMAL_SHIFT];
        const [large, factor] = factors.map((part) => dialect.literal(part));
        return infix("*", BINDING.product, [callOf(dialect, "greater", [large, large]), factor]);
      }
      return atom(`${String(value).replace(/^\d+$/, "$&.0")}_dp`);
    },

    operation(operator, args) {
      const [symbol, own] = [INFIX[operator], CALLED[operator]];
      if (symbol) return infix(...symbol, args);
      if (own) return callOf(dialect, own, args, operator === "eq");
      // A sign binds like a sum, and may not follow another operator.
      if (operator === "neg")
        return { text: `-${within(args[0], BINDING.atom)}`, binding: BINDING.sum };
      if (operator === "not")
        return {
          text: `.not. ${within(args[0], BINDING.atom)}`,
          binding: BINDING.compare,
          truth: true,
        };
      if (operator === "select") return call("merge", [args[1], args[2], args[0]], args[1].truth);
      return call(operator === "ln" ? "log" : operator, args);
    },

    truth: (value) => atom(`.${value}.`, true),
    asNumber: (truth) =>
      dialect.operation("select", [truth, dialect.literal(1), dialect.literal(0)]),
    asTruth: (number) =>
      dialect.operation("not", [dialect.operation("eq", [number, dialect.literal(0)])]),
    fromInteger: (integer) => call("real", [integer, atom("dp")]),
    element: (array, ...indices) => `${array}(${indices.join(", ")})`,
    field: (problem, name) => `${problem}%${snakeCase(name)}`,
    reference: (problem) => problem,
    define: ({ name }, value) => (value === undefined ? [] : dialect.assign(name, value)),
    assign: (target, value) => continued(`${target} = ${value}`),
    invoke: (name, args) => continued(`call ${name}(${args.join(", ")})`),
    branch(condition, then, otherwise = []) {
      if (then.length === 1 && otherwise.length === 0 && !/^if |!/.test(then[0]))
        return continued(`if (${condition}) ${then[0]}`);
      const rest = otherwise.length > 0 ? ["else", ...indented(otherwise)] : [];
      return [...continued(`if (${condition}) then`), ...indented(then), ...rest, "end if"];
    },
    count(counter, from, to, body) {
      const last = /^\d+$/.test(to.text) ? Number(to.text) - 1 : `${to.text} - 1`;
      return [`do ${counter} = ${from}, ${last}`, ...indented(body), "end do"];
    },
    whilst: (condition, body) => [`do while (${condition})`, ...indented(body), "end do"],
    leave: "exit",
    give: (value) => [...(value === undefined ? [] : dialect.assign("answer", value)), "return"],
    ignore: (name) => [`associate (unused => ${name}); end associate`],
  };
  return dialect;
}

function withBounds({ name, type, shape }: Variable): string {
  if (type !== "numbers" && type !== "integers") return name;
  return `${name}(${shape?.join(", ") ?? "0:*"})`;
}

/** Declares variables, with those of one type together. */
export function declarationsOf(
  variables: readonly Variable[],
  intentOf?: (one: Variable) => string,
) {
  const byType = new Map<string, Set<string>>();
  for (const variable of variables) {
    const type = FORTRAN_TYPES[variable.type] + (intentOf ? `, intent(${intentOf(variable)})` : "");
    byType.set(type, (byType.get(type) ?? new Set<string>()).add(withBounds(variable)));
  }
  return [...byType].flatMap(([type, names]) =>
    chunksOf([...names], AT_ONCE.names).flatMap((some) =>
      continued(`${type} :: ${some.join(", ")}`),
    ),
  );
}

export function fortranProcedure(routine: Routine): string[] {
  const { name, summary, parameters, result, locals, lines } = routine;
  const kind = result ? "function" : "subroutine";
  // Without this word, a compiler may give all threads one copy of a large local.
  const isLarge = locals.some(({ type, shape }) => type === "problem" || shape);
  const prefix = `pure ${isLarge ? "recursive " : ""}${result ? `${FORTRAN_TYPES[result]} ` : ""}`;
  const names = parameters.map((one) => one.name).join(", ");
  return [
    ...(summary ? summary.split("\n").flatMap(comment) : []),
    ...continued(`${prefix}${kind} ${name}(${names})${result ? " result(answer)" : ""}`),
    ...indented([
      ...declarationsOf(parameters, (one) => (one.isResult ? "out" : one.changes ? "inout" : "in")),
      ...declarationsOf(locals),
      ...(lines.at(-1) === "return" ? lines.slice(0, -1) : lines),
    ]),
    `end ${kind} ${name}`,
    "",
  ];
}

/** Its values must be finite. Nothing changes it. */
export function fortranTable({ name, type, values }: Table): string[] {
  const spelled = (value: number) =>
    type === "integers" || (Number.isInteger(value) && Math.abs(value) < 1e9)
      ? String(value)
      : `${Math.abs(value) < SMALLEST_NORMAL ? "0.0" : value.toExponential()}_dp`;
  return [
    `${FORTRAN_TYPES[type]} :: ${name}(${values.length})`,
    ...chunksOf(values, AT_ONCE.numbers).flatMap((some, k) => {
      const first = k * AT_ONCE.numbers;
      return continued(
        `data ${name}(${first + 1}:${first + some.length}) / ${some.map(spelled).join(", ")} /`,
      );
    }),
  ];
}
