// What every evaluator and printer needs of a call of the speciation solver.

import {
  createProblem,
  invertSpeciation,
  solveSpeciation,
  speciesSlope,
} from "../../math/speciation.js";
import type { Problem } from "../../math/speciation.js";
import type { Answer, Call, Field, Node } from "./node.js";

export interface Input {
  readonly field: Field;
  readonly index: number;
  readonly value: Node;
}

export const constantIn = (value: Node | number): number | undefined =>
  typeof value === "number" ? value : value.kind === "constant" ? value.value : undefined;

/** The values of the problem that are not constants. */
export function inputsOf({ fields }: Call): Input[] {
  return [...fields].flatMap(([field, values]) =>
    values.flatMap((value, index) =>
      typeof value === "number" || value.kind === "constant" ? [] : [{ field, index, value }],
    ),
  );
}

/** The constants of each field, with zeros where the inputs go. */
export function tablesOf({ fields, sizes: [, unknowns] }: Call): Map<Field, number[]> {
  const tables = [...fields].map(
    ([field, values]) => [field, values.map((value) => constantIn(value) ?? 0)] as const,
  );
  return new Map<Field, number[]>([["guess", Array<number>(unknowns).fill(NaN)], ...tables]);
}

/** The problem, with all its constants in place. */
export function problemOf(call: Call): Problem {
  const problem = createProblem(...call.sizes);
  for (const [field, values] of tablesOf(call)) problem[field].set(values);
  return problem;
}

export function answersOf(call: Call, isRead: (node: Node) => boolean): (Node & Answer)[] {
  return call.answers.flatMap((node) => (node.kind === "answer" && isRead(node) ? [node] : []));
}

export const needsInverse = (answers: readonly Answer[]): boolean =>
  answers.some(({ field }) => field === "inverse" || field === "slope");

export function readAnswer(problem: Problem, { field, index }: Answer): number {
  if (field !== "slope") return problem[field][index];
  return speciesSlope(problem, Math.floor(index / problem.unknowns), index % problem.unknowns);
}

/** The problem, solved for the values that its inputs have. */
export function solvedProblem(call: Call, valueOf: (node: Node) => number): Problem {
  const problem = problemOf(call);
  for (const { field, index, value } of inputsOf(call)) problem[field][index] = valueOf(value);
  solveSpeciation(problem);
  invertSpeciation(problem);
  return problem;
}
