// What the data say of the parameters, from the model linearised at the best fit: the covariance
// is the inverse of JᵀJ, where J holds the derivatives of the residuals over their uncertainties.

import { decompose, sumOfSquares, type Evaluation } from "./least-squares.js";

export interface Estimate {
  /** In the unit of the column's coordinate; undefined where the data leave it open. */
  readonly error?: number;
  /** The parameters that can make up for any change of this one. */
  readonly confoundedWith: readonly number[];
  /** Whether no observation responds to it. */
  readonly inert: boolean;
}

export interface Statistics {
  readonly estimates: readonly Estimate[];
  /** Undefined for an inert parameter, and between one that is confounded and one that is not. */
  readonly correlations: readonly (readonly (number | undefined)[])[];
  /** How much of each observation goes into fixing the parameters. They add up to `rank`. */
  readonly leverages: readonly number[];
  /** The number of combinations of parameters that the data fix. */
  readonly rank: number;
}

export interface Resolution {
  /** A column no longer than this is the solver's noise. */
  readonly length: number;
  /** The same for a combination of columns, each scaled to length 1. */
  readonly dependence: number;
}

/** Two parameters are confounded if their open directions overlap by this cosine. */
const OVERLAP = 0.01;

export function statisticsOf(columns: Evaluation["columns"], least: Resolution): Statistics {
  const lengths = columns.map((column) => Math.sqrt(sumOfSquares(column)));
  const live = columns.flatMap((_, j) => (lengths[j] > least.length ? [j] : []));
  const modes = decompose(live.map((j) => columns[j].map((value) => value / lengths[j])));
  const fixed = modes.filter(({ size }) => size > least.dependence);
  const open = modes.filter(({ size }) => size <= least.dependence);
  // An open direction counts as if it were only just resolved, which is the least that it can add.
  const covariance = (of: typeof modes, a: number, b: number) => {
    const [i, j] = [live.indexOf(a), live.indexOf(b)];
    const terms = of.map(
      ({ size, right }) => (right[i] * right[j]) / Math.max(size, least.dependence) ** 2,
    );
    return terms.reduce((sum, term) => sum + term, 0);
  };
  const correlation = (of: typeof modes, a: number, b: number) =>
    a === b
      ? 1
      : Math.max(
          -1,
          Math.min(
            1,
            covariance(of, a, b) / Math.sqrt(covariance(of, a, a) * covariance(of, b, b)),
          ),
        );
  const confounded = live.filter((j) => covariance(open, j, j) > covariance(fixed, j, j));

  const estimates = columns.map((_, j): Estimate => {
    if (!live.includes(j)) return { confoundedWith: [], inert: true };
    if (!confounded.includes(j))
      return {
        error: Math.sqrt(covariance(fixed, j, j)) / lengths[j],
        confoundedWith: [],
        inert: false,
      };
    const partners = confounded.filter(
      (k) => k !== j && Math.abs(correlation(open, j, k)) > OVERLAP,
    );
    return { confoundedWith: partners, inert: false };
  });
  const correlations = columns.map((_, a) =>
    columns.map((_, b) => {
      if (!live.includes(a) || !live.includes(b)) return undefined;
      if (confounded.includes(a) !== confounded.includes(b)) return undefined;
      return correlation(confounded.includes(a) ? open : fixed, a, b);
    }),
  );
  const leverages = columns[0].map((_, i) => sumOfSquares(fixed.map(({ left }) => left[i])));
  return { estimates, correlations, leverages, rank: fixed.length };
}
