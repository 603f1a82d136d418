import { formatDiagnostic } from "../../../dsl/index.js";
import { readNetwork } from "../../../formats/index.js";
import { Build } from "../../../library/build.js";
import { runToEnd } from "../../../runtime/results.js";
import { filesOf } from "../../dsl/reading.js";

/** The constants of both databases are round numbers made up for these tests. */

export const PHREEQC = `SOLUTION_MASTER_SPECIES
Ca Ca+2 0 Ca 40
SOLUTION_SPECIES
H+ = H+; -gamma 9 0
e- = e-
H2O = H2O
Ca+2 = Ca+2; -gamma 5 0.2
Cl- = Cl-
Fe+2 = Fe+2
CO3-2 = CO3-2; -gamma 4 0
H2O = OH- + H+
  log_k -14; delta_h 10 kcal
CO3-2 + H+ = HCO3-
  -log_k 99 # the expression comes first
  -analytic 4 0.01 900 0.5 -9e4 1e-6
HCO3- + H+ = CO2 + H2O
  log_k 6; delta_h -8
2CO2 = (CO2)2
  log_k -2; -gamma 0 0.05
Ca++ + CO3-- = CaCO3
  log_k 3
Fe+2 = Fe+3 + e-
  log_k -13
Fe+3 + H2O = FeOH+2 + H+
  log_k -2
PHASES
Calcite
  CaCO3 = Ca+2 + CO3-2
  log_k -8
CO2(g)
  CO2 = CO2
  log_k -1.5
Iron
  Fe = Fe+2 + 2e-
  log_k 14
RATES
Calcite
  -start
  10 SAVE 0
  -end
END
`;

const CELSIUS = [0, 25, 60, 100, 150, 200, 250, 300];

/** Of the form that PFLOTRAN fits. */
export function tabulatedLogK(celsius: number): number {
  const T = celsius + 273.15;
  return 2 * Math.log(T) - 9 + 0.003 * T + 1500 / T + 2e5 / T ** 2;
}

export const PFLOTRAN = `'temperature points' 8 ${CELSIUS.join(" ")}
'H2O' 3 0 18
'H+' 9 1 1
'HCO3-' 4 -1 61
'Ca++' 6 2 40
'Al+++' 9 3 27
'O2(aq)' 3 0 32
'null' 0 0 0
'OH-' 2 -1 'H+' 1 'H2O' 15 14 13 12.5 11 11.5 11 11 3.5 -1 17
'CO3--' 2 -1 'H+' 1 'HCO3-' ${CELSIUS.map(tabulatedLogK).join(" ")} 4.5 -2 60
'CaOH+' 2 1 'Ca++' 1 'OH-' 500 -1.d0 500 500 500 500 500 500 4 1 57
'Al3(OH)4(5+)' 3 3 'Al+++' 4 'H2O' -4 'H+' 16 14 12 500 500 500 500 500 6 5 149
'CH4(aq)' 4 1 'HCO3-' 1 'H+' 1 'H2O' -2 'O2(aq)' 1 1 1 1 1 1 1 1 3 0 16
'null' 1 0 '0' 0 0 0 0 0 0 0 0 0 0 0
'null' 0 1 1 '0' 0 0 0 0 0 0 0 0 0
'Calcite' 37 3 -1 'H+' 1 'Ca++' 1 'HCO3-' 2 2 2 2 2 2 2 2 100
'null' 0 1 0 '0' 0 0 0 0 0 0 0 0 0
'null' 1 0 '0' 0 0 0 0 0 0 0 0 0 0 0
`;

const UNITS = "units; time = d; concentration = mol/kg";

/** `rest` follows `database "db"`, which is on line 2. */
export function recipe(database: string, rest: string) {
  const water = rest.includes("fixed H2O") ? "" : "\nfixed H2O";
  return { text: `${UNITS}\ndatabase "db"; ${rest}${water}`, files: filesOf({ db: database }) };
}

/** The first line of each diagnostic. */
export function messages(database: string, rest: string): string[] {
  const { text, files } = recipe(database, rest);
  return readNetwork(text, { files }).diagnostics.map(
    (one) => formatDiagnostic(one).split("\n")[0],
  );
}

export function speciesOf(database: string, rest: string): string[] {
  return new Build(recipe(database, rest)).network.species.map(({ name }) => name).sort();
}

/** The outputs after a day. */
export function results(database: string, rest: string, given: Record<string, number> = {}) {
  const { build, parameters } = new Build(recipe(database, rest)).configure(Object.entries(given));
  const { values } = runToEnd(build.simulator, { parameters, until: 1, every: 1, rtol: 1e-10 });
  return Object.fromEntries(Object.entries(values).map(([name, rows]) => [name, Number(rows[1])]));
}
