// Every number in an explanation is read from the network's own kernel, which is compiled with a
// few more outputs and variables than the file has.

import { compileNetwork } from "../../compiler/compile.js";
import { javascriptKernel } from "../../compiler/targets/js/kernel.js";
import { formatDiagnostic } from "../../dsl/diagnostics.js";
import type { Expr } from "../../dsl/expression.js";
import { ZERO } from "../../dsl/expressions/build.js";
import type { Network } from "../../dsl/network.js";
import { NO_UNIT } from "../../dsl/units/system.js";
import { javascriptEngine } from "../../runtime/engine.js";
import { StoichError } from "../../runtime/errors.js";
import type { KernelDescription } from "../../runtime/kernel.js";
import type { Problem } from "../../runtime/problem.js";
import { Simulator } from "../../runtime/simulator.js";
import type { Snapshot } from "../../runtime/snapshot.js";

/** The first cell in one state. */
export interface Point {
  readonly concentrations: readonly number[];
  /** Of an expression that was asked for. */
  value(expr: Expr): number;
}

export interface Sample extends Point {
  readonly kernel: KernelDescription;
  readonly time: number;
  /** The number of the file's own states, which come first. */
  readonly size: number;
  /** Names the first cell, where there are several. */
  readonly place: string;
  /** By cell, in the order of the kernel's pattern. */
  readonly jacobian: Float64Array;
  /** For each expression that was to be differentiated, its slope by state. */
  readonly slopes: readonly ReadonlyMap<number, number>[];
  /** Other states, in which every equilibrium species is present. */
  readonly trials: readonly Point[];
}

export interface SampleRequest {
  readonly values: readonly Expr[];
  readonly slopes: readonly Expr[];
  /** The species that trials vary. */
  readonly varied: readonly number[];
  readonly start?: Snapshot;
}

/** In mol/L, the size of the concentrations in each trial. */
const TRIAL_SIZES = [1e-6, 1e-3];
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

export function sampleOf(network: Network, request: SampleRequest): Sample {
  const { at, outputs, variables } = network;
  const asked = [...new Set(request.values)].filter(({ kind }) => kind !== "number");
  const indices = new Map(asked.map((expr, k) => [expr, outputs.length + k]));
  const { program, diagnostics } = compileNetwork({
    ...network,
    // The file's own outputs stay, since their totals have a say in the basis.
    outputs: [...outputs, ...asked.map((value, k) => ({ name: `probe${k}`, unit: "", value, at }))],
    // The Jacobian's row of a variable is the exact gradient of its rate.
    variables: [
      ...variables,
      ...request.slopes.map((rate) => ({ name: "pH", unit: NO_UNIT, initial: ZERO, rate, at })),
    ],
  });
  if (!program) throw new StoichError("model", diagnostics.map(formatDiagnostic).join("\n"));
  const simulator = new Simulator(javascriptEngine(javascriptKernel(program)));
  const { problem } = simulator;
  const { kernel, workspace, routines } = problem;
  const { from } = simulator.begin({ parameters: new Map(), start: request.start });
  const point = pointOf(problem, indices);
  routines.jacobian();
  const jacobian = workspace.jacobian.slice();
  const size = kernel.states.length - request.slopes.length;
  const slopes = request.slopes.map(() => new Map<number, number>());
  kernel.pattern.entries.forEach(([row, column], k) =>
    slopes[row - size]?.set(column, jacobian[k * kernel.cells]),
  );
  const trials = TRIAL_SIZES.map((molarity) => {
    for (const k of request.varied) {
      const { molar, unit } = network.species[k];
      const spread = 0.2 + (((k + 1) * GOLDEN_RATIO) % 1);
      const value = spread * (molarity * molar || unit.scale);
      workspace.species.fill(value, k * kernel.cells, (k + 1) * kernel.cells);
    }
    routines.invariants();
    return pointOf(problem, indices);
  });
  const place = kernel.cells > 1 ? problem.describeCell(0).replace(/^, /, "") : "";
  return { ...point, kernel, time: from, size, place, jacobian, slopes, trials };
}

function pointOf({ kernel, workspace, routines }: Problem, indices: Map<Expr, number>): Point {
  routines.speciate();
  routines.outputs();
  const values = kernel.outputs.map((_, k) => workspace.values[k * kernel.cells]);
  return {
    concentrations: kernel.species.map((_, k) => workspace.species[k * kernel.cells]),
    value: (expr) => (expr.kind === "number" ? expr.value : values[indices.get(expr) ?? -1]),
  };
}
