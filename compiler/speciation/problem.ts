// The arrays of one problem for the solver of math/speciation/.

import type { Species } from "../../dsl/network.js";
import { BY_ACTIVITY, BY_TOTAL, DIFFUSE, MASSLESS } from "../../math/speciation/problem.js";
import type { Call, Field, Node } from "../graph/node.js";
import type { Conditions } from "../model/conditions.js";
import type { Model } from "../model/model.js";
import {
  activityTermsOf,
  debyeConstantsOf,
  feelsIonicStrength,
  strengthWeightOf,
  waterWeightOf,
} from "./activity.js";
import { TYPICAL_IONIC_STRENGTH } from "./group.js";
import type { Layout, Unknown } from "./layout.js";
import { WATER, type Member } from "./members.js";

/** Where each row of a table starts, and where the last ends. */
function startsOf(rows: readonly (readonly unknown[])[]): number[] {
  const starts = [0];
  for (const row of rows) starts.push(starts[starts.length - 1] + row.length);
  return starts;
}

/** The fields that say what the species are made of. */
function tableauFields({ members, placeOf }: Layout, equilibria: readonly number[]) {
  const terms = members.flatMap((member) => member.terms);
  const steps = members.map(({ formation }) => [...formation]);
  const places = new Map(equilibria.map((equilibrium, k) => [equilibrium, k]));
  return {
    firstTerm: startsOf(members.map((member) => member.terms)),
    termComponent: terms.map(({ key }) => placeOf(key)),
    termCount: terms.map(({ count }) => count),
    termOrder: terms.map(({ order }) => order),
    firstStep: startsOf(steps),
    equilibrium: steps.flat().map(([equilibrium]) => places.get(equilibrium) ?? 0),
    times: steps.flat().map(([, times]) => times),
    phase: members.map(({ phase, isMassless }) =>
      phase ? placeOf(phase.key) + 1 : isMassless ? MASSLESS : 0,
    ),
  };
}

/** What a unit of each member's amount adds to a sum over the solutes. */
export function weightsOf(
  { g, network }: Model,
  members: readonly Member[],
  weightOf: (one: Species) => number,
): Node[] {
  return members.map(({ species, share, isMassless }) =>
    species === undefined || isMassless ? g.zero : g.div(weightOf(network.species[species]), share),
  );
}

function activityFields(model: Model, at: Conditions, members: readonly Member[]) {
  const { network } = model;
  if (!feelsIonicStrength(network)) return undefined;
  const terms = members.map(({ species = -1, layerOf }) => ({
    ...activityTermsOf(model, at, network.species[species]),
    ...(layerOf !== undefined && { gammaKind: DIFFUSE }),
  }));
  const names = ["gammaKind", "chargeSquared", "ionSize", "linear", "saturating"] as const;
  return {
    ...Object.fromEntries(names.map((name) => [name, terms.map((one) => one[name])])),
    debye: debyeConstantsOf(model, at),
    strengthWeight: weightsOf(model, members, strengthWeightOf),
  };
}

/** `background` is the ionic strength of all that is not among the members. */
export function problemFor(
  model: Model,
  at: Conditions,
  layout: Layout,
  background: Node,
): Pick<Call, "sizes" | "fields"> {
  const { g, network } = model;
  const { members, unknowns, searched } = layout;
  const { guess } = at;
  const equilibria = [...new Set(members.flatMap(({ formation }) => [...formation.keys()]))].sort(
    (a, b) => a - b,
  );
  const tableau = tableauFields(layout, equilibria);
  const hintOf = (guessed: readonly Node[]) => (unknown: Unknown) => {
    const own = members.filter(({ phase }, i) => i === unknown.own || phase?.key === unknown.key);
    return g.total(
      own.map(({ species, share }) =>
        species === undefined ? g.zero : g.mul(guessed[species], share),
      ),
    );
  };
  const fields = {
    ...tableau,
    ...activityFields(model, at, members),
    lnK: equilibria.map((e) => at.lower(network.equilibria[e].lnK)),
    shift: members.map(({ shift }) => shift),
    role: [
      ...unknowns.map(({ role }) => role),
      feelsIonicStrength(network) ? BY_TOTAL : BY_ACTIVITY,
    ],
    own: unknowns.map(({ own }) => own),
    given: [...unknowns.map(({ given }) => given), background],
    isSigned: unknowns.map(({ isSigned }) => +isSigned),
    cold: [...unknowns.map(({ cold }) => cold), Math.log(TYPICAL_IONIC_STRENGTH)],
    searched,
    weight: searched.flatMap((j) => members.map((member) => unknowns[j].weightOf?.(member) ?? 0)),
    waterWeight: unknowns.some(({ key }) => key === WATER)
      ? weightsOf(model, members, waterWeightOf)
      : [],
    hint: guess ? unknowns.map(hintOf(guess)) : [],
  };
  const [terms, steps, size] = [
    tableau.termCount.length,
    tableau.times.length,
    unknowns.length + 1,
  ];
  const changesBasis = members.some(
    ({ phase, species = -1 }) => phase ?? species === network.electron,
  );
  const room = changesBasis ? members.length * size + 1 : terms;
  return {
    sizes: [members.length, size, terms, room, equilibria.length, steps, searched.length],
    fields: new Map(Object.entries(fields) as [Field, (Node | number)[]][]),
  };
}
