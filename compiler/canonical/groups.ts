import type { Network } from "../../dsl/network.js";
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

export function groupsOf(network: Network): Group[] {
  const edges = network.species.map((): number[] => []);
  for (const { terms } of network.equilibria) {
    terms.forEach(({ species }, k) => edges[species].push(terms[(k + 1) % terms.length].species));
  }
  const members = stronglyConnected(edges).sort((a, b) => a[0] - b[0]);
  const groupOf = new Map(members.flatMap((group, k) => group.map((species) => [species, k])));
  const equilibria = members.map((): number[] => []);
  network.equilibria.forEach(({ terms }, index) => {
    if (terms.length > 0) equilibria[groupOf.get(terms[0].species) ?? 0].push(index);
  });
  return members.map((species, k) => ({
    species,
    equilibria: equilibria[k],
    tableau: naturalTableau(network, species, equilibria[k]),
  }));
}

/** The group's tableau with `wanted` as components where they can be, then its own. */
export function tableauWith(network: Network, group: Group, wanted: readonly number[]): Tableau {
  const present = wanted.filter((species) => group.tableau.formulas.has(species));
  const preference = new Set([...present, ...group.tableau.components, ...group.species]);
  return tableauOf(network.equilibria, group.equilibria, [...preference]);
}

/** Whether `tableauWith` would choose the components that this tableau has. */
export function isChosenBy(tableau: Tableau, group: Group, wanted: readonly number[]): boolean {
  const open = new Set(tableau.components);
  for (const k of [...wanted, ...group.tableau.components]) {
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
  const { proton } = network;
  const lateness = (k: number) => (k === proton ? 0 : network.species[k].phase === "water" ? 1 : 2);
  const byName = (a: number, b: number) =>
    network.species[a].name < network.species[b].name ? -1 : 1;
  let preference = species.toSorted((a, b) => lateness(a) - lateness(b) || byName(a, b));
  for (;;) {
    const tableau = tableauOf(network.equilibria, equilibria, preference);
    const swap = bestSwap(tableau, proton);
    if (!swap) return tableau;
    const components = tableau.components.map((k) => (k === swap.leaving ? swap.entering : k));
    preference = [...new Set([...components, ...preference])];
  }
}

function costOf(count: number): number {
  return (count < -1e-9 ? NEGATIVE_COST : 0) + +(Math.abs(count - Math.round(count)) > 1e-9);
}

/** The exchange of a component for a species that lowers the cost most. It changes only the component's holders. */
function bestSwap(tableau: Tableau, proton: number | undefined) {
  const holders = new Map(tableau.components.map((k) => [k, [] as Combination[]]));
  for (const formula of tableau.formulas.values())
    for (const k of formula.keys()) holders.get(k)?.push(formula);
  let lowest = 0;
  let best: { entering: number; leaving: number } | undefined;
  for (const [entering, pivot] of tableau.formulas) {
    const parts = [...pivot].filter(([k]) => k !== proton);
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
