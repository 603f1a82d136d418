// Decides which totals a composition settles. Each entry is one equation in the activities of the
// components, so a set of totals can be settled when each of them can be paired with an entry of
// its own that depends on it. Totals are taken in rounds, from those that the entries name to those
// that they only imply, and a round with more candidates than entries is a choice for the user.

import type { CompositionEntry } from "../../dsl/network.js";
import type { Span } from "../../dsl/source.js";
import { type Form, poolOf, type Pool } from "../invariants/forms.js";
import { tableauWith, type Group } from "../canonical/groups.js";
import type { Combination, Tableau } from "../canonical/tableau.js";
import type { Node } from "../graph/node.js";
import type { Model } from "../model/model.js";
import { listOf } from "../../dsl/report.js";

/** One entry of a composition. It has a `form` if it gives a total, else it holds a `species`. */
export interface Demand {
  readonly entry: CompositionEntry;
  readonly text: string;
  readonly value: Node;
  readonly species?: number;
  readonly form?: Form;
}

/** Which totals a composition's entries settle, in the basis in which the rest are left alone. */
export interface Matching {
  readonly tableaux: ReadonlyMap<Group, Tableau>;
  readonly settled: ReadonlySet<number>;
  /** Components that are not there at all, and so take their species with them. */
  readonly absent: ReadonlySet<number>;
}

export interface Mixture {
  readonly name: string;
  readonly at: Span;
  /** Whether unsettled totals are zero. In an event they keep their values. */
  readonly fromNothing: boolean;
  /** The phases that are there at all. */
  readonly phases: readonly Pool[];
}

/** Undefined, with an error, when the entries are too many or leave a choice that matters. */
export function match(
  model: Model,
  mixture: Mixture,
  demands: readonly Demand[],
): Matching | undefined {
  return new Matcher(model, mixture, demands).match();
}

class Matcher {
  /** The species that the composition names. */
  private readonly named: readonly number[];
  /** The species that are components by the user's choice, where they can be. */
  private readonly chosen: ReadonlySet<number>;
  private readonly tableaux = new Map<Group, Tableau>();
  private readonly components: ReadonlySet<number>;
  /** For each component, the entries that depend on it, and through which species. */
  private readonly dependants = new Map<number, { demand: Demand; species: number }[]>();
  private readonly pairs = new Map<Demand, number>();
  private readonly settled = new Set<number>();

  constructor(
    private readonly model: Model,
    private readonly mixture: Mixture,
    private readonly demands: readonly Demand[],
  ) {
    const { network } = model;
    const { groupOf } = model.closed;
    this.named = demands
      .flatMap(({ entry }) => ("species" in entry ? [entry.species] : []))
      .sort((a, b) => (this.nameOf(a) < this.nameOf(b) ? -1 : 1));
    const proton = network.proton === undefined ? [] : [network.proton];
    const { electron, components } = network;
    // Without a pe, each element comes in the oxidation state that its entry names.
    const states =
      electron === undefined
        ? []
        : [...proton, electron, ...this.named.filter((k) => groupOf[k] === groupOf[electron])];
    this.chosen = new Set([...states, ...(components?.species ?? []), ...proton, ...this.named]);
    for (const k of model.sites.keys()) if (this.allowed(k)) this.settled.add(k);
    for (const demand of demands) {
      for (const species of demand.form?.keys() ?? [demand.species ?? 0]) {
        const group = groupOf[species];
        if (!this.tableaux.has(group)) this.tableaux.set(group, this.basisOf(group));
        if (!this.counts(demand, species)) continue;
        // Only an entry that is about electrons settles them.
        const isBlind = (k: number) => k === electron && demand.form?.has(k) === false;
        for (const k of [...this.formulaOf(species).keys()].filter((one) => !isBlind(one)))
          this.dependants.set(k, [...(this.dependants.get(k) ?? []), { demand, species }]);
      }
    }
    this.components = new Set([...this.tableaux.values()].flatMap((t) => t.components));
  }

  match(): Matching | undefined {
    const { proton, electron } = this.model.network;
    const protonFree = this.demands.filter(
      (demand) => demand.form && (proton === undefined || !this.counts(demand, proton)),
    );
    const counted = protonFree.flatMap((demand) =>
      [...(demand.form?.keys() ?? [])].filter((k) => this.counts(demand, k)),
    );
    for (const k of this.named) if (this.isOpen(k)) this.settle(k);
    const levels = this.demands
      .filter(({ entry }) => entry.kind === "pe")
      .flatMap(() => electron ?? []);
    const rounds = [levels, counted, proton === undefined ? [] : [proton]];
    if (!rounds.every((round) => this.settleAll(round))) return undefined;
    // A total that one pass settles can bring in complexes, which give the next its candidates.
    for (let before = -1; before < this.settled.size;) {
      before = this.settled.size;
      if (!this.settleAll([...this.components].filter((k) => this.showsAlone(k)))) return undefined;
    }
    if (!this.settleAll([...this.components])) return undefined;

    const spare = this.demands.find((demand) => !this.pairs.has(demand));
    if (spare) return this.refuseSpare(spare);
    const absent = this.absentComponents();
    const { tableaux, settled } = this;
    return this.formsAreKnown(absent) ? { tableaux, settled, absent } : undefined;
  }

  private nameOf = (species: number) => this.model.network.species[species].name;

  private allowed = (species: number) =>
    this.mixture.phases.includes(poolOf(this.model.network.species[species]));

  private isOpen = (k: number) => this.components.has(k) && this.allowed(k) && !this.settled.has(k);

  private basisOf(group: Group): Tableau {
    if (group.equilibria.length === 0) return group.tableau;
    const wanted = [...this.chosen, ...group.tableau.components, ...group.species];
    return tableauWith(this.model.network, group, wanted.filter(this.allowed));
  }

  private formulaOf(species: number): Combination {
    return (
      this.tableaux.get(this.model.closed.groupOf[species])?.formulas.get(species) ?? new Map()
    );
  }

  private counts({ form, species: held }: Demand, species: number): boolean {
    const count = form?.get(species);
    return count ? this.model.estimate(count) !== 0 : held === species;
  }

  /** Whether an entry sees a component through a species that needs no other unsettled one. */
  private showsAlone(component: number): boolean {
    const isThere = (k: number) => k === component || this.settled.has(k);
    return (this.dependants.get(component) ?? []).some(({ species }) =>
      [...this.formulaOf(species).keys()].every(isThere),
    );
  }

  /** The changes of partner that give a component an entry of its own (an augmenting path). */
  private pathFor(component: number, tried = new Set<Demand>()): [Demand, number][] | undefined {
    const dependants = this.dependants.get(component) ?? [];
    const direct = dependants.filter(({ species }) => species === component);
    const options = [...direct, ...dependants].map(({ demand }) => demand);
    const free = options.find((demand) => !this.pairs.has(demand));
    if (free) return [[free, component]];
    for (const demand of options) {
      const partner = this.pairs.get(demand);
      if (partner === undefined || tried.has(demand)) continue;
      const rest = this.pathFor(partner, tried.add(demand));
      if (rest) return [...rest, [demand, component]];
    }
    return undefined;
  }

  private settle(component: number): boolean {
    const path = this.pathFor(component);
    for (const [demand, k] of path ?? []) this.pairs.set(demand, k);
    if (path) this.settled.add(component);
    return path !== undefined;
  }

  /** Settles all of a round that can be. False, with an error, if they compete for an entry. */
  private settleAll(round: readonly number[]): boolean {
    const candidates = [...new Set(round)].filter(this.isOpen).flatMap((component) => {
      const path = this.pathFor(component);
      return path ? [{ component, demand: path[path.length - 1][0] }] : [];
    });
    const [loser] = candidates.filter(({ component }) => !this.settle(component));
    if (!loser) return true;
    const { text, entry } = loser.demand;
    const rivals = candidates.filter(({ component }) =>
      this.dependants.get(component)?.some(({ demand }) => demand === loser.demand),
    );
    const totals = listOf(rivals.map(({ component }) => `total([${this.nameOf(component)}])`));
    const message = `in ${this.mixture.name}, ${text} could settle any of ${totals}`;
    const help = "give all of these but one, as 0 if there is none";
    this.model.report.error("ambiguous-composition", message, entry.at, { help });
    return false;
  }

  private refuseSpare(spare: Demand): undefined {
    const involved = new Set([spare]);
    for (const demand of involved) {
      for (const [rival, component] of this.pairs)
        if (this.dependants.get(component)?.some((other) => other.demand === demand))
          involved.add(rival);
    }
    const texts = this.demands.filter((demand) => involved.has(demand)).map(({ text }) => text);
    const message = `${this.mixture.name} has too many entries: ${listOf(texts)} cannot all be chosen freely`;
    const help = "each entry settles one total; remove one";
    this.model.report.error("too-many-entries", message, spare.entry.at, { help });
    return undefined;
  }

  /** A total of zero whose terms are all positive leaves none of its species. */
  private absentComponents(): Set<number> {
    const unsettled = [...this.components].filter((k) => !this.settled.has(k));
    const absent = new Set(unsettled.filter((k) => !this.allowed(k)));
    for (let before = -1; this.mixture.fromNothing && before < absent.size;) {
      before = absent.size;
      for (const k of unsettled) {
        const formulas = this.model.closed.groupOf[k].species
          .filter(this.allowed)
          .map((species) => this.formulaOf(species))
          .filter((formula) => ![...formula.keys()].some((j) => absent.has(j)));
        if (formulas.every((formula) => (formula.get(k) ?? 0) >= 0)) absent.add(k);
      }
    }
    return absent;
  }

  /** A total that is settled in a basis that nobody chose must not sway an unsettled one. */
  private formsAreKnown(absent: ReadonlySet<number>): boolean {
    const { model, mixture, chosen } = this;
    for (const [{ text, entry, value }, component] of this.pairs) {
      if (chosen.has(component) || (mixture.fromNothing && value === model.g.zero)) continue;
      const partner = model.closed.groupOf[component].species
        .map((species) => [...this.formulaOf(species).keys()])
        .filter((parts) => parts.includes(component))
        .filter((parts) => parts.every((k) => !absent.has(k) || chosen.has(k)))
        .flat()
        .find((k) => !this.settled.has(k));
      if (partner === undefined) continue;
      const message = `${mixture.name} gives ${text} but not the form it comes in, which decides how much ${this.nameOf(partner)} comes with it`;
      const wanted = partner === model.network.proton ? "`pH`" : `total([${this.nameOf(partner)}])`;
      const help = `give ${wanted}, or list the forms in \`components\``;
      model.report.error("ambiguous-composition", message, entry.at, { help });
      return false;
    }
    return true;
  }
}
