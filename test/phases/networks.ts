// Small networks that hold each kind of equilibrium beside kinetic reactions, for checks that need no known answer.

export const CARBONATE = `units; time = d; length = cm; concentration = mmol/L
species H+, OH-, CO2, HCO3-, CO3-2, Ca+2, Na+, Cl-; diffusion = 1 cm2/d
fixed H2O
equilibrium water: H2O <=> H+ + OH-; pK = 14
equilibrium first: CO2 + H2O <=> HCO3- + H+; pK = 6.35
equilibrium second: HCO3- <=> CO3-2 + H+; pK = 10.33
solubility Calcite: Calcite <=> Ca+2 + CO3-2; logK = -8.48
solubility CO2_g: CO2_g <=> CO2; logK = -1.47
`;

const FRESH =
  "pH = 7.5; total([CO2]) = 2; total([Ca+2]) = 0.8; total([Na+]) = 1; total([Cl-]) = balance";

const OXIDE = `species P-; diffusion = 1 cm2/d
surface Hfo; sites SOH = 0.2 * [Oxide]; area = 5e4 m2/mol * [Oxide]
equilibrium up: SOH + H+ <=> SOH2+; logK = 7.3
equilibrium down: SOH <=> SO- + H+; logK = -8.9
equilibrium bound: SOH + P- + H+ <=> SP + H2O; logK = 11
water fresh; ${FRESH}; total([P-]) = 0.01`;

/** Each has a parameter `k`, a water `fresh`, and a species whose budget an equilibrium changes. */
export const NETWORKS: Record<string, { text: string; subject: string }> = {
  "a mineral that runs out": {
    subject: "[Calcite]",
    text: `${CARBONATE}activity davies
solid Calcite
saturated Calcite
param k = 0.5 mmol/L/d
reaction acid: -> H+ + Cl-; rate = k * monod([HCO3-], 0.1 mmol/L)
water fresh; ${FRESH}
initial = fresh; [Calcite] = 0.4`,
  },
  "an endless supply": {
    subject: "[HCO3-]",
    text: `${CARBONATE}saturated CO2_g; omega = 10^-2.5
param k = 0.5 1/d
reaction uptake: HCO3- + Na+ ->; rate = k * [Na+] * monod([HCO3-], 0.1 mmol/L)
water fresh; ${FRESH}
initial = fresh`,
  },
  "a bubble": {
    subject: "[CH4_g]",
    text: `${CARBONATE}species CH4; diffusion = 1 cm2/d
solubility CH4_g: CH4_g <=> CH4; logK = -2.85
gas_phase bubble: CH4_g, CO2_g; pressure = 1 atm
param k = 6 mmol/L/d
reaction methanogenesis: -> CH4 + CO2; rate = k
reaction ebullition: CH4_g ->; k = 0.5 1/d
water fresh; ${FRESH}
initial = fresh`,
  },
  "an exchanger": {
    subject: "[CaX2]",
    text: `${CARBONATE}exchanger X: NaX, CaX2; capacity = 5 mmol/L
equilibrium na: Na+ + X- <=> NaX; logK = 0
equilibrium ca: Ca+2 + 2 X- <=> CaX2; logK = 0.8
param k = 5 mmol/L/d
reaction salt: -> Na+ + Cl-; rate = k * monod([Ca+2], 1 mmol/L)
water fresh; ${FRESH}
initial = fresh`,
  },
  "a surface on a solid that dissolves": {
    subject: "[SP]",
    text: `${CARBONATE}solid Oxide
${OXIDE}
param k = 0.5 1/d
reaction loss: Oxide ->; rate = k * [Oxide] * monod([P-], 0.01 mmol/L); per = solid
initial = fresh; [Oxide] = 1`,
  },
  "a surface on a saturated mineral": {
    subject: "[SP]",
    text: `${CARBONATE}solid Calcite
saturated Calcite
${OXIDE.replaceAll("Oxide", "Calcite")}
param k = 0.3 mmol/L/d
reaction acid: -> H+ + Cl-; rate = k * monod([HCO3-], 0.1 mmol/L)
initial = fresh; [Calcite] = 3`,
  },
  "isotherms on a solute with a complex": {
    subject: "[Zs]",
    text: `${CARBONATE}activity davies
species Z+2, ZCl+; diffusion = 1 cm2/d
equilibrium pair: Z+2 + Cl- <=> ZCl+; logK = 3
isotherm freundlich: Z+2 <=> Zs; sorbed = 2 mmol/L * ([Z+2] / 1 mmol/L)^0.6
isotherm langmuir: Z+2 <=> Zl; sorbed = 1 mmol/L * monod([Z+2], 0.05 mmol/L)
param k = 2 1/d
reaction loss: ZCl+ -> Cl-; k = k
water fresh; ${FRESH}; total([Z+2]) = 0.1
initial = fresh`,
  },
  "redox couples": {
    subject: "[Fe+3]",
    text: `${CARBONATE}species Fe+2, Fe+3, Cu+, Cu+2; diffusion = 1 cm2/d
electron e-
equilibrium iron: Fe+3 + e- <=> Fe+2; logK = 13
equilibrium copper: Cu+2 + e- <=> Cu+; logK = 12
param k = 0.5 1/d
reaction donor: -> e- + Na+; rate = k * [Fe+3]
water fresh; ${FRESH}; pe = 13.5; total([Fe+2]) = 0.01; total([Cu+]) = 0.02
initial = fresh`,
  },
  "two isotopes": {
    subject: "C13",
    text: `${CARBONATE.replace("pK = 6.35", "pK = 6.35; alpha C13 = 1.009")}species SO4-2, HS-; diffusion = 1 cm2/d
solid CH2O
isotope C13 of C; standard = 0.0111802
isotope S34 of S; standard = 0.0441626
param k = 0.5 1/d
reaction reduction: 2 CH2O + SO4-2 -> 2 HCO3- + HS- + H+
  rate = k * [CH2O] * monod([SO4-2], 1 mmol/L); per = solid; alpha S34 = 0.96
reaction escape: CO2 ->; k = 3 1/d
water fresh; ${FRESH}; [SO4-2] = 0.1; [HS-] = 0.01; delta(S34, [SO4-2]) = 21 permil
initial = fresh; [CH2O] = 0.3; delta(C13, [CH2O]) = -22 permil`,
  },
  "an equilibrium of a species that is counted by mass": {
    subject: "COD",
    text: `${CARBONATE}species HAc; unit = mg/L; formula = C2H4O2; molar_mass = 64 g/mol; diffusion = 1 cm2/d
species Ac-; unit = mg/L; formula = C2H3O2-; molar_mass = 64 g/mol; diffusion = 1 cm2/d
species CH4; diffusion = 1 cm2/d
conserve COD
equilibrium acetic: HAc <=> Ac- + H+; pK = 4.76
param k = 0.5 1/d
reaction methanogenesis: HAc -> (1 / 64 g/mol) CH4 + (1 / 64 g/mol) CO2; rate = k * total([HAc])
reaction escape: CH4 ->; k = 1 1/d
water fresh; ${FRESH}; total([HAc]) = 20
initial = fresh`.replace(/^solubility.*\n/gm, ""),
  },
};

export const DOMAINS = {
  "a batch": "",
  "a box": "box; volume = 1 m3; inflow fresh = 0.5 m3/d",
  "a column":
    "column; depth = 4 cm; cells = 4; porosity = 0.6; flow = 0.5 cm/d; burial = 0.1 cm/d; bioturbation = 0.1 cm2/d; top = fresh",
  "a channel":
    "channel; length = 4 m; cells = 3; area = 1 m2; discharge = 1 m3/d; dispersion = 1 m2/d; upstream = fresh",
};
