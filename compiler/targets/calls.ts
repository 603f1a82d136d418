// Prints a call of the speciation solver, and what is read of its results.

import { answersOf, inputsOf, isSlope, needsInverse, type Input } from "../graph/calls.js";
import type { Call, Node } from "../graph/node.js";
import { atom, callOf, invocationOf } from "./dialect.js";
import type { Memory, Scope } from "./scope.js";
import type { Assignment, Step } from "./usage.js";

/** A routine that reads more of a speciation's results than this names only those that it uses often. */
export const MANY_ANSWERS = 50;

/** The inputs of a call: those that are set in place, and the lists that a function each sets. */
export function partedInputs({ apart }: Memory, solved: Call): { near: Input[]; apart: Input[][] } {
  const inputs = inputsOf(solved);
  if (!apart || solved.results[0].loops !== 0) return { near: inputs, apart: [] };
  const [hints, constants] = ["hint", "lnK"].map((name) =>
    inputs.filter(({ field }) => field === name),
  );
  const others = inputs.filter(({ field }) => field !== "hint" && field !== "lnK");
  return { near: hints, apart: [constants, others].filter((some) => some.length > 0) };
}

export function printCall(scope: Scope, solved: Call): string[] {
  const { dialect, usage } = scope;
  const { library, memory, labels } = scope.source;
  const { name } = scope.local(solved.name, "problem");
  scope.problems.set(solved, name);
  const element = (field: string, index: number, problem = name) =>
    dialect.element(dialect.field(problem, field, problem !== name), String(index));
  const { near, apart } = partedInputs(memory, solved);
  const unknowns = solved.results.length;
  const answers = answersOf(solved, (node) => usage.countOf(node) > 0);
  const guesses = memory.guess ? solved.results.map((_, k) => memory.guess?.(solved, k) ?? "") : [];
  const run = (routine: string) => invocationOf(dialect, routine, [dialect.reference(name)]);
  const assignmentOf = ({ field, index, value }: Input): Assignment => {
    const own = labels.get(value)?.name;
    return {
      kind: "assignment",
      target: element(field, index, "p"),
      value,
      name: own,
      aside: own,
    };
  };
  return [
    ...library.problem(name, solved),
    ...apart.flatMap(
      (inputs) =>
        memory.apart?.(
          inputs[0].field === "lnK" ? "set_constants" : "set_conditions",
          inputs.map(assignmentOf),
          dialect.reference(name),
        ) ?? [],
    ),
    ...near.flatMap(({ field, index, value }) =>
      dialect.assign(element(field, index), scope.number(value).text),
    ),
    ...guesses.flatMap((guess, k) => dialect.assign(element("guess", k), guess)),
    ...run("solveSpeciation"),
    ...(needsInverse(answers) ? run("invertSpeciation") : []),
    ...guesses.flatMap((guess, k) => dialect.assign(guess, element("level", k))),
    ...answers.flatMap((node) => {
      const place = [Math.floor(node.index / unknowns), node.index % unknowns].map(String);
      const code = isSlope(node.field)
        ? callOf(
            dialect,
            node.field,
            [dialect.reference(name), ...place].map((text) => atom(text)),
          )
        : node.field === "isPresent"
          ? dialect.fromInteger(atom(element(node.field, node.index)))
          : atom(element(node.field, node.index));
      const isNamed =
        labels.has(node) && (answers.length <= MANY_ANSWERS || usage.countOf(node) > 2);
      return isNamed ? scope.define(node, code) : (scope.codes.set(node, code), []);
    }),
  ];
}

type Copy = Required<Pick<Assignment, "element">> & { readonly value: Node & { kind: "answer" } };

export const isCopy = (step: Step): step is Assignment & Copy =>
  step.kind === "assignment" &&
  step.element !== undefined &&
  step.value.kind === "answer" &&
  (step.value.field === "amount" || step.value.field === "concentration");

/** Assignments of a speciation's results to one array, as loops over tables. */
export function printCopies(scope: Scope, all: readonly Copy[]): string[] {
  const { dialect, source } = scope;
  const arrayOf = ({ value }: Copy) =>
    dialect.field(scope.problems.get(value.call) ?? "", value.field, false);
  return [...new Set(all.map(arrayOf))].flatMap((from) => {
    const some = all.filter((one) => arrayOf(one) === from);
    const tables = [
      source.library.table(
        "members",
        "integers",
        some.map(({ value }) => value.index),
      ),
      source.library.table(
        "places",
        "integers",
        some.map(({ element }) => element[1]),
      ),
    ];
    return invocationOf(dialect, "moveNumbers", [
      String(some.length),
      ...tables,
      from,
      some[0].element[0],
    ]);
  });
}
