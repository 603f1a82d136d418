import { describe, expect, test } from "vitest";
import { Build } from "../../../library/build.js";
import { compile } from "../../../library/index.js";
import { budgetsOf, subjectsNamed } from "../../../studies/budget.js";
import { misfit } from "../../domains/solving.js";
import { textOf } from "../../dsl/examples.js";
import { near } from "../../engines.js";
import { eachNear, sum } from "../waqtel/sources.js";
import { meanOf } from "./vignette.js";

const NETWORK = textOf("networks/scheldt-npzd.rnet");

/** Km from the mouth, width and depth, from iFlow's functions for 2010. */
const SECTIONS = [
  [25, 4541, 9.57],
  [50, 2210, 9.56],
  [75, 763, 9.43],
  [100, 231, 7.1],
  [150, 50, 2.57],
];

const model = compile(`${NETWORK}
output pistonO2 = pistonO2 in m/d, Pmax_dip, flow = discharge in m3/s
for km in 1..6
  output width_{km} = sample(width, 161 km - km * 25 km, Scheldt) in m
  output depth_{km} = sample(depth, 161 km - km * 25 km, Scheldt) in m`);

describe("the channel at the highest discharge", () => {
  const { x, places, values } = model.steady({ from: 10 });
  const profile = (name: string) => (values[name] as number[]).slice(0, 74);
  const fromMouth = x.slice(0, 74).map((km) => 161 - km);

  test("has 74 + 1 boxes, with the published sections", () => {
    expect(places).toEqual([...Array(74).fill("Scheldt"), "Rupel"]);
    for (const [km, ...size] of SECTIONS)
      expect([values[`width_${km / 25}`], values[`depth_${km / 25}`]]).toEqual(
        eachNear(size, 0.01),
      );
  });

  test("gathers its six rivers, and passes through the vignette's zones and dip", () => {
    expect(profile("flow").at(-1)).toEqual(near(61 + 18 + 91 + 1 + 15 + 20));
    expect([...new Set(profile("pistonO2"))]).toEqual(eachNear([6, 4, 12]));
    const dip = profile("Pmax_dip");
    expect(Math.min(...dip)).toEqual(near(0.7, 0.01));
    expect(fromMouth[dip.indexOf(Math.min(...dip))]).toEqual(near(94, 0.02));
  });

  test("holds the salt that balances flow against dispersion", () => {
    // No net flux of the salt above the rivers' own: S - 0.4 falls as exp(-∫ Q / (A D) ds).
    const Q = (s: number) => 171 + (s < 49.8e3 ? 15 : 0) + (s < 18.5e3 ? 20 : 0);
    const B = (s: number) =>
      1000 * Math.exp((1.8973 - 2.742e-5 * s) / (1 - 9.213e-6 * s + 4.9788e-11 * s ** 2));
    const H = (s: number) =>
      [3.72661847e-19, -1.15133973e-13, 1.13427367e-8, -4.34610842e-4, 15].reduce(
        (value, coefficient) => value * s + coefficient,
      );
    const decay = (s: number) => Q(s) / (B(s) * H(s) * 350 * (1 - s / 1e5));
    const exact = (s: number) =>
      s < 95e3 ? 0.4 + 30.6 * Math.exp(-s * meanOf((share) => decay(share * s))) : 0.4;
    const expected = fromMouth.map((km) => exact(1000 * km));
    expect(misfit(profile("salinity"), expected)).toBeLessThan(3e-3);
  });
});

describe("the year", () => {
  const { x, time, values, warnings } = model.run({ rtol: 1e-4 });
  const rows = values as Record<string, number[][]>;
  const on = (name: string, day: number) => rows[name][time.indexOf(day)].slice(0, 74);
  const [WINTER, SUMMER] = [15, 195];

  test("runs clean, with nothing negative", () => {
    expect(warnings).toEqual([]);
    for (const series of Object.values(rows))
      expect(Math.min(...series.flat())).toBeGreaterThanOrEqual(0);
  });

  test("lets the salt further in at low flow", () => {
    const limit = (day: number) => x[on("salinity", day).findIndex((S) => S > 2)];
    expect(limit(SUMMER)).toBeLessThan(limit(WINTER) - 5);
  });

  test("has a summer bloom in fresh water, which uses up the silica and feeds grazers below it", () => {
    const peak = (name: string) => on(name, SUMMER).indexOf(Math.max(...on(name, SUMMER)));
    const bloom = peak("Chla");
    expect(on("salinity", SUMMER)[bloom]).toBeLessThan(0.5);
    expect(on("Chla", SUMMER)[bloom]).toBeGreaterThan(3 * on("Chla", SUMMER)[0]);
    expect(Math.max(...on("Chla", WINTER))).toBeLessThan(10);
    expect(Math.min(...on("DSi", SUMMER))).toBeLessThan(1);
    expect(Math.min(...on("DSi", WINTER))).toBeGreaterThan(15);
    expect(peak("ZooC")).toBeGreaterThan(bloom);
  });
});

test("a year's N, P and Si from the rivers reach the sea, stay, or are denitrified", () => {
  const build = new Build({ text: NETWORK, scenario: "untreated_sewage", cells: 10 });
  const subjects = subjectsNamed(build.network, ["N", "P", "Si"]);
  const { budgets } = budgetsOf(build, subjects, { parameters: new Map(), rtol: 1e-5 }, false);

  // The year's means of the flow, and of the flow times the plankton's share of its peak.
  const [wet, dry] = [206, 71.5];
  const flow = (wet + dry) / 2;
  const weighted = 0.55 * flow + ((0.45 * (wet - dry)) / 4) * Math.cos((2 * Math.PI * 170) / 365);
  const loads = [
    flow * (600 + 350 + 0.151 * 2000) + weighted * (0.151 * 55 + 0.176 * 3),
    flow * (8 + 0.00943 * 2000) + weighted * (0.00943 * 55 + 0.00814 * 3),
    flow * (250 + 0.1 * 2000) + weighted * 0.8 * 40,
  ].map((perSecond) => perSecond * 365 * 86400);

  budgets.forEach(({ terms, storage }, k) => {
    const total = (names: RegExp) =>
      sum(terms.filter(({ name }) => names.test(name)).map(({ value }) => value));
    const lost = k === 0 ? total(/^denitrification$/) : 0;
    expect(total(/^(upstream|inflow)/)).toEqual(near(loads[k], 1e-5));
    expect(storage - total(/^downstream/) - lost).toEqual(near(loads[k], 1e-5));
    if (k === 0) expect(-lost).toBeGreaterThan(0.1 * loads[k]);
  });
});
