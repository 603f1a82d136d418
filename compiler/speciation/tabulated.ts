// Hands groups to the solver of math/speciation.ts, as one problem. The graph holds only what goes in
// and what is read of the result, so compiling costs no more than the tableau has entries.

import * as solver from "../../math/speciation.js";
import { along } from "../graph/derivative.js";
import { eliminate } from "../graph/elimination.js";
import type { Call, Equations, Field, Node } from "../graph/node.js";
import type { Model } from "../model/model.js";
import { activityTermsOf, debyeConstantsOf, ionicStrengthOf } from "./activity.js";
import { lnActivityCoefficients, strengthWeightOf } from "./activity.js";
import type { Conditions } from "../model/conditions.js";
import { isGiven, MIN_IONIC_STRENGTH, TYPICAL_IONIC_STRENGTH } from "./group.js";
import type { GroupConstraints, Search, Solution } from "./group.js";
import { layOut, type Layout, type Member } from "./layout.js";

/** Where each row of a table starts, and where the last ends. */
function startsOf(rows: readonly (readonly unknown[])[]): number[] {
  const starts = [0];
  for (const row of rows) starts.push(starts[starts.length - 1] + row.length);
  return starts;
}

/** The fields that say what the species are made of. */
function tableauFields({ members, unknowns }: Layout, equilibria: readonly number[]) {
  const entries = members.flatMap(({ entries }, holder) =>
    entries.map((one) => ({ ...one, holder })),
  );
  const columns = unknowns.map((): number[] => []);
  entries.forEach(({ unknown }, entry) => columns[unknown].push(entry));
  const steps = members.map(({ formation }) => [...formation]);
  const places = new Map(equilibria.map((equilibrium, k) => [equilibrium, k]));
  return {
    firstEntry: startsOf(members.map(({ entries }) => entries)),
    component: entries.map(({ unknown }) => unknown),
    count: entries.map(({ count }) => count),
    order: entries.map(({ order }) => order),
    firstHolder: startsOf(columns),
    holder: columns.flat().map((entry) => entries[entry].holder),
    holderEntry: columns.flat(),
    firstStep: startsOf(steps),
    equilibrium: steps.flat().map(([equilibrium]) => places.get(equilibrium) ?? 0),
    times: steps.flat().map(([, times]) => times),
  };
}

function activityFields(model: Model, at: Conditions, members: readonly Member[]) {
  const { g, network } = model;
  if (!network.activity) return undefined;
  const declared = members.map(({ species }) => network.species[species]);
  const terms = members.map(({ isDeficit }, i) =>
    activityTermsOf(model, at, isDeficit ? { ...declared[i], phase: "solid" } : declared[i]),
  );
  const names = ["gammaKind", "chargeSquared", "ionSize", "linear", "saturating"] as const;
  return {
    ...Object.fromEntries(names.map((name) => [name, terms.map((one) => one[name])])),
    debye: debyeConstantsOf(model, at),
    strengthWeight: members.map(({ isDeficit, share }, i) =>
      isDeficit ? g.zero : g.div(strengthWeightOf(declared[i]), share),
    ),
  };
}

export function solveFromTables(
  model: Model,
  at: Conditions,
  groups: readonly GroupConstraints[],
  searches: readonly Search[],
): Solution {
  const { g, network, shortNames } = model;
  const isSearched = ({ tableau }: GroupConstraints) =>
    searches.some(({ component }) => tableau.formulas.has(component));
  const concentrations = network.species.map(() => g.zero);
  const solved = groups.filter((group) => !isGiven(group) || isSearched(group));
  for (const group of groups.filter((one) => !solved.includes(one)))
    for (const [k, value] of [...group.totals, ...(group.concentrations ?? [])])
      concentrations[k] = value;
  const layout = layOut(model, at, solved, searches, concentrations);
  const { members, unknowns, sums } = layout;
  const background = network.activity
    ? g.add(ionicStrengthOf(model, at, concentrations), MIN_IONIC_STRENGTH)
    : g.zero;
  const equilibria = [...new Set(members.flatMap(({ formation }) => [...formation.keys()]))].sort(
    (a, b) => a - b,
  );
  const tableau = tableauFields(layout, equilibria);
  const activity = activityFields(model, at, members);
  const { guess } = at;
  const fields = {
    ...tableau,
    ...activity,
    lnK: equilibria.map((e) => at.lower(network.equilibria[e].lnK)),
    shift: members.map(({ shift }) => shift),
    role: [
      ...unknowns.map(({ role }) => role),
      network.activity ? solver.BY_TOTAL : solver.BY_ACTIVITY,
    ],
    own: unknowns.map(({ own }) => own),
    given: [...unknowns.map(({ given }) => given), background],
    isSigned: unknowns.map(({ isSigned }) => +isSigned),
    kept: unknowns.map(({ kept }) => kept),
    cold: [...unknowns.map(({ cold }) => cold), Math.log(TYPICAL_IONIC_STRENGTH)],
    searched: sums.map(({ unknown }) => unknown),
    weight: sums.flatMap(({ weights }) => weights),
    ...(guess && {
      guess: [...unknowns.map(({ component }) => guess.lnActivity(component)), guess.lnStrength],
    }),
  };
  const size = unknowns.length + 1;
  let equations: Equations | undefined;
  const call: Call = {
    name: at.name ?? "water",
    sizes: [
      members.length,
      size,
      tableau.count.length,
      equilibria.length,
      tableau.times.length,
      sums.length,
    ],
    fields: new Map(Object.entries(fields) as [Field, (Node | number)[]][]),
    results: [],
    answers: [],
    get equations() {
      return (equations ??= equationsOf(residuals()));
    },
  };
  const read = g.call(call);
  const names = [...unknowns.map(({ component }) => shortNames[component]), "ionic_strength"];
  const levels = call.results;
  names.forEach((name, index) =>
    levels.push(g.label(read({ field: "level", index }), `ln_${name}`)),
  );
  const strength = g.label(g.exp(levels[size - 1]), "ionic_strength");
  const lnGamma = lnActivityCoefficients(model, at, strength);

  const amounts = members.map(({ species, isDeficit, formation, shift, entries }, index) => {
    const meaning = () => {
      const constants = [...formation].map(([e, times]) =>
        g.mul(times, at.lower(network.equilibria[e].lnK)),
      );
      const powers = entries.map(({ unknown, order }) => g.mul(order, levels[unknown]));
      const lnActivity = g.total([...constants, shift, ...powers]);
      return { value: g.sub(lnActivity, isDeficit ? 0 : lnGamma[species]), isLogarithm: true };
    };
    return read({ field: "amount", index, meaning });
  });
  members.forEach(({ species, isDeficit, share, entries }, index) => {
    if (isDeficit) return;
    const kept = entries.flatMap(({ unknown, order }) => (order > 0 ? unknowns[unknown].kept : []));
    const meaning = () => ({ value: kept.reduce(g.mul, amounts[index]) });
    const amount = kept.every((one) => one === g.one)
      ? amounts[index]
      : g.traces.restore(read({ field: "concentration", index, meaning }), amounts[index]);
    concentrations[species] = g.div(amount, share);
  });
  for (const { component, settle } of unknowns)
    concentrations[component] = settle(concentrations[component]);

  /** What the solver's matrix is the derivative of. */
  function residuals(): Node[] {
    const weighted = (weights: readonly Node[]) =>
      g.total(weights.map((w, i) => g.mul(w, amounts[i])));
    const ofUnknown = unknowns.map(({ component, role, given, isSigned }, j) => {
      if (role === solver.BY_ACTIVITY) return g.sub(levels[j], given);
      if (role === solver.BY_CONCENTRATION)
        return g.sub(levels[j], g.add(given, lnGamma[component]));
      const sum = sums.find(({ unknown }) => unknown === j);
      if (sum) return g.sub(weighted(sum.weights), given);
      const entries = tableau.holderEntry.slice(tableau.firstHolder[j], tableau.firstHolder[j + 1]);
      const terms = entries.map((e, h) =>
        g.mul(tableau.count[e], amounts[tableau.holder[tableau.firstHolder[j] + h]]),
      );
      return g.sub(g.total(terms), isSigned ? given : g.max(given, 0));
    });
    const weights = activity?.strengthWeight;
    return [
      ...ofUnknown,
      weights ? g.sub(g.add(weighted(weights), background), strength) : levels[size - 1],
    ];
  }

  function equationsOf(residuals: readonly Node[]): Equations {
    const isCoupled = (j: number, k: number) =>
      network.activity !== undefined ||
      sums.length > 0 ||
      unknowns[j]?.group === unknowns[k]?.group;
    // Only a second derivative needs the inverse as a formula.
    const order = [...levels.keys()].sort(
      (a, b) => +sums.some((s) => s.unknown === a) - +sums.some((s) => s.unknown === b),
    );
    let solveInGraph: ReturnType<typeof eliminate> | undefined;
    const meaningOf = (j: number, k: number) => () => {
      solveInGraph ??= (() => {
        const columns = order.map((by) =>
          along(g, new Map(levels.map((level, n) => [level, g.node(+(n === by))]))),
        );
        return eliminate(
          g,
          order.map((row) => columns.map((slope) => slope(residuals[row]))),
        );
      })();
      return { value: solveInGraph(order.map((n) => g.node(+(n === k))))[order.indexOf(j)] };
    };
    const inverse = (j: number, k: number) =>
      read({ field: "inverse", index: j * size + k, meaning: meaningOf(j, k) });
    return {
      residuals,
      solve: (right) => {
        const moved = [...right.keys()].filter((k) => right[k] !== g.zero);
        return levels.map((_, j) =>
          g.total(moved.filter((k) => isCoupled(j, k)).map((k) => g.mul(inverse(j, k), right[k]))),
        );
      },
    };
  }

  return { concentrations, lnGamma };
}
