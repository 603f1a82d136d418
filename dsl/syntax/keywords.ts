/** The words that start a statement, each with the example that a syntax error shows. */
const EXAMPLES = {
  network: "network estuary",
  units: "units; time = d; concentration = umol/L",
  param: "param k = 0.1 1/d",
  table: "table {row}_{column}, with its rows indented under it",
  list: "list algae = diatom, green",
  let: "let limitation = monod([O2], K)",
  function: "function f(a, b) = a * b",
  species: "species O2, NH4+",
  solid: "solid FeS, FeS2",
  bed: "bed algae",
  fixed: "fixed H2O",
  variable: "variable T = 12 degC; rate = heating",
  unknown: "unknown y = 1; equation = y^3 + y == 1",
  reaction: "reaction decay: A + 2 B -> C; rate = k * [A]",
  equilibrium: "equilibrium ammonium: NH4+ <=> NH3 + H+; pK = 9.25",
  solubility: "solubility calcite: CaCO3 <=> Ca+2 + CO3-2; logK = -8.48",
  saturated: "saturated Calcite, Gypsum",
  gas_phase: "gas_phase bubble: CH4_g, CO2_g; pressure = 1 atm",
  exchanger: "exchanger X: NaX, CaX2; capacity = 1.1 mmol/kg",
  surface: "surface Hfo; sites Hfo_wOH = 0.2 mmol/kg",
  isotherm: "isotherm freundlich: P <=> P_sorbed; sorbed = S * ([P] / C)^0.7",
  electron: "electron e-",
  isotope: "isotope S34 of S; standard = 0.0441626",
  components: "components H+, CO2",
  invariant: "invariant DIC = total([CO2])",
  conserve: "conserve C, N, charge",
  require: 'require k >= 0 "k cannot be negative"',
  activity: "activity davies",
  water: "water river; [O2] = 250",
  initial: "initial = river",
  at: "at 5 d; k = 0",
  when: "when [A] < 1 umol/L; k = 0",
  forcing: 'forcing Temp = table("temp.csv")',
  profile: 'profile width = table("geometry.csv")',
  run: "run; until = 10 d",
  output: "output ratio = [A] / [B]",
  scenario: "scenario spill",
  use: 'use "carbonate.rnet"',
  database: 'database "phreeqc.dat"; components = Ca+2, CO3-2',
  for: "for i in 1..12",
  box: "box; volume = 1000 m3",
  column: "column; depth = 20 cm; cells = 100; porosity = 0.8",
  channel: "channel river",
};

export type Keyword = keyof typeof EXAMPLES;

export const KEYWORDS: ReadonlyMap<string, string> = new Map(Object.entries(EXAMPLES));

export function isKeyword(word: string): word is Keyword {
  return KEYWORDS.has(word);
}
