import type { ErrorKind } from "../../runtime/errors.js";

/** A member that failed, with the kind of its error, or that drew a warning. */
export interface Incident {
  readonly index: number;
  readonly kind: ErrorKind | "warning";
  readonly message: string;
}

export interface Incidents {
  count: number;
  readonly examples: Incident[];
}

const MAX_EXAMPLES = 5;

/** What is remembered of the members that have been written. */
export class Tally {
  members = 0;
  readonly failures: Incidents = { count: 0, examples: [] };
  readonly warnings: Incidents = { count: 0, examples: [] };
  /** By member. */
  readonly traces = new Map<number, Float64Array>();

  add(members: number, incidents: readonly Incident[]): void {
    this.members += members;
    for (const incident of incidents) {
      const alike = incident.kind === "warning" ? this.warnings : this.failures;
      if (alike.count++ < MAX_EXAMPLES) alike.examples.push(incident);
    }
  }
}
