import { attempt, Report } from "../dsl/report.js";
import type { Source } from "../dsl/source.js";
import { parseFile } from "../dsl/syntax/statements.js";
import type { FieldItem, Head, Loop, Statement, Syntax, Term } from "../dsl/syntax/tree.js";

/** One file's statements and its errors of syntax. No other file is read. */
export function parse(source: Source) {
  const report = new Report();
  const statements: Statement[] = attempt(report, () => parseFile(source, report)) ?? [];
  const errors = report.diagnostics().filter(({ severity }) => severity === "error");
  return { statements, errors };
}

/** With those inside loops and scenarios. */
export function everyStatement(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement) => [statement, ...everyStatement(statement.body)]);
}

function expressionsOfLoop({ range, condition }: Loop): Syntax[] {
  const parts = range.kind === "list" ? range.items : [range.from, range.to];
  return condition ? [...parts, condition] : [...parts];
}

export function coefficientsOf(terms: readonly Term[] = []): Syntax[] {
  return terms.flatMap(({ coefficient }) => coefficient ?? []);
}

export function expressionsOfFields(fields: readonly FieldItem[]): Syntax[] {
  return fields.flatMap((field) =>
    field.kind === "for"
      ? [...expressionsOfLoop(field.loop), ...expressionsOfFields(field.body)]
      : [field.position ?? [], field.value ?? [], coefficientsOf(field.formula)].flat(),
  );
}

export function expressionsOfHead(head: Head): Syntax[] {
  if (head.kind === "for") return expressionsOfLoop(head.loop);
  if (head.kind === "output") return head.items.map(({ value }) => value);
  if ("equation" in head) return coefficientsOf([...head.equation.left, ...head.equation.right]);
  return "value" in head && head.value ? [head.value] : [];
}

export function operandsOf(syntax: Syntax): readonly Syntax[] {
  switch (syntax.kind) {
    case "number":
    case "name":
    case "species":
    case "string":
      return [];
    case "negate":
    case "not":
    case "in":
      return [syntax.of];
    case "power":
      return [syntax.base, syntax.exponent];
    case "chain":
      return [syntax.first, ...syntax.links.map(({ operand }) => operand)];
    case "if":
      return [...syntax.branches.flatMap((one) => [one.condition, one.value]), syntax.otherwise];
    case "call":
      return syntax.args;
    case "sum":
      return [...expressionsOfLoop(syntax.loop), syntax.body];
  }
}

/** A text that is the same for two graphs of objects just when they are alike, but for what is `ignored`. */
export function signatureOf(root: unknown, ignored: (key: string, value: unknown) => boolean) {
  const numbers = new Map<unknown, number>([[root, 0]]);
  const parts: string[] = [];
  // A map's iterator goes on to what is added meanwhile, so no depth needs recursion.
  for (const node of numbers.keys()) {
    for (const [key, value] of Object.entries(node ?? {})) {
      if (ignored(key, value)) continue;
      const isNode = typeof value === "object" && value !== null;
      if (isNode && !numbers.has(value)) numbers.set(value, numbers.size);
      parts.push(isNode ? `${key}>${numbers.get(value)}` : `${key}=${String(value)}`);
    }
    parts.push("");
  }
  return parts.join("\n");
}
