import * as special from "../../../math/special.js";
import { invertSpeciation, levelSlope, speciesSlope } from "../../../math/speciation/newton.js";
import { type Problem } from "../../../math/speciation/problem.js";
import { solveSpeciation } from "../../../math/speciation/solve.js";
import type { Kernel, Routine, Routines } from "../../../runtime/kernel.js";
import { problemOf } from "../../graph/calls.js";
import type { Call } from "../../graph/node.js";
import type { Block, Program } from "../../program/program.js";
import { schedule } from "../../program/schedule.js";
import { Library } from "../library.js";
import { isWorkspaceName, JS_BLOCK_SIZE, printBlock } from "./block.js";
import { javascriptDialect } from "./dialect.js";

/** In memory, the functions of math/ are Stoich's own, and each problem is made once. */
class EngineLibrary extends Library {
  readonly problems: Problem[] = [];
  private readonly calls = new Map<Call, number>();

  override problem(local: string, call: Call): string[] {
    if (!this.calls.has(call)) this.calls.set(call, this.problems.push(problemOf(call)) - 1);
    return [`const ${local} = library.problems[${this.calls.get(call)}];`];
  }
}

/** The kernel of the TypeScript target, made in memory. */
export function javascriptKernel(program: Program): Kernel {
  const plan = schedule(program, JS_BLOCK_SIZE);
  const library = new EngineLibrary(javascriptDialect(), {
    isReadable: false,
    isTaken: isWorkspaceName,
  });
  const shared = {
    ...special,
    solveSpeciation,
    invertSpeciation,
    speciesSlope,
    levelSlope,
    problems: library.problems,
  };
  const routineOf = (blocks: readonly Block[]): Routine => {
    const parts = blocks.map((block) => {
      const body = printBlock(library, plan, block).join("\n");
      const text = `"use strict";
        const CELLS = ${plan.description.cells}, { ${[...library.dialect.called].join(", ")} } = library;
        return (function (workspace) {\n${body}\n});`;
      return new Function("library", text)(shared) as Routine;
    });
    return parts.length === 1 ? parts[0] : (workspace) => parts.forEach((part) => part(workspace));
  };
  const named = Object.entries(plan.routines).map(([name, blocks]) => [name, routineOf(blocks)]);
  const routines = { ...Object.fromEntries(named), events: plan.events.map(routineOf) } as Routines;
  return { ...plan.description, routines };
}
