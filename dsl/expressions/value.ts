import type { Expr } from "../expression.js";
import type { Unit } from "../network.js";
import type { Bindings } from "../program/item.js";
import type { Span } from "../source.js";
import { PLAIN, type Dimension } from "../units/dimension.js";
import type { Spelling } from "../units/spelling.js";
import { FAULT } from "./dependence.js";

/** A checked expression. */
export interface Value {
  readonly expr: Expr;
  /** Absent for a bare 0, which fits any unit. */
  readonly dimension?: Dimension;
  /** Of a temperature; absent where it could be either, as for a literal in K. */
  readonly heat?: "absolute" | "difference";
  /** The unit that it was written in, where it has one of its own. */
  readonly unit?: Unit;
  /** Of a formula of literals and parameters. */
  readonly spelling?: Spelling;
  /** Where it has no dimension because parameters are a bare 0. */
  readonly open?: readonly Open[];
  /** It is a bare 0, or a variable that starts from one. */
  readonly zero?: boolean;
  /** Of a multiple of a temperature, or a sum of such. */
  readonly offset?: Offset;
  /** The temperatures of which it is the difference, perhaps scaled or raised to a power. */
  readonly between?: readonly Expr[];
  /** The temperature in degC of which it is a multiple or a power. */
  readonly celsius?: readonly Expr[];
  /** Of a term such as `b * T^2` or `a / T`, with `T` in degC. */
  readonly term?: TemperatureTerm;
}

/** The rules of dimension and of temperature for each operator. */

export interface Operand {
  readonly operator: string;
  readonly value: Value;
}

export interface TemperatureTerm {
  readonly power: number;
  /** The product in which a coefficient per kelvin met it, if one has. */
  readonly met?: { readonly scope: Scope; readonly at: Span };
}

/** A value holds 273.15 K times `weight`: once for a temperature, and not at all for a difference. */
export interface Offset {
  readonly weight: Expr;
  /** A literal in degC, another value in degC, values in K alone, or a sum with one in degC. */
  readonly from: "literal" | "celsius" | "kelvin" | "sum";
}

/** A value has the dimension of the parameter `name` to this power, times `rest`. */
export interface Open {
  readonly name: string;
  readonly power: number;
  readonly rest: Dimension;
}

/** The value of anything with an error in it. Whatever uses it is broken too, and says nothing. */
export const BROKEN: Value = { expr: FAULT };

export function plain(expr: Expr): Value {
  return { expr, dimension: PLAIN };
}

/** A function call whose body is being inlined. */
export interface Call {
  readonly name: string;
  readonly args: ReadonlyMap<string, Value>;
  readonly inPrelude: boolean;
  /** It is only being checked, with stand-ins for its arguments. */
  readonly unused?: boolean;
  readonly caller?: Call;
  readonly at: Span;
}

/** What an expression can see besides the file's declarations. */
export interface Scope {
  readonly bindings: Bindings;
  readonly call?: Call;
  /** The box or channel whose field this is. */
  readonly place?: number;
}
