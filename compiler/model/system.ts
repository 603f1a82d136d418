import type { Expr } from "../../dsl/expression.js";
import type { Span } from "../../dsl/source.js";
import { locationOf } from "../../dsl/source.js";
import type { Node } from "../graph/node.js";
import { conditionsAt, ratio, type Conditions } from "../speciation/conditions.js";
import { deficitsOf, requireSmallDeficit } from "../speciation/deficits.js";
import { solve, type Settlement, type Solution } from "../speciation/solution.js";
import { boxTransport } from "../transport/boxes.js";
import { channelTransport } from "../transport/channels.js";
import { columnTransport } from "../transport/column.js";
import { changeBy, stillness } from "../transport/transport.js";
import type { Movement, Surroundings, Transport } from "../transport/transport.js";
import { overHolders } from "./holders.js";
import { lowering, type Lower, type Place } from "./lowering.js";
import type { Model } from "./model.js";
import { readState } from "./readouts.js";
import { smoothRateOfChange } from "./time.js";
import { Waters } from "./waters.js";

/** What a reaction does to one state: `count * ratio * rate`. */
export interface Effect {
  readonly state: number;
  readonly count: Node;
  readonly ratio: Node;
}

/** The totals, and perhaps the concentrations, as functions of other unknowns than the canonical ones. */
export interface View {
  readonly totals: readonly Node[];
  readonly concentrations?: readonly Node[];
}

export function conditionsOfState(model: Model): Conditions {
  const { g, components, mesh } = model;
  const places = new Map(components.map((species, k) => [species, k]));
  return conditionsAt(model, mesh.centres, {
    variable: (k) => g.load("state", components.length + k),
    species: (k) => (model.isKinetic(k) ? g.load("state", places.get(k) ?? 0) : undefined),
  });
}

/** The network's differential equations in canonical form, in terms of the integrated state. */
export class System implements Surroundings {
  readonly waters: Waters;
  /** The components' totals, then the variables. */
  readonly state: readonly Node[];
  readonly stateOf: ReadonlyMap<number, number>;
  readonly conditions: Conditions;
  readonly settlements: readonly Settlement[];
  readonly solution: Solution;
  readonly concentrations: readonly Node[];
  private readonly lowerings = new Map<string, Lower>();
  private readonly movements = new Map<number, Movement>();
  private builtEquilibrated?: System;
  private builtTransport?: Transport;
  private builtChange?: readonly Node[];

  constructor(
    readonly model: Model,
    private readonly view?: View,
  ) {
    const { g, network, components } = model;
    this.waters = new Waters(model);
    this.state = this.stateNames().map((name, k) =>
      g.label(view?.totals[k] ?? g.load("state", k), name),
    );
    this.stateOf = new Map(components.map((species, k) => [species, k]));
    this.conditions = conditionsOfState(model);
    this.settlements = model.groups.map((group) => ({
      tableau: group.tableau,
      totals: new Map(group.tableau.components.map((k) => [k, this.totalOf(k)])),
      deficits: deficitsOf(model, this.conditions, group),
    }));
    this.solution = solve(model, this.conditions, this.settlements);
    this.concentrations = (view?.concentrations ?? this.solution.concentrations).map((node, k) =>
      g.label(node, network.species[k].name),
    );
    if (view) return;
    for (const k of this.settlements.flatMap(({ deficits }) => deficits ?? []))
      requireSmallDeficit(model, this.conditions, k, this.totalOf(k), this.concentrations);
  }

  /** The same equations with the concentrations as functions of the totals, so that they re-equilibrate. */
  get equilibrated(): System {
    const { model, view } = this;
    return view?.concentrations
      ? (this.builtEquilibrated ??= new System(model, { totals: view.totals }))
      : this;
  }

  stateNames(): string[] {
    const { components, network } = this.model;
    const nameOf = (k: number) => network.species[k].name;
    return [
      ...components.map((k) => (this.model.isKinetic(k) ? nameOf(k) : `total(${nameOf(k)})`)),
      ...network.variables.map(({ name }) => name),
    ];
  }

  totalOf(component: number): Node {
    return this.state[this.stateOf.get(component) ?? 0];
  }

  lower = (expr: Expr, place: Place = this.model.mesh.centres): Node => {
    const key = `${place.position.id} ${place.region.id}`;
    let lower = this.lowerings.get(key);
    if (!lower) {
      const { mesh, steepness } = this.model;
      const extras = place === mesh.centres ? { steepness } : {};
      lower = lowering(this.model, place, (leaf) => readState(this, leaf), extras);
      this.lowerings.set(key, lower);
    }
    return lower(expr);
  };

  water(index: number, place: Place): readonly Node[] {
    return this.waters.water(index, place);
  }

  rateOfChange(node: Node, what: string): Node {
    return smoothRateOfChange(this, node, what);
  }

  get transport(): Transport {
    return (this.builtTransport ??= this.buildTransport());
  }

  movement(species: number): Movement {
    let movement = this.movements.get(species);
    if (!movement) this.movements.set(species, (movement = this.transport.move(species)));
    return movement;
  }

  /** The rate at which transport alone changes a species' concentration. */
  transported(species: number): Node {
    return changeBy(this.model.g, this.movement(species), this.concentrations[species]);
  }

  /** Sums a value of each species into one for each component's total. */
  totals(valueOf: (species: number) => Node, at = this.conditions): Node[] {
    return overHolders(this.model, at, (k, weight) => this.model.g.mul(weight, valueOf(k)));
  }

  /** The state at the start; NaN where the initial water cannot exist. */
  initialState(): Node[] {
    const { g, network } = this.model;
    const { waters } = this;
    const { concentrations, physical } = waters.initial();
    return [
      ...this.totals((k) => concentrations[k], waters.start).map((total) =>
        g.select(physical, total, NaN),
      ),
      ...network.variables.map((_, k) => waters.start.variable(k)),
    ];
  }

  rate(reaction: number): Node {
    const { name, equation, rate, at } = this.model.network.reactions[reaction];
    return this.model.g.label(this.lower(rate), name, `${name}: ${equation}   (${locationOf(at)})`);
  }

  effects(reaction: number): Effect[] {
    const { model } = this;
    const { g } = model;
    const { terms, weight } = model.network.reactions[reaction];
    const counts = new Map<number, Node>();
    for (const { species, coefficient } of terms) {
      for (const [component, times] of model.groupOf[species].tableau.formulas.get(species) ?? []) {
        counts.set(
          component,
          g.add(counts.get(component) ?? 0, g.mul(times, this.lower(coefficient))),
        );
      }
    }
    return [...counts]
      .filter(([, count]) => count !== g.zero)
      .map(([k, count]) => ({
        state: this.stateOf.get(k) ?? 0,
        count,
        ratio: ratio(model, this.lower(weight), this.conditions.weight(k)),
      }));
  }

  /** The rate of change of each state. */
  get change(): readonly Node[] {
    return (this.builtChange ??= this.buildChange());
  }

  /** What moves each component's total other than reactions. */
  carried(): Node[] {
    const { g } = this.model;
    // Where the phases' volumes shift, so do the weights with which a total adds its species.
    return overHolders(this.model, this.conditions, (k, weight) =>
      g.add(
        g.mul(weight, this.transported(k)),
        g.mul(this.rateOfChange(weight, "the volume of a phase"), this.concentrations[k]),
      ),
    );
  }

  /** A value that must be the same in every cell. */
  uniform(node: Node, at: Span, what: string): Node {
    if (!node.varies) return node;
    const help = "use integral(...) or sample(...) to make one number of it";
    this.model.problems.error("varies-in-space", at, `${what} differs from cell to cell`, help);
    return this.model.g.zero;
  }

  /** Rates with the same phase ratio and coefficient are added before they are scaled. */
  private buildChange(): Node[] {
    const { g, network, components } = this.model;
    const sorted = components.map(() => new Map<Node, Map<Node, Node[]>>());
    network.reactions.forEach((_, reaction) => {
      const rate = this.rate(reaction);
      for (const { state, count, ratio } of this.effects(reaction)) {
        const byCount = sorted[state].get(ratio) ?? new Map<Node, Node[]>();
        const negative =
          count.kind === "constant"
            ? count.value < 0
            : count.kind === "apply" && count.operator === "neg";
        const size = negative ? g.neg(count) : count;
        const rates = byCount.get(size) ?? [];
        rates.push(negative ? g.neg(rate) : rate);
        sorted[state].set(ratio, byCount.set(size, rates));
      }
    });
    const reacted = sorted.map((byRatio) =>
      g.total(
        [...byRatio].map(([ratio, byCount]) =>
          g.mul(ratio, g.total([...byCount].map(([size, rates]) => g.mul(size, g.total(rates))))),
        ),
      ),
    );
    return [
      ...this.carried().map((carried, k) => g.add(reacted[k], carried)),
      ...network.variables.map(({ rate }) => this.lower(rate)),
    ];
  }

  private buildTransport(): Transport {
    const { g, network } = this.model;
    switch (network.domain.kind) {
      case "batch":
        return { size: g.one, move: stillness };
      case "boxes":
        return boxTransport(this, network.domain.boxes);
      case "column":
        return columnTransport(this, network.domain);
      case "channels":
        return channelTransport(this, network.domain.channels);
    }
  }
}
