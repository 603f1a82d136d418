import { basename, join } from "node:path";
import { DECKS } from "./pflotran-decks.js";
import { compareWithGold } from "./pflotran-gold.js";
import { compareWithColumn } from "./phreeqc/column.js";
import { DECKS as BATCHES } from "./phreeqc/decks.js";
import { EXAMPLES } from "./phreeqc/examples.js";
import { solveRandomWaters } from "./phreeqc/random-waters.js";
import { compareWithDeck } from "./phreeqc/table.js";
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
    ...[...BATCHES, ...EXAMPLES].map((deck) =>
      attempt(`PHREEQC ${basename(deck.table, ".sel")}`, () => compareWithDeck(examples, deck)),
    ),
    attempt("PHREEQC j_column", () => compareWithColumn(examples)),
    attempt("Random waters", () =>
      solveRandomWaters(examples, Number(process.env.RANDOM_WATERS ?? 1000)),
    ),
    ...Object.keys(WATERS).map((name) =>
      attempt(`PHREEQC ${name}`, () => compareWithWater(examples, name)),
    ),
  ];
}
