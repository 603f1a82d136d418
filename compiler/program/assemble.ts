import type { Located } from "../../dsl/expression.js";
import { locationOf, type Span } from "../../dsl/source.js";
import type { OutputDescription } from "../../runtime/kernel.js";
import { Stage, type Node } from "../graph/node.js";
import { outcomeOf } from "../system/events.js";
import { declaredInvariants, totalText } from "../system/invariants.js";
import { jacobianOf } from "../system/jacobian.js";
import type { Model } from "../model/model.js";
import type { System } from "../system/system.js";
import { stateSwitchesOf } from "../system/switches.js";
import { timelineOf } from "../system/timeline.js";
import { describeNetwork } from "./describe.js";
import { storesOf, type Program } from "./program.js";
import type { Unknowns } from "./unknowns.js";

export interface Reported extends Omit<OutputDescription, "where"> {
  readonly at: Span;
  readonly node: Node;
}

function settingsOf(model: Model): Node[] {
  const { g, network } = model;
  const { from, until, every, spinup } = network.run;
  const span =
    spinup?.kind === "periodic"
      ? spinup.period
      : spinup?.kind === "duration"
        ? spinup.duration
        : undefined;
  const setting = (time: Located | undefined) => (time ? model.constant(time.value) : g.node(NaN));
  return [
    ...network.parameters.map((_, k) => model.parameter(k)),
    ...[from, until, every, span].map(setting),
  ];
}

/** Gathers all that a kernel computes. */
export function assemble(
  system: System,
  unknowns: Unknowns,
  outputs: readonly Reported[],
): Program {
  const { model, waters, lower } = system;
  const { g, network, mesh } = model;
  const many = g.cells > 1;
  const { states, change } = unknowns;
  const names = states.map(({ name }) => name);
  const jacobian = jacobianOf(system, change, unknowns.mass);
  const { processes, values: processValues } = unknowns.processes();
  const events = network.events.map((event) => outcomeOf(system, event));

  const start = waters.initial();
  const initial = system.initialState();
  const required = network.requirements.map(({ holds }) => lower(holds));
  network.requirements.forEach(({ at, message }, k) => model.require(required[k], at, message));
  waters.checkUnused();
  const holding = model.checks.map(({ holds }) => holds);
  const triggers = events.map(({ trigger }) => trigger);
  const { timeline, inputs } = timelineOf(
    g,
    [...change, ...triggers, ...required, ...(unknowns.watched ?? [])],
    model.latched.length,
  );
  const { switches, margins, decisive } = stateSwitchesOf(model, { change, triggers, required });
  const declarations = describeNetwork(system);
  const gaps = model.steepness?.gaps ?? [];

  const species = model.shortNames.map((name, k) => g.label(g.load("species", k), name));
  const variables = system.state.slice(model.components.length);
  const entryNames = jacobian.pattern.entries.map(
    ([row, column, link]) =>
      `∂ ${names[row]} / ∂ ${names[column]}${link < 0 ? "" : ` over link ${link}`}`,
  );
  return {
    labels: g.labels,
    explanation: () => ({
      states: model.components.map((k) => (model.isKinetic(k) ? undefined : totalText(model, k))),
      invariants: declaredInvariants(system),
    }),
    description: {
      ...declarations,
      place: mesh.place,
      links: mesh.links,
      states,
      outputs: outputs.map(({ name, at, unit, perCell, optional }) => ({
        name,
        where: locationOf(at),
        unit,
        perCell,
        optional,
      })),
      events: network.events.map(({ trigger, parameters, at }, k) => ({
        name: events[k].complaint,
        where: locationOf(at),
        kind: trigger.kind,
        parameters: parameters.map(({ index }) => index),
      })),
      processes,
      requirements: model.checks.map(({ holds, message, at }) => ({
        name: message,
        where: locationOf(at),
        varies: holds.stage > Stage.parameters,
      })),
      initial: { name: start.complaint, where: locationOf(network.initial.at) },
      pattern: jacobian.pattern,
      timeline,
      ...(margins.length > 0 && { margins: { count: margins.length, decisive } }),
      steep: model.steepness?.describe(change),
    },
    tasks: {
      begin: storesOf("shared", model.latched, false),
      prepare: storesOf("shared", [...model.latched, ...inputs], false).slice(model.latched.length),
      initial: storesOf("state", unknowns.first(initial, start.concentrations), many, names),
      rates: storesOf("change", change, many, names),
      jacobian: storesOf("jacobian", jacobian.entries, many, entryNames),
      speciate: storesOf("species", system.concentrations, many, declarations.species),
      invariants: storesOf(
        "state",
        unknowns.first([...system.totals((k) => species[k]), ...variables], species),
        many,
        names,
      ),
      outputs: storesOf(
        "values",
        outputs.map(({ node }) => node),
        many,
        outputs.map(({ name }) => name),
      ),
      settings: storesOf("values", settingsOf(model), false),
      requirements: storesOf("values", holding, many),
      triggers: storesOf(
        "values",
        [...triggers, g.node(switches.length), ...switches],
        many && switches.length > 0,
      ),
      ...(margins.length > 0 && { margins: storesOf("values", margins, many) }),
      ...(gaps.length > 0 && { gaps: storesOf("values", gaps, many) }),
      processes: storesOf("values", processValues, many),
    },
    events: events.map(({ state, concentrations, parameters }) =>
      storesOf("values", [...unknowns.after(state, concentrations), ...parameters], many),
    ),
  };
}
