import { expect, test } from "vitest";
import { readNetwork } from "../../formats/index.js";
import { computed, filesOf, meaningOf, onlyError, read, UNITS, valueOf } from "./reading.js";

const TRAITS = `${UNITS}table {row}_{column}
  trait        diatom  green
  pmax (1/h)   1.5     2e-1
  T_opt (degC) -1      +25
  K (mmol/L)   0.03    -
  share (-)    -       0.5
`;

test("a table means the parameters that it spells", () => {
  const spelt = `${UNITS}param pmax_diatom = 1.5 1/h
param pmax_green = 0.2 1/h
param T_opt_diatom = -1 degC
param T_opt_green = 25 degC
param K_diatom = 0.03 mmol/L
param share_green = 0.5`;
  expect(meaningOf(read(TRAITS))).toEqual(meaningOf(read(spelt)));
});

test.each([
  ["tabs", TRAITS.replace(/ {2,}/g, "\t")],
  ["CRLF, comments and blank lines", TRAITS.replace(/\n/g, " # note\r\n\r\n")],
  ["pasted dashes", TRAITS.replace("-1", "−1").replace("0.03    -", "0.03    –")],
  ["a ragged margin", TRAITS.replace("  trait", "      trait").replace("  K", "    K")],
])("a table with %s reads the same", (_, text) => {
  expect(meaningOf(read(text))).toEqual(meaningOf(read(TRAITS)));
});

test("units may head the columns or the table, and a row describes its entries", () => {
  const network = read(`${UNITS}table {column}{row}
  pool  k (1/h)
  1     2  "Table 3"
table p_{row}_{column} "Preferences"; unit = %
  prey  fish
  worm  40`);
  const listed = network.parameters.map((one) => [
    one.name,
    valueOf(network, one.value),
    one.description,
  ]);
  expect(listed).toEqual([
    ["k1", 48, "Table 3"],
    ["p_worm_fish", 0.4, "Preferences"],
  ]);
});

test("use and scenarios replace entries as they do any parameter", () => {
  const files = filesOf({ lake: TRAITS });
  const text = `use "lake"; pmax_green = 3 1/d
scenario warm
  table {row}_{column}
    trait       diatom
    pmax (1/d)  7
output both = pmax_diatom + pmax_green in 1/d`;
  const sumIn = (scenario?: string) => {
    const network = read(text, { files, scenario });
    return valueOf(network, network.outputs[0].value);
  };
  expect([sumIn(), sumIn("warm")]).toEqual([39, 10]);
});

test.each([
  ["a b\n  r 1 2", /4:3: .*2 entries, but the header calls for 1[^]*word of its own/],
  ["_ a b\n  r 1", /4:3: .*1 entry, but the header calls for 2/],
  ["_ a\n  r 1,5", /4:5: .*decimal point/],
  ["_ a b\n  r 1-2", /4:6: .*is a number/],
  ["_ a\n  r 1 mg/L", /4:7: .*is a number/],
  ["_ a\n  r 1e999", /4:5: .*too large/],
  ["_ a (m)\n  r (d) 1", /4:6: .*r_a is given two units/],
  ["_ a (mgg/L)\n  r 1\n  s 2", /3:8: .*mgg/],
  ["_ a (m / d)\n  r 1", /3:10: .*expected a unit/],
  ["_ (m) a\n  r 1", /3:6: .*corner/],
  ["_ NH4+\n  r 1", /3:5: .*one name/],
  ["_ a a\n  r 1 2", /4:7: .*r_a is declared twice/],
  ["_ a\n  1 2", /4:5: .*starts with a digit/],
  ["_ a", /2:1: .*a header and rows/],
])("the table %j is refused", (rows, message) => {
  expect(onlyError(`${UNITS}table {row}_{column}\n  ${rows}`)).toMatch(message);
});

test.each(["traits", "k_{row}", "{trait}_{group}"])("the pattern %s is refused", (pattern) => {
  const text = `table ${pattern}\n  _ a b\n  r 1 2\n  s 3 4\noutput r_a`;
  expect(onlyError(text)).toMatch(/1:7: .*by \{row\} and \{column\}/);
});

const WEB = filesOf({
  web: `list plants = none
list animals = none
list prey = plants, animals
for g in prey
  species {g}
for g in animals
  for p in prey if given(eats_{p}_{g})
    reaction {g}_on_{p}: {p} -> {g}; k = eats_{p}_{g}
  output food_{g} = sum(p in prey if given(eats_{p}_{g}), eats_{p}_{g} * [{p}])`,
});
const POND = `use "web"
list plants = diatom, green
list animals = flea, perch
table eats_{row}_{column}
  prey    flea  perch
  diatom  2     -
  green   3     -
  flea    -     5
scenario fishless
  list animals = flea`;

test("a library loops over the lists of the file that uses it", () => {
  const network = read(POND, { files: WEB });
  const names = network.reactions.map(({ name }) => name);
  expect(names).toEqual(["flea_on_diatom", "flea_on_green", "perch_on_flea"]);
  const values = { diatom: 1, green: 10, flea: 100 };
  expect(network.outputs.map(({ value }) => valueOf(network, value, { values }))).toEqual([
    32, 500,
  ]);
  expect(network.parameters.some(({ structural }) => structural)).toBe(false);
  expect(read(POND, { files: WEB, scenario: "fishless" }).reactions).toHaveLength(2);
  expect(read('use "web"', { files: WEB }).species).toEqual([]);
});

test("if holds statements or fields", () => {
  const { species, initial } = read(`param k = 1
if given(k)
  species A
if given(q); species B
initial
  if k > 0
    [A] = 1
  if given(q)
    [B] = q`);
  expect([species.length, initial.entries.length]).toEqual([1, 1]);
});

test("a condition on a parameter makes it structural", () => {
  const text = "param top = 2\nfor i in 1..4 if i <= top\n  species G{i}";
  const { species, parameters } = read(text);
  expect([species.length, parameters[0].structural]).toEqual([2, true]);
  expect(read(text, { parameters: new Map([["top", 3]]) }).species).toHaveLength(3);
});

test.each([
  ["if given(k) then k else 1", 7],
  ["if given(q) then q else 1", 1],
  ["given(q) and q > 0", 0],
  ["not given(q) or q > 0", 1],
  ["given([Fe++]) + given([Mn+2])", 1],
  ["sum(i in 1..4 if i != 2, i)", 8],
  ["sum(i in 1..4 if among(i, odd), i)", 4],
  ["sum(g in a, b, c, sum(h in a, b, c if not among(g, h), 1))", 6],
  ["sum(g in k, q, if among(g, q, r) then 10 else {g})", 17],
  ["sum(i in odd, 10 if i > 1, i)", 13],
])("%s is %d", (expression, value) => {
  expect(computed(expression, "param k = 7\nspecies Fe+2\nlist odd = 1, 3")).toBe(value);
});

test.each([
  ["list a = b\nlist b = a", /holds itself: a -> b -> a/],
  ["list a = x, y\nlist b = a, y", /2:13: .*y is listed twice/],
  ["list a = x, y\nlet n = sum(g in a, y, 1)", /2:21: .*y is listed twice/],
  ["list a = x\nlist a = y", /2:6: .*list a is declared twice/],
  ["for i in 1..2\n  list a{i} = x", /2:3: .*inside for or if/],
  ["species A\nfor i in 1..2 if [A] > 0\n  param k{i} = 1", /terms cannot depend on \[A\]/],
  ["for i in 1..2 if not given(k1)\n  param k{i} = 1", /1:28: .*whether k1 is given/],
  ["for g in a, b\n  let n_{g} = given(g)", /2:21: .*in braces/s],
  ["let n = among(a, fsh)\nlist fish = a", /1:18: .*unknown list fsh[^]*fish/],
  ["let n = given(1)", /1:15: .*takes a name/],
])("%j is refused", (text, message) => {
  expect(onlyError(text)).toMatch(message);
});

test("a loop over a list that nobody gave draws a warning", () => {
  const { diagnostics } = readNetwork("list algae = a, b\nfor g in algea\n  species {g}");
  expect(diagnostics).toMatchObject([{ code: "lone-word", help: "did you mean algae?" }]);
});

test.each([
  ["diatom  2", "diatoms 2", /eats_diatoms_flea.*eats_diatom_flea is nearest/],
  ["green   3", "chlorella 3", /eats_chlorella_flea.*check its spelling/],
])("a mistyped label draws a warning", (right, wrong, warning) => {
  const warnings = (text: string, scenario?: string) =>
    readNetwork(text, { files: WEB, scenario }).diagnostics.map((d) => `${d.message} ${d.help}`);
  expect([...warnings(POND), ...warnings(POND, "fishless")]).toEqual([]);
  expect(warnings(POND.replace(right, wrong))).toEqual([expect.stringMatching(warning)]);
});

test("a scenario hides that of a used file", () => {
  const files = filesOf({ lib: "param a = 1\nparam b = 1\nscenario s\n  param a = 2" });
  const text = 'use "lib"\nscenario s\n  param b = 3';
  const network = read(text, { files, scenario: "s" });
  expect(network.parameters.map(({ value }) => valueOf(network, value))).toEqual([1, 3]);
});
