// What the page, its workers and `stoich play` tell each other of a network.

import type { FileAccess } from "../../dsl/reading.js";

/** A network's text, with all that it reads but for shipped files. */
export interface Model {
  /** Without a folder. */
  readonly file: string;
  readonly text: string;
  /** By the names that `nameOf` gives them. */
  readonly files: Readonly<Record<string, string>>;
  /** Whether it lies among the shipped files, and so reads those by their paths. */
  readonly shipped: boolean;
}

/** The text of all files in networks/, by their paths in it. */
export type Shipped = Readonly<Record<string, string>>;

/** What `networks.js` gives the page. */
export interface Site {
  readonly shipped: Shipped;
  /** The file given to `stoich play`. Its `id` tells it from others of the same name. */
  readonly opened?: { readonly id: string; readonly model: Model };
}

export const stemOf = (file: string): string => file.replace(/\.[^.]*$/, "");

/** The editor counts a line break as one character, so every text is given that form. */
export const withPlainBreaks = (text: string): string => text.replace(/\r\n?/g, "\n");

/** The name of `path`, as written in the file named `from`, relative to the network's own folder. */
function nameOf(path: string, from: string): string {
  if (/^([A-Za-z]:)?[\\/]/.test(path)) return path;
  const parts = from.split(/[\\/]/).slice(0, -1);
  for (const part of path.split(/[\\/]/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}

export function shippedModels(shipped: Shipped): Model[] {
  return Object.entries(shipped)
    .filter(([file]) => /^[^/]+\.rnet$/.test(file))
    .map(([file, text]) => ({ file, text: withPlainBreaks(text), files: {}, shipped: true }));
}

/** Stands before the path of a shipped file, to tell it from the user's own. */
const SHIPPED_PREFIX = "stoich:/";

const textIn = (files: Shipped, name: string) =>
  Object.hasOwn(files, name) ? files[name] : undefined;

/** As on disk, a bare name that is not beside the file is a shipped library, or else a shipped network. */
export function filesWith(own: (name: string) => string | undefined, shipped: Shipped): FileAccess {
  return {
    read(path, from) {
      const shippedFiles = /^[\w-]+$/.test(path) ? [`lib/${path}.rnet`, `${path}.rnet`] : [];
      for (const file of [
        nameOf(path, from),
        ...shippedFiles.map((name) => SHIPPED_PREFIX + name),
      ]) {
        const text = file.startsWith(SHIPPED_PREFIX)
          ? textIn(shipped, file.slice(SHIPPED_PREFIX.length))
          : own(file);
        if (text !== undefined) return { file, text };
      }
      throw new Error(
        "the playground has only the shipped files, and those that FILE read when `stoich play FILE` was last opened",
      );
    },
  };
}

export function filesOf(model: Model, shipped: Shipped): FileAccess {
  const own = (name: string) =>
    name === model.file ? model.text : textIn(model.shipped ? shipped : model.files, name);
  return filesWith(own, shipped);
}
