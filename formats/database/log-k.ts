import { CELSIUS_ZERO } from "../../dsl/units/symbols.js";

/** log K as a function of temperature, in a form that adds up when reactions do. */
export interface LogK {
  /** The factors of 1, T, 1/T, log10 T, 1/T² and T², with T in K. */
  readonly analytic: readonly number[];
  /** What to add at each of the database's temperatures, and linearly between them. */
  readonly tabulated: readonly number[];
  /** In °C, where that is less than the database's range. */
  readonly range?: readonly [number, number];
}

export const UNITY: LogK = { analytic: [], tabulated: [] };

/** In J/mol/K, as PHREEQC rounds it, so that its databases give its results. */
const GAS_CONSTANT = 8.3147;
const REFERENCE_KELVIN = 298.15;

/** From the value at 25 °C and a constant enthalpy in J/mol. */
export function vantHoff(logK: number, enthalpy: number): LogK {
  const slope = enthalpy / (Math.LN10 * GAS_CONSTANT);
  return { analytic: [logK + slope / REFERENCE_KELVIN, 0, -slope], tabulated: [] };
}

function plus(a: readonly number[], b: readonly number[], times: number): number[] {
  const length = Math.max(a.length, b.length);
  return Array.from({ length }, (_, i) => (a[i] ?? 0) + times * (b[i] ?? 0));
}

/** It has no range; each term keeps its own. */
export function combined(terms: Iterable<readonly [LogK, number]>): LogK {
  let { analytic, tabulated } = UNITY;
  for (const [term, times] of terms) {
    analytic = plus(analytic, term.analytic, times);
    tabulated = plus(tabulated, term.tabulated, times);
  }
  return { analytic, tabulated };
}

function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, i) => sum + value * b[i], 0);
}

/** PFLOTRAN fits all the terms but T². */
const FITTED = [
  () => 1,
  (T: number) => T,
  (T: number) => 1 / T,
  Math.log10,
  (T: number) => T ** -2,
];

/** By modified Gram-Schmidt, as the terms are too nearly parallel for the normal equations. */
function leastSquares(kelvins: readonly number[], values: readonly number[]): number[] {
  const axes: { direction: number[]; factors: number[] }[] = [];
  const reduce = (direction: number[], factors: number[]) => {
    for (const axis of axes) {
      const share = dot(direction, axis.direction) / dot(axis.direction, axis.direction);
      direction = plus(direction, axis.direction, -share);
      factors = plus(factors, axis.factors, -share);
    }
    return { direction, factors };
  };
  for (const term of FITTED) {
    const alone = FITTED.map((other) => Number(other === term));
    axes.push(reduce(kelvins.map(term), alone));
  }
  return reduce([...values], []).factors.map((factor) => -factor);
}

/**
 * PFLOTRAN takes a table's own value at a tabulated temperature and its fit elsewhere, and so
 * jumps. This adds the fit's misses to the fit, and is continuous. With too few values for a fit
 * it is linear between them. At least one value must be known.
 */
export function fromTable(
  temperatures: readonly number[],
  values: readonly (number | undefined)[],
): LogK {
  const known = values.flatMap((value, i) =>
    value === undefined ? [] : [{ celsius: temperatures[i], value }],
  );
  const kelvins = known.map(({ celsius }) => celsius + CELSIUS_ZERO);
  const given = known.map(({ value }) => value);
  const analytic = known.length < FITTED.length ? [] : leastSquares(kelvins, given);
  const misses = kelvins.map((T, i) =>
    analytic.reduce((miss, factor, j) => miss - factor * FITTED[j](T), given[i]),
  );
  const last = known.length - 1;
  const tabulated = temperatures.map((celsius) => {
    const above = known.findIndex((point) => point.celsius >= celsius);
    if (above <= 0) return misses[above === 0 ? 0 : last];
    const [low, high] = [known[above - 1].celsius, known[above].celsius];
    const share = (celsius - low) / (high - low);
    return (1 - share) * misses[above - 1] + share * misses[above];
  });
  const whole = values[0] !== undefined && values.at(-1) !== undefined;
  return {
    analytic,
    tabulated,
    range: whole ? undefined : [known[0].celsius, known[last].celsius],
  };
}
