// The heavy species of a water, of the initial state, or after an event.

import type { DeltaEntry } from "../../dsl/network.js";
import { columnOf } from "../canonical/conserved-sums.js";
import type { Group } from "../canonical/groups.js";
import type { Node } from "../graph/node.js";
import type { Form, Forms, Pool } from "../invariants/forms.js";
import type { Lower } from "../mesh/mesh.js";
import type { Conditions } from "../model/conditions.js";
import type { Model } from "../model/model.js";
import { heavyFormOf } from "./deltas.js";
import {
  factorsOf,
  heldEnrichments,
  isHeavy,
  relativeEnrichments,
  shareFactor,
  standardShare,
  wholeOf,
} from "./distribution.js";

export interface Labelled {
  readonly deltas: readonly DeltaEntry[];
  /** The first so many deltas are a water's, and concern these phases of it. The others replace them. */
  readonly water?: { readonly deltas: number; readonly phases: readonly Pool[] };
  readonly lower: Lower;
  /** What an event changes. */
  readonly before?: { readonly concentrations: readonly Node[] };
}

export interface Mixed {
  readonly concentrations: readonly Node[];
  /** The groups that the entries bear on. */
  readonly groups: ReadonlySet<Group>;
}

interface Claim {
  readonly entry: DeltaEntry;
  readonly form: Form;
  readonly groups: readonly Group[];
}

/** The delta that settles each group. */
function claimsOf(
  model: Model,
  forms: Forms,
  at: Conditions,
  { deltas, water }: Labelled,
): Map<Group, Claim> {
  const claims = new Map<Group, Claim>();
  const isOfWater = (entry: DeltaEntry) => deltas.indexOf(entry) < (water?.deltas ?? 0);
  for (const entry of deltas) {
    const whole = heavyFormOf(model, forms, at, entry);
    const within = water && isOfWater(entry) ? forms.within(whole, water.phases) : whole;
    const form = within.size > 0 ? within : whole;
    const groups = [...new Set([...form.keys()].map((k) => model.closed.groupOf[k]))];
    const rival = groups
      .flatMap((group) => claims.get(group)?.entry ?? [])
      .find((other) => isOfWater(other) === isOfWater(entry));
    if (rival) {
      const related = [{ at: rival.at, message: "the other is here" }];
      const help = "species that equilibria connect have one delta between them";
      model.report.error("too-many-entries", "two deltas settle the same species", entry.at, {
        related,
        help,
      });
    } else if (groups.some(({ tableau }) => tableau.components.length === 0)) {
      model.report.error(
        "too-many-entries",
        "an equilibrium with a fixed species settles this delta",
        entry.at,
      );
    }
    for (const group of groups) claims.set(group, { entry, form, groups });
  }
  return claims;
}

/** Where no delta is given, what is new has a delta of 0, and what an event leaves keeps its own. */
export function withDeltas(
  model: Model,
  forms: Forms,
  at: Conditions,
  recipe: Labelled,
  mixed: Mixed,
): Mixed {
  const { g, network, closed } = model;
  const { before, water } = recipe;
  const claims = claimsOf(model, forms, at, recipe);
  const [concentrations, groups] = [[...mixed.concentrations], new Set(mixed.groups)];
  const isChanged = (k: number) => mixed.groups.has(closed.groupOf[wholeOf(model, k)]);
  const wholeNow = (k: number) =>
    (before && !isChanged(k) ? before.concentrations : mixed.concentrations)[wholeOf(model, k)];
  const amountsIn = (form: Form, of: (k: number) => Node) =>
    new Map([...form].map(([k, count]) => [k, g.mul(count, of(k))]));
  const sumOf = (form: Form, of: (k: number) => Node) => g.total([...amountsIn(form, of).values()]);

  function unclaimed({ tableau }: Group): [Form, Node] {
    const [component] = tableau.components;
    const form = forms.weighted(at, columnOf(tableau, component), component);
    const within = water && forms.within(form, water.phases);
    if (!before) return [within?.size ? within : form, g.one];
    const [old, heavy, now] = [
      (k: number) => before.concentrations[wholeOf(model, k)],
      (k: number) => before.concentrations[k],
      wholeNow,
    ].map((of) => sumOf(form, of));
    const larger = g.max(old, now);
    return [form, g.add(1, g.select(g.lt(0, larger), g.div(g.sub(heavy, old), larger), 0))];
  }

  function enrichmentsIn(group: Group): Map<number, Node> {
    const claim = claims.get(group);
    const factors = factorsOf(model, at, claim?.groups ?? [group]);
    if (group.tableau.components.length === 0) return heldEnrichments(model, factors);
    const [form, mean] = claim
      ? [
          claim.form,
          shareFactor(
            model,
            g.add(1, recipe.lower(claim.entry.value)),
            standardShare(model, claim.entry.isotope),
          ),
        ]
      : unclaimed(group);
    const relative = relativeEnrichments(model, factors, amountsIn(form, wholeNow), mean);
    return new Map(group.species.map((k) => [k, g.mul(mean, relative.get(k) ?? 1)]));
  }

  for (const group of closed.groups.filter(({ tableau }) => isHeavy(network, tableau))) {
    if (!group.species.some(isChanged) && !(before && claims.has(group))) continue;
    groups.add(group);
    for (const [k, enrichment] of enrichmentsIn(group))
      concentrations[k] = g.workedOut(g.mul(wholeNow(k), enrichment));
  }
  return { concentrations, groups };
}
