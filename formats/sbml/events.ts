import { unsupported } from "./elements.js";
import { totalOf, type Total } from "./equilibria.js";
import { infix, print, product, quotient, text, valueOf, type Formula } from "./formula.js";
import { Interference, thresholdOf } from "./interference.js";
import type { Quantity, SbmlEvent } from "./model.js";
import { description } from "./names.js";
import { queuedEvents, type Translated } from "./queue.js";
import type { Scope, Statement } from "./scope.js";

/** The fields that give each assigned quantity its value, which is bound. */
function fieldsOf(
  scope: Scope,
  totals: readonly Total[],
  event: SbmlEvent,
  values: ReadonlyMap<Quantity, Formula>,
): string[] {
  const { roles, model } = scope;
  const after = new Map<Quantity, Formula>();
  for (const [target, value] of values) {
    const { scale } = roles.of(target);
    after.set(target, valueOf(scale) === 1 ? value : product(value, scope.bind(scale)));
  }
  // A rate rule holds a concentration, but it is the amount that outlasts a change of size.
  for (const species of model.quantities.values()) {
    const { rule, size } = species;
    if (rule?.kind !== "rate" || size.kind !== "symbol") continue;
    const resized = [...roles.reads(size)].filter((quantity) => values.has(quantity));
    if (resized.length === 0) continue;
    const newSize = resized[0].id === size.id && values.get(resized[0]);
    if (!newSize) {
      const feature = `an event that changes, through a rule, the size around the rate rule of ${species.id}`;
      throw unsupported(feature, event.at);
    }
    const amount = product(after.get(species) ?? scope.held(species), scope.bind(size));
    after.set(species, quotient(amount, newSize));
  }
  const direct = [...after].filter(([target]) => !roles.fast.has(target));
  const shifted = totals.filter(({ counts }) => [...counts.keys()].some((one) => after.has(one)));
  const valueAfter = (species: Quantity) => after.get(species) ?? scope.held(species);
  return [
    ...direct.map(([target, value]) => `${print(scope.held(target))} = ${print(value)}`),
    ...shifted.map((total) => `${total.name} = ${print(totalOf(total, valueAfter))}`),
  ];
}

/**
 * Events that cannot affect each other within one instant become plain `at` and `when`
 * statements. Otherwise they all go through a queue that follows SBML's rules of order.
 */
export function eventStatements(scope: Scope, totals: readonly Total[]): Statement[] {
  const { model, names, roles } = scope;
  const interference = new Interference(model.events, roles);
  const statements: Statement[] = [];
  let started: Formula | undefined;
  const events = model.events.map((event): Translated => {
    const threshold = thresholdOf(event);
    let condition = scope.bind(event.trigger);
    if (event.firesAtStart && !threshold) {
      if (!started) {
        started = text(names.fresh("started"));
        const lines = [
          "# This lets a condition that holds from the start turn true.",
          `param ${print(started)} = 0`,
          `at 0; ${print(started)} = 1`,
        ];
        statements.push({ text: lines.join("\n"), at: event.at });
      }
      condition = infix("and", started, condition);
    }
    const title = event.title ?? event.id;
    return {
      event,
      condition,
      opening: threshold?.inclusive ? `at ${threshold.time}` : `when ${print(condition)}`,
      note: description({ id: "", title }),
      values: new Map([...event.assignments].map(([target, value]) => [target, scope.bind(value)])),
      fields: (values) => fieldsOf(scope, totals, event, values),
    };
  });
  if (interference.needsQueue())
    return [...statements, ...queuedEvents(scope, events, interference)];
  for (const { event, opening, note, values, fields } of events) {
    const lines = fields(values);
    if (lines.length > 0)
      statements.push({ text: [opening + note, ...lines].join("\n  "), at: event.at });
  }
  return statements;
}
