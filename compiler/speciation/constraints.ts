// Solves for the composition that meets given concentrations and given totals. The species that are
// held become components. Totals that involve no held component follow by linear elimination;
// each other one is met by a search for one more component's activity.

import type { Saturation } from "../../dsl/network.js";
import { ALL_PHASES, type Form, poolOf, type Pool } from "../invariants/forms.js";
import { countIn, type Tableau } from "../canonical/tableau.js";
import { eliminate } from "../graph/elimination.js";
import type { Node } from "../graph/node.js";
import type { Model } from "../model/model.js";
import type { Conditions } from "../model/conditions.js";
import { coldLevelOf, type GroupConstraints, type Solution } from "./group.js";
import { solve } from "./solution.js";

export interface Constraint {
  /** A sum that no equilibrium changes, and its part in some phases, which must have the value. */
  readonly whole: Form;
  readonly phases: readonly Pool[];
  readonly form: Form;
  readonly value: Node;
  /** Whether the form is no part of a sum that the equilibria keep, so that only a search can meet it. */
  readonly isSought?: boolean;
  /** Where the entry names one total and settles it by something else: its species, and that. */
  readonly settles?: number;
  readonly saturation?: Saturation;
}

export interface Constraints {
  readonly concentrations: ReadonlyMap<number, Node>;
  readonly lnActivities: ReadonlyMap<number, Node>;
  readonly tableaux: readonly Tableau[];
  /** The components that are neither held nor absent. There are as many as there are totals. */
  readonly unknowns: readonly number[];
  readonly totals: readonly Constraint[];
  /** Groups that take part only through the ionic strength. */
  readonly bystanders: readonly GroupConstraints[];
}

/** In mol/L. Where two compositions fit, a search from the acid side finds the more acid one. */
const ACID = 1e-3;
/** In mol/L. A saturation is approached from below, where every water exists. */
const SCARCE = 1e-12;
const SINGULAR = 1e-12;

export type Outcome = Solution | "dependent";

export function solveConstraints(model: Model, at: Conditions, given: Constraints): Outcome {
  const { g, network } = model;
  const held = [...given.concentrations.keys(), ...given.lnActivities.keys()];
  const involves = ({ form }: Constraint, k: number) => (form.get(k) ?? g.zero) !== g.zero;
  const phases = given.tableaux.map((tableau) => countedPhases(model, tableau, given));
  let direct = given.totals.filter(
    (total) =>
      !total.isSought &&
      held.every((k) => (total.whole.get(k) ?? g.zero) === g.zero) &&
      given.tableaux.every((tableau, k) => isSumOfTotals(model, total, tableau, phases[k])),
  );
  let pivots: number[] | undefined;
  let sought: number[];
  for (;;) {
    const reserved = given.totals.flatMap((total) =>
      direct.includes(total) ? [] : (total.settles ?? []),
    );
    pivots = choosePivots(
      model,
      direct,
      given.unknowns.filter((k) => !reserved.includes(k)),
    );
    if (!pivots) return "dependent";
    const taken = new Set(pivots);
    const rest = (sought = given.unknowns.filter((k) => !taken.has(k)));
    const remaining = direct.filter((total) => !rest.some((k) => involves(total, k)));
    if (remaining.length === direct.length) break;
    direct = remaining;
  }
  const totals = solveDirect(model, direct, pivots);
  const indirect = given.totals.filter((total) => !direct.includes(total));
  const touches = ({ form }: Constraint, k: number) =>
    model.closed.groupOf[k].species.some((j) => form.has(j));
  const named = new Set(indirect.flatMap(({ settles }) => settles ?? []));
  const searches = indirect.map((total) => {
    const open = sought.filter((k) => k === total.settles || !named.has(k));
    const near = open.filter((k) => touches(total, k));
    const component =
      open.find((k) => k === total.settles) ??
      near.find((k) => involves(total, k)) ??
      near.find(
        (k) =>
          total.isSought &&
          given.tableaux.some((one) => [...total.form.keys()].every((j) => countIn(one, j, k) > 0)),
      ) ??
      near[0] ??
      open[0] ??
      sought[0];
    sought = sought.filter((k) => k !== component);
    const { form } = total;
    const isPositive =
      !total.saturation &&
      (form.has(component) ||
        (form.size === 1 &&
          given.tableaux.some((one) => countIn(one, [...form.keys()][0], component) > 0))) &&
      [...form.values()].every((count) => model.estimate(count) >= 0);
    const cold = total.isSought ? coldLevelOf(model, at, component) : undefined;
    const start = g.node(
      cold ??
        (Math.log((total.saturation ? SCARCE : ACID) * network.species[component].molar) || 0),
    );
    return { ...total, component, isPositive, start };
  });
  const groups = given.tableaux.map((tableau, k) => {
    const own = (values: ReadonlyMap<number, Node>) =>
      new Map(
        tableau.components.flatMap((k) => (values.has(k) ? [[k, values.get(k) as Node]] : [])),
      );
    return {
      tableau,
      totals: own(totals),
      concentrations: own(given.concentrations),
      lnActivities: own(given.lnActivities),
      phases: phases[k] === ALL_PHASES ? undefined : phases[k],
    };
  });
  return solve(model, at, [...groups, ...given.bystanders], searches);
}

/** Whether a constraint is linear in the totals of a group, when those count the given phases. */
function isSumOfTotals(
  { network }: Model,
  { whole, form }: Constraint,
  tableau: Tableau,
  phases: readonly Pool[],
): boolean {
  const isCounted = (k: number) => phases.includes(poolOf(network.species[k]));
  const members = [...whole.keys()].filter((k) => tableau.formulas.has(k));
  // The total of a component outside those phases, such as a surface's sites, counts all its species.
  const isOutside = !tableau.components.some((k) => isCounted(k) && whole.has(k));
  return members.every((k) => form.has(k) === (isOutside || isCounted(k)));
}

/** The phases that a group's totals had best count: those that leave the fewest searches. */
function countedPhases(model: Model, tableau: Tableau, given: Constraints): readonly Pool[] {
  if (tableau.formulas.size === 1) return ALL_PHASES;
  const { species } = model.network;
  const standsAlone = (phases: readonly Pool[]) => {
    const isCounted = (k: number) => phases.includes(poolOf(species[k]));
    const isSolvable = (k: number) => isCounted(k) || !given.unknowns.includes(k);
    return [...tableau.formulas].every(
      ([k, formula]) => !isCounted(k) || [...formula.keys()].every(isSolvable),
    );
  };
  const searches = (phases: readonly Pool[]) =>
    given.totals.filter((total) => !total.isSought && !isSumOfTotals(model, total, tableau, phases))
      .length;
  return [...new Set(given.totals.map(({ phases }) => phases))]
    .filter(standsAlone)
    .reduce((best, phases) => (searches(phases) < searches(best) ? phases : best), ALL_PHASES);
}

/** A component for each total, by elimination on the values that the file's parameters give. */
function choosePivots(model: Model, totals: readonly Constraint[], unknowns: readonly number[]) {
  const isUnknown = new Set(unknowns);
  const rows = totals.map(
    ({ form }) =>
      new Map(
        [...form].filter(([k]) => isUnknown.has(k)).map(([k, count]) => [k, model.estimate(count)]),
      ),
  );
  const pivots: number[] = [];
  for (const [index, row] of rows.entries()) {
    const [pivot, size] = [...row].reduce(
      (a, b) => (Math.abs(b[1]) > Math.abs(a[1]) ? b : a),
      [-1, 0],
    );
    if (pivot < 0) return undefined;
    pivots.push(pivot);
    for (const later of rows.slice(index + 1)) {
      const factor = (later.get(pivot) ?? 0) / size;
      if (factor === 0) continue;
      for (const [k, count] of row) {
        const rest = (later.get(k) ?? 0) - factor * count;
        later.set(k, Math.abs(rest) < SINGULAR * Math.abs(factor * count) ? 0 : rest);
      }
    }
  }
  return pivots;
}

/** A component holds only itself, so its count in a total is that of its own total too. */
function solveDirect(model: Model, totals: readonly Constraint[], pivots: readonly number[]) {
  const { g } = model;
  const users = new Map<number, number>();
  for (const { form } of totals) for (const k of form.keys()) users.set(k, (users.get(k) ?? 0) + 1);
  const isPivot = new Set(pivots);
  const values = new Map<number, Node>();
  const coupled: number[] = [];
  totals.forEach(({ form, value }, row) => {
    const count = form.get(pivots[row]);
    const alone =
      users.get(pivots[row]) === 1 && [...form.keys()].filter((k) => isPivot.has(k)).length === 1;
    if (count && alone) values.set(pivots[row], g.div(value, count));
    else coupled.push(row);
  });
  const matrix = coupled.map((row) =>
    coupled.map((column) => totals[row].form.get(pivots[column]) ?? g.zero),
  );
  const solved = eliminate(g, matrix)(coupled.map((row) => totals[row].value));
  coupled.forEach((row, k) => values.set(pivots[row], solved[k]));
  return values;
}
