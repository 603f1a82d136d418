import { locationOf } from "../../dsl/source.js";
import type { Pattern, StateDescription } from "../../runtime/kernel.js";
import type { Node } from "../graph/node.js";
import { describeUnknowns, unknownsOf, type Formulation } from "../methods/formulation.js";
import type { Budget } from "../system/budget.js";
import type { System } from "../system/system.js";
import { describeStates } from "./describe.js";
import { balancesOf, processesOf } from "./processes.js";

/** What is integrated: the canonical state, that and a budget's tallies, or a method's own unknowns. */
export interface Unknowns {
  readonly states: readonly StateDescription[];
  readonly change: readonly Node[];
  readonly mass?: Pattern["mass"];
  /** Values whose switches in time are stops, though no rate may read them. */
  readonly watched?: readonly Node[];
  processes(): ReturnType<typeof processesOf>;
  /** From a canonical state and its concentrations: at the start of a run, and after an event. */
  first(state: readonly Node[], concentrations: readonly Node[]): readonly Node[];
  after(state: readonly Node[], concentrations: readonly Node[]): readonly Node[];
}

export function canonicalUnknowns(system: System): Unknowns {
  return {
    states: describeStates(system),
    change: system.change,
    processes: () => processesOf(system),
    first: (state) => state,
    after: (state) => state,
  };
}

/** One more state for each term of the budget keeps its integral over time. */
export function withTallies(system: System, budget: Budget): Unknowns & { tallies: Node[] } {
  const { model } = system;
  const { g, network } = model;
  const own = canonicalUnknowns(system);
  const tallies = budget.terms.map((_, k) => g.load("state", own.states.length + k));
  const where = locationOf(network.at);
  return {
    ...own,
    tallies,
    watched: [budget.stock],
    states: [
      ...own.states,
      ...budget.terms.map(({ name }) => ({
        name,
        where,
        signed: true,
        variable: true,
        unit: 1,
        tally: true,
      })),
    ],
    change: [...own.change, ...budget.terms.map(({ rate }) => rate)],
    first: (state) => [...state, ...tallies.map(() => g.zero)],
    after: (state) => [...state, ...tallies],
  };
}

export function formulatedUnknowns(system: System, formulation: Formulation): Unknowns {
  const { model } = system;
  const states = describeUnknowns(model, formulation, describeStates(system));
  const change = formulation.change(system);
  const from: Unknowns["first"] = (state, concentrations) =>
    unknownsOf(model, formulation, state, concentrations);
  return {
    states,
    change,
    mass: formulation.mass,
    processes: () =>
      formulation.species.size > 0 ? balancesOf(system, states, change) : processesOf(system),
    first: from,
    after: from,
  };
}
