import type { Expr, Total } from "../../dsl/expression.js";
import { partsFirst } from "../../dsl/expressions/walk.js";
import type { Invariant, Network, Phase, Species } from "../../dsl/network.js";
import { differentiator } from "../graph/derivative.js";
import { reachable, type Node } from "../graph/node.js";
import { lowering } from "../model/lowering.js";
import type { Model } from "../model/model.js";
import type { Conditions } from "../model/conditions.js";
import { alkalinityCounts } from "./alkalinity.js";
import type { Totals } from "../canonical/totals.js";
import type { Combination } from "../canonical/tableau.js";

/** A linear combination of concentrations, by species. */
export type Form = ReadonlyMap<number, Node>;

/** A phase, with what exchangers, surfaces and isotherms hold set apart from the other solids. */
export type Pool = Phase | "sorbed";

export const poolOf = ({ phase, isSorbed }: Species): Pool => (isSorbed ? "sorbed" : phase);

/** What is in a pore water, in a water that carries its solids, and in a whole cell. */
export const DISSOLVED: readonly Pool[] = ["water"];
export const SUSPENDED: readonly Pool[] = ["water", "solid", "sorbed"];
export const ALL_PHASES: readonly Pool[] = ["water", "solid", "sorbed", "bed", "gas"];

/**
 * The species whose equilibria may change an invariant, as those of minerals and gases may: what is
 * sorbed, if it counts none of that; and the electron, if it is an alkalinity.
 */
export function exemptionsOf(
  { species, electron }: Network,
  { value }: Invariant,
  form: Form,
): (species: number) => boolean {
  const isOfWater = ![...form.keys()].some((k) => species[k].isSorbed);
  const isAlkalinity =
    electron !== undefined && partsFirst(value).some(({ kind }) => kind === "alkalinity");
  return (k) => (k === electron ? isAlkalinity : isOfWater && species[k].isSorbed === true);
}

/** Totals, alkalinity and other linear expressions, as combinations of the species. */
export class Forms {
  readonly totals: Totals;
  private alkalinities?: ReadonlyMap<number, Node>;

  constructor(
    private readonly model: Model,
    private readonly initial: () => Conditions,
  ) {
    this.totals = model.totals;
  }

  /** Counts of amounts, as a concentration in the unit of the species `reference`. */
  weighted(at: Conditions, counts: Combination | Form, reference: number): Form {
    const { g } = this.model;
    return new Map(
      [...counts].map(([k, count]) => [k, g.mul(count, at.weightRatio(k, reference))]),
    );
  }

  total(at: Conditions, { species, dissolved, at: span }: Omit<Total, "kind">): Form {
    const whole = this.weighted(at, this.totals.countsOf(species, span), species);
    return dissolved ? this.within(whole, DISSOLVED) : whole;
  }

  /** The part of a form that is in the given phases. */
  within(form: Form, phases: readonly Pool[]): Form {
    const { species } = this.model.network;
    return new Map([...form].filter(([k]) => phases.includes(poolOf(species[k]))));
  }

  alkalinity(at: Conditions): Form {
    this.alkalinities ??= alkalinityCounts(this.model, this.initial());
    const [first] = this.alkalinities.keys();
    return this.weighted(at, this.alkalinities, this.model.network.proton ?? first);
  }

  /** The charge of the solutes. */
  charge(at: Conditions): Form {
    const ions = [...this.model.network.species.entries()].filter(
      ([, one]) => one.phase === "water" && one.charge !== 0,
    );
    return this.weighted(
      at,
      new Map(ions.map(([k, { charge }]) => [k, charge])),
      ions[0]?.[0] ?? 0,
    );
  }

  valueOf(form: Form, concentrations: readonly Node[]): Node {
    const { g } = this.model;
    return g.total([...form].map(([k, count]) => g.mul(count, concentrations[k])));
  }

  /** Undefined when the expression is not a linear combination of concentrations. */
  linear(at: Conditions, expr: Expr): Form | undefined {
    const { g, network } = this.model;
    const unknowns = network.species.map((_, k) => g.load("species", k));
    const value = lowering(this.model, at.place, (leaf) => {
      if (leaf.kind === "variable") return at.variable(leaf.index);
      if (leaf.kind === "species") return unknowns[leaf.index];
      if (leaf.kind === "alkalinity") return this.valueOf(this.alkalinity(at), unknowns);
      if (leaf.kind === "total") return this.valueOf(this.total(at, leaf), unknowns);
      return g.node(NaN);
    })(expr);
    const isUnknown = (node: Node) => node.kind === "load" && node.buffer === "species";
    const form = differentiator(g, (node) =>
      node.kind === "load" && isUnknown(node) ? new Map([[node.index, g.one]]) : undefined,
    )(value);
    const curved = reachable(form.values()).some(isUnknown);
    return curved || form.size === 0 || this.model.estimate(value) !== 0 ? undefined : form;
  }
}
