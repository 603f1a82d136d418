// Numbers the species and the unknowns of one problem for the solver of math/speciation/.

import * as solver from "../../math/speciation/problem.js";
import type { Node } from "../graph/node.js";
import type { Conditions } from "../model/conditions.js";
import type { Model } from "../model/model.js";
import { waterActivityOf } from "./activity.js";
import { coldLevelOf, presentSpecies } from "./group.js";
import type { GroupConstraints, Search } from "./group.js";
import {
  membersOf,
  saturationMember,
  WATER,
  waterMember,
  type Key,
  type Member,
} from "./members.js";
import { initialLog } from "./several-ph.js";

export interface Unknown {
  readonly key: Key;
  readonly name: string;
  /** The place of its own species among the members. */
  readonly own: number;
  readonly isSigned: boolean;
  readonly role: number;
  readonly given: Node;
  /** The share of its species that is left when the trace is taken out again. */
  readonly kept: Node;
  readonly cold: Node;
  readonly group?: GroupConstraints;
  /** The component's concentration, where that is what is given. */
  readonly held?: Node;
  /** For a search: the weight of each member in its sum. */
  readonly weightOf?: (member: Member) => Node;
}

export interface Layout {
  readonly members: readonly Member[];
  readonly unknowns: readonly Unknown[];
  readonly placeOf: (key: Key) => number;
  /** The places of the searched unknowns. */
  readonly searched: readonly number[];
}

/** `known` holds the concentrations of the species that are in none of these groups. */
export function layOut(
  model: Model,
  at: Conditions,
  groups: readonly GroupConstraints[],
  searches: readonly Search[],
  known: readonly Node[],
): Layout {
  const { g, network, shortNames } = model;
  const present = groups.map((group) => presentSpecies(group, searches));
  const members = groups.flatMap((group, n) => membersOf(model, at, group, present[n]));
  const saturations = new Map(
    searches.map((one) => [
      one,
      one.saturation && saturationMember(model, at, one.saturation, members),
    ]),
  );
  members.push(...[...saturations.values()].filter((one) => one !== undefined));
  const allTerms = members.flatMap(({ terms }) => terms);
  const signed = new Set(allTerms.filter(({ count }) => count < 0).map(({ key }) => key));
  const plain = { isSigned: true, given: g.zero, kept: g.one, cold: g.zero };

  function ofComponent(key: number, group: GroupConstraints): Unknown {
    const own = members.findIndex(({ species }) => species === key);
    const name = shortNames[key];
    const base = {
      ...plain,
      key,
      name: `ln_${name}`,
      own,
      group,
      cold: g.node(coldLevelOf(model, at, key) ?? 0),
    };
    const removal = (value: Node) =>
      g.label(
        g.traces.removal(g.label(g.max(value, 0), `positive_total_${name}`), solver.TRACE),
        `kept_of_${name}`,
      );

    const lnActivity = group.lnActivities?.get(key);
    if (lnActivity) return { ...base, role: solver.BY_ACTIVITY, given: lnActivity };
    const held = group.concentrations?.get(key);
    if (held) {
      const given = g.ln(g.max(held, solver.SMALLEST_CONCENTRATION));
      return {
        ...base,
        role: solver.BY_CONCENTRATION,
        given,
        kept: g.select(g.le(held, 0), 0, 1),
        held,
      };
    }
    const search = searches.find(({ component }) => component === key);
    if (search) {
      const { form, isPositive, start } = search;
      const weightOf = (member: Member) =>
        member === saturations.get(search)
          ? g.one
          : g.div(form.get(member.species ?? -1) ?? 0, member.share);
      const rest = g.sub(
        search.value,
        g.total([...form].map(([k, count]) => g.mul(count, known[k]))),
      );
      const searched = { ...base, role: solver.BY_SEARCH, cold: start, weightOf, given: rest };
      if (!isPositive) return searched;
      return {
        ...searched,
        isSigned: false,
        given: g.add(g.max(rest, 0), solver.TRACE),
        kept: removal(rest),
      };
    }
    const given = g.mul(group.totals.get(key) ?? g.zero, members[own].share);
    if (group.tableau.massAction && key === network.proton) {
      const weightOf = ({ terms }: Member) =>
        g.node(terms.find((one) => one.key === key)?.count ?? 0);
      return {
        ...base,
        role: solver.BY_RISING_SEARCH,
        given,
        weightOf,
        cold: initialLog(model, at, key),
      };
    }
    if (signed.has(key)) return { ...base, role: solver.BY_TOTAL, given };
    return { ...base, role: solver.BY_TOTAL, isSigned: false, given, kept: removal(given) };
  }

  const unknowns = groups.flatMap((group, n) =>
    group.tableau.components
      .filter((k) => present[n].some(([j]) => j === k))
      .map((k) => ofComponent(k, group)),
  );
  members.forEach(({ layerOf, terms: [term] }, own) => {
    if (layerOf === undefined || term.count < 0) return;
    unknowns.push({
      ...plain,
      key: term.key,
      name: `ln_potential_${layerOf}`,
      own,
      role: solver.BY_TOTAL,
    });
  });
  if (allTerms.some(({ key }) => key === WATER)) {
    const [own, given] = [
      members.push(waterMember(model)) - 1,
      g.sub(1, waterActivityOf(model, known)),
    ];
    unknowns.push({
      ...plain,
      key: WATER,
      name: "ln_water_activity",
      own,
      role: solver.BY_SOLUTES,
      given,
    });
  }
  for (const kind of ["mineral", "bubble"]) {
    members.forEach(({ phase }, own) => {
      if (phase?.kind !== kind || unknowns.some(({ key }) => key === phase.key)) return;
      const role = kind === "mineral" ? solver.MINERAL : solver.BUBBLE;
      unknowns.push({ ...plain, key: phase.key, name: `amount_of_${phase.key}`, own, role });
    });
  }
  const places = new Map(unknowns.map(({ key }, j) => [key, j]));
  // The solver leads with the first search, so a rising one goes there.
  const searched = [...unknowns.keys()]
    .filter((j) => unknowns[j].weightOf)
    .sort((a, b) => unknowns[b].role - unknowns[a].role);
  return { members, unknowns, searched, placeOf: (key) => places.get(key) ?? 0 };
}
