import type { NetworkEvent } from "../../dsl/network.js";
import { columnOf } from "../canonical/conserved-sums.js";
import { ALL_PHASES } from "../invariants/forms.js";
import type { Group } from "../canonical/groups.js";
import { slopeOf } from "../graph/derivative.js";
import { reachable, type Node } from "../graph/node.js";
import { compose } from "../speciation/composition.js";
import type { System } from "./system.js";

export interface EventOutcome {
  readonly trigger: Node;
  /** NaN where the event asks for a water that cannot exist. */
  readonly state: readonly Node[];
  readonly concentrations: readonly Node[];
  readonly parameters: readonly Node[];
  readonly complaint: string;
}

/** What an event leaves of each group, before the minerals and gases answer it. */
function closedConstraints({
  model,
  conditions,
  concentrations,
  constraints,
  waters: { forms },
}: System) {
  if (model.closed === model) return constraints;
  return model.closed.groups.map(({ tableau }) => {
    const totalOf = (k: number) =>
      forms.valueOf(forms.weighted(conditions, columnOf(tableau, k), k), concentrations);
    return { tableau, totals: new Map(tableau.components.map((k) => [k, totalOf(k)])) };
  });
}

export function outcomeOf(system: System, event: NetworkEvent): EventOutcome {
  const { model, lower } = system;
  const { g, components, groupOf } = model;
  const after = compose(model, system.waters.forms, system.conditions, {
    name: "this event",
    at: event.at,
    entries: event.entries,
    deltas: event.deltas,
    lower,
    fromNothing: false,
    phases: ALL_PHASES,
    before: { concentrations: system.concentrations, constraints: closedConstraints(system) },
  });
  const concentrations = system.concentrations.map((old, k) =>
    after.groups.has(model.closed.groupOf[k]) ? after.concentrations[k] : old,
  );
  const totals = system.totals((k) => concentrations[k]);
  const state = [...system.state];
  components.forEach((component, k) => {
    if (groupOf[component].species.some((j) => after.groups.has(model.closed.groupOf[j])))
      state[k] = g.select(after.physical, totals[k], NaN);
  });
  for (const { index, value } of event.variables) state[components.length + index] = lower(value);
  const trigger = system.uniform(lower(event.trigger.value), event.trigger.at, "this condition");
  if (testsEquality(system, trigger)) {
    const message = "a value that changes smoothly passes a number without ever being equal to it";
    model.report.warn("exact-condition", message, event.trigger.at, { help: "use `>=` or `<=`" });
  }
  if (movesOwnConstants(system, event, after.groups)) {
    const message =
      "this event sets a concentration with the equilibrium constants that it also changes, and meets it with the old ones";
    const help = "set the concentration in a second event, after this one and at the same time";
    model.report.warn("stale-constants", message, event.at, { help });
  }
  return {
    trigger,
    state,
    concentrations,
    parameters: event.parameters.map(({ value, at }) =>
      system.uniform(lower(value), at, "this value of a parameter"),
    ),
    complaint:
      event.entries.length > 0
        ? after.complaint
        : "this event assigns a value that is not a finite number",
  };
}

/** Whether a condition asks that something be exactly equal which follows a moving state. */
function testsEquality({ model, state, change }: System, condition: Node): boolean {
  const { g, written } = model;
  const moves = (node: Node) =>
    state.some((item, k) => change[k] !== g.zero && slopeOf(g, node, item) !== g.zero);
  return reachable([condition], (node) => written.has(node)).some(
    (node) => node.kind === "apply" && node.operator === "eq" && node.args.some(moves),
  );
}

function movesOwnConstants(
  system: System,
  event: NetworkEvent,
  groups: ReadonlySet<Group>,
): boolean {
  const { model, state } = system;
  const { network, components } = model;
  const held = event.entries.flatMap((entry) => (entry.kind === "free" ? [entry.species] : []));
  const setsPH = event.entries.some(({ kind }) => kind === "pH");
  if (!setsPH && held.every((k) => model.isKinetic(k))) return false;
  const assigned = new Set([
    ...event.parameters.map(({ index }) => model.parameter(index)),
    ...event.variables.map(({ index }) => state[components.length + index]),
    ...held.filter((k) => model.isKinetic(k)).map((k) => system.totalOf(k)),
  ]);
  const constants = [...groups].flatMap(({ equilibria }) =>
    equilibria.map((e) => system.conditions.lower(network.equilibria[e].lnK)),
  );
  return reachable(constants).some((node) => assigned.has(node));
}
