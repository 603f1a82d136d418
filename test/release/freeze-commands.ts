// Writes FOLDER/commands.json and FOLDER/help.json, with the command line of a release:
// `npx tsx test/release/freeze-commands.ts RELEASE/dist/cli/stoich.cjs test/release/v1`.

import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { offerIn, outcomeOf } from "./session.js";

const [cli, folder] = process.argv.slice(2).map((path) => resolve(path));

function write(name, list) {
  writeFileSync(
    join(folder, name),
    `[\n${list.map((item) => JSON.stringify(item)).join(",\n")}\n]\n`,
  );
}

const lines = readFileSync(join(folder, "commands.txt"), "utf8").match(/^[^#\n].*/gm) ?? [];
write(
  "commands.json",
  lines.map((line) => {
    const cwd = mkdtempSync(join(tmpdir(), "stoich-"));
    cpSync(join(folder, "project"), cwd, { recursive: true });
    const { status, results, files } = outcomeOf(cli, line, cwd);
    rmSync(cwd, { recursive: true });
    return { line, status, results, files };
  }),
);

const helpOf = (...args) =>
  execFileSync(process.execPath, [cli, ...args, "--help"], { encoding: "utf8" });
const commands =
  helpOf()
    .split("Commands:")[1]
    .match(/(?<=^ {2})(?!help)\w+/gm) ?? [];
write(
  "help.json",
  [[], ...commands.map((name) => [name])].map((args) => ({ args, ...offerIn(helpOf(...args)) })),
);
