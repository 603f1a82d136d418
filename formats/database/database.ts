import type { Span } from "../../dsl/source.js";
import type { LogK } from "./log-k.js";
import { identifier } from "./words.js";

/** A species, mineral or gas of a thermodynamic database. */
export interface Entry {
  /** What the database's reactions call it. */
  readonly key: string;
  /** What a network calls it. */
  readonly name: string;
  readonly charge: number;
  /** How much of each other entry, by key, makes one of this. A primary species has none. */
  readonly parts?: ReadonlyMap<string, number>;
  /** What it counts as in the totals, apart from H+ and H2O, where the database says so itself. */
  readonly balance?: ReadonlyMap<string, number>;
  /** For its formation from `parts`. */
  readonly logK: LogK;
  /** In ångström. An ion with none follows Davies. */
  readonly size?: number;
  readonly bdot?: number;
  /** For an exchange species that has an activity coefficient. It follows Davies unless it has a size. */
  readonly hasCoefficient?: boolean;
  /** In m2/s at 25 °C, and in K how much faster than water's fluidity that rises with temperature. */
  readonly diffusion?: readonly [at25: number, steepness: number];
  /** Its activity coefficient is that of the database's `drummond`. */
  readonly followsDrummond?: boolean;
  /** Why it cannot be used. Only a network that needs it is refused. */
  readonly fault?: Remark;
  /** How its results differ from those of the program that the database was written for. */
  readonly caveat?: Remark;
  readonly at: Span;
}

export interface Remark {
  readonly message: string;
  readonly at: Span;
}

export type DebyeHuckel = Readonly<Partial<Record<"A" | "B" | "bdot", readonly number[]>>>;

export interface Database {
  readonly format: "PHREEQC" | "PFLOTRAN";
  readonly species: ReadonlyMap<string, Entry>;
  readonly phases: ReadonlyMap<string, Entry>;
  /** The species of exchangers and surfaces, masters included. They are read only for a network that has sites. */
  sorbed(): ReadonlyMap<string, Entry>;
  /** Where `species` has none: what the electron is, in terms of them. */
  readonly electron?: Entry;
  /** In °C, rising: the columns of its tables. */
  readonly temperatures: readonly number[];
  /** In °C: where it may be used. */
  readonly range: readonly [number, number];
  /** The coefficients at each of `temperatures`, where it has its own. */
  readonly debyeHuckel?: DebyeHuckel;
  /** The five coefficients of Drummond's (1981) activity coefficient of CO2. */
  readonly drummond?: readonly number[];
  /** By key, the species that stand for an element or an oxidation state, with their alkalinity. */
  readonly masters?: ReadonlyMap<string, number | undefined>;
}

/** The phase of this very name, or else all those whose names differ from it in case alone. */
export function phasesCalled({ phases }: Database, text: string): Entry[] {
  const all = [...phases.values()];
  const name = identifier(text);
  const tests = [
    (phase: Entry) => phase.key === text,
    (phase: Entry) => phase.name === name,
    (phase: Entry) => phase.name.toLowerCase() === name.toLowerCase(),
  ];
  return tests.map((test) => all.filter(test)).find(({ length }) => length > 0) ?? [];
}

/** A coefficient this small is what rounding leaves of one that cancels. */
export const CANCELLED = 1e-9;

/** Adds `times` the `part` to `total`, and leaves out what cancels. */
export function addTo<Key>(total: Map<Key, number>, part: Iterable<[Key, number]>, times = 1) {
  for (const [key, count] of part) {
    const sum = (total.get(key) ?? 0) + times * count;
    if (Math.abs(sum) > CANCELLED) total.set(key, sum);
    else total.delete(key);
  }
  return total;
}
