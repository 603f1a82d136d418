import { readFileSync, statSync } from "node:fs";
import { formatDiagnostic } from "../dsl/index.js";
import { networksUnder } from "../editor/folders.js";
import { encoderOf } from "../editor/format/encoding.js";
import { format } from "../editor/format/format.js";
import { decode } from "../formats/encoding.js";
import { reasonOf } from "../library/files.js";
import { located, StoichError } from "../runtime/errors.js";
import { Sink, tell } from "./sink.js";

const STANDARD_INPUT = 0;

function refusal(file: string, message: string): StoichError {
  return new StoichError("model", located(`${file}:1:1`, "error", message));
}

function contentOf(path: string, file: string): { bytes: Buffer; text: string } {
  try {
    if (path !== "-" && !statSync(path).isFile()) throw new Error("it is not a plain file");
    const bytes = readFileSync(path === "-" ? STANDARD_INPUT : path);
    return { bytes, text: decode(bytes) };
  } catch (error) {
    throw refusal(file, `cannot read this file: ${reasonOf(error)}`);
  }
}

function formatFile(path: string, check: boolean): void {
  const file = path === "-" ? "standard input" : path;
  const { bytes, text } = contentOf(path, file);
  const result = format({ file, text });
  if ("errors" in result) {
    throw new StoichError("model", result.errors.map(formatDiagnostic).join("\n"));
  }
  const changes = result.text !== text;
  if (check && changes) throw new StoichError("model", `${file} is not formatted`);
  if (check || (!changes && path !== "-")) return;
  const encode = encoderOf(bytes, text);
  if (!encode) throw refusal(file, "its encoding cannot be kept; save it as UTF-8");
  const sink = new Sink(path === "-" ? undefined : path);
  sink.writeBytes(encode(result.text));
  sink.finish();
  if (path !== "-") tell(`formatted ${file}`);
}

function filesAt(path: string): string[] {
  let isFolder = false;
  try {
    isFolder = path !== "-" && statSync(path).isDirectory();
  } catch {
    // Reading it will say why.
  }
  const files = isFolder ? networksUnder(path) : [path];
  if (files.length === 0) throw new StoichError("usage", `there is no .rnet file in ${path}`);
  return files;
}

/** A file that cannot be formatted is left as it is, and does not stop the others. */
export function formatFiles(paths: readonly string[], check: boolean): void {
  for (const path of new Set(paths.flatMap(filesAt))) {
    try {
      formatFile(path, check);
    } catch (error) {
      if (!(error instanceof StoichError)) throw error;
      tell(error.kind === "usage" ? `error: ${error.message}` : error.message);
      process.exitCode = 1;
    }
  }
}
