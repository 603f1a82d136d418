import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { networksUnder } from "../../editor/folders.js";
import { format } from "../../editor/format/format.js";
import { signatureOf } from "../../editor/parsing.js";
import { readNetwork } from "../../formats/index.js";
import { diskFiles, shippedNames, shippedPath } from "../../library/files.js";
import { ROOT } from "../cli/stoich.js";
import { EXAMPLES } from "../dsl/examples.js";

function formatted(text: string): string {
  const result = format({ file: "a.rnet", text });
  if ("errors" in result) throw new Error(result.errors[0].message);
  return result.text;
}

/** As another hand would type it: deeper indents, other spaces around signs, and CRLF. */
const untidy = (text: string) =>
  text
    .split("\n")
    .map((line) => line.replace(/^ +/, "$&$&").replace(/^([^#"]*?) = /, "$1="))
    .map((line) => line.replace(/^([^#"]*?);/, "$1 ;"))
    .join(" \r\n");

const retidied = new Map<string, string>();
const afterRetyping = (text: string) =>
  retidied.get(text) ?? retidied.set(text, formatted(untidy(text))).get(text);

test.each([
  ["param k=2*(a+b)/ c", "param k = 2 * (a + b) / c"],
  ["param   k =   f( a ,b )  ", "param k = f(a, b)"],
  ["species A ,B;unit=mg/L", "species A, B; unit = mg/L"],
  [
    "reaction r:H+  +  OH- ->  1/2 W ;k=2 m-2 d-1*x^-2",
    "reaction r: H+ + OH- -> 1/2 W; k = 2 m-2 d-1 * x^-2",
  ],
  ["let a = 2 m/h+2 m / h-[NO3-]^(1/3)", "let a = 2 m/h + 2 m / h - [NO3-]^(1/3)"],
  ["param k=2.5*10-3 1/d", "param k = 2.5 * 10-3 1/d"],
  ["param k\u00A0=\u00A05 × 10⁻¹ d⁻¹ ＃ µ", "param k = 5 × 10⁻¹ d⁻¹ ＃ µ"],
  ["output exp(a*b),c=exp(a*b)", "output exp(a*b), c = exp(a * b)"],
  ['\n\nparam a=1"x=y  #"#z=1\n\n\n\n# end  ', 'param a = 1 "x=y  #" #z=1\n\n# end'],
  [
    "for i in 1 .. 2\n     # why\n     let a{i} = 1 +\n        2",
    "for i in 1..2\n  # why\n  let a{i} = 1 +\n     2",
  ],
  ["box\n\t\tvolume=1\t# m3", "box\n\tvolume = 1\t# m3"],
  ["let a = (1 +\n2)", "let a = (1 +\n  2)"],
  [
    "param a=1     # one\nparam bc=22   # two\n              # more",
    "param a = 1   # one\nparam bc = 22 # two\n              # more",
  ],
  ["param a=1  # one\nparam bc=2 # two", "param a = 1  # one\nparam bc = 2 # two"],
  ["species O2;  size=1\nspecies NO3; size=2", "species O2;  size = 1\nspecies NO3; size = 2"],
  ["box\n    depth  = 1\n    volume = 2", "box\n  depth  = 1\n  volume = 2"],
  ["param a =   1.5\nparam b = 100.25", "param a =   1.5\nparam b = 100.25"],
  [
    "table k{row}{column}\n       n     a\n    long  -1.5",
    "table k{row}{column}\n     n     a\n  long  -1.5",
  ],
  [
    'table {row}_{column}\n  n\ta\tb\n  pmax (1/d)\t-1.5\t-\t"x"',
    'table {row}_{column}\n  n           a     b\n  pmax (1/d)  -1.5  -  "x"',
  ],
])("%j", (text, expected) => {
  expect(formatted(text)).toBe(`${expected}\n`);
  expect(formatted(`${expected}\n`)).toBe(`${expected}\n`);
});

test("each line keeps its ending", () => {
  expect(formatted("let a=1\r\nlet b=2\nlet c=3\rlet d=4")).toBe(
    "let a = 1\r\nlet b = 2\nlet c = 3\rlet d = 4\r\n",
  );
  expect(formatted("")).toBe("");
});

test.each(networksUnder(join(ROOT, "networks")).map((file) => relative(ROOT, file)))(
  "%s keeps its comments and is formatted in one go",
  (file) => {
    const text = readFileSync(join(ROOT, file), "utf8");
    const once = afterRetyping(text);
    expect(once.match(/#.*/g)).toEqual(text.match(/#.*/g));
    expect(formatted(once)).toBe(once);
  },
);

test.each(shippedNames())("%s hands the compiler the same network after formatting", (name) => {
  const file = shippedPath(name);
  const [before, after] = [(text) => text, afterRetyping].map((retyped) => {
    const read = (path, from) => {
      const found = diskFiles.read(path, from);
      return found.file.endsWith(".rnet") ? { ...found, text: retyped(found.text) } : found;
    };
    const { network } = readNetwork(retyped(readFileSync(file, "utf8")), { file, files: { read } });
    expect(network).toBeDefined();
    return signatureOf(network, (key) => key === "at");
  });
  expect(after === before).toBe(true);
});

test("white space anywhere gives a syntax error or a stable result", () => {
  const slip = fc.tuple(
    fc.nat(),
    fc.constantFrom("", " ", "   ", "\t", "\n", "\n      ", "  # c\n"),
  );
  const example = fc.constantFrom(...EXAMPLES.map(({ text }) => text));
  const holds = fc.property(example, fc.array(slip, { maxLength: 4 }), (text, slips) => {
    const parts = text.split(/( +|\b)/);
    for (const [place, gap] of slips) parts[(2 * place + 1) % (parts.length - 1)] = gap;
    const result = format({ file: "a.rnet", text: parts.join("") });
    if ("errors" in result) expect(result.errors[0].code).not.toBe("internal");
    else expect(formatted(result.text)).toBe(result.text);
  });
  fc.assert(holds, { seed: 10, numRuns: 200 });
});
