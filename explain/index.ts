import { number } from "../dsl/expressions/build.js";
import type { Network } from "../dsl/network.js";
import type { Snapshot } from "../runtime/snapshot.js";
import { derivationOf } from "./derivation.js";
import type { Document } from "./document.js";
import { htmlFragment, printHtml } from "./print/html.js";
import { printLatex } from "./print/latex.js";
import { printMarkdown } from "./print/markdown.js";
import { printText } from "./print/text.js";
import { balances, massAction } from "./sections/balances.js";
import { elimination, netRates } from "./sections/elimination.js";
import { invariants, reducedSystem } from "./sections/invariants.js";
import { opening, processes } from "./sections/overview.js";
import { phRange } from "./sections/ph-range.js";
import { speciation } from "./sections/speciation.js";
import { substitution } from "./sections/substitution.js";
import { timeScales } from "./sections/time-scales.js";
import type { PhRange } from "./speciation/acid-steps.js";

export { STYLE as DERIVATION_STYLE } from "./print/html.js";

export const PRINTERS = {
  text: printText,
  markdown: printMarkdown,
  latex: printLatex,
  html: printHtml,
};

export interface ExplainOptions {
  /** In place of the file's values: by index, in the coherent units. */
  readonly parameters?: ReadonlyMap<number, number>;
  /** The state whose values are shown, in place of the initial one. */
  readonly start?: Snapshot;
  readonly phRange?: PhRange;
}

/** The range that the paper chooses for an estuary. */
const PH_RANGE = [6, 9] as const;
const TRANSFORMATION = [massAction, elimination, invariants, reducedSystem, netRates, speciation];

/** The canonical transformation of a network, step by step. Throws where a run could not start. */
export function explain(network: Network, options: ExplainOptions = {}): Document {
  const given = new Map([...(options.start?.parameters ?? []), ...(options.parameters ?? [])]);
  const parameters = network.parameters.map((parameter, k) => {
    const value = given.get(k);
    return value === undefined ? parameter : { ...parameter, value: number(value) };
  });
  const start = options.start && { ...options.start, parameters: new Map() };
  const derivation = derivationOf({ ...network, parameters }, start);
  const steps = [processes, balances, ...(network.equilibria.length > 0 ? TRANSFORMATION : [])];
  return {
    title: `The canonical form of ${network.name}`,
    opening: opening(derivation),
    sections: [
      ...steps.map((section) => section(derivation)),
      ...substitution(derivation),
      ...timeScales(derivation),
      ...phRange(derivation, options.phRange ?? PH_RANGE),
    ],
  };
}

/** The canonical transformation of a network, as an HTML fragment for `DERIVATION_STYLE`. */
export function derivationHtml(network: Network): string {
  return htmlFragment(explain(network));
}
