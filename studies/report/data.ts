// What a report's page is drawn from. It travels inside the page as JSON, and is no public format.

import type { BudgetResult } from "../budget.js";

export type Command = "run" | "steady";

export interface Line {
  /** Times, or positions. */
  readonly along: readonly number[];
  readonly values: readonly number[];
}

export interface Grid {
  readonly time: readonly number[];
  readonly x: readonly number[];
  /** By time, then by position. */
  readonly values: readonly (readonly number[])[];
}

/** One output in one box or channel. */
export interface Track {
  readonly name: string;
  readonly unit: string;
  /** Empty where the domain has one place, or the output is of the whole. */
  readonly place: string;
  /** Of an output with one value at a time: over a run, or at the steady state. */
  readonly series?: Line;
  readonly value?: number;
  /** At a few times of a run, ending with its last; or the steady one, which has no time. */
  readonly profiles?: readonly (Line & { readonly time?: number })[];
  readonly map?: Grid;
  /** Whether it was the same all through a run, to within the solver's error. It then has no map. */
  readonly still?: boolean;
}

/** What each process adds to d[H+]/dt in one box or channel. */
export interface Stack {
  readonly place: string;
  /** Over time, a column or a channel has its mean. A box's steady state has one point. */
  readonly over: "time" | "x" | "nothing";
  readonly along: readonly number[];
  /** For each of `Acidity.terms`. */
  readonly values: readonly (readonly number[])[];
}

export interface Acidity {
  readonly unit: string;
  readonly terms: readonly string[];
  readonly stacks: readonly Stack[];
}

export interface Failed {
  readonly failure: string;
}

export interface Solution {
  /** Whether `x` is a depth; absent where there is no `x`. */
  readonly downward?: boolean;
  readonly until?: number;
  readonly tracks: readonly Track[];
  /** Absent where H+ is not a species. */
  readonly acidity?: Acidity | Failed;
  readonly thinned: boolean;
  readonly warnings: readonly string[];
}

/** The file with one of its scenarios, or with none. */
export type Case = { readonly scenario?: string } & (Solution | Failed);

export interface ParameterRow {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
  readonly description?: string;
  /** Whether `--set` gave it. */
  readonly given: boolean;
}

export interface Budgets {
  readonly ofElements: boolean;
  readonly results: readonly (BudgetResult | (Failed & { readonly subject: string }))[];
  readonly leftOut: readonly string[];
}

export interface ReportData {
  readonly name: string;
  readonly description?: string;
  readonly command: Command;
  readonly units: { readonly time: string; readonly length: string };
  /** The first is the one that was asked for; the budgets and the settings are its own. */
  readonly cases: readonly Case[];
  readonly budgets: Budgets;
  readonly settings: readonly (readonly [name: string, value: string])[];
  readonly parameters: readonly ParameterRow[];
  /** The network's file, then those that it reads. Tables and databases have no text here. */
  readonly files: readonly { readonly name: string; readonly text?: string }[];
}
