import { partsOf, type Expr } from "../expression.js";
import { partsFirst } from "./walk.js";

/** What an expression can depend on, as bits. */
export const ON = {
  parameter: 1,
  time: 2,
  place: 4,
  /** `above`, its like, and `light`. */
  overlying: 8,
  variable: 16,
  species: 32,
  flux: 64,
  /** `integral` and `sample`. */
  region: 128,
  /** `rate` and `contribution`. */
  process: 256,
  /** Something that has already been reported as wrong. */
  fault: 512,
  /** An `unknown`, which has no value until the network is compiled. */
  unknown: 1024,
} as const;

const SETTING = ON.parameter | ON.time | ON.place | ON.overlying | ON.unknown;
const STATE = SETTING | ON.variable | ON.species;

/** What the expression in each kind of position may depend on. */
export const MAY = {
  constant: ON.parameter,
  steady: ON.parameter | ON.place | ON.unknown,
  setting: SETTING,
  /** A flow along a channel, whose formula is also read at other places. */
  flow: SETTING & ~ON.unknown,
  state: STATE,
  event: STATE | ON.flux | ON.region,
  output: STATE | ON.flux | ON.region | ON.process,
} as const;

const OWN: Record<Expr["kind"], number> = {
  number: 0,
  apply: 0,
  named: 0,
  parameter: ON.parameter,
  time: ON.time,
  forcing: ON.time,
  position: ON.place,
  thickness: ON.place,
  inside: ON.place,
  beyond: ON.overlying,
  unknown: ON.unknown,
  variable: ON.variable,
  species: ON.species,
  total: ON.species,
  activity: ON.species,
  alkalinity: ON.species,
  pH: ON.species,
  ionicStrength: ON.species,
  waterActivity: ON.species,
  delta: ON.species,
  flux: ON.flux,
  integral: ON.region,
  sample: ON.region,
  equilibriumRate: ON.process,
  contribution: ON.process,
};

/** Stands where an expression could not be checked. */
export const FAULT: Expr = {
  kind: "named",
  name: "",
  of: { kind: "number", value: NaN },
  at: { source: { file: "", text: "" }, start: 0, end: 0 },
};

export class Dependence {
  private readonly bits = new Map<Expr, number>([[FAULT, ON.fault]]);

  of(root: Expr): number {
    if (root.kind === "number") return 0;
    const known = this.bits.get(root);
    if (known !== undefined) return known;
    for (const expr of partsFirst(root, this.bits)) {
      let bits = OWN[expr.kind];
      for (const part of partsOf(expr)) bits |= this.bits.get(part) ?? 0;
      this.bits.set(expr, bits);
    }
    return this.bits.get(root) ?? 0;
  }

  /** For a read-out that is inlined, and so has no node of its own kind. */
  mark(expr: Expr, bits: number): Expr {
    this.bits.set(expr, this.of(expr) | bits);
    return expr;
  }

  /** The way from `root` down to the node that brings in one of `bits`. */
  trace(root: Expr, bits: number): Expr[] {
    const path: Expr[] = [];
    for (let expr: Expr | undefined = root; expr;) {
      path.push(expr);
      expr = OWN[expr.kind] & bits ? undefined : partsOf(expr).find((part) => this.of(part) & bits);
    }
    return path;
  }
}
