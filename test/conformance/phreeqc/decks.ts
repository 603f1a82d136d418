// PHREEQC's batch decks as networks. A step of REACTION is a unit of time, unless a rate is given.

import type { Deck } from "./table.js";

export function start(
  components: string,
  phases = "",
  celsius = "25",
  database = "phreeqc.dat",
): string {
  return `units; time = s; concentration = mmol/kg
database "${database}"; components = ${components}; diffusion = 0 m2/s; temperature = (${celsius}) * 1 K + 273.15 K${phases && `; phases = ${phases}`}
fixed H2O = water_activity()`;
}

/** So many rows from `first` on, at the times that `time` gives for steps 1, 2 and so on. */
export const steps = (first: number, count: number, time = (step: number) => step) =>
  Array.from({ length: count }, (_, k) => [first + k, time(k + 1)] as const);

export const dissolved = (species: Record<string, string>) =>
  Object.fromEntries(
    Object.entries(species).map(([heading, name]) => [heading, `dissolved([${name}]) in mol/kg`]),
  );

export const totals = (amounts: Record<string, number | string>, kind = "total") =>
  Object.entries(amounts)
    .map(([name, value]) => `${kind}([${name}]) = ${value}`)
    .join("; ");

const MAJORS = "Ca+2, Mg+2, Na+, K+, Cl-, SO4-2, CO3-2";
const [Ca, Mg, Na, K, Cl, S, C] = MAJORS.split(", ");

const RIVER = `${start(`${MAJORS}, NO3-, H4SiO4`, "Calcite, Dolomite, Gypsum, Chalcedony, CO2(g)", "12")}
invariant TA = alkalinity()
initial
  ${totals({ [Ca]: "62 mg/L", [Mg]: "11 mg/L", [Na]: "24 mg/L", [K]: "3.8 mg/L", [S]: "48 mg/L" })}
  total([NO3-]) = 2.2 mg/L as N
  total([H4SiO4]) = 7.5 mg/L as SiO2`;

const SPECIATION: Deck = {
  table: "decks/a_speciation.sel",
  runs: [
    {
      network: `${RIVER}\n  pH = 7.9; TA = 180 mg/L as HCO3; total([Cl-]) = balance`,
      rows: [[0, 0]],
    },
    {
      network: `${RIVER}\n  pH = balance; total([Cl-]) = 35 mg/L; total([CO3-2]) = saturated(CO2_g, 10^-3.4)`,
      rows: [[1, 0]],
    },
  ],
  usual: /^(pH|Alk|mu|m_|la_|si_)/,
  columns: dissolved({ Ca, Mg, Na, K, Cl, "S(6)": S, "N(5)": "NO3-", Si: "H4SiO4", "C(4)": C }),
};

const PHASES: Deck = {
  table: "decks/b_phases.sel",
  runs: [
    {
      network: `${start("Ca+2, Mg+2, Na+, Cl-, SO4-2, CO3-2", "Gypsum, Dolomite, Calcite, CO2(g)", "15")}
solid Gypsum, Dolomite, Calcite
saturated Gypsum, Dolomite, Calcite
saturated CO2_g; omega = 0.01
initial; pH = balance; ${totals({ [Na]: 1, [Cl]: 1 })}; [Gypsum] = 8; [Dolomite] = 50`,
      rows: [[1, 0]],
    },
  ],
  usual: /^(pH|Alk|mu|m_|si_|Gypsum|Dolomite|Calcite)/,
  columns: dissolved({ Ca, Mg, "S(6)": S, "C(4)": C }),
};

const TEMPERATURE: Deck = {
  table: "decks/c_temperature.sel",
  runs: [
    {
      network: `${start("Ca+2, Na+, Cl-, SO4-2", "Gypsum, Anhydrite", "5 + 5 * t / 1 s")}
solid Gypsum, Anhydrite
saturated Gypsum, Anhydrite
initial; pH = balance; ${totals({ [Na]: 10, [Cl]: 10 })}; [Gypsum] = 100`,
      rows: steps(1, 18, (step) => step - 1),
    },
  ],
  usual: /^(pH|mu|m_|la_|si_|Gypsum|Anhydrite)/,
  columns: dissolved({ Ca, "S(6)": S }),
};

const REDOX: Deck = {
  table: "decks/d_redox.sel",
  runs: [
    {
      network: `${start("Ca+2, Na+, Cl-, SO4-2, NO3-, CO3-2, Fe+2, e-", "Goethite, FeS(ppt), Siderite, Pyrite, O2(g)")}
solid Goethite, FeS_ppt, Siderite
saturated Goethite, FeS_ppt, Siderite
fixed CH2O
reaction decay: CH2O + H2O -> CO2 + 4 H+ + 4 e-; rate = 0.1 mmol/kg/s
initial
  pH = 7.2; pe = saturated(O2_g, 10^-0.7); [Goethite] = 1
  ${totals({ [Ca]: 1.5, [Na]: 1.3, [Cl]: "balance", [S]: 0.5, "NO3-": 0.3, [C]: 2.3 })}`,
      rows: steps(1, 40),
    },
  ],
  usual: /^(pH|pe|Alk|mu|m_|si_|Goethite|FeS|Siderite)/,
  columns: { "N(5)": "[NO3-] in mol/kg", "N(0)": "2 * [N2] in mol/kg", "C(-4)": "[CH4] in mol/kg" },
};

const SEA = { [Ca]: 10.6, [Mg]: 55, [Na]: 485, [K]: 10.6, [S]: 29.3 };

const EXCHANGE: Deck = {
  table: "decks/e_exchange.sel",
  runs: [
    {
      // The event takes the water out and puts sea water in, so it needs that water's own totals.
      network: `${start(MAJORS)}
exchanger X; capacity = 60 mmol/kg
water fresh; pH = 7.3; ${totals({ [Ca]: 2.5, [Mg]: 0.4, [Na]: 0.9, [K]: 0.1, [Cl]: "balance", [S]: 0.3, [C]: 5.5 })}
initial = fresh
at 0.5 s; pH = 8.1; ${totals({ ...SEA, [Cl]: "balance", [C]: 2.1 }, "dissolved").replace(/(\d)(;|$)/g, "$1 mmol/kg$2")}
at 0.6 s
  ${[Ca, Mg, Na, K].map((ion) => `total([${ion}]) = dissolved([${ion}]) + held_${ion.replace(/\+.*/, "")}`).join("; ")}
${Object.entries({ Ca: "CaX2", Mg: "MgX2", Na: "NaX", K: "KX" })
  .map(([ion, name]) => `variable held_${ion} = 0 mmol/kg\nat 0.4 s; held_${ion} = [${name}]`)
  .join("\n")}`,
      rows: [
        [2, 0],
        [3, 1],
      ],
    },
  ],
  usual: /^(pH|mu|m_|la_)/,
  columns: dissolved({ Ca, Mg, Na, K, Cl }),
};

function surface(table: string, area: string, perStep: number, columns = {}): Deck {
  const network = `${start("Na+, Cl-, Zn+2")}
surface Hfo; sites Hfo_sOH = 5 umol/kg; sites Hfo_wOH = 0.2 mmol/kg${area}
reaction titration: -> Na+ + OH-; rate = ${perStep} mmol/kg/s
water acid; pH = 4; ${totals({ [Na]: 10, [Cl]: "balance", "Zn+2": 0.01 })}
initial = acid`;
  const runs = [{ network, rows: steps(1, 29, (step) => step - 1) }];
  return {
    table,
    runs,
    usual: /^(pH|mu|m_|la_)/,
    columns: { ...dissolved({ Zn: "Zn+2", Na, Cl }), ...columns },
  };
}

/** Puts the fugacity coefficients of Peng and Robinson, as PHREEQC prints them, into the gases' constants. */
function withFugacities(coefficients: Record<string, number>): Deck["corrected"] {
  const shifted = (text: string, [gas, phi]: [string, number]) =>
    text.replace(
      new RegExp(`^${gas.replace(/[()]/g, "\\$&")}\\s.*\\n?.*=.*`, "m"),
      `$&\n-add_constant ${Math.log10(phi)}`,
    );
  const database = (text: string) => Object.entries(coefficients).reduce(shifted, text);
  return { by: "its fugacity coefficients", database, usual: /^(pH|mu|m_|g_)/ };
}

const BUBBLE: Deck = {
  table: "decks/g_gas_pressure.sel",
  runs: [
    {
      network: `${start("Ca+2, Na+, Cl-, CO3-2, Mtg, Ntg", "Mtg(g), CO2(g), Ntg(g)", "10")}
gas_phase bubble: Mtg_g, CO2_g, Ntg_g; pressure = 1.5 atm
reaction methanogenesis: -> Mtg + CO2; rate = 0.25 mmol/kg/s
initial; pH = 7.2; ${totals({ [Ca]: 2, [Na]: 1, [Cl]: "balance", [C]: 4.6, Ntg: "saturated(Ntg_g, 10^-0.108)" })}`,
      rows: steps(1, 24),
    },
  ],
  usual: /^(pH|mu|m_|si_|g_)/,
  columns: {
    ...dissolved({ Mtg: "Mtg", Ntg: "Ntg", "C(4)": C }),
    volume: "gas_volume(bubble) in L/kg",
  },
  corrected: withFugacities({ "Mtg(g)": 0.99601, "CO2(g)": 0.99135, "Ntg(g)": 0.99969 }),
};

const HEADSPACE: Deck = {
  table: "decks/g_gas_volume.sel",
  runs: [
    {
      network: `${start("Na+, Cl-, CO3-2, O2", "CO2(g), O2(g), H2O(g)", "20", "wateq4f.dat")}
gas_phase headspace: CO2_g, O2_g, H2O_g; volume = 0.25 L/kg
let per_atm = 1 atm * 0.25 L/kg / (8.314462618 J/mol/K * 293.15 K)
reaction acid: -> H+ + Cl-; rate = 1 mmol/kg/s
initial
  pH = 8.2; ${totals({ [Na]: 12, [Cl]: "balance", [C]: 10 })}
  [CO2_g] = 0.0004 * per_atm; [O2_g] = 0.98 * per_atm`,
      rows: steps(1, 12),
    },
  ],
  usual: /^(pH|mu|m_|si_|g_)/,
  columns: dissolved({ Cl, "C(4)": C }),
};

/** A closed box that takes in two waters in a given ratio, until they have replaced its own. */
export function mixture(first: string, second: string, share: number): string {
  return `box; volume = 1 m3; inflow ${first} = ${100 * (1 - share)} m3/s; inflow ${second} = ${100 * share} m3/s`;
}

const MIXING: Deck = {
  table: "decks/h_mix.sel",
  runs: [0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9].map((share, k) => ({
    network: `${start(MAJORS, "Calcite, Dolomite, CO2(g)")}
solid Calcite
saturated Calcite
invariant TA = alkalinity()
water ground; pH = balance; ${totals({ [Ca]: "saturated(Calcite)", [C]: "saturated(CO2_g, 10^-1.5)" })}; [Calcite] = 10
water sea; pH = 8.1; ${totals({ ...SEA, [Cl]: "balance" })}; TA = 2.4; [Calcite] = 10
initial = ground
${mixture("ground", "sea", share)}`,
    rows: [[2 + k, 1]],
  })),
  usual: /^(pH|Alk|mu|m_|si_|Calcite)/,
  columns: {
    ...dissolved({ Ca, Mg, Cl, "C(4)": C }),
    d_Calcite: "[Calcite] - 10 mmol/kg in mol/kg",
  },
};

const PLUMMER: Deck = {
  table: "decks/i_kinetics_pwp.sel",
  runs: [
    {
      network: `${start("Ca+2, Na+, Cl-, SO4-2, CO3-2", "Calcite, Gypsum, CO2(g)", "10")}
solid Calcite, Gypsum
saturated Gypsum
saturated CO2_g; omega = 10^-1.5
let T = 283.15
let forward = 10^(0.198 - 444 / T) * (activity([H+]) in mol/kg) + 10^(2.84 - 2177 / T) * (activity([CO2]) in mol/kg) +
  10^(-5.86 - 317 / T) * water_activity()
let area = 1.67e5 * 0.005 * ([Calcite] / 5 mmol/kg)^0.67
reaction dissolution: Calcite -> Ca+2 + CO3-2; rate = area * forward * (1 - omega(Calcite)^(2/3)) * 1 mmol/kg/s
initial; pH = balance; ${totals({ [Na]: 0.5, [Cl]: 0.5 })}; [Gypsum] = 20; [Calcite] = 5`,
      rows: steps(
        1,
        12,
        (step) =>
          [300, 900, 1800, 3600, 7200, 10800, 14400, 21600, 28800, 43200, 64800, 86400][step - 1],
      ),
    },
  ],
  usual: /^(pH|Alk|mu|si_|Gypsum)/,
  columns: { ...dissolved({ Ca, "S(6)": S, "C(4)": C }), k_Calcite: "[Calcite] in mol/kg" },
};

const MONOD: Deck = {
  table: "decks/i_kinetics_monod.sel",
  runs: [
    {
      network: `${start("Ca+2, Mg+2, Na+, Cl-, SO4-2, CO3-2, H2Sg", "Calcite", "15")}
solid Calcite, CH2O
saturated Calcite
reaction reduction: CH2O + 0.5 SO4-2 + H+ -> CO2 + 0.5 H2Sg + H2O
  rate = 2e-7 1/s * [CH2O] * monod(total([SO4-2]), 0.5 mmol/kg)
initial
  pH = 7.4; ${totals({ [Na]: 100, [Mg]: 10, [Ca]: 4, [Cl]: "balance", [S]: 6, [C]: 4 })}; [Calcite] = 1; [CH2O] = 20`,
      rows: steps(1, 20, (step) => 432000 * step),
    },
  ],
  usual: /^(pH|Alk|mu|m_|Calcite)/,
  columns: {
    ...dissolved({ Ca, "S(6)": S, "C(4)": C, Sg: "H2Sg" }),
    k_Sulfate_reduction: "[CH2O] in mol/kg",
  },
};

export const DECKS: readonly Deck[] = [
  SPECIATION,
  PHASES,
  TEMPERATURE,
  REDOX,
  EXCHANGE,
  surface("decks/f_surface_ddl.sel", "; area = 600 m2/g * 0.089 g/kg", 0.01, {
    psi_V: "surface_potential(Hfo) in V",
    sigma_C_m2: "surface_charge(Hfo) in C/m2",
  }),
  surface("decks/f_surface_no_edl.sel", "", 0.015),
  BUBBLE,
  HEADSPACE,
  MIXING,
  PLUMMER,
  MONOD,
];
