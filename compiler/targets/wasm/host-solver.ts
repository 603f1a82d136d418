// Speciation from tables runs in the host. Its cost is in its loops, so the crossing adds little.

import { invertSpeciation } from "../../../math/speciation/newton.js";
import { type Problem } from "../../../math/speciation/problem.js";
import { solveSpeciation } from "../../../math/speciation/solve.js";
import { needsInverse, problemOf, readAnswer, type Input } from "../../graph/calls.js";
import type { Answer, Call } from "../../graph/node.js";
import { call, DROP, type Code } from "./instructions.js";
import { scalarLanes } from "./lanes.js";
import type { Module } from "./module.js";

/** The name under which a module imports `HostSolver.solve`. */
export const SOLVE = "solve";

export class HostSolver {
  /** The module's memory, once it has one. */
  numbers: Float64Array = new Float64Array();
  private readonly sites: (() => void)[] = [];
  private readonly problems = new Map<Call, Problem>();

  constructor(private readonly module: Module) {}

  solve(site: number): number {
    this.sites[site]();
    return 0;
  }

  /** Makes room for the numbers of one place that calls the solver, for so many cells at once. */
  add(solved: Call, inputs: readonly Input[], answers: readonly Answer[], lanes: number) {
    const { module } = this;
    const problem = this.problems.get(solved) ?? problemOf(solved);
    this.problems.set(solved, problem);
    const { unknowns, guess, level } = problem;
    const start = module.allocate(lanes * (unknowns + inputs.length + answers.length));
    const targets = inputs.map(({ field }) => problem[field]);
    const inverts = needsInverse(answers);
    const site = this.sites.length;
    this.sites.push(() => {
      const { numbers } = this;
      for (let lane = 0; lane < lanes; lane++) {
        const first = start / 8 + lane;
        let at = first;
        for (let k = 0; k < unknowns; k++, at += lanes) guess[k] = numbers[at];
        for (let k = 0; k < inputs.length; k++, at += lanes)
          targets[k][inputs[k].index] = numbers[at];
        solveSpeciation(problem);
        if (inverts) invertSpeciation(problem);
        for (let k = 0; k < unknowns; k++) numbers[first + k * lanes] = level[k];
        for (let k = 0; k < answers.length; k++, at += lanes)
          numbers[at] = readAnswer(problem, answers[k]);
      }
    });
    const after = (skipped: number) => (k: number) => ({
      offset: start + 8 * lanes * (skipped + k),
    });
    const solve: Code = [call(module.imported(SOLVE), scalarLanes(module).constant(site)), DROP];
    return {
      guess: after(0),
      input: after(unknowns),
      answer: after(unknowns + inputs.length),
      solve,
    };
  }
}
