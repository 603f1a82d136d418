import { partsOf, type Expr, type Solved } from "../../dsl/expression.js";
import { lineOf } from "../../dsl/source.js";
import type { Operator } from "../../math/operators.js";
import type { Totals } from "../canonical/totals.js";
import { poleOf } from "../graph/limits.js";
import { Stage, walk, type Node } from "../graph/node.js";
import { beyond } from "../mesh/beyond.js";
import type { Lower, Meshed, Place } from "../mesh/mesh.js";
import type { Steepness } from "./steep.js";
import { solved } from "./unknowns.js";

/** What lowering needs of a model. */
export interface LoweringContext extends Meshed {
  readonly totals: Totals;
  readonly written: Set<Node>;
  parameter(index: number): Node;
}

/** The expressions whose meaning depends on the state that they are read in. */
export type StateReader = (expr: Expr, lower: Lower) => Node;

interface Extras {
  /** Settles some expressions from outside, as in the equations of unknowns. */
  readonly given?: ReadonlyMap<Expr, (underRoot: boolean) => Node>;
  readonly steepness?: Steepness;
}

const LOWERED_WITH_PARTS = new Set<Expr["kind"]>(["apply", "named"]);

/**
 * Turns the language's expressions into graph nodes. Under a root or a fractional power, a
 * concentration counts as no less than zero, so that a rounding error cannot give NaN.
 */
export function lowering(
  model: LoweringContext,
  place: Place,
  read: StateReader,
  { given, steepness }: Extras = {},
): Lower {
  const { g } = model;
  const plain: Lower = memoised((expr) =>
    expr.kind === "unknown" ? unknown(expr) : (ofGeometry(expr) ?? read(expr, plain)),
  );
  const nonNegative: Lower = memoised((expr) => {
    const isConcentration =
      expr.kind === "total"
        ? [...model.totals.countsOf(expr.species, expr.at).values()].every((count) => count > 0)
        : expr.kind === "species" || expr.kind === "activity";
    return isConcentration ? g.max(plain(expr), 0) : plain(expr);
  });

  function memoised(leaf: Lower): Lower {
    const known = new Map<Expr, Node>();
    const parts = (expr: Expr) =>
      LOWERED_WITH_PARTS.has(expr.kind) && !given?.has(expr) ? partsOf(expr) : [];
    const settled = (expr: Expr) => known.has(expr);
    const visit = (expr: Expr) =>
      known.set(expr, given?.get(expr)?.(lower !== plain) ?? translate(expr, lower, leaf));
    const lower: Lower = (root) => {
      walk(root, parts, settled, visit);
      return known.get(root) ?? g.zero;
    };
    return lower;
  }

  /** An integral to one side that reads no state is known wherever the cells are. */
  function ofGeometry(expr: Expr): Node | undefined {
    if (expr.kind !== "beyond" || place !== model.mesh.centres) return undefined;
    const density = plain(expr.of);
    return density.stage < Stage.state ? beyond(model, expr.side, density, plain) : undefined;
  }

  /** Bounds may leave no root for a concentration that rounding has taken below zero. */
  function unknown(expr: Solved): Node {
    const isBounded = expr.system.unknowns.some(({ min, max }) => min ?? max);
    return solved(g, expr, plain, (values) => {
      const own = new Map<Expr, (underRoot: boolean) => Node>();
      for (const [self, value] of values) own.set(self, () => value);
      expr.system.inputs.forEach((input, k) =>
        own.set(input, (underRoot) => (underRoot || isBounded ? nonNegative : plain)(expr.args[k])),
      );
      return lowering(model, place, read, { given: own });
    });
  }

  function written(operator: Operator, args: readonly Node[]): Node {
    const node = g.apply(operator, ...args);
    if (node.stage === Stage.state) model.written.add(node);
    g.limits.note(node, operator, args);
    g.traces.note(node, args, args[poleOf(operator, args)]);
    return node;
  }

  function translate(expr: Expr, lower: Lower, leaf: Lower): Node {
    switch (expr.kind) {
      case "number":
        return g.node(expr.value);
      case "parameter":
        return model.parameter(expr.index);
      case "time":
        return g.label(g.load("clock", 0), "t");
      case "forcing":
        return g.label(
          g.load("clock", 1 + 2 * expr.index),
          model.network.forcings[expr.index].name,
        );
      case "position":
        return place.position;
      case "inside":
        return g.apply("eq", place.region, expr.index);
      case "thickness":
        return model.mesh.thickness(place, lower);
      case "named":
        return g.label(lower(expr.of), expr.name, { aside: lineOf(expr.at) });
      case "apply": {
        const args = expr.args.map(lower);
        if (expr.isGuard) return g.apply(expr.operator, ...args);
        const [a, b] = args;
        const whole = b?.kind === "constant" && Number.isInteger(b.value);
        const isRoot = expr.operator === "sqrt" || (expr.operator === "pow" && !whole);
        if (isRoot && lower === plain && a.stage === Stage.state)
          args[0] = nonNegative(expr.args[0]);
        return (
          steepness?.operation(expr, args, () => plain(expr.args[0]), written) ??
          written(expr.operator, args)
        );
      }
      default:
        return leaf(expr);
    }
  }

  return (expr) => g.traces.orLimit(plain(expr));
}
