// What every evaluator and printer needs of a call of the speciation solver.

import { invertSpeciation, levelSlope, speciesSlope } from "../../math/speciation/newton.js";
import { createProblem } from "../../math/speciation/problem.js";
import { solveSpeciation } from "../../math/speciation/solve.js";
import type { Problem } from "../../math/speciation/problem.js";
import type { Answer, Call, Field, Node, Slope } from "./node.js";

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

export const isSlope = (field: Answer["field"]): field is Slope =>
  field === "speciesSlope" || field === "levelSlope";

export const needsInverse = (answers: readonly Answer[]): boolean =>
  answers.some(({ field }) => isSlope(field));

export function readAnswer(problem: Problem, { field, index }: Answer): number {
  if (!isSlope(field)) return problem[field][index];
  const slopeOf = field === "speciesSlope" ? speciesSlope : levelSlope;
  return slopeOf(problem, Math.floor(index / problem.unknowns), index % problem.unknowns);
}

/** The problem, solved for the values that its inputs have. */
export function solvedProblem(call: Call, valueOf: (node: Node) => number): Problem {
  const problem = problemOf(call);
  for (const { field, index, value } of inputsOf(call)) problem[field][index] = valueOf(value);
  solveSpeciation(problem);
  invertSpeciation(problem);
  return problem;
}
