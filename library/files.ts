import { closeSync, existsSync, openSync, readdirSync, readSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { LIMITS } from "../dsl/limits.js";
import type { FileAccess } from "../dsl/reading.js";
import { decode } from "../formats/encoding.js";
import { sheetText } from "../formats/workbook/sheet.js";

const CHUNK = 1 << 16;

/** The folder that holds the package, whether this runs from the source or from a bundle. */
export function packageRoot(): string {
  let folder = dirname(import.meta.filename);
  while (!existsSync(join(folder, "networks")) && folder !== dirname(folder))
    folder = dirname(folder);
  return folder;
}

/** The shipped networks run as they are. The libraries are parts for other files to `use`. */
const SHIPPED_FOLDERS = { networks: "networks", libraries: "networks/lib" };
type ShippedKind = keyof typeof SHIPPED_FOLDERS;

export function shippedNames(kind: ShippedKind = "networks"): string[] {
  const folder = join(packageRoot(), SHIPPED_FOLDERS[kind]);
  const files = existsSync(folder) ? readdirSync(folder) : [];
  return files
    .filter((file) => file.endsWith(".rnet"))
    .map((file) => file.slice(0, -".rnet".length))
    .sort();
}

/** The path of the shipped file with this bare name, if there is one. */
export function shippedPath(name: string, kind: ShippedKind = "networks"): string | undefined {
  return /^[\w-]+$/.test(name) && shippedNames(kind).includes(name)
    ? join(packageRoot(), SHIPPED_FOLDERS[kind], `${name}.rnet`)
    : undefined;
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "part of its path is not a folder",
  EEXIST: "a file is in the way",
  EACCES: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
};

/** Why a file operation failed, in words. */
export function reasonOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return Object.hasOwn(REASONS, code) ? REASONS[code] : message;
}

/** Reads in pieces, so that a pipe works and an endless one is refused. */
function readBytes(path: string): Buffer {
  const chunks: Buffer[] = [];
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    for (let total = 0, count = 1; count > 0; total += count) {
      if (total > LIMITS.megabytes * 2 ** 20)
        throw new RangeError(`it is larger than ${LIMITS.megabytes} MB`);
      const chunk = Buffer.allocUnsafe(CHUNK);
      count = readSync(descriptor, chunk);
      chunks.push(chunk.subarray(0, count));
    }
  } catch (error) {
    throw new Error(reasonOf(error), { cause: error });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  return Buffer.concat(chunks);
}

/** The file on disk: `survey.xlsx` for `survey.xlsx#May`, which names a sheet of it. */
export function fileOf(path: string): string {
  return existsSync(path) ? path : path.replace(/(?<=\.xls[xm])#[^/\\]*$/i, "");
}

/** A sheet of a workbook comes as CSV. Throws an `Error` that says why the file cannot be read. */
export function readText(path: string): string {
  const file = fileOf(path);
  const bytes = readBytes(file);
  if (bytes.toString("latin1", 0, 4) !== "PK\x03\x04") return decode(bytes);
  return sheetText(bytes, path.slice(file.length + 1) || undefined);
}

/** Paths are relative to the file that names them. A bare name that is not there is a shipped file. */
export const diskFiles: FileAccess = {
  read(path, from) {
    const beside = isAbsolute(path) ? path : join(dirname(from), path);
    const file = existsSync(fileOf(beside))
      ? beside
      : (shippedPath(path, "libraries") ?? shippedPath(path) ?? beside);
    return { file, text: readText(file) };
  },
};
