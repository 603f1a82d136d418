import type { Combination } from "../compiler/canonical/tableau.js";
import { Stage, type Node } from "../compiler/graph/node.js";
import type { System } from "../compiler/system/system.js";
import type { Expr } from "../dsl/expression.js";
import type { Network } from "../dsl/network.js";
import type { Unknown } from "./analysis/basis.js";
import { termsOfCoefficient } from "./coefficient.js";
import type { Formula } from "./document.js";
import * as F from "./formula.js";
import { symbol, word, type Term } from "./formula.js";

/** What a concentration or a rate is counted per. Times its symbol, it is per bulk volume. */
export interface Measure {
  readonly symbol: Formula;
  readonly weight: Expr;
  readonly species: number[];
  readonly processes: string[];
}

/** The symbols of one network, and the sums of its balances. */
export class Notation {
  readonly network: Network;
  readonly measures = new Map<Node, Measure>();
  /** The coefficients that are too long to spell out. */
  readonly shortened: { symbol: Formula; value: Expr }[] = [];
  /** For each species, its coefficient in each reaction that changes it. */
  private readonly coefficients: Map<number, Term[]>[];

  constructor(private readonly system: System) {
    const network = (this.network = system.model.network);
    network.species.forEach(({ weight, phase }, k) => this.measure(weight, phase).species.push(k));
    for (const { weight, name } of [...network.reactions, ...network.equilibria])
      this.measure(weight).processes.push(name);
    this.coefficients = network.species.map(() => new Map());
    network.reactions.forEach(({ name, terms }, reaction) => {
      for (const { species, coefficient } of terms) {
        const earlier = this.coefficients[species].get(reaction);
        const index = F.joined([this.species(species), word(name)], ",", ",");
        const spelt =
          termsOfCoefficient(network, coefficient) ?? this.shorten(coefficient, index, earlier);
        this.coefficients[species].set(reaction, [...(earlier ?? []), ...spelt]);
      }
    });
  }

  species = (k: number) => F.chemical(this.network.species[k].name);
  concentration = (k: number) => F.concentration(this.species(k));
  transport = (k: number) => F.subscripted(symbol("T"), this.species(k));
  rate = (r: number) => F.subscripted(symbol("R"), word(this.network.reactions[r].name));
  netRate = (e: number) =>
    F.subscripted(symbol("R^{\\text{eq}}", "R"), word(this.network.equilibria[e].name));

  /** With an activity model, the starred constant is the one that holds for concentrations. */
  constant(e: number, starred = false): Formula {
    const base = starred ? symbol("K^{*}", "K*") : symbol("K");
    return F.subscripted(base, word(this.network.equilibria[e].name));
  }

  unknown({ component, isKinetic, isAlkalinity, name }: Unknown): Formula {
    if (isKinetic) return this.concentration(component);
    if (name !== undefined) return word(name);
    if (isAlkalinity)
      return word(this.network.invariants.some((one) => one.name === "TA") ? "[TA]" : "TA");
    if (component === this.network.proton) return word("[TOTH]");
    return F.concentration(F.joined([symbol("\\Sigma ", "Σ"), this.species(component)], "", ""));
  }

  weightOf = (k: number) => this.network.species[k].weight;
  isMoved = (k: number) => this.system.transported(k) !== this.system.model.g.zero;

  /** The factor that turns what is counted per `from` into what is counted per `to`, if any. */
  ratio(from: Expr, to: Expr): Formula[] {
    const [above, below] = [from, to].map((weight) => this.measure(weight).symbol);
    if (above === below) return [];
    const { tex, text } = F.fraction(above, below);
    return [{ tex, text: `(${text})` }];
  }

  /** The same symbol of several species, added up with their counts, per `to`. */
  combined(counts: Combination, to: Expr, symbolOf: (species: number) => Formula): Term[] {
    return [...counts].map(([k, count]) => ({
      count,
      factors: [...this.ratio(this.weightOf(k), to), symbolOf(k)],
    }));
  }

  total({ counts, component }: Unknown): Term[] {
    return this.combined(counts, this.weightOf(component), this.concentration);
  }

  derivatives(counts: Combination, to: Expr): Term[] {
    return this.combined(counts, to, (k) => F.rateOfChange(this.concentration(k)));
  }

  /** By reaction, what one unit of it adds to a combination of species, per `to`. */
  effects(counts: Combination, to: Expr): Map<number, Term[]> {
    const sums = new Map<number, Term[]>();
    for (const [k, count] of counts) {
      for (const [reaction, terms] of this.coefficients[k])
        sums.set(reaction, [...(sums.get(reaction) ?? []), ...F.scaled(terms, count)]);
    }
    const effects = [...sums].map(([reaction, terms]) => {
      const ratio = this.ratio(this.network.reactions[reaction].weight, to);
      return [reaction, F.scaled(F.gathered(F.collected(terms)), 1, ...ratio)] as const;
    });
    return new Map(effects.filter(([, terms]) => terms.length > 0).sort(([a], [b]) => a - b));
  }

  /** What transport and the kinetic reactions add to a combination of species, per `to`. */
  supply(counts: Combination, to: Expr): Term[] {
    const moved = new Map([...counts].filter(([k]) => this.isMoved(k)));
    return [
      ...this.combined(moved, to, this.transport),
      ...[...this.effects(counts, to)].flatMap(([r, terms]) => F.scaled(terms, 1, this.rate(r))),
    ];
  }

  netRates(counts: Combination, to: Expr): Term[] {
    return [...counts].map(([e, count]) => ({
      count,
      factors: [...this.ratio(this.network.equilibria[e].weight, to), this.netRate(e)],
    }));
  }

  /** An unknown's rate of change. Where phases swell or shrink, so do its species' weights. */
  change({ counts, component }: Unknown): Term[] {
    const to = this.weightOf(component);
    const shifting = [...counts].flatMap(([k, count]) => {
      if (this.system.conditions.weightRatio(k, component).stage === Stage.parameters) return [];
      const [ratio] = this.ratio(this.weightOf(k), to);
      const rate = F.rateOfChange({ tex: `\\left(${ratio.tex}\\right)`, text: ratio.text });
      return [{ count, factors: [this.concentration(k), rate] }];
    });
    return [...this.supply(counts, to), ...shifting];
  }

  private measure(weight: Expr, phase?: string): Measure {
    const node = this.system.lower(weight);
    let measure = this.measures.get(node);
    if (measure) return measure;
    const name = phase ?? (node === this.system.model.g.one ? "bulk" : "rate");
    const named = (text: string) => F.subscripted(symbol("\\theta", "θ"), word(text));
    const isTaken = [...this.measures.values()].some((m) => m.symbol.text === named(name).text);
    const index = isTaken ? `${name}${this.measures.size + 1}` : name;
    measure = { symbol: named(index), weight, species: [], processes: [] };
    this.measures.set(node, measure);
    return measure;
  }

  private shorten(value: Expr, index: Formula, earlier?: readonly Term[]): Term[] {
    const name = F.subscripted(earlier ? symbol("\\nu'", "ν'") : symbol("\\nu", "ν"), index);
    this.shortened.push({ symbol: name, value });
    return [{ count: 1, factors: [name] }];
  }
}
