import { expect } from "vitest";
import type { Diagnostic } from "../../dsl/diagnostics.js";
import { partsOf, type Expr } from "../../dsl/expression.js";
import { formatDiagnostic } from "../../dsl/index.js";
import type { Network } from "../../dsl/network.js";
import type { FileAccess, ReadOptions } from "../../dsl/reading.js";
import { readNetwork } from "../../formats/index.js";
import { operate } from "../../math/operators.js";

export const UNITS = "units; time = d; concentration = umol/L\n";

export function filesOf(texts: Record<string, string>): FileAccess {
  return {
    read(path) {
      if (!Object.hasOwn(texts, path)) throw new Error("no such file");
      return { file: path, text: texts[path] };
    },
  };
}

/** A network that must have no error. */
export function read(text: string, options?: ReadOptions): Network {
  const { network, diagnostics } = readNetwork(text, options);
  if (!network) throw new Error(diagnostics.map(formatDiagnostic).join("\n"));
  return network;
}

export function errorsOf(text: string, options?: ReadOptions): Diagnostic[] {
  return readNetwork(text, options).diagnostics.filter(({ severity }) => severity === "error");
}

/** The one error of a text, as it is printed. */
export function onlyError(text: string, options?: ReadOptions): string {
  const errors = errorsOf(text, options).map(formatDiagnostic);
  expect(errors).toHaveLength(1);
  return errors[0];
}

export interface Where {
  /** Species, variables and parameters by name. */
  readonly values?: Record<string, number>;
  readonly t?: number;
  readonly x?: number;
  readonly place?: number;
  readonly thickness?: number;
  /** The depth over which the subject of `above` is taken as uniform. */
  readonly overhead?: number;
}

/** An evaluator that shares nothing with the one in the language. Activities are concentrations. */
export function valueOf(network: Network, root: Expr | undefined, where: Where = {}): number {
  if (!root) throw new Error("there is no such expression");
  const given = new Map(Object.entries(where.values ?? {}));
  const known = new Map<Expr, number>();
  const inputs = (expr: Expr) =>
    expr.kind === "parameter" ? [network.parameters[expr.index].value] : partsOf(expr);
  const compute = (expr: Expr, args: number[]): number | undefined => {
    if (expr.kind === "number") return expr.value;
    if (expr.kind === "named") return args[0];
    if (expr.kind === "apply") return operate(expr.operator, args);
    if (expr.kind === "parameter") return given.get(network.parameters[expr.index].name) ?? args[0];
    if (expr.kind === "species") return given.get(network.species[expr.index].name);
    if (expr.kind === "activity") return given.get(network.species[expr.species].name);
    if (expr.kind === "variable") return given.get(network.variables[expr.index].name);
    if (expr.kind === "inside") return Number(expr.index === where.place);
    if (expr.kind === "beyond") return args[0] * (where.overhead ?? NaN);
    if (expr.kind === "thickness") return where.thickness;
    return expr.kind === "time" ? where.t : expr.kind === "position" ? where.x : undefined;
  };
  for (const pending = [root]; pending.length > 0;) {
    const expr = pending[pending.length - 1];
    const missing = inputs(expr).filter((part) => !known.has(part));
    if (missing.length > 0) pending.push(...missing);
    else {
      const args = inputs(expr).map((part) => known.get(part) ?? NaN);
      known.set(expr, compute(expr, args) ?? NaN);
      pending.pop();
    }
  }
  return known.get(root) ?? NaN;
}

/** The printed value of an expression, after the statements in `before`. */
export function computed(expression: string, before = "", where?: Where): number {
  const network = read(`${before}\noutput result = ${expression}`);
  return valueOf(network, network.outputs.at(-1)?.value, where);
}

/** The messages of the requirements that fail. */
export function unmet(network: Network, where: Where): string[] {
  const failing = network.requirements.filter(({ holds }) => valueOf(network, holds, where) === 0);
  return failing.map(({ message }) => message);
}

/** How fast the first reaction changes each species, as the types of `Network` define it. */
export function changes(network: Network, where: Where): Record<string, number> {
  const [{ terms, rate, weight }] = network.reactions;
  const of = (expr: Expr) => valueOf(network, expr, where);
  const result: Record<string, number> = {};
  for (const { species, coefficient } of terms) {
    const { name, weight: own, unit } = network.species[species];
    result[name] =
      (result[name] ?? 0) + (of(coefficient) * of(rate) * of(weight)) / of(own) / unit.scale;
  }
  return result;
}

/** A network as plain data without its places in the text, to compare two spellings of it. */
export function meaningOf(network: Network): unknown {
  const keep = (key: string, value: unknown) =>
    ["at", "equation", "system"].includes(key) ? undefined : value;
  return JSON.parse(JSON.stringify(network, keep));
}
