// The five ways of solving a pH model in Hofmann et al. (2008, Biogeosciences 5, 227-251).

import { beyondMassAction } from "../canonical/beyond-mass-action.js";
import type { Model } from "../model/model.js";
import { conditionsOfState } from "../system/state.js";
import { directSubstitution, follows } from "./acid-base.js";
import { fullKinetic, fullNumerical } from "./all-species.js";
import type { Formulation } from "./formulation.js";

export const METHODS = ["fka", "fna", "osa", "follows", "dsa"] as const;
export type Method = (typeof METHODS)[number];

const FORMULATIONS = { fka: fullKinetic, fna: fullNumerical, follows, dsa: directSubstitution };

function obstacleIn({ g, network }: Model): string | undefined {
  if (g.cells > 1 || network.domain.kind === "column" || network.domain.kind === "channels")
    return "it solves a single box";
  if (network.equilibria.length === 0) return "it is a way to treat equilibria, and there are none";
  if (network.equilibria.some(({ orders }) => orders))
    return "it takes mass action from the equations, and a -mass_balance differs from them";
  const other = beyondMassAction(network);
  if (other) return `it knows only the law of mass action, and not ${other.what}`;
  return network.activity && "it takes the constants as they are, with no activity model";
}

/** Undefined for `osa`, which is the canonical form itself, and where the method does not apply. */
export function formulate(model: Model, method: Method): Formulation | undefined {
  if (method === "osa") return undefined;
  const found = obstacleIn(model) ?? FORMULATIONS[method](model, conditionsOfState(model));
  if (typeof found !== "string") return found;
  model.report.error("method", `the method ${method} does not apply: ${found}`, model.network.at, {
    help: "osa, the default, solves any network",
  });
  return undefined;
}
