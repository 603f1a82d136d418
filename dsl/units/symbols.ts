import * as D from "./dimension.js";

/** A unit's size in moles, kilograms, metres, seconds, kelvins and amperes. */
export interface Measure {
  readonly size: number;
  readonly dimension: D.Dimension;
}

export const CELSIUS_ZERO = 273.15;

const DAY = 86400;
const YEAR = 365.25 * DAY;
const ENERGY = D.dimension({ mass: 1, length: 2, time: -2 });
const PRESSURE = D.dimension({ mass: 1, length: -1, time: -2 });

// prettier-ignore
const PREFIXES = new Map(Object.entries({
  q: 1e-30, r: 1e-27, y: 1e-24, z: 1e-21, a: 1e-18, f: 1e-15, p: 1e-12, n: 1e-9, u: 1e-6, m: 1e-3,
  c: 1e-2, d: 1e-1, da: 1e1, h: 1e2, k: 1e3, M: 1e6, G: 1e9, T: 1e12, P: 1e15, E: 1e18, Z: 1e21,
  Y: 1e24, R: 1e27, Q: 1e30,
}));

/** Symbols, size, dimension and, for those that take every prefix, the usual ones. */
const TABLE: readonly (readonly [string, number, D.Dimension, string?])[] = [
  ["mol", 1, D.AMOUNT, "fpnumckMGTP"],
  ["eq", 1, D.AMOUNT, "numck"],
  ["M", 1e3, D.MOLARITY, "fpnum"],
  ["g", 1e-3, D.MASS, "fpnumkMGTP"],
  ["tonne", 1e3, D.MASS, ""],
  ["m", 1, D.LENGTH, "pnumcdk"],
  ["angstrom Å", 1e-10, D.LENGTH],
  ["ft", 0.3048, D.LENGTH],
  ["ha", 1e4, D.AREA],
  ["L l", 1e-3, D.VOLUME, "fpnumcdM"],
  ["s", 1, D.TIME, "fpnum"],
  ["min", 60, D.TIME],
  ["h hr hour hours", 3600, D.TIME],
  ["d day days", DAY, D.TIME],
  ["week weeks", 7 * DAY, D.TIME],
  ["yr", YEAR, D.TIME, "kMG"],
  ["year years", YEAR, D.TIME],
  ["Hz", 1, D.FREQUENCY, ""],
  ["Bq", 1, D.FREQUENCY, "umkMGTP"],
  ["K", 1, D.TEMPERATURE, "m"],
  ["degC", 1, D.TEMPERATURE],
  ["J", 1, ENERGY, "umkMG"],
  ["cal", 4.184, ENERGY, "k"],
  ["W", 1, D.combine(ENERGY, D.FREQUENCY), "umkMG"],
  ["N", 1, D.combine(ENERGY, D.LENGTH, -1), "mk"],
  ["Pa", 1, PRESSURE, "umhkMG"],
  ["bar", 1e5, PRESSURE, "umdk"],
  ["atm", 101325, PRESSURE, "num"],
  ["A", 1, D.dimension({ current: 1 }), "num"],
  ["C", 1, D.dimension({ current: 1, time: 1 }), ""],
  ["V", 1, D.dimension({ mass: 1, length: 2, time: -3, current: -1 }), "m"],
  ["%", 1e-2, D.PLAIN],
  ["permil", 1e-3, D.PLAIN],
  ["ppm", 1e-6, D.PLAIN],
  ["ppb", 1e-9, D.PLAIN],
];

function prefixed(symbol: string, { size, dimension }: Measure, prefixes: Iterable<string>) {
  return [...prefixes].map((prefix): [string, Measure] => [
    prefix + symbol,
    { size: size * (PREFIXES.get(prefix) ?? 1), dimension },
  ]);
}

const ROOTS = TABLE.flatMap(([symbols, size, dimension, usual]) =>
  symbols.split(" ").map((symbol) => ({ symbol, size, dimension, usual })),
);

/**
 * These are units wherever a unit can stand. The others give way to a declared name, since many
 * look like one: `ks`, `TN`, `Rg`. A symbol that is added here changes what files mean.
 */
export const USUAL_SYMBOLS: ReadonlyMap<string, Measure> = new Map(
  ROOTS.flatMap((root) => prefixed(root.symbol, root, ["", ...(root.usual ?? "")])),
);

/** The usual ones come first. */
export const UNIT_SYMBOLS: ReadonlyMap<string, Measure> = new Map([
  ...USUAL_SYMBOLS,
  ...["month", "months"].map((word) => [word, { size: YEAR / 12, dimension: D.TIME }] as const),
  // Alone, `t` is the time and `a` a likely name. Their small prefixes would spell ft, at and Pa.
  ...prefixed("t", { size: 1e3, dimension: D.MASS }, "kMGTP"),
  ...prefixed("a", { size: YEAR, dimension: D.TIME }, "kMG"),
  ...prefixed("ha", { size: 1e4, dimension: D.AREA }, "kMG"),
  ...ROOTS.filter(({ usual }) => usual !== undefined)
    .flatMap((root) => prefixed(root.symbol, root, PREFIXES.keys()))
    // Those who write myr mean a million years.
    .filter(([symbol]) => symbol !== "myr"),
]);

export function isUnitSymbol(symbol: string): boolean {
  return UNIT_SYMBOLS.has(symbol);
}
