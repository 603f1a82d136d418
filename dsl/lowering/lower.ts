import * as rules from "../expressions/arithmetic.js";
import { apply, ONE, ZERO } from "../expressions/build.js";
import type { Context, Site } from "../expressions/context.js";
import { perDegree, termOfPower, termOfProduct } from "../expressions/empirical.js";
import { constant } from "../expressions/expect.js";
import { convert, literal } from "../expressions/literals.js";
import { checkQuotient, negatedOffset } from "../expressions/temperature.js";
import { BROKEN, plain, type Scope, type Value } from "../expressions/value.js";
import { LIMITS } from "../limits.js";
import { spelt } from "../program/item.js";
import type { BoundReader } from "../program/loops.js";
import { Refusal } from "../report.js";
import { COMPARISONS } from "../syntax/precedence.js";
import type { Syntax } from "../syntax/tree.js";
import { PLAIN } from "../units/dimension.js";
import { call } from "./calls.js";
import { concentration, reference } from "./references.js";

type Of<Kind> = Syntax & { readonly kind: Kind };

/** Checks an expression and turns it into an `Expr` in coherent units. */
export function lower(context: Context, syntax: Syntax, scope: Scope): Value {
  const { resolver } = context;
  if (scope.call || scope.bindings.size > 0) context.inlined++;
  const tooDeep = resolver.depth > LIMITS.inliningDepth;
  if (tooDeep || context.inlined > LIMITS.inlinedOperations) {
    let at = syntax.at;
    for (let inner = scope.call; inner; inner = inner.caller) at = inner.at;
    const size = tooDeep
      ? `${LIMITS.inliningDepth} levels`
      : `${LIMITS.inlinedOperations} operations`;
    throw new Refusal("limit", `functions and loops expand to more than ${size}`, at, {
      help: "name a repeated part with let, which is computed once",
    });
  }
  const depth = resolver.depth++;
  try {
    return lowerKind({ context, scope, at: syntax.at }, syntax);
  } catch (error) {
    if (!(error instanceof Refusal) || error.code === "limit") throw error;
    context.report.refuse(error);
    return BROKEN;
  } finally {
    resolver.depth = depth;
  }
}

function lowerKind(site: Site, syntax: Syntax): Value {
  const { context, scope, at } = site;
  switch (syntax.kind) {
    case "number":
      return literal(context, syntax, scope);
    case "name":
      return reference(context, spelt(syntax, scope.bindings), scope);
    case "species":
      return concentration(context, spelt(syntax, scope.bindings));
    case "string":
      return context.fail(scope, "syntax", "expected a value, not a text", at);
    case "negate": {
      const of = lower(context, syntax.of, scope);
      if (of === BROKEN) return BROKEN;
      const kind =
        of.heat === "absolute" ? { dimension: of.dimension, term: termOfPower(of, 1) } : of;
      return { ...kind, expr: apply("neg", of.expr), offset: negatedOffset(of) };
    }
    case "not": {
      const of = rules.requireCondition(site, lower(context, syntax.of, scope));
      return of === BROKEN ? BROKEN : plain(apply("not", of.expr));
    }
    case "power": {
      const base = lower(context, syntax.base, scope);
      if (
        syntax.base.kind === "number" &&
        syntax.exponent.kind === "number" &&
        syntax.exponent.unit
      ) {
        const help = "write 1e-3 mol/L, or 10^-3 * 1 mol/L";
        return context.fail(scope, "dimension", "this unit belongs to the exponent", at, { help });
      }
      return rules.power(site, base, lower(context, syntax.exponent, scope));
    }
    case "chain":
      return chain(site, syntax);
    case "if":
      return conditional(site, syntax);
    case "in":
      return convert(context, lower(context, syntax.of, scope), syntax, scope);
    case "call":
      return call(site, spelt(syntax.name, scope.bindings), syntax.args);
    case "sum":
      return sumOver(site, syntax);
  }
}

/**
 * A condition, and its truth where a loop's variable or `given` settles it. What that rules out is
 * not checked, so it may name what does not exist, such as G0.
 */
function conditionOf(site: Site, syntax: Syntax): { value: Value; settled?: boolean } {
  const { context, scope } = site;
  const asked = context.givenQueries.length;
  const value = rules.requireCondition({ ...site, at: syntax.at }, lower(context, syntax, scope));
  const settles = scope.bindings.size > 0 || context.givenQueries.length > asked;
  return settles && value.expr.kind === "number"
    ? { value, settled: value.expr.value !== 0 }
    : { value };
}

function connected(site: Site, operator: "and" | "or", operands: readonly Syntax[]): Value {
  const values: Value[] = [];
  for (const operand of operands) {
    const { value, settled } = conditionOf(site, operand);
    if (settled === (operator === "or")) return plain(settled ? ONE : ZERO);
    values.push(value);
  }
  return rules.connect(site, operator, values);
}

function chain(site: Site, { first, links }: Of<"chain">): Value {
  const { context, scope } = site;
  const { text: operator } = links[0].operator;
  if (operator === "and" || operator === "or") {
    return connected(site, operator, [first, ...links.map(({ operand }) => operand)]);
  }
  const operands = [{ operator: "+", value: lower(context, first, scope) }];
  for (const link of links) {
    operands.push({ operator: link.operator.text, value: lower(context, link.operand, scope) });
  }
  if (operator === "+" || operator === "-") return rules.add(site, operands);
  if (COMPARISONS.includes(operator))
    return rules.compare(site, operator, operands[0].value, operands[1].value);
  const factors = perDegree(site, operands, [first, ...links.map(({ operand }) => operand)]);
  checkQuotient(site, factors);
  const product = rules.multiply(factors);
  return product === BROKEN ? BROKEN : { ...product, term: termOfProduct(site, factors) };
}

function conditional(site: Site, { branches, otherwise }: Of<"if">): Value {
  const { context, scope } = site;
  const [conditions, values]: Value[][] = [[], []];
  let last = otherwise;
  for (const branch of branches) {
    const { value: condition, settled } = conditionOf(site, branch.condition);
    if (settled === false) continue;
    if (settled) {
      last = branch.value;
      break;
    }
    conditions.push(condition);
    values.push(lower(context, branch.value, scope));
  }
  const rest = lower(context, last, scope);
  const kind = rules.alike(site, "the branches of if", [...values, rest]);
  if (kind === BROKEN || conditions.includes(BROKEN)) return BROKEN;
  const expr = values.reduceRight(
    (after, value, index) => apply("select", conditions[index].expr, value.expr, after),
    rest.expr,
  );
  return { ...kind, expr };
}

function sumOver(site: Site, { loop, body }: Of<"sum">): Value {
  const { context, scope } = site;
  const bound: BoundReader = (syntax, bindings, what) =>
    constant(context, syntax, { ...scope, bindings }, what, PLAIN);
  const passes = context.loops.passes(loop, scope.bindings, 1, bound);
  if (!passes) return BROKEN;
  if (passes.length === 0) return { expr: ZERO };
  const terms = passes.map((bindings) => lower(context, body, { ...scope, bindings }));
  return rules.add(
    site,
    terms.map((value) => ({ operator: "+", value })),
  );
}
