// The arrays of one problem for the solver of math/speciation.ts.

import { BY_ACTIVITY, BY_TOTAL } from "../../math/speciation.js";
import type { Call, Field, Node } from "../graph/node.js";
import type { Conditions } from "../model/conditions.js";
import type { Model } from "../model/model.js";
import { activityTermsOf, debyeConstantsOf } from "./activity.js";
import { TYPICAL_IONIC_STRENGTH } from "./group.js";
import type { Layout, Member } from "./layout.js";

/** Where each row of a table starts, and where the last ends. */
function startsOf(rows: readonly (readonly unknown[])[]): number[] {
  const starts = [0];
  for (const row of rows) starts.push(starts[starts.length - 1] + row.length);
  return starts;
}

/** The fields that say what the species are made of. */
function tableauFields({ members }: Layout, equilibria: readonly number[]) {
  const entries = members.flatMap((member) => member.entries);
  const steps = members.map(({ formation }) => [...formation]);
  const places = new Map(equilibria.map((equilibrium, k) => [equilibrium, k]));
  return {
    firstEntry: startsOf(members.map(({ entries }) => entries)),
    component: entries.map(({ unknown }) => unknown),
    count: entries.map(({ count }) => count),
    order: entries.map(({ order }) => order),
    firstStep: startsOf(steps),
    equilibrium: steps.flat().map(([equilibrium]) => places.get(equilibrium) ?? 0),
    times: steps.flat().map(([, times]) => times),
  };
}

function activityFields(model: Model, at: Conditions, members: readonly Member[]) {
  const { network } = model;
  if (!network.activity) return undefined;
  const declared = members.map(({ species }) => network.species[species]);
  const terms = members.map(({ isDeficit }, i) =>
    activityTermsOf(model, at, isDeficit ? { ...declared[i], phase: "solid" } : declared[i]),
  );
  const names = ["gammaKind", "chargeSquared", "ionSize", "linear", "saturating"] as const;
  return {
    ...Object.fromEntries(names.map((name) => [name, terms.map((one) => one[name])])),
    debye: debyeConstantsOf(model, at),
    strengthWeight: members.map(({ strengthWeight }) => strengthWeight),
  };
}

/** `background` is the ionic strength of all that is not among the members. */
export function problemFor(
  model: Model,
  at: Conditions,
  layout: Layout,
  background: Node,
): Pick<Call, "sizes" | "fields"> {
  const { network } = model;
  const { members, unknowns, sums } = layout;
  const { guess } = at;
  const equilibria = [...new Set(members.flatMap(({ formation }) => [...formation.keys()]))].sort(
    (a, b) => a - b,
  );
  const tableau = tableauFields(layout, equilibria);
  const fields = {
    ...tableau,
    ...activityFields(model, at, members),
    lnK: equilibria.map((e) => at.lower(network.equilibria[e].lnK)),
    shift: members.map(({ shift }) => shift),
    role: [...unknowns.map(({ role }) => role), network.activity ? BY_TOTAL : BY_ACTIVITY],
    own: unknowns.map(({ own }) => own),
    given: [...unknowns.map(({ given }) => given), background],
    isSigned: unknowns.map(({ isSigned }) => +isSigned),
    cold: [...unknowns.map(({ cold }) => cold), Math.log(TYPICAL_IONIC_STRENGTH)],
    searched: sums.map(({ unknown }) => unknown),
    weight: sums.flatMap(({ weights }) => weights),
    hint: guess
      ? unknowns.map(({ component, own }) => model.g.mul(guess[component], members[own].share))
      : [],
  };
  const [entries, steps] = [tableau.count.length, tableau.times.length];
  return {
    sizes: [members.length, unknowns.length + 1, entries, equilibria.length, steps, sums.length],
    fields: new Map(Object.entries(fields) as [Field, (Node | number)[]][]),
  };
}
