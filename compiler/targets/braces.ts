// What C and JavaScript spell alike.

import type { Operator } from "../../math/operators.js";
import { ARITHMETIC, atom, BINDING, indented, infix, within } from "./dialect.js";
import type { Code, Dialect, Infixes } from "./dialect.js";

const INFIX: Infixes = { ...ARITHMETIC, and: ["&&", BINDING.and], or: ["||", BINDING.or] };

/** Undefined for an operator that is a function, and for equality. */
export function bracedOperation(operator: Operator, args: readonly Code[]): Code | undefined {
  const symbol = INFIX[operator];
  if (symbol) return infix(...symbol, args);
  if (operator === "neg")
    return { text: `-${within(args[0], BINDING.atom)}`, binding: BINDING.unary };
  if (operator === "not")
    return { text: `!${within(args[0], BINDING.atom)}`, binding: BINDING.unary, truth: true };
  if (operator !== "select") return undefined;
  const [condition, a, b] = args.map((code) => within(code, BINDING.or));
  return { text: `${condition} ? ${a} : ${b}`, binding: BINDING.select };
}

const block = (head: string, body: readonly string[]) =>
  body.length === 1 && !body[0].includes("//") && !/^(if|for|while) /.test(body[0])
    ? [`${head} ${body[0]}`]
    : [`${head} {`, ...indented(body), "}"];

/** `integer` declares a counter, and `lines` ends a statement. */
export function bracedStatements(integer: string, lines: (statement: string) => string[]) {
  return {
    base: 0,
    ignoresCase: false,
    element: (array, index) => `${array}[${index}]`,
    asNumber: (truth) => ({
      text: `${within(truth, BINDING.or)} ? 1.0 : 0.0`,
      binding: BINDING.select,
    }),
    assign: (target, value) => lines(`${target} = ${value}`),
    invoke: (name, args) => lines(`${name}(${args.join(", ")})`),
    branch: (condition, then, otherwise = []) =>
      otherwise.length === 0
        ? block(`if (${condition})`, then)
        : [`if (${condition}) {`, ...indented(then), "} else {", ...indented(otherwise), "}"],
    count: (counter, from, to, body) =>
      block(`for (${integer} ${counter} = ${from}; ${counter} < ${to.text}; ${counter}++)`, body),
    whilst: (condition, body) => block(`while (${condition})`, body),
    leave: "break;",
    give: (value) => lines(value === undefined ? "return" : `return ${value}`),
    fromInteger: (value) => value,
    truth: (value) => atom(String(value), true),
  } satisfies Partial<Dialect>;
}
