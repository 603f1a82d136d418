import type { Expr } from "../expression.js";
import type { Span } from "../source.js";
import { apply, number, numberIn, ONE, ZERO } from "./build.js";
import type { Context } from "./context.js";
import type { Value } from "./value.js";

const BOUNDS = {
  positive: ["must be positive", (value: Expr) => apply("lt", ZERO, value)],
  "not negative": ["cannot be negative", (value: Expr) => apply("le", ZERO, value)],
  fraction: [
    "must lie between 0 and 1",
    (value: Expr) => apply("and", apply("lt", ZERO, value), apply("lt", value, ONE)),
  ],
} as const;

export type Bound = keyof typeof BOUNDS;

/** A condition that only one of several boxes or channels has to meet. */
function within({ names }: Context, place: number | undefined, holds: Expr): Expr {
  if (place === undefined || names.places.length < 2) return holds;
  return apply("select", { kind: "inside", index: place }, holds, ONE);
}

export function requireBound(
  context: Context,
  subject: Value,
  bound: Bound,
  what: string,
  at: Span,
  place?: number,
): void {
  const [words, test] = BOUNDS[bound];
  const literal = numberIn(subject.expr);
  if (literal !== undefined && numberIn(test(number(literal))) === 1) return;
  const holds = within(context, place, test(subject.expr));
  context.requirements.push({ holds, message: `${what} ${words}`, subject, place, at });
}
