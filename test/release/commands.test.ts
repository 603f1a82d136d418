import { describe, expect, test } from "vitest";
import { STOICH, stoich } from "../cli/stoich.js";
import { dataIn, expectAlike } from "./alike.js";
import { ALL, copyOfProject, frozenJson } from "./frozen.js";
import { offerIn, outcomeOf } from "./session.js";

/** These take seconds, and have tests of their own. */
const SLOW = /^(compare|explain|graph|build|import|list|play)\b/;

describe("a released command line does as it did", () => {
  const dataOf = ({ results, files }) => ({
    results: dataIn(results),
    files: Object.fromEntries(Object.entries(files).map(([name, text]) => [name, dataIn(text)])),
  });
  for (const frozen of frozenJson("commands.json"))
    test.runIf(ALL || !SLOW.test(frozen.line))(frozen.line, () => {
      const today = outcomeOf(STOICH, frozen.line, copyOfProject());
      expect(today.status, today.stderr).toBe(frozen.status);
      expectAlike(dataOf(today), dataOf(frozen));
    });
});

/** Between them, these have most of the flags. */
const CHIEF = ["run", "fit", "sweep", "build"];

test.each(frozenJson("help.json").filter(({ args }) => ALL || CHIEF.includes(args[0])))(
  "stoich $args keeps its flags and their choices",
  ({ args, required, options }) => {
    const { status, stdout } = stoich([...args, "--help"]);
    expect([status, stdout]).toEqual([
      0,
      expect.stringContaining(["Usage: stoich", ...args].join(" ")),
    ]);
    const today = offerIn(stdout);
    expect(options.filter((option) => !today.options.includes(option))).toEqual([]);
    expect(today.required).toBeLessThanOrEqual(required);
  },
);
