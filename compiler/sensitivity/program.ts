// Forward sensitivities: each chosen parameter p adds the states s = |p| ∂y/∂p, which follow
// s' = J s + |p| ∂f/∂p. The Jacobian stays that of y alone, so one factorisation serves them all
// (the simultaneous corrector of Maly and Petzold 1996, Appl. Numer. Math. 20, 57-79).

import type { Buffer, Node } from "../graph/node.js";
import type { Model } from "../model/model.js";
import { storesOf, type Program, type Store } from "../program/program.js";
import { checkParameters } from "./blind-spots.js";
import { guardsOf } from "./guards.js";
import { Tangents, type Tangent } from "./tangents.js";

const valuesOf = (stores: readonly Store[]) => stores.map(({ value }) => value);

function quotient(above: string, below: string): string {
  const grouped = (unit: string) => (/[/ ]/.test(unit) ? `(${unit})` : unit);
  return below === "" ? above : `${grouped(above) || "1"}/${grouped(below)}`;
}

/** The outputs are followed, for each of the `chosen` parameters, by their derivatives per its own unit. */
export function withSensitivities(
  model: Model,
  program: Program,
  chosen: readonly number[],
): Program {
  const { g } = model;
  const { description, tasks } = program;
  const tangents = new Tangents(model, program, chosen);
  const store = (buffer: Buffer, values: readonly Node[], everyCell = g.cells > 1) =>
    storesOf(buffer, values, everyCell);
  const extended = (values: readonly Node[], tangent: Tangent, scales = tangents.scales) => {
    const slopes = values.map(tangent);
    return [
      ...values,
      ...scales.flatMap((scale, j) => slopes.map((slope) => g.mul(scale, slope[j]))),
    ];
  };
  const parameters = chosen.map((k) => description.parameters[k]);
  const count = description.states.length;
  const settings = valuesOf(tasks.settings);
  const known = description.parameters.length;
  checkParameters(model, program, chosen, tangents.of);

  const guards = guardsOf(model, program, tangents.of);
  const extendedTasks = {
    initial: store("state", extended(valuesOf(tasks.initial), tangents.of)),
    rates: store("change", extended(valuesOf(tasks.rates), tangents.of)),
    outputs: store(
      "values",
      extended(
        valuesOf(tasks.outputs),
        tangents.of,
        parameters.map(({ scale }) => g.node(scale)),
      ),
    ),
    settings: store(
      "values",
      settings.toSpliced(known, 0, ...tangents.parameters.map(() => g.zero)),
      false,
    ),
    guards: store(
      "values",
      guards.map(({ standing }) => standing),
    ),
    delays: store(
      "values",
      guards.flatMap(({ gap, speed, delays }) => [gap, speed, ...delays]),
    ),
  };
  const events = program.events.map(valuesOf).map((values) => {
    const assigned = values.slice(count);
    return store("values", [
      ...extended(values.slice(0, count), tangents.atEvent),
      ...assigned,
      ...assigned.flatMap(tangents.atEvent),
    ]);
  });
  return {
    ...program,
    tasks: { ...tasks, ...extendedTasks, begin: [...tasks.begin, ...tangents.latches] },
    events,
    description: {
      ...description,
      states: [
        ...description.states,
        ...parameters.flatMap((by) =>
          description.states.map((state) => ({
            ...state,
            name: `d(${state.name})/d(${by.name})`,
            signed: true,
            variable: true,
            parts: undefined,
          })),
        ),
      ],
      parameters: [...description.parameters, ...tangents.parameters],
      outputs: [
        ...description.outputs,
        ...parameters.flatMap((by) =>
          description.outputs.map((output) => ({
            ...output,
            name: `d(${output.name})/d(${by.name})`,
            unit: quotient(output.unit, by.unit),
          })),
        ),
      ],
      events: description.events.map((event) => ({
        ...event,
        parameters: [...event.parameters, ...event.parameters.flatMap((k) => tangents.slotsOf(k))],
      })),
      tangents: {
        states: count,
        parameters: chosen,
        scales: tangents.scales.map((scale) => (scale.kind === "load" ? scale.index : NaN)),
        delays: known,
        guards: guards.map(({ event }) => event),
      },
    },
  };
}
