// SOLUTION_MASTER_SPECIES: the species that stands for each element and oxidation state, and its
// alkalinity. A formula of -mass_balance counts in those states.

import { Refusal } from "../../dsl/report.js";
import type { Name } from "../../dsl/source.js";
import { addTo } from "./database.js";
import type { Block } from "./phreeqc-blocks.js";
import { reactantOf } from "./phreeqc-equation.js";
import { isNumber, numberOf, shown } from "./words.js";

export interface Master {
  /** Of its species. */
  readonly key: string;
  /** How many atoms of the element that species holds: 2 for N2. */
  readonly atoms: number;
  /** Absent where the line is damaged. */
  readonly alkalinity?: number;
}

/** By element or state: `Fe`, `Fe(3)`, `S(-2)`. */
export type Masters = ReadonlyMap<string, Master>;

/** A bracket, or an element with its state; then a count. */
const PIECE =
  /(?:(\()|(\))|((?:[A-Z]|\[[^\]]*\])[a-z_]*(?:\([+-]?[\d.]+\))?))(\d+\.?\d*|\.\d+)?|[+-][+\-\d]*$/y;

function stateOf(text: string): string {
  return text.replace("(+", "(");
}

function statesIn(formula: string): Map<string, number> | undefined {
  const open = [new Map<string, number>()];
  for (PIECE.lastIndex = 0; PIECE.lastIndex < formula.length;) {
    const match = PIECE.exec(formula);
    if (!match || (match[2] && open.length < 2)) return undefined;
    const [, opens, closes, state, times = "1"] = match;
    if (opens) open.push(new Map());
    const part = closes ? open.pop() : state && new Map([[stateOf(state), 1]]);
    if (part) addTo(open[open.length - 1], part, Number(times));
  }
  return open.length === 1 ? open[0] : undefined;
}

export function mastersOf(blocks: readonly Block[]): Masters {
  const masters = new Map<string, Master>();
  for (const { words, at } of blocks.flatMap(({ lines }) => lines)) {
    const [{ text: state }, species, level] = words;
    const { key, stem = "" } = reactantOf(species?.text ?? "") ?? {};
    if (!key || state === "Alkalinity") continue;
    const atoms = statesIn(stem)?.get(state.replace(/\(.*/, "")) ?? 1;
    const alkalinity = isNumber(level) ? numberOf(level, "the alkalinity", at) : undefined;
    masters.set(stateOf(state), { key, atoms, alkalinity });
  }
  return masters;
}

/** The alkalinity of each master species. The line of a state goes before that of its element. */
export function alkalinitiesOf(masters: Masters): Map<string, number | undefined> {
  const isState = (name: string) => Number(name.includes("("));
  const sorted = [...masters].sort(([a], [b]) => isState(a) - isState(b));
  return new Map(sorted.map(([, { key, alkalinity }]) => [key, alkalinity]));
}

/** The master species that a formula such as `AgHS(-2)5` counts as, apart from H and O. */
export function balanceOf(formula: Name, masters: Masters): Map<string, number> {
  const states = statesIn(formula.text);
  if (!states) throw new Refusal("database", `${shown(formula)} is not a formula`, formula.at);
  const balance = new Map<string, number>();
  for (const [state, count] of states) {
    if (/^[HO](\(|$)/.test(state)) continue;
    const master = masters.get(state);
    if (!master) {
      throw new Refusal("database", `${state} is not in SOLUTION_MASTER_SPECIES`, formula.at);
    }
    addTo(balance, [[master.key, count / master.atoms]]);
  }
  return balance;
}
