// Writes a sweep's batches as they come, and says at the end what went wrong in them.

import Papa from "papaparse";
import { isNumeric } from "../../formats/tables/numbers.js";
import { StoichError } from "../../runtime/errors.js";
import { Tally } from "../../studies/sweep/tally.js";
import { tell, type Sink } from "../sink.js";
import { rounded } from "../table.js";
import type { Batch, BatchSolver } from "./batch.js";

const MIN_WIDTH = 13;

export class Output {
  readonly tally = new Tally();
  private widths?: readonly number[];

  constructor(
    private readonly sink: Sink,
    private readonly solver: BatchSolver,
  ) {}

  add({ first, end, text, incidents, traces }: Batch): void {
    this.write(first === 0 ? this.solver.layout.head + text : text);
    this.tally.add(end - first, incidents);
    for (const { index, bytes } of traces) {
      const copy = Uint8Array.from(Buffer.from(bytes, "base64"));
      this.tally.traces.set(index, new Float64Array(copy.buffer));
    }
  }

  finish(): void {
    this.sink.write(this.solver.layout.tail);
    this.sink.finish();
  }

  /** Says where the members so far are. */
  finishEarly(interrupted: boolean): void {
    if (this.tally.members === 0) return;
    if (this.solver.plan.layout === "json") this.sink.write('],"interrupted":true}\n');
    const kept = this.sink.finishEarly(interrupted);
    if (kept !== undefined) tell(`The first ${this.tally.members} members are in ${kept}.`);
  }

  /** Throws if no member has a result. */
  tellIncidents(): void {
    const { members, failures, warnings } = this.tally;
    for (const [{ count, examples }, what] of [
      [warnings, "drew a warning"],
      [failures, "failed"],
    ] as const) {
      if (count === 0) continue;
      const [{ index, kind, message }] = examples;
      const text = `${count} of ${members} members ${what}, and their rows say why. Member ${index + 1}:\n${message}`;
      if (kind !== "warning" && count === members)
        throw new StoichError(kind, kind === "usage" ? text : `error: ${text}`);
      tell(`warning: ${text}`);
    }
  }

  private write(text: string): void {
    const { sink } = this;
    if (!sink.isTerminal || this.solver.plan.layout === "json") return sink.write(text);
    for (const fields of Papa.parse<string[]>(text, { delimiter: ",", skipEmptyLines: true })
      .data) {
      const widths = (this.widths ??= fields.map(({ length }) => Math.max(MIN_WIDTH, length)));
      const shown = fields.map((field) => (isNumeric(field) ? rounded(Number(field)) : field));
      const padded = shown.map((field, k) => field.padStart(k < fields.length - 1 ? widths[k] : 0));
      sink.write(`${padded.join("  ").trimEnd()}\n`);
    }
  }
}
