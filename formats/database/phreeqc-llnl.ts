// LLNL_AQUEOUS_MODEL_PARAMETERS: the activity model of llnl.dat and its relatives.

import { Refusal } from "../../dsl/report.js";
import type { Database } from "./database.js";
import { optionOf, valuesOf, type Block } from "./phreeqc-blocks.js";
import { numberOf } from "./words.js";

const OPTIONS = (
  "temperatures temperature temp adh debye_huckel_a dh_a bdh debye_huckel_b dh_b bdot b_dot " +
  "c_co2 co2_coefs use_phreeqc_dha_dhb"
).split(" ");
const DRUMMOND_TERMS = 5;

export type LlnlModel = Pick<Database, "temperatures" | "range" | "debyeHuckel" | "drummond">;

export function llnlModelOf({ lines, at }: Block): LlnlModel {
  const lists = new Map<string, number[]>();
  let list: number[] = [];
  let ofWater = false;
  for (const line of lines) {
    const option = optionOf(line, OPTIONS);
    if (option === "use_phreeqc_dha_dhb") {
      ofWater = !/^f/i.test(valuesOf(line).at(0)?.text ?? "");
      continue;
    }
    if (option) lists.set(option, (list = []));
    for (const word of line.words.slice(option ? 1 : 0)) {
      list.push(numberOf(word, "a parameter of the LLNL model", line.at));
    }
  }
  const [temperatures, A, B, bdot, drummond] = [/^temp/, /^adh|_a$/, /^bdh|_b$/, /dot$/, /co2/].map(
    (names) => [...lists].find(([option]) => names.test(option))?.[1] ?? [],
  );
  const rising = temperatures.every((celsius, i) => i === 0 || celsius > temperatures[i - 1]);
  if (
    !rising ||
    [A, B, bdot].some(({ length }) => length === 0 || length !== temperatures.length)
  ) {
    const message = "the LLNL model needs rising temperatures, and -dh_a, -dh_b and -bdot at each";
    throw new Refusal("database", message, at);
  }
  return {
    temperatures,
    range: [temperatures[0], temperatures[temperatures.length - 1]],
    debyeHuckel: ofWater ? { bdot } : { A, B, bdot },
    drummond: drummond.length === DRUMMOND_TERMS ? drummond : undefined,
  };
}
