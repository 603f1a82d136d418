import { expect, test } from "vitest";
import { Build } from "../../library/build.js";
import { compile, type RunOptions } from "../../library/index.js";
import { budgetsOf, subjectsNamed } from "../../studies/budget.js";
import { faultOf } from "../engines.js";

const COLUMN = "column; depth = 1; cells = 4; porosity = 0.5";
const SOLUTE = "species A; diffusion = 1";
const CHANNEL = "species A\nchannel; length = 8; cells = 2; area = 1";

test.each<[string, RegExp, RunOptions["parameters"]?]>([
  [`${SOLUTE}\n${COLUMN.replace("0.5", "1")}`, /:2:42: error: porosity must lie between 0 and 1/],
  [`${SOLUTE}\n${COLUMN.replace("0.5", "0")}`, /:2:42: error: porosity must lie between 0 and 1/],
  [`${SOLUTE}\nbox; volume = 1; porosity = -0.1`, /:2:29: error: porosity must lie between/],
  [`${SOLUTE}\n${COLUMN.replace("0.5", "p")}\nparam p = 0.5`, /:2:42: error: porosity/, { p: 1.2 }],
  [`${SOLUTE}\n${COLUMN.replace("0.5", "1.05 - x")}`, /:2:42: error: porosity must lie between/],
  [`${SOLUTE}\n${COLUMN.replace("0.5", "p - x")}\nparam p = 1`, /:2:42: error: porosity/],
  [
    `${SOLUTE}\n${COLUMN.replace("0.5", "p - x / 2")}\nparam p = 0.9`,
    /:2:42: error: po/,
    { p: 1.05 },
  ],
  [`species A; diffusion = -1\n${COLUMN}`, /:1:24: error: .* cannot be negative/],
  [`species A; diffusion = D\n${COLUMN}\nparam D = 1`, /:1:24: error: .* negative/, { D: -1 }],
  [`species A; diffusion = 1 - t\n${COLUMN}`, /:1:24: error: .* negative \(at t = /],
  [
    `${SOLUTE}\n${COLUMN}; bioturbation = b - x\nparam b = 2`,
    /:2:62: error: .* negative/,
    { b: 0.9 },
  ],
  [`${SOLUTE}\n${COLUMN}; burial = -1`, /:2:56: error: burial cannot be negative/],
  [`species A\n${COLUMN}`, /:1:9: error: .*A needs a diffusion/],
  [`${SOLUTE}\nsolid S\nreaction r: S -> A; k = 1\n${COLUMN}`, /:3:\d+: error: .*crosses phases/],
  [
    `${CHANNEL}; depth = 1; dispersion = light(1, 1)`,
    /:2:67: error: dispersion cannot depend on ab/,
  ],
  [
    "species A\nbox; depth = 1; volume = 1 + above(1)",
    /:2:30: error: volume cannot depend on above/,
  ],
  [`${CHANNEL}; dispersion = -1`, /:2:56: error: dispersion cannot be negative/],
  [`${CHANNEL.replace("= 2", "= 1")}; weir at 4`, /:2:43: error: a weir needs a cell on each side/],
  [`${CHANNEL}; weir [A] at 3 = 1; weir [A] at 5 = 2`, /:2:62: error: two weirs fall between/],
  [
    `units; time = d; concentration = umol/kg\nspecies A
channel; length = 8 m; cells = 2; area = 1 m2; water_density = 1 kg/L + x * 1 kg/m4`,
    /:3:1: error: a density must be the same/,
  ],
])("%j is a located error", (text, complaint, parameters) => {
  const { kind, message } = faultOf(() => compile(text).run({ until: 3, parameters }));
  expect([kind, message]).toEqual(["model", expect.stringMatching(complaint)]);
});

test("a sum that weighs the phases differently from place to place has no budget", () => {
  const text = `${SOLUTE}\nsolid S\ninvariant sum = [A] + [S]
column; depth = 1; cells = 3; porosity = 0.5 + 0.3 * sin(pi * x)`;
  const build = new Build({ text });
  const subjects = subjectsNamed(build.network, ["sum"]);
  const { message } = faultOf(() => budgetsOf(build, subjects, { parameters: new Map() }, true));
  expect(message).toMatch(/:3:1: error: this is not an amount/);
});

test.each([
  [`${CHANNEL}; discharge = 1`, ["upstream"]],
  [`${CHANNEL}; discharge = -1`, ["downstream"]],
  [`${CHANNEL}; discharge = x; lateral = w\nwater w; [A] = 1`, []],
  [`${SOLUTE}\n${COLUMN}; flow = 1`, ["top"]],
  [`${SOLUTE}\n${COLUMN}; flow = -1; top [A] = 1`, ["bottom"]],
  [`${SOLUTE}\n${COLUMN}; flow = 1; top_flux [A] = 1`, []],
])("%j is warned of water with no composition at %j", (text, ends) => {
  expect(compile(text).warnings).toEqual(
    ends.map((end) => expect.stringContaining(`:2:1: warning: water flows in at the ${end} end`)),
  );
});
