import { definitionValue } from "../definitions/definitions.js";
import { draftOf, type Draft } from "../definitions/unknowns.js";
import { partsOf, type Expr, type ImplicitUnknown, type Solved } from "../expression.js";
import { alike } from "../expressions/arithmetic.js";
import { apply, ONE } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { FAULT, MAY, ON } from "../expressions/dependence.js";
import { expect } from "../expressions/expect.js";
import { BROKEN } from "../expressions/value.js";
import { partsFirst } from "../expressions/walk.js";
import { LIMITS } from "../limits.js";
import type { Requirement } from "../network.js";
import type { Definition } from "../program/declarations.js";
import { valueField } from "../program/fields.js";
import { listOf } from "../report.js";

function residualOf(context: Context, item: Definition): Expr {
  const { text } = item.head.name;
  const field = valueField(item, "equation");
  const example = `equation = ${text}^3 + ${text} == 1`;
  if (!field) {
    context.missing(item, `unknown ${text} has no equation`, `add one, as in ${example}`);
    return FAULT;
  }
  const { value } = field;
  if (value.kind !== "chain" || value.links[0].operator.text !== "==") {
    const advice = { help: `for example: ${example}` };
    return context.fail(field, "syntax", "an equation has two sides joined by ==", value.at, advice)
      .expr;
  }
  const wanted = { what: `the equation of ${text}`, may: MAY.state };
  const sides = [value.first, value.links[0].operand].map((side) =>
    expect(context, side, field, wanted),
  );
  const kind = alike({ context, scope: field, at: value.at }, "the sides of an equation", sides);
  return kind === BROKEN ? FAULT : apply("sub", sides[0].expr, sides[1].expr);
}

function unknownOf(context: Context, item: Definition): ImplicitUnknown {
  const { text: name, at } = item.head.name;
  const wanted = { what: `the start and bounds of ${name}`, may: MAY.state };
  const [min, max] = ["min", "max"].map((key) => {
    const field = valueField(item, key);
    return field && expect(context, field.value, field, wanted).expr;
  });
  const start = expect(context, item.head.value, item, wanted).expr;
  const self = definitionValue(context, item).expr;
  return { name, self, start, min, max, residual: residualOf(context, item), at };
}

/** The largest parts of a system that hold none of its own unknowns. */
function inputsOf(context: Context, unknowns: readonly ImplicitUnknown[]): Expr[] {
  const { report } = context;
  const inside = new Set(unknowns.map(({ self }) => self));
  const inputs = new Set<Expr>();
  for (const { name, start, min, max, residual, at } of unknowns) {
    const settings = [start, min ?? [], max ?? []].flat();
    for (const expr of [residual, ...settings].flatMap((root) => partsFirst(root))) {
      if (!partsOf(expr).some((part) => inside.has(part))) continue;
      inside.add(expr);
      for (const part of partsOf(expr)) if (!inside.has(part)) inputs.add(part);
      if (expr.kind !== "beyond") continue;
      report.error(
        "dependence",
        `the equation of ${name} reads its unknowns in other cells`,
        expr.at,
        {
          help: "unknowns are solved in each cell alone; let a variable relax to this value",
        },
      );
    }
    for (const root of settings) inputs.add(root);
    if (settings.some((root) => inside.has(root))) {
      report.error(
        "cycle",
        `the start and bounds of ${name} read an unknown that is solved with it`,
        at,
      );
    } else if (!inside.has(residual)) {
      const own = unknowns.length > 1 ? "any unknown that is solved with it" : name;
      report.error("equation", `the equation of ${name} does not read ${own}`, at, {
        help: "for a value that has a formula, use let",
      });
    }
  }
  return [...inputs];
}

/** A solution that is not found is NaN, and these say so by name. */
function requirementsOf(context: Context, system: Draft): Requirement[] {
  const { unknowns, inputs } = system;
  const [{ name, self, min, max, at }] = unknowns;
  const found = apply("eq", self, self);
  if (unknowns.length > 1 || !min || !max) {
    const names = listOf(unknowns.map((one) => one.name));
    const advice = unknowns.length > 1 ? "other starts" : "another start, or give both min and max";
    const message = `no single solution was found for ${names}; if there is one, try ${advice}`;
    return [{ holds: found, message, at }];
  }
  const crossings: Solved = { kind: "unknown", system, part: "crossings", args: inputs };
  context.dependence.mark(crossings, context.dependence.of(self));
  const several = `the sides of the equation of ${name} cross more than once between its min and max`;
  return [
    { holds: apply("le", crossings, ONE), message: `${several}; narrow them`, at },
    { holds: found, message: `no solution was found for ${name} between its min and max`, at },
  ];
}

/** Fills in each system of unknowns. It comes before all that walks through an expression. */
export function checkUnknowns(context: Context): ImplicitUnknown[] {
  const requirements: Requirement[] = [];
  const all = (context.input.couplings ?? []).flatMap(({ names }) => {
    const items = names.flatMap((name) => context.names.definitions.get(name) ?? []);
    if (items.length > LIMITS.coupledUnknowns) {
      const message = `more than ${LIMITS.coupledUnknowns} unknowns are coupled to ${names[0]}`;
      context.report.error("limit", message, items[0].at);
      return [];
    }
    const unknowns = items.map((item) => unknownOf(context, item));
    const written = unknowns.flatMap(({ self, residual }) => [self, residual]);
    if (written.some((expr) => context.dependence.of(expr) & ON.fault)) return [];
    const system = draftOf(context, names);
    for (const input of inputsOf(context, unknowns)) system.inputs.push(input);
    system.unknowns.push(...unknowns);
    requirements.push(...requirementsOf(context, system));
    return unknowns;
  });
  // Whatever else fails where an unknown has no value follows from that.
  context.requirements.unshift(...requirements);
  return all;
}
