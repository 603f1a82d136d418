import { expect, test } from "vitest";
import { readNetwork } from "../../../formats/index.js";
import { filesOf } from "../../dsl/reading.js";
import { messages, PFLOTRAN, PHREEQC, recipe, results } from "./databases.js";

const CALCIUM = "components = Ca+2, HCO3-";

test.each([
  ["temperature = 5 degC", /rnet:2:1: error: database needs its components/],
  ["components = Ca+3", /rnet:2:29: error: the database has no dissolved species Ca\+3/],
  ["components = CO2, HCO3-", /rnet:2:34: error: HCO3- cannot be a component/],
  ["components = Ca+2; phases = Calcite", /Calcite needs CO3-2/],
  ["components = Fe+2; phases = Iron", /Iron transfers electrons/],
  ["components = Fe+2; only = Fe+3", /does not form Fe\+3 from the components/],
  ["components = Ca+2; without = Ca+2", /is a component and cannot be left out/],
  ["components = Ca+2; only = OH-; without = OH-", /not both/],
  ["components = Ca+2; mineral = Calcite", /database has no field mineral/],
  ["components = Ca+2; temperature = 120 degC", /rnet:2:49: .* only from -5 to 100 °C/],
  ["components = Ca+2; temperature = 25", /rnet:2:49: error/],
  ['components = Ca+2\ndatabase "db"; components = Cl-', /database is declared twice/],
])("%s is one located error", (rest, expected) => {
  expect(messages(PHREEQC, rest)).toEqual([expect.stringMatching(expected)]);
});

test.each([
  ["log_k 3", "log_k 3,5", /^db:21:9: error: log K of CaCO3 must be a number, not "3,5"/],
  ["log_k 3", "log_k", /^db:21:8: error: log K of CaCO3 is missing/],
  ["log_k 3", "log_k −3", /^db:21:9: error/],
  ["log_k 3", "-lgo_k 3", /^db:21:3: error: "-lgo_k" is not an option/],
  ["log_k 3", "lgo_k 3", /^db:21:3: error: expected a reaction/],
  ["log_k 3", "log_k 3; -add_logk other 1", /^db:21:22: error: .* one of the NAMED_EXPRESSIONS/],
  [
    "log_k 3",
    "log_k 3; -mole_balance CaC",
    /^db:21:26: error: C is not in SOLUTION_MASTER_SPECIES/,
  ],
  ["log_k 3", "log_k 3; -mole_balance Ca(", /"Ca\(" is not a formula/],
  ["log_k 3", "log_k 3; -activity_water", /CaCO3 uses -activity_water/],
  ["-gamma 5 0.2", "-llnl_gamma 5", /warning: -llnl_gamma needs the block LLNL/],
  ["  -end", "  -end\nPHASE", /^db:41:1: warning: PHASE is no keyword/],
  ["END\n", "END\nNAMED_EXPRESSIONS", /warning: this block is not read/],
  ["  log_k 3\n", "", /^db:20:1: warning: CaCO3 has no log K/],
  ["10 kcal", "10 eV", /"eV" is not kJ/],
  ["0.01 900", "0.O1 900", /must be a number, not "0.O1"/],
  ["0.01 900", "0.01 l900", /must be a number, not "l900"/],
  ["= CO2 + H2O", "= CO2", /^db:16:1: error: the reaction of CO2 does not conserve H and O/],
  ["-- = CaCO3", "-- = CaCO3+", /does not conserve charge/],
  ["CO3-2 + H+ = HCO3-", "CO2 + H2O = HCO3- + H+", /defined in terms of itself/],
  ["-gamma 0 0.05", "-co2_llnl_gamma", /warning: -co2_llnl_gamma needs five -co2_coefs/],
  ["RATES", "PITZER", /^db:36:1: error: .*Pitzer's activity model/],
  ["RATES", "INCLUDE$ more.dat", /INCLUDE\$, which is not supported/],
  ["PHASES", "END\nPHASES", /^db:27:1: warning: this block is not read/],
  ["  CO2 = CO2\n", "", /^db:30:1: error: expected an option, or the name of a phase/],
  ["SOLUTION_SPECIES", "", /rnet:2:10: error: db is not a PHREEQC or PFLOTRAN database/],
])("PHREEQC's %j as %j", (whole, damaged, expected) => {
  expect(messages(PHREEQC.replace(whole, damaged), CALCIUM)).toEqual([
    expect.stringMatching(expected),
  ]);
});

const COMPLEX = "'null' 1 0";
const added = (record: string) => `${record} 0 0 0 0 0 0 0 0 3 0 1\n${COMPLEX}`;

test.each([
  ["15 14 13", "15 13", /^db:9:\d+: error: the molar mass of OH- is missing/],
  ["15 14 13", "15 1x 13", /^db:9:\d+: error: log K at 25 °C of OH- must be a number/],
  ["15 14 13", "15 14,5 13", /^db:9:\d+: error/],
  ["4 1 57", "4 1 1 57", /^db:11:\d+: warning: CaOH\+ has more numbers/],
  ["'CO3--' 2", "'CO3--' 3", /^db:10:\d+: error: the reaction of CO3-- has fewer species/],
  ["1 'Ca++' 1 'OH-'", "1 'Ca++' 1 'OH'", /^db:11:1: warning: CaOH\+ is left out/],
  ["4 1 57", "4 0 57", /^db:11:1: warning: the reaction of CaOH\+ does not conserve charge/],
  ["'null' 0 0 0\n", "", /^db:8:1: error: .*no null record has closed the primary species/],
  [/'null' 1 0[^]*/, "", /error: the database ends before the null record that closes its comp/],
  ["0 25 60", "0 60 25", /^db:1:1: error: the temperatures must rise/],
  ["temperature points", "Number of Parameters", /geothermal format/],
  [COMPLEX, `'CaOH+*' 1 1 'CaOH+' 0 0 0 0 0 0 0 0 3 1 1\n${COMPLEX}`, /would be counted twice/],
  [COMPLEX, added("'X' 3 1 'HCO3-' -1 'Ca++' 3 'H+'"), /warning: X is left out, as forming it/],
])("PFLOTRAN's %s as %j", (whole, damaged, expected) => {
  const found = messages(PFLOTRAN.replace(whole, damaged), CALCIUM);
  expect(found.join("\n")).toMatch(expected);
  expect(found.length).toBeLessThan(2);
});

test("a damaged entry matters only to a network that needs it", () => {
  const database = PHREEQC.replace("log_k 3", "log_k three");
  expect(messages(database, "components = HCO3-")).toEqual([]);
  expect(messages(database, `${CALCIUM}; without = CaCO3`)).toEqual([]);
});

test("a complex that is written through an electron is not dropped silently", () => {
  const database = PHREEQC.replace("PHASES", "Fe+2 + Cl- = FeCl+2 + e-; log_k -11\nPHASES");
  expect(messages(database, "components = Fe+3, Cl-")).toEqual([
    expect.stringMatching(/^db:26:1: warning: FeCl\+2 may be a form of Fe\+3/),
  ]);
});

test("a constant is used only at the temperatures where it is known", () => {
  const expected = /db:11:1: error: log K of CaOH\+ is known only at 25 °C/;
  const at = (temperature: string) =>
    `${CALCIUM}; temperature = ${temperature}\nparam T = 25 degC\ninitial; pH = 7`;
  expect(messages(PFLOTRAN, at("10 degC"))).toEqual([expect.stringMatching(expected)]);
  expect(() => results(PFLOTRAN, at("T"), { T: 10 })).toThrow(expected);
  expect(() => results(PFLOTRAN, at("T + 1 K/d * t"))).toThrow(expected);
});

test("PHREEQC's activity of water is mentioned until the network declares H2O", () => {
  const { text, files } = recipe(PHREEQC, CALCIUM);
  const { network, diagnostics } = readNetwork(text.replace("fixed H2O", ""), { files });
  expect(network).toBeDefined();
  expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringMatching(/^water has/)]);
});

test("a missing file, or missing units, is the only error", () => {
  const { text } = recipe("", `${CALCIUM}\noutput [CaCO3], omega(Calcite), pH`);
  const codes = (network: string, files: Record<string, string>) =>
    readNetwork(network, { files: filesOf(files) }).diagnostics.map(({ code }) => code);
  expect(codes(text, {})).toEqual(["file"]);
  expect(codes(text.replace(/.*/, ""), { db: PHREEQC })).toEqual(["no-units"]);
});

test.each([PHREEQC, PFLOTRAN])(
  "no lost word of a database breaks the reader",
  (database) => {
    for (const { index, 0: word } of database.matchAll(/\S+/g)) {
      const damaged = database.slice(0, index) + database.slice(index + word.length);
      const { text, files } = recipe(damaged, `${CALCIUM}; phases = Calcite`);
      const codes = readNetwork(text, { files }).diagnostics.map(({ code }) => code);
      expect(codes).not.toContain("internal");
    }
  },
  30_000,
);
