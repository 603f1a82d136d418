import type { Problem } from "./problem.js";
import type { Reporter } from "./reporting.js";
import type { TimeCourse, Request, Simulator } from "./simulator.js";

export interface Stats {
  /** Spin-up included, compiling left out. */
  readonly solveMs: number;
  readonly steps: number;
  readonly rejectedSteps: number;
  readonly rateEvaluations: number;
  readonly jacobians: number;
  readonly factorisations: number;
  /** The periods that `spinup = periodic` simulated. */
  readonly cycles?: number;
}

/** A number, or one for each cell where the output varies in space. */
export type Entry = number | number[];

interface Result {
  /** The cells' centres, in a column or a channel. */
  readonly x?: readonly number[];
  /** The box or channel of each cell, where there are several. */
  readonly places?: readonly string[];
  /** Of each output, and of `time` and `x`. */
  readonly units: Readonly<Record<string, string>>;
  readonly stats: Stats;
  readonly warnings: readonly string[];
}

export interface RunResult extends Result {
  readonly time: number[];
  /** For each output, an entry at each time. */
  readonly values: Readonly<Record<string, Entry[]>>;
}

export interface SteadyResult extends Result {
  readonly values: Readonly<Record<string, Entry>>;
}

function profileAt(start: number, row: Float64Array, cells: number): number[] {
  const profile: number[] = [];
  for (let cell = 0; cell < cells; cell++) profile.push(row[start + cell]);
  return profile;
}

function describeResult(
  { kernel, counts, warnings }: Problem,
  { columns }: Reporter,
  solveMs: number,
  cycles?: number,
): Result {
  const { x, places, units } = kernel;
  const axes = [["time", units.time], ...(x ? [["x", units.length]] : [])];
  return {
    ...(x && { x }),
    ...(places && { places }),
    units: Object.fromEntries([...axes, ...columns.map(({ name, unit }) => [name, unit])]),
    stats: { solveMs, ...counts, ...(cycles !== undefined && { cycles }) },
    warnings: [...new Set(warnings)],
  };
}

/** Room for this many rows is made at once; V8 keeps a longer array's holes in a slow table. */
const MAX_RESERVED = 1 << 16;

/** Gathers a course's rows into a result. */
export class Collector {
  private rows = 0;
  private readonly time: number[];
  /** Numbers and profiles are kept apart, so that no number is ever boxed. */
  private readonly numbers: { readonly start: number; readonly series: number[] }[] = [];
  private readonly profiles: { readonly start: number; readonly series: number[][] }[] = [];
  private readonly named: [name: string, series: Entry[]][] = [];

  constructor(
    private readonly problem: Problem,
    private readonly course: TimeCourse,
  ) {
    const room = () => new Array<number>(Math.min(course.times.count, MAX_RESERVED));
    this.time = room();
    for (const { name, start, perCell } of course.reporter.columns) {
      const list = perCell ? this.profiles : this.numbers;
      if (perCell) this.profiles.push({ start, series: [] });
      else this.numbers.push({ start, series: room() });
      this.named.push([name, list[list.length - 1].series]);
    }
  }

  /** Keeps the row that the course has just reached. */
  keep(row: number): void {
    const { numbers, profiles } = this;
    const values = this.course.reporter.row;
    this.time[row] = this.course.times.at(row);
    for (let k = 0; k < numbers.length; k++) numbers[k].series[row] = values[numbers[k].start];
    for (let k = 0; k < profiles.length; k++)
      profiles[k].series.push(profileAt(profiles[k].start, values, this.problem.kernel.cells));
    this.rows = row + 1;
  }

  result(solveMs: number): RunResult {
    const { reporter, cycles } = this.course;
    this.time.length = this.rows;
    for (const [, series] of this.named) series.length = this.rows;
    return {
      time: this.time,
      values: Object.fromEntries(this.named),
      ...describeResult(this.problem, reporter, solveMs, cycles),
    };
  }
}

export function runToEnd(simulator: Simulator, request: Request): RunResult {
  const started = performance.now();
  const course = simulator.run(request);
  const collector = new Collector(simulator.problem, course);
  for (let row = 0; row < course.times.count; row++) {
    course.reach(row);
    collector.keep(row);
  }
  return collector.result(performance.now() - started);
}

export function steadyResult(problem: Problem, reporter: Reporter, solveMs: number): SteadyResult {
  const { columns, row } = reporter;
  const entries = columns.map(({ name, start, perCell }) => [
    name,
    perCell ? profileAt(start, row, problem.kernel.cells) : row[start],
  ]);
  return { values: Object.fromEntries(entries), ...describeResult(problem, reporter, solveMs) };
}

export function runToSteady(simulator: Simulator, request: Request): SteadyResult {
  const started = performance.now();
  const { reporter } = simulator.steady(request);
  return steadyResult(simulator.problem, reporter, performance.now() - started);
}
