import { print, valueOf } from "./formula.js";
import type { Quantity, SbmlEvent } from "./model.js";
import type { Roles } from "./roles.js";

interface Footprint {
  readonly event: SbmlEvent;
  readonly writes: readonly Quantity[];
  /** What it assigns, and all that these values are relative to. */
  readonly targets: ReadonlySet<Quantity>;
  readonly trigger: ReadonlySet<Quantity>;
  readonly values: ReadonlySet<Quantity>;
  readonly priority: ReadonlySet<Quantity>;
}

/** For a trigger that only waits for a time after the start: that time, and whether it counts. */
export function thresholdOf({ trigger }: SbmlEvent) {
  if (trigger.kind !== "infix" || !/[<>]/.test(trigger.operator)) return undefined;
  const [later, earlier] = trigger.operator[0] === ">" ? trigger.args : trigger.args.toReversed();
  const time = (later.kind === "time" && valueOf(earlier)) || 0;
  return time > 0 ? { time, inclusive: trigger.operator.endsWith("=") } : undefined;
}

const touches = ({ writes }: Footprint, read: ReadonlySet<Quantity>) =>
  writes.some((quantity) => read.has(quantity));

/**
 * Finds where the order of events at one instant matters. The language runs all that are due in
 * the order of the file, reads each one's values when its turn comes, and only then looks at the
 * conditions again.
 */
export class Interference {
  private readonly footprints: readonly Footprint[];

  constructor(events: readonly SbmlEvent[], roles: Roles) {
    const assigned = events.flatMap(({ assignments }) => [...assignments.keys()]);
    // A concentration also changes with its compartment, and with whatever shifts its equilibria.
    const widened = (quantities: Iterable<Quantity>) => {
      const own = [...quantities];
      const shifting = own.some((one) => roles.fast.has(one)) ? assigned : [];
      return new Set([...own, ...shifting, ...roles.reads(...own.map(({ size }) => size))]);
    };
    this.footprints = events.map((event) => ({
      event,
      writes: [...event.assignments.keys()],
      targets: widened(event.assignments.keys()),
      trigger: widened(roles.reads(event.trigger)),
      values: widened(roles.reads(...event.assignments.values())),
      priority: widened(event.priority ? roles.reads(event.priority) : []),
    }));
  }

  needsQueue(): boolean {
    return this.footprints.some((own) => {
      const { readsEarly, persistent, priority } = own.event;
      const rivals = this.rivals(own);
      const movers = rivals.filter((rival) => touches(rival, own.trigger));
      return (
        (readsEarly && rivals.some((rival) => touches(rival, own.values))) ||
        // One may turn the trigger and the next turn it back, or cancel the event.
        movers.length + +touches(own, own.trigger) > 1 ||
        (!persistent && movers.length > 0) ||
        (priority !== undefined && rivals.some((rival) => this.conflict(own, rival)))
      );
    });
  }

  /** Sets of events with a priority whose order can change a result, if only through others. */
  contests(): SbmlEvent[][] {
    const open = new Set(this.footprints);
    const contests: SbmlEvent[][] = [];
    for (const first of open) {
      const linked = [first];
      open.delete(first);
      for (const own of linked)
        linked.push(
          ...this.rivals(own).filter((r) => open.has(r) && this.conflict(own, r) && open.delete(r)),
        );
      contests.push(linked.flatMap(({ event }) => (event.priority ? [event] : [])));
    }
    return contests.filter((events) => events.length > 1);
  }

  /** Two events that conflict, and are sure to come together with the same priority. */
  tie(): [SbmlEvent, SbmlEvent] | undefined {
    const key = ({ event: { trigger, priority } }: Footprint) =>
      priority && `${print(trigger)};${print(priority)}`;
    for (const own of this.footprints.filter(key)) {
      const twin = this.rivals(own).find((r) => key(r) === key(own) && this.conflict(own, r));
      if (twin) return [own.event, twin.event];
    }
    return undefined;
  }

  /** The other events that may come at the same instant. */
  private rivals(own: Footprint): Footprint[] {
    const time = thresholdOf(own.event)?.time;
    return this.footprints.filter(
      (other) =>
        other !== own && (time === undefined || (thresholdOf(other.event)?.time ?? time) === time),
    );
  }

  private conflict(a: Footprint, b: Footprint): boolean {
    const disturbs = (one: Footprint, other: Footprint) =>
      [other.trigger, other.values, other.priority, other.targets].some((r) => touches(one, r));
    return disturbs(a, b) || disturbs(b, a);
  }
}
