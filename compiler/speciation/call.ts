import {
  BY_ACTIVITY,
  BY_CONCENTRATION,
  BY_SOLUTES,
  BY_TOTAL,
} from "../../math/speciation/problem.js";
import { along, slopeOf } from "../graph/derivative.js";
import { eliminate } from "../graph/elimination.js";
import type { Answer, Call, Equations, Node } from "../graph/node.js";
import type { Conditions } from "../model/conditions.js";
import type { Model } from "../model/model.js";
import {
  feelsIonicStrength,
  lnActivityCoefficient,
  strengthWeightOf,
  waterWeightOf,
} from "./activity.js";
import type { Layout } from "./layout.js";
import { problemFor, weightsOf } from "./problem.js";

/** One call of the solver, and the equations that give the derivatives of what it finds. */
export class Tabulated implements Call {
  readonly name = "water";
  readonly sizes: Call["sizes"];
  readonly fields: Call["fields"];
  readonly results: Node[] = [];
  readonly answers: Node[] = [];
  readonly read: (answer: Answer) => Node;
  readonly strength: Node;
  /** By member, with the trace. */
  readonly amounts: readonly Node[];
  private builtEquations?: Equations;
  private inverseInGraph?: (right: readonly Node[]) => Node[];

  constructor(
    private readonly model: Model,
    private readonly at: Conditions,
    private readonly layout: Layout,
    private readonly background: Node,
  ) {
    const { g } = model;
    ({ sizes: this.sizes, fields: this.fields } = problemFor(model, at, layout, background));
    this.read = g.call(this);
    const names = [...layout.unknowns.map(({ name }) => name), "ln_ionic_strength"];
    for (const [index, name] of names.entries())
      this.results.push(g.label(this.read({ field: "level", index }), name));
    this.strength = g.label(g.exp(this.results[names.length - 1]), "ionic_strength");
    this.amounts = layout.members.map((_, i) =>
      this.read({
        field: "amount",
        index: i,
        meaning: () => this.lnAmount(i),
        slopeBy: (k) => this.slope(i, k),
      }),
    );
  }

  get equations(): Equations {
    const { g } = this.model;
    const solve = (right: readonly Node[]) => {
      const moved = [...right.keys()].filter((k) => right[k] !== g.zero);
      return this.results.map((_, j) =>
        g.total(moved.map((k) => g.mul(this.inverse(j, k), right[k]))),
      );
    };
    return (this.builtEquations ??= { residuals: this.residuals(), solve });
  }

  lnGamma(species: number): Node {
    return lnActivityCoefficient(this.model, this.at, species, this.strength);
  }

  /** The same as the solver has it. */
  foundLnGamma(member: number): Node {
    const { species = 0 } = this.layout.members[member];
    const level = this.results[this.results.length - 1];
    const meaning = () => this.lnGamma(species);
    const slopeMeaning = () => slopeOf(this.model.g, meaning(), level);
    const through = () =>
      [this.read({ field: "gammaSlope", index: member, meaning: slopeMeaning }), level] as const;
    return this.read({ field: "lnGamma", index: member, meaning, through });
  }

  /** A member's amount, and for a phase that times the phase's own. */
  held(member: number): Node {
    const { phase } = this.layout.members[member];
    const amount = this.amounts[member];
    return phase ? this.model.g.mul(this.results[this.layout.placeOf(phase.key)], amount) : amount;
  }

  private lnAmount(member: number): Node {
    const { g, network } = this.model;
    const { species, formation, shift, terms, layerOf } = this.layout.members[member];
    const constants = [...formation].map(([e, times]) =>
      g.mul(times, this.at.lower(network.equilibria[e].lnK)),
    );
    const powers = terms.map(({ key, order }) =>
      g.mul(order, this.results[this.layout.placeOf(key)]),
    );
    return g.sub(
      g.total([
        ...constants,
        shift,
        ...powers,
        g.mul(layerOf === undefined ? 0 : 0.5, this.results[this.results.length - 1]),
      ]),
      species === undefined ? 0 : this.lnGamma(species),
    );
  }

  /** What the solver's matrix is the derivative of. */
  private residuals(): Node[] {
    const { model, layout, results, amounts } = this;
    const { g } = model;
    const { members, unknowns } = layout;
    const weighted = (weights: readonly Node[]) =>
      g.total(weights.map((w, i) => g.mul(w, amounts[i])));
    const parts = unknowns.map((): Node[] => []);
    members.forEach(({ terms, isMassless, phase }, i) => {
      for (const { key, count } of isMassless ? [] : terms)
        parts[layout.placeOf(key)].push(g.mul(count, this.held(i)));
      if (phase) parts[layout.placeOf(phase.key)].push(amounts[i]);
    });
    const own = unknowns.map(({ key, role, given, isSigned, weightOf }, j) => {
      if (role === BY_ACTIVITY) return g.sub(results[j], given);
      if (role === BY_CONCENTRATION)
        return g.sub(results[j], g.add(given, this.lnGamma(Number(key))));
      if (role === BY_SOLUTES)
        return g.total([
          g.exp(results[j]),
          weighted(weightsOf(model, members, waterWeightOf)),
          given,
        ]);
      if (weightOf) return g.sub(weighted(members.map(weightOf)), given);
      if (role === BY_TOTAL) return g.sub(g.total(parts[j]), isSigned ? given : g.max(given, 0));
      return g.select(
        this.read({ field: "isPresent", index: j, meaning: () => g.zero }),
        g.total(parts[j]),
        results[j],
      );
    });
    if (!feelsIonicStrength(model.network)) return [...own, results[own.length]];
    const ofIons = weighted(weightsOf(model, members, strengthWeightOf));
    return [...own, g.sub(g.add(ofIons, this.background), this.strength)];
  }

  private isCoupled(j: number | undefined, k: number): boolean {
    const { unknowns, searched } = this.layout;
    if (
      feelsIonicStrength(this.model.network) ||
      searched.length > 0 ||
      unknowns.some(({ group }) => !group)
    )
      return true;
    return j !== undefined && unknowns[j]?.group === unknowns[k]?.group;
  }

  private inverse(j: number, k: number): Node {
    if (!this.isCoupled(j, k)) return this.model.g.zero;
    const index = j * this.results.length + k;
    return this.read({ field: "levelSlope", index, meaning: () => this.inverseAsFormula(j, k) });
  }

  private slope(member: number, k: number): Node {
    const { g } = this.model;
    const first = this.layout.members[member].terms.at(0);
    if (!this.isCoupled(first && this.layout.placeOf(first.key), k)) return g.zero;
    const meaning = () => {
      const moves = new Map(this.results.map((level, j) => [level, this.inverse(j, k)]));
      return g.mul(this.amounts[member], along(g, moves)(this.lnAmount(member)));
    };
    return this.read({ field: "speciesSlope", index: member * this.results.length + k, meaning });
  }

  /** Only a second derivative needs this. The searched unknowns are eliminated last, as the solver does. */
  private inverseAsFormula(j: number, k: number): Node {
    const { model, layout, results } = this;
    const { g } = model;
    const isSearched = (n: number) => +layout.searched.includes(n);
    const order = [...results.keys()].sort((a, b) => isSearched(a) - isSearched(b));
    const unit = (one: number) => order.map((n) => g.node(+(n === one)));
    if (!this.inverseInGraph) {
      const { residuals } = this.equations;
      const columns = order.map((by) => {
        const ofLog = along(g, new Map(results.map((level, n) => [level, g.node(+(n === by))])));
        const amounts = this.amounts.map(
          (one, i) => [one, g.mul(one, ofLog(this.lnAmount(i)))] as const,
        );
        return along(
          g,
          new Map([...order.map((n, place) => [results[n], unit(by)[place]] as const), ...amounts]),
        );
      });
      this.inverseInGraph = eliminate(
        g,
        order.map((row) => columns.map((slope) => slope(residuals[row]))),
      );
    }
    return this.inverseInGraph(unit(k))[order.indexOf(j)];
  }
}
