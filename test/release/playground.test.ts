import { createHash } from "node:crypto";
import { realpathSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { asDraft } from "../../web/play/page/draft.js";
import { readFragment } from "../../web/play/page/link.js";
import { folderWith, stoich } from "../cli/stoich.js";
import { CHROMIUM, launch, open } from "../web/browser.js";
import { endsOfLine } from "../web/pages.js";
import { ALL, frozenJson } from "./frozen.js";

/**
 * The link's model is A = 20 exp(-k t) over 10 d, with a slider at k = 0.05 1/d. The storage is a
 * browser's that followed the link, added a second such loss, and edited the shipped schelde.
 */
const { link, storage } = frozenJson("playground.json");
const keysOf = (start) => Object.keys(storage).filter((key) => key.startsWith(start));
const model = JSON.parse(storage[keysOf("stoich.1.link.")[0]]);

test("a released link and drafts are read whole", async () => {
  const settings = [{ name: "k", value: 0.05, base: 0.1, unit: "1/d" }];
  const choices = { scenario: "more", mode: "run", settings };
  expect(await readFragment(link)).toMatchObject({ model, choices });
  const drafts = keysOf("stoich.1.draft.").map((key) => JSON.parse(storage[key]));
  expect(drafts.map(asDraft)).toMatchObject(drafts);
});

test.runIf(ALL && CHROMIUM)("a released link and drafts open in today's playground", async () => {
  const folder = folderWith({ ...model.files, [model.file]: model.text });
  stoich(["play", model.file, "--out", "site"], folder);
  const url = pathToFileURL(join(folder, "site/index.html")).href;
  const browser = await launch();
  onTestFinished(() => browser.close());
  const { page, faults } = await open(browser, url + link);
  const solved = () => page.waitForSelector("body[data-state=solved]");
  const expectEnd = async (value) => {
    await solved();
    expect((await endsOfLine(page, "A"))[1].value).toBeCloseTo(value, 1);
  };
  await expectEnd(20 * Math.exp(-0.5));

  // The release kept the draft of a user's own file under a hash of its path.
  const hash = createHash("sha256").update(realpathSync(join(folder, model.file)));
  const key = `stoich.1.draft.file:${hash.digest("base64url")}`;
  const stored = { ...storage, [key]: storage[keysOf("stoich.1.draft.link")[0]] };
  await page.evaluate((items) => {
    for (const store of [localStorage, sessionStorage]) store.clear();
    Object.assign(localStorage, items);
  }, stored);
  await page.reload();
  await expectEnd(20 * Math.exp(-1));
  const names = await page.locator("#network option").allTextContents();
  expect(names.filter((name) => name.endsWith("(edited)"))).toEqual(
    ["decay", "schelde", "decay"].map((name) => `${name} (edited)`),
  );

  await page.selectOption("#network", "shipped:schelde");
  await page.waitForSelector('svg[aria-label="twice"]');
  expect(await page.getByLabel("Value of r_ox").inputValue()).toBe("0.2");
  expect(await page.inputValue("#scenario")).toBe("fertiliser_spill");
  await page.selectOption("#network", storage["stoich.1.last"]);
  await expectEnd(20 * Math.exp(-1));
  expect(faults).toEqual([]);
});
