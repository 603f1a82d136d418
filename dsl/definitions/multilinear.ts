import type { Expr } from "../expression.js";
import { apply, number, ONE, sum, ZERO } from "../expressions/build.js";
import type { Grid } from "../program/readers.js";

/** The share that each key has in the value at `argument`. It is level beyond the ends. */
function weightsAlong(keys: readonly number[], argument: Expr): Expr[] {
  const [first, last] = [number(keys[0]), number(keys[keys.length - 1])];
  const capped = apply("select", apply("lt", last, argument), last, argument);
  const held = apply("select", apply("lt", argument, first), first, capped);
  // Each key opens the stretch after it, so that the slope at a key is that of one whole stretch.
  const before = keys.map((key, i) =>
    i === 0 ? ZERO : i === keys.length - 1 ? ONE : apply("lt", argument, number(key)),
  );
  const past = keys
    .slice(1)
    .map((next, i) => apply("div", apply("sub", held, number(keys[i])), number(next - keys[i])));
  return keys.map((_, i) => {
    const rising = i > 0 ? apply("select", before[i - 1], ZERO, past[i - 1]) : ZERO;
    const falling =
      i < past.length ? apply("select", before[i + 1], apply("sub", ONE, past[i]), ZERO) : ZERO;
    return apply("select", before[i], rising, falling);
  });
}

/**
 * Interpolates by summing over one axis after another. `order` lists the axes from the last sum to
 * the first, so with the constant arguments at its end, most of the work is done once.
 */
export function multilinear(
  { axes, values }: Grid,
  args: readonly Expr[],
  order: readonly number[],
): Expr {
  const weights = axes.map((keys, k) => weightsAlong(keys, args[k]));
  const strides = axes.map((_, k) =>
    axes.slice(k + 1).reduce((size, { length }) => size * length, 1),
  );
  const over = (depth: number, offset: number): Expr => {
    if (depth === order.length) return number(values[offset]);
    const k = order[depth];
    return sum(
      weights[k].flatMap((weight, i) =>
        weight.kind === "number" && weight.value === 0
          ? []
          : [apply("mul", weight, over(depth + 1, offset + i * strides[k]))],
      ),
    );
  };
  return over(0, 0);
}
