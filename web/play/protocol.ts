// The questions that the page puts to its workers, and their answers.

import type { Command, ReportData, Solution } from "../../studies/report/data.js";
import type { Model, Shipped } from "./model.js";

export interface NetworkInput {
  readonly model: Model;
  readonly shipped: Shipped;
  readonly scenario?: string;
}

/** By name, each in the parameter's own unit. */
export type Values = ReadonlyMap<string, number>;

/** Offsets into the network's own text. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

export interface Note {
  readonly severity: "error" | "warning";
  /** As the command line prints it. */
  readonly printed: string;
  /** Absent where it points into another file. */
  readonly inline?: Range & {
    readonly message: string;
    readonly fix?: Range & { readonly text: string };
  };
}

export interface ParameterControl {
  readonly name: string;
  readonly description?: string;
  readonly unit: string;
  /** The file's, in `unit`. */
  readonly value: number;
  readonly structural: boolean;
}

export interface Checked {
  readonly notes: readonly Note[];
  readonly scenarios: readonly string[];
  /** The texts of the other files that it reads, by name. */
  readonly files: ReadonlyMap<string, string>;
  /** Absent when there is an error. */
  readonly controls?: readonly ParameterControl[];
}

export type Mode = Command;

export interface Solved {
  readonly mode: Mode;
  readonly units: ReportData["units"];
  readonly solution: Solution;
  /** With the file's values, when others were asked for. */
  readonly reference?: Solution;
  readonly solveMs: number;
  /** Of every parameter, those that follow others included. */
  readonly values: Values;
  /** Absent when the kernel of an earlier solution was used again. */
  readonly compileMs?: number;
}

export type Language = "C" | "Fortran" | "R";

export interface Generated {
  readonly files: ReadonlyMap<string, string>;
  readonly warnings: readonly string[];
}

export interface SolverService {
  check(input: NetworkInput): Checked;
  solve(input: NetworkInput, values: Values, mode: Mode): Solved;
  generate(input: NetworkInput, values: Values, language: Language): Generated;
}

export interface DerivationService {
  derive(input: NetworkInput, values: Values): { readonly html: string; readonly style: string };
}

export interface WorkerRequest {
  readonly method: string;
  readonly args: readonly unknown[];
}

export type WorkerResponse = { readonly value: unknown } | { readonly failure: string };
