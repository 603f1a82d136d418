// Where a database's -mass_balance counts a species otherwise than its mass action does, the total
// of H+ need not rise with [H+]: a polysulfide takes up several sulfides for one lost proton. The same
// totals can then fit up to three pH values. At a given pH there is one solution, so the pH is
// searched for apart from the rest, always from its initial value. That makes the choice among
// them a function of the totals, whatever the engine and its steps.

import { countIn, type Tableau } from "../canonical/tableau.js";
import type { Graph } from "../graph/graph.js";
import type { Node } from "../graph/node.js";
import type { Model } from "../model/model.js";
import type { Conditions } from "../model/conditions.js";
import type { GroupConstraints, Solution } from "./group.js";

/** In ln [H+]. */
const SAME_ROOT = 1e-3;
const NEUTRAL_PH = 7;

/** The logarithm of [H+] that the search starts from. */
export function initialLog({ g, network }: Model, at: Conditions, proton: number): Node {
  const { entries } = network.initial;
  const free = entries.find((entry) => entry.kind === "free" && entry.species === proton);
  if (free) return g.ln(at.lower(free.value));
  const pH = entries.find(({ kind }) => kind === "pH");
  const decades = pH ? at.lower(pH.value) : NEUTRAL_PH;
  return g.sub(Math.log(network.species[proton].molar), g.mul(Math.LN10, decades));
}

/** Whether the search finds a water's own pH again from its totals. Undefined where it must. */
export function isFoundAgain(
  model: Model,
  at: Conditions,
  concentrations: readonly Node[],
  solve: (constraints: readonly GroupConstraints[]) => Solution,
): Node | undefined {
  const { g, network } = model;
  const { groups, groupOf } = model.closed;
  const { proton = -1 } = network;
  const { tableau, species } = groupOf[proton] ?? {};
  if (!tableau?.massAction || species.some((k) => network.species[k].phase !== "water"))
    return undefined;
  const found = solve(
    groups.map(({ tableau }) => ({
      tableau,
      totals: new Map(
        tableau.components.map((k) => [k, totalOf(g, at, tableau, k, concentrations)]),
      ),
    })),
  );
  const shift = g.ln(g.div(found.concentrations[proton], concentrations[proton]));
  return g.le(g.abs(shift), SAME_ROOT);
}

function totalOf(
  g: Graph,
  at: Conditions,
  tableau: Tableau,
  component: number,
  of: readonly Node[],
): Node {
  return g.total(
    [...tableau.formulas.keys()].map((k) =>
      g.mul(g.mul(countIn(tableau, k, component), at.weightRatio(k, component)), of[k]),
    ),
  );
}
