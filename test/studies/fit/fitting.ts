import { Build } from "../../../library/build.js";
import { runToSteady } from "../../../runtime/results.js";
import { fit } from "../../../studies/fit/index.js";
import { readObservations } from "../../../studies/fit/observations.js";
import { SensitivityModel } from "../../../studies/sensitivity-model.js";
import { textOf } from "../../dsl/examples.js";

export function modelOf(text, names, { cells, scenario, set = {}, ...options } = {}) {
  const base = new Build({ text, cells, scenario });
  const { build, parameters } = base.configure(Object.entries(set));
  return new SensitivityModel(build, names, { ...options, parameters });
}

export function observe({ network, simulator }, csv, { steady = false, warnings = [] } = {}) {
  const perCell = simulator.problem.kernel.outputs.map((output) => output.perCell);
  const subject = { network, perCell, from: 0, steady };
  return readObservations({ file: "obs.csv", text: csv }, subject, warnings);
}

export const fitTo = (model, csv, options = {}) => fit(model, observe(model.plain, csv), options);

export const csvOf = (heading, rows) => [heading, ...rows.map(String)].join("\n");

/** Seeded standard normal numbers: Box and Muller's method on Park and Miller's generator. */
export function normals(seed) {
  const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  for (let k = 0; k < 10; k++) uniform();
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

export const OMEXDIA = textOf("networks/omexdia.rnet");
export const OMEXDIA_TRUTH = { r_fast: 0.05, r_slow: 0.004, r_nitrification: 5, Db: 0.006 };
/** In mmol/m3. */
const NOISE = { O2: 3, NO3: 0.5, NH3: 0.5, FDET: 300, SDET: 1000 };

/** Returns what makes noisy profiles, at every second cell of the top 5 cm. */
export function omexdiaProfiles(build) {
  const request = build.configure(Object.entries(OMEXDIA_TRUTH));
  const { x, values } = runToSteady(build.simulator, request);
  const cells = [...x.keys()].filter((cell) => cell % 2 === 0 && x[cell] < 5);
  return (normal, stated) => {
    const heads = Object.keys(NOISE).flatMap((name) => (stated ? [name, `${name}_sd`] : name));
    const rows = cells.map((cell) => [
      x[cell],
      ...Object.entries(NOISE).flatMap(([name, noise]) => {
        const value = values[name][cell] + noise * normal();
        return stated ? [value, noise] : value;
      }),
    ]);
    return csvOf(["x", ...heads], rows);
  };
}
