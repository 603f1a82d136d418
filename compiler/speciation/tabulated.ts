// Hands groups to the solver of math/speciation.ts, as one problem. The graph holds only what goes in
// and what is read of the result, so compiling costs no more than the tableau has entries.

import { BY_ACTIVITY, BY_CONCENTRATION, BY_TOTAL } from "../../math/speciation.js";
import { along, slopeOf } from "../graph/derivative.js";
import { eliminate } from "../graph/elimination.js";
import type { Answer, Call, Equations, Node } from "../graph/node.js";
import type { Conditions } from "../model/conditions.js";
import type { Model } from "../model/model.js";
import { ionicStrengthOf, lnActivityCoefficient } from "./activity.js";
import { isGiven, MIN_IONIC_STRENGTH } from "./group.js";
import type { GroupConstraints, Search, Solution } from "./group.js";
import { layOut, type Layout } from "./layout.js";
import { problemFor } from "./problem.js";

/** One call of the solver, and the equations that give the derivatives of what it finds. */
class Tabulated implements Call {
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
    const { g, shortNames } = model;
    ({ sizes: this.sizes, fields: this.fields } = problemFor(model, at, layout, background));
    this.read = g.call(this);
    const names = [
      ...layout.unknowns.map(({ component }) => shortNames[component]),
      "ionic_strength",
    ];
    for (const [index, name] of names.entries())
      this.results.push(g.label(this.read({ field: "level", index }), `ln_${name}`));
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
    const { species } = this.layout.members[member];
    const level = this.results[this.results.length - 1];
    const meaning = () => this.lnGamma(species);
    const slopeMeaning = () => slopeOf(this.model.g, meaning(), level);
    const through = () =>
      [this.read({ field: "gammaSlope", index: member, meaning: slopeMeaning }), level] as const;
    return this.read({ field: "lnGamma", index: member, meaning, through });
  }

  private lnAmount(member: number): Node {
    const { g, network } = this.model;
    const { species, isDeficit, formation, shift, entries } = this.layout.members[member];
    const constants = [...formation].map(([e, times]) =>
      g.mul(times, this.at.lower(network.equilibria[e].lnK)),
    );
    const powers = entries.map(({ unknown, order }) => g.mul(order, this.results[unknown]));
    return g.sub(g.total([...constants, shift, ...powers]), isDeficit ? 0 : this.lnGamma(species));
  }

  /** What the solver's matrix is the derivative of. */
  private residuals(): Node[] {
    const { model, layout, results, amounts } = this;
    const { g } = model;
    const weighted = (weights: readonly Node[]) =>
      g.total(weights.map((w, i) => g.mul(w, amounts[i])));
    const terms = layout.unknowns.map((): Node[] => []);
    layout.members.forEach(({ entries }, i) =>
      entries.forEach(({ unknown, count }) => terms[unknown].push(g.mul(count, amounts[i]))),
    );
    const ofComponents = layout.unknowns.map(({ component, role, given, isSigned }, j) => {
      if (role === BY_ACTIVITY) return g.sub(results[j], given);
      if (role === BY_CONCENTRATION)
        return g.sub(results[j], g.add(given, this.lnGamma(component)));
      const sum = layout.sums.find(({ unknown }) => unknown === j);
      if (sum) return g.sub(weighted(sum.weights), given);
      return g.sub(g.total(terms[j]), isSigned ? given : g.max(given, 0));
    });
    if (!model.network.activity) return [...ofComponents, results[ofComponents.length]];
    const ofIons = weighted(layout.members.map(({ strengthWeight }) => strengthWeight));
    return [...ofComponents, g.sub(g.add(ofIons, this.background), this.strength)];
  }

  private isCoupled(j: number | undefined, k: number): boolean {
    const { unknowns, sums } = this.layout;
    if (this.model.network.activity || sums.length > 0) return true;
    return j !== undefined && unknowns[j]?.group === unknowns[k]?.group;
  }

  private inverse(j: number, k: number): Node {
    if (!this.isCoupled(j, k)) return this.model.g.zero;
    const index = j * this.results.length + k;
    return this.read({ field: "inverse", index, meaning: () => this.inverseAsFormula(j, k) });
  }

  private slope(member: number, k: number): Node {
    const { g } = this.model;
    if (!this.isCoupled(this.layout.members[member].entries.at(0)?.unknown, k)) return g.zero;
    const meaning = () => {
      const moves = new Map(this.results.map((level, j) => [level, this.inverse(j, k)]));
      return g.mul(this.amounts[member], along(g, moves)(this.lnAmount(member)));
    };
    return this.read({ field: "slope", index: member * this.results.length + k, meaning });
  }

  /** Only a second derivative needs this. The searched unknowns are eliminated last, as the solver does. */
  private inverseAsFormula(j: number, k: number): Node {
    const { model, layout, results } = this;
    const { g } = model;
    const isSearched = (n: number) => +layout.sums.some(({ unknown }) => unknown === n);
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

export function solveFromTables(
  model: Model,
  at: Conditions,
  groups: readonly GroupConstraints[],
  searches: readonly Search[],
): Solution {
  const { g, network } = model;
  const isSolved = (group: GroupConstraints) =>
    !isGiven(group) || searches.some(({ component }) => group.tableau.formulas.has(component));
  const concentrations = network.species.map(() => g.zero);
  for (const group of groups.filter((one) => !isSolved(one)))
    for (const [k, value] of [...group.totals, ...(group.concentrations ?? [])])
      concentrations[k] = value;
  const layout = layOut(model, at, groups.filter(isSolved), searches, concentrations);
  const background = network.activity
    ? g.add(ionicStrengthOf(model, at, concentrations), MIN_IONIC_STRENGTH)
    : g.zero;
  const solved = new Tabulated(model, at, layout, background);
  const { read, amounts, strength } = solved;
  const places = new Map(
    layout.members.flatMap(({ species, isDeficit }, i) => (isDeficit ? [] : [[species, i]])),
  );
  const lnGamma = model.shortNames.map((name, k) => {
    const member = network.activity && places.get(k);
    return g.label(
      member === undefined ? solved.lnGamma(k) : solved.foundLnGamma(member),
      `ln_gamma_${name}`,
    );
  });

  layout.members.forEach(({ species, isDeficit, share, entries }, index) => {
    if (isDeficit) return;
    const kept = entries.flatMap(({ unknown, order }) =>
      order > 0 ? layout.unknowns[unknown].kept : [],
    );
    const meaning = () => {
      const own = layout.unknowns.find(
        (one) => one.own === index && one.role === BY_TOTAL && !one.isSigned,
      );
      const left = kept.reduce(g.mul, amounts[index]);
      return own ? g.select(g.lt(own.given, 0), own.given, left) : left;
    };
    const amount = kept.every((one) => one === g.one)
      ? amounts[index]
      : g.traces.restore(read({ field: "concentration", index, meaning }), amounts[index]);
    concentrations[species] = g.div(amount, share);
  });
  for (const { component, held } of layout.unknowns) if (held) concentrations[component] = held;
  return {
    concentrations,
    lnGamma,
    ionicStrength: network.activity && strength,
    isChecked: searches.length === 0,
  };
}
