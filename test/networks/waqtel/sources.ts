import { Build } from "../../../library/build.js";
import { compile } from "../../../library/index.js";
import { budgetsOf, subjectsNamed } from "../../../studies/budget.js";
import { near } from "../../engines.js";

export type Parameters = Record<string, number | string>;

export const UNITS = "units; time = d; concentration = mg/L";

/** Still water 1.5 m deep, as one box or as equal layers from the top down. */
export function pond(layers = 1, mixing = "0 m3/d"): string {
  const size = `volume = ${150 / layers} m3; depth = ${1.5 / layers} m`;
  return `box layer1; ${size}
for i in 2..${layers}
  box layer{i}; ${size}; under = layer{i-1}; exchange layer{i-1} = ${mixing}`;
}

/** The values at the start of a run, in the order of the outputs and then of the cells. */
export function starter(text: string) {
  const model = compile(text);
  return (parameters: Parameters = {}) => {
    const { values } = model.run({ parameters, until: 1e-9, every: 1e-9 });
    return Object.values(values).flatMap((rows) => rows[0]);
  };
}

/** The rates of change of some species at the start, each in its own unit per `time`. */
export function sourceTerms(text: string, names: readonly string[], time = "d") {
  const { reactions, species } = new Build({ text }).network;
  const causes = ["transport", ...reactions.map(({ name }) => name)];
  const outputs = names.map((name, k) => {
    const change = causes.map((cause) => `contribution(${cause}, [${name}])`).join(" + ");
    const unit = species.find((one) => one.name === name).unit.label.replace("degC", "K");
    return `output change${k} = ${change} in ${unit}/${time}`;
  });
  return starter([text, ...outputs].join("\n"));
}

/** The terms of a budget by name, with the change of the stock as `storage`. */
export function budgetOf(text: string, subject: string): Record<string, number> {
  const build = new Build({ text });
  const request = { parameters: new Map(), rtol: 1e-8 };
  const subjects = subjectsNamed(build.network, [subject]);
  const [{ terms, storage }] = budgetsOf(build, subjects, request, false).budgets;
  return { ...Object.fromEntries(terms.map(({ name, value }) => [name, value])), storage };
}

export const sum = (values: readonly number[]) => values.reduce((a, b) => a + b, 0);

export const times = (matrix: readonly number[][], vector: readonly number[]) =>
  matrix.map((row) => sum(row.map((entry, j) => entry * vector[j])));

export const eachNear = (values: readonly number[], tolerance = 1e-9) =>
  values.map((value) => near(value, tolerance));
