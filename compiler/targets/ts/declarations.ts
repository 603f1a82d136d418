// The parts of a generated TypeScript module, as declarations for ts-morph.

import { format } from "prettier";
import { Project, StructureKind, ts, VariableDeclarationKind } from "ts-morph";
import type {
  FunctionDeclarationStructure,
  StatementStructures,
  VariableStatementStructure,
} from "ts-morph";
import { describeItem, type Item } from "../cell/kernel.js";
import type { Routine, Type, Variable } from "../dialect.js";
import { plainText } from "../js/dialect.js";
import type { Library } from "../library.js";
import { portablesFor } from "../portable/sources.js";

export type Declaration = StatementStructures | string;

const LINE_WIDTH = 100;

const TYPES: Record<Type, string> = {
  number: "number",
  integer: "number",
  truth: "boolean",
  numbers: "Float64Array",
  integers: "Int32Array",
  problem: "Problem",
};

function docsOf(text: string | undefined): string[] {
  const line = new RegExp(`\\S.{0,${LINE_WIDTH - 8}}(?= |$)|\\S+`, "g");
  const lines = text?.split("\n").flatMap((part) => plainText(part).match(line) ?? []);
  return lines ? [lines.join("\n")] : [];
}

const typeOf = ({ type, changes, isResult }: Variable) =>
  type === "numbers" && !changes && !isResult ? "ArrayLike<number>" : TYPES[type];

/** `types` overrides those of parameters. */
export function functionOf(
  routine: Routine,
  types: Record<string, string> = {},
): FunctionDeclarationStructure {
  const { name, summary, parameters, result, lines, isPublic } = routine;
  const words = new Set(
    lines
      .join("\n")
      .replace(/\/\/.*/g, "")
      .match(/(?<![.\w])\w+/g),
  );
  return {
    kind: StructureKind.Function,
    name,
    isExported: isPublic,
    docs: docsOf(summary),
    parameters: parameters.map((one) => ({
      name: words.has(one.name) ? one.name : `_${one.name}`,
      type: types[one.name] ?? typeOf(one),
    })),
    returnType: result ? TYPES[result] : "void",
    statements: [lines.join("\n")],
    leadingTrivia: "\n",
  };
}

export function constantOf(
  name: string,
  initializer: string,
  { type, summary, isExported }: { type?: string; summary?: string; isExported?: boolean } = {},
): VariableStatementStructure {
  return {
    kind: StructureKind.VariableStatement,
    declarationKind: VariableDeclarationKind.Const,
    isExported,
    docs: docsOf(summary),
    declarations: [{ name, type, initializer }],
    leadingTrivia: "\n",
  };
}

/** The index of each item, by its name. */
export function indicesOf(
  name: string,
  summary: string,
  items: readonly Item[],
  isExported: boolean,
): Declaration {
  const fields = items.map((item, k) => {
    const about = describeItem(item);
    return `${about === item.id ? "" : `/** ${plainText(about)} */\n`}${item.id}: ${k},`;
  });
  return constantOf(name, `{\n${fields.join("\n")}\n} as const`, { summary, isExported });
}

/** What the routines that were printed share. */
export function sharedDeclarations({ tables, routines, dialect }: Library): Declaration[] {
  return [
    ...routines.map((routine) => functionOf(routine)),
    ...tables.map(({ name, values }) => constantOf(name, `[${values.join(", ")}]`)),
    ...portablesFor(dialect.called).map(({ text }) => `\n${text}`),
  ];
}

export async function moduleText(statements: readonly Declaration[]): Promise<string> {
  const project = new Project({
    useInMemoryFileSystem: true,
    compilerOptions: { strict: true, target: ts.ScriptTarget.ES2022 },
  });
  const file = project.createSourceFile("kernel.ts", { statements: [...statements] });
  // Prettier throws for a module that is not valid.
  return format(file.getFullText(), { parser: "typescript", printWidth: LINE_WIDTH });
}
