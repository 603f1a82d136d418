// In ion exchange no basis gives every species positive counts, so what can run out is a difference
// of totals. An error within the tolerance can take that below zero, where no concentrations fit.
// Each component that some species lacks therefore gets one more species, its deficit, which is
// nothing while any of the component is left and otherwise takes up that error.

import type { Group } from "../canonical/groups.js";
import type { Node } from "../graph/node.js";
import type { Model } from "../model/model.js";
import { lnFormationConstant, type Conditions } from "../model/conditions.js";

/** ln of the product of a deficit and its component's concentration. */
export const LN_DEFICIT = -150;
/** With a larger ln K, as in redox chemistry, a component can rightly be that scarce. */
const MODERATE_LN_K = 50;
/** The largest deficit that is an error of integration: a share of its group, or a trace. */
const TOLERATED = { share: 1e-3, trace: 1e-25 };

/** The components of a group that have a deficit. For H+, the user's OH- plays that part. */
export function deficitsOf(model: Model, at: Conditions, { tableau, species }: Group): number[] {
  const formulas = [...tableau.formulas.values()];
  const lacking = tableau.components.filter((k) => {
    const counts = formulas.map((formula) => formula.get(k) ?? 0);
    return (
      k !== model.network.proton &&
      k !== model.network.electron &&
      counts.some((count) => count < 0)
    );
  });
  const isModerate = (k: number) =>
    [...(tableau.formulas.get(k)?.values() ?? [])].every((count) => Math.abs(count) >= 0.5) &&
    Math.abs(model.estimate(lnFormationConstant(model, at, tableau, k))) < MODERATE_LN_K;
  return lacking.length > 0 && species.every(isModerate) ? lacking : [];
}

/** Makes it an error when the model itself, and not its integration, runs up a deficit. */
export function requireSmallDeficit(
  model: Model,
  at: Conditions,
  component: number,
  total: Node,
  concentrations: readonly Node[],
): void {
  const { g, network } = model;
  const { tableau, equilibria } = model.groupOf[component];
  const amounts = [...tableau.formulas].map(([k, formula]) => ({
    amount: g.mul(concentrations[k], at.weightRatio(k, component)),
    count: formula.get(component) ?? 0,
  }));
  const deficit = g.sub(g.total(amounts.map(({ amount, count }) => g.mul(count, amount))), total);
  const size = g.total(amounts.map(({ amount }) => g.abs(amount)));
  const { name, at: span } = network.equilibria[equilibria[0]];
  const isSmall = (amount: Node) =>
    g.le(amount, g.add(g.mul(TOLERATED.share, size), TOLERATED.trace));
  if (component !== network.electron)
    return model.require(
      isSmall(deficit),
      span,
      `a species of equilibrium ${name} has run out, and is still consumed`,
    );
  const { at: declared } = network.species[component];
  model.require(
    isSmall(deficit),
    declared,
    "electrons are still used, and nothing is left that gives them",
  );
  model.require(
    isSmall(concentrations[component]),
    declared,
    "electrons are still made, and nothing is left that takes them",
  );
}

/** An exchanger's free sites take up what the cations cannot fill, which only rounding may leave. */
export function requireFilledSites(
  model: Model,
  at: Conditions,
  concentrations: readonly Node[],
): void {
  const { g, network } = model;
  for (const { name, sites, at: span } of network.sorbents.filter(
    ({ kind }) => kind === "exchanger",
  )) {
    const [{ master, amount }] = sites;
    const most = g.add(g.mul(TOLERATED.share, g.abs(at.lower(amount))), TOLERATED.trace);
    model.require(
      g.apply("not", g.lt(most, concentrations[master])),
      span,
      `exchanger ${name} has more sites than there are ions to fill them`,
    );
  }
}
