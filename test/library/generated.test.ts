import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import ts from "typescript";
import { expect, test } from "vitest";
import { javascriptKernel } from "../../compiler/targets/js/kernel.js";
import { kernel as omexdia } from "../../generated/omexdia.js";
import { DIC, kernel, rates, speciate, State, TA, TNH4 } from "../../generated/schelde.js";
import * as sedchem from "../../generated/sedchem-chemistry.js";
import { Build } from "../../library/build.js";
import { shippedNames } from "../../library/files.js";
import { compile } from "../../library/index.js";
import { translate } from "../../library/pipeline.js";
import { generate } from "../../library/targets.js";
import { setClock } from "../../math/table.js";
import { javascriptEngine } from "../../runtime/engine.js";
import { createWorkspace, simulate, steadyState, type Kernel } from "../../runtime/index.js";
import { Simulator } from "../../runtime/simulator.js";
import { folderWith, ROOT } from "../cli/stoich.js";
import { allNear, faultOf, near } from "../engines.js";
import { skipUnlessAll } from "../shipped.js";

async function moduleOf(file: string, text = readFileSync(file, "utf8")): Promise<string> {
  const { files } = await generate(new Build({ text, file }), new Map(), "ts", "kernel");
  return files.get("kernel.ts") ?? "";
}

test("the generated Schelde module gives the reference values with the runtime alone", () => {
  expect(steadyState(kernel).values).toMatchObject(allNear({ O2: 157.92172, pH: 7.7051954 }, 1e-5));
  const { values } = simulate({ ...kernel, spinup: undefined }, { until: 400, every: 4 });
  expect([values.O2[0], values.O2[100], values.pH[100]]).toEqual(
    [70, 157.92172, 7.7051954].map((value) => near(value, 1e-5)),
  );
  expect(faultOf(() => simulate(kernel, { parameters: { none: 1 } })).kind).toBe("usage");
});

test("that module and the runtime load no parser and no compiler", () => {
  const { metafile } = buildSync({
    absWorkingDir: ROOT,
    entryPoints: ["generated/schelde.ts", "runtime/index.ts"],
    bundle: true,
    outdir: "unused",
    write: false,
    metafile: true,
  });
  const loaded = Object.keys(metafile.inputs);
  expect(loaded).toContain("runtime/simulator.ts");
  expect(loaded.filter((path) => /^(dsl|compiler|library)\/|chevrotain/.test(path))).toEqual([]);
});

test("its functions can be called by hand", () => {
  const workspace = createWorkspace(kernel);
  const { begin, prepare, setTime, initial } = kernel.routines;
  for (const routine of [begin, prepare, setTime, initial, speciate, rates]) routine(workspace);
  expect(workspace.species[kernel.species.indexOf("H+")]).toEqual(near(0.025));
  const respiration = 0.1 * 50 * (70 / 90);
  const exchange = ((160 * 86400) / 108798000) * (25 - 50);
  const OM = kernel.states.findIndex(({ name }) => name === "OM");
  expect(workspace.change[OM]).toEqual(near(exchange - respiration));
});

test("it exports the invariants that the file declares, with the paper's upstream values", () => {
  const workspace = createWorkspace(kernel);
  const { begin, prepare, setTime, initial } = kernel.routines;
  for (const routine of [begin, prepare, setTime, initial, speciate]) routine(workspace);
  expect([DIC(workspace), TNH4(workspace)]).toEqual([near(7100), near(80)]);
  // Table 14 of Hofmann et al. (2008) gives 6926 umol/kg.
  expect(TA(workspace)).toEqual(near(6926, 1e-4));
  expect(workspace.state[State.total_CO2]).toEqual(near(7100));
});

test("the OMEXDIA module has the steady state of the engines", () => {
  const file = join(ROOT, "networks/omexdia.rnet");
  const expected = compile(readFileSync(file, "utf8"), { file }).steady().values;
  const { values } = steadyState(omexdia);
  for (const [name, value] of Object.entries(expected))
    if (typeof value === "number") expect(values[name], name).toEqual(near(value, 1e-6));
});

test("the chemistry of SedChem has a sparse Jacobian that differences of its rates confirm", () => {
  const { N_PARAMETERS, N_INPUTS, N_STATES, N_NONZEROS } = sedchem;
  const [parameters, inputs, state, entries] = [N_PARAMETERS, N_INPUTS, N_STATES, N_NONZEROS].map(
    (length) => new Float64Array(length),
  );
  const [starts, rows] = [new Int32Array(N_STATES + 1), new Int32Array(N_NONZEROS)];
  sedchem.defaultParameters(parameters);
  sedchem.defaultInputs(parameters, 0, 1, 1, inputs);
  sedchem.initial(parameters, 0, inputs, state);
  state.forEach((value, k) => (state[k] = value || 1e-4 * (1 + k / N_STATES)));
  sedchem.sparsePattern(starts, rows);
  sedchem.sparseJacobian(parameters, 0, inputs, state, entries);
  const ratesAt = (column, factor) => {
    const change = new Float64Array(N_STATES);
    sedchem.rates(parameters, 0, inputs, state.with(column, factor * state[column]), change);
    return change;
  };
  for (let column = 0; column < N_STATES; column++) {
    const [above, below] = [1 + 1e-6, 1 - 1e-6].map((factor) => ratesAt(column, factor));
    const slopes = new Float64Array(N_STATES);
    for (let k = starts[column]; k < starts[column + 1]; k++) slopes[rows[k]] = entries[k];
    slopes.forEach((slope, row) => {
      const [moved, expected] = [slope * 2e-6 * state[column], above[row] - below[row]];
      const rounding = 1e-11 * (Math.abs(above[row]) + 1);
      expect(Math.abs(moved - expected)).toBeLessThan(1e-4 * Math.abs(expected) + rounding);
    });
  }
});

test.for([
  ["schelde", "ts", "schelde.ts"],
  ["omexdia", "ts", "omexdia.ts"],
  ["sedchem", "ts-chemistry", "sedchem-chemistry.ts"],
] as const)(
  "the module of %s is what `npm run generate` writes",
  async ([name, target, module]) => {
    const file = join(ROOT, "networks", `${name}.rnet`);
    const recipe = { text: readFileSync(file, "utf8"), file };
    const { files } = await generate({ recipe }, new Map(), target, name);
    expect(readFileSync(join(ROOT, "generated", module), "utf8") === files.get(module)).toBe(true);
  },
);

test.for(shippedNames())("the module of %s runs as the engines do", async (name, { skip }) => {
  skipUnlessAll(name, skip);
  const file = join(ROOT, "networks", `${name}.rnet`);
  const path = join(folderWith({ "package.json": '{ "type": "module" }' }), "kernel.ts");
  writeFileSync(path, await moduleOf(file));
  const kernels = [
    (await import(path)).kernel,
    javascriptKernel(
      translate(new Build({ text: readFileSync(file, "utf8"), file }).network).program,
    ),
  ];
  const [printed, expected] = kernels.map((one) => {
    const { workspace, routines } = new Simulator(javascriptEngine(one)).problem;
    workspace.parameters.set(one.parameters.map(({ value }) => value ?? NaN));
    setClock(workspace.clock, one.forcings, 0);
    for (const step of ["begin", "prepare", "setTime", "initial", "rates", "jacobian"])
      routines[step]();
    return [...workspace.state, ...workspace.change, ...workspace.jacobian];
  });
  const largest = expected.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const isOff = (value, k) =>
    !(Math.abs(value - expected[k]) <= 1e-9 * Math.abs(value) + 1e-15 * largest);
  expect(printed.filter(isOff)).toEqual([]);
});

test.for(["ts", "ts-chemistry", "c", "fortran"] as const)(
  "the Schelde in %s is in the file's words",
  async (target) => {
    const file = join(ROOT, "networks/schelde.rnet");
    const recipe = { text: readFileSync(file, "utf8"), file };
    const { files } = await generate({ recipe }, new Map(), target, "schelde");
    const text = [...files]
      .flatMap(([name, code]) => (name.includes("example") ? [] : code))
      .join("");
    expect(text).toMatch(
      /nitrification: NH4\+ \+ 2 O2 -> NO3- \+ H2O \+ 2 H\+ +\(schelde.rnet:32\)\n.*nitrification = r_nit \* NH4 \* monod_O2/,
    );
    expect(text).toContain("dNitrification_dNH4 = r_nit * monod_O2");
    expect(text).toContain("K_carbonic = 0.693");
    expect(text).toContain("TA = [HCO3-] + 2 [CO3-2] + [NH3] - [H+]");
    expect(text.match(/\bnewton = /g)).toHaveLength(1);
    const unnamed = text.match(/\b(v\d+|\w+_part\w*|\w+_\d+) = /g) ?? [];
    expect(unnamed.length).toBeLessThanOrEqual(10);
  },
);

test("awkward names and texts give a module that type-checks and runs", async () => {
  const names = `class Math NaN Infinity undefined workspace state change parameters kernel rates
Number constructor toString eval arguments await v v2 unknown converged round computeRates CELLS
Workspace sum special A_p State Species solve_A gammaP library guesses cell`.split(/\s+/);
  const text = `network exports "*/ \${x} \` \\u000a </script> \\"
species A+, A-, A_m, class, Math, Fe(OH)3, Fe_OH_3
${names.map((name, k) => `param ${name} = ${k + 1} "*/ \${${name}} \\"`).join("\n")}
let new = erf([class]) * (${names.join(" + ")})
equilibrium this: A+ + A- <=> A_m; K = NaN
reaction return: class -> Math + Fe(OH)3 + 2 Fe_OH_3; rate = new * [A+] / 100
initial; [class] = 1; total([A+]) = 1; total([A-]) = 2
when [class] < 0.5; Math = 2 * Math
output [Fe(OH)3], [Fe_OH_3], hasOwnProperty = [A_m], valueOf = new
invariant kernel2 = [A-] + [A_m]
invariant speciate = [A+] + [A_m]
run; until = 2; every = 1`;
  const folder = folderWith({ "package.json": '{ "type": "module" }' });
  const file = join(folder, "a\n*` ${x}\u2028'.rnet");
  const path = join(folder, "kernel.ts");
  writeFileSync(path, await moduleOf(file, text));

  const program = ts.createProgram([path], {
    strict: true,
    noUnusedLocals: true,
    lib: ["lib.es2023.d.ts"],
    types: [],
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    paths: { "stoich/runtime": [join(ROOT, "runtime/kernel.ts")] },
  });
  const faults = ts.getPreEmitDiagnostics(program);
  expect(faults.map(({ messageText }) => messageText)).toEqual([]);

  const module = (await import(path)) as { kernel: Kernel };
  const { values } = simulate(module.kernel);
  const expected = compile(text).run().values;
  expect(Object.keys(values)).toEqual(["Fe(OH)3", "Fe_OH_3", "hasOwnProperty", "valueOf"]);
  for (const [name, series] of Object.entries(expected))
    expect(values[name]).toEqual(series.map((value) => near(Number(value))));
});
