// Numbers the species and the unknowns of one problem for the solver of math/speciation.ts. Across
// phases it is amounts that add up, so each species is scaled by its share of the volume.

import * as solver from "../../math/speciation.js";
import type { Combination } from "../canonical/tableau.js";
import type { Node } from "../graph/node.js";
import type { Model } from "../model/model.js";
import type { Conditions } from "../model/conditions.js";
import { strengthWeightOf } from "./activity.js";
import { LN_DEFICIT } from "./deficits.js";
import { coldLevelOf, presentSpecies } from "./group.js";
import type { GroupConstraints, Search } from "./group.js";
import { initialLog } from "./several-ph.js";

export interface Member {
  /** For a deficit, the component that it lacks. */
  readonly species: number;
  readonly isDeficit?: boolean;
  readonly entries: readonly { unknown: number; count: number; order: number }[];
  readonly formation: Combination;
  readonly share: Node;
  readonly strengthWeight: Node;
  /** Added to its ln K. */
  readonly shift: Node;
}

export interface Unknown {
  readonly component: number;
  readonly group: GroupConstraints;
  /** The place of its own species among the members. */
  readonly own: number;
  readonly isSigned: boolean;
  readonly role: number;
  readonly given: Node;
  /** The share of its species that is left when the trace is taken out again. */
  readonly kept: Node;
  readonly cold: Node;
  /** The component's concentration, where that is what is given. */
  readonly held?: Node;
}

export interface Layout {
  readonly members: readonly Member[];
  readonly unknowns: readonly Unknown[];
  /** The searches, each with a weight for every member. */
  readonly sums: readonly { readonly unknown: number; readonly weights: readonly Node[] }[];
}

function membersOf(
  { g, network }: Model,
  at: Conditions,
  group: GroupConstraints,
  present: ReturnType<typeof presentSpecies>,
  places: ReadonlyMap<number, number>,
): Member[] {
  const { tableau, phases, deficits = [] } = group;
  const laws = tableau.massAction ?? tableau;
  const isCounted = (k: number) => phases?.includes(network.species[k].phase) ?? true;
  const members = present.map(([species, formula]): Member => {
    const orders = laws.formulas.get(species) ?? formula;
    const held = [...new Set([...formula.keys(), ...orders.keys()])].filter((k) => places.has(k));
    const entries = held.map((k) => ({
      unknown: places.get(k) ?? 0,
      count: isCounted(k) && !isCounted(species) ? 0 : (formula.get(k) ?? 0),
      order: orders.get(k) ?? 0,
    }));
    const share = at.weightRatio(species, present[0][0]);
    const formation = laws.formation.get(species) ?? new Map();
    const strengthWeight = g.div(strengthWeightOf(network.species[species]), share);
    return { species, entries, formation, share, strengthWeight, shift: g.ln(share) };
  });
  const lacking = deficits.map((species): Member => ({
    species,
    isDeficit: true,
    entries: [{ unknown: places.get(species) ?? 0, count: -1, order: -1 }],
    formation: new Map(),
    share: g.one,
    strengthWeight: g.zero,
    shift: g.node(LN_DEFICIT),
  }));
  return [...members, ...lacking];
}

/** `known` holds the concentrations of the species that are in none of these groups. */
export function layOut(
  model: Model,
  at: Conditions,
  groups: readonly GroupConstraints[],
  searches: readonly Search[],
  known: readonly Node[],
): Layout {
  const { g, network } = model;
  const present = groups.map((group) => presentSpecies(group, searches));
  const components = groups.flatMap((group, n) => {
    const species = new Set(present[n].map(([k]) => k));
    return group.tableau.components
      .filter((k) => species.has(k))
      .map((k) => ({ component: k, group }));
  });
  const places = new Map(components.map(({ component }, j) => [component, j]));
  const members = groups.flatMap((group, n) => membersOf(model, at, group, present[n], places));
  const signed = new Set(
    members.flatMap(({ entries }) =>
      entries.filter(({ count }) => count < 0).map(({ unknown }) => unknown),
    ),
  );
  const sums: Layout["sums"][number][] = [];

  const unknowns = components.map(({ component, group }, unknown): Unknown => {
    const own = members.findIndex(({ species }) => species === component);
    const [name, isSigned] = [model.shortNames[component], signed.has(unknown)];
    const cold = g.node(coldLevelOf(model, component) ?? 0);
    const plain = {
      component,
      group,
      own,
      isSigned,
      kept: g.one,
      cold,
    };
    const removal = (value: Node) =>
      g.label(
        g.traces.removal(g.label(g.max(value, 0), `positive_total_${name}`), solver.TRACE),
        `kept_of_${name}`,
      );

    const lnActivity = group.lnActivities?.get(component);
    if (lnActivity)
      return { ...plain, role: solver.BY_ACTIVITY, isSigned: true, given: lnActivity };
    const free = group.concentrations?.get(component);
    if (free) {
      const given = g.ln(g.max(free, solver.SMALLEST_CONCENTRATION));
      const kept = g.select(g.le(free, 0), 0, 1);
      return { ...plain, role: solver.BY_CONCENTRATION, given, kept, held: free };
    }
    const search = searches.find((one) => one.component === component);
    if (search) {
      const { form, isPositive, start } = search;
      const weights = members.map(({ species, isDeficit, share }) =>
        isDeficit ? g.zero : g.div(form.get(species) ?? 0, share),
      );
      sums.push({ unknown, weights });
      const rest = g.sub(
        search.value,
        g.total([...form].map(([k, count]) => g.mul(count, known[k]))),
      );
      const given = isPositive ? g.add(g.max(rest, 0), solver.TRACE) : rest;
      return {
        ...plain,
        role: solver.BY_SEARCH,
        isSigned: !isPositive,
        given,
        kept: isPositive ? removal(rest) : g.one,
        cold: start,
      };
    }
    const total = group.totals.get(component) ?? g.zero;
    const given = g.mul(total, members[own].share);
    if (group.tableau.massAction && component === network.proton) {
      const countIn = ({ entries }: Member) =>
        entries.find((one) => one.unknown === unknown)?.count ?? 0;
      sums.unshift({ unknown, weights: members.map((member) => g.node(countIn(member))) });
      return {
        ...plain,
        role: solver.BY_RISING_SEARCH,
        isSigned: true,
        given,
        cold: initialLog(model, at, component),
      };
    }
    if (isSigned) return { ...plain, role: solver.BY_TOTAL, given };
    return { ...plain, role: solver.BY_TOTAL, given, kept: removal(given) };
  });
  return { members, unknowns, sums };
}
