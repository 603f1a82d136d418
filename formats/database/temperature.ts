// The text of the expressions in temperature that a database's statements are made of.

import type { Database } from "./database.js";
import type { LogK } from "./log-k.js";

export const TEMPERATURE = "database_temperature";
export const KELVIN = "database_kelvin";
const CELSIUS = "database_celsius";
/** In K: lets a temperature in other units meet the end of a range after rounding. */
const SLACK = 1e-6;

const ANALYTIC_TERMS = ["", "* T", "/ T", "* log10(T)", "/ T^2", "* T^2"].map((term) =>
  term.replace("T", KELVIN),
);

function sumOf(terms: readonly (readonly [number, string])[]): string {
  const present = terms.filter(([factor]) => factor !== 0);
  return present.map(([factor, term]) => `(${factor}) ${term}`).join(" + ") || "0";
}

/** 1 at its own column of a table, falling linearly to 0 at the neighbours. */
function weightOf(temperatures: readonly number[], column: number): string {
  const slopes = [temperatures[column - 1], temperatures[column + 1]]
    .filter((other) => other !== undefined)
    .map((other) => `(${CELSIUS} - (${other})) / (${temperatures[column] - other})`);
  return slopes.length > 0 ? `max(0, min(1, ${slopes.join(", ")}))` : "1";
}

function columnsOf(values: readonly number[]) {
  return values.map((value, column) => [value, `* database_column${column}`] as const);
}

export function logKText({ analytic, tabulated }: LogK): string {
  const terms = analytic.map((factor, i) => [factor, ANALYTIC_TERMS[i]] as const);
  return sumOf([...terms, ...columnsOf(tabulated)]);
}

export function withinText([low, high]: readonly [number, number]): string {
  return `${CELSIUS} >= ${low - SLACK} and ${CELSIUS} <= ${high + SLACK}`;
}

/** Water's density in g/cm3 (Wagner and Pruss 2002, eq. 2.6), as factors and powers of 1 - T/Tc. */
const DENSITY = [
  [1.99274064, 1],
  [1.09965342, 2],
  [-0.510839303, 5],
  [-1.75493479, 16],
  [-45.5170352, 43],
  [-6.7469445e5, 110],
].map(([factor, thirds]) => [factor, `* (1 - ${KELVIN} / 647.096)^(${thirds} / 3)`] as const);

/** In bar: 1 atm, or above 100 °C the pressure of steam by the Antoine equation that PHREEQC has. */
const PRESSURE = "1.01325 * max(1, exp(11.6702 - 3816.44 / (T - 46.13)))";

/** Water's relative permittivity (Bradley and Pitzer 1979), at a pressure in bar. */
function permittivityAt(bar: string): string {
  return `342.79 * exp(T * (-5.0866e-3 + 9.469e-7 * T)) + (-2.0525 + 3115.9 / (T - 182.89))
  * ln(1 - (1000 - ${bar}) / (1000 - 8032.5 + 4.2142e6 / T + 2.1417 * T))`
    .replace(/T/g, KELVIN)
    .replace("\n", "");
}

/** e² / (4π ε0 k), in Å K. */
const BJERRUM = 1.671008e5;
/** Particles in a cubic ångström at 1 mol/L, from the Avogadro constant that PHREEQC has. */
const PER_CUBIC_ANGSTROM = 6.02252e-4;

/** The names and values that the other expressions read, apart from the temperature itself. */
export function definitionsOf({ temperatures }: Database): [string, string][] {
  return [
    [KELVIN, `${TEMPERATURE} in K`],
    [CELSIUS, `${KELVIN} - 273.15`],
    ...temperatures.map((_, column): [string, string] => [
      `database_column${column}`,
      weightOf(temperatures, column),
    ]),
  ];
}

/** The fields of `activity` that give the Debye-Hückel coefficients of the database's program. */
export function coefficientsOf({ format, debyeHuckel = {}, range }: Database): [string, string][] {
  const tabulated = Object.entries(debyeHuckel).map(
    ([key, values]) => [key, sumOf(columnsOf(values))] as const,
  );
  const permittivity = permittivityAt(range[1] > 100 ? PRESSURE : "1.01325");
  const length = `(${BJERRUM} / ((${permittivity}) * ${KELVIN}))`;
  const density = `0.322 * (1 + ${sumOf(DENSITY)})`;
  const B = `sqrt(${8 * Math.PI * PER_CUBIC_ANGSTROM} * ${length} * ${density})`;
  const ofWater = { A: `${B} * ${length} / ${2 * Math.LN10}`, B, bdot: "0" };
  // PFLOTRAN's are those that `activity` has by default.
  return format === "PFLOTRAN" ? [] : [...new Map([...Object.entries(ofWater), ...tabulated])];
}

/** The fields of a species that follows Drummond's equation. */
export function drummondFields({ drummond = [] }: Database): [string, string][] {
  const terms = (factors: readonly number[]) => logKText({ analytic: factors, tabulated: [] });
  return [
    ["drummond_linear", terms(drummond.slice(0, 3))],
    ["drummond_saturating", terms(drummond.slice(3))],
  ];
}
