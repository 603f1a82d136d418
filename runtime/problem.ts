import { ownStatesOf } from "../math/structure.js";
import { setClock } from "../math/table.js";
import type { BoundRoutines, Engine, LinearSolver } from "./engine.js";
import { brief, located, StoichError } from "./errors.js";
import type { KernelDescription, Workspace } from "./kernel.js";
import { solverFor } from "./linear/solver.js";

export interface Counts {
  steps: number;
  rejectedSteps: number;
  rateEvaluations: number;
  jacobians: number;
  factorisations: number;
}

export interface Settings {
  /** In the coherent units, formulas included. */
  readonly parameters: Float64Array;
  /** Each is NaN where the file does not give it. */
  readonly from: number;
  readonly until: number;
  readonly every: number;
  readonly spinup: number;
}

const noCounts = (): Counts => ({
  steps: 0,
  rejectedSteps: 0,
  rateEvaluations: 0,
  jacobians: 0,
  factorisations: 0,
});

/** An engine as the solvers see it: equations at a time, with their parameters and their checks. */
export class Problem {
  readonly kernel: KernelDescription;
  readonly workspace: Workspace;
  readonly routines: BoundRoutines;
  readonly solver: LinearSolver;
  readonly size: number;
  /** The number of states, less those that are sensitivities. */
  readonly ownStates: number;
  counts = noCounts();
  warnings: string[] = [];
  /** The rates see the time clamped to this stretch, so that they never see across a switch. */
  earliest = -Infinity;
  latest = Infinity;
  private time = NaN;

  constructor(readonly engine: Engine) {
    ({ kernel: this.kernel, workspace: this.workspace, routines: this.routines } = engine);
    this.size = this.workspace.state.length;
    this.ownStates = ownStatesOf(this.kernel);
    this.solver = solverFor(engine);
  }

  /** Forgets any earlier run. `parameters` are by index, in the coherent units. */
  reset(parameters: ReadonlyMap<number, number>): Settings {
    const { workspace, kernel } = this;
    kernel.parameters.forEach(
      ({ value }, k) => (workspace.parameters[k] = parameters.get(k) ?? value ?? NaN),
    );
    workspace.guesses.fill(NaN);
    workspace.bands.fill(0);
    this.counts = noCounts();
    this.warnings = [];
    return this.settings();
  }

  settings(): Settings {
    const { kernel } = this;
    this.routines.settings();
    const read = (k: number) => this.workspace.values[k * kernel.cells];
    const count = kernel.parameters.length;
    const parameters = new Float64Array(count);
    for (let k = 0; k < count; k++) {
      parameters[k] = read(k);
      if (Number.isFinite(parameters[k])) continue;
      const { name, where } = kernel.parameters[k];
      throw new StoichError(
        "model",
        located(where, "error", `parameter ${name} is not a finite number`),
      );
    }
    return {
      parameters,
      from: read(count),
      until: read(count + 1),
      every: read(count + 2),
      spinup: read(count + 3),
    };
  }

  /** Leaves the initial state in the workspace. */
  begin(time: number): void {
    const { kernel, workspace, routines } = this;
    setClock(workspace.clock, kernel.forcings, time);
    routines.begin();
    this.prepare(time);
    routines.initial();
    const faulty = workspace.state.findIndex((value) => !Number.isFinite(value));
    if (faulty < 0) return;
    const state = kernel.states[Math.floor(faulty / kernel.cells)];
    const fault = state.variable
      ? { ...state, name: `the initial value of ${state.name} is not a finite number` }
      : kernel.initial;
    this.check(true);
    throw new StoichError("model", located(fault.where, "error", fault.name));
  }

  /** Takes in a change of parameters. */
  prepare(time: number): void {
    this.routines.prepare();
    this.forgetTime();
    this.setTime(time);
  }

  /** For when something else has moved the clock. */
  forgetTime(): void {
    this.time = NaN;
  }

  setTime(time: number): void {
    if (time === this.time) return;
    this.time = time;
    setClock(this.workspace.clock, this.kernel.forcings, time);
    this.routines.setTime();
  }

  enter(time: number): void {
    this.setTime(time < this.earliest ? this.earliest : time > this.latest ? this.latest : time);
  }

  rates(time: number): void {
    this.enter(time);
    this.counts.rateEvaluations++;
    this.routines.rates();
  }

  /** Leaves the state's rate of change in `change`. With a mass matrix it uses up the solver. */
  slopes(time: number): void {
    this.rates(time);
    const { mass } = this.kernel.pattern;
    if (!mass) return;
    const { change, jacobian } = this.workspace;
    const differential = new Set(mass.map(([row]) => row));
    this.jacobian(time);
    // Without the Jacobian of the balances, this solves M y' = f with the constraints differentiated.
    this.kernel.pattern.entries.forEach(([row], k) => differential.has(row) && (jacobian[k] = 0));
    change.forEach((_, row) => differential.has(row) || (change[row] = 0));
    if (this.factor(1)) this.solver.solve();
  }

  jacobian(time: number): void {
    this.enter(time);
    this.counts.jacobians++;
    this.routines.jacobian();
  }

  factor(shift: number): boolean {
    this.counts.factorisations++;
    return this.solver.factor(shift);
  }

  /** Throws if a requirement of the network fails in the workspace's state. */
  check(onlyConstant = false): void {
    const { requirements, cells } = this.kernel;
    if (requirements.length === 0) return;
    this.routines.requirements();
    const { values } = this.workspace;
    for (let k = 0; k < requirements.length * cells; k++) {
      if (values[k] !== 0) continue;
      const { name, where, varies } = requirements[Math.floor(k / cells)];
      if (varies && onlyConstant) continue;
      const context = varies ? ` (at ${this.describeTime(this.time)}${this.describeCell(k)})` : "";
      throw new StoichError("model", located(where, "error", name + context));
    }
  }

  describeTime(time: number): string {
    return `t = ${brief(time, this.kernel.units.time)}`;
  }

  /** Says where an item of an array by cell lies; empty in a single cell. */
  describeCell(item: number): string {
    const { cells, x, places, units } = this.kernel;
    const cell = item % cells;
    return (
      (x ? `, x = ${brief(x[cell], units.length)}` : "") + (places ? `, in ${places[cell]}` : "")
    );
  }

  stateAt(item: number) {
    return this.kernel.states[Math.floor(item / this.kernel.cells)];
  }
}
