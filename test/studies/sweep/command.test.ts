import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { folderWith, ROOT, stoich } from "../../cli/stoich.js";
import { wordsOf } from "../../release/session.js";
import { CHROMIUM, launch, open } from "../../web/browser.js";
import { BLOW_UP, COLUMN, DECAY } from "./networks.js";

test("threads, shards and a resumed folder give the same bytes", () => {
  const cwd = folderWith({ "m.rnet": 'use "part.rnet"', "part.rnet": COLUMN });
  const sweep = (more) =>
    stoich(
      wordsOf(`sweep m.rnet --steady --vary k=loguniform(1,20) --samples 30 --seed 5 ${more}`),
      cwd,
    );
  const alone = sweep("--jobs 1");
  expect(alone).toMatchObject({ status: 0, stderr: "" });
  expect(alone.stdout.split("\n")).toHaveLength(32);
  expect(sweep("--jobs 2 --folder f --shards 7")).toEqual(alone);

  const shard = (k) => join(cwd, "f", `shard-${k}.jsonl`);
  const stamp = statSync(shard(0)).mtimeMs;
  rmSync(shard(2));
  writeFileSync(shard(4), readFileSync(shard(4)).subarray(0, -100));
  writeFileSync(shard(5), readFileSync(shard(6)));
  expect(sweep("--jobs 1 --folder f --resume")).toEqual(alone);
  expect(statSync(shard(0)).mtimeMs).toBe(stamp);

  writeFileSync(join(cwd, "part.rnet"), COLUMN.replace("top = 2", "top = 3"));
  expect(sweep("--folder f --resume")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/f was made from a different model/),
  });
});

test.each([
  ["k=0.1,1", 0, /^warning: 1 of 2 members failed.* Member 2:\nm.rnet:1:9/],
  ["k=1,2", 3, /^error: 2 of 2 members failed/],
])("a sweep of %s has status %d", (vary, status, message) => {
  const args = ["sweep", "m.rnet", "--jobs", "1", "--vary", vary];
  const result = stoich(args, folderWith({ "m.rnet": BLOW_UP }));
  expect(result).toMatchObject({ status, stderr: expect.stringMatching(message) });
});

const manual = readFileSync(join(ROOT, "docs/sweeps.md"), "utf8");

test("the examples of sweeps.md run", () => {
  const files = [...manual.matchAll(/`([\w.]+)`:\n\n```\w+\n([^]*?)```/g)];
  const cwd = folderWith(Object.fromEntries(files.map(([, name, text]) => [name, text])));
  const commands = [...manual.matchAll(/```sh\n([^]*?)\n```/g)].flatMap(([, text]) =>
    text.split("\n"),
  );
  expect(commands.length).toBeGreaterThan(1);
  for (const command of commands) {
    const args = [
      ...wordsOf(command).slice(1),
      ...(command.includes("sweep") ? ["--jobs", "1"] : []),
    ];
    expect(stoich(args, cwd), command).toMatchObject({ status: 0, stderr: "" });
  }
});

test.skipIf(!CHROMIUM)("the report draws bands, and tabulates the percentiles", async () => {
  const cwd = folderWith({ "m.rnet": DECAY });
  stoich(wordsOf("sweep m.rnet --vary start=linspace(0,100,101) --report r.html --jobs 1"), cwd);
  const browser = await launch();
  onTestFinished(() => browser.close());
  const { page, faults } = await open(browser, pathToFileURL(join(cwd, "r.html")).href);
  expect(await page.locator("#time-series [aria-label=area]").count()).toBe(2);
  const cells = await page.locator("#values-at-the-end td").allTextContents();
  expect(cells.map(Number)).toEqual(
    [0, 5, 25, 50, 75, 95, 100].map((start) => expect.closeTo(start * Math.exp(-2), 2)),
  );
  expect(faults).toEqual([]);
});
