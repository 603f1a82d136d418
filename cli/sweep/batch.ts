// Solves a stretch of members. Whatever runs a sweep, its results pass through here.

import { StoichError } from "../../runtime/errors.js";
import { Ensemble } from "../../studies/sweep/ensemble.js";
import type { Incident } from "../../studies/sweep/tally.js";
import { TraceRecorder } from "../../studies/sweep/traces.js";
import { LAYOUTS, type Layout, type Outcome } from "./layouts.js";
import type { Plan } from "./plan.js";

/** The members from `first` up to `end`, which is left out. */
export interface MemberRange {
  readonly first: number;
  readonly end: number;
}

export interface Batch extends MemberRange {
  readonly text: string;
  readonly incidents: readonly Incident[];
  /** The bytes of each trace, in base 64. */
  readonly traces: readonly { readonly index: number; readonly bytes: string }[];
}

/** A diagnostic's own line and its help, without the source that it shows. */
function oneLine(message: string): string {
  const lines = message.split("\n").filter((line) => /^\S|^\s+help:/.test(line));
  return lines.map((line) => line.trim()).join("; ");
}

export class BatchSolver {
  readonly ensemble: Ensemble;
  readonly layout: Layout;
  readonly tracer: TraceRecorder;
  /** A batch's text so far. Kept as strings, it would outlive collections and make the heap grow. */
  private bytes = Buffer.alloc(0);

  constructor(readonly plan: Plan) {
    this.ensemble = new Ensemble(plan);
    this.layout = LAYOUTS[plan.layout](this.ensemble);
    this.tracer = new TraceRecorder(this.ensemble);
  }

  solve({ first, end }: MemberRange): Batch {
    const { ensemble, layout, tracer, plan } = this;
    let length = 0;
    const incidents: Incident[] = [];
    const traces: Batch["traces"][number][] = [];
    for (let index = first; index < end; index++) {
      const member = ensemble.member(index);
      let recorder = layout.record(member);
      let outcome: Outcome = { status: "ok", message: "" };
      try {
        const solution = ensemble.solve(member);
        const tracing = plan.traced && tracer.chosen.has(index) ? tracer.open(solution) : undefined;
        // Every row is checked, as by `stoich run`, even where only the last is written.
        for (let row = 0, rows = solution.times?.count ?? 1; row < rows; row++) {
          solution.reach(row);
          recorder.keep(solution, row);
          tracing?.keep(row);
        }
        if (tracing)
          traces.push({ index, bytes: Buffer.from(tracing.trace.buffer).toString("base64") });
        const { warnings } = solution.problem;
        if (warnings.length > 0) {
          outcome = { status: "warning", message: oneLine([...new Set(warnings)].join("\n")) };
          incidents.push({ index, kind: "warning", message: outcome.message });
        }
      } catch (error) {
        // Even a fault of Stoich's own must cost one member, not the sweep.
        const { kind, message } =
          error instanceof StoichError
            ? error
            : new StoichError(
                "solver",
                `Stoich failed through a fault of its own: ${String(error)}`,
              );
        recorder = layout.record(member);
        outcome = { status: "failed", message: oneLine(message) };
        incidents.push({ index, kind, message: outcome.message });
      }
      length = this.append(length, recorder.text(outcome));
    }
    return { first, end, text: this.bytes.toString("utf8", 0, length), incidents, traces };
  }

  /** Gives the new length. */
  private append(length: number, text: string): number {
    const needed = length + Buffer.byteLength(text);
    if (needed > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * needed);
    return length + this.bytes.write(text, length);
  }

  /** With the ms that it took. */
  time(stretch: MemberRange): { batch: Batch; ms: number } {
    const started = performance.now();
    return { batch: this.solve(stretch), ms: performance.now() - started };
  }
}

/** With the anchors of its warm starts. */
export function anchored(solver: BatchSolver): BatchSolver {
  const anchors = solver.plan.warm ? solver.ensemble.findAnchors() : [];
  return anchors.length > 0 ? new BatchSolver({ ...solver.plan, anchors }) : solver;
}
