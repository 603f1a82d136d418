// SBML's order of simultaneous events, written as events of the language. A trigger only puts its
// event in a queue. The event with the highest priority then runs, the triggers are looked at
// again, and so on until the queue is empty.

import { unsupported } from "./elements.js";
import { choice, infix, not, number, print, text, type Formula } from "./formula.js";
import type { Interference } from "./interference.js";
import type { Quantity, SbmlEvent } from "./model.js";
import type { Scope, Statement } from "./scope.js";

/** An event with its formulas bound. */
export interface Translated {
  readonly event: SbmlEvent;
  readonly condition: Formula;
  /** `at` or `when`, with its time or condition. */
  readonly opening: string;
  /** The description. */
  readonly note: string;
  readonly values: ReadonlyMap<Quantity, Formula>;
  fields(values: ReadonlyMap<Quantity, Formula>): string[];
}

/** Below any priority. SBML leaves the place of an event that has none to the simulator. */
const LOWEST = number(-1e308);

function entryOf(scope: Scope, translated: Translated, place: number, turn: Turn) {
  const { names } = scope;
  const { event, condition, opening, note, values, fields } = translated;
  const stem = event.id || `event${place}`;
  const queued = names.fresh(`${stem}_queued`);
  const later = new Map(values);
  const kept: string[] = [];
  const readNow: string[] = [];
  for (const [target, value] of values) {
    if (!event.readsEarly || value.kind === "number") continue;
    const name = names.fresh(`${stem}_${names.of(target.id)}`);
    kept.push(name);
    readNow.push(`${name} = ${print(value)}`);
    later.set(target, text(name));
  }
  const lines = [
    ...[queued, ...kept].map((name) => `param ${name} = 0`),
    [opening + note, `${queued} = ${queued} + 1`, ...readNow].join("\n  "),
    [
      `when ${turn.open} and ${turn.next} == ${place}`,
      ...fields(later),
      `${queued} = ${queued} - 1; ${turn.open} = 0`,
    ].join("\n  "),
  ];
  if (!event.persistent)
    lines.push(`when ${print(infix("and", text(queued), not(condition)))}; ${queued} = 0`);
  if (kept.length > 0)
    lines.push(stop(queued, `${stem} is queued twice, and only one set of values is kept`, turn));
  const priority = event.priority && scope.bind(event.priority);
  return { event, queued, priority, statement: { text: lines.join("\n"), at: event.at } };
}

interface Turn {
  /** 1 once the triggers have been looked at after the last event. */
  readonly open: string;
  /** The place of the event that runs next, counted from 1. */
  readonly next: string;
}

/** Ends the run when a count passes 1, by a division by zero. The error points at the reason. */
function stop(count: string, reason: string, { open }: Turn): string {
  return `when ${count} > 1 "Stops the run: ${reason}"\n  ${open} = 1 / (${count} <= 1)`;
}

export function queuedEvents(
  scope: Scope,
  events: readonly Translated[],
  interference: Interference,
): Statement[] {
  const { names, model } = scope;
  const tie = interference.tie();
  if (tie) {
    const help = "give them different priorities";
    throw unsupported("the random order of two events with the same priority", tie[1].at, help);
  }
  const turn = { open: names.fresh("queue_open"), next: names.fresh("next_event") };
  const entries = events.map((event, k) => entryOf(scope, event, k + 1, turn));
  const ranked = entries.filter(({ priority }) => priority !== undefined);
  const top = names.fresh("top_priority");
  const leads = ({ queued, priority }: (typeof entries)[number]) =>
    priority === undefined ? queued : `${queued} and ${print(infix("==", priority, text(top)))}`;
  const choices = [...ranked, ...entries.filter((entry) => !ranked.includes(entry))].map(
    (entry) => `if ${leads(entry)} then ${entries.indexOf(entry) + 1} else`,
  );
  const lines = [
    "# These events can affect each other within one instant, so they run one by one from a queue.",
    `param ${turn.open} = 0`,
    `let ${turn.next} =\n    ${choices.join("\n    ")} 0`,
    `when ${turn.next} > 0 and not ${turn.open}; ${turn.open} = 1`,
  ];
  if (ranked.length > 0) {
    const bids = ranked.map((one) =>
      print(choice(text(one.queued), one.priority ?? LOWEST, LOWEST)),
    );
    lines.push(`let ${top} = max(${print(LOWEST)},\n    ${bids.join(",\n    ")})`);
  }
  for (const contest of interference.contests()) {
    const level = names.fresh("events_on_top");
    const counted = ranked.filter(({ event }) => contest.includes(event));
    const terms = counted.map((entry) => `(${turn.open} and ${leads(entry)})`);
    const reason = "events share the top priority, and SBML would order them at random";
    lines.push(`let ${level} = ${terms.join(" +\n    ")}`, stop(level, reason, turn));
  }
  return [{ text: lines.join("\n"), at: model.at }, ...entries.map(({ statement }) => statement)];
}
