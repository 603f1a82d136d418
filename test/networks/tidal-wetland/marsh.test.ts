import { describe, expect, test } from "vitest";
import { Build } from "../../../library/build.js";
import { compile } from "../../../library/index.js";
import { budgetsOf, subjectsNamed } from "../../../studies/budget.js";
import { textOf } from "../../dsl/examples.js";
import { near } from "../../engines.js";

const TEXT = textOf("networks/tidal-wetland.rnet");
const CELLS = 8;
const SEASON = { from: 120, until: 304, every: 2, rtol: 1e-4 };
const MEAN_TIDE = { tides_from: 400 };

const marsh = compile(
  `${TEXT}
output released = integral(rate(CH4_bubbling)) in mmol/m2/d
output redissolved = integral(rate(CH4_redissolving)) in mmol/m2/d
output leached = outflux(DIC) + integral(water_content * moving * tidal_turnover * DIC) in mmol/m2/d
output deep_CH4 = sample([CH4], 1 m), deep_warmth = sample(temperature, 1 m) in K
output shallow_O2 = sample([O2], 1 cm)
output DIC_stock = integral(DIC), DOC_stock = integral([DOM] + 2 * [CH3COO-])`,
  { cells: CELLS },
);

const run = (options: Parameters<typeof marsh.run>[0]) =>
  marsh.run(options).values as Record<string, number[]>;
const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;

const [saline, fresh] = [30, 0].map((salinity) =>
  run({ ...SEASON, parameters: { ...MEAN_TIDE, salinity } }),
);

describe("the tidal wetland from May to October", () => {
  test("salt water cuts the peak of methane by the paper's 40 times, within a factor of 3", () => {
    const ratio = Math.max(...fresh.CH4_emission) / Math.max(...saline.CH4_emission);
    expect(ratio).toBeGreaterThan(40 / 3);
    expect(ratio).toBeLessThan(40 * 3);
  });

  test("salt water leaves more DIC and less DOC, as in the paper", () => {
    expect(mean(saline.DIC_stock)).toBeGreaterThan(mean(fresh.DIC_stock));
    expect(mean(saline.DOC_stock)).toBeLessThan(mean(fresh.DOC_stock));
  });

  test("the flows leach the share of DIC that they were calibrated to", () => {
    const share = mean(saline.leached) / mean(saline.DIC_emission);
    expect(share).toBeGreaterThan(0.15);
    expect(share).toBeLessThan(0.2);
  });

  test("bubbles hold fresh methane at its solubility, and a tenth of them escapes", () => {
    const [warmth, found] = [fresh.deep_warmth[50], fresh.deep_CH4[50]];
    const solubility = 1.4e-5 * Math.exp(1900 * (1 / warmth - 1 / 298.15));
    expect(found).toEqual(near(solubility * (101_325 + 9810), 0.02));
    expect(fresh.CH4_bubbles[50]).toBeGreaterThan(1);
    expect(fresh.CH4_bubbles[50]).toEqual(near(0.1 * fresh.released[50]));
    expect(fresh.redissolved[50]).toEqual(near(0.9 * fresh.released[50]));
    expect(Math.max(...saline.CH4_bubbles)).toBe(0);
  });
});

describe("the tidal wetland through its tides", () => {
  const DAYS = { from: 182, until: 186, every: 1 / 48, rtol: 1e-4 };
  const tidal = run({ ...DAYS, parameters: { salinity: 0 } });

  test("oxygen enters at low tide and is used up under water", () => {
    const oxygenWhere = (holds: (height: number) => boolean) =>
      mean(tidal.shallow_O2.filter((_, k) => holds(tidal.tide[k])));
    expect(oxygenWhere((height) => height > 0.5)).toBeLessThan(oxygenWhere((h) => h < -1));
  });

  test("the mean tide of the spin-up gives the same emissions", () => {
    const averaged = run({ ...DAYS, parameters: { ...MEAN_TIDE, salinity: 0 } });
    for (const name of ["CH4_emission", "DIC_emission"])
      expect(mean(tidal[name]), name).toEqual(near(mean(averaged[name]), 0.05));
  });

  test("the budgets of C, N, S and Fe close", () => {
    const build = new Build({ text: TEXT, scenario: "fresh", cells: 4 });
    const parameters = build.coherent([["spinup_time", "100 d"]]);
    const subjects = subjectsNamed(build.network, ["C", "N", "S", "Fe"]);
    const { budgets } = budgetsOf(build, subjects, { parameters, until: 183 }, false);
    expect(budgets).toHaveLength(4);
    for (const { relativeClosure } of budgets) expect(relativeClosure).toBeLessThan(1e-5);
  });
});
