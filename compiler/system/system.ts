import type { Expr } from "../../dsl/expression.js";
import type { Span } from "../../dsl/source.js";
import type { Combination } from "../canonical/tableau.js";
import { Chemistry, type Cell } from "../chemistry/chemistry.js";
import type { Node } from "../graph/node.js";
import { perMoleRatio, ratio, type Conditions } from "../model/conditions.js";
import type { GroupConstraints, Solution } from "../speciation/group.js";
import { boxTransport } from "../transport/boxes.js";
import { channelTransport } from "../transport/channels.js";
import { columnTransport } from "../transport/column.js";
import { changeBy, stillness } from "../transport/transport.js";
import type { Movement, Transport } from "../transport/transport.js";
import { carriedTotals } from "./carried.js";
import { overHolders } from "../model/holders.js";
import { lowering } from "../model/lowering.js";
import type { Lower, Place } from "../mesh/mesh.js";
import type { Model } from "../model/model.js";
import type { Equations } from "./equations.js";
import { readState } from "./readouts.js";
import { requireSolution, speciateState } from "./state.js";
import { smoothRateOfChange } from "./time.js";
import { Waters } from "./waters.js";

/** The totals, and perhaps the concentrations, as functions of other unknowns than the canonical ones. */
export interface View {
  readonly totals: readonly Node[];
  readonly concentrations?: readonly Node[];
}

/** The network's differential equations in canonical form: its chemistry, and transport around it. */
export class System implements Cell, Equations {
  readonly chemistry = new Chemistry(this);
  readonly waters: Waters;
  readonly state: readonly Node[];
  readonly stateOf: ReadonlyMap<number, number>;
  readonly conditions: Conditions;
  readonly constraints: readonly GroupConstraints[];
  readonly solution: Solution;
  readonly concentrations: readonly Node[];
  private readonly lowerings = new Map<string, Lower>();
  private readonly movements = new Map<number, Movement>();
  private builtEquilibrated?: System;
  private builtTransport?: Transport;
  private builtCarried?: readonly Node[];
  private builtChange?: readonly Node[];

  constructor(
    readonly model: Model,
    private readonly view?: View,
  ) {
    const { g, network, components } = model;
    this.waters = new Waters(model);
    const names = [
      ...components.map((k) => model.totalName(k)),
      ...network.variables.map(({ name }) => name),
    ];
    this.state = names.map((name, k) => g.label(view?.totals[k] ?? g.load("state", k), name));
    this.stateOf = new Map(components.map((species, k) => [species, k]));
    const speciated = speciateState(model, (k) => this.totalOf(k));
    ({
      conditions: this.conditions,
      constraints: this.constraints,
      solution: this.solution,
    } = speciated);
    this.concentrations = (view?.concentrations ?? this.solution.concentrations).map((node, k) =>
      g.label(node, model.shortNames[k]),
    );
    if (!view) requireSolution(model, speciated);
  }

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

  loaded(index: number, place: Place, solids: (species: number) => Node): readonly Node[] {
    return this.waters.loaded(index, place, solids);
  }

  rateOfChange(node: Node, what: string): Node {
    return smoothRateOfChange(this, node, what);
  }

  get transport(): Transport {
    return (this.builtTransport ??= this.buildTransport());
  }

  movement(species: number): Movement {
    let movement = this.movements.get(species);
    const { domain, species: all } = this.model.network;
    // A box that grows gives its new part a share of what stays behind, so it must see a gas too.
    const stays = all[species].phase === "gas" && domain.kind !== "boxes";
    if (!movement)
      this.movements.set(species, (movement = stays ? stillness() : this.transport.move(species)));
    return movement;
  }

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

  formula(species: number): Combination {
    const { groupOf, sites, network } = this.model;
    const formula = [...(groupOf[species].tableau.formulas.get(species) ?? [])];
    return new Map(
      formula.flatMap(([k, count]) =>
        sites.has(k) ? [] : [[k, count * perMoleRatio(network, k, species)]],
      ),
    );
  }

  conversion(reaction: number, component: number): Node {
    const { weight } = this.model.network.reactions[reaction];
    return ratio(this.model, this.lower(weight), this.conditions.weight(component));
  }

  get change(): readonly Node[] {
    return (this.builtChange ??= this.buildChange());
  }

  carried(): readonly Node[] {
    return (this.builtCarried ??= carriedTotals(this));
  }

  uniform(node: Node, at: Span, what: string): Node {
    if (!node.varies) return node;
    const help = "use integral(...) or sample(...) to make one number of it";
    this.model.report.error("varies-in-space", `${what} differs from cell to cell`, at, { help });
    return this.model.g.zero;
  }

  private buildChange(): Node[] {
    const { g, network, components } = this.model;
    const reacted = this.chemistry.change();
    return [
      ...this.carried().map((carried, k) => g.add(reacted.get(components[k]) ?? 0, carried)),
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
