import type { Expr } from "../../dsl/expression.js";
import type { Node } from "../graph/node.js";
import type { Model } from "../model/model.js";
import type { Conditions } from "./conditions.js";

const DAVIES_LINEAR_TERM = 0.3;

/** In mol/L (or mol/kg), from the dissolved ions and the background. */
export function ionicStrengthOf(
  model: Model,
  at: Conditions,
  concentrations: readonly Node[],
): Node {
  const { g, network } = model;
  const terms = network.species.flatMap(({ phase, charge, molar }, k) =>
    phase === "water" && charge !== 0 && molar > 0
      ? [g.mul((0.5 * charge ** 2) / molar, g.max(concentrations[k], 0))]
      : [],
  );
  return g.add(g.total(terms), network.activity ? at.lower(network.activity.background) : 0);
}

/** ln γ of each species. It is 0 for all but dissolved ions, and neutral solutes that are salted out. */
export function lnActivityCoefficients(model: Model, at: Conditions, strength: Node): Node[] {
  const { g, network } = model;
  const { activity } = network;
  const root = g.apply("sqrt", strength);
  return network.species.map(
    ({ phase, charge, size, bdot, drummondLinear, drummondSaturating }) => {
      if (!activity || phase !== "water") return g.zero;
      if (drummondLinear && drummondSaturating && activity.kind === "debye_huckel") {
        const saturating = g.div(at.lower(drummondSaturating), g.add(1, strength));
        return g.mul(g.sub(at.lower(drummondLinear), saturating), strength);
      }
      const salting = (factor: Expr) => g.mul(g.mul(Math.LN10, at.lower(factor)), strength);
      if (charge === 0) return bdot && activity.kind === "debye_huckel" ? salting(bdot) : g.zero;
      const slope = g.mul(-Math.LN10 * charge ** 2, at.lower(activity.A));
      if (activity.kind === "davies" || !size) {
        return g.mul(
          slope,
          g.sub(g.div(root, g.add(1, root)), g.mul(DAVIES_LINEAR_TERM, strength)),
        );
      }
      const reach = g.mul(at.lower(activity.B), at.lower(size));
      const screening = g.div(root, g.add(1, g.mul(reach, root)));
      return g.add(g.mul(slope, screening), salting(bdot ?? activity.bdot));
    },
  );
}
