// Speciation from tables, for any number of species; see portable.ts. The unknowns are the logarithms
// of the components' activities and of the ionic strength. Mass action gives each species from them.
//
// Far from the solution, each unknown in turn is set to meet its own balance. Near it, Newton's method
// takes over, with steps that let no species that matters grow by more than a factor of e. Both lower
// one convex function, so they converge from any start (compare Carrayrou et al. 2002, AIChE J. 48,
// 894-904). A sum that is no component's total, such as an alkalinity at a given pH, is met by a
// search around that.

import type { Int } from "./portable.js";

/** What settles an unknown: its own total, a given ln activity or ln concentration, or a search. */
export const BY_TOTAL: Int = 0;
export const BY_ACTIVITY: Int = 1;
export const BY_CONCENTRATION: Int = 2;
export const BY_SEARCH: Int = 3;
/** A search that always starts afresh, for a sum that rises but for one stretch. */
export const BY_RISING_SEARCH: Int = 4;

/** A species' activity coefficient: linear in I, Davies, or Debye-Hückel with its own or the common b-dot. */
export const LINEAR: Int = 0;
export const DAVIES: Int = 1;
export const DEBYE_HUCKEL: Int = 2;
export const COMMON_BDOT: Int = 3;
export const DAVIES_LINEAR_TERM = 0.3;

/** Added to every total, so that one of zero still has a logarithm and a derivative. */
export const TRACE = 1e-100;
/** A concentration that is held at this, or at less, is none. */
export const SMALLEST_CONCENTRATION = 1e-300;
/** Newton's error is about the square of its last step, so this leaves rounding alone. */
export const STEP_TOLERANCE = 1e-7;
/** A balance that holds to this share of its terms is met, but for rounding. */
const ROUNDING = 2e-13;
/** Newton's method takes over when every balance holds within e to this power. */
const NEAR = 2;
/** A species below this share of every balance that it is in may grow up to it in one step. */
const MINOR = 0.1;
/** After so many steps, no species counts as minor. */
const BOLD_STEPS: Int = 50;
/** Bisection of ln I ends at a bracket this wide. */
const NARROW = 1e-3;
/** Keeps Newton's matrix regular where one complex holds nearly all of two totals. */
const DAMPING = 1e-15;
/** No species has a larger logarithm, and no unknown of a solvable problem one beyond the second. */
const LARGEST_LOG = 600;
const FARTHEST = 5000;
const MAX_ITERATIONS: Int = 1500;
const MAX_SEARCH_STEPS: Int = 400;

/** The last of the `unknowns` is the ionic strength. A row of a table runs from its `first` to the next. */
export function createProblem(
  species: Int,
  unknowns: Int,
  entries: Int,
  equilibria: Int,
  steps: Int,
  searches: Int,
) {
  return {
    species,
    unknowns,
    searches,
    /** The tableau, by species: each entry's component, its count in the total and its power in mass action. */
    firstEntry: new Int32Array(species + 1),
    component: new Int32Array(entries),
    count: new Float64Array(entries),
    order: new Float64Array(entries),
    /** The equilibria that form each species, how often each, and their ln K. */
    firstStep: new Int32Array(species + 1),
    equilibrium: new Int32Array(steps),
    times: new Float64Array(steps),
    lnK: new Float64Array(equilibria),
    /** Added to a species' ln K, as for its phase's share of the volume. */
    shift: new Float64Array(species),
    /** For activity coefficients: each species' kind, z², ion size and two terms in I; then A, B and b-dot. */
    gammaKind: new Int32Array(species),
    chargeSquared: new Float64Array(species),
    ionSize: new Float64Array(species),
    linear: new Float64Array(species),
    saturating: new Float64Array(species),
    debye: new Float64Array(3),
    /** What a unit of each species adds to the ionic strength. */
    strengthWeight: new Float64Array(species),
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
    /** The results: the unknowns, the species with and without the trace, and ∂unknown/∂residual. */
    level: new Float64Array(unknowns),
    amount: new Float64Array(species),
    concentration: new Float64Array(species),
    inverse: new Float64Array(unknowns * unknowns),
    /** Work space, from here on. First the tableau by component: each one's entries, as a linked list. */
    firstHolding: new Int32Array(unknowns),
    nextHolding: new Int32Array(entries),
    holder: new Int32Array(entries),
    lnFormation: new Float64Array(species),
    lnGamma: new Float64Array(species),
    gammaSlope: new Float64Array(species),
    lnAmount: new Float64Array(species),
    kept: new Float64Array(unknowns),
    gains: new Float64Array(unknowns),
    losses: new Float64Array(unknowns),
    step: new Float64Array(unknowns),
    pivot: new Int32Array(unknowns),
    matrix: new Float64Array(unknowns * unknowns),
    isSolved: false,
  };
}

export type Problem = ReturnType<typeof createProblem>;

/** ln γ of each species, and its derivative by ln I. */
function setActivityCoefficients(p: Problem): void {
  const strength = Math.exp(p.level[p.unknowns - 1]);
  const root = Math.sqrt(strength);
  for (let i = 0; i < p.species; i++) {
    const factor = -Math.LN10 * p.debye[0] * p.chargeSquared[i];
    const screening = 1 / (1 + (p.gammaKind[i] === DAVIES ? 1 : p.debye[1] * p.ionSize[i]) * root);
    const saturating = p.saturating[i] / (1 + strength);
    let linear = p.linear[i] - saturating;
    if (p.gammaKind[i] === DAVIES) linear -= factor * DAVIES_LINEAR_TERM;
    if (p.gammaKind[i] === COMMON_BDOT) linear += Math.LN10 * p.debye[2];
    p.lnGamma[i] = factor * root * screening + linear * strength;
    p.gammaSlope[i] =
      0.5 * factor * root * screening * screening +
      (linear + (saturating * strength) / (1 + strength)) * strength;
  }
}

/** Each species by mass action, and the two sides of each balance. */
function distribute(p: Problem): void {
  const last = p.unknowns - 1;
  if (p.role[last] === BY_TOTAL) setActivityCoefficients(p);
  for (let j = 0; j < last; j++) {
    if (p.role[j] === BY_CONCENTRATION) p.level[j] = p.given[j] + p.lnGamma[p.own[j]];
    p.gains[j] = p.isSigned[j] > 0 ? Math.max(-p.given[j], 0) : 0;
    p.losses[j] = Math.max(p.given[j], 0) + TRACE;
  }
  p.gains[last] = p.given[last];
  p.losses[last] = Math.exp(p.level[last]);
  for (let i = 0; i < p.species; i++) {
    let lnAmount = p.lnFormation[i] - p.lnGamma[i];
    for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++)
      lnAmount += p.order[e] * p.level[p.component[e]];
    const amount = Math.exp(Math.min(lnAmount, LARGEST_LOG));
    p.lnAmount[i] = lnAmount;
    p.amount[i] = amount;
    p.gains[last] += p.strengthWeight[i] * amount;
    for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++) {
      if (p.count[e] > 0) p.gains[p.component[e]] += p.count[e] * amount;
      else p.losses[p.component[e]] -= p.count[e] * amount;
    }
  }
}

/** The largest size of ln(gains / losses) among the first so many balances. */
function largestMiss(p: Problem, balances: Int): number {
  let ratio = 1;
  for (let j = 0; j < balances; j++) {
    if (p.role[j] === BY_TOTAL)
      ratio = Math.max(ratio, Math.max(p.gains[j] / p.losses[j], p.losses[j] / p.gains[j]));
  }
  return Math.log(ratio);
}

/** ln of one side of a component's balance, were its unknown larger by `move`. No term overflows. */
function lnSide(p: Problem, j: Int, side: number, move: number): number {
  let given = Math.max(side < 0 ? p.given[j] : -p.given[j], 0);
  if (side < 0) given += TRACE;
  else if (p.isSigned[j] === 0) given = 0;
  let largest = given > 0 ? Math.log(given) : -Infinity;
  let terms = given > 0 ? 1 : 0;
  let e = p.firstHolding[j];
  while (e >= 0) {
    const count = side * p.count[e];
    const lnAmount = p.lnAmount[p.holder[e]] + p.order[e] * move;
    e = p.nextHolding[e];
    if (count > 0 && lnAmount > largest) {
      terms = terms * Math.exp(largest - lnAmount) + count;
      largest = lnAmount;
    } else if (count > 0) terms += count * Math.exp(lnAmount - largest);
  }
  return largest + Math.log(terms);
}

/** Moves one unknown until its own balance nearly holds, by secants inside a growing bracket. */
function relax(p: Problem, j: Int): void {
  let low = -Infinity;
  let high = Infinity;
  let move = 0;
  let miss = lnSide(p, j, 1, 0) - lnSide(p, j, -1, 0);
  let slope = 1;
  for (let round = 0; round < BOLD_STEPS; round++) {
    if (!(Math.abs(miss) > MINOR)) break;
    if (miss < 0) low = move;
    else high = move;
    let tried = move - Math.max(-FARTHEST, Math.min(FARTHEST, miss / slope));
    if (!(low < tried && tried < high)) tried = 0.5 * (low + high);
    const next = lnSide(p, j, 1, tried) - lnSide(p, j, -1, tried);
    slope = Math.max((next - miss) / (tried - move), MINOR * MINOR);
    move = tried;
    miss = next;
  }
  p.level[j] += move;
  let e = p.firstHolding[j];
  while (e >= 0) {
    p.lnAmount[p.holder[e]] += p.order[e] * move;
    e = p.nextHolding[e];
  }
}

/** Adds the derivatives of `weight` times one species to a row of the matrix. */
function addSlopes(p: Problem, row: Int, i: Int, weight: number): void {
  const start = row * p.unknowns;
  const part = weight * p.amount[i];
  for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++)
    p.matrix[start + p.component[e]] += part * p.order[e];
  p.matrix[start + p.unknowns - 1] -= part * p.gammaSlope[i];
}

/** The residuals, in `step`, and their matrix. Unless `isWhole`, the searched unknowns stand still. */
function linearise(p: Problem, isWhole: boolean): void {
  const n = p.unknowns;
  for (let k = 0; k < n * n; k++) p.matrix[k] = 0;
  for (let j = 0; j < n; j++) {
    p.step[j] = 0;
    if (p.role[j] === BY_TOTAL) {
      p.step[j] = p.gains[j] - p.losses[j];
      p.matrix[j * n + j] = j < n - 1 ? DAMPING * p.gains[j] : -p.losses[j];
    } else if (p.role[j] < BY_SEARCH || !isWhole) p.matrix[j * n + j] = 1;
    if (p.role[j] === BY_CONCENTRATION) p.matrix[j * n + n - 1] = -p.gammaSlope[p.own[j]];
  }
  for (let i = 0; i < p.species; i++) {
    for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++)
      if (p.role[p.component[e]] === BY_TOTAL) addSlopes(p, p.component[e], i, p.count[e]);
    if (p.strengthWeight[i] > 0 && p.role[n - 1] === BY_TOTAL)
      addSlopes(p, n - 1, i, p.strengthWeight[i]);
  }
  if (!isWhole) return;
  for (let s = 0; s < p.searches; s++) {
    const j = p.searched[s];
    p.step[j] = -p.given[j];
    for (let i = 0; i < p.species; i++) {
      p.step[j] += p.weight[s * p.species + i] * p.amount[i];
      addSlopes(p, j, i, p.weight[s * p.species + i]);
    }
  }
}

/** LU, in the order of `pivot`. Pivots on the diagonal keep a trace's rounding its own. */
function factorise(p: Problem): void {
  const n = p.unknowns;
  for (let k = 0; k < n; k++) {
    const top = p.pivot[k] * n;
    for (let r = k + 1; r < n; r++) {
      const row = p.pivot[r] * n;
      const factor = p.matrix[row + p.pivot[k]] / p.matrix[top + p.pivot[k]];
      p.matrix[row + p.pivot[k]] = factor;
      if (factor !== 0)
        for (let c = k + 1; c < n; c++)
          p.matrix[row + p.pivot[c]] -= factor * p.matrix[top + p.pivot[c]];
    }
  }
}

/** Multiplies `step` by the inverse of the matrix. */
function substitute(p: Problem): void {
  const n = p.unknowns;
  for (let r = 1; r < n; r++) {
    const j = p.pivot[r];
    for (let c = 0; c < r; c++) p.step[j] -= p.matrix[j * n + p.pivot[c]] * p.step[p.pivot[c]];
  }
  for (let r = 0; r < n; r++) {
    const j = p.pivot[n - 1 - r];
    for (let c = n - r; c < n; c++) p.step[j] -= p.matrix[j * n + p.pivot[c]] * p.step[p.pivot[c]];
    p.step[j] /= p.matrix[j * n + j];
  }
}

/** The largest size of a step among the unknowns whose role is at least `role`. */
function largestStep(p: Problem, role: Int): number {
  let largest = 0;
  for (let j = 0; j < p.unknowns; j++)
    if (p.role[j] >= role) largest = Math.max(largest, Math.abs(p.step[j]));
  return largest;
}

/** The share of Newton's step that lets no species grow too much. */
function safeShare(p: Problem, isBold: boolean): number {
  let share = 1 / Math.max(1, Math.abs(p.step[p.unknowns - 1]));
  for (let i = 0; i < p.species; i++) {
    let growth = p.gammaSlope[i] * p.step[p.unknowns - 1];
    for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++)
      growth -= p.order[e] * p.step[p.component[e]];
    if (growth * share > 1) {
      let room = Infinity;
      for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++) {
        if (p.role[p.component[e]] === BY_TOTAL)
          room = Math.min(room, (MINOR * p.gains[p.component[e]]) / Math.abs(p.count[e]));
      }
      const allowed = isBold ? Math.max(1, Math.log(room) - p.lnAmount[i]) : 1;
      share = Math.min(share, allowed / growth);
    }
  }
  return share;
}

/** Meets the totals, with all other unknowns as they stand. */
function iterate(p: Problem, limit: Int): void {
  const last = p.unknowns - 1;
  p.isSolved = false;
  for (let iteration = 0; iteration < limit; iteration++) {
    distribute(p);
    if (p.isSolved) return;
    const miss = largestMiss(p, p.unknowns);
    let share = 0;
    if (miss <= NEAR) {
      linearise(p, false);
      factorise(p);
      substitute(p);
      const longest = largestStep(p, BY_TOTAL);
      p.isSolved = longest < STEP_TOLERANCE;
      if (!p.isSolved && miss < ROUNDING) {
        p.isSolved = true;
        return;
      }
      if (longest < Infinity) share = p.isSolved ? 1 : safeShare(p, iteration < BOLD_STEPS);
    }
    if (share > 0) {
      for (let j = 0; j < p.unknowns; j++) p.level[j] -= share * p.step[j];
    } else if (miss > NEAR && largestMiss(p, last) <= NEAR) {
      p.level[last] += Math.max(-NEAR, Math.min(1, Math.log(p.gains[last] / p.losses[last])));
    } else {
      for (let j = 0; j < last; j++) if (p.role[j] === BY_TOTAL) relax(p, j);
    }
    for (let j = 0; j < p.unknowns; j++)
      if (p.role[j] === BY_TOTAL && !(Math.abs(p.level[j]) < FARTHEST)) return;
  }
  p.isSolved = false;
}

/**
 * The same with the ionic strength, which the convex function leaves out. Where highly charged ions
 * feed it back too strongly for Newton's method, bisection first comes close to it.
 */
function balance(p: Problem): void {
  const last = p.unknowns - 1;
  iterate(p, p.role[last] === BY_TOTAL ? BOLD_STEPS : MAX_ITERATIONS);
  if (p.isSolved || p.role[last] !== BY_TOTAL) return;
  let low = -Infinity;
  let high = Infinity;
  p.role[last] = BY_ACTIVITY;
  p.level[last] = p.cold[last];
  for (let round = 0; round < MAX_SEARCH_STEPS; round++) {
    setActivityCoefficients(p);
    iterate(p, MAX_ITERATIONS);
    if (!p.isSolved || high - low < NARROW) break;
    if (p.gains[last] > p.losses[last]) low = p.level[last];
    else high = p.level[last];
    p.level[last] =
      high - low < Infinity ? 0.5 * (low + high) : high < Infinity ? high - NEAR : low + 0.5;
  }
  p.role[last] = BY_TOTAL;
  if (p.isSolved) iterate(p, MAX_ITERATIONS);
}

/**
 * Meets the other sums too, by Newton steps of limited length. A single search bisects once it has
 * seen both signs. A rising one follows a fall only until it has been outside it.
 */
function search(p: Problem): void {
  let below = NaN;
  let above = NaN;
  let hasRisen = false;
  balance(p);
  if (p.searches === 0) return;
  const first = p.searched[0];
  const isRising = p.role[first] === BY_RISING_SEARCH;
  for (let round = 0; round < MAX_SEARCH_STEPS; round++) {
    if (!p.isSolved) return;
    linearise(p, true);
    const residual = p.step[first];
    factorise(p);
    substitute(p);
    const longest = largestStep(p, BY_SEARCH);
    let share = Math.min(1, (isRising ? 1 : Math.LN10) / longest);
    if (p.searches === 1 && longest >= STEP_TOLERANCE) {
      if (residual < 0) below = p.level[first];
      else above = p.level[first];
      if (residual * p.step[first] > 0) hasRisen = true;
      else if (isRising && hasRisen) share = -share;
      const tried = p.level[first] - share * p.step[first];
      if ((tried - below) * (tried - above) >= 0)
        share = (p.level[first] - 0.5 * (below + above)) / p.step[first];
    }
    const isClose = longest < MINOR;
    for (let j = 0; j < p.unknowns; j++)
      if (isClose || p.role[j] >= BY_SEARCH) p.level[j] -= share * p.step[j];
    balance(p);
    if (longest < STEP_TOLERANCE) return;
  }
  p.isSolved = false;
}

function solveFrom(p: Problem, isWarm: boolean): void {
  for (let j = 0; j < p.unknowns; j++) {
    p.level[j] = p.cold[j];
    if (p.role[j] === BY_TOTAL && p.isSigned[j] === 0 && j < p.unknowns - 1)
      p.level[j] = Math.log(Math.max(p.given[j], 0) + TRACE);
    if (isWarm && p.role[j] !== BY_RISING_SEARCH && !Number.isNaN(p.guess[j]))
      p.level[j] = p.guess[j];
    if (p.role[j] === BY_ACTIVITY) p.level[j] = p.given[j];
  }
  search(p);
}

/** Turns the hints into guesses, with the activity coefficients that the components alone give. */
function takeHints(p: Problem): void {
  const last = p.unknowns - 1;
  let strength = 0;
  for (let j = 0; j < last; j++)
    if (p.hint[j] > 0) strength += p.strengthWeight[p.own[j]] * p.hint[j];
  if (strength > 0) {
    p.guess[last] = Math.log(strength + p.given[last]);
    p.level[last] = p.guess[last];
    setActivityCoefficients(p);
  }
  for (let j = 0; j < last; j++)
    if (p.hint[j] > 0) p.guess[j] = Math.log(p.hint[j]) + p.lnGamma[p.own[j]];
}

/** So that a total of zero leaves exactly nothing. One below zero is carried by the component itself. */
function removeTraces(p: Problem): void {
  for (let j = 0; j < p.unknowns - 1; j++) {
    const total = Math.max(p.role[j] === BY_SEARCH ? p.given[j] - TRACE : p.given[j], 0);
    p.kept[j] = p.isSigned[j] > 0 ? 1 : total / (total + TRACE);
    if (p.role[j] === BY_CONCENTRATION)
      p.kept[j] = p.given[j] < Math.log(2 * SMALLEST_CONCENTRATION) ? 0 : 1;
  }
  for (let i = 0; i < p.species; i++) {
    p.concentration[i] = p.amount[i];
    for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++)
      if (p.order[e] > 0) p.concentration[i] *= p.kept[p.component[e]];
  }
  for (let j = 0; j < p.unknowns - 1; j++)
    if (p.role[j] === BY_TOTAL && p.isSigned[j] === 0 && p.given[j] < 0)
      p.concentration[p.own[j]] = p.given[j];
}

/** Finds `level`, `amount` and `concentration`. They are NaN where there is no solution. */
export function solveSpeciation(p: Problem): void {
  let isWarm = false;
  let placed: Int = 0;
  takeHints(p);
  for (let j = 0; j < p.unknowns; j++) {
    p.firstHolding[j] = -1;
    isWarm = isWarm || !Number.isNaN(p.guess[j]);
    if (p.role[j] < BY_SEARCH) {
      p.pivot[placed] = j;
      placed += 1;
    }
  }
  for (let s = 0; s < p.searches; s++) p.pivot[placed + s] = p.searched[s];
  for (let i = 0; i < p.species; i++) {
    for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++) {
      p.holder[e] = i;
      p.nextHolding[e] = p.firstHolding[p.component[e]];
      p.firstHolding[p.component[e]] = e;
    }
    p.lnFormation[i] = p.shift[i];
    for (let s = p.firstStep[i]; s < p.firstStep[i + 1]; s++)
      p.lnFormation[i] += p.times[s] * p.lnK[p.equilibrium[s]];
  }
  solveFrom(p, isWarm);
  if (isWarm && !p.isSolved) solveFrom(p, false);
  for (let j = 0; j < p.unknowns; j++) if (!p.isSolved) p.level[j] = NaN;
  for (let i = 0; i < p.species; i++) if (!p.isSolved) p.amount[i] = NaN;
  removeTraces(p);
}

/** After `solveSpeciation`, finds `inverse`, from which every derivative of the species follows. */
export function invertSpeciation(p: Problem): void {
  const n = p.unknowns;
  linearise(p, true);
  factorise(p);
  for (let k = 0; k < n; k++) {
    for (let j = 0; j < n; j++) p.step[j] = j === k ? 1 : 0;
    substitute(p);
    for (let j = 0; j < n; j++) p.inverse[j * n + k] = p.step[j];
  }
}

/** After `invertSpeciation`: how the amount of species i follows what is given of unknown k. */
export function speciesSlope(p: Problem, i: Int, k: Int): number {
  const n = p.unknowns;
  let slope = -p.gammaSlope[i] * p.inverse[(n - 1) * n + k];
  for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++)
    slope += p.order[e] * p.inverse[p.component[e] * n + k];
  return p.amount[i] * slope;
}
