// Prints a loop: as a function where people read the code, and in place for the engine.

import type { Loop } from "../graph/node.js";
import { atom, call, type Code, type Variable } from "./dialect.js";
import { Scope } from "./scope.js";
import type { Step } from "./usage.js";

type PrintStep = (scope: Scope, step: Step) => string[];

/** Whether each result starts from a value. One of a cold loop is only written. */
function keptResults({ results, start }: Loop): boolean[] {
  return results.map((_, k) => !(start[k].kind === "constant" && Number.isNaN(start[k].value)));
}

/** Whether an iteration inside it starts where it last ended. */
function holdsGuesses({ body }: Loop): boolean {
  return body.some(
    (node) =>
      node.kind === "call" ||
      (node.kind === "loop" && (keptResults(node.loop)[0] || holdsGuesses(node.loop))),
  );
}

/** Where a loop's result starts: where it last ended, if it keeps that and has ended before. */
function startOf(scope: Scope, loop: Loop, k: number): Code {
  const { dialect } = scope;
  const cold = scope.number(loop.start[k]);
  const guess = keptResults(loop)[k] && scope.source.memory.guess?.(loop, k);
  if (!guess) return cold;
  return dialect.operation("select", [
    dialect.operation("eq", [atom(guess), atom(guess)]),
    atom(guess),
    cold,
  ]);
}

/** Runs the loop from the given starts, and gives its results, which are NaN unless it converges. */
function iterate(
  scope: Scope,
  print: PrintStep,
  loop: Loop,
  starts: readonly Code[],
): { lines: string[]; results: Code[] } {
  const { dialect, usage } = scope;
  const variables = loop.variables.map((node) =>
    scope.local(usage.nameOf(node), "number", { changes: true }),
  );
  const before = variables.flatMap((variable, k) => [
    ...dialect.define(variable, starts[k].text),
    ...(usage.countOf(loop.variables[k]) > 0 || k < loop.results.length
      ? []
      : dialect.ignore(variable.name)),
  ]);
  loop.variables.forEach((node, k) => scope.codes.set(node, atom(variables[k].name)));
  const round = scope.local("iteration", "integer");
  const converged = scope.local("converged", "truth", { changes: true });
  const body = loop.body.flatMap((node) => print(scope, node));
  body.push(...dialect.assign(converged.name, scope.truth(loop.done).text));
  // The variables change together, so all their next values are found first.
  const next = loop.next.map((node, k) => {
    const { text } = scope.number(node);
    if (node.kind !== "variable" && /^\w+$/.test(text)) return text;
    const found = scope.local(`next_${variables[k].name}`, "number");
    body.push(...dialect.define(found, text));
    return found.name;
  });
  body.push(...variables.flatMap(({ name }, k) => dialect.assign(name, next[k])));
  body.push(...dialect.branch(converged.name, [dialect.leave]));
  return {
    lines: [
      ...before,
      ...dialect.define(converged, dialect.truth(false).text),
      ...dialect.count(round.name, "0", atom(String(loop.limit)), body),
    ],
    results: loop.results.map((_, k) =>
      dialect.operation("select", [
        atom(converged.name, true),
        atom(variables[k].name),
        dialect.literal(NaN),
      ]),
    ),
  };
}

function keep(scope: Scope, loop: Loop, results: readonly Code[]): string[] {
  const { dialect, usage } = scope;
  return loop.results.flatMap((node, k) => {
    const guess = keptResults(loop)[k] && scope.source.memory.guess?.(loop, k);
    if (!guess && usage.countOf(node) === 0) return [];
    const variable = scope.local(usage.nameOf(node), "number");
    scope.codes.set(node, atom(variable.name));
    return [
      ...dialect.define(variable, results[k].text),
      ...(guess ? dialect.assign(guess, variable.name) : []),
    ];
  });
}

function loopInPlace(scope: Scope, print: PrintStep, loop: Loop): string[] {
  const { lines, results } = iterate(
    scope,
    print,
    loop,
    loop.start.map((_, k) => startOf(scope, loop, k)),
  );
  return [...lines, ...keep(scope, loop, results)];
}

/** The loop is a function, which all the routines of a file that run the same loop share. */
function callLoop(scope: Scope, print: PrintStep, loop: Loop): string[] {
  const { dialect, source, usage } = scope;
  const parameters: Variable[] = [];
  const args: Code[] = [];
  const pass = (name: string, code: Code) => {
    parameters.push({ name, type: code.truth ? "truth" : "number" });
    args.push(code);
    return atom(name, code.truth);
  };
  const inner = new Scope(source, usage, (node, name) => pass(name, scope.code(node)));
  const starts = loop.start.map((node, k) =>
    keptResults(loop)[k]
      ? pass(inner.names.take(`first_${usage.nameOf(loop.variables[k])}`), startOf(scope, loop, k))
      : inner.number(node),
  );
  const { lines, results } = iterate(inner, print, loop, starts);
  for (const variable of (holdsGuesses(loop) && source.memory.guessArguments) || []) {
    parameters.push(variable);
    args.push(atom(variable.name));
  }
  const { name, summary } = loop;
  if (results.length === 1) {
    const body = inner.finish([...lines, ...dialect.give(results[0].text)]);
    const shared = source.library.add({ name, summary, parameters, result: "number", ...body });
    return keep(scope, loop, [call(shared, args)]);
  }
  const shape = [String(results.length)];
  const [given, own] = [inner.names.take("roots"), scope.local("roots", "numbers", { shape })];
  const element = (array: string, k: number) => dialect.element(array, String(k + dialect.base));
  const body = inner.finish([
    ...lines,
    ...results.flatMap(({ text }, k) => dialect.assign(element(given, k), text)),
  ]);
  parameters.push({ name: given, type: "numbers", shape, isResult: true });
  const shared = source.library.add({ name, summary, parameters, ...body });
  return [
    ...dialect.define(own),
    ...dialect.invoke(shared, [...args.map(({ text }) => text), own.name]),
    ...keep(
      scope,
      loop,
      results.map((_, k) => atom(element(own.name, k))),
    ),
  ];
}

export function printLoop(scope: Scope, print: PrintStep, loop: Loop): string[] {
  return (scope.source.library.style.isReadable ? callLoop : loopInPlace)(scope, print, loop);
}
