import type { Operator } from "../math/operators.js";
import type { Span } from "./source.js";

/**
 * A checked expression in the network's coherent units, with functions inlined and loops unrolled.
 * Parts are shared, so it is a graph without cycles, and it can be too deep to walk by recursion.
 * An `index` points into the list of the same name in the `Network`.
 */
export type Expr =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "parameter" | "species" | "variable" | "forcing"; readonly index: number }
  | { readonly kind: "time" }
  | { readonly kind: "position" }
  /** The cell's vertical extent: the depth of a box or a channel, a column cell's thickness. */
  | { readonly kind: "thickness" }
  /** 1 in the box or channel with this index, else 0. */
  | { readonly kind: "inside"; readonly index: number }
  /** One that `isGuard` only keeps a formula of Stoich's own in range, and is no switch of the model. */
  | {
      readonly kind: "apply";
      readonly operator: Operator;
      readonly args: readonly Expr[];
      readonly isGuard?: boolean;
    }
  /** A `let`, a call or a property of the domain; the name serves generated code and messages. */
  | { readonly kind: "named"; readonly name: string; readonly of: Expr; readonly at: Span }
  | Solved
  | ChemicalReadout
  | ProcessReadout
  | SpatialReadout;

/** One of a system's unknowns, or how often the residual of a lone one crosses zero between its bounds. */
export interface Solved {
  readonly kind: "unknown";
  readonly system: ImplicitSystem;
  readonly part: number | "crossings";
  /** What each of the system's `inputs` stands for here. */
  readonly args: readonly Expr[];
}

/** Its expressions are operations on its `inputs` and on each unknown's `self`, and on nothing else. */
export interface ImplicitSystem {
  readonly unknowns: readonly ImplicitUnknown[];
  readonly inputs: readonly Expr[];
}

export interface ImplicitUnknown {
  readonly name: string;
  readonly self: Expr;
  readonly start: Expr;
  readonly min?: Expr;
  readonly max?: Expr;
  /** The left side of its equation less the right. */
  readonly residual: Expr;
  readonly at: Span;
}

/** In the species' own unit. */
export interface Total {
  readonly kind: "total";
  readonly species: number;
  /** Whether it leaves out what is sorbed. */
  readonly dissolved?: boolean;
  readonly at: Span;
}

export type ChemicalReadout =
  | Total
  /** In the species' own unit. */
  | { readonly kind: "activity"; readonly species: number; readonly at: Span }
  /** In the unit of `Network.proton`, or of the dissolved species where H+ is fixed. */
  | { readonly kind: "alkalinity"; readonly at: Span }
  /** Of a sum of species. */
  | { readonly kind: "delta"; readonly isotope: number; readonly of: Expr; readonly at: Span }
  /** `ionicStrength` is a plain number of mol/L (or mol/kg). `pH` needs `Network.proton`. */
  | { readonly kind: "pH" | "ionicStrength" | "waterActivity"; readonly at: Span };

export type ProcessReadout =
  /** The net rate of an equilibrium, per its `weight`. A reaction's rate is simply inlined. */
  | { readonly kind: "equilibriumRate"; readonly index: number; readonly at: Span }
  | {
      readonly kind: "contribution";
      /** A reaction, transport, or the `conditions`: all that the time and the variables move. */
      readonly source: number | "transport" | "conditions";
      readonly of: Expr;
      readonly at: Span;
    };

export type Side = "above" | "below" | "upstream" | "downstream";

export type SpatialReadout =
  /**
   * The flux of a linear combination of species across one end, positive along x. It is an amount
   * (concentration times `Species.weight`) per area and time in a column, per time in a channel.
   */
  | { readonly kind: "flux"; readonly end: "start" | "end"; readonly of: Expr; readonly at: Span }
  | { readonly kind: "integral"; readonly of: Expr; readonly at: Span }
  /**
   * An integral over what lies to one side: over the depth of all that is above or below the cell,
   * or over x from its centre to one end of its channel.
   */
  | { readonly kind: "beyond"; readonly side: Side; readonly of: Expr; readonly at: Span }
  /** In named boxes, `place` picks the box and `position` is absent. */
  | {
      readonly kind: "sample";
      readonly of: Expr;
      readonly position?: Expr;
      readonly place: number;
      readonly at: Span;
    };

/** An expression and where the user wrote it. */
export interface Located {
  readonly value: Expr;
  readonly at: Span;
}

export function partsOf(expr: Expr): readonly Expr[] {
  if ("args" in expr) return expr.args;
  if (expr.kind === "sample" && expr.position) return [expr.of, expr.position];
  return "of" in expr ? [expr.of] : [];
}
