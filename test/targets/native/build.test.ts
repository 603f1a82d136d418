import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { folderWith, stoich } from "../../cli/stoich.js";
import { generated } from "./toolchains.js";

const BATCH = "species A, B\nparam k = 1\nreaction r: A -> B; k = k\ninitial; [A] = 1\n";

describe("the warning of what a target leaves out", () => {
  test("is not given for a plain batch", async () => {
    const text = `${BATCH}variable v = 0; rate = 1\ninvariant all = [A] + [B]\nrun; until = 1`;
    expect((await generated({ text }, "c")).warnings).toEqual([]);
  });

  test("lists each part with its place", async () => {
    const text = `${BATCH}box; volume = 1\nat 1\n  k = 2\nat 2\n  k = 3\nrun; until = 3; spinup = 5\noutput [A], carried = contribution(transport, [A])`;
    const { warnings } = await generated({ text, file: "models/pond.rnet" }, "fortran");
    expect(warnings).toHaveLength(1);
    const [first, ...rest] = warnings[0].split("\n");
    expect(first).toBe(
      "models/pond.rnet:5:1: warning: the Fortran target leaves out " +
        "transport in the box, 2 events, the spin-up and 1 output",
    );
    expect(rest.flatMap((line) => /note: \S+?:(\d+):/.exec(line)?.[1] ?? [])).toEqual([
      "6",
      "10",
      "11",
    ]);
  });

  test("says when the host must give what lies above a cell", async () => {
    const text = `${BATCH}reaction s: B ->; rate = above([B])\nbox a; volume = 1; depth = 1\nbox b; volume = 1; depth = 1; under = a`;
    const { warnings } = await generated({ text }, "c");
    expect(warnings[0]).toMatch(/^network\.rnet:5:26: warning: above\(\.\.\.\) reads other cells/);
  });
});

test("a kernel lists only the parameters that can change its results", async () => {
  const text = `${BATCH}param n = 2\nparam flushing = 1\nspecies C\nequilibrium e: n B <=> C; K = 2 * n\nwater w; [A] = 1\nbox; volume = 1; inflow w = flushing`;
  const { files } = await generated({ text }, "c");
  expect(files.get("net_kernel.h")?.match(/net_parameter_\w+/g)).toEqual(["net_parameter_k"]);
});

describe("stoich build", () => {
  test("names its files after a network whose own name is no identifier", () => {
    const folder = folderWith({ "2 ponds-é.rnet": BATCH });
    const { status } = stoich(["build", "2 ponds-é.rnet", "--target", "r", "--out", "out"], folder);
    expect(status).toBe(0);
    expect(readdirSync(`${folder}/out`).sort()).toEqual([
      "n2_ponds.R",
      "n2_ponds_desolve.c",
      "n2_ponds_kernel.c",
      "n2_ponds_kernel.h",
    ]);
  });

  test("refuses a PFLOTRAN version for another target", () => {
    const folder = folderWith();
    const { status, stderr } = stoich(
      ["build", "schelde", "--target", "c", "--pflotran-version", "4"],
      folder,
    );
    expect([status, stderr.trim()]).toEqual([
      2,
      "error: --pflotran-version needs --target pflotran",
    ]);
    expect(readdirSync(folder)).toEqual([]);
  });
});
