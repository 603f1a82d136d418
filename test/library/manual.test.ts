import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { readNetwork } from "../../formats/index.js";
import { compile } from "../../library/index.js";
import { folderWith, ROOT } from "../cli/stoich.js";
import { EXAMPLES, NAMED_EXAMPLES, textOf } from "../dsl/examples.js";
import { ENGINES, near, solverOn } from "../engines.js";

const MODULES = {
  stoich: "library/index.ts",
  "stoich/runtime": "runtime/index.ts",
  "./schelde.js": "generated/schelde.ts",
};

const programs = [...textOf("docs/library.md").matchAll(/```ts\n([^]*?)```/g)].map(
  ([, code]) => code,
);
const networks = EXAMPLES.filter(({ title }) => /^docs\/(language|phases|isotopes)/.test(title));

test.each(programs)("example %# of library.md prints what it says", async (program) => {
  let code = program;
  for (const [name, path] of Object.entries(MODULES))
    code = code.replace(`from "${name}"`, `from ${JSON.stringify(join(ROOT, path))}`);
  const path = join(folderWith(), "example.ts");
  writeFileSync(path, code);
  const log = vi.spyOn(console, "log").mockReturnValue();
  onTestFinished(() => log.mockRestore());
  await import(path);
  const printed = log.mock.calls.map((parts) => `// ${parts.join(" ")}`);
  expect(printed).toEqual(program.match(/^\/\/ .*/gm));
});

describe.each(ENGINES)("language.md on %s", (engine) => {
  const inFolder = () => join(folderWith(NAMED_EXAMPLES), "example.rnet");
  const example = (word: string) => networks.find(({ text }) => text.includes(word))?.text ?? "";
  const { end } = solverOn(engine);

  test.each(networks)("$title runs with no warning", ({ text }) => {
    for (const scenario of [undefined, ...readNetwork(text).scenarios]) {
      const model = compile(text, { file: inFolder(), scenario, engine });
      const { warnings } = model.run(text.includes("until") ? {} : { until: 10 });
      expect([...model.warnings, ...warnings]).toEqual([]);
    }
  });

  test("the dye is dosed as often as its decay calls for", () => {
    // It falls from 6 to 1 for each ln 6 of decay, of which there is 1.2 + 7.2 in all.
    const doses = Math.floor(8.4 / Math.log(6));
    expect(end(example("dye"), 48)).toEqual({
      doses,
      dye: near(6 ** (doses + 1) * Math.exp(-8.4)),
    });
  });

  test("a used file's parameter is set by `use`, and by a scenario over that", () => {
    const left = (scenario?: string) =>
      end(example('use "'), 10, { file: inFolder(), scenario }).OM;
    expect([left(), left("cold")]).toEqual([near(40 * Math.exp(-3)), near(40 * Math.exp(-0.5))]);
  });
});
