import { locationOf } from "../../dsl/source.js";
import type { ProcessDescription, StateDescription } from "../../runtime/kernel.js";
import { Stage, type Node } from "../graph/node.js";
import type { System } from "../system/system.js";

/**
 * Splits the equations into processes, each a rate times a fixed direction in the states. The
 * runtime finds the conserved totals from the directions, and the culprit of a fault from the rates.
 */
export function processesOf(system: System): { processes: ProcessDescription[]; values: Node[] } {
  const { g, network, components } = system.model;
  const processes: ProcessDescription[] = [];
  const rates: Node[] = [];
  const coefficients: Node[] = [];
  const add = (
    name: string,
    where: string,
    rate: Node,
    effects: readonly (readonly [number, Node])[],
  ) => {
    if (rate === g.zero) return;
    processes.push({ name, where, effects: effects.map(([state]) => state) });
    rates.push(rate);
    for (const [, coefficient] of effects) coefficients.push(coefficient);
  };
  network.reactions.forEach(({ name, at }, reaction) => {
    const [title, where, rate] = [
      `reaction ${name}`,
      locationOf(at),
      system.chemistry.rate(reaction),
    ];
    const effects = system.chemistry
      .effects(reaction)
      .map(
        ({ component, count, ratio }) =>
          [system.stateOf.get(component) ?? 0, g.mul(count, ratio)] as const,
      );
    if (effects.every(([, coefficient]) => coefficient.stage < Stage.state))
      add(title, where, rate, effects);
    else
      for (const [state, coefficient] of effects)
        add(title, where, g.mul(coefficient, rate), [[state, g.one]]);
  });
  const domain = locationOf("at" in network.domain ? network.domain.at : network.at);
  system.carried().forEach((rate, state) => add("transport", domain, rate, [[state, g.one]]));
  network.variables.forEach(({ name, at, rate }, k) =>
    add(`variable ${name}`, locationOf(at), system.lower(rate), [[components.length + k, g.one]]),
  );
  return { processes, values: [...rates, ...coefficients] };
}

/** For unknowns that processes do not move in fixed directions: each one's whole rate of change. */
export function balancesOf(
  { model }: System,
  states: readonly StateDescription[],
  change: readonly Node[],
): ReturnType<typeof processesOf> {
  return {
    processes: states.map(({ name, where }, k) => ({
      name: `the balance of ${name}`,
      where,
      effects: [k],
    })),
    values: [...change, ...change.map(() => model.g.one)],
  };
}
