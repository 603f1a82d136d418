// The network's expressions in terms of one PFLOTRAN cell. Its unknowns are the molalities of the
// free primary species and the immobile species in mol/m3 bulk; all else follows from those.

import type { Expr } from "../../../dsl/expression.js";
import type { Network } from "../../../dsl/network.js";
import { Forms } from "../../invariants/forms.js";
import type { Combination, Tableau } from "../../canonical/tableau.js";
import { walk, type Node } from "../../graph/node.js";
import { lowering } from "../../model/lowering.js";
import type { Lower } from "../../mesh/mesh.js";
import { Model } from "../../model/model.js";
import { ionicStrengthOf } from "../../speciation/activity.js";
import { ratio, type Conditions } from "../../model/conditions.js";
import { Inputs } from "./inputs.js";
import { builtInParameters, partsWithin } from "./parameters.js";
import { countsPerMass, densityUnit, secondsIn } from "./units.js";
import { factorIn, factorsOf, poresOf } from "./weights.js";

export const LITRES_PER_M3 = 1000;

export type Role = "primary" | "secondary" | "immobile";

const AMOUNTS: Record<Role, string> = {
  primary: "pri_molal",
  secondary: "sec_molal",
  immobile: "immobile",
};

export class Cell implements Conditions {
  readonly model: Model;
  readonly inputs: Inputs;
  readonly roles: readonly Role[];
  /** By species: a molality, or mol/m3 bulk for an immobile one. */
  readonly amounts: readonly Node[];
  readonly porosity: Node;
  readonly saturation: Node;
  /** Of water, in kg/m3. */
  readonly density: Node;
  readonly builtIn: ReadonlySet<number>;
  /** The value that the deck gives each parameter that an expression has read. */
  readonly parameters = new Map<number, Node>();
  /** Whether the deck gives one, for those that otherwise follow a formula. */
  readonly given = new Map<number, Node>();
  /** Inputs that stand for what a sandbox cannot know, so that their readers can be refused. */
  readonly unknowable: { readonly place: Node; readonly forcing: Node };
  private readonly forms: Forms;
  private readonly time: Node;
  private builtConcentrations?: readonly Node[];
  private readonly activities: Node[] = [];
  private readonly rewritten = new Map<Expr, Expr>();
  private readonly leaves = new Map<Expr, Node>();
  private readonly lowerRewritten: Lower;

  constructor(readonly network: Network) {
    const model = (this.model = new Model({ ...network, domain: { kind: "batch" } }));
    const { g } = model;
    const inputs = (this.inputs = new Inputs(g));
    this.forms = new Forms(model, () => this);
    this.builtIn = builtInParameters(network);
    this.porosity = inputs.add("material_auxvar%porosity", "porosity");
    this.saturation = inputs.add("global_auxvar%sat(1)", "saturation");
    this.density = inputs.add("global_auxvar%den_kg(1)", "water_density");
    this.unknowable = { place: inputs.add(""), forcing: inputs.add("") };
    // PFLOTRAN's steps are implicit, and while it takes one its clock shows the start.
    const elapsed = g.div(inputs.add("(option%time + option%tran_dt)"), secondsIn(network));
    const { from } = network.run;
    this.time = g.label(g.add(elapsed, from ? this.constant(from.value) : 0), "t");
    this.roles = network.species.map(({ phase }, k) => {
      if (phase !== "water") return "immobile";
      return this.tableau(k).components.includes(k) ? "primary" : "secondary";
    });
    this.amounts = network.species.map(({ name }, k) => {
      const role = this.roles[k];
      const label = `${role === "immobile" ? "bulk" : "molal"}_${name}`;
      return inputs.add(`rt_auxvar%${AMOUNTS[role]}(this%id(${k + 1}))`, label);
    });
    this.lowerRewritten = lowering(model, this.place, (leaf) => this.read(leaf));
    this.takeHostProperties();
  }

  get place() {
    return this.model.mesh.origin;
  }

  get concentrations(): readonly Node[] {
    const { g, shortNames } = this.model;
    return (this.builtConcentrations ??= shortNames.map((name, k) =>
      g.label(g.mul(this.amounts[k], this.perAmount(k)), name),
    ));
  }

  /** To mol/m3 bulk/s. Every species is counted in moles, so any one converts the rate for all. */
  conversion(reaction: number): Node {
    const { model, network } = this;
    const { g } = model;
    const { terms, weight } = network.reactions[reaction];
    const [{ species }] = terms;
    const perBulk = g.mul(
      ratio(model, this.weigh(weight), this.weight(species)),
      this.perBulk(species),
    );
    return g.label(g.div(perBulk, secondsIn(network)), "to_mol_per_m3_s");
  }

  /** The value of an expression of parameters alone, as the file gives them. */
  constant(expr: Expr): number {
    return this.model.estimate(this.model.constant(expr));
  }

  tableau(species: number): Tableau {
    return this.forms.totals.tableau(this.model.groupOf[species]);
  }

  /** A species in terms of the unknowns. */
  formula(species: number): Combination {
    return this.tableau(species).formulas.get(species) ?? new Map();
  }

  lower(root: Expr): Node {
    const { rewritten } = this;
    const isDone = (expr: Expr) => rewritten.has(expr);
    walk(root, partsWithin(this.network), isDone, (expr) =>
      rewritten.set(expr, this.rewrite(expr)),
    );
    return this.lowerRewritten(rewritten.get(root) ?? root);
  }

  /** Variables are refused before anything is lowered. */
  variable(): Node {
    return this.unknowable.place;
  }

  weight(species: number): Node {
    return this.weigh(this.network.species[species].weight);
  }

  weightRatio(species: number, reference: number): Node {
    return ratio(this.model, this.weight(species), this.weight(reference));
  }

  weigh(weight: Expr): Node {
    const { g } = this.model;
    const factors = [...factorsOf(weight)].map(([factor, expr]) => {
      if (factor === "water") return this.waterContent();
      return factor === "solid" ? this.solidFraction() : this.lower(expr);
    });
    return g.fold("mul", factors, 1);
  }

  /** The mol/m3 bulk that a concentration of 1 is. */
  perBulk(species: number): Node {
    const { g } = this.model;
    const declared = this.network.species[species];
    const factors = factorsOf(declared.weight);
    const share = factors.has("solid") ? this.solidFraction() : this.waterContent();
    const dry = factors.get("solidDensity");
    const perMass = dry ? g.div(this.lower(dry), densityUnit(this.network)) : this.density;
    return g.mul(share, g.div(countsPerMass(declared) ? perMass : LITRES_PER_M3, declared.molar));
  }

  /** The concentration that 1 of the species' `amounts` is. */
  perAmount(species: number): Node {
    const { g } = this.model;
    const declared = this.network.species[species];
    if (this.roles[species] === "immobile") return g.div(1, this.perBulk(species));
    if (countsPerMass(declared)) return g.node(declared.molar);
    return g.mul(declared.molar / LITRES_PER_M3, this.density);
  }

  private waterContent(): Node {
    const { g } = this.model;
    return g.label(g.mul(this.porosity, this.saturation), "water_content");
  }

  private solidFraction(): Node {
    const { g } = this.model;
    return g.label(g.sub(1, this.porosity), "solid_fraction");
  }

  /** Where an expression reads one of these by name, it gets PFLOTRAN's value. */
  private takeHostProperties(): void {
    const { network, rewritten } = this;
    const { porosity, waterContent } = poresOf(network);
    const density = factorIn(network, "waterDensity");
    if (waterContent) rewritten.set(waterContent, this.leaf(this.waterContent()));
    if (porosity) rewritten.set(porosity, this.leaf(this.porosity));
    if (density)
      rewritten.set(density, this.leaf(this.model.g.mul(this.density, densityUnit(network))));
  }

  /** An expression that `lowering` hands back to `read`. */
  private leaf(node: Node): Expr {
    const leaf: Expr = { kind: "variable", index: this.leaves.size };
    this.leaves.set(leaf, node);
    return leaf;
  }

  private rewrite(expr: Expr): Expr {
    const part = (other: Expr) => this.rewritten.get(other) ?? other;
    switch (expr.kind) {
      case "apply":
      case "unknown":
        return { ...expr, args: expr.args.map(part) };
      case "named":
        return { ...expr, of: part(expr.of) };
      case "parameter":
        return this.leaf(this.parameter(expr.index));
      case "time":
        return this.leaf(this.time);
      case "forcing":
        return this.leaf(this.unknowable.forcing);
      case "position":
      case "thickness":
      case "inside":
        return this.leaf(this.unknowable.place);
      default:
        return expr;
    }
  }

  /** Its formula has been rewritten by now. */
  private parameter(index: number): Node {
    const { model, inputs, parameters, given } = this;
    const { g } = model;
    const { name, value } = this.network.parameters[index];
    if (this.builtIn.has(index)) return g.node(this.constant(value));
    const own = parameters.get(index) ?? inputs.add(`p(${index + 1})`);
    parameters.set(index, own);
    const formula = this.lower(value);
    if (formula.kind === "constant") return g.label(own, name);
    const isGiven = given.get(index) ?? inputs.add(`this%given(${index + 1})`);
    given.set(index, isGiven);
    return g.label(g.select(g.lt(0, isGiven), own, formula), name);
  }

  private activity(k: number): Node {
    const role = this.roles[k];
    if (!this.network.activity || role === "immobile") return this.concentrations[k];
    const coefficient = `rt_auxvar%${role.slice(0, 3)}_act_coef(this%id(${k + 1}))`;
    return (this.activities[k] ??= this.model.g.mul(
      this.concentrations[k],
      this.inputs.add(coefficient, `gamma_${this.network.species[k].name}`),
    ));
  }

  private read(expr: Expr): Node {
    const { model, forms, network } = this;
    const { g } = model;
    const all = this.concentrations;
    switch (expr.kind) {
      case "species":
        return all[expr.index];
      case "activity":
        return this.activity(expr.species);
      case "total":
        return forms.valueOf(forms.total(this, expr), all);
      case "alkalinity":
        return g.label(forms.valueOf(forms.alkalinity(this), all), "alkalinity");
      case "ionicStrength":
        return ionicStrengthOf(model, this, all);
      case "pH": {
        const proton = network.proton ?? 0;
        const molar = g.div(this.activity(proton), network.species[proton].molar);
        return g.label(g.neg(g.apply("log10", molar)), "pH");
      }
      default:
        return this.leaves.get(expr) ?? this.unknowable.place;
    }
  }
}
