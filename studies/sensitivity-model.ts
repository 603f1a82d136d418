import type { Parameter } from "../dsl/network.js";
import { Build } from "../library/build.js";
import { StoichError } from "../runtime/errors.js";
import type { Request, Simulator } from "../runtime/simulator.js";

export interface ChosenParameter extends Parameter {
  readonly index: number;
  /** In its own unit, as the file and the request give it. */
  readonly start: number;
}

/** A network that also computes its outputs' derivatives by some of its parameters. */
export class SensitivityModel {
  readonly chosen: readonly ChosenParameter[];
  readonly simulator: Simulator;
  /** Those that only the derivatives draw. */
  readonly warnings: readonly string[];

  constructor(
    readonly plain: Build,
    names: readonly string[],
    readonly request: Request,
  ) {
    const { parameters } = plain.network;
    const values = plain.simulator.problem.reset(request.parameters).parameters;
    this.chosen = names.map((name, j) => {
      const index = plain.indexOf(name);
      if (names.indexOf(name) < j) throw new StoichError("usage", `${name} is listed twice`);
      const { unit } = parameters[index];
      return { ...parameters[index], index, start: (values[index] - unit.offset) / unit.scale };
    });
    const build = new Build({ ...plain.recipe, sensitivities: names });
    this.simulator = build.simulator;
    this.warnings = build.warnings.filter((warning) => !plain.warnings.includes(warning));
  }

  /** Which of the kernel's outputs is the derivative of output `k` by chosen parameter `j`. */
  derivativeOf(k: number, j: number): number {
    return this.plain.network.outputs.length * (1 + j) + k;
  }

  /** The request, with these values of the chosen parameters in their own units. */
  requestAt(values: readonly number[]): Request {
    const parameters = new Map(this.request.parameters);
    this.chosen.forEach(({ index, unit }, j) =>
      parameters.set(index, values[j] * unit.scale + unit.offset),
    );
    return { ...this.request, parameters };
  }
}
