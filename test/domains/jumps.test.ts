import { expect, test } from "vitest";
import { Build } from "../../library/build.js";
import { compile } from "../../library/index.js";
import { budgetsOf, subjectsNamed } from "../../studies/budget.js";
import { folderWith, stoich } from "../cli/stoich.js";
import { near } from "../engines.js";

const PAIR = "species A, B\ninitial; total([A]) = 6\nrun; until = 2\nequilibrium e: A <=> B; K = ";

test.each([
  ["an event", "K\nparam K = 1\nat 1; K = 2"],
  ["a switch in time", "if t < 1 then 1 else 2"],
])("a budget holds the shift of an equilibrium at %s", (_, constant) => {
  const build = new Build({ text: PAIR + constant });
  const [{ terms, closure }] = budgetsOf(
    build,
    subjectsNamed(build.network, ["A"]),
    { parameters: new Map() },
    false,
  ).budgets;
  expect(terms.at(-1)).toEqual({ kind: "events", name: "events", value: near(2 - 3) });
  expect(closure).toEqual(near(0));
});

test("a sample at a column's top is of second order", () => {
  const text = `species A; diffusion = 0.25\nreaction r: A ->; k = 1\nwater w; [A] = 100
column; depth = 2; cells = 100; porosity = 0.8; top = w\noutput top = sample([A], 0)`;
  // The first centre, at x = 0.01, is 2% lower.
  expect(compile(text).steady().values.top).toEqual(near(100, 1e-3));
});

test("a scenario's parameter comes before what another run's event left in a saved state", () => {
  const folder = folderWith({
    "a.rnet": `param s = 1\nvariable v = 0; rate = s\nat 1; s = 0\nrun; until = 2\nscenario big\n  param s = 5`,
  });
  const end = (...args) =>
    JSON.parse(stoich(["run", "a.rnet", "--json", ...args], folder).stdout).values.v.at(-1);
  const resume = ["--from-state", "a.json", "--until", "3"];
  end("--save-state", "a.json");
  expect([end(...resume), end(...resume, "--scenario", "big")]).toEqual([near(1), near(6)]);
  end("--save-state", "a.json", "--scenario", "big");
  expect(end(...resume, "--scenario", "big")).toEqual(near(5));
  expect(stoich(["run", "a.rnet", "--scenario", "big", "--scenario", "b"], folder).status).toBe(2);
});
