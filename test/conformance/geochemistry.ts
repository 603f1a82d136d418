import { basename, join } from "node:path";
import { DECKS } from "./pflotran-decks.js";
import { compareWithGold } from "./pflotran-gold.js";
import { compareWithExample9 } from "./phreeqc-example.js";
import { compareWithWater, WATERS } from "./phreeqc-waters.js";

interface Outcome {
  name: string;
  passed: boolean;
  detail: string;
}

function attempt(name: string, compare: () => Omit<Outcome, "name">): Outcome {
  try {
    return { name, ...compare() };
  } catch (error) {
    return { name, passed: false, detail: error instanceof Error ? error.message : String(error) };
  }
}

/** Compares with the results of PFLOTRAN and PHREEQC in the folders of those names. */
export function geochemistry(referenceFolder: string): Outcome[] {
  const decks = join(referenceFolder, "pflotran", "regression_tests");
  const examples = join(referenceFolder, "phreeqc");
  return [
    ...DECKS.map((deck) =>
      attempt(`PFLOTRAN ${basename(deck.path)}`, () => compareWithGold(decks, deck)),
    ),
    attempt("PHREEQC example 9", () => compareWithExample9(examples, true)),
    attempt("PHREEQC example 9, standard iron", () => compareWithExample9(examples, false)),
    ...Object.keys(WATERS).map((name) =>
      attempt(`PHREEQC ${name}`, () => compareWithWater(examples, name)),
    ),
  ];
}
