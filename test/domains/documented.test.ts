import { describe, expect, test } from "vitest";
import { Build } from "../../library/build.js";
import { runToEnd } from "../../runtime/results.js";
import { budgetsOf, subjectsNamed } from "../../studies/budget.js";
import { unresolvedFronts } from "../../studies/grid/fronts.js";
import { folderWith, stoich } from "../cli/stoich.js";
import { EXAMPLE_FILES, EXAMPLES, textOf } from "../dsl/examples.js";
import { ENGINES } from "../engines.js";
import { misfit } from "./solving.js";

const PAGE = "docs/domains.md";

describe.each(EXAMPLES.filter(({ title }) => title.startsWith(PAGE)))("$title", ({ text }) => {
  const request = { parameters: new Map() };
  const builds = ENGINES.map((engine) => new Build({ text, engine, files: EXAMPLE_FILES }));

  test("runs alike on both engines, with no warning", () => {
    const [first, second] = builds.map(({ simulator }) => runToEnd(simulator, request));
    for (const [name, rows] of Object.entries(first.values))
      expect(misfit(second.values[name].flat(), rows.flat())).toBeLessThan(1e-4);
    const fronts = unresolvedFronts(builds[0], request.parameters);
    expect([...builds[0].warnings, ...first.warnings, ...fronts]).toEqual([]);
  });

  test("has budgets that close", () => {
    const { budgets } = budgetsOf(builds[0], subjectsNamed(builds[0].network, []), request, false);
    expect(Math.max(...budgets.map(({ relativeClosure }) => relativeClosure))).toBeLessThan(1e-5);
  });
});

const SESSIONS = [...textOf(PAGE).matchAll(/```sh\n([^]*?)\n```/g)].map(([, lines]) => lines);

test.each(SESSIONS)("%s", { timeout: 60_000 }, (session) => {
  const folder = folderWith();
  for (const line of session.split("\n")) {
    const { status, stdout, stderr } = stoich(line.split(" ").slice(1), folder);
    expect([status, stderr]).toEqual([0, expect.not.stringMatching(/warning|error/)]);
    expect(stdout + stderr).toMatch(/O2|FeS2|no problems found/);
  }
});
