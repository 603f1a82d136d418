import { describe, expect, test } from "vitest";
import {
  compartment,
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
  valuesAt,
} from "./writing.js";

function expectValues(found: Record<string, number>, expected: Record<string, number>): void {
  for (const [id, value] of Object.entries(expected)) expect(found[id], id).toBeCloseTo(value, 7);
}

const cell = compartment("cell", 2);

describe("reactions", () => {
  const decay = model(
    cell,
    species("A", "cell", 6),
    species("B", "cell", 0),
    parameter("k", 0.5),
    reaction("decay", "A -> 2 B", "(times cell k A)"),
  );

  test("keeps the ids, and cancels the compartment", () => {
    expect(translated(decay)).toContain("reaction decay: A -> 2 B\n  rate = k * [A]\n");
    expectValues(valuesAt(2, decay), { A: 3 / Math.E, B: 6 - 6 / Math.E });
  });

  test("keeps an initial amount when the size is set", () => {
    expectValues(valuesAt(2, decay, { cell: 6 }), { A: 1 / Math.E });
  });

  test("moves amounts between compartments, through conversion factors", () => {
    const text = model(
      cell,
      compartment("bath", 8),
      parameter("f", 3),
      species("A", "cell", 6),
      species("B", "bath", 0, 'conversionFactor="f"'),
      species("N", "bath", 1, 'hasOnlySubstanceUnits="true"'),
      species("E", "cell", 4, 'boundaryCondition="true"'),
      reaction("leak", "A + E -> B + N", "(times E A)"),
    );
    const moved = 6 - 6 / Math.E;
    expectValues(valuesAt(1, text), { A: 3 / Math.E, B: (3 * moved) / 8, N: 1 + moved, E: 2 });
  });

  test("dilutes species as their compartment grows", () => {
    const text = model(
      cell,
      species("A", "cell", 6),
      species("E", "cell", 4, 'boundaryCondition="true"'),
      parameter("slope", 0),
      rule("rate", "cell", "1"),
      rule("assignment", "slope", "($rateOf A)"),
      reaction("loss", "A ->", "A"),
    );
    // The amount n has n' = -n / (2 + t), so that A = 12 / (2 + t)².
    expectValues(valuesAt(2, text), { A: 12 / 16, E: 1, cell: 4, slope: -24 / 64 });
  });

  test("lets a local parameter hide a global one", () => {
    const local =
      '<listOfLocalParameters><localParameter id="k" value="4"/></listOfLocalParameters>';
    const text = model(
      cell,
      species("A", "cell", 0),
      parameter("k", 1),
      reaction("one", "-> A", "k", false, local),
      reaction("other", "-> A", "(plus k one)"),
    );
    expectValues(valuesAt(1, text), { A: (4 + 5) / 2 });
  });

  test("reads Level 2, with its defaults", () => {
    const text = `<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model>
      <listOfCompartments><compartment id="c" size="1"/></listOfCompartments>
      <listOfSpecies>
        <species id="A" compartment="c" initialConcentration="1"/>
        <species id="B" compartment="c" initialConcentration="0"/>
      </listOfSpecies>
      <listOfReactions><reaction id="r">
        <listOfReactants><speciesReference species="A"/></listOfReactants>
        <listOfProducts><speciesReference species="B">
          <stoichiometryMath>${math("(times 2 $time)")}</stoichiometryMath>
        </speciesReference></listOfProducts>
        <kineticLaw>${math("k")}<listOfParameters><parameter id="k" value="0.1"/></listOfParameters></kineticLaw>
      </reaction></listOfReactions></model></sbml>`;
    expectValues(valuesAt(3, text), { A: 0.7, B: 0.9 });
  });
});

test("an initial assignment reads the start, whatever changes later", () => {
  const text = model(
    ...["a", "b", "c"].map((id) => parameter(id, 1)),
    initially("a", "(plus 2 $time)"),
    initially("c", "(times 10 b)"),
    rule("assignment", "b", "(plus a $time)"),
    rule("rate", "c", "0"),
    event("(geq $time 1)", { a: "7" }),
  );
  expectValues(valuesAt(2, text), { a: 7, b: 9, c: 20 });
});

test.each<[string, number]>([
  ["(minus 1 (minus 2 3))", 2],
  ["(divide 1 (times 2 4))", 0.125],
  ["(power -2 2)", 4],
  ["(minus (power 2 2))", -4],
  ["(power (power 2 3) 2)", 64],
  ["(plus 1 (minus (plus 2 3)) -4)", -8],
  ["(plus (times) (plus) (and) (or))", 2],
  ["(root (degree 3) -8)", -2],
  ["(log (logbase 2) 32)", 5],
  ["(log 1000)", 3],
  ["(lt 1 3 2)", 0],
  ["(eq (lt 1 2) (lt 2 3))", 1],
  ["(xor 1 5 1)", 1],
  ["(implies 3 0)", 0],
  ["(piecewise (piece 1 (not 2)) (piece 2 (and 1 (or 0 4))))", 2],
  ["(quotient -7 2)", -3],
  ["(rem -7 2)", -1],
  ["(ceiling -1.5)", -1],
  ["(factorial 10)", 3628800],
  ["(arccoth 3)", Math.atanh(1 / 3)],
  ["(times 1e9 (arcsinh -1e-9))", -1],
  ["(arccsch -2)", Math.asinh(-0.5)],
  ["(arcsech 0.5)", Math.acosh(2)],
  ["(divide $avogadro 1e23)", 6.02214179],
])("%s", (prefix, y) => {
  expectValues(valuesAt(1, model(parameter("y", 0), rule("assignment", "y", prefix))), { y });
});

test("a piecewise that runs out of pieces is an error, and not 0", () => {
  const text = model(parameter("y", 0), rule("rate", "y", "(piecewise (piece 2 (lt $time 1)))"));
  expectValues(valuesAt(0.5, text), { y: 1 });
  expect(() => valuesAt(2, text)).toThrow();
});

// prettier-ignore
const AWKWARD = ["t", "if", "in", "x", "time", "pi", "pH", "for", "rate", "k", "_a", "h", "sum", "exp",
  "param", "when", "total", "transport", "volume", "constructor", "__proto__", "e1", "Fe2"];

test.each(AWKWARD)("takes %s as the id of anything", (id) => {
  const ids = { species: "S", parameter: "p", reaction: "r", function: "f", formal: "z" };
  for (const kind of Object.keys(ids)) {
    const own = { ...ids, [kind]: id };
    const text = model(
      lambda(own.function, `(bvar ${own.formal}) (divide (exp 0) ${own.formal})`),
      cell,
      species(own.species, "cell", 0),
      parameter(own.parameter, 2),
      parameter("y", 0),
      rule("assignment", "y", `(plus ${own.species} $time)`),
      reaction(own.reaction, `-> ${own.species}`, `(@${own.function} ${own.parameter})`),
      event("(geq $time 1)", { [own.parameter]: "0.25" }),
    );
    expectValues(valuesAt(2, text), { y: (0.5 + 4) / 2 + 2 });
  }
});

test("keeps a name attribute as a description, whatever it holds", () => {
  const title = 'name="a&quot;&#10;param k = 9 # “b”"';
  const text = model(cell, species("A", "cell", 2, title));
  expect(translated(text)).toContain(`"a' param k = 9 # 'b'"`);
  expectValues(valuesAt(1, text), { A: 1 });
});

describe("fast reactions", () => {
  const [A, B, C] = [species("A", "cell", 6), species("B", "cell", 6), species("C", "cell", 0)];

  test("settle from the initial amounts, and again after an event", () => {
    const text = model(
      ...[cell, A, B, C, parameter("kf", 2)],
      reaction("binding", "A + B -> C", "(times cell (minus (times kf A B) C))", true),
      event("(geq $time 2)", { C: "9" }),
    );
    expect(translated(text)).toContain("equilibrium binding: A + B <=> C\n  K = kf\n");
    // 2 A² + A is 3, and then 10.
    expectValues(valuesAt(1, text), { A: 1, B: 1, C: 2 });
    expectValues(valuesAt(3, text), { A: 2, B: 2, C: 8 });
  });

  test("conserve the amount across compartments", () => {
    const text = model(
      ...[cell, compartment("bath", 8), A, species("D", "bath", 0)],
      reaction("leak", "A -> D", "(minus A (times 2 D))", true),
    );
    expectValues(valuesAt(1, text), { A: 1, D: 0.5 });
  });

  test("run to completion when they go one way", () => {
    const text = model(cell, A, B, C, reaction("r", "2 A + B -> C", "(times (power A 2) B)", true));
    expectValues(valuesAt(1, text), { A: 0, B: 1.5, C: 1.5 });
  });

  test("do not act where a catalyst is absent", () => {
    const law = "(times on (minus A C))";
    const text = model(cell, A, C, parameter("on", 0), reaction("r", "A -> C", law, true));
    expect(() => valuesAt(1, text)).toThrow(/K of r/);
  });
});

describe("events", () => {
  const numbers = [parameter("a", 1), parameter("b", 2)];
  const soon = "(geq $time 0.5)";

  test("fire at the start only if the trigger was false before it", () => {
    const text = model(
      ...numbers,
      event("(geq $time 0)", { a: "5" }, { initialValue: false }),
      event("(geq $time 0)", { b: "5" }),
    );
    expectValues(valuesAt(1, text), { a: 5, b: 2 });
  });

  test("need no queue when they come at different times", () => {
    const triggers = ["(geq $time 1)", "(gt $time 2)", "(leq 3 $time)"];
    const text = model(...numbers, ...triggers.map((one) => event(one, { a: "(times a 2)" })));
    expect(translated(text)).toContain("at 1\n  a = a * 2\nwhen t > 2\n  a = a * 2\nat 3\n");
    expectValues(valuesAt(4, text), { a: 8 });
  });

  test("catch the one instant at which the time equals a number", () => {
    expectValues(valuesAt(1, model(...numbers, event("(eq $time 0.3)", { a: "5" }))), { a: 5 });
  });

  test("read their values when triggered, or in their turn", () => {
    const swap = (early: boolean) =>
      model(
        ...numbers,
        event(soon, { a: "b" }, { early, priority: "1" }),
        event(soon, { b: "a" }, { early, priority: "2" }),
      );
    expectValues(valuesAt(1, swap(true)), { a: 2, b: 1 });
    expectValues(valuesAt(1, swap(false)), { a: 1, b: 1 });
  });

  test("are dropped when their trigger ends, unless they persist", () => {
    const rivals = (persistent: boolean) =>
      model(
        ...numbers,
        event(`(and ${soon} (lt a 2))`, { b: "9" }, { persistent, priority: "1" }),
        event(soon, { a: "3" }, { priority: "2" }),
      );
    expectValues(valuesAt(1, rivals(true)), { b: 9 });
    expectValues(valuesAt(1, rivals(false)), { b: 2 });
  });

  test("let one that another sets off pass those of lower priority", () => {
    const text = model(
      ...numbers,
      event(soon, { a: "3" }, { priority: "2" }),
      event(soon, { b: "(plus b 1)" }, { early: false, priority: "1" }),
      event("(gt a 2)", { b: "(times b 10)" }, { early: false, priority: "3" }),
    );
    expectValues(valuesAt(1, text), { b: 21 });
  });

  test("stop the run where the order turns out to be random", () => {
    const text = model(
      ...numbers,
      event(soon, { b: "3" }, { priority: "1" }),
      event(soon, { b: "4" }, { priority: "a" }),
    );
    expect(() => valuesAt(1, text)).toThrow(/at t = 0.5/);
  });

  test("keep amounts when they resize a compartment", () => {
    const text = model(
      ...[cell, species("A", "cell", 6), species("B", "cell", 6), species("C", "cell", 6)],
      rule("rate", "C", "2"),
      event(soon, { cell: "4", B: "1" }),
    );
    expectValues(valuesAt(1, text), { A: 1.5, B: 0.5, C: 3 });
  });
});
