// The partial derivatives of direct substitution (Hofmann et al. 2008, section 2.10). They come from
// the kernel's exact gradient of [H+], so they hold for any equilibria and activity model.

import { countIn } from "../../compiler/canonical/tableau.js";
import type { Unknown } from "../analysis/basis.js";
import type { Derivation } from "../derivation.js";

export interface Buffering {
  /** The invariant that d[H+]/dt replaces. */
  readonly total: Unknown;
  /** Its derivatives by [H+] and by the pH, with the other unknowns held. */
  readonly byProtons: number;
  readonly byPh: number;
  /** Its derivative by each other unknown that it depends on, with [H+] held. */
  readonly byOthers: ReadonlyMap<Unknown, number>;
}

export function bufferingOf(derivation: Derivation, total: Unknown): Buffering {
  const { model, basis, sample, readouts, weight } = derivation;
  const stateOf = new Map(model.components.map((k, state) => [k, state]));
  /** Adding some of a component changes its own unknown, and no other. */
  const slopeOf = (slopes: ReadonlyMap<number, number>, { component, sign }: Unknown) => {
    const { tableau } = model.groupOf[component];
    let slope = 0;
    for (const k of tableau.formulas.get(component)?.keys() ?? []) {
      const amount = (countIn(tableau, component, k) * weight(component)) / weight(k);
      slope += amount * (slopes.get(stateOf.get(k) ?? -1) ?? 0);
    }
    return sign * slope;
  };
  const [concentration, activity] = sample.slopes;
  const own = slopeOf(concentration, total);
  const matters = ({ component }: Unknown) =>
    model.groupOf[component] === model.groupOf[total.component] ||
    model.groupOf[component].tableau.components.some((k) =>
      concentration.has(stateOf.get(k) ?? -1),
    );
  const others = basis.unknowns.filter((other) => other !== total && matters(other));
  return {
    total,
    byProtons: 1 / own,
    byPh:
      (-Math.LN10 * sample.value(readouts.activities[total.component])) / slopeOf(activity, total),
    byOthers: new Map(others.map((other) => [other, -slopeOf(concentration, other) / own])),
  };
}

/** The paper's β: what one unit of a reaction adds to the invariant, less what the others take up. */
export function modulation({ total, byOthers }: Buffering, effects: Map<Unknown, number>): number {
  let beta = 0;
  for (const [unknown, effect] of effects)
    beta += effect * (unknown === total ? 1 : -(byOthers.get(unknown) ?? 0));
  return beta;
}
