import type { Diagnostic } from "./diagnostics.js";
import type { Network } from "./network.js";

/** How the language reaches other files; it has no file access of its own. */
export interface FileAccess {
  /** Reads `path`, as written in the file named `from`. Throws an `Error` that says why not. */
  read(path: string, from: string): { readonly file: string; readonly text: string };
}

export interface ReadOptions {
  /** The name that messages call the text by. */
  readonly file?: string;
  readonly files?: FileAccess;
  readonly scenario?: string;
  /** The number of cells, in place of the file's. */
  readonly cells?: number;
  /** Splits every cell in this many, after `cells`. */
  readonly refinement?: number;
  /** Values in coherent units that replace those of parameters, structural ones included. */
  readonly parameters?: ReadonlyMap<string, number>;
}

export interface Reading {
  /** Absent when there is an error. */
  readonly network?: Network;
  readonly diagnostics: readonly Diagnostic[];
  /** The names of the file's scenarios. */
  readonly scenarios: readonly string[];
  /** Reads a value that a user typed, such as `2 1/h`, into coherent units. */
  readonly quantity: (text: string, of: QuantityTarget) => Quantity;
}

/** `beside` is what is typed for other parameters, since two bare 0s may share a product. */
export type QuantityTarget = { parameter: string; beside?: ReadonlyMap<string, string> } | "time";

export type Quantity = { readonly value: number } | { readonly problem: string };
