import type { Operator } from "../../math/operators.js";
import type { Expr } from "../expression.js";
import { alike, raise, requirePlain } from "../expressions/arithmetic.js";
import { apply } from "../expressions/build.js";
import type { Site } from "../expressions/context.js";
import { checkTerm } from "../expressions/empirical.js";
import { checkExponent } from "../expressions/temperature.js";
import { BROKEN, plain, type Value } from "../expressions/value.js";
import type { Syntax } from "../syntax/tree.js";

export interface BuiltIn {
  /** The least and the most arguments. */
  readonly arity: readonly [number, number];
  readonly usage: string;
  readonly lower: (site: Site, args: readonly Syntax[]) => Value;
}

export type BuiltIns = readonly (readonly [string, BuiltIn])[];

/** A built-in whose arguments are all ordinary values. */
function ofValues(
  usage: string,
  arity: BuiltIn["arity"],
  rule: (site: Site, values: readonly Value[]) => Value,
): BuiltIns[number] {
  const lowerCall = (site: Site, args: readonly Syntax[]) => {
    const values = args.map((arg) => site.context.lower(arg, site.scope));
    return values.includes(BROKEN) ? BROKEN : rule(site, values);
  };
  return ofSyntax(usage, arity, lowerCall);
}

export function ofSyntax(
  usage: string,
  arity: BuiltIn["arity"],
  rule: BuiltIn["lower"],
): BuiltIns[number] {
  return [usage.slice(0, usage.indexOf("(")), { arity, usage, lower: rule }];
}

function ofPlain(usage: string, operator: Operator, count = 1) {
  return ofValues(usage, [count, count], (site, values) => {
    const what = `the argument of ${usage.slice(0, usage.indexOf("("))}`;
    if (values.some((value) => requirePlain(site, what, value) === BROKEN)) return BROKEN;
    const isExponent = operator === "exp" || operator === "expm1";
    if (!(isExponent && checkExponent(site, values[0])))
      for (const value of values) checkTerm(site.context, value);
    return plain(apply(operator, ...values.map(({ expr }) => expr)));
  });
}

function ofAlike(usage: string, most: number, build: (a: Expr, b: Expr) => Expr, keepsKind = true) {
  return ofValues(usage, [2, most], (site, values) => {
    const kind = alike(site, `the arguments of ${usage.slice(0, usage.indexOf("("))}`, values);
    if (kind === BROKEN) return BROKEN;
    const expr = values.map((value) => value.expr).reduce((a, b) => build(a, b));
    return keepsKind ? { ...kind, expr } : plain(expr);
  });
}

// prettier-ignore
const OF_A_PLAIN_NUMBER = [
  "exp", "expm1", "ln", "log10", "floor", "erf",
  "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh",
] as const;

export function mathematicalFunctions(): BuiltIns {
  return [
    ...OF_A_PLAIN_NUMBER.map((name) => ofPlain(`${name}(z)`, name)),
    ofPlain("gamma_p(a, z)", "gammaP", 2),
    ofValues("abs(a)", [1, 1], (_, [value]) => ({ ...value, expr: apply("abs", value.expr) })),
    ofValues("sqrt(a)", [1, 1], (_, [value]) => raise(apply("sqrt", value.expr), value, 0.5)),
    ofAlike("min(a, b, ...)", Infinity, (a, b) => apply("min", a, b)),
    ofAlike("max(a, b, ...)", Infinity, (a, b) => apply("max", a, b)),
    ofAlike("atan2(y, x)", 2, (y, x) => apply("atan2", y, x), false),
    ofAlike("mod(a, b)", 2, (a, b) =>
      apply("sub", a, apply("mul", b, apply("floor", apply("div", a, b)))),
    ),
  ];
}
