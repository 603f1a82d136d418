import { operationOf, Stage, type Node } from "../graph/node.js";
import type { Model } from "../model/model.js";

/** So many constants, each with an ln K below this, have a product that cannot overflow. */
const MAX_FACTORS = 6;
const MODERATE_LN_K = 100;

/** exp of a sum of logarithms, as the product of what they are logarithms of where that is safe. */
export function productOf(model: Model, lnK: Node): Node | undefined {
  const { g } = model;
  const factors: [base: Node, power: number][] = [];
  function collect(node: Node, power: number): boolean {
    const { operator, args: [a, b] = [] } = operationOf(node) ?? {};
    if (operator === "add" || operator === "sub")
      return collect(a, power) && collect(b, operator === "add" ? power : -power);
    if (operator === "neg") return collect(a, -power);
    if (operator === "mul" && a.kind === "constant" && Number.isInteger(a.value))
      return collect(b, power * a.value);
    const isSafe =
      node.stage === Stage.parameters && Math.abs(power * model.estimate(node)) < MODERATE_LN_K;
    return operator === "ln" && isSafe && factors.push([a, power]) <= MAX_FACTORS;
  }
  if (!collect(lnK, 1)) return undefined;
  const side = (sign: number) => {
    const powers = factors.map(([base, power]) => g.apply("pow", base, Math.max(0, sign * power)));
    return powers.reduce(g.mul, g.one);
  };
  return g.div(side(1), side(-1));
}
