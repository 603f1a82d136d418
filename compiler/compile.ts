import type { Diagnostic } from "../dsl/diagnostics.js";
import type { Network } from "../dsl/network.js";
import { checkCycles, checkInvariants } from "./invariants/consistency.js";
import type { Node } from "./graph/node.js";
import { formulate, type Method } from "./methods/index.js";
import { budgetOf, type Budget, type BudgetQuantity } from "./system/budget.js";
import { Model } from "./model/model.js";
import { Steepness } from "./model/steep.js";
import { System } from "./system/system.js";
import { assemble, type Reported } from "./program/assemble.js";
import { variesInSpace } from "./program/describe.js";
import type { Program } from "./program/program.js";
import { canonicalUnknowns, formulatedUnknowns, withTallies } from "./program/unknowns.js";
import { withSensitivities } from "./sensitivity/program.js";

export interface CompileOptions {
  /**
   * Reports a budget in place of the outputs: the stock, then each term. With `integrated`, a term
   * rises by its integral over time, which one more state in each cell keeps; else it is its rate.
   */
  readonly budget?: BudgetQuantity & { readonly integrated: boolean };
  /** The parameters, by index, that the outputs are also differentiated by. */
  readonly sensitivities?: readonly number[];
  /** Not together with a budget. */
  readonly method?: Method;
}

export interface Compilation {
  /** Absent when there is an error. */
  readonly program?: Program;
  readonly budget?: Budget;
  readonly diagnostics: readonly Diagnostic[];
}

export function compileNetwork(network: Network, options: CompileOptions = {}): Compilation {
  const { sensitivities = [] } = options;
  const model = new Model(network);
  model.steepness = new Steepness(model.g, network, sensitivities.length === 0);
  const formulation = options.method && formulate(model, options.method);
  const system = new System(model, formulation);
  checkCycles(model, system.conditions);
  checkInvariants(model, system.waters.forms, system.conditions);
  const budget = options.budget && budgetOf(system, options.budget);
  const tallied = budget && options.budget?.integrated ? withTallies(system, budget) : undefined;
  const unknowns =
    tallied ?? (formulation ? formulatedUnknowns(system, formulation) : canonicalUnknowns(system));
  const outputs = budget ? termsOf(system, budget, tallied?.tallies) : outputsOf(system);
  const plain = assemble(system, unknowns, outputs);
  const program = sensitivities.length > 0 ? withSensitivities(model, plain, sensitivities) : plain;
  const [failed, diagnostics] = [model.report.failed, model.report.diagnostics()];
  return failed ? { diagnostics } : { program, budget, diagnostics };
}

function outputsOf({ model: { g, network }, lower }: System): Reported[] {
  const { kind } = network.domain;
  const hasPlaces = g.cells > 1 || kind === "column" || kind === "channels";
  return network.outputs.map(({ name, unit, at, value, optional = false }) => {
    const node = lower(value);
    return {
      name,
      unit,
      at,
      optional,
      node,
      perCell: node.varies || (hasPlaces && variesInSpace(value)),
    };
  });
}

function termsOf(system: System, budget: Budget, tallies: readonly Node[] = []): Reported[] {
  const { g, network } = system.model;
  const terms = budget.terms.map(({ name, rate, stored }, k) => ({
    name,
    node: g.add(tallies[k] ?? rate, stored ?? 0),
  }));
  return [{ name: "stock", node: budget.stock }, ...terms].map(({ name, node }) => ({
    name,
    node: g.sumOverCells(node),
    unit: "",
    at: network.at,
    perCell: false,
    optional: false,
  }));
}
