import { existsSync, mkdirSync, readFileSync, statSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { InvalidArgumentError, Option, type Command } from "commander";
import { reasonOf } from "../../library/files.js";
import { StoichError } from "../../runtime/errors.js";
import type { NetworkText } from "../../web/play/host/site.js";
import { networkFile } from "../network-file.js";
import { Sink, tell, writeWhole } from "../sink.js";

/** Always the same, since a browser keeps drafts by address. */
const DEFAULT_PORT = 7864;
const LAST_PORT = 65535;
/** In the index.html of a playground that was written before, and so may be written over. */
const SIGNATURE = '<meta name="generator" content="Stoich playground"';

type Files = ReadonlyMap<string, () => string>;

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= LAST_PORT) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number up to ${LAST_PORT}.`);
}

export function addPlay(program: Command): void {
  program
    .command("play")
    .description("edit and run networks in a browser")
    .argument("[file]", "a .rnet file to open, or the name of a shipped network")
    .addOption(
      new Option("--port <number>", "the port on this computer; 0 takes any free one")
        .argParser(portNumber)
        .default(DEFAULT_PORT)
        .conflicts("out"),
    )
    .option("--out <folder>", "write the playground there as a static site, and do not serve it")
    .action(async (file: string | undefined, { port, out }: { port: number; out?: string }) => {
      const { siteFiles } = await import("../../web/play/host/site.js");
      const files = siteFiles(file === undefined ? undefined : opener(file));
      return out === undefined ? listen(files, port) : write(files, out);
    });
}

/** Gives the file as it is now, or as it last was if it has gone. */
function opener(file: string): () => NetworkText {
  let last = networkFile(file);
  return () => {
    try {
      // A pipe has nothing to give a second time.
      if (statSync(last.file, { throwIfNoEntry: false })?.isFile() !== false)
        last = networkFile(file);
    } catch (error) {
      tell((error as Error).message);
    }
    return last;
  };
}

async function listen(files: Files, port: number): Promise<void> {
  const { LOOPBACK, serve } = await import("../../web/play/host/server.js");
  const server = await serve(files, port).catch((error: NodeJS.ErrnoException) => {
    const why = error.code === "EADDRINUSE" ? "it is in use" : reasonOf(error);
    throw new StoichError(
      "usage",
      `cannot serve on port ${port}: ${why}; give another with --port`,
    );
  });
  try {
    writeWhole(new Sink(), `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/\n`);
  } catch (error) {
    server.close();
    throw error;
  }
  tell("Open this address in a browser. Ctrl-C stops serving it.");
}

function write(files: Files, folder: string): void {
  const index = join(folder, "index.html");
  try {
    const inTheWay = [...files.keys()].find((name) => existsSync(join(folder, name)));
    if (inTheWay && !(existsSync(index) && readFileSync(index, "utf8").includes(SIGNATURE)))
      throw new Error(`its ${inTheWay} is not a playground's; give another folder`);
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new StoichError("usage", `cannot write to ${folder}: ${reasonOf(error)}`);
  }
  for (const [name, content] of files) writeWhole(new Sink(join(folder, name)), content());
  tell(`wrote ${index} and the ${files.size - 1} files that it needs`);
}
