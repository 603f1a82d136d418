// The examples of PHREEQC's manual as networks.

import { dissolved, mixture, start, steps, totals } from "./decks.js";
import type { Deck } from "./table.js";

/** The database with the definitions that an example opens with. */
const withBlocksOf =
  (example: string, until: RegExp) => (standard: string, read: (file: string) => string) =>
    standard.replace(/^END[^]*/m, "") +
    read(`examples/${example}`)
      .replace(/^TITLE.*/, "TITLE")
      .replace(until, "");

const GYPSUM: Deck = {
  table: "examples/ex2.sel",
  runs: [
    {
      network: `${start("Ca+2, SO4-2", "Gypsum, Anhydrite", "25 + t / 1 s")}
solid Gypsum, Anhydrite
saturated Gypsum, Anhydrite
initial; [Gypsum] = 1000; [Anhydrite] = 1000`,
      rows: steps(1, 51, (step) => step - 1),
    },
  ],
  usual: /^pH/,
  columns: { si_anhydrite: "log10(omega(Anhydrite))", si_gypsum: "log10(omega(Gypsum))" },
};

/** PHREEQC's ppm are per kg of solution, of which 3.52% is salt. */
const ppm = (value: number, as = "") => `${value / (1 - 0.0352)} mg/kg${as}`;

function coastal(minerals: readonly string[], share: number, row: number) {
  const stock = minerals.map((name) => `; [${name}] = 10000`).join("");
  const sea = {
    "Ca+2": ppm(412.3),
    "Mg+2": ppm(1291.8),
    "Na+": ppm(10768),
    "K+": ppm(399.1),
    "Cl-": ppm(19353),
    "SO4-2": ppm(2712),
    H4SiO4: ppm(4.28, " as SiO2"),
  };
  const network = `${start("Ca+2, Mg+2, Na+, K+, Cl-, SO4-2, CO3-2, H4SiO4", "Calcite, Dolomite, CO2(g)")}
${minerals.map((name) => `solid ${name}\nsaturated ${name}`).join("\n")}
invariant TA = alkalinity()
water ground; pH = balance; total([Ca+2]) = saturated(Calcite); total([CO3-2]) = saturated(CO2_g, 0.01)${stock}
water sea; pH = 8.22; ${totals(sea)}; TA = ${ppm(141.682, " as HCO3")}${stock}
initial = ground
${mixture("ground", "sea", share)}`;
  return { network, rows: [[row, 1]] as const };
}

const MIXING: Deck = {
  table: "examples/ex3-table.sel",
  runs: [
    coastal([], 0, 1),
    coastal([], 1, 2),
    coastal([], 0.3, 3),
    coastal(["Calcite", "Dolomite"], 0.3, 4),
    coastal(["Calcite"], 0.3, 5),
  ],
  usual: /^(pH|mu|si_)/,
  columns: dissolved({ Ca: "Ca+2", Mg: "Mg+2", Cl: "Cl-", "C(4)": "CO3-2" }),
};

const PYRITE: Deck = {
  table: "examples/ex5.sel",
  runs: [
    {
      network: `${start("Ca+2, Na+, Cl-, SO4-2, CO3-2, Fe+2, e-", "Pyrite, Goethite, Calcite, Gypsum, CO2(g)")}
solid Pyrite, Goethite, Calcite, Gypsum
saturated Pyrite, Goethite, Calcite, Gypsum
saturated CO2_g; omega = 10^-3.5
reaction addition: -> O2 + 0.5 Na+ + 0.5 Cl-; rate = 1 mmol/kg/s
initial; [Pyrite] = 10000; [Goethite] = 10000; [Calcite] = 10000`,
      rows: steps(1, 6, (step) => [0, 1, 5, 10, 30, 50][step - 1]),
    },
  ],
  usual: /^(pH|pe|si_)/,
  columns: {
    ...dissolved({ Cl: "Cl-" }),
    ...Object.fromEntries(
      ["Pyrite", "Goethite", "Calcite"].map((name) => [
        `d_${name.toLowerCase()}`,
        `[${name}] - 10 mol/kg in mol/kg`,
      ]),
    ),
    gypsum: "[Gypsum] in mol/kg",
  },
};

function decomposition(phase: string, gases: string, first: number) {
  const network = `${start("Ca+2, CO3-2, NO3-, e-", "Calcite, CO2(g), CH4(g), N2(g), NH3(g), H2O(g)")}
gas_phase gases: CO2_g, CH4_g, N2_g, H2O_g; ${phase}
reaction decay: -> CO2 + 4 H+ + 4 e- + 0.07 NH3; rate = 1 mmol/kg/s
initial; pH = balance; total([Ca+2]) = saturated(Calcite); total([CO3-2]) = saturated(CO2_g, 10^-1.5)${gases}`;
  return {
    network,
    rows: steps(first, 12, (step) => [1, 2, 3, 4, 8, 16, 32, 64, 125, 250, 500, 1000][step - 1]),
  };
}

const NITROGEN = withBlocksOf("ex7", /^SOLUTION 1[^]*/m);

const GASES: Deck = {
  table: "examples/ex7.sel",
  database: NITROGEN,
  runs: [
    decomposition("pressure = 1.1 atm", "", 2),
    decomposition(
      "volume = 23.19 L/kg",
      "; [CO2_g] = 10^-1.5 * 1 atm * 23.19 L/kg / (8.314462618 J/mol/K * 298.15 K)",
      15,
    ),
  ],
  usual: /^(si_|g_[^N]|g_N2)/,
  columns: { volume: "gas_volume(gases) in L/kg" },
};

const ZINC: Deck = {
  table: "examples/ex8.sel",
  database: withBlocksOf("ex8", /^SURFACE 1[^]*/m),
  runs: [1e-4, 0.1].map((zinc, k) => ({
    network: `${start("Na+, NO3-, Zn+2")}
surface Hfo; sites Hfo_sOH = 5 umol/kg; sites Hfo_wOH = 0.2 mmol/kg; area = 600 m2/g * 0.09 g/kg
initial; pH = 5; ${totals({ "Na+": 100, "NO3-": 100, "Zn+2": zinc })}
for i in 1..12; at i * 1 s; pH = 5 + i / 4`,
    rows: steps(13 * k, 13, (step) => step - 1),
  })),
  usual: /^(pH|mu|m_)/,
  columns: {},
};

/** So many times a second, each cell's water is replaced by `incoming` and reacts, as in PHREEQC's columns. */
function shifts(incoming: Record<string, string>, often = 1): string {
  const entries = Object.entries(incoming).map(
    ([name, value]) => `total([${name}]) = total([${name}]) - dissolved([${name}]) + ${value}`,
  );
  return `param done = 0\nwhen t > (done + 0.5) / ${often} * 1 s; done = done + 1; ${entries.join("; ")}`;
}

const IONS = { Na: "Na+", K: "K+", Ca: "Ca+2", Cl: "Cl-" };
const EXCHANGER = `${start("Na+, K+, Ca+2, Cl-, NO3-")}
exchanger X; capacity = 1.1 mmol/kg
water pores; pH = balance; ${totals({ "Na+": 1, "K+": 0.2, "NO3-": 1.2 })}
initial = pores`;
const COLUMN = "column; porosity = 0.5; water_density = 1 kg/L; solid_density = 1 kg/L";
const FEED: Record<string, number> = { "Ca+2": 0.6, "Cl-": 1.2, "Na+": 0, "K+": 0, "NO3-": 0 };

const atOutlet = (x: string) =>
  Object.fromEntries(
    Object.entries(IONS).map(([heading, ion]) => [
      heading,
      `sample(dissolved([${ion}]), ${x}) in mol/kg`,
    ]),
  );

/** PHREEQC's cells of 2 mm are 1 m here, and its step of 720 s, which moves the water by a cell, is 1 s. */
const CELLS = `${EXCHANGER}
${COLUMN}; depth = 40 m; cells = 40
function moved(c, by) = sum(i in 0..39, if abs(x / 1 m - i - 0.5 - by) < 0.5 then sample(c, (i + 0.5) * 1 m) else 0)
function above(c, fed) = if x < 1 m then fed else moved(c, 1)
function below(c) = if x > 39 m then c else moved(c, -1)`;

const eachIon = (water: (ion: string, fed: string) => string) =>
  Object.fromEntries(
    Object.entries(FEED).map(([ion, fed]) => [ion, water(`dissolved([${ion}])`, `${fed} mmol/kg`)]),
  );

const ADVECTION: Deck = {
  table: "examples/ex11adv.sel",
  runs: [
    {
      network: `${CELLS}\n${shifts(eachIon((c, fed) => `above(${c}, ${fed})`))}`,
      rows: steps(0, 100),
    },
  ],
  columns: atOutlet("39.5 m"),
};

/** With -correct_disp, PHREEQC mixes 1 + 2/40 times the dispersivity over the cell's length, in four parts. */
const MIXED = 1.05 / 4;
const shiftThenMix = (c: string, fed: string) =>
  `(if done - 5 * floor(done / 5) < 0.5 then above(${c}, ${fed}) else ${c} + ${MIXED} * (above(${c}, ${c}) + below(${c}) - 2 * ${c}))`;

const DISPERSION: Deck = {
  table: "examples/ex11trn.sel",
  runs: [
    {
      network: `${EXCHANGER}
${COLUMN}; depth = 40 m; cells = 120; flow = 0.5 m/s; solute_mixing = 1 m2/s; top = feed
${Object.entries(FEED)
  .map(([ion, fed]) => `  top_flux [${ion}] = ${0.5 * fed} mol/m2/s`)
  .join("\n")}
water feed; pH = 7`,
      rows: steps(1, 100),
      rtol: 1e-4,
    },
  ],
  columns: atOutlet("39.5 m"),
  corrected: {
    by: "its own scheme of 40 mixing cells",
    runs: [{ network: `${CELLS}\n${shifts(eachIon(shiftThenMix), 5)}`, rows: steps(1, 100) }],
  },
};

const SALTS = ["Ca+2", "Mg+2", "Na+", "Cl-", "SO4-2", "CO3-2", "H3AsO4"];
const AQUIFER = `${start(SALTS.join(", "), "Calcite, Dolomite, CO2(g)")}
solid Calcite, Dolomite
saturated Calcite, Dolomite`;
const CARBONATES = "[Calcite] = 100; [Dolomite] = 1600";

const ARSENIC: Deck = {
  table: "examples/ex14.sel",
  database: withBlocksOf("ex14", /^SOLUTION 1[^]*/m),
  runs(valuesOf) {
    const salts = (...amounts: (number | string)[]) =>
      totals(Object.fromEntries(SALTS.map((name, k) => [name, amounts[k]])));
    const reacted = (more: string, entries: string) =>
      valuesOf(
        `${AQUIFER}\n${more}\ninitial; ${entries}; ${CARBONATES}`,
        [...SALTS, "H+"].map((name) => `dissolved([${name}])`).concat("pH"),
      );
    const brine = reacted(
      "",
      `pH = 5.713; ${salts(465.5, 160.9, 5402, "balance", 4.725, 3.96, 2.5e-5)}`,
    );
    const rain = reacted(
      "saturated CO2_g; omega = 10^-1.5",
      `pH = 4.6; ${salts(0.191625, 0.035797, 0.122668, 0.133704, "balance", 0.01096, 0)}`,
    );
    const network = `${AQUIFER}
exchanger X; capacity = 1 mol/kg
surface Surf; sites SurfOH = 70 mmol/kg; area = 600 m2/g * 30 g/kg
water brine; pH = ${brine.at(-1)}; ${salts(...brine)}
initial = brine; ${CARBONATES}
${shifts(Object.fromEntries([...SALTS, "H+"].map((name, k) => [name, `(${rain[k]}) * 1 mmol/kg`])))}`;
    return [{ network, rows: steps(1, 200) }];
  },
  usual: /^pH/,
  columns: {
    ...dissolved({ m_Ca: "Ca+2", m_Mg: "Mg+2", m_Na: "Na+" }),
    umol_As: "dissolved([H3AsO4]) in umol/kg",
    mmol_sorbedAs: "total([H3AsO4]) - dissolved([H3AsO4])",
  },
};

const ISOTHERMS: Deck = {
  table: "examples/ex19-table.sel",
  runs: [
    {
      network: `${start("Ca+2, Cl-, Cd+2")}
let a = activity([Cd+2]) in mol/kg
isotherm linear: Cd+2 <=> LinearCd+2; sorbed = 10^-0.7 * a * 1 mol/kg
isotherm freundlich: Cd+2 <=> FreundlichCd+2; sorbed = 10^-2.61 * a^0.722 * 1 mol/kg
isotherm langmuir: Cd+2 <=> LangmuirCd+2; sorbed = 8.45e-8 mol/kg * monod(a, 10^-6.56)
reaction addition: -> Cd+2 + 2 Cl-; rate = 0.035 umol/kg/s
initial; pH = 6; total([Ca+2]) = 1; total([Cl-]) = 2`,
      rows: steps(1, 20),
    },
  ],
  usual: /^(pH|mu|m_)/,
  columns: dissolved({ Cd: "Cd+2" }),
  // The example counts each sorbed Cd+2 as CdCl2, with its charge, and so takes two H+ from the water too.
  corrected: {
    by: "the acid that its -mole_balance takes up",
    columns: { pH: "pH - log10(1 - 2 * (total([Cd+2]) - dissolved([Cd+2])) / [H+])" },
  },
};

export const EXAMPLES: readonly Deck[] = [
  GYPSUM,
  MIXING,
  PYRITE,
  GASES,
  ZINC,
  ADVECTION,
  DISPERSION,
  ARSENIC,
  ISOTHERMS,
];
