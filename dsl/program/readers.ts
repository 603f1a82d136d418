// What the language asks of the tables and databases that a network names. formats/ answers it.

import type { Moment } from "../dates.js";
import type { Report } from "../report.js";
import type { Name, Source, Span } from "../source.js";
import type { WrittenUnit } from "../units/measure.js";
import type { Item, ItemOf } from "./item.js";

/** Each reader, and each method of what it returns, may throw a `Refusal`. */
export interface Readers {
  table(source: Source): TableFile;
  /** `at` is where the network names the file. */
  database(source: Source, at: Span, report: Report): DatabaseFile;
}

/** A result is absent after a report of the faulty rows. Its numbers are as the table has them. */
export interface TableFile {
  series(request: SeriesRequest, report: Report): Series | undefined;
  grid(request: GridRequest, report: Report): GridWithUnits | undefined;
}

export interface DatabaseFile {
  /** The network's statements, with those that its `database` stands for. Absent after an error. */
  expand(request: DatabaseRequest, items: readonly Item[], report: Report): Item[] | undefined;
}

/** The column of values that a statement reads. */
export interface ColumnRequest {
  readonly column: Name;
  /** Whether the field `column` names it, so that no other may stand in. */
  readonly isRequired: boolean;
  /** From the field `unit`. */
  readonly unit?: { readonly written: WrittenUnit; readonly at: Span };
  /** A network without units ignores those of the headings. */
  readonly hasUnits: boolean;
}

/** What a series runs along. */
export type Key = "time" | "position";

export interface SeriesRequest extends ColumnRequest {
  readonly key: Key;
  /** The label of the unit of keys whose heading names none. */
  readonly usual?: string;
  /** The date of t = 0. */
  readonly start?: Moment;
  /** The names of all the network's series of this kind. */
  readonly seriesNames: readonly string[];
}

export interface Series {
  /** Strictly increasing. From a column of dates, in seconds. */
  readonly keys: readonly number[];
  readonly values: readonly number[];
  /** Absent for the network's own. */
  readonly keyUnit?: WrittenUnit;
  readonly unit?: WrittenUnit;
}

/** The table of a look-up function. */
export interface GridRequest extends ColumnRequest {
  readonly name: string;
  /** Each names a column. */
  readonly formals: readonly Name[];
  readonly at: Span;
}

export interface Grid {
  /** Each is strictly increasing, with two values or more. */
  readonly axes: readonly (readonly number[])[];
  /** The last axis runs fastest. */
  readonly values: readonly number[];
}

export interface GridWithUnits extends Grid {
  readonly axisUnits: readonly (WrittenUnit | undefined)[];
  readonly unit?: WrittenUnit;
}

/** A `database` statement and its lists. */
export interface DatabaseRequest {
  readonly components: readonly Name[];
  readonly phases: readonly Name[];
  readonly only?: readonly Name[];
  readonly without: readonly Name[];
  /** The master of each type of site that the network has, and the species that its statement lists. */
  readonly sites: readonly { readonly master: Name; readonly listed: readonly Name[] }[];
  readonly item: ItemOf<"database">;
}
