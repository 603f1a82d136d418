// Seeded random waters and assemblages from phreeqc.dat, each solved from cold. A solution needs no
// known answer: it must keep its totals, and each mineral must be saturated or absent.

import { join } from "node:path";
import { Build } from "../../../library/build.js";

const COMPONENTS =
  "Ca+2 Mg+2 Na+ K+ Fe+2 Mn+2 Al+3 Ba+2 Sr+2 H4SiO4 Cl- CO3-2 SO4-2 NO3- H3BO3 PO4-3 F- Zn+2 Cd+2 Pb+2 Cu+2".split(
    " ",
  );

/** Each mineral, and the components that it needs. */
const MINERALS = Object.entries({
  "Ca+2 CO3-2": "Calcite Aragonite",
  "Ca+2 Mg+2 CO3-2": "Dolomite",
  "Fe+2 CO3-2": "Siderite",
  "Mn+2 CO3-2": "Rhodochrosite",
  "Sr+2 CO3-2": "Strontianite",
  "Ba+2 CO3-2": "Witherite",
  "Ca+2 SO4-2": "Gypsum Anhydrite",
  "Sr+2 SO4-2": "Celestite",
  "Ba+2 SO4-2": "Barite",
  "Ca+2 PO4-3": "Hydroxyapatite",
  "Ca+2 F-": "Fluorite",
  H4SiO4: "Chalcedony Quartz",
  "Al+3": "Gibbsite",
  "Al+3 H4SiO4": "Kaolinite",
  "Al+3 H4SiO4 Na+": "Albite",
  "Al+3 H4SiO4 K+ Mg+2": "Illite",
  "Al+3 K+ SO4-2": "Alunite",
  "Mg+2 H4SiO4": "Talc Chrysotile",
  "Fe+2 PO4-3": "Vivianite",
  "Zn+2 CO3-2": "Smithsonite",
  "Cd+2 CO3-2": "Otavite",
  "Pb+2 CO3-2": "Cerussite",
  "Pb+2 SO4-2": "Anglesite",
  "Fe+2 e-": "Goethite Hematite",
  "Fe+2 SO4-2 e-": "Pyrite Mackinawite",
  "Mn+2 e-": "Pyrolusite Manganite",
  "SO4-2 e-": "Sulfur",
  "Zn+2 SO4-2 e-": "Sphalerite",
}).flatMap(([needs, names]) => names.split(" ").map((name) => ({ name, needs: needs.split(" ") })));

/** In the logarithm of a saturation, as a share of the terms of a total, and as the rounding of the largest total. */
const MET = { saturation: 1e-6, total: 1e-9, rounding: 1e-14 };
const DRAWS = 100;

function seeded(seed: number): () => number {
  let state = (seed * 2654435761 + 12345) % 2147483647;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/** Its parameters are the pH, the pe, each total and each mineral's amount. */
function assemblage(random: () => number) {
  const share = 0.2 + 0.7 * random();
  const solutes = COMPONENTS.filter((name) => name === "Na+" || random() < share);
  const [isRedox, hasExchanger, hasSurface, hasGas] = [0.4, 0.3, 0.3, 0.3].map(
    (chance) => random() < chance,
  );
  const components = [...solutes, ...(isRedox ? ["e-"] : [])];
  const minerals = MINERALS.filter(
    ({ needs }) => needs.every((one) => components.includes(one)) && random() < 0.7,
  ).map(({ name }) => name);
  const gases =
    hasGas && solutes.includes("CO3-2")
      ? ["CO2_g", ...(isRedox ? ["CH4_g", "O2_g", "H2_g"] : [])]
      : [];
  const phases = [...minerals, ...gases];
  const lines = [
    "units; time = d; concentration = mol/kg",
    `database "phreeqc.dat"; components = ${components.join(", ")}${phases.length > 0 ? `; phases = ${phases.join(", ")}` : ""}`,
    "fixed H2O = water_activity()\nparam acidity = 7\nparam redox = 4",
    ...solutes.map((_, k) => `param c${k} = 0 mol/kg`),
    ...minerals.map(
      (name) =>
        `param m_${name} = 0 mol/kg\nsolid ${name}\nsaturated ${name}\noutput [${name}], omega(${name})`,
    ),
    hasExchanger && "exchanger X; capacity = 10 mmol/kg",
    hasSurface &&
      "surface Hfo; sites Hfo_wOH = 2 mmol/kg; sites Hfo_sOH = 50 umol/kg; area = 540 m2/kg",
    gases.length > 0 &&
      `gas_phase gas: ${gases.join(", ")}; ${random() < 0.7 ? "pressure = 1 atm" : "volume = 1 L/kg"}`,
    `water w; pH = acidity; ${isRedox ? "pe = redox; " : ""}${solutes.map((name, k) => `total([${name}]) = c${k}`).join("; ")}`,
    ["initial = w", ...minerals.map((name) => `[${name}] = m_${name}`)].join("; "),
    "output pH",
  ];
  function draw(): [string, number][] {
    const pH = 2 + 10 * random();
    const amount = (none: number, decades: number) =>
      random() < none ? 0 : 10 ** (-decades * random() ** 1.5);
    return [
      ["acidity", pH],
      ["redox", 20.5 * random() - pH],
      // An exchanger needs some cation.
      ...solutes.map((name, k): [string, number] => [
        `c${k}`,
        amount(name === "Na+" ? 0 : 0.15, 12) / Math.sqrt(solutes.length),
      ]),
      ...minerals.map((name): [string, number] => [`m_${name}`, amount(0.5, 8)]),
    ];
  }
  return { text: lines.filter(Boolean).join("\n"), draw };
}

/** What is wrong with the solution for some parameters, if anything. */
function faultIn(build: Build, values: [string, number][]): string | undefined {
  const { kernel, workspace, routines } = build.simulator.problem;
  try {
    build.simulator.begin({ parameters: build.configure(values).parameters });
  } catch (error) {
    return String(error).slice(0, 160);
  }
  const totals = [...workspace.state];
  workspace.guesses.fill(NaN);
  routines.speciate();
  routines.outputs();
  const outputs = [...workspace.values];
  for (let k = 0; k + 2 < kernel.outputs.length; k += 2) {
    const [amount, index] = [outputs[k], Math.log(outputs[k + 1])];
    const isMet =
      amount >= 0 && index < MET.saturation && (amount === 0 || index > -MET.saturation);
    if (!isMet) return `${kernel.outputs[k].name} = ${amount} at ln omega = ${index}`;
  }
  routines.invariants();
  const missed = kernel.states.findIndex(({ parts = [] }, k) => {
    const size = parts.reduce(
      (sum, [species, count]) => sum + count * workspace.species[species],
      Math.abs(totals[k]),
    );
    return !(
      Math.abs(workspace.state[k] - totals[k]) <=
      MET.total * size + MET.rounding * Math.max(...totals.map(Math.abs))
    );
  });
  return missed < 0
    ? undefined
    : `${kernel.states[missed].name} is ${workspace.state[missed]}, not ${totals[missed]}`;
}

export function solveRandomWaters(folder: string, count: number) {
  const networks = Math.ceil(count / DRAWS);
  const faults: string[] = [];
  for (let seed = 0; seed < networks; seed++) {
    const { text, draw } = assemblage(seeded(seed));
    const build = new Build({ text, file: join(folder, "random.rnet") });
    for (let k = 0; k < DRAWS; k++) {
      const values = draw();
      const fault = faultIn(build, values);
      if (fault) faults.push(`seed ${seed}, draw ${k}: ${fault}`);
    }
  }
  const all = networks * DRAWS;
  return {
    passed: faults.length === 0,
    detail: [`${all - faults.length} of ${all} converge`, ...faults.slice(0, 5)].join("; "),
  };
}
