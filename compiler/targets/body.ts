// The one printer of statements, for every dialect.

import { walk, type Node } from "../graph/node.js";
import { isCopy, MANY_ANSWERS, partedInputs, printCall, printCopies } from "./calls.js";
import { withAside, type Body } from "./dialect.js";
import { printLoop } from "./iterations.js";
import { Scope, type Memory, type Source } from "./scope.js";
import { Usage, type Step } from "./usage.js";

const readsOf = (memory: Memory) => (node: Node) =>
  node.kind === "call" ? partedInputs(memory, node.call).near.map(({ value }) => value) : node.args;

/** The steps that make each list of assignments in turn, each after the values that it needs. */
export function stepsFor(memory: Memory, ...sections: readonly (readonly Step[])[]): Step[] {
  const seen = new Set<Node>();
  return sections.flatMap((section) => {
    const needed: Node[] = [];
    const visit = (node: Node) => (seen.add(node), needed.push(node));
    for (const step of section)
      if (step.kind === "assignment")
        walk(step.value, readsOf(memory), (node) => seen.has(node), visit);
    return [...inOrderOfMaking(needed), ...section];
  });
}

/** Values are made in the order of the chemistry's steps, and each after those that it reads. */
export const inOrderOfMaking = (nodes: readonly Node[]): Node[] =>
  nodes.toSorted((a, b) => a.id - b.id);

export function printBody(source: Source, steps: readonly Step[]): Body {
  const scope = new Scope(source, new Usage(source.labels, readsOf(source.memory)));
  scope.usage.add(steps);
  const copied = steps.filter(isCopy);
  const isBulk = copied.length > MANY_ANSWERS;
  const lines = steps.flatMap((step) => (isBulk && isCopy(step) ? [] : printStep(scope, step)));
  return scope.finish([...lines, ...(isBulk ? printCopies(scope, copied) : [])]);
}

function printStep(scope: Scope, step: Step): string[] {
  const { dialect, source } = scope;
  switch (step.kind) {
    case "lines":
      return [...step.lines];
    case "assignment": {
      const { text } = scope.number(step.value);
      if (step.target === undefined) return dialect.give(text);
      return withAside(
        dialect,
        dialect.assign(step.target, text),
        text === step.aside ? undefined : step.aside,
      );
    }
    case "apply":
      return scope.define(step, scope.operation(step, step.operator, step.args));
    case "frozen":
      return scope.define(step, scope.code(step.args[0]));
    case "neighbour": {
      const [of] = step.args;
      const slot = of.kind === "load" ? of : source.memory.homes?.get(of);
      if (!slot) throw new Error("a routine for one cell cannot read other cells");
      return scope.define(step, source.memory.address(slot, step.link));
    }
    case "loop":
      return printLoop(scope, printStep, step.loop);
    case "call":
      return printCall(scope, step.call);
    default:
      return [];
  }
}
