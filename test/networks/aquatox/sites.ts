// Small sites for the AQUATOX libraries, with every input held still.

import { Build } from "../../../library/build.js";
import { compile, type Model, type RunOptions } from "../../../library/index.js";
import { budgetsOf, subjectsNamed } from "../../../studies/budget.js";
import { faultOf } from "../../engines.js";

const models = new Map<string, Model>();

/** Compiling costs far more than these short runs, so each text is compiled once. */
export function course(text: string, options: RunOptions) {
  const model = models.get(text) ?? compile(text, { engine: "js" });
  models.set(text, model);
  const { time, values } = model.run({ rtol: 1e-10, ...options });
  return { time, values: values as Record<string, number[]> };
}

export function end(text: string, until: number, options: RunOptions = {}, row = 1) {
  const { values } = course(text, { until, every: until, ...options });
  return Object.fromEntries(Object.entries(values).map(([name, series]) => [name, series[row]]));
}

export const start = (text: string, options: RunOptions = {}) => end(text, 1e-9, options, 0);
export const fault = (text: string) => faultOf(() => start(text));

const WEATHER = `units; time = d; concentration = g/m3
use "aquatox"; Seed = 0 g/m3/d
param SurfaceTemperature = 20 degC
param Sunlight = 400 cal/cm2/d
param Wind = 0 m/s
param pH = 7
param Latitude = 40
`;

/** A closed pond 2 m deep, with the report's shape for one. */
export const POND = `${WEATHER}use "aquatox-pond"
param Area = 100 m2
param ZMean = 2 m
param ZMax = ZMean / 0.6
param Inflow = 0 m3/d
param MeanInflow = 0 m3/d
param Evaporation = 0 m3/d
water river; [Oxygen] = 0
`;

export const LAKE = `${WEATHER}use "aquatox-layers"
param Area = 1 km2
param ZMean = 10 m
param ZMax = 20 m
param Length = 1000 m
param Inflow = 0 m3/d
param MeanInflow = Inflow
param Evaporation = 0 m3/d
param HypoTemperature = 8 degC
param HypoWarming = 0.02 K/d
water river; [Oxygen] = 0
`;

export const REACH = `${WEATHER}use "aquatox-reach"
param Length = 1 km
param Width = 10 m
param Slope = 0.001
param Manning = 0.04
param Riffle = 0.3
param Pool = 0.2
param Inflow = 2 m3/s
param MeanInflow = Inflow
water river; [Oxygen] = 9; [Nitrate] = 1; [Phosphate] = 0.1; [CO2] = 9
`;

type Traits = Record<string, string | number>;

export const traits = (group: string, values: Traits) =>
  Object.entries(values)
    .map(([trait, value]) => `param ${trait}_${group} = ${value}\n`)
    .join("");

/** At its optimum at 20 degC, where it needs no acclimation. */
const THERMAL = { Q10: 2, TRef: "20 degC", TOpt: "20 degC", TMax: "60 degC" };

/** A plant that does nothing but what `more` says. */
export const plant = (name: string, more: Traits = {}) =>
  traits(name, {
    ...THERMAL,
    ...{ PMax: "0 1/d", LightSat: "100 cal/cm2/d", ECoeff: "0.1 m2/g", CToChl: 28 },
    ...{ KP: "0.01 g/m3", KN: "0.05 g/m3", KCO2: "0.054 g/m3", Resp0: "0 1/d", KResp: 0 },
    ...{ KMort: "0 1/d", EMort: "0 1/d", KSed: "0 m/d", ESed: 0, Lipid: 0.2 },
    ...more,
  });

/** The same for an animal, by default one that is counted per area. */
export const animal = (name: string, more: Traits = {}) =>
  traits(name, {
    ...THERMAL,
    ...{ CMax: "0 1/d", FHalfSat: "1 g/m3", RoutineResp: "0 1/d", KResp: 0, KExcr: 0 },
    ...{ KMort: "0 1/d", PctGamete: 0, GMort: 0, KCap: "10 g/m2" },
    ...{ Lipid: 0.05, MeanWeight: "10 g", RB: -0.2, GutEffTox: 0.62 },
    ...more,
  });

/** The terms of a budget by name, less those that are only rounding. */
export function budget(text: string, subject: string, until: number, scenario?: string) {
  const build = new Build({ text, scenario });
  const subjects = subjectsNamed(build.network, [subject]);
  const [found] = budgetsOf(build, subjects, { parameters: new Map(), until }, false).budgets;
  const largest = Math.max(...found.terms.map(({ value }) => Math.abs(value)));
  const terms = found.terms.filter(({ value }) => Math.abs(value) > 1e-12 * largest);
  return { ...found, terms: Object.fromEntries(terms.map(({ name, value }) => [name, value])) };
}
