// Observations with no stated uncertainty are weighted by the scatter of their own output about
// the fit, so that no choice of units decides the result. This is the iterated estimate of variance
// components, in which each observation's leverage counts against its output's degrees of freedom.

import { sumOfSquares } from "./least-squares.js";
import type { Observation } from "./observations.js";
import type { Prediction } from "./prediction.js";

/** Before any fit, an output's scatter is taken as this share of its size. */
const FIRST_GUESS = 0.1;
/** With fewer degrees of freedom, an output takes the relative scatter of all outputs together. */
const OWN_FREEDOM = 2.5;
/** With fewer than this in all, nothing is known of the scatter. */
const ANY_FREEDOM = 0.5;

export interface Weights {
  /** Of each observation: as stated, or else its output's scatter. */
  readonly uncertainties: readonly number[];
  /** False if some of them are only guesses. */
  readonly known: boolean;
}

export class VarianceComponents {
  /** For each output, its observations that state no uncertainty, and their root mean square. */
  private readonly groups: { readonly members: number[]; readonly size: number }[];

  constructor(
    private readonly observations: readonly Observation[],
    private readonly rtol: number,
  ) {
    const bare = observations.flatMap(({ uncertainty }, i) => (uncertainty === undefined ? i : []));
    this.groups = [...new Set(bare.map((i) => observations[i].output))].map((output) => {
      const members = bare.filter((i) => observations[i].output === output);
      const size = Math.sqrt(
        sumOfSquares(members.map((i) => observations[i].value)) / members.length,
      );
      return { members, size };
    });
  }

  guess(): Weights {
    return this.weights(
      this.groups.map(() => FIRST_GUESS),
      this.groups.length === 0,
    );
  }

  estimate({ values }: Prediction, leverages: readonly number[]): Weights {
    const parts = this.groups.map(({ members, size }) => ({
      squares: sumOfSquares(members.map((i) => (values[i] - this.observations[i].value) / size)),
      freedom: members.reduce((sum, i) => sum + 1 - leverages[i], 0),
    }));
    const total = (field: "squares" | "freedom") =>
      parts.reduce((sum, part) => sum + part[field], 0);
    const pooled = { squares: total("squares"), freedom: total("freedom") };
    if (pooled.freedom < ANY_FREEDOM) return this.guess();
    const shares = parts
      .map((part) => (part.freedom < OWN_FREEDOM ? pooled : part))
      .map(({ squares, freedom }) => Math.max(this.rtol, Math.sqrt(squares / freedom)));
    return this.weights(shares, true);
  }

  private weights(shares: readonly number[], known: boolean): Weights {
    const uncertainties = this.observations.map(({ uncertainty }) => uncertainty ?? NaN);
    this.groups.forEach(({ members, size }, k) => {
      for (const i of members) uncertainties[i] = shares[k] * size;
    });
    return { uncertainties, known };
  }
}
