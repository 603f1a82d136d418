import type { Engine } from "./engine.js";
import { brief, located, StoichError } from "./errors.js";
import { Accuracy } from "./integrators/accuracy.js";
import { Bands } from "./integrators/bands.js";
import { Bdf } from "./integrators/bdf.js";
import { Rosenbrock } from "./integrators/rosenbrock.js";
import { sizesOf } from "./integrators/sizes.js";
import { Supervisor } from "./integrators/supervisor.js";
import { checkOptions, DEFAULT_RTOL, type RunOptions } from "./options.js";
import { Problem, type Settings } from "./problem.js";
import { undefinedRate } from "./processes.js";
import { Reporter } from "./reporting.js";
import { restore, takeSnapshot, type Snapshot } from "./snapshot.js";
import { findCycle } from "./steady/periodic.js";
import { findSteadyState } from "./steady/steady.js";
import { listedTimes, rowTimes, type RowTimes } from "./time/rows.js";
import { TimeStepper, type TimeSpan } from "./time/stepper.js";

export interface Request extends Omit<RunOptions, "parameters"> {
  /** By index, in the coherent units. */
  readonly parameters: ReadonlyMap<number, number>;
  /** Takes the place of the initial state and the spin-up. */
  readonly start?: Snapshot;
  readonly atStop?: TimeSpan["atStop"];
  /** The times of the rows, ascending and none before the start, in place of `until` and `every`. */
  readonly times?: readonly number[];
}

/** A run that has been spun up. Its rows are computed as they are asked for, in order. */
export interface TimeCourse {
  readonly times: RowTimes;
  readonly reporter: Reporter;
  /** The periods that a periodic spin-up simulated. */
  readonly cycles?: number;
  /** How far the solution has come. */
  readonly progress: () => number;
  /** Puts a row's outputs in `reporter.row`. False if it takes more than `steps` steps; call again. */
  reach(row: number, steps?: number): boolean;
  /** Of the furthest state that is known. */
  snapshot(): Snapshot;
}

/** Runs one engine, as often as asked, with nothing carried from one run to the next. */
export class Simulator {
  readonly problem: Problem;
  private readonly bands: Bands;
  private bdf?: Bdf;
  private rosenbrock?: Rosenbrock;
  /** The parameters before any event. */
  private given: Float64Array = new Float64Array();

  constructor(engine: Engine) {
    this.problem = new Problem(engine);
    this.bands = new Bands(this.problem);
  }

  /** Sets up the first state, and throws if the network is at fault in it. */
  begin(request: Request): { settings: Settings; from: number } {
    const { problem } = this;
    checkOptions(request);
    const settings = problem.reset(request.parameters);
    this.given = problem.workspace.parameters.slice();
    const from = request.from ?? request.start?.time ?? (settings.from || 0);
    problem.begin(request.start && request.from === undefined ? settings.from || 0 : from);
    if (request.start) restore(problem, request.start, from, request.parameters);
    problem.check();
    problem.routines.rates();
    const fault = undefinedRate(problem, from, "model");
    if (fault) throw fault;
    return { settings, from };
  }

  steady(request: Request): { reporter: Reporter; time: number; snapshot(): Snapshot } {
    const { problem } = this;
    const { from } = this.begin(request);
    findSteadyState(problem, this.integrator(request), from, request.rtol ?? DEFAULT_RTOL);
    const reporter = new Reporter(problem);
    reporter.evaluate(from);
    return { reporter, time: from, snapshot: () => takeSnapshot(problem, from, false, this.given) };
  }

  run(request: Request): TimeCourse {
    const { problem } = this;
    const { settings, from } = this.begin(request);
    const times = request.times
      ? listedTimes(from, request.times)
      : rowTimes(problem, settings, from, request);
    const integrator = this.integrator(request);
    const accuracy = () => {
      const { rtol = DEFAULT_RTOL, atol } = request;
      const made = new Accuracy(problem, rtol, atol, sizesOf(problem));
      if (atol === undefined) made.resolveTraces();
      return made;
    };
    const spinup = request.start ? undefined : problem.kernel.spinup;
    const first = spinup === "duration" ? from - settings.spinup : from;
    this.warnOfGaps(first, times.until, request.start?.afterEvents === true);
    let cycles: number | undefined;
    if (spinup === "steady")
      findSteadyState(problem, integrator, from, request.rtol ?? DEFAULT_RTOL);
    if (spinup === "periodic")
      cycles = findCycle(problem, integrator, { from, period: settings.spinup, accuracy });
    const resumed = request.start?.afterEvents === true && request.start.time === from;
    const stepper = new TimeStepper(problem, integrator, accuracy(), {
      from: first,
      to: times.until,
      isChecked: true,
      atStop: request.atStop,
      eventsAfter: resumed ? from : -Infinity,
    });
    stepper.reach(from);
    stepper.show(from);
    const reporter = new Reporter(problem);
    return {
      times,
      reporter,
      cycles,
      progress: () => stepper.horizon,
      reach(row, steps = Infinity) {
        const time = times.at(row);
        if (!stepper.reach(time, steps)) return false;
        stepper.show(time);
        reporter.evaluate(time);
        return true;
      },
      snapshot: () => {
        stepper.reach(stepper.horizon);
        stepper.show(stepper.horizon);
        return takeSnapshot(problem, stepper.horizon, true, this.given);
      },
    };
  }

  /** Which integrator solves the request. */
  integratorName({ integrator }: Request): NonNullable<Request["integrator"]> {
    const { cells, pattern, tangents } = this.problem.kernel;
    const obstacle = tangents
      ? "sensitivities are found by BDF"
      : pattern.mass
        ? "the method fna is solved by BDF"
        : pattern.exact
          ? undefined
          : "the Rosenbrock method needs an exact Jacobian, which above(...) and light(...) rule out";
    if (integrator === "rosenbrock" && obstacle) throw new StoichError("usage", obstacle);
    return integrator ?? (cells > 1 || obstacle ? "bdf" : "rosenbrock");
  }

  private integrator(request: Request): Supervisor {
    const { problem } = this;
    const bdf = () => (this.bdf ??= new Bdf(problem));
    const usual =
      this.integratorName(request) === "bdf"
        ? bdf()
        : (this.rosenbrock ??= new Rosenbrock(problem));
    return new Supervisor(problem, usual, bdf, this.bands);
  }

  /** Warns of forcings that do not cover the run, and of events that come before it. */
  private warnOfGaps(from: number, until: number, resumed: boolean): void {
    const { kernel, warnings, routines, workspace } = this.problem;
    const span = (a: number, b: number) => `from ${brief(a)} to ${brief(b, kernel.units.time)}`;
    const slack = 1e-9 * (until - from);
    for (const { name, where, times, period, interpolate } of kernel.forcings) {
      const [first, last] = [times[0], times[times.length - 1]];
      if (
        period !== undefined ||
        (first <= from + slack && (last >= until - slack || interpolate === "step"))
      )
        continue;
      const message = `forcing ${name} has data ${span(first, last)}, but the run goes ${span(from, until)}; its end values are held`;
      warnings.push(located(where, "warning", message, "extend the table, or give it a `period`"));
    }
    if (resumed || kernel.events.length === 0) return;
    routines.triggers();
    kernel.events.forEach(({ kind, where }, k) => {
      if (kind === "at" && !(workspace.values[k * kernel.cells] >= from - slack)) {
        warnings.push(
          located(where, "warning", "this event comes before the run starts, so it never happens"),
        );
      }
    });
  }
}
