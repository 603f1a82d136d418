// What a user sees of one command line, and of the help.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

const SOLVING = ["run", "steady", "budget", "sensitivity", "fit", "compare", "sweep"];

export const wordsOf = (line) => line.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", ""));

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => statSync(join(folder, file)).isFile())
    .map((file) => file.replaceAll("\\", "/"));

/** The status, the results, and each new file, with its text if that is results too. */
export function outcomeOf(cli, line, cwd) {
  const args = wordsOf(line);
  const before = filesIn(cwd);
  const { status, stdout, stderr } = spawnSync(process.execPath, [cli, ...args], {
    cwd,
    encoding: "utf8",
  });
  const files = filesIn(cwd)
    .filter((file) => !before.includes(file) && !/^site\/(?!index)/.test(file))
    .map((file) => [file, /\.(json|csv)$/.test(file) ? readFileSync(join(cwd, file), "utf8") : ""]);
  const results = SOLVING.includes(args[0]) ? stdout : "";
  return { status, results, files: Object.fromEntries(files), stderr };
}

/** The arguments and flags in a help text, with their choices. */
export function offerIn(help) {
  const items = help.replace(/\n {4,}/g, " ").split("\n");
  const flags = items.flatMap((item) => {
    const [, names, value] = /^ {2}((?:-\w, )?--[\w-]+)( <)?/.exec(item) ?? [];
    return names?.split(", ").map((name) => name + (value ? " VALUE" : "")) ?? [];
  });
  const choices = items.flatMap((item) => {
    const [, name, list] = /^ {2}([\w-]+).*\(choices: ((?:"[^"]+",? ?)+)/.exec(item) ?? [];
    return list?.match(/[^", ]+/g)?.map((choice) => `${name} ${choice}`) ?? [];
  });
  const required = items[0].match(/<\S+>/g)?.length ?? 0;
  return { required, options: [...flags, ...choices] };
}
