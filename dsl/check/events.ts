import { definitionValue } from "../definitions/definitions.js";
import type { Located } from "../expression.js";
import { requireCondition } from "../expressions/arithmetic.js";
import type { Context } from "../expressions/context.js";
import { MAY } from "../expressions/dependence.js";
import { expect, located } from "../expressions/expect.js";
import type { CompositionEntry, NetworkEvent } from "../network.js";
import { hasValue } from "../program/fields.js";
import type { ItemOf } from "../program/item.js";
import { TIME } from "../units/dimension.js";
import { deltaEntriesOf } from "./deltas.js";
import { entryOf } from "./compositions.js";

function triggerOf(context: Context, item: ItemOf<"at" | "when">): NetworkEvent["trigger"] {
  const { kind, value: syntax } = item.head;
  const { at } = syntax;
  if (kind === "at") {
    const wanted = { what: "the time of an event", dimension: TIME, may: MAY.constant };
    return { kind, value: expect(context, syntax, item, wanted).expr, at };
  }
  const condition = expect(context, syntax, item, {
    what: "the condition of an event",
    may: MAY.event,
  });
  return { kind, value: requireCondition({ context, scope: item, at }, condition).expr, at };
}

export function checkEvent(context: Context, item: ItemOf<"at" | "when">): NetworkEvent {
  const { names } = context;
  const [parameters, variables]: (Located & { index: number })[][] = [[], []];
  const entries: CompositionEntry[] = [];
  if (item.fields.length === 0)
    context.missing(item, "this event assigns nothing", "indent name = value under it");
  for (const field of item.fields.filter(hasValue)) {
    const target = field.species || field.of ? undefined : names.definitions.get(field.key.text);
    if (target?.head.kind === "param" || target?.head.kind === "variable") {
      const like = definitionValue(context, target);
      const { value } = located(context, field, {
        what: field.key.text,
        dimension: like.dimension,
        like,
        may: MAY.event,
      });
      const list = target.head.kind === "param" ? parameters : variables;
      list.push({ index: names.indexOf(target), value, at: field.at });
    } else {
      const entry = entryOf(context, field, "event");
      if (entry) entries.push(entry);
    }
  }
  return {
    trigger: triggerOf(context, item),
    parameters,
    variables,
    entries,
    deltas: deltaEntriesOf(context, item, MAY.event),
    at: item.at,
  };
}

/** Call it last, when all structural uses are known. */
export function refuseStructuralAssignments(
  context: Context,
  events: readonly NetworkEvent[],
): void {
  for (const { index, at } of events.flatMap((event) => event.parameters)) {
    const name = context.parameters.get(index)?.name;
    if (name === undefined || !context.structural.has(name)) continue;
    context.report.error(
      "structural",
      `an event cannot change ${name}, which is built into the network`,
      at,
      {
        help: "it sets an equilibrium's coefficient, a loop's bound, the grid, or the exponent of a value with a unit",
      },
    );
  }
}
