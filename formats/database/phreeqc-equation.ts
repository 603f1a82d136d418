import { readFormula } from "../../dsl/chemistry/formula.js";
import { listOf, Refusal } from "../../dsl/report.js";
import { addTo } from "./database.js";
import type { Line } from "./phreeqc-blocks.js";

export interface Reactant {
  /** The stem and the charge in one spelling, so that `Fe++` is `Fe+2`. */
  readonly key: string;
  readonly stem: string;
  readonly charge: number;
  readonly coefficient: number;
}

/** Blanks mean nothing, so a sign is a charge only where another sign or the end follows it. */
const TERM =
  /([+-]?)(\d+\.?\d*|\.\d+)?((?=[A-Za-z([])(?:[^+\-[]|\[[^\]]*\])+)([+-]\d+(?:\.\d*)?|\++|-+)?(?=[+-]|$)/y;
/** PHREEQC lets a balance miss by about this much, as coefficients are rounded. */
const BALANCE_TOLERANCE = 1e-4;

function sideOf(text: string): Reactant[] | undefined {
  const side: Reactant[] = [];
  for (TERM.lastIndex = 0; TERM.lastIndex < text.length;) {
    const match = TERM.exec(text);
    if (!match) return undefined;
    const [, sign, count = "1", stem, signs = ""] = match;
    const charge = /\d/.test(signs) ? Number(signs) : Number(signs.slice(0, 1) + signs.length);
    const key = charge === 0 ? stem : stem + (charge > 0 ? "+" : "-") + size(charge);
    side.push({ key, stem, charge, coefficient: Number(sign + count) });
  }
  return side.length > 0 ? side : undefined;
}

export function reactantOf(text: string): Reactant | undefined {
  return sideOf(text)?.[0];
}

function size(charge: number): string {
  return Math.abs(charge) === 1 ? "" : String(Math.abs(charge));
}

export function equationOf({ words, at }: Line): [Reactant[], Reactant[]] {
  const text = words.map((word) => word.text).join("");
  const [left, right, ...more] = text.split("=").map(sideOf);
  if (left && right && more.length === 0) return [left, right];
  throw new Refusal("database", "expected a reaction, such as CO3-2 + H+ = HCO3-", at);
}

/** What differs between the sides. Elements count only where all the names are plain formulas. */
export function imbalanceOf(left: readonly Reactant[], right: readonly Reactant[]): string {
  const terms = [...left, ...right].map(({ stem, charge, coefficient }, index) => ({
    atoms: readFormula(stem.replace(/:/g, "·"), new Set()),
    charge,
    times: index < left.length ? -coefficient : coefficient,
  }));
  const readable = terms.every(({ atoms }) => atoms);
  const net = new Map<string, number>();
  for (const { atoms = [], charge, times } of terms) {
    addTo(net, [...(readable ? atoms : []), ["charge", charge]], times);
  }
  return listOf([...net].flatMap(([what, off]) => (Math.abs(off) > BALANCE_TOLERANCE ? what : [])));
}
