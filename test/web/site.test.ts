import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readNetwork } from "../../formats/index.js";
import { shippedNames } from "../../library/files.js";
import { serve } from "../../web/play/host/server.js";
import { siteFiles } from "../../web/play/host/site.js";
import { filesOf, shippedModels, stemOf } from "../../web/play/model.js";
import { fragmentOf, readFragment } from "../../web/play/page/link.js";
import { STEPS, scaleOf } from "../../web/play/page/slider-scale.js";
import { folderWith, stoich } from "../cli/stoich.js";
import { DECAY } from "./pages.js";

const siteOf = (open?) =>
  new Function(`${siteFiles(open).get("networks.js")()} return stoichSite`)();

test("every shipped network finds its libraries and tables with no disk", () => {
  const { shipped } = siteOf();
  const models = shippedModels(shipped);
  expect(models.map(({ file }) => stemOf(file)).sort()).toEqual(shippedNames());
  for (const model of models) {
    const { diagnostics } = readNetwork(model.text, { ...model, files: filesOf(model, shipped) });
    expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  }
});

test("a bare name is the file beside, else a library, else a network; a path is never a shipped file's", () => {
  const shipped = { "a.rnet": "network", "lib/a.rnet": "library", "b.rnet": "b", "t.csv": "table" };
  const model = { file: "m.rnet", text: "", files: { b: "mine" }, shipped: false };
  const { read } = filesOf(model, shipped);
  expect([read("a", "m.rnet").text, read("b", "m.rnet").text]).toEqual(["library", "mine"]);
  expect(read("../t.csv", read("a", "m.rnet").file).text).toBe("table");
  for (const path of ["t.csv", "constructor"])
    expect(() => read(path, "m.rnet")).toThrow("has only");
  expect(filesOf({ ...model, shipped: true }, shipped).read("t.csv", "m.rnet").text).toBe("table");
});

test("a file comes with what its scenarios read, and with nothing else of its folder", () => {
  const folder = folderWith({ "private.txt": "no", "light.csv": "t,light\n0,1\n" });
  mkdirSync(join(folder, "parts"));
  writeFileSync(join(folder, "parts/sun.rnet"), 'forcing light = table("../light.csv")\n');
  const text = `${DECAY}scenario sunny\r\n  use "parts/sun.rnet"\r\n`;
  const { opened } = siteOf(() => ({ file: join(folder, "m.rnet"), text }));
  expect(Object.keys(opened.model.files)).toEqual(["parts/sun.rnet", "light.csv"]);
  expect(JSON.stringify(opened)).not.toContain(folder);
});

test("the server gives its own files, on loopback, under its own name", async () => {
  const server = await serve(new Map([["index.html", () => "page"]]), 0);
  onTestFinished(() => void server.close());
  const { address, port } = server.address();
  const statusOf = (path, headers = {}) =>
    new Promise((resolve) =>
      get({ host: address, port, path, headers, agent: false }, (reply) =>
        resolve(reply.resume().statusCode),
      ),
    );
  expect(address).toBe("127.0.0.1");
  expect(await statusOf("/?a")).toBe(200);
  expect(await statusOf("/../package.json")).toBe(404);
  expect(await statusOf("/", { host: "example.org" })).toBe(403);
  const taken = stoich(["play", "--port", String(port)]);
  expect([taken.status, taken.stderr]).toEqual([2, expect.stringContaining("it is in use")]);
});

test("--out writes over an earlier playground, and over nothing else", () => {
  const folder = folderWith({ "index.html": "my course" });
  expect(stoich(["play", "--out", "."], folder).status).toBe(2);
  expect(readFileSync(join(folder, "index.html"), "utf8")).toBe("my course");
  expect([0, 1].map(() => stoich(["play", "--out", "site"], folder).status)).toEqual([0, 0]);
});

test("a link gives back its model, or nothing if it is damaged; those of version 1 keep opening", async () => {
  const model = { file: "µ.rnet", text: "species A", files: { "t.csv": "0,1" }, shipped: false };
  const settings = [{ name: "k", value: 2, base: 1, unit: "1/d" }];
  const shared = { model, choices: { mode: "steady", scenario: "s", settings } };
  const fragment = await fragmentOf(shared);
  expect(await readFragment(fragment)).toEqual(shared);
  expect(await readFragment(fragment.slice(0, -6))).toBeUndefined();
  expect(await readFragment(fragment.replace("=1.", "=2."))).toBeUndefined();
  expect(
    await readFragment(
      "#model=1.eJwljs8OgjAMh1_F9LwgmHjh5nOoh7EVaRyD0EI0y97dNt5-_fr1T4F5iZigLzBSQujhsbftcG22jAIOBD-ikFcMhHy6KTKPbUCawIc2W9dBdcATrStG6EefGBWEaaHwV-2IrRH08as7OGD2Gy3GrEQRyi9V7wWyn819Kz982jVfHAyeNXQO9kz2UHeOUJ-1_gAU8zzF",
    ),
  ).toEqual(shared);
});

test.each([
  [0.123456, "1/d"],
  [-3, "mV"],
  [0, "m"],
  [0.5, ""],
  [0, "degC"],
  [283.15, "K"],
])("the slider of %d %s rises at every step, through the file's value", (value, unit) => {
  const track = scaleOf({ name: "k", value, unit, structural: false });
  const values = Array.from({ length: 2 * STEPS + 1 }, (_, k) => track.valueAt(k - STEPS));
  expect(values).toEqual([...new Set(values)].sort((a, b) => a - b));
  expect(values).toContain(value);
});
