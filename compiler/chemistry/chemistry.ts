// The chemistry of one cell, in the textbook's steps: from the species to a rate for each reaction,
// the rates' partial derivatives by the species that they read, and sums by stoichiometry. Whoever
// owns the cell gives the species: Stoich's own speciation, or a host's.

import type { Expr } from "../../dsl/expression.js";
import type { Reaction } from "../../dsl/network.js";
import { lineOf } from "../../dsl/source.js";
import type { Combination } from "../canonical/tableau.js";
import type { Node } from "../graph/node.js";
import { negated } from "../graph/simplify.js";
import type { Model } from "../model/model.js";
import { Partials } from "./partials.js";

export interface Cell {
  readonly model: Model;
  /** By species. */
  readonly concentrations: readonly Node[];
  lower(expr: Expr): Node;
  /** A species in terms of the components whose totals are balanced. */
  formula(species: number): Combination;
  /** Turns a reaction's rate into the unit and phase of a component's balance. */
  conversion(reaction: number, component: number): Node;
}

/** What a reaction does to the total of one component: `count * ratio * rate`. */
export interface Effect {
  readonly component: number;
  readonly count: Node;
  readonly ratio: Node;
}

/** A rate without the reaction's name, and without that of a function if it is one call. */
function lawOf({ name, rate }: Reaction): Expr {
  if (rate.kind !== "named" || rate.name !== name) return rate;
  const { of, at } = rate;
  return of.kind === "named" && of.at.source === at.source && of.at.start === at.start ? of.of : of;
}

export class Chemistry {
  private readonly rates: Node[] = [];

  constructor(private readonly cell: Cell) {}

  rate(reaction: number): Node {
    const { g, network } = this.cell.model;
    const written = network.reactions[reaction];
    const { name, equation, at } = written;
    const note = `${name}: ${equation}   (${lineOf(at)})`;
    return (this.rates[reaction] ??= g.alias(this.cell.lower(lawOf(written)), name, { note }));
  }

  /** The reaction's column of the canonical stoichiometry. */
  effects(reaction: number): Effect[] {
    const { cell } = this;
    const { g, network } = cell.model;
    const counts = new Map<number, Node>();
    for (const { species, coefficient } of network.reactions[reaction].terms) {
      for (const [k, times] of cell.formula(species))
        counts.set(k, g.add(counts.get(k) ?? 0, g.mul(times, cell.lower(coefficient))));
    }
    return [...counts]
      .filter(([, count]) => count !== g.zero)
      .map(([k, count]) => ({ component: k, count, ratio: cell.conversion(reaction, k) }));
  }

  /** How fast the reactions change each total. Rates with the same factors are added first. */
  change(): Map<number, Node> {
    const { g, network, shortNames } = this.cell.model;
    const rates = network.reactions.map((_, reaction) => this.rate(reaction));
    const sorted = new Map<number, Map<Node, Map<Node, Node[]>>>();
    rates.forEach((rate, reaction) => {
      for (const { component, count, ratio } of this.effects(reaction)) {
        const byRatio = sorted.get(component) ?? new Map<Node, Map<Node, Node[]>>();
        const byCount = byRatio.get(ratio) ?? new Map<Node, Node[]>();
        const negative = count.kind === "constant" ? count.value < 0 : negated(count);
        const size = negative ? g.neg(count) : count;
        if (size.kind === "apply" && g.cells > 1)
          g.label(size, `${shortNames[component]}_per_${network.reactions[reaction].name}`);
        const terms = byCount.get(size) ?? [];
        terms.push(negative ? g.neg(rate) : rate);
        sorted.set(component, byRatio.set(ratio, byCount.set(size, terms)));
      }
    });
    const scaled = <T>(byFactor: Map<Node, T>, sum: (terms: T) => Node) =>
      g.total([...byFactor].map(([factor, terms]) => g.mul(factor, sum(terms))));
    const total = (terms: Node[]) => g.total(terms);
    return new Map(
      [...sorted].map(([k, byRatio]) => [k, scaled(byRatio, (byCount) => scaled(byCount, total))]),
    );
  }

  /** Differentiates the rates through the species, and those through what speciation solves for. */
  partials(nameOf: (key: number) => string | undefined): Partials {
    const { model, concentrations } = this.cell;
    return new Partials(model.g, [concentrations, this.rates], nameOf);
  }
}
