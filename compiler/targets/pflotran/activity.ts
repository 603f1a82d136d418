// PFLOTRAN has one activity model, extended Debye-Hückel with a B-dot term, and takes its
// coefficients from the deck's reference temperature.

import { CELSIUS, COEFFICIENTS } from "../../../dsl/check/activity.js";
import { LITRES_PER_M3, type Cell } from "./cell.js";
import { refuse } from "./refusals.js";
import { countsPerMass } from "./units.js";

/** The language's default coefficients are PFLOTRAN's, and both interpolate them linearly. */
const TABLE = CELSIUS.map((celsius, k) => ({
  celsius,
  A: COEFFICIENTS.A[k],
  B: COEFFICIENTS.B[k],
  bdot: COEFFICIENTS.bdot[k],
}));

/** Numbers this close differ by rounding alone. */
const ROUNDING = 1e-9;

const same = (a: number, b: number) => Math.abs(a - b) <= ROUNDING;

export interface Activity {
  readonly celsius: number;
  readonly bdot: boolean;
}

/** The row of the table, between its rows if need be, that has this A. */
function rowWith(A: number): (typeof TABLE)[number] | undefined {
  const above = TABLE.findIndex((row, k) => k > 0 && A <= row.A + ROUNDING);
  if (above < 0 || A < TABLE[0].A - ROUNDING) return undefined;
  const [low, high] = [TABLE[above - 1], TABLE[above]];
  const share = (A - low.A) / (high.A - low.A);
  const between = (key: keyof typeof low) => low[key] + share * (high[key] - low[key]);
  return {
    celsius: Number(between("celsius").toFixed(8)),
    A,
    B: between("B"),
    bdot: between("bdot"),
  };
}

/** The deck's settings for the network's activity model; `density` is the deck's, in kg/m3. */
export function activityOf(cell: Cell, density: number): Activity | undefined {
  const { activity, species } = cell.network;
  if (!activity) return undefined;
  const fail = (what: string, help: string) =>
    void refuse(cell.model.report, activity.at, what, help);
  if (activity.kind !== "debye_huckel") {
    const what = `the ${activity.kind} model: it has only extended Debye-Hückel`;
    return fail(what, "use activity debye_huckel, and give each ion a size");
  }
  const [A, B, bdot, background] = [activity.A, activity.B, activity.bdot, activity.background]
    .map((expr) => cell.lower(expr))
    .map((node) => (node.kind === "constant" ? node.value : NaN));
  if (background !== 0) {
    return fail("a background ionic strength", "declare the background's ions as species");
  }
  for (const one of species.filter(({ phase }) => phase === "water")) {
    const { name, charge, size, bdot: own, at } = one;
    if (charge !== 0 && !size) {
      const what = `the Davies law for ${name}: it needs the size of every ion`;
      refuse(cell.model.report, at, what, "give the species a field such as size = 4 angstrom");
    }
    if (one.drummondLinear) {
      const what = `the -co2_llnl_gamma of ${name}: neutral species have a coefficient of 1`;
      refuse(cell.model.report, at, what, `to accept that, add: species ${name}; bdot = 0`);
    }
    if (own && !same(cell.constant(own), charge === 0 ? 0 : bdot)) {
      const what = `the bdot of ${name}: it has one for all ions, and none for neutral species`;
      refuse(cell.model.report, at, what, "leave it out, or use activity ideal");
    }
  }
  const row = rowWith(A);
  if (!row || !same(row.B, B) || !(same(row.bdot, bdot) || bdot === 0)) {
    const what = "these Debye-Hückel coefficients: it has those of water at one fixed temperature";
    return fail(what, "give a constant temperature, and leave out A, B and bdot (or set bdot = 0)");
  }
  const perLitre = species.find(
    (one) => one.phase === "water" && one.charge !== 0 && !countsPerMass(one),
  );
  if (perLitre && !same(density / LITRES_PER_M3, 1)) {
    const what = `an ionic strength with ${perLitre.name} per volume: it counts ions per kg of water`;
    return fail(what, "count every ion per kg");
  }
  return { celsius: row.celsius, bdot: bdot !== 0 };
}
