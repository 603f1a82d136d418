import type { Operator } from "../../math/operators.js";
import { SHAPE_STEP } from "../../math/special.js";
import type { Graph } from "./graph.js";
import type { Node } from "./node.js";

/** Below this, the slope of a power under 1 can overflow. */
const MIN_BASE = 1e-300;

type Applied = Node & { kind: "apply" };

/**
 * The derivative of one operation, from those of its arguments. An infinite slope, such as that of a
 * root at zero, is taken as 0, so that no Jacobian holds an infinity.
 */
export function chainRule(g: Graph, node: Applied, slopes: readonly Node[]): Node {
  const [a, b] = node.args;
  const [da, db, dc] = slopes;
  const via = (slope: Node, partial: () => Node) =>
    slope === g.zero ? slope : g.mul(partial(), slope);
  const square = (x: Node) => g.mul(x, x);
  switch (node.operator) {
    case "add":
    case "sub":
      return g.apply(node.operator, da, db);
    case "neg":
      return g.neg(da);
    case "mul":
      return g.add(g.mul(da, b), g.mul(a, db));
    case "div":
      return g.mul(g.sub(da, g.mul(node, db)), g.div(1, b));
    case "pow":
      return g.add(
        via(da, () => slopeInBase(g, a, b)),
        via(db, () => g.select(g.lt(0, a), g.mul(node, g.ln(a)), 0)),
      );
    case "select":
      return g.select(a, db, dc);
    case "min":
      return g.select(g.le(a, b), da, db);
    case "max":
      // At a tie, max(0, c) has the slope of c: concentrations start from zero and rise.
      return da === g.zero ? g.select(g.le(a, b), db, da) : g.select(g.le(b, a), da, db);
    case "abs":
      return g.select(g.lt(a, 0), g.neg(da), da);
    case "sqrt":
      return g.mul(g.select(g.lt(0, a), g.div(0.5, node), 0), da);
    case "exp":
      return g.mul(node, da);
    case "expm1":
      return g.mul(g.add(node, 1), da);
    case "ln":
      return g.mul(g.div(1, a), da);
    case "log10":
      return g.mul(g.div(Math.LOG10E, a), da);
    case "sin":
      return g.mul(g.apply("cos", a), da);
    case "cos":
      return g.neg(g.mul(g.apply("sin", a), da));
    case "tan":
      return g.mul(g.add(1, square(node)), da);
    case "asin":
      return over(g, da, g.apply("sqrt", g.sub(1, square(a))));
    case "acos":
      return g.neg(over(g, da, g.apply("sqrt", g.sub(1, square(a)))));
    case "atan":
      return g.div(da, g.add(1, square(a)));
    case "atan2":
      return over(g, g.sub(g.mul(b, da), g.mul(a, db)), g.add(square(a), square(b)));
    case "sinh":
      return g.mul(g.apply("cosh", a), da);
    case "cosh":
      return g.mul(g.apply("sinh", a), da);
    case "tanh":
      return g.mul(g.sub(1, square(node)), da);
    case "erf":
      return g.mul(g.mul(2 / Math.sqrt(Math.PI), g.exp(g.neg(square(a)))), da);
    case "gammaP":
      return g.add(
        via(da, () => g.apply("gammaShapeSlope", a, b)),
        via(db, () => g.apply("gammaDensity", a, b)),
      );
    case "gammaDensity":
      return g.add(
        via(da, () => slopeInShape(g, "gammaDensity", a, b)),
        via(db, () => slopeOfDensity(g, node)),
      );
    case "gammaShapeSlope":
      return g.add(
        via(da, () => slopeInShape(g, "gammaShapeSlope", a, b)),
        via(db, () => slopeInShape(g, "gammaDensity", a, b)),
      );
    case "lt":
    case "le":
    case "eq":
    case "and":
    case "or":
    case "not":
    case "floor":
      return g.zero;
  }
}

function slopeInBase(g: Graph, base: Node, exponent: Node): Node {
  const slope = g.mul(exponent, g.apply("pow", base, g.sub(exponent, 1)));
  const steep = g.lt(exponent, 1);
  return steep === g.zero ? slope : g.select(g.and(steep, g.lt(g.abs(base), MIN_BASE)), 0, slope);
}

function over(g: Graph, value: Node, divisor: Node): Node {
  return g.select(g.lt(0, divisor), g.div(value, divisor), 0);
}

/** The gamma functions have no closed slope in their shape, so this is a fourth-order difference. */
function slopeInShape(g: Graph, operator: Operator, shape: Node, z: Node): Node {
  const step = g.mul(SHAPE_STEP, g.min(shape, g.apply("sqrt", shape)));
  const at = (steps: number) => g.apply(operator, g.add(shape, g.mul(steps, step)), z);
  const across = (steps: number) => g.sub(at(steps), at(-steps));
  return g.div(g.sub(g.mul(8, across(1)), across(2)), g.mul(12, step));
}

function slopeOfDensity(g: Graph, density: Applied): Node {
  const [shape, z] = density.args;
  const inside = g.sub(g.div(g.mul(g.sub(shape, 1), density), z), density);
  const atZero = g.sub(g.apply("eq", shape, 2), g.apply("eq", shape, 1));
  return g.select(g.lt(MIN_BASE, z), inside, atZero);
}
