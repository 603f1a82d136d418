// What a report keeps of the members. Its size is bounded whatever the sweep's: a trace holds
// some of the times and cells, and only so many members are traced.

import { StoichError } from "../../runtime/errors.js";
import { rowTimes, type RowTimes } from "../../runtime/time/rows.js";
import { isSameGrid, type Ensemble, type Solution } from "./ensemble.js";
import { spread } from "./random.js";

const MAX = { points: 201, members: 5000, numbers: 8_000_000 };
/** So many members are traced however long a trace is. */
const MIN_MEMBERS = 200;

/** One output in one box or channel: a course in time, or the last profile. */
export interface TracedOutput {
  readonly output: number;
  readonly place?: string;
  readonly kind: "series" | "profile";
  readonly cells: readonly number[];
  /** Times or positions. A steady value has one time. */
  readonly along: readonly number[];
  /** Where its values start in a trace. */
  readonly start: number;
}

/** The first and last of the items, and others evenly between them. */
function thinned(count: number): number[] {
  const stride = Math.max(1, Math.ceil((count - 1) / (MAX.points - 1)));
  const length = Math.ceil((count - 1) / stride) + 1;
  return Array.from({ length }, (_, k) => Math.min(count - 1, k * stride));
}

export class TraceRecorder {
  readonly strands: TracedOutput[] = [];
  /** The members that are traced. */
  readonly chosen: ReadonlySet<number>;
  readonly times?: RowTimes;
  private readonly rows: readonly number[];
  private readonly size: number;

  constructor(private readonly ensemble: Ensemble) {
    const { kernel, outputs, study, model, count } = ensemble;
    const { simulator, request } = model.base;
    const settings = simulator.problem.reset(request.parameters);
    const from = request.from ?? request.start?.time ?? (settings.from || 0);
    if (!study.steady && Number.isNaN(request.until ?? settings.until))
      throw new StoichError(
        "usage",
        `the run of ${kernel.name} has no end; give --until, or --steady`,
      );
    this.times = study.steady ? undefined : rowTimes(simulator.problem, settings, from, request);
    this.rows = thinned(this.times?.count ?? 1);
    const moments = this.rows.map((row) => this.times?.at(row) ?? from);
    const { x, places } = kernel;
    const all = Array.from({ length: kernel.cells }, (_, cell) => cell);
    let start = 0;
    outputs.forEach(({ perCell }, output) => {
      for (const place of perCell && places ? new Set(places) : [undefined]) {
        const own = perCell ? all.filter((cell) => places?.[cell] === place) : [0];
        const cells = thinned(own.length).map((k) => own[k]);
        const profile = perCell && x ? cells.map((cell) => x[cell]) : undefined;
        const along = profile ?? moments;
        this.strands.push({
          output,
          place,
          kind: profile ? "profile" : "series",
          cells,
          along,
          start,
        });
        start += along.length;
      }
    });
    this.size = start;
    const room = Math.max(MIN_MEMBERS, Math.floor(MAX.numbers / Math.max(1, start)));
    this.chosen = new Set(spread(count, Math.min(MAX.members, room)));
  }

  /** A trace, and what fills it from each row. It keeps NaN where the member has other times or cells. */
  open({ problem, times, row: values, starts }: Solution) {
    const { strands, rows } = this;
    const trace = new Float64Array(this.size).fill(NaN);
    const sameGrid = isSameGrid(problem.kernel, this.ensemble.kernel);
    const sameTimes =
      times?.count === this.times?.count &&
      rows.every((row) => times?.at(row) === this.times?.at(row));
    let next = 0;
    const keep = (row: number) => {
      const isLast = row === (times?.count ?? 1) - 1;
      if (row !== rows[next] && !isLast) return;
      for (const { output, kind, cells, along, start } of strands) {
        const first = starts[output];
        if (first === undefined || (!sameGrid && this.ensemble.outputs[output].perCell)) continue;
        if (kind === "series") {
          if (isLast) trace[start + along.length - 1] = values[first + cells[0]];
          else if (sameTimes) trace[start + next] = values[first + cells[0]];
        } else if (isLast) cells.forEach((cell, k) => (trace[start + k] = values[first + cell]));
      }
      next++;
    };
    return { trace, keep };
  }
}
