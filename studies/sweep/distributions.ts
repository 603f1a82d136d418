import { erf } from "../../math/special.js";

/** The arguments are as the user writes them. */
export interface Distribution {
  readonly kind: "uniform" | "loguniform" | "triangular" | "normal" | "lognormal";
  readonly args: readonly number[];
}

/** Further out than this share, the rounding of `erf` would spoil the first guess of a quantile. */
const FAR_TAIL = 1e-12;

const normalShare = (z: number) => (1 + erf(z / Math.SQRT2)) / 2;

/** A first guess from the tail's asymptote, then Newton's method on the logarithm of the share. */
function normalQuantile(share: number): number {
  if (share > 0.5) return -normalQuantile(1 - share);
  const square = -2 * Math.log(share);
  let z = -Math.sqrt(Math.max(0, square - Math.log(2 * Math.PI * square)));
  for (let round = 0; round < 5 && share > FAR_TAIL; round++) {
    const below = normalShare(z);
    z -= Math.log(below / share) * below * Math.sqrt(2 * Math.PI) * Math.exp((z * z) / 2);
  }
  return z;
}

/** The shares of a normal distribution that lie below its bounds. */
export function boundShares([mean, sd, ...bounds]: readonly number[]): number[] {
  return bounds.length === 0 ? [0, 1] : bounds.map((bound) => normalShare((bound - mean) / sd));
}

/** The value that this share of the distribution lies below. */
export function quantile({ kind, args }: Distribution, share: number): number {
  const [a, b, c] = args;
  switch (kind) {
    case "uniform":
      return a + share * (b - a);
    case "loguniform":
      return a * Math.exp(share * (Math.log(b) - Math.log(a)));
    case "triangular":
      return share * (c - a) < b - a
        ? a + Math.sqrt(share * (c - a) * (b - a))
        : c - Math.sqrt((1 - share) * (c - a) * (c - b));
    case "normal": {
      const [first, last] = boundShares(args);
      const [low = -Infinity, high = Infinity] = args.slice(2);
      return Math.min(high, Math.max(low, a + b * normalQuantile(first + share * (last - first))));
    }
    case "lognormal":
      return a * Math.exp(b * normalQuantile(share));
  }
}
