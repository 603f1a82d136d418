import type { Name, Span } from "../source.js";
import type { UnitSyntax } from "../units/measure.js";

export interface Link {
  readonly operator: Name;
  readonly operand: Syntax;
}

export type Range =
  | { readonly kind: "numbers"; readonly from: Syntax; readonly to: Syntax }
  | { readonly kind: "list"; readonly items: readonly Syntax[] };

export interface Loop {
  readonly variable: Name;
  readonly range: Range;
  /** Only the passes in which it holds are made. */
  readonly condition?: Syntax;
}

/** An expression as written. Runs of one precedence are flat, so length never becomes depth. */
export type Syntax = { readonly at: Span } & (
  | { readonly kind: "number"; readonly value: number; readonly unit?: UnitSyntax }
  | { readonly kind: "name" | "species" | "string"; readonly text: string }
  | { readonly kind: "negate" | "not"; readonly of: Syntax }
  | { readonly kind: "power"; readonly base: Syntax; readonly exponent: Syntax }
  | { readonly kind: "chain"; readonly first: Syntax; readonly links: readonly Link[] }
  | { readonly kind: "if"; readonly branches: readonly Branch[]; readonly otherwise: Syntax }
  | { readonly kind: "in"; readonly of: Syntax; readonly unit: UnitSyntax }
  | { readonly kind: "call"; readonly name: Name; readonly args: readonly Syntax[] }
  | { readonly kind: "sum"; readonly loop: Loop; readonly body: Syntax }
);

export interface Branch {
  readonly condition: Syntax;
  readonly value: Syntax;
}

export interface Term {
  readonly coefficient?: Syntax;
  readonly species: Name;
}

export interface Equation {
  readonly left: readonly Term[];
  readonly arrow: Name;
  readonly right: readonly Term[];
  /** For one that is not written at `at` in this form, as when it comes from a database. */
  readonly text?: string;
  readonly at: Span;
}

/** `key subject at position = value`, of which each kind of field uses some parts. */
export interface Field {
  readonly kind: "field";
  /** Empty in `[X] = v`. */
  readonly key: Name;
  readonly species?: Name;
  readonly subject?: Name;
  readonly position?: Syntax;
  /** In `delta(subject, of) = value`. */
  readonly of?: Syntax;
  readonly value?: Syntax;
  /** What a mass is stated as, in `2 mg/L as N`. */
  readonly statedAs?: Name;
  readonly unit?: UnitSyntax;
  readonly formula?: readonly Term[];
  readonly names?: readonly Name[];
  readonly at: Span;
}

export type FieldItem =
  Field | { readonly kind: "for"; readonly loop: Loop; readonly body: readonly FieldItem[] };

export interface OutputItem {
  readonly name?: Name;
  readonly value: Syntax;
}

export interface Label extends Name {
  readonly unit?: UnitSyntax;
}

export interface TableRow {
  readonly label: Label;
  /** A cell with a dash has no value. */
  readonly cells: readonly { readonly column: Label; readonly value?: number; readonly at: Span }[];
  readonly description?: string;
}

export type Head =
  | { readonly kind: "units" | "run" | "column" }
  | { readonly kind: "box" | "channel" | "initial"; readonly name?: Name }
  | { readonly kind: "network" | "water" | "activity" | "scenario" | "use"; readonly name: Name }
  | {
      readonly kind: "param" | "let" | "variable" | "unknown" | "invariant" | "forcing" | "profile";
      readonly name: Name;
      readonly value: Syntax;
    }
  | {
      readonly kind: "function";
      readonly name: Name;
      readonly formals: readonly Name[];
      readonly value: Syntax;
    }
  | {
      /** No file writes `gas`: a `gas_phase` declares its gases. */
      readonly kind:
        | "species"
        | "solid"
        | "bed"
        | "gas"
        | "fixed"
        | "electron"
        | "components"
        | "conserve"
        | "saturated";
      readonly names: readonly Name[];
      readonly value?: Syntax;
    }
  | {
      readonly kind: "reaction" | "equilibrium" | "solubility" | "isotherm";
      readonly name: Name;
      readonly equation: Equation;
    }
  | { readonly kind: "database"; readonly name: Name }
  | {
      readonly kind: "gas_phase" | "exchanger" | "surface";
      readonly name: Name;
      readonly names: readonly Name[];
    }
  | { readonly kind: "isotope"; readonly name: Name; readonly element: Name }
  /** Its name is the pattern of its entries' names. */
  | { readonly kind: "table"; readonly name: Name }
  | { readonly kind: "list"; readonly name: Name; readonly items: readonly Syntax[] }
  /** A condition that a database sets for its constants to hold. No file writes one. */
  | { readonly kind: "requirement"; readonly value: Syntax; readonly message: string }
  | { readonly kind: "at" | "when" | "require"; readonly value: Syntax }
  | { readonly kind: "output"; readonly items: readonly OutputItem[] }
  | { readonly kind: "for"; readonly loop: Loop }
  /** A statement that could not be read, and the names that it may have meant to declare. */
  | { readonly kind: "broken"; readonly keyword: string; readonly names: readonly Name[] };

export interface Statement {
  readonly head: Head;
  readonly description?: string;
  readonly fields: readonly FieldItem[];
  /** What `scenario` and `for` hold. */
  readonly body: readonly Statement[];
  /** What a `table` holds. */
  readonly rows?: readonly TableRow[];
  /** A field could not be read, so none is reported as missing. */
  readonly damaged: boolean;
  readonly at: Span;
}

export function spanning(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end };
}

/** The text of a span on one line, without comments. */
export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end).replace(/#.*/g, "").replace(/\s+/g, " ");
}
