import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { ROOT, stoich } from "../cli/stoich.js";
import { INSTALLED, output } from "../targets/native/toolchains.js";
import { expectAlike } from "./alike.js";
import { ALL, copyOfProject, frozenJson, frozenText, V1 } from "./frozen.js";

/** The project with its programs, and today's Stoich installed. */
function workplace() {
  const folder = copyOfProject();
  cpSync(join(V1, "programs"), folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/stoich"), "junction");
  return folder;
}

function build(folder, target, names = ["bay", "mud"]) {
  for (const name of names)
    expect(stoich(["build", `${name}.rnet`, "--target", target], folder).status).toBe(0);
}

function expectOutputOf(program, folder) {
  for (const name of [program, "bay", "mud"]) {
    const { code } = transformSync(readFileSync(join(folder, `${name}.ts`)), { loader: "ts" });
    writeFileSync(join(folder, `${name}.js`), code);
  }
  const printed = output(folder, process.execPath, [`${program}.js`]);
  const [today, frozen] = [JSON.parse(printed), frozenJson(`programs/${program}.json`)];
  frozen.evaluated?.forEach(({ jacobian }, k) =>
    dropRounding(jacobian, today.evaluated[k].jacobian),
  );
  expectAlike(today, frozen);
}

/** A kernel's pattern need not hold an entry that is zero but for rounding. */
function dropRounding(frozen, today) {
  const largestIn = (values) => Math.max(...values.flat().map(Math.abs));
  const rounding = 1e-13 * largestIn(Object.values(frozen));
  for (const [name, values] of Object.entries(frozen))
    if (!(name in today) && largestIn(values) < rounding) Reflect.deleteProperty(frozen, name);
}

test("a program that uses the library prints what it did", () =>
  expectOutputOf("library", workplace()));

test("released kernels run on today's runtime", () => expectOutputOf("runtime", workplace()));

test.runIf(ALL)("a program that calls released kernels can call today's", () => {
  const folder = workplace();
  build(folder, "ts");
  expectOutputOf("runtime", folder);
});

test.runIf(ALL)("released programs and kernels pass today's types", async () => {
  const { default: ts } = await import("typescript");
  const files = ["library.ts", "runtime.ts"].map((file) => join(V1, "programs", file));
  const program = ts.createProgram(files, {
    strict: true,
    skipLibCheck: true,
    types: ["node"],
    lib: ["lib.es2023.d.ts", "lib.dom.d.ts"],
    module: ts.ModuleKind.NodeNext,
    // `npm test` writes no declarations, so the types are read from their source.
    paths: {
      stoich: [join(ROOT, "library/index.ts")],
      "stoich/runtime": [join(ROOT, "runtime/index.ts")],
    },
  });
  const own = program.getSourceFiles().filter(({ fileName }) => fileName.includes("/programs/"));
  expect(own).toHaveLength(4);
  const faults = own.flatMap((file) => ts.getPreEmitDiagnostics(program, file));
  expect(faults.map(({ messageText }) => messageText)).toEqual([]);
});

/** Each line is a label and numbers. */
function linesIn(text) {
  const lines = text
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return lines.map(([label, ...numbers]) => ({ label, numbers: numbers.map(Number) }));
}

/** No integrator is at work here, and the speciation is solved to rounding. */
const ROUNDING = 1e-9;

test.for([
  ["c", "gcc", "-std=c99 -Werror=implicit bay_kernel.c mud_kernel.c host.c -lm"],
  ["fortran", "gfortran", "-std=f2008 bay_kernel.f90 mud_kernel.f90 host.f90"],
])("a released host in %s links with today's kernels", ([target, compiler, args], { skip }) => {
  skip(!INSTALLED[target]);
  const folder = workplace();
  build(folder, target);
  output(folder, compiler, [...args.split(" "), "-o", "host"]);
  const printed = output(folder, "./host", []);
  expectAlike(linesIn(printed), linesIn(frozenText("programs/host.csv")), ROUNDING);
});

test.runIf(ALL && INSTALLED.r)("a released host in R sources today's script", () => {
  const folder = workplace();
  build(folder, "r", ["bay"]);
  const printed = output(folder, "Rscript", ["host.R"]);
  expectAlike(linesIn(printed), linesIn(frozenText("programs/host-r.csv")), 1e-7);
});
