// Finds the best fit: from each start, with the weights settled as it goes.

import { StoichError } from "../../runtime/errors.js";
import { DEFAULT_RTOL } from "../../runtime/options.js";
import type { SensitivityModel } from "../sensitivity-model.js";
import { coordinateOf, furtherStart, type Coordinate, type Range } from "./coordinates.js";
import { minimise, sumOfSquares, type Evaluation, type Minimum } from "./least-squares.js";
import type { Observation } from "./observations.js";
import { predictor, type Prediction } from "./prediction.js";
import { statisticsOf, type Statistics } from "./statistics.js";
import { VarianceComponents, type Weights } from "./variance-components.js";

export interface Solution extends Omit<Minimum<unknown>, "found" | "point"> {
  readonly prediction: Prediction;
  readonly weights: Weights;
  readonly statistics: Statistics;
}

/** The weights have settled when no two change against each other by more than this share. */
const SETTLED = 0.01;
const MAX_ROUNDS = 20;
/** Columns are dependent within this many times the solver's tolerance, and within these limits. */
const DEPENDENCE = { times: 100, least: 1e-7, most: 1e-2 };

export class Search {
  readonly coordinates: readonly Coordinate[];
  readonly first: Prediction;
  /** How often the model was solved, and the last message of those times that failed. */
  solves = 1;
  lastFailure?: string;
  private readonly predict: (parameters: readonly number[]) => Prediction;
  private readonly variances: VarianceComponents;
  private readonly rtol: number;

  /** Throws if the model cannot be solved at the first start. */
  constructor(
    model: SensitivityModel,
    private readonly observations: readonly Observation[],
    ranges: readonly Range[],
    private readonly onSolve: (solves: number) => void = () => {},
  ) {
    this.rtol = model.request.rtol ?? DEFAULT_RTOL;
    this.predict = predictor(model, observations);
    this.first = this.predict(ranges.map(({ start }) => start));
    this.variances = new VarianceComponents(observations, this.rtol);
    const { uncertainties } = this.variances.guess();
    const lengthOf = (values: readonly number[]) =>
      Math.sqrt(sumOfSquares(values.map((value, i) => value / uncertainties[i])));
    const size = lengthOf(observations.map(({ value }) => value));
    this.coordinates = ranges.map((range, j) =>
      coordinateOf(range, size / lengthOf(this.first.slopes[j])),
    );
  }

  /** Start 0 is the given one. Undefined if the model cannot be solved at this start. */
  from(start: number): Solution | undefined {
    let prediction = start === 0 ? this.first : this.attempt(furtherStart(this.coordinates, start));
    if (!prediction) return undefined;
    let weights = this.variances.guess();
    for (let round = 1; ; round++) {
      const { found, ending } = this.descend(prediction, weights);
      prediction = found.prediction;
      const before = weights.uncertainties;
      weights = this.variances.estimate(prediction, this.statistics(prediction, weights).leverages);
      const changes = weights.uncertainties
        .map((value, i) => value / before[i])
        .sort((a, b) => a - b);
      const settled = changes[changes.length - 1] <= (1 + SETTLED) * changes[0];
      if (!settled && round < MAX_ROUNDS && ending === "converged") continue;
      const statistics = this.statistics(prediction, weights);
      return { prediction, weights, statistics, ending, cost: this.costOf(prediction, weights) };
    }
  }

  /** Returns what gives -2 ln(likelihood) but for a constant, on a footing common to these solutions. */
  devianceAmong(solutions: readonly Solution[]): (solution: Solution) => number {
    if (solutions.some(({ weights }) => !weights.known))
      return ({ prediction }) => this.costOf(prediction, this.variances.guess());
    return ({ cost, weights }) =>
      weights.uncertainties.reduce((sum, value) => sum + 2 * Math.log(value), cost);
  }

  private costOf(prediction: Prediction, weights: Weights): number {
    return sumOfSquares(this.weighted(prediction, weights).residuals);
  }

  private attempt(parameters: readonly number[]): Prediction | undefined {
    this.onSolve(++this.solves);
    try {
      return this.predict(parameters);
    } catch (error) {
      if (!(error instanceof StoichError)) throw error;
      this.lastFailure = error.message;
      return undefined;
    }
  }

  private weighted(prediction: Prediction, { uncertainties }: Weights) {
    const { parameters, values, slopes } = prediction;
    const residuals = values.map(
      (value, i) => (value - this.observations[i].value) / uncertainties[i],
    );
    const columns = slopes.map((column, j) => {
      const span = this.coordinates[j].span(parameters[j]);
      return column.map((slope, i) => (slope * span) / uncertainties[i]);
    });
    return { prediction, residuals, columns } satisfies Evaluation & { prediction: Prediction };
  }

  private noise({ uncertainties }: Weights): number[] {
    return this.observations.map(
      ({ value }, i) => (this.rtol * Math.abs(value)) / uncertainties[i],
    );
  }

  private descend(start: Prediction, weights: Weights) {
    const { coordinates } = this;
    const objective = {
      lower: coordinates.map(({ of, lower }) => of(lower)),
      upper: coordinates.map(({ of, upper }) => of(upper)),
      noise: this.noise(weights),
      evaluate: (point: readonly number[]) => {
        const prediction = this.attempt(point.map((value, j) => coordinates[j].valueAt(value)));
        return prediction && this.weighted(prediction, weights);
      },
    };
    const point = start.parameters.map((value, j) => coordinates[j].of(value));
    return minimise(objective, point, this.weighted(start, weights));
  }

  private statistics(prediction: Prediction, weights: Weights): Statistics {
    const { times, least, most } = DEPENDENCE;
    // The median sets the scale, or one very exact value would drown all the others.
    const noise = this.noise(weights).filter((error) => error > 0);
    return statisticsOf(this.weighted(prediction, weights).columns, {
      length: noise.length === 0 ? 0 : noise.sort((a, b) => a - b)[noise.length >> 1],
      dependence: Math.min(most, Math.max(least, times * this.rtol)),
    });
  }
}
