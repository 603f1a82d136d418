import { expect, test } from "vitest";
import { folderWith, stoich } from "../../cli/stoich.js";
import {
  compartment,
  complaints,
  event,
  initially,
  lambda,
  math,
  model,
  parameter,
  reaction,
  rule,
  species,
  translated,
} from "./writing.js";

const base = [
  compartment("c", 1),
  species("A", "c", 1),
  species("B", "c", 1),
  parameter("p", 1),
] as const;
const plain = model(...base, reaction("r", "A -> B", "(times p A)"));
const assigning = (prefix: string) => model(...base, rule("assignment", "p", prefix));
const fast = (law: string, equation = "A -> B") => reaction("r", equation, law, true);
const requiring = (name: string, required: boolean) =>
  plain.replace(
    'level="3"',
    `xmlns:z="http://www.sbml.org/sbml/level3/version1/${name}/version1" z:required="${required}" $&`,
  );
const nested = (count: number, wrap: (inner: string) => string) =>
  Array.from({ length: count }).reduce<string>(wrap, "A");
const tied = (value: string) => event("(gt $time 1)", { p: value }, { priority: "1" });

test.each<[string, string]>([
  ["an algebraic rule", model(...base, ["Rules", `<algebraicRule>${math("p")}</algebraicRule>`])],
  ["a constraint", model(...base, ["Constraints", `<constraint>${math("p")}</constraint>`])],
  [
    "an event with a delay",
    model(...base, event("(gt A 1)", { p: "1" }, { extra: `<delay>${math("1")}</delay>` })),
  ],
  ["the function delay", assigning("($delay A 1)")],
  ["the MathML operator diff", assigning("(diff A)")],
  ["the random order of two events", model(...base, tied("1"), tied("2"))],
  ["an infinite value", model(parameter("p", "INF"))],
  ["the package comp", requiring("comp", true)],
  ["the package fbc", requiring("fbc", false)],
  ["SBML Level 1", '<sbml xmlns="http://www.sbml.org/sbml/level1" level="1" version="2"/>'],
  ["that is not mass action (r)", model(...base, fast("(minus (divide A (plus 1 A)) B)"))],
  ["that is not mass action (r)", model(...base, fast("(minus A B)", "2 A -> B"))],
  ["shares a species", model(...base, fast("A"), reaction("s", "A ->", "A", true))],
  ["with a changing constant", model(...base, fast("(times p A)"), rule("rate", "p", "-1"))],
  ["without a kinetic law (r)", plain.replace(/<kineticLaw>.*<\/kineticLaw>/, "")],
  ["a parameter without a value (p)", plain.replace('value="1"', "")],
  ["a species without a value (A)", plain.replace('initialAmount="1"', "")],
  ["a compartment without a value (c)", plain.replace('size="1"', "")],
  ["the attribute vaule of parameter", plain.replace("value=", "vaule=")],
  ["the element listOfReaction in", plain.replaceAll("listOfReactions", "listOfReaction")],
  ['"1,5" is not a number', model(parameter("p", "1,5"))],
  ["the id p is used twice", model(...base, parameter("p", 2))],
  ["the model has no quantity q", assigning("q")],
  ["the model has no function f", assigning("(@f 1)")],
  ["divide cannot take 1 argument", assigning("(divide 1)")],
  ["reads p, which is no argument", model(...base, lambda("f", "(bvar z) p"))],
  ["calls itself", model(...base, lambda("f", "(bvar z) (@f z)"))],
  ["p -> p", model(...base, initially("p", "(plus p 1)"))],
  ["both a rule and reaction r", model(...base, fast("A"), rule("rate", "A", "1"))],
  ["nested more than", assigning(nested(700, (inner) => `(abs ${inner})`))],
  ["grows too large", assigning(nested(60, (inner) => `(lt 0 ${inner} 2)`))],
  ["not well-formed XML", plain.slice(0, -30)],
  ["this file is empty", ""],
  ["this file is not XML", "species A"],
  ["this is not SBML", "<html/>"],
])("says: %s", (words, text) => {
  const [first] = complaints(text).split("\n");
  expect(first).toMatch(/^model\.xml:\d+:\d+: error: /);
  expect(first).toContain(words);
});

test("points at the element, with any kind of line end", () => {
  const text = assigning("($delay A 1)");
  const lines = text.split("\n");
  const line = lines.findIndex((one) => one.includes("<csymbol"));
  const place = `model.xml:${line + 1}:${lines[line].indexOf("<csymbol") + 1}:`;
  for (const end of ["\n", "\r\n", "\r"]) expect(complaints(lines.join(end))).toContain(place);
});

test("passes over notes, annotations and layout", () => {
  const extras = "<notes><p>a</p></notes><annotation><delay/></annotation><z:listOfLayouts/>";
  const text = requiring("layout", false).replace('<model id="test">', `$&${extras}`);
  expect(translated(text)).toBe(translated(plain));
});

test("expands no entity, from the file or from outside it", () => {
  const doubling = Array.from({ length: 40 }, (_, k) => `<!ENTITY e${k + 1} "&e${k};&e${k};">`);
  const using = (entities: string, name: string) =>
    `<!DOCTYPE sbml [${entities}]>\n${plain.replace("</model>", `<notes>&${name};</notes>$&`)}`;
  const folder = folderWith({
    "private.txt": "keep out",
    "outside.xml": using('<!ENTITY e SYSTEM "private.txt">', "e"),
    "large.xml": using(`<!ENTITY e0 "ha">${doubling.join("")}`, "e40"),
  });
  for (const file of ["outside.xml", "large.xml"]) {
    const { status, stdout, stderr } = stoich(["import", file], folder);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toContain(`${file}:1:1: error: a DOCTYPE cannot be imported`);
    expect(stderr).not.toContain("keep out");
  }
});

test("the command prints the network, also from UTF-16", () => {
  const folder = folderWith({ "a.xml": Buffer.from(`\uFEFF${plain}`, "utf16le") });
  const expected = { status: 0, stdout: translated(plain), stderr: "" };
  expect(stoich(["import", "a.xml"], folder)).toEqual(expected);
});
