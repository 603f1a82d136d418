import type { Expr } from "../../dsl/expression.js";
import { sitesOf, takesSites } from "./sites.js";
import type { Equilibrium, Network } from "../../dsl/network.js";
import { stronglyConnected } from "../../math/components.js";
import { tableauOf, type Combination, type Tableau } from "./tableau.js";

/** Species that equilibria connect. A kinetic species is a group of one. */
export interface Group {
  readonly species: readonly number[];
  readonly equilibria: readonly number[];
  /** The basis whose totals are integrated. No statement of the file but the chemistry sways it. */
  readonly tableau: Tableau;
}

/** A negative count costs this many times more than a fractional one in choosing a basis. */
const NEGATIVE_COST = 1000;

/** The groups, and the components whose totals stand for them. Those of `sites` are given, and are not among these. */
export class Grouping {
  readonly groupOf: Group[] = [];
  readonly components: readonly number[];

  constructor(
    readonly groups: readonly Group[],
    readonly sites: ReadonlyMap<number, Expr>,
  ) {
    for (const group of groups) for (const k of group.species) this.groupOf[k] = group;
    this.components = groups
      .flatMap((group) => group.tableau.components)
      .filter((k) => !sites.has(k));
  }

  isKinetic(species: number): boolean {
    return this.groupOf[species].equilibria.length === 0;
  }
}

/** The groups that some of the equilibria make: by default, all. */
export function groupsOf(
  network: Network,
  counts: (one: Equilibrium) => boolean = () => true,
): Group[] {
  const edges = network.species.map((): number[] => []);
  const links = network.equilibria
    .filter(counts)
    .map(({ terms }) => terms.map(({ species }) => species));
  // The gases of a bubble share its pressure.
  const gases = network.equilibria.flatMap((one) =>
    counts(one) && one.across?.kind === "bubble" ? one.across : [],
  );
  for (const gas of gases)
    links.push([gas.species, gases.find(({ name }) => name === gas.name)?.species ?? 0]);
  // The sites of a surface share its potential.
  for (const { sites, layer } of network.sorbents)
    if (layer) links.push(sites.map(({ master }) => master));
  for (const link of links)
    link.forEach((species, k) => edges[species].push(link[(k + 1) % link.length]));
  const members = stronglyConnected(edges).sort((a, b) => a[0] - b[0]);
  const groupOf = new Map(members.flatMap((group, k) => group.map((species) => [species, k])));
  const equilibria = members.map((): number[] => []);
  network.equilibria.forEach((one, index) => {
    const { terms } = one;
    if (terms.length > 0 && counts(one)) equilibria[groupOf.get(terms[0].species) ?? 0].push(index);
  });
  return members.map((species, k) => ({
    species,
    equilibria: equilibria[k],
    tableau: naturalTableau(network, species, equilibria[k]),
  }));
}

/** The minerals and gases that some equilibria store, none of which is ever a component. */
export function storedSpecies({ equilibria }: Network, among: readonly number[]): Set<number> {
  return new Set(
    among.flatMap((e) => {
      const { across } = equilibria[e];
      return across && "species" in across ? across.species : [];
    }),
  );
}

function withSitesFirst(network: Network, wanted: readonly number[]): number[] {
  return [...sitesOf(network).keys(), ...wanted.filter((k) => !takesSites(network, k))];
}

/** The group's tableau with `wanted` as components where they can be, then its own. */
export function tableauWith(network: Network, group: Group, wanted: readonly number[]): Tableau {
  const present = withSitesFirst(network, wanted).filter((species) =>
    group.tableau.formulas.has(species),
  );
  const preference = new Set([...present, ...group.tableau.components, ...group.species]);
  return tableauOf(network.equilibria, group.equilibria, [...preference]);
}

/** Whether `tableauWith` would choose the components that this tableau has. */
export function isChosenBy(
  network: Network,
  tableau: Tableau,
  group: Group,
  wanted: readonly number[],
): boolean {
  const open = new Set(tableau.components);
  for (const k of [...withSitesFirst(network, wanted), ...group.tableau.components]) {
    const parts = open.delete(k) ? [] : [...(tableau.formulas.get(k)?.keys() ?? [])];
    if (parts.some((part) => open.has(part))) return false;
  }
  return true;
}

/**
 * A basis of building blocks: H+, then species that give the others whole, positive counts.
 * Its totals are sums of concentrations, so a trace is not lost in a difference of large ones.
 */
function naturalTableau(network: Network, species: number[], equilibria: number[]): Tableau {
  const { proton, electron = -1 } = network;
  const stored = storedSpecies(network, equilibria);
  // With electrons no basis gives sums, and the file's oxidation states keep the differences smallest.
  const states = species.includes(electron)
    ? [electron, ...(network.components?.species ?? [])]
    : [];
  const kept = new Set([proton, ...sitesOf(network).keys(), ...states]);
  const lateness = (k: number) =>
    k === proton
      ? -2
      : k === electron
        ? -1
        : kept.has(k)
          ? 0
          : stored.has(k)
            ? 3
            : network.species[k].phase === "water"
              ? 1
              : 2;
  const byName = (a: number, b: number) =>
    network.species[a].name < network.species[b].name ? -1 : 1;
  const barred = new Set([...stored, ...species.filter((k) => takesSites(network, k))]);
  let preference = species.toSorted((a, b) => lateness(a) - lateness(b) || byName(a, b));
  for (;;) {
    const tableau = tableauOf(network.equilibria, equilibria, preference);
    const swap = bestSwap(tableau, kept, barred);
    if (!swap) return tableau;
    const components = tableau.components.map((k) => (k === swap.leaving ? swap.entering : k));
    preference = [...new Set([...components, ...preference])];
  }
}

function costOf(count: number): number {
  return (count < -1e-9 ? NEGATIVE_COST : 0) + +(Math.abs(count - Math.round(count)) > 1e-9);
}

/** The exchange of a component for a species that lowers the cost most. It changes only the component's holders. */
function bestSwap(
  tableau: Tableau,
  kept: ReadonlySet<number | undefined>,
  barred: ReadonlySet<number>,
) {
  const formulas = [...tableau.formulas].filter(([k]) => !barred.has(k));
  const holders = new Map(tableau.components.map((k) => [k, [] as Combination[]]));
  for (const [, formula] of formulas) for (const k of formula.keys()) holders.get(k)?.push(formula);
  let lowest = 0;
  let best: { entering: number; leaving: number } | undefined;
  for (const [entering, pivot] of formulas) {
    const parts = [...pivot].filter(([k]) => !kept.has(k));
    if (parts.every(([, count]) => costOf(count) === 0)) continue;
    for (const [leaving, count] of parts) {
      let change = 0;
      for (const formula of holders.get(leaving) ?? []) {
        const share = (formula.get(leaving) ?? 0) / count;
        for (const [k, n] of parts) {
          const old = formula.get(k) ?? 0;
          change += costOf(k === leaving ? share : old - share * n) - costOf(old);
        }
      }
      if (change < lowest) [lowest, best] = [change, { entering, leaving }];
    }
  }
  return best;
}
