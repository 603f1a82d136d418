// Where a database's -mass_balance counts a species otherwise than its mass action does, the total
// of H+ need not rise with [H+]: a polysulfide takes up several sulfides for one lost proton. The same
// totals can then fit up to three pH values. At a given pH there is one solution, so the pH is
// searched for apart from the rest, always from its initial value. That makes the choice among
// them a function of the totals, whatever the engine and its steps.

import { countIn, type Tableau } from "../canonical/tableau.js";
import { slopeOf } from "../graph/derivative.js";
import type { Graph } from "../graph/graph.js";
import type { Node } from "../graph/node.js";
import { STEP_TOLERANCE } from "../graph/root.js";
import type { Model } from "../model/model.js";
import type { Conditions } from "./conditions.js";
import type { Settlement, Solution } from "./solution.js";

/** In ln [H+]. The rise and fall of the total each span more than twice this. */
const LARGEST_STEP = 1;
const MOST_STEPS = 200;
/** In ln [H+]. */
const SAME_ROOT = 1e-3;
const NEUTRAL_PH = 7;

/** Undefined where the usual iteration, which needs a single solution, serves. */
export function searchProton(
  model: Model,
  at: Conditions,
  settlements: readonly Settlement[],
  solve: (settlements: readonly Settlement[]) => Solution,
): Solution | undefined {
  const { g, network } = model;
  const { proton = -1 } = network;
  const own = settlements.find(({ tableau, totals }) => tableau.massAction && totals.has(proton));
  if (!own) return undefined;
  const totals = new Map([...own.totals].filter(([k]) => k !== proton));
  const solutionAt = (log: Node) => {
    const lnActivities = new Map(own.lnActivities).set(proton, log);
    return solve(settlements.map((one) => (one === own ? { ...own, totals, lnActivities } : one)));
  };
  const excessAt = (log: Node) =>
    g.sub(
      totalOf(g, at, own.tableau, proton, solutionAt(log).concentrations),
      own.totals.get(proton) ?? 0,
    );
  return solutionAt(rootFrom(g, initialLog(model, at, proton), excessAt));
}

function initialLog({ g, network }: Model, at: Conditions, proton: number): Node {
  const { entries } = network.initial;
  const free = entries.find((entry) => entry.kind === "free" && entry.species === proton);
  if (free) return g.ln(at.lower(free.value));
  const pH = entries.find(({ kind }) => kind === "pH");
  const decades = pH ? at.lower(pH.value) : NEUTRAL_PH;
  return g.sub(Math.log(network.species[proton].molar), g.mul(Math.LN10, decades));
}

/**
 * A root of a function that rises, but for one stretch. From within that stretch it follows the fall.
 * Once it has been outside, it takes the function to rise, and so steps over the stretch.
 */
function rootFrom(g: Graph, start: Node, residualAt: (unknown: Node) => Node): Node {
  const loop = g.loop({
    // The first is the result, which the next search would start from and so is never read.
    start: [NaN, start, NaN, NaN, 0],
    results: 1,
    limit: MOST_STEPS,
    step([, unknown, lastBelow, lastAbove, lastRise]) {
      const residual = residualAt(unknown);
      const slope = slopeOf(g, residual, unknown);
      const below = g.select(g.lt(residual, 0), unknown, lastBelow);
      const above = g.select(g.lt(0, residual), unknown, lastAbove);
      const rise = g.max(lastRise, slope);
      const newton = g.div(residual, g.select(g.lt(0, rise), g.abs(slope), slope));
      const step = g.select(g.apply("eq", residual, 0), 0, newton);
      const tried = g.sub(unknown, g.clamp(step, -LARGEST_STEP, LARGEST_STEP));
      const done = g.lt(g.abs(step), STEP_TOLERANCE);
      const outside = g.le(0, g.mul(g.sub(tried, below), g.sub(tried, above)));
      const next = g.select(outside, g.mul(0.5, g.add(below, above)), tried);
      const root = g.sub(unknown, g.div(residual, slope));
      return { next: [root, g.select(done, unknown, next), below, above, rise], done };
    },
  });
  const [root] = loop.results;
  const residual = residualAt(root);
  const slope = slopeOf(g, residual, root);
  loop.equations = { residuals: [residual], solve: ([right]) => [g.div(right, slope)] };
  return root;
}

/** Whether the search finds a water's own pH again from its totals. Undefined where it must. */
export function isFoundAgain(
  model: Model,
  at: Conditions,
  concentrations: readonly Node[],
  solve: (settlements: readonly Settlement[]) => Solution,
): Node | undefined {
  const { g, network, groups, groupOf } = model;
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
