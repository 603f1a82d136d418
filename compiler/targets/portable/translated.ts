import type { FunctionDeclaration, ObjectExpression, ReturnStatement } from "@babel/types";
import { createProblem } from "../../../math/speciation/problem.js";
import type { Routine, Type } from "../dialect.js";
import type { Library } from "../library.js";
import { portablesFor, summaryOf } from "./sources.js";
import { translate } from "./translate.js";

/** A field of a speciation problem. An array has room for the largest problem of the file. */
export interface Member {
  readonly name: string;
  readonly type: Type;
  readonly length?: number;
  readonly summary?: string;
}

function membersOf({ problemSizes }: Library): Member[] {
  if (!problemSizes) return [];
  const { body } = portablesFor(["createProblem"]).at(-1)?.node as FunctionDeclaration;
  const { properties } = (body.body[0] as ReturnStatement).argument as ObjectExpression;
  return Object.entries(createProblem(...problemSizes)).map(([name, value], k) => {
    const summary = summaryOf(properties[k].leadingComments);
    if (typeof value !== "object")
      return { name, summary, type: value === false ? "truth" : "integer" };
    const type = value instanceof Int32Array ? "integers" : "numbers";
    return { name, summary, type, length: Math.max(1, value.length) };
  });
}

/** The portable functions that a file calls, in its language, and the record that they work on. */
export function translatedFor(library: Library): { members: Member[]; routines: Routine[] } {
  const { dialect } = library;
  const members = membersOf(library);
  const fields = new Map(members.map(({ name, type }) => [name, type]));
  const routines = portablesFor(dialect.called).flatMap(({ node, ...rest }) =>
    node.type === "FunctionDeclaration" && rest.name !== "createProblem"
      ? [translate(dialect, { ...rest, node }, fields)]
      : [],
  );
  return { members, routines };
}
