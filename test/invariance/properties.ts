// What must hold of any model, with no known answer: the same results however it is written or solved.

import { compile } from "../../library/index.js";
import { randomModel, randomOf, type RandomModel } from "./random-model.js";

const RTOL = 1e-8;
/** Results agree to this share of each output's largest value, or of 10 nM. */
const AGREEMENT = { share: 1e-4, least: 1e-5 };
/** In days. A switch that is nearly off can make a process very slow, so longer runs follow if need be. */
const [SHORT, LONG] = [5, [1e7, 1e12, 1e17]];

export interface Writing {
  readonly names?: readonly string[];
  readonly units?: { readonly text: string; readonly day: number };
  readonly extra?: readonly string[];
  readonly order?: (statements: string[]) => string[];
}

const UNITS = [
  { text: "time = d; concentration = mmol/L; length = cm", day: 1 },
  { text: "time = s; concentration = mol/L; length = m", day: 86400 },
  { text: "time = yr; concentration = nmol/L; length = km", day: 1 / 365.25 },
  { text: "time = h; concentration = mol/m3; length = mm", day: 24 },
];

export function textOf(model: RandomModel, writing: Writing = {}): string {
  const { names, units = UNITS[0], extra = [], order = (all) => all } = writing;
  const outputs = Array.from({ length: model.count }, (_, k) => `output c${k} = [{${k}}] in mM`);
  const totals = model.blocks.map(([k]) => `output t${k} = total([{${k}}]) in mM`);
  const acidity = model.hasProtons ? ["output pH"] : [];
  return order([
    `units; ${units.text}`,
    ...model.statements,
    ...outputs,
    ...totals,
    ...acidity,
    ...extra,
  ])
    .join("\n")
    .replace(/\{(\d+)\}/g, (_, k) => names?.[k] ?? `X${String.fromCharCode(97 + +k)}`);
}

type Values = Record<string, number[]>;
const flat = ({ values }): Values =>
  Object.fromEntries(Object.entries(values).map(([name, rows]) => [name, [rows].flat(2)]));

function differences(
  expected: Values,
  found: Values,
  scales = expected,
  before?: Values,
): string[] {
  return Object.entries(expected).flatMap(([name, values]) => {
    if (!found[name]) return [];
    const size = Math.max(AGREEMENT.least, ...[...values, ...scales[name]].map(Math.abs));
    const k = values.findIndex(
      (value, k) =>
        !(
          Math.abs(found[name][k] - value) <=
          AGREEMENT.share * size + (before ? 2 * Math.abs(found[name][k] - before[name][k]) : 0)
        ),
    );
    return k < 0 ? [] : [`${name}[${k}] is ${found[name][k]}, not ${values[k]}`];
  });
}

function oscillates(model): boolean {
  const { values } = model.run({ until: 300, every: 1 });
  return Object.values(values).some((rows: unknown[]) => {
    const late = rows.slice(200).map((row) => [row].flat()[0] as number);
    const turns = late.filter(
      (value, k) => (value - late[k - 1]) * (value - late[k + 1]) > (1e-3 * value) ** 2,
    );
    return turns.length > 3;
  });
}

/** What is wrong with the model of one seed. */
export function faultsOf(seed: number): string[] {
  const model = randomModel(seed);
  const { pick, shuffled, about } = randomOf(`writing ${seed}`);
  const faults: string[] = [];
  const attempt = (what: string, check: () => string[]) => {
    try {
      faults.push(
        ...check()
          .slice(0, 2)
          .map((fault) => `${what}: ${fault}`),
      );
    } catch (error) {
      faults.push(`${what}: ${error.message.split("\n")[0]}`);
    }
  };
  const solved = (result) => {
    if (result.warnings.length > 0) throw new Error(result.warnings[0]);
    const values = flat(result);
    const made = model.absent.find((k) => values[`c${k}`].some((value) => value !== 0));
    if (made !== undefined) throw new Error(`c${made} is made from nothing`);
    return values;
  };
  const course = (compiled, day = 1, options = {}) =>
    solved(compiled.run({ until: SHORT * day, every: day, rtol: RTOL, ...options }));

  attempt("as written", () => {
    const plain = compile(textOf(model));
    const expected = course(plain);
    const steady = (compiled) => {
      try {
        return solved(compiled.steady({ rtol: RTOL }));
      } catch (error) {
        // `steady` rightly finds none in an oscillation, or where a loss of high order outlasts any run.
        const time = Number(
          /was found: \S+ still changes after (\S+?),? /.exec(error.message)?.[1],
        );
        if (time >= 1e40 || (time > 0 && oscillates(plain))) return {};
        throw error;
      }
    };
    const settled = steady(plain);
    const alike = (what: string, writing: Writing, options = {}) =>
      attempt(what, () => {
        const other = compile(textOf(model, writing), options);
        return [
          ...differences(expected, course(other, writing.units?.day)),
          ...differences(settled, steady(other), expected).map((d) => `steady ${d}`),
        ];
      });
    const letters = shuffled([..."ABCDEFGJKLMNPQRSTUVWYZ"]);
    alike("renamed", { names: letters.map((letter) => `${letter}x`) });
    alike("reordered", { order: shuffled });
    alike("with more outputs", {
      extra: model.blocks.map((forms, k) => `output more${k} = total([{${pick(forms)}}])`),
    });
    const inert = `species Inert${model.isColumn ? "; diffusion = 1 cm2/d" : ""}`;
    const entry = `; [Inert] = ${about(1e-9, 1e3)} mM`;
    alike("with an inert species", {
      extra: [inert],
      order: (all) => all.map((line) => (line.startsWith("initial") ? line + entry : line)),
    });
    alike("in other units", { units: pick(UNITS.slice(1)) });
    const basis = [
      ...model.blocks.map((forms) => `{${pick(forms)}}`),
      ...(model.hasProtons ? ["H+"] : []),
    ];
    alike("in another basis", { extra: [`components ${basis.join(", ")}`] });
    alike("on the other engine", {}, { engine: "js" });
    for (const integrator of ["rosenbrock", "bdf"])
      attempt(`by ${integrator}`, () => differences(expected, course(plain, 1, { integrator })));
    attempt("after a long run", () => {
      if (Object.keys(settled).length === 0) return [];
      let found: string[] = [];
      for (const until of LONG) {
        // A loss of high order still goes on, but less is left than it took in the last two decades.
        const { values, warnings } = plain.run({ until, every: until / 100, rtol: RTOL });
        const [before, last] = [1, 100].map((row) => {
          const entries = Object.entries(values).map(([name, rows]) => [name, rows[row]]);
          return solved({ values: Object.fromEntries(entries), warnings });
        });
        found = differences(settled, last, expected, before);
        if (found.length === 0) break;
      }
      return found;
    });
    return [];
  });
  return faults;
}
