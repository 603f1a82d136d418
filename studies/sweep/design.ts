// Which members a sweep has: every case, at every grid point, with every sample of one Latin
// hypercube (McKay, Beckman and Conover 1979). A member follows from its index alone.

import { quantile, type Distribution } from "./distributions.js";
import { shuffled, stream } from "./random.js";

export const MAX_MEMBERS = 10_000_000;

/** A parameter, and the unit of its values: `v` is `v * scale + offset` in the coherent units. */
export interface Varied {
  readonly name: string;
  readonly unit: string;
  readonly scale: number;
  readonly offset: number;
}

export interface Axis extends Varied {
  readonly values: readonly number[];
}

export interface Draw extends Varied {
  readonly distribution: Distribution;
}

export interface Cases {
  readonly count: number;
  readonly columns: readonly Axis[];
  /** Columns of text, which are carried into the results. */
  readonly labels: readonly { readonly name: string; readonly texts: readonly string[] }[];
}

export interface Design {
  readonly cases: Cases;
  readonly grid: readonly Axis[];
  readonly draws: readonly Draw[];
  readonly samples: number;
  readonly seed: number;
}

export interface Member {
  /** From 0. Users see it counted from 1. */
  readonly index: number;
  readonly labels: readonly string[];
  /** In the order of `variedIn`. */
  readonly values: readonly number[];
}

export const NO_CASES: Cases = { count: 1, columns: [], labels: [] };

export function variedIn({ cases, grid, draws }: Design): Varied[] {
  return [...cases.columns, ...grid, ...draws];
}

export function memberCount({ cases, grid, samples }: Design): number {
  return grid.reduce((count, { values }) => count * values.length, cases.count * samples);
}

/** Each parameter's samples follow from the seed and its name, whatever else is varied. */
function sampler({ name, distribution }: Draw, { samples, seed }: Design) {
  const strata = shuffled(samples, `${seed} ${name} order`);
  const within = stream(`${seed} ${name} place`);
  return (sample: number) => quantile(distribution, (strata[sample] + within(sample)) / samples);
}

export function membersOf(design: Design): (index: number) => Member {
  const { cases, grid, draws, samples } = design;
  const samplers = draws.map((draw) => sampler(draw, design));
  const perCase = memberCount(design) / cases.count;
  return (index) => {
    const row = Math.floor(index / perCase);
    const values = cases.columns.map((column) => column.values[row]);
    let stride = perCase;
    for (const { values: points } of grid) {
      stride /= points.length;
      values.push(points[Math.floor(index / stride) % points.length]);
    }
    for (const draw of samplers) values.push(draw(index % samples));
    return { index, labels: cases.labels.map(({ texts }) => texts[row]), values };
  };
}
