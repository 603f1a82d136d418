// The species of one problem for the solver of math/speciation/. Across phases it is amounts that add
// up, so each species is scaled by its share of the volume.

import type { Equilibrium, Saturation, Sorbent } from "../../dsl/network.js";
import { TRACE } from "../../math/speciation/problem.js";
import type { Combination } from "../canonical/tableau.js";
import { poolOf } from "../invariants/forms.js";
import type { Node } from "../graph/node.js";
import type { Conditions } from "../model/conditions.js";
import type { Model } from "../model/model.js";
import { LN_DEFICIT } from "./deficits.js";
import type { GroupConstraints, presentSpecies } from "./group.js";

/** An unknown is known by its component, or else by a name. */
export type Key = number | string;
export const WATER: Key = "water";

export interface Term {
  readonly key: Key;
  readonly count: number;
  readonly order: number;
}

export interface Member {
  /** Absent for one that the solver alone knows. */
  readonly species?: number;
  readonly terms: readonly Term[];
  readonly formation: Combination;
  readonly share: Node;
  /** Added to its ln K. */
  readonly shift: Node;
  /** The mineral or bubble whose amount multiplies its saturation. */
  readonly phase?: { readonly kind: "mineral" | "bubble"; readonly key: Key };
  /** Whether it has an activity, but counts in no total. */
  readonly isMassless?: boolean;
  /** For the ions of a diffuse layer, whose amount grows with √I: the name of its surface. */
  readonly layerOf?: string;
}

const inner = ({ g }: Model, terms: readonly Term[], shift = g.zero): Member => ({
  terms,
  formation: new Map(),
  share: g.one,
  shift,
});

const waterTerms = (order: number): Term[] =>
  order === 0 ? [] : [{ key: WATER, count: 0, order }];

/**
 * A surface's potential is a component whose activity is exp(-F ψ / 2 R T). A species holds it twice
 * for each charge, and the layer's ions hold it once or lack it once. A total of zero is then the
 * Gouy-Chapman relation.
 */
const potentialTerms = (surface: Sorbent | undefined, count: number): Term[] =>
  surface && count !== 0 ? [{ key: `potential ${surface.name}`, count, order: count }] : [];

/** The member whose amount is the activity of water. */
export const waterMember = (model: Model): Member => ({
  ...inner(model, waterTerms(1)),
  isMassless: true,
});

function phaseOf(species: number, steps: readonly Equilibrium[]): Member["phase"] {
  for (const { across } of steps) {
    if ((across?.kind === "mineral" || across?.kind === "bubble") && across.species === species)
      return { kind: across.kind, key: `${across.kind} ${across.name}` };
  }
  return undefined;
}

export function membersOf(
  model: Model,
  at: Conditions,
  { tableau, totals, phases, deficits = [] }: GroupConstraints,
  present: ReturnType<typeof presentSpecies>,
): Member[] {
  const { g, network } = model;
  const laws = tableau.massAction ?? tableau;
  const isThere = new Set(present.map(([k]) => k));
  const isCounted = (k: number) => phases?.includes(poolOf(network.species[k])) ?? true;
  const surfaces = network.sorbents.filter(
    ({ layer, sites }) => layer && sites.some(({ master }) => isThere.has(master)),
  );
  const members = present.map(([species, formula]): Member => {
    const orders = laws.formulas.get(species) ?? formula;
    const held = [...new Set([...formula.keys(), ...orders.keys()])].filter((k) => isThere.has(k));
    const formation: Combination = laws.formation.get(species) ?? new Map();
    const water = [...formation].reduce(
      (sum, [e, times]) => sum - times * (network.equilibria[e].water ?? 0),
      0,
    );
    const terms = held.map((key) => ({
      key,
      count: isCounted(key) && !isCounted(species) ? 0 : (formula.get(key) ?? 0),
      order: orders.get(key) ?? 0,
    }));
    const share = at.weightRatio(species, present[0][0]);
    const phase = phaseOf(
      species,
      [...formation.keys()].map((e) => network.equilibria[e]),
    );
    const shift = phase ? g.zero : g.ln(share);
    const surface = surfaces.find((one) => one.species.includes(species));
    const potential = potentialTerms(surface, 2 * network.species[species].charge);
    return {
      species,
      terms: [...terms, ...waterTerms(water), ...potential],
      formation,
      share,
      shift,
      phase,
    };
  });
  const lack = (key: number, shift: Node) =>
    inner(model, [{ key, count: -1, order: -1 }], g.add(LN_DEFICIT, shift));
  const { electron = -1 } = network;
  const standard = totals.has(electron) ? network.species[electron].standard : undefined;
  const layers = surfaces.flatMap((surface) => {
    const {
      layer,
      name,
      species: [first],
    } = surface;
    const size = g.mul(
      g.mul(2, g.max(layer ? at.lower(layer) : 0, 0)),
      at.weightRatio(first, present[0][0]),
    );
    return [1, -1].map((sign) => ({
      ...inner(model, potentialTerms(surface, sign), g.ln(g.add(size, TRACE))),
      layerOf: name,
    }));
  });
  return [
    ...members,
    ...deficits.map((key) => lack(key, g.zero)),
    ...(standard ? [lack(electron, g.ln(at.lower(standard)))] : []),
    ...layers,
  ];
}

/** The member whose amount is a solubility's saturation. Undefined if it needs a species that is absent. */
export function saturationMember(
  model: Model,
  at: Conditions,
  { terms, water = 0, lnK }: Saturation,
  members: readonly Member[],
): Member | undefined {
  const orders = new Map<Key, number>([[WATER, water]]);
  const formation = new Map<number, number>();
  for (const { species, coefficient } of terms) {
    const member = members.find((one) => one.species === species);
    if (!member) return undefined;
    for (const { key, order } of member.terms)
      orders.set(key, (orders.get(key) ?? 0) + coefficient * order);
    for (const [e, times] of member.formation)
      formation.set(e, (formation.get(e) ?? 0) + coefficient * times);
  }
  const powers = [...orders].flatMap(([key, order]) =>
    order === 0 ? [] : { key, count: 0, order },
  );
  return { ...inner(model, powers, model.g.neg(at.lower(lnK))), formation, isMassless: true };
}
