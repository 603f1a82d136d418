// Finds which minerals are there, one change at a time (Bethke 2008, Geochemical and Biogeochemical
// Reaction Modeling, section 4.4). One whose amount comes out negative leaves. Else the most
// supersaturated comes in: in the place of a solute, or where the phase rule leaves none, of the
// mineral that its growth would use up first.

import type { Int } from "../portable.js";
import { balance } from "./balance.js";
import { enterBasis, isLacked, scarcestEntry } from "./basis.js";
import { BY_TOTAL, MINERAL, type Problem } from "./problem.js";

/** A mineral comes in when the logarithm of its saturation is above this. */
const SUPERSATURATED = 1e-10;
const MAX_CHANGES: Int = 200;

function release(p: Problem, j: Int): void {
  const q = p.phase[p.basis[j]] - 1;
  p.state[j] = BY_TOTAL;
  p.isPresent[q] = 0;
  p.value[q] = 0;
}

/** Takes a mineral as present, in the place that its entry counts. */
export function admit(p: Problem, chosen: Int): void {
  const i = p.holder[chosen];
  const j = p.component[chosen];
  if (p.state[j] === MINERAL) release(p, j);
  if (p.basis[j] !== i) enterBasis(p, chosen);
  p.state[j] = MINERAL;
  p.value[j] = -p.lnFormation[i];
  p.isPresent[p.phase[i] - 1] = 1;
}

/** The entry of an absent mineral that alone can hold a total which no solute can, or -1. */
function neededEntry(p: Problem): Int {
  for (let q = 0; q < p.unknowns; q++) {
    if (p.role[q] === MINERAL && p.isPresent[q] === 0) {
      for (let e = p.firstEntry[p.own[q]]; e < p.firstEntry[p.own[q] + 1]; e++) {
        const j = p.component[e];
        if (p.state[j] === BY_TOTAL && p.total[j] < 0 && p.count[e] < 0) {
          if (!isLacked(p, j)) return e;
        }
      }
    }
  }
  return -1;
}

/** The place of the mineral whose amount is furthest below zero, as a share of its balance, or -1. */
function exhausted(p: Problem): Int {
  let chosen: Int = -1;
  let lowest = 0;
  for (let j = 0; j < p.unknowns - 1; j++) {
    if (p.role[j] === BY_TOTAL && p.state[j] === MINERAL) {
      const share = (p.losses[j] - p.gains[j] + p.noise[j]) / (p.losses[j] + p.gains[j]);
      if (share < lowest) {
        chosen = j;
        lowest = share;
      }
    }
  }
  return chosen;
}

/** The absent mineral that is most supersaturated for its size, or -1. */
function mostSaturated(p: Problem): Int {
  let chosen: Int = -1;
  let highest = 0;
  for (let q = 0; q < p.unknowns; q++) {
    if (p.role[q] === MINERAL && p.isPresent[q] === 0) {
      const i = p.own[q];
      let size = 1;
      for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++) size += Math.abs(p.order[e]);
      if (p.lnAmount[i] > SUPERSATURATED && p.lnAmount[i] / size > highest) {
        chosen = i;
        highest = p.lnAmount[i] / size;
      }
    }
  }
  return chosen;
}

/** The entry of a mineral for the present one that its growth would use up first, or -1. */
function limitingEntry(p: Problem, i: Int): Int {
  let chosen: Int = -1;
  let least = Infinity;
  for (let e = p.firstEntry[i]; e < p.firstEntry[i + 1]; e++) {
    const j = p.component[e];
    if (p.state[j] === MINERAL && p.count[e] > 0) {
      if ((p.losses[j] - p.gains[j]) / p.count[e] < least) {
        chosen = e;
        least = (p.losses[j] - p.gains[j]) / p.count[e];
      }
    }
  }
  return chosen;
}

/** Meets the totals, with each mineral either saturated or absent. */
export function assemble(p: Problem): void {
  for (let round = 0; round < MAX_CHANGES; round++) {
    let chosen = neededEntry(p);
    if (chosen < 0) {
      balance(p);
      if (!p.isSolved) return;
      const leaving = exhausted(p);
      const entering = mostSaturated(p);
      if (leaving >= 0) release(p, leaving);
      else if (entering < 0) {
        for (let j = 0; j < p.unknowns - 1; j++) {
          if (p.role[j] === BY_TOTAL && p.state[j] === MINERAL)
            p.value[p.phase[p.basis[j]] - 1] = Math.max(p.losses[j] - p.gains[j], 0);
        }
        return;
      } else {
        chosen = scarcestEntry(p, entering);
        if (chosen < 0) chosen = limitingEntry(p, entering);
        if (chosen < 0) break;
      }
    }
    if (chosen >= 0) admit(p, chosen);
  }
  p.isSolved = false;
}
