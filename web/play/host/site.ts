// The files of the playground, as they are served or written.

import { createHash } from "node:crypto";
import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { readNetwork } from "../../../formats/index.js";
import { fileOf, packageRoot, readText } from "../../../library/files.js";
import { installed } from "../../../studies/report/page.js";
import { filesWith, withPlainBreaks, type Model, type Shipped, type Site } from "../model.js";
import { BUILT_FILES, NETWORKS } from "../site-files.js";

export interface NetworkText {
  readonly file: string;
  readonly text: string;
}

/** A network with every file that it or one of its scenarios reads. Its folder is left out of their names. */
function gather({ file: path, text }: NetworkText, shipped: Shipped): Model {
  const file = basename(path);
  const texts = new Map<string, string>();
  const files = filesWith((name) => {
    const beside = resolve(dirname(path), name);
    if (!texts.has(name) && existsSync(fileOf(beside))) texts.set(name, readText(beside));
    return texts.get(name);
  }, shipped);
  const { scenarios } = readNetwork(text, { file, files });
  for (const scenario of scenarios) readNetwork(text, { file, files, scenario });
  return { file, text: withPlainBreaks(text), files: Object.fromEntries(texts), shipped: false };
}

function shippedFiles(): Shipped {
  const folder = join(packageRoot(), "networks");
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => statSync(join(folder, name)).isFile())
    .sort();
  return Object.fromEntries(
    names.map((name) => [name.replaceAll("\\", "/"), readText(join(folder, name))]),
  );
}

/** By name, what gives each file's content. `open` is called each time, so a reload sees a changed file. */
export function siteFiles(open?: () => NetworkText): Map<string, () => string> {
  const shipped = shippedFiles();
  const networks = () => {
    const given = open?.();
    const opened = given && {
      id: createHash("sha256").update(resolve(given.file)).digest("base64url"),
      model: gather(given, shipped),
    };
    // As a string, since a literal would give a file named __proto__ another meaning.
    const json = JSON.stringify(JSON.stringify({ shipped, opened } satisfies Site));
    return `var ${NETWORKS.variable} = JSON.parse(${json});\n`;
  };
  const files = new Map([[NETWORKS.file as string, networks]]);
  for (const name of BUILT_FILES) {
    const text = installed(`dist/web/${name}`);
    files.set(name, () => text);
  }
  return files;
}
