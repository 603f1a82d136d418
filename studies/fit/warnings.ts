// The warnings that say where a fit must not be trusted.

import { listOf } from "../../dsl/report.js";
import { gammaP } from "../../math/special.js";
import { brief } from "../../runtime/errors.js";
import type { SensitivityModel } from "../sensitivity-model.js";
import { MAX_STEPS, sumOfSquares } from "./least-squares.js";
import type { Observation } from "./observations.js";
import type { FitResult } from "./result.js";
import type { Search, Solution } from "./search.js";

/** A misfit is too large for the stated uncertainties if chance gives one so large this seldom. */
const SELDOM = 1e-3;
/** Two fits whose deviances differ by less are the `same`, or the data cannot choose (at 95%). */
const DEVIANCE = { same: 0.1, open: 3.84 };
/** Another fit is elsewhere if a parameter differs by this many standard errors. */
const ELSEWHERE = 3;
/** A pair with a larger correlation is all but confounded. */
const TIGHT = 0.99;

const warning = (message: string, help?: string) =>
  `warning: ${message}${help === undefined ? "" : `\n  help: ${help}`}`;

function parameterDoubts(parameters: FitResult["parameters"], search: Search, best: Solution) {
  const { estimates, correlations } = best.statistics;
  const all = Object.entries(parameters);
  const doubts = all.flatMap(([name, { value, unit, start, identifiable, bound }], j) => {
    const { inert, error, confoundedWith } = estimates[j];
    const vanished = search.coordinates[j].logarithmic && !identifiable && value < start / 100;
    const toZero = vanished
      ? `it fell towards 0; --bounds ${name}=0.. lets it get there, and a negative bound lets it pass`
      : undefined;
    if (inert)
      return warning(
        `the data cannot identify ${name}: near ${brief(value, unit)}, nothing that was observed responds to it`,
        toZero ?? "leave it out of --params, or try other values with --set or --starts",
      );
    if (error === undefined) {
      const group = listOf([j, ...confoundedWith].sort((a, b) => a - b).map((k) => all[k][0]));
      return warning(
        `the data cannot identify ${group}: other values fit just as well, since a change of one is made up for by the rest`,
        "fit fewer of them, or add observations of another kind",
      );
    }
    if (bound)
      return warning(
        `${name} ended on its ${bound} bound, ${brief(value, unit)}, so its standard error holds on one side at best`,
      );
    if (!identifiable)
      return warning(
        `the data barely identify ${name}: its standard error is as large as its value or its range`,
        toZero,
      );
    return all.flatMap(([other, partner], k) => {
      const correlation = correlations[j][k] ?? 0;
      return k > j && partner.identifiable && Math.abs(correlation) > TIGHT
        ? warning(
            `${name} and ${other} have a correlation of ${correlation.toFixed(4)}, so the data fix a combination of them far better than either`,
          )
        : [];
    });
  });
  return [...new Set(doubts)];
}

function misfitDoubts(observations: readonly Observation[], { prediction, statistics }: Solution) {
  const stated = observations.flatMap(({ value, uncertainty }, i) =>
    uncertainty === undefined
      ? []
      : {
          miss: (prediction.values[i] - value) / uncertainty,
          freedom: 1 - statistics.leverages[i],
        },
  );
  const chiSquare = sumOfSquares(stated.map(({ miss }) => miss));
  const freedom = Math.max(
    1,
    stated.reduce((sum, one) => sum + one.freedom, 0),
  );
  if (!(gammaP(freedom / 2, chiSquare / 2) > 1 - SELDOM)) return [];
  const factor = Number(Math.sqrt(chiSquare / freedom).toPrecision(2));
  return [
    warning(
      `the model misses the data by ${factor} times their stated uncertainties, so the standard errors are too small`,
      "the model or the uncertainties are wrong, or this is a local minimum, which --starts may leave",
    ),
  ];
}

export function warningsAbout(
  parameters: FitResult["parameters"],
  observations: readonly Observation[],
  search: Search,
  best: Solution,
): string[] {
  const failure =
    search.lastFailure &&
    `\n  The last values that could not be solved gave:\n${search.lastFailure}`;
  const ending = {
    converged: [],
    exhausted: [
      warning(
        `the fit did not converge in ${MAX_STEPS} steps`,
        "fit fewer parameters, or start nearer",
      ),
    ],
    stalled: [
      warning(
        "the fit did not converge: the misfit has a slope here, but no step lowers it",
        `the model may jump or fail near these values; try --bounds, --starts or a smaller --rtol${failure ?? ""}`,
      ),
    ],
  }[best.ending];
  const unknown = warning(
    "no observations are left over to show their scatter, so there are no standard errors",
    "state each uncertainty in a column NAME_sd",
  );
  return [
    ...ending,
    ...parameterDoubts(parameters, search, best),
    ...(best.weights.known ? [] : [unknown]),
    ...misfitDoubts(observations, best),
  ];
}

/** How many starts ended as well as the best, and a warning if one did so somewhere else. */
export function compareStarts(
  { chosen }: SensitivityModel,
  { coordinates }: Search,
  best: Solution,
  solutions: readonly Solution[],
  deviance: (solution: Solution) => number,
): { reached: number; rival: string[] } {
  const within = (margin: number) =>
    solutions.filter((other) => deviance(other) < deviance(best) + margin);
  const isElsewhere = ({ prediction, ending }: Solution) =>
    ending === "converged" &&
    coordinates.some(({ of }, j) => {
      const distance = Math.abs(of(prediction.parameters[j]) - of(best.prediction.parameters[j]));
      return distance > ELSEWHERE * (best.statistics.estimates[j].error ?? Infinity);
    });
  const other = within(DEVIANCE.open).find(isElsewhere)?.prediction.parameters;
  const values = other?.map(
    (value, j) => `${chosen[j].name} = ${brief(value, chosen[j].unit.label)}`,
  );
  const help = "the standard errors are of one minimum alone; choose between them with --bounds";
  return {
    reached: within(DEVIANCE.same).length,
    rival: values
      ? [warning(`another start fits about as well, with ${listOf(values)}`, help)]
      : [],
  };
}
