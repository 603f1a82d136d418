// Whatever a network's texts, names and paths hold, it reaches generated code as text alone.

import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { DOMParser, onErrorStopParsing } from "@xmldom/xmldom";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { Build } from "../../library/build.js";
import { compile } from "../../library/index.js";
import { generate } from "../../library/targets.js";
import { folderWith } from "../cli/stoich.js";
import { ENGINES, near } from "../engines.js";

/** Each ends a comment or a string in some language, and what follows is a call of nothing. */
const ESCAPES = ["*/", "'", "`", "${", "\\", "??/", "\u2028", "\u0085", "&", "]]>", "-->", "<a>"];
const attack = (escapes: string[]) => escapes.map((escape) => `${escape} CANARY() `).join("");
const TEXT = `${attack(ESCAPES)}\\`;
/** Only the name of a file, or a heading, can hold a quote or a line break. */
const FILE = attack(["\\", '"', "\n", "\r", "'", "\u2028"]);

const CSV = `time,"${FILE.replaceAll('"', '""')}"\n0,1\n9,1\n`;
const inFolder = () => join(folderWith({ "t.csv": CSV }), `${FILE}.rnet`);
const text = `network eval "${TEXT}"
species constructor, process "${TEXT}"
param __proto__ = 2 "${TEXT}"
param workspace = 0.5 "${TEXT}"
forcing system = table("t.csv") "${TEXT}"
let Math = workspace * system "${TEXT}"
variable toString = 1 "${TEXT}"
require __proto__ > 0 "${TEXT}"
require [process] >= -1 "${TEXT}"
reaction require: constructor -> process "${TEXT}"
  k = __proto__ * Math # ${attack(["*/", "\\"])}\\
initial; [constructor] = 1
run; until = 1`;

async function generated(target) {
  const { files } = await generate(new Build({ text, file: inFolder() }), new Map(), target, FILE);
  const cwd = folderWith();
  for (const [name, content] of files) writeFileSync(join(cwd, name), content);
  expect([...files.values()].join()).toContain("CANARY");
  const named = (ending: RegExp) => [...files.keys()].filter((name) => ending.test(name));
  return { cwd, files, named };
}

const lacks = (program: string) => spawnSync(program, ["--version"]).status !== 0;

function succeed(cwd: string, program: string, ...args: string[]): string {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: "utf8" });
  expect(status, stderr).toBe(0);
  return stdout;
}

// The playground compiles with these same engines.
test.each(ENGINES)("the %s engine runs it as chemistry", (engine) => {
  const { values } = compile(text, { file: inFolder(), engine }).run();
  expect(values.constructor.at(-1)).toEqual(near(Math.exp(-1)));
});

test("the TypeScript kernel calls nothing of it", async () => {
  const [source] = (await generated("ts")).files.values();
  // Only a name in code is replaced, and none in a comment or a string.
  const { code } = transformSync(source, { loader: "ts", define: { CANARY: "ESCAPED" } });
  expect(code).not.toContain("ESCAPED");
});

test("the SBML document has no element of it", async () => {
  const [xml] = (await generated("sbml")).files.values();
  const document = new DOMParser({ onError: onErrorStopParsing }).parseFromString(xml, "text/xml");
  expect(document.getElementsByTagName("a")).toHaveLength(0);
});

test.skipIf(lacks("gcc"))("the C kernel calls nothing of it", async () => {
  const { cwd, named } = await generated("c");
  succeed(cwd, "gcc", "-std=c99", "-Wall", "-Werror", "-fsyntax-only", ...named(/kernel\.c$/));
});

test.skipIf(lacks("gfortran"))("the Fortran kernel calls nothing of it", async () => {
  const { cwd, named } = await generated("fortran");
  for (const flag of ["-nocpp", "-cpp"])
    succeed(cwd, "gfortran", flag, "-std=f2008", "-fsyntax-only", ...named(/\.f90$/i));
});

test.skipIf(lacks("Rscript"))("the R script calls nothing of it", async () => {
  const { cwd, named } = await generated("r");
  const names = `cat(all.names(parse("${named(/\.R$/)[0]}")))`;
  expect(succeed(cwd, "Rscript", "--default-packages=base", "-e", names)).not.toContain("CANARY");
});
