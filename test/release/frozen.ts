import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { folderWith } from "../cli/stoich.js";
import { sampleOf } from "./sampling.js";

/** What release 0.1.0 offered and wrote. Nothing in it may be edited. */
export const V1 = join(import.meta.dirname, "v1");

export const frozenText = (path) => readFileSync(join(V1, path), "utf8");
export const frozenJson = (path) => JSON.parse(frozenText(path));

/** A user's folder of networks, tables, saved files and sweeps, which lasts as long as the test. */
export function copyOfProject() {
  const folder = folderWith();
  cpSync(join(V1, "project"), folder, { recursive: true });
  return folder;
}

/** For tests that CI alone runs. */
export const ALL = Boolean(process.env.STOICH_TEST_ALL);

/** Results are frozen at an rtol of 1e-9, and today's are computed at this one. */
export const RTOL = 1e-7;
/**
 * As a share of each output's largest value. `rtol` bounds the error of one step, and a run adds
 * those up: the release itself is up to 270 `RTOL` from its frozen results.
 */
export const TOLERANCE = 1000 * RTOL;

/** An output that dies out at steady state is resolved to this share of its size in the run. */
const TRACE = 1e-6;

/** Every frozen output is there, in its unit, on the same rows and cells, with the same values. */
export function expectResult(result, frozen, run = frozen) {
  const { axes, outputs } = sampleOf(result);
  expect(axes).toEqual(frozen.axes);
  expect(Object.keys(outputs).filter((name) => name in frozen.outputs)).toEqual(
    Object.keys(frozen.outputs),
  );
  const faults = Object.entries(frozen.outputs).flatMap(([name, { unit, largest, at }]) => {
    const today = outputs[name];
    expect([today.unit, today.at.length], name).toEqual([unit, at.length]);
    const size = Math.max(largest, TRACE * (run.outputs[name]?.largest ?? 0));
    const found = [today.largest, ...today.at];
    return [largest, ...at]
      .map((value, k) => ({ name, frozen: value, today: found[k] }))
      .filter(({ frozen, today }) => !(Math.abs(today - frozen) <= TOLERANCE * size));
  });
  expect(faults).toEqual([]);
}
