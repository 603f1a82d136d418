import type { Moment } from "./dates.js";
import type { Domain } from "./domain.js";
import type { Expr, Located, Total } from "./expression.js";
import type { Span } from "./source.js";

/**
 * A checked network: what the language hands to the compiler. All values are in one coherent system
 * of units, in which the declared time, length and concentration units are 1.
 */
export interface Network {
  readonly name: string;
  readonly description?: string;
  /** The declared units, for printing; empty in a file without units. */
  readonly units: { readonly time: string; readonly length: string };
  /** The date of t = 0, from which dates in tables are counted. */
  readonly startDate?: Moment;
  /** Without the `fixed` ones, whose values are inlined. */
  readonly species: readonly Species[];
  /** The index of H+, when it is a species. */
  readonly proton?: number;
  /** Where H+ is `fixed`: its concentration in mol/L (or mol/kg). */
  readonly fixedProton?: Expr;
  /** The index of `e-`, where it is an electron with an activity alone. */
  readonly electron?: number;
  readonly sorbents: readonly Sorbent[];
  readonly isotopes: readonly Isotope[];
  readonly variables: readonly Variable[];
  /** Expressions hold their own equations, so this is only a list of what the file declares. */
  readonly unknowns: readonly { readonly name: string; readonly at: Span }[];
  readonly parameters: readonly Parameter[];
  readonly forcings: readonly Forcing[];
  readonly reactions: readonly Reaction[];
  /** Those of the file's `equilibrium` statements, then those with other phases. */
  readonly equilibria: readonly Equilibrium[];
  /** The species that `components` lists, if the file has that statement. */
  readonly components?: { readonly species: readonly number[]; readonly at: Span };
  readonly invariants: readonly Invariant[];
  /** Each element, and `charge`, that `conserve` lists, as a count for each species. */
  readonly elements: readonly Conserved[];
  /** Absent for an ideal solution. */
  readonly activity?: ActivityModel;
  readonly waters: readonly Composition[];
  readonly initial: InitialState;
  readonly domain: Domain;
  readonly events: readonly NetworkEvent[];
  readonly run: RunSettings;
  /** The file's outputs, or the default ones. */
  readonly outputs: readonly Output[];
  readonly requirements: readonly Requirement[];
  /** The `network` statement, or the start of the file. */
  readonly at: Span;
}

/** A value `v` in this unit is `v * scale + offset` in the coherent units. */
export interface Unit {
  readonly label: string;
  readonly scale: number;
  readonly offset: number;
}

/** A gas is counted like a solute, but the water does not carry it. */
export type Phase = "water" | "solid" | "bed" | "gas";

export interface Species {
  /** In its canonical spelling: `Fe+2` for `Fe++`. */
  readonly name: string;
  readonly phase: Phase;
  readonly unit: Unit;
  /** Of how much of it the domain holds: per area in a column, and per volume in a batch. */
  readonly amount: Unit;
  readonly charge: number;
  /** The water's temperature, which moves like a solute but leaves with what evaporates. */
  readonly temperature?: boolean;
  /**
   * What the species is counted per, in one bulk volume: concentration times weight is an amount
   * per bulk volume. Species that are counted per the same thing share one `Expr` object.
   */
  readonly weight: Expr;
  /** The concentration that is 1 mol/L (or mol/kg); 1 in a file without units, NaN for a mass. */
  readonly molar: number;
  /** For one that is counted by mass and has a `molar_mass`: how much of it is one mole. */
  readonly perMole?: number;
  /** The concentration at which its activity is 1, for the electron and the species of a site. */
  readonly standard?: Expr;
  /** Whether an exchanger, a surface or an isotherm holds it. */
  readonly isSorbed?: boolean;
  /** For an exchange species that has an activity coefficient: the charge that this is reckoned with. */
  readonly ionCharge?: number;
  /** The part of another species that is one isotope, over that isotope's share in its standard. */
  readonly heavy?: { readonly of: number; readonly isotope: number; readonly atoms: Expr };
  readonly diffusion?: Expr;
  readonly irrigation?: Expr;
  /** The ion's size in ångström, for the Debye-Hückel model. An ion with none follows Davies. */
  readonly size?: Expr;
  /** Its own B-dot in the Debye-Hückel model. A neutral species with one has log γ = bdot I. */
  readonly bdot?: Expr;
  /**
   * A dissolved gas without a `bdot` may follow Drummond (1981) in the Debye-Hückel model:
   * ln γ = drummondLinear I - drummondSaturating I / (1 + I).
   */
  readonly drummondLinear?: Expr;
  readonly drummondSaturating?: Expr;
  /** What one of it adds to the alkalinity, where a database says so. */
  readonly alkalinity?: number;
  /** A solid's sinking velocity in a box or a channel, and the `bed` species that it becomes. */
  readonly settling?: { readonly velocity: Expr; readonly to?: number };
  readonly at: Span;
}

/** An exchanger or a surface. */
export interface Sorbent {
  readonly kind: "exchanger" | "surface";
  readonly name: string;
  /** Each type of site. Its total is given, in the unit of its master species, and is no state. */
  readonly sites: readonly { readonly master: number; readonly amount: Expr }[];
  readonly species: readonly number[];
  /** The charge of its diffuse layer is `layer` √I 2 sinh(F ψ / 2 R T), counted like its first site. */
  readonly layer?: Expr;
  readonly at: Span;
}

export interface Isotope {
  readonly name: string;
  /** Heavy over light, at a delta of 0. */
  readonly standard: Expr;
  readonly at: Span;
}

/** What each species holds of something that `conserve` lists, or of an isotope. */
export interface Conserved {
  readonly name: string;
  readonly counts: readonly Expr[];
  /** The unit of its stock, where that is not the unit of the species that hold it. */
  readonly amount?: Unit;
}

export interface Variable {
  readonly name: string;
  readonly unit: Unit;
  readonly initial: Expr;
  readonly rate: Expr;
  readonly at: Span;
}

export interface Parameter {
  readonly name: string;
  readonly description?: string;
  /** The unit that it is shown in, which a reader would give its value. */
  readonly unit: Unit;
  /** A constant of other parameters. */
  readonly value: Expr;
  /** Its value, directly or through another parameter, is built into the network. */
  readonly structural: boolean;
  readonly at: Span;
}

export interface Forcing {
  readonly name: string;
  readonly unit: Unit;
  /** Strictly increasing. */
  readonly times: readonly number[];
  readonly values: readonly number[];
  readonly interpolate: "linear" | "step";
  readonly period?: number;
  readonly at: Span;
}

export interface Reaction {
  readonly name: string;
  /** As written, on one line. */
  readonly equation: string;
  /** Negative on the left. A species on both sides has two terms; fixed species have none. */
  readonly terms: readonly { readonly species: number; readonly coefficient: Expr }[];
  /** A species changes at `coefficient * rate * weight / species.weight`. */
  readonly rate: Expr;
  readonly weight: Expr;
  readonly at: Span;
}

export interface Equilibrium {
  readonly name: string;
  readonly equation: string;
  /** Net coefficients, negative on the left and never zero; fixed species have none. */
  readonly terms: readonly { readonly species: number; readonly coefficient: number }[];
  /** The powers in its law of mass action, where they are not the coefficients of `terms`. */
  readonly orders?: Equilibrium["terms"];
  /** Where it is with a phase that is no part of a water, nor of any `total`. */
  readonly across?: OtherPhase;
  /** For an isotherm: what is sorbed, which reads the solute. Its `lnK` only stands in for their ratio. */
  readonly sorbed?: Expr;
  /** The net coefficient of H2O, where the solutes settle its activity. `lnK` then leaves that out. */
  readonly water?: number;
  /** The net coefficient of H+, whether it is a species or fixed. */
  readonly protons: number;
  /** Σ coefficient · ln(activity) over `orders` or `terms`, with the fixed species' values moved into it. */
  readonly lnK: Expr;
  /** The same at 25 °C and without fixed solutes other than H+, for the zero level of alkalinity. */
  readonly standardLnK: Expr;
  /** What its net rate is counted per. */
  readonly weight: Expr;
  readonly at: Span;
}

/**
 * In the law of mass action, a mineral or a bubble's gas stands for its saturation. The mineral is
 * there only where that is 1, and the bubble where those of its gases add up to 1.
 */
export type OtherPhase =
  | { readonly kind: "supply" }
  | { readonly kind: "headspace"; readonly species: number }
  | { readonly kind: "mineral" | "bubble"; readonly species: number; readonly name: string };

/** The compiler checks that it is linear and that no equilibrium changes it. */
export interface Invariant extends Located {
  readonly name: string;
  readonly unit: Unit;
  /** The unit of its stock in the whole domain. */
  readonly amount: Unit;
}

/**
 * For a dissolved ion of charge z at ionic strength I, Davies has log γ = -A z² (√I/(1+√I) - 0.3 I)
 * and Debye-Hückel has log γ = -A z² √I/(1 + B size √I) + bdot I.
 */
export interface ActivityModel {
  readonly kind: "davies" | "debye_huckel";
  readonly A: Expr;
  readonly B: Expr;
  readonly bdot: Expr;
  /** Ionic strength of ions that the network leaves out, as a plain number of mol/L. */
  readonly background: Expr;
  readonly at: Span;
}

/** Its values depend on parameters, time and place, never on the state. */
export interface Composition {
  readonly name: string;
  readonly entries: readonly CompositionEntry[];
  readonly deltas: readonly DeltaEntry[];
  readonly at: Span;
}

/** `delta(isotope, of) = value`, where `of` is a sum of species. */
export interface DeltaEntry extends Located {
  readonly isotope: number;
  readonly of: Expr;
}

export interface InitialState extends Composition {
  /** The water of `initial = name`. */
  readonly water?: {
    readonly name: string;
    /** How many of the first entries are the water's. */
    readonly entries: number;
    readonly deltas: number;
    /** Whether the domain uses it too. */
    readonly flows: boolean;
    /** For each box, or for the whole domain: whether its solids stay when the water moves. */
    readonly porous: readonly boolean[];
  };
}

export type CompositionEntry = Located & {
  /** What settles a total or the pH, in place of a value. */
  readonly by?: { readonly kind: "balance" } | Saturation;
} & (
    | Total
    | { readonly kind: "free"; readonly species: number }
    | { readonly kind: "invariant"; readonly invariant: number }
    | { readonly kind: "pH" }
    | { readonly kind: "pe" }
  );

/** That the solutes of a solubility meet its law of mass action. */
export interface Saturation extends Pick<Equilibrium, "name" | "terms" | "lnK" | "water"> {
  readonly kind: "saturated";
}

export interface NetworkEvent {
  /** `at` holds a time that depends on parameters alone, `when` a condition. */
  readonly trigger: Located & { readonly kind: "at" | "when" };
  /** Every value is read from the state before the event. */
  readonly parameters: readonly (Located & { readonly index: number })[];
  readonly variables: readonly (Located & { readonly index: number })[];
  /** Totals that these leave unsettled keep their values. */
  readonly entries: readonly CompositionEntry[];
  readonly deltas: readonly DeltaEntry[];
  readonly at: Span;
}

/** Each time depends on parameters alone. */
export interface RunSettings {
  readonly from?: Located;
  readonly until?: Located;
  readonly every?: Located;
  readonly spinup?:
    | { readonly kind: "steady" }
    | { readonly kind: "periodic"; readonly period: Located }
    | { readonly kind: "duration"; readonly duration: Located };
}

/** Its value is the number to print, already converted to `unit`. */
export interface Output extends Located {
  readonly name: string;
  readonly unit: string;
  /** A default output that is left out, with a warning, where it has no value. */
  readonly optional?: boolean;
}

/** A condition that must hold in every cell, for whatever values the parameters are given. */
export interface Requirement {
  readonly holds: Expr;
  readonly message: string;
  readonly at: Span;
}
