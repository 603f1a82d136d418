// The regularised incomplete gamma function, by its series below z = a + 1 and by a continued
// fraction (modified Lentz) above; the error function follows from it.

const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360];
const STIRLING_FROM = 15;
const MAX_TERMS = 100_000;
const TINY = 1e-300;
/** The step of a difference in the shape a, as a share of a or of its root. */
export const SHAPE_STEP = 1e-3;

export function lnGamma(a: number): number {
  let product = 1;
  for (; a < STIRLING_FROM; a++) product *= a;
  const series = STIRLING.reduceRight((sum, term) => sum / (a * a) + term, 0) / a;
  return (a - 0.5) * Math.log(a) - a + 0.5 * Math.log(2 * Math.PI) + series - Math.log(product);
}

export function gammaP(a: number, z: number): number {
  if (!(a > 0 && a < Infinity && z >= 0)) return NaN;
  if (z === 0) return 0;
  if (z === Infinity) return 1;
  const front = Math.exp(a * Math.log(z) - z - lnGamma(a));
  return z < a + 1 ? front * lowerSeries(a, z) : 1 - front * upperFraction(a, z);
}

function lowerSeries(a: number, z: number): number {
  let term = 1 / a;
  let sum = term;
  for (let n = 1; n < MAX_TERMS; n++) {
    term *= z / (a + n);
    sum += term;
    if (term < sum * Number.EPSILON) return sum;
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
    d = 1 / (numerator * d + b || TINY);
    c = b + numerator / c || TINY;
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
  const across = (step: number) => gammaP(a + step, z) - gammaP(a - step, z);
  return (8 * across(h) - across(2 * h)) / (12 * h);
}

export function erf(x: number): number {
  if (Math.abs(x) < 1e-8) return (2 / Math.sqrt(Math.PI)) * x;
  return Math.sign(x) * gammaP(0.5, x * x);
}
