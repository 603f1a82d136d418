// Each case opens with a command, the values that it must give, and the reason for them.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stoich } from "../cli/stoich.js";
import { ENGINES, near } from "../engines.js";

const FOLDER = join(import.meta.dirname, "cases");
const FILES = readdirSync(FOLDER).filter((name) => name.endsWith(".rnet"));

test.each(FILES.flatMap((file) => ENGINES.map((engine) => [file, engine])))(
  "%s gives its values on %s",
  (file, engine) => {
    const text = readFileSync(join(FOLDER, file), "utf8");
    const [command, ...flags] = /^# command: (.*)/m.exec(text)[1].split(" ");
    const ran = stoich([command, file, ...flags, "--engine", engine, "--json"], FOLDER);
    expect(ran.status, ran.stderr).toBe(0);
    const result = JSON.parse(ran.stdout);
    const { values } = result.members?.at(-1) ?? result;
    const expected = [...text.matchAll(/^# expect: (\S+) = (\S+) \+- (\S+)/gm)];
    expect(expected).not.toEqual([]);
    for (const [, name, value, tolerance] of expected)
      expect([values[name]].flat().at(-1), name).toEqual(near(+value, +tolerance));
  },
);
