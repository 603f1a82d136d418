// The arithmetic of an integrator's step, of which an engine may bring a faster version.

/**
 * The passes over the whole state that a BDF step makes. A norm is the root mean square, over the
 * cells, of a vector's length against the tolerances. It is not divided by the number of states, so
 * inert species do not loosen it.
 */
export interface BdfVectors {
  /** Divided differences of the last states, of order 0 to HIGHEST_ORDER + 1. */
  readonly differences: readonly Float64Array[];
  /** The scalars that a pass multiplies the differences by. */
  readonly factors: Float64Array;
  readonly slopeFactors: Float64Array;
  /** One for each state. */
  readonly atol: Float64Array;
  readonly floors: Float64Array;
  /** After `correct`: the norm of all corrections so far, and 1 if a state is below its floor. */
  readonly findings: Float64Array;
  /** Sets the workspace's state and its slope from the differences, and the tolerances from the state. */
  predict(order: number, rtol: number): void;
  /** Turns the workspace's rates into the residual of the corrector. `first` is 1 before any correction. */
  residual(leading: number, first: number): void;
  /** Adds the workspace's `change`, times `scale`, to the state, and returns its norm. */
  correct(scale: number, first: number): number;
  /** The norm of `own * differences[order] + corrected * (all corrections)`. */
  blend(order: number, own: number, corrected: number): number;
  /** Moves the differences on to the new state. `factors` holds the times back to each old state. */
  advance(order: number, scale: number): void;
}

/** The arrays that one step of Rodas5P reads and writes. */
export interface RosenbrockArrays {
  readonly start: Float64Array;
  readonly end: Float64Array;
  /** k_1 to k_8, one after the other. */
  readonly stages: Float64Array;
  /** One for each state. */
  readonly atol: Float64Array;
}

export interface RosenbrockStages extends RosenbrockArrays {
  /**
   * Tries a step from `start` with the workspace's Jacobian, and returns its largest error against
   * the tolerance. The rates see the time clamped between `earliest` and `latest`. A negative
   * result means that the matrix needs pivoting, so the step was not tried.
   */
  attempt(time: number, step: number, rtol: number, earliest: number, latest: number): number;
}
