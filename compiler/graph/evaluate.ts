import { operate } from "../../math/operators.js";
import type { Problem } from "../../math/speciation/problem.js";
import { readAnswer, solvedProblem } from "./calls.js";
import { argsOf, walk, type Call, type Loop, type Node, type Slot } from "./node.js";

/** Evaluates nodes in one cell. What needs another cell is NaN, and so is an iteration unless `iterates`. */
export function evaluator(read: (slot: Slot) => number, iterates = false): (node: Node) => number {
  const known = new Map<Node, number>();
  const problems = new Map<Call, Problem>();
  const valueOf = (node: Node) =>
    node.kind === "constant" ? node.value : (known.get(node) ?? NaN);

  function iterate({ variables, start, next, done, limit, body }: Loop): boolean {
    const assign = (values: number[]) => variables.forEach((node, k) => known.set(node, values[k]));
    assign(start.map(valueOf));
    for (let pass = 0; pass < limit; pass++) {
      for (const node of body) if (node.kind !== "variable") known.set(node, evaluate(node));
      const isDone = valueOf(done) !== 0;
      assign(next.map(valueOf));
      if (isDone) return true;
    }
    return false;
  }

  function evaluate(node: Node): number {
    if (node.kind === "load") return read(node);
    if (node.kind === "apply") return operate(node.operator, node.args.map(valueOf));
    if (!iterates) return NaN;
    switch (node.kind) {
      case "frozen":
        return valueOf(node.args[0]);
      case "loop":
        return +iterate(node.loop);
      case "result":
        return valueOf(node.args[0]) ? valueOf(node.loop.variables[node.index]) : NaN;
      case "call":
        problems.set(node.call, solvedProblem(node.call, valueOf));
        return NaN;
      case "answer": {
        const problem = problems.get(node.call);
        return problem ? readAnswer(problem, node) : NaN;
      }
      default:
        return NaN;
    }
  }

  const settled = (node: Node) => node.kind === "constant" || known.has(node);
  return (root) => {
    walk(root, argsOf, settled, (node) => known.set(node, evaluate(node)));
    return valueOf(root);
  };
}
