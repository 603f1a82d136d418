// Translates the portable functions of math/ for a dialect that is not JavaScript. A whole number in
// the text is an integer only beside one, and a local is an integer if its value or its type says so.

import type * as Babel from "@babel/types";
import type { Operator } from "../../../math/operators.js";
import { atom, BINDING, call, infix } from "../dialect.js";
import type { Code, Dialect, Routine, Type, Variable } from "../dialect.js";
import type { Portable } from "./sources.js";

/** A value that is `whole` is made of whole numbers alone, and can be had as a number or an integer. */
interface Value extends Code {
  readonly type: Type;
  readonly whole?: Code;
}

const TYPES: Readonly<Record<string, readonly [Type, changes?: boolean]>> = {
  number: ["number"],
  boolean: ["truth"],
  Int: ["integer"],
  "ArrayLike<number>": ["numbers"],
  "ArrayLike<Int>": ["integers"],
  Float64Array: ["numbers", true],
  Int32Array: ["integers", true],
  Problem: ["problem", true],
};
const OPERATORS: Readonly<Record<string, readonly [Operator, how?: "swapped" | "negated"]>> = {
  "+": ["add"],
  "-": ["sub"],
  "*": ["mul"],
  "/": ["div"],
  "<": ["lt"],
  "<=": ["le"],
  ">": ["lt", "swapped"],
  ">=": ["le", "swapped"],
  "===": ["eq"],
  "!==": ["eq", "negated"],
  "&&": ["and"],
  "||": ["or"],
};
const CONSTANTS: Readonly<Record<string, object>> = { Math, Number };

function unreadable(node: Babel.Node): never {
  throw new Error(
    `a portable function cannot hold this ${node.type}, at line ${node.loc?.start.line}`,
  );
}

function typeNameOf(node: Babel.Node | null | undefined): string {
  if (node?.type === "TSTypeAnnotation") return typeNameOf(node.typeAnnotation);
  if (node?.type !== "TSTypeReference")
    return node?.type.replace(/^TS|Keyword$/g, "").toLowerCase() ?? "";
  const [argument] = node.typeParameters?.params ?? [];
  return nameIn(node.typeName) + (argument ? `<${typeNameOf(argument)}>` : "");
}

const nameIn = (node: Babel.Node) => (node.type === "Identifier" ? node.name : unreadable(node));

function signatureOf({ params, returnType }: Babel.FunctionDeclaration) {
  const result: Type | undefined = TYPES[typeNameOf(returnType)]?.[0];
  const parameters = params.map((node): Variable => {
    const [type, changes] = TYPES[typeNameOf((node as Babel.Identifier).typeAnnotation)];
    return { name: nameIn(node), type, changes: changes && !result };
  });
  return { parameters, result };
}

/** `fields` has the type of each field of a problem. */
export function translate(
  dialect: Dialect,
  { name, node, summary, uses }: Portable & { node: Babel.FunctionDeclaration },
  fields: ReadonlyMap<string, Type>,
): Routine {
  const signature = signatureOf(node);
  const variables = new Map(signature.parameters.map((one) => [one.name, one]));
  const locals: Variable[] = [];
  const typed = (code: Code, type: Type): Value => ({ ...code, type, truth: type === "truth" });
  const local = (one: Variable) => (variables.set(one.name, one), locals.push(one), one);

  function as(type: Type, node: Babel.Node): Code {
    return converted(type, value(node));
  }

  function converted(type: Type, given: Value): Code {
    if (type === "integer") return given.whole ?? given;
    return type === "number" && given.type === "integer" ? dialect.fromInteger(given) : given;
  }

  /** Applies `combine` to integers if all are, and else to numbers. */
  function alike(nodes: readonly Babel.Node[], combine: (args: Code[], type: Type) => Code): Value {
    const values = nodes.map(value);
    const inType = (type: Type) =>
      combine(
        values.map((one) => converted(type, one)),
        type,
      );
    const areWhole = values.every(({ whole, type }) => whole ?? type === "integer");
    const type = areWhole && values.some((one) => one.type === "integer") ? "integer" : "number";
    const code = inType(type);
    if (code.truth) return typed(code, "truth");
    return { ...code, type, whole: areWhole && type === "number" ? inType("integer") : undefined };
  }

  function binary(symbol: string, left: Babel.Node, right: Babel.Node): Value {
    if (symbol === ">>")
      return typed(infix("/", BINDING.product, [value(left), atom("2")]), "integer");
    const [operator, how] = OPERATORS[symbol] ?? unreadable(left);
    if (operator === "and" || operator === "or")
      return typed(dialect.operation(operator, [value(left), value(right)]), "truth");
    if (operator === "div")
      return typed(
        dialect.operation(operator, [as("number", left), as("number", right)]),
        "number",
      );
    return alike(how === "swapped" ? [right, left] : [left, right], (args, type) => {
      const isExact = operator === "eq" && type === "integer";
      const code = isExact ? infix("==", BINDING.compare, args) : dialect.operation(operator, args);
      return how === "negated" ? dialect.operation("not", [code]) : code;
    });
  }

  function argumentsOf({ callee, arguments: args }: Babel.CallExpression) {
    const called = uses.find((one) => one.name === nameIn(callee))
      ?.node as Babel.FunctionDeclaration;
    const { parameters, result = "number" } = signatureOf(called);
    const codes = args.map((arg, k) => as(parameters[k].type, arg));
    return { name: dialect.nameOf(nameIn(callee)), codes, result };
  }

  function value(node: Babel.Node): Value {
    switch (node.type) {
      case "NumericLiteral": {
        const whole = Number.isSafeInteger(node.value) ? atom(String(node.value)) : undefined;
        return { ...dialect.literal(node.value), type: "number", whole };
      }
      case "BooleanLiteral":
        return typed(dialect.truth(node.value), "truth");
      case "Identifier":
        if (node.name === "NaN" || node.name === "Infinity")
          return typed(dialect.literal(Number(node.name)), "number");
        return typed(atom(node.name), variables.get(node.name)?.type ?? unreadable(node));
      case "MemberExpression": {
        if (node.computed) {
          const array = value(node.object);
          const element = dialect.element(array.text, as("integer", node.property).text);
          return typed(atom(element), array.type === "integers" ? "integer" : "number");
        }
        const [owner, field] = [nameIn(node.object), nameIn(node.property)];
        if (owner in CONSTANTS)
          return typed(dialect.literal(Reflect.get(CONSTANTS[owner], field)), "number");
        return typed(
          atom(dialect.field(owner, field, true)),
          fields.get(field) ?? unreadable(node),
        );
      }
      case "UnaryExpression":
        if (node.operator === "!")
          return typed(dialect.operation("not", [value(node.argument)]), "truth");
        return alike([node.argument], (args) => dialect.operation("neg", args));
      case "BinaryExpression":
      case "LogicalExpression":
        return binary(node.operator, node.left, node.right);
      case "ConditionalExpression":
        return alike([node.consequent, node.alternate], (args) =>
          dialect.operation("select", [value(node.test), ...args]),
        );
      case "CallExpression": {
        if (node.callee.type !== "MemberExpression") {
          const { name, codes, result } = argumentsOf(node);
          return typed(call(name, codes), result);
        }
        const args = node.arguments.map((arg) => as("number", arg));
        const method = nameIn(node.callee.property);
        if (method === "isNaN")
          return typed(
            dialect.operation("not", [dialect.operation("eq", [args[0], args[0]])]),
            "truth",
          );
        return typed(
          dialect.operation(method === "log" ? "ln" : (method as Operator), args),
          "number",
        );
      }
      default:
        return unreadable(node);
    }
  }

  function effect(node: Babel.Expression): string[] {
    if (node.type === "CallExpression") {
      const { name, codes } = argumentsOf(node);
      return dialect.invoke(
        name,
        codes.map(({ text }) => text),
      );
    }
    if (node.type !== "AssignmentExpression") return unreadable(node);
    const target = value(node.left);
    const symbol = node.operator.slice(0, -1);
    const result = symbol ? binary(symbol, node.left, node.right) : value(node.right);
    return dialect.assign(target.text, converted(target.type, result).text);
  }

  function statement(node: Babel.Statement | null | undefined): string[] {
    switch (node?.type) {
      case undefined:
        return [];
      case "BlockStatement":
        return node.body.flatMap(statement);
      case "VariableDeclaration": {
        const [{ id, init }] = node.declarations;
        const first = value(init ?? id);
        const type = TYPES[typeNameOf((id as Babel.Identifier).typeAnnotation)]?.[0] ?? first.type;
        const variable = local({ name: nameIn(id), type, changes: node.kind === "let" });
        return dialect.define(variable, converted(type, first).text);
      }
      case "ExpressionStatement":
        return effect(node.expression);
      case "IfStatement":
        return dialect.branch(
          value(node.test).text,
          statement(node.consequent),
          statement(node.alternate),
        );
      case "ForStatement": {
        const { init, test, body } = node;
        if (
          init?.type !== "VariableDeclaration" ||
          test?.type !== "BinaryExpression" ||
          test.operator !== "<"
        )
          return unreadable(node);
        const [{ id, init: from }] = init.declarations;
        const counter = local({ name: nameIn(id), type: "integer" });
        return dialect.count(
          counter.name,
          as("integer", from ?? id).text,
          as("integer", test.right),
          statement(body),
        );
      }
      case "WhileStatement":
        return dialect.whilst(value(node.test).text, statement(node.body));
      case "BreakStatement":
        return [dialect.leave];
      case "ReturnStatement":
        return dialect.give(
          node.argument ? as(signature.result ?? "number", node.argument).text : undefined,
        );
      default:
        return unreadable(node as Babel.Node);
    }
  }

  const constants = uses.flatMap((one) =>
    one.node.type === "VariableDeclaration" ? statement(one.node) : [],
  );
  const lines = [...constants, ...statement(node.body)];
  return { name: dialect.nameOf(name), summary, ...signature, locals, lines };
}
