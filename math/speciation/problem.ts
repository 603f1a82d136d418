// A speciation problem, for any number of species; see ../portable.ts. The unknowns are the logarithms
// of the components' activities, then the amounts of the minerals, then of the bubbles, and last the logarithm
// of the ionic strength. Mass action gives each species from them.

import type { Int } from "../portable.js";

/** What settles an unknown: its own total, or a given ln activity or ln concentration. */
export const BY_TOTAL: Int = 0;
export const BY_ACTIVITY: Int = 1;
export const BY_CONCENTRATION: Int = 2;
/** The activity of water, which the solutes lower. */
export const BY_SOLUTES: Int = 3;
/** The amount of a mineral or of a bubble, which is there only where it is saturated. */
export const MINERAL: Int = 4;
export const BUBBLE: Int = 5;
/** A search for a sum that is no total; and one that always starts afresh, for a sum that rises but for one stretch. */
export const BY_SEARCH: Int = 6;
export const BY_RISING_SEARCH: Int = 7;

/** A species' activity coefficient: linear in I, Davies, or Debye-Hückel with its own or the common b-dot. */
export const LINEAR: Int = 0;
export const DAVIES: Int = 1;
export const DEBYE_HUCKEL: Int = 2;
export const COMMON_BDOT: Int = 3;
/** The ions of a diffuse layer, whose amount grows with the root of I. */
export const DIFFUSE: Int = 4;
export const DAVIES_LINEAR_TERM = 0.3;

/** In `phase`: a species with an activity and no amount, such as water. */
export const MASSLESS: Int = -1;

/** Added to every total, so that one of zero still has a logarithm and a derivative. */
export const TRACE = 1e-100;
/** A concentration that is held at this, or at less, is none. */
export const SMALLEST_CONCENTRATION = 1e-300;
/** Newton's error is about the square of its last step, so this leaves rounding alone. */
export const STEP_TOLERANCE = 1e-7;

/**
 * A row of a table runs from its `first` to the next. With more `room` than `terms`, the solver may
 * change its basis, as minerals and redox need.
 */
export function createProblem(
  species: Int,
  unknowns: Int,
  terms: Int,
  room: Int,
  equilibria: Int,
  steps: Int,
  searches: Int,
) {
  return {
    species,
    unknowns,
    terms,
    room,
    searches,
    /** The tableau, by species: each term's component, its count in the total and its power in mass action. */
    firstTerm: new Int32Array(species + 1),
    termComponent: new Int32Array(terms),
    termCount: new Float64Array(terms),
    termOrder: new Float64Array(terms),
    /** The equilibria that form each species, how often each, and their ln K. */
    firstStep: new Int32Array(species + 1),
    equilibrium: new Int32Array(steps),
    times: new Float64Array(steps),
    lnK: new Float64Array(equilibria),
    /** Added to a species' ln K, as for its phase's share of the volume. */
    shift: new Float64Array(species),
    /** 0 for most. For a mineral or a bubble's gas, 1 more than its unknown; its `amount` is then its saturation. */
    phase: new Int32Array(species),
    /** For activity coefficients: each species' kind, z², ion size and two terms in I; then A, B and b-dot. */
    gammaKind: new Int32Array(species),
    chargeSquared: new Float64Array(species),
    ionSize: new Float64Array(species),
    linear: new Float64Array(species),
    saturating: new Float64Array(species),
    debye: new Float64Array(3),
    /** What a unit of each species adds to the ionic strength, and takes from the activity of water. */
    strengthWeight: new Float64Array(species),
    waterWeight: new Float64Array(species),
    /** By unknown: what settles it, its own species, and the value that is given. */
    role: new Int32Array(unknowns),
    own: new Int32Array(unknowns),
    given: new Float64Array(unknowns),
    /** Whether what is given of it can rightly be negative. */
    isSigned: new Int32Array(unknowns),
    /** Where it starts from cold, if not from its total; and a better start, or NaN. */
    cold: new Float64Array(unknowns),
    guess: new Float64Array(unknowns),
    /** A guess at its own species' concentration, which takes the place of that where it is positive. */
    hint: new Float64Array(unknowns),
    /** The unknown of each search, and the weight of every species in its sum. */
    searched: new Int32Array(searches),
    weight: new Float64Array(searches * species),
    /** The results: the unknowns, whether each phase is there, and the species with and without the trace. */
    level: new Float64Array(unknowns),
    isPresent: new Int32Array(unknowns),
    amount: new Float64Array(species),
    concentration: new Float64Array(species),
    lnGamma: new Float64Array(species),
    gammaSlope: new Float64Array(species),
    /** Work space, from here on. The basis: its species, and each component in terms of them. */
    basis: new Int32Array(unknowns),
    transform: new Float64Array(unknowns * unknowns),
    /** In that basis: what settles each unknown for now, its value, its total and that total's rounding. */
    state: new Int32Array(unknowns),
    value: new Float64Array(unknowns),
    total: new Float64Array(unknowns),
    noise: new Float64Array(unknowns),
    /** The tableau in that basis, and each unknown's entries as a linked list. */
    firstEntry: new Int32Array(species + 1),
    component: new Int32Array(room),
    count: new Float64Array(room),
    order: new Float64Array(room),
    firstHolding: new Int32Array(unknowns),
    nextHolding: new Int32Array(room),
    holder: new Int32Array(room),
    lnFormation: new Float64Array(species),
    lnAmount: new Float64Array(species),
    gains: new Float64Array(unknowns),
    losses: new Float64Array(unknowns),
    step: new Float64Array(unknowns),
    /** The row of the matrix that holds each balance, the order of the pivots, and ∂value/∂residual. */
    row: new Int32Array(unknowns),
    pivot: new Int32Array(unknowns),
    matrix: new Float64Array(unknowns * unknowns),
    inverse: new Float64Array(unknowns * unknowns),
    hasBasis: false,
    isSolved: false,
  };
}

export type Problem = ReturnType<typeof createProblem>;
