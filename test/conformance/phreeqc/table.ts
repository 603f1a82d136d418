// Compares a network with a table that PHREEQC wrote. Its outputs are made from the table's headings.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Build } from "../../../library/build.js";
import { readText } from "../../../library/files.js";
import { runToEnd } from "../../../runtime/results.js";

export type Row = Record<string, number>;

/** One run, and the rows of the table that it gives. */
export interface Run {
  readonly network: string;
  /** Each row's number among those after the heading, from 0, and its time in the run. */
  readonly rows: readonly (readonly [row: number, time: number])[];
  readonly rtol?: number;
}

export interface Deck {
  /** Under the folder `phreeqc`. */
  readonly table: string;
  /** Gives the database's text, where the deck adds to it. */
  readonly database?: (standard: string, read: (file: string) => string) => string;
  /** A function may first work out a water, from a network and the expressions to read at its start. */
  readonly runs:
    | readonly Run[]
    | ((valuesOf: (network: string, columns: readonly string[]) => number[]) => readonly Run[]);
  /** The expression for each heading that is compared, where it is not a usual one. */
  readonly columns: Readonly<Record<string, string>>;
  /** Columns of a usual kind: molalities, activities, saturation indices and phases. */
  readonly usual?: RegExp;
  /** For a difference that Stoich does not model: what it is, and the deck with that put in by hand. */
  readonly corrected?: Partial<Deck> & { readonly by: string };
}

/** As a share of a column's peak; and for logarithms, such as pH. */
const TOLERANCE = { share: 0.005, decades: 0.01 };
const LOGARITHM = /^(pH|pe|si_|la_)/;
/** In mol: PHREEQC's noise, and the largest logarithm that stands for none. */
const [NOISE, NONE] = [1e-9, -99];
const RTOL = 1e-8;
/** Whole times below this come from one run. */
const MAX_ROWS = 1000;

export function tableIn(file: string): Row[] {
  const [headings, ...lines] = readFileSync(file, "utf8")
    .split("\n")
    .filter((line) => line.trim() && !line.startsWith("#"))
    .map((line) => line.trim().split(/\s*\t\s*/));
  return lines.map((cells) =>
    Object.fromEntries(headings.map((name, k) => [name, Number(cells[k])])),
  );
}

const phase = (name: string) => name.replace(/\((\w+)\)/, "_$1");

function usualColumn(heading: string): string {
  const [, kind, name = heading] = /^(m|la|si|g)_(.*)/.exec(heading) ?? [];
  if (heading === "pH" || heading === "pe") return heading;
  if (heading === "mu") return "ionic_strength()";
  if (heading === "Alk") return "alkalinity() in mol/kg";
  if (heading === "la_H2O") return "log10(water_activity())";
  if (kind === "si") return `log10(max(omega(${phase(name)}), 1e-300))`;
  if (kind !== "la") return `[${kind === "m" ? name : phase(name)}] in mol/kg`;
  return `log10(max(activity([${name}])${/X\d?$|^Hfo/.test(name) ? "" : " in mol/kg"}, 1e-300))`;
}

/** The largest miss, as a multiple of its tolerance, and its description. */
export function worstMiss(pairs: readonly (readonly [theirs: Row, ours: Row])[]) {
  const misses = Object.keys(pairs[0][1]).flatMap((name) => {
    const isLog = LOGARITHM.test(name);
    const compared = pairs.filter(([theirs]) => !isLog || theirs[name] > NONE);
    const peak = Math.max(...compared.map(([theirs]) => Math.abs(theirs[name])));
    const miss = Math.max(
      0,
      ...compared.map(([theirs, ours]) => Math.abs(ours[name] - theirs[name])),
    );
    if (isLog) return { size: miss / TOLERANCE.decades, text: `${miss.toPrecision(2)} in ${name}` };
    const share = miss / (peak || NOISE / TOLERANCE.share);
    return {
      size: share / TOLERANCE.share,
      text: `${(100 * share).toPrecision(2)}% of the peak of ${name}`,
    };
  });
  return misses.reduce((a, b) => (b.size <= a.size ? a : b));
}

export function compareWithDeck(folder: string, deck: Deck): { passed: boolean; detail: string } {
  const table = tableIn(join(folder, deck.table));
  const usual = Object.keys(table[0]).filter((heading) => deck.usual?.test(heading));
  const columns = {
    ...Object.fromEntries(usual.map((one) => [one, usualColumn(one)])),
    ...deck.columns,
  };
  const read = (file: string) => readText(join(folder, file));
  const files = {
    read: (file: string) => ({ file, text: deck.database?.(read(file), read) ?? read(file) }),
  };
  function rowsOf(
    network: string,
    values: readonly string[],
    times: readonly number[],
    rtol = RTOL,
  ): number[][] {
    const outputs = values.map((value, k) => `output c${k} = ${value}`).join("\n");
    const { simulator } = new Build({ text: `${network}\n${outputs}`, files });
    const until = Math.max(...times, 1e-9);
    const isEven = times.every((time) => Number.isInteger(time) && time < MAX_ROWS);
    const run = (end: number, every: number) =>
      runToEnd(simulator, { parameters: new Map(), until: end, every, rtol }).values;
    const whole = isEven ? run(until, Math.min(1, until)) : undefined;
    return times.map((time) => {
      const [found, row] = whole ? [whole, time] : [run(time || 1e-9, time || 1e-9), time ? 1 : 0];
      return values.map((_, k) => Number(found[`c${k}`][row]));
    });
  }
  const runs =
    typeof deck.runs === "function"
      ? deck.runs((network, values) => rowsOf(network, values, [0])[0])
      : deck.runs;
  const names = Object.keys(columns);
  const pairs = runs.flatMap(({ network, rows, rtol }) =>
    rowsOf(
      network,
      Object.values(columns),
      rows.map(([, time]) => time),
      rtol,
    ).map(
      (values, n) =>
        [table[rows[n][0]], Object.fromEntries(names.map((name, k) => [name, values[k]]))] as const,
    ),
  );
  const { size, text } = worstMiss(pairs);
  const detail = `${pairs.length} rows of ${names.length} columns; the furthest is off by ${text}`;
  if (!deck.corrected) return { passed: size <= 1, detail };
  const again = compareWithDeck(folder, { ...deck, ...deck.corrected, corrected: undefined });
  return {
    ...again,
    detail: `${detail}; with ${deck.corrected.by},${again.detail.replace(/.*the furthest is off/, "")}`,
  };
}
