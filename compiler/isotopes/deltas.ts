import { NO_ATOMS } from "../../dsl/check/isotopes/heavy-species.js";
import type { Expr } from "../../dsl/expression.js";
import type { Span } from "../../dsl/source.js";
import type { Node } from "../graph/node.js";
import type { Form, Forms } from "../invariants/forms.js";
import type { Conditions } from "../model/conditions.js";
import type { Model } from "../model/model.js";
import { standardShare, wholeOf } from "./distribution.js";

export interface DeltaOf {
  readonly isotope: number;
  readonly of: Expr;
  readonly at: Span;
}

/** The subject of a delta, as a combination of the heavy species. Empty after an error. */
export function heavyFormOf(
  model: Model,
  forms: Forms,
  conditions: Conditions,
  { isotope, of, at }: DeltaOf,
): Form {
  const { network, report } = model;
  const whole = forms.linear(conditions, of);
  const form = new Map(
    network.species.flatMap(({ heavy }, k) => {
      const count = heavy?.isotope === isotope ? whole?.get(heavy.of) : undefined;
      return count ? [[k, count]] : [];
    }),
  );
  if (!whole) report.error("delta", "a delta is of a species, a total or an invariant", at);
  else if (form.size === 0)
    report.error(
      "delta",
      `nothing here holds the element of ${network.isotopes[isotope].name}`,
      at,
    );
  return form;
}

/** It is 0 for what is not there at all. */
export function deltaIn(
  model: Model,
  form: Form,
  isotope: number,
  concentrations: readonly Node[],
): Node {
  const { g } = model;
  const sum = (of: (k: number) => number) =>
    g.total([...form].map(([k, count]) => g.mul(count, concentrations[of(k)])));
  const [heavy, whole] = [sum((k) => k), sum((k) => wholeOf(model, k))];
  const light = g.sub(whole, g.mul(standardShare(model, isotope), heavy));
  return g.select(g.lt(g.abs(light), NO_ATOMS), 0, g.div(g.sub(heavy, whole), light));
}
