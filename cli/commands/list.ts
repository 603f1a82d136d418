import type { Command } from "commander";
import { readNetwork } from "../../formats/index.js";
import { diskFiles, readText, shippedNames, shippedPath } from "../../library/files.js";
import { Sink, writeWhole } from "../sink.js";

export function addList(program: Command): void {
  program.command("list").description("name the shipped networks").action(list);
}

function list(): void {
  const names = shippedNames();
  const width = Math.max(...names.map((name) => name.length));
  const lines = names.map((name) => {
    const file = shippedPath(name) ?? name;
    const { network, scenarios } = readNetwork(readText(file), { file, files: diskFiles });
    const more =
      scenarios.length > 0 ? `${" ".repeat(width)}  scenarios: ${scenarios.join(", ")}\n` : "";
    return `${name.padEnd(width)}  ${network?.description ?? ""}\n${more}`;
  });
  writeWhole(new Sink(), lines.join(""));
}
