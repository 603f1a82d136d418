// The regularised incomplete gamma function, by its series below z = a + 1 and by a continued
// fraction (modified Lentz) above; the error function follows from it. See portable.ts.

import type { Int } from "./portable.js";

const STIRLING_FROM = 15;
const MAX_TERMS: Int = 100_000;
const TINY = 1e-300;
/** The step of a difference in the shape a, as a share of a or of its root. */
export const SHAPE_STEP = 1e-3;

/** Stirling's series. C's lgamma would write to a global variable. */
export function lnGamma(a: number): number {
  let x = a;
  let product = 1;
  while (x < STIRLING_FROM) {
    product *= x;
    x += 1;
  }
  const square = x * x;
  const tail = (-691 / 360360 / square + 1 / 1188) / square - 1 / 1680;
  const series = (((tail / square + 1 / 1260) / square - 1 / 360) / square + 1 / 12) / x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series - Math.log(product);
}

/** The regularised incomplete gamma function. */
export function gammaP(a: number, z: number): number {
  if (!(a > 0 && a < Infinity && z >= 0)) return NaN;
  if (z === 0) return 0;
  if (z === Infinity) return 1;
  const front = Math.exp(a * Math.log(z) - z - lnGamma(a));
  if (z < a + 1) return front * lowerSeries(a, z);
  return 1 - front * upperFraction(a, z);
}

function lowerSeries(a: number, z: number): number {
  let term = 1 / a;
  let series = term;
  for (let n = 1; n < MAX_TERMS; n++) {
    term *= z / (a + n);
    series += term;
    if (term < series * Number.EPSILON) return series;
  }
  return NaN;
}

function upperFraction(a: number, z: number): number {
  let b = z + 1 - a;
  let c = 1 / TINY;
  let d = 1 / b;
  let value = d;
  for (let n = 1; n < MAX_TERMS; n++) {
    const numerator = -n * (n - a);
    b += 2;
    d = numerator * d + b;
    c = b + numerator / c;
    d = 1 / (d === 0 ? TINY : d);
    if (c === 0) c = TINY;
    value *= c * d;
    if (Math.abs(c * d - 1) <= Number.EPSILON) return value;
  }
  return NaN;
}

/** ∂P/∂z, the density of the gamma distribution. */
export function gammaDensity(a: number, z: number): number {
  if (z <= 0) return a === 1 ? 1 : 0;
  return Math.exp((a - 1) * Math.log(z) - z - lnGamma(a));
}

/** ∂P/∂a, which has no closed form, by a fourth-order central difference. */
export function gammaShapeSlope(a: number, z: number): number {
  const h = SHAPE_STEP * Math.min(a, Math.sqrt(a));
  const near = gammaP(a + h, z) - gammaP(a - h, z);
  const far = gammaP(a + 2 * h, z) - gammaP(a - 2 * h, z);
  return (8 * near - far) / (12 * h);
}

export function erf(x: number): number {
  if (Math.abs(x) < 1e-8) return (2 / Math.sqrt(Math.PI)) * x;
  return Math.sign(x) * gammaP(0.5, x * x);
}
