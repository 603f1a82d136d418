import { copyFileSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { compile } from "stoich";
import { describe, test } from "vitest";
import { folderWith } from "../cli/stoich.js";
import { ALL, expectResult, frozenJson, frozenText, RTOL, V1 } from "./frozen.js";

/** Boxes, columns and channels that solve in a moment. CI runs the rest, and most scenarios. */
const QUICK = [
  "apatite",
  "omexdia",
  "redox-column",
  "river-benthos",
  "schelde",
  "schelde sewage_treatment",
  "schelde fertiliser_spill",
  "schelde with_denitrification",
  "seawater",
  "tidal-damping",
  "waqtel-micropol",
  "waqtel-o2",
];

/** A file beside a network hides the shipped one of its name, as a library hides a network. */
function folderWithReleasedLibraries() {
  const folder = folderWith();
  for (const shelf of [join(V1, "networks"), join(V1, "networks/lib")])
    for (const file of readdirSync(shelf).filter((file) => file.endsWith(".rnet")))
      copyFileSync(join(shelf, file), join(folder, basename(file, ".rnet")));
  return folder;
}

const names = readdirSync(join(V1, "results")).map((file) => basename(file, ".json"));

describe.each(names)("the released %s gives its results", (name) => {
  const text = frozenText(`networks/${name}.rnet`);
  const results = frozenJson(`results/${name}.json`);
  const check = (folder, { scenario, run, steady }) => {
    const model = compile(text, { file: join(folder, `${name}.rnet`), scenario });
    expectResult(model.run({ rtol: RTOL }), run);
    if (steady) expectResult(model.steady({ rtol: RTOL }), steady, run);
  };
  const testOf = ({ scenario }) =>
    test.runIf(ALL || QUICK.includes(`${name} ${scenario ?? ""}`.trim()));

  for (const result of results)
    testOf(result)(result.scenario ?? "with no scenario", () => check(folderWith(), result));
  if (/^use /m.test(text))
    testOf(results[0])("with copies of the released libraries", () =>
      check(folderWithReleasedLibraries(), results[0]),
    );
});
