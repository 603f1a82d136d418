// The layout of a PHREEQC file: blocks under keywords, lines that `;` ends and `\` continues, and
// options that may be shortened after a hyphen.

import { Refusal } from "../../dsl/report.js";
import type { Name, Source, Span } from "../../dsl/source.js";
import { spanning } from "../../dsl/syntax/tree.js";
import { matchesIn, shown } from "./words.js";

export interface Line {
  readonly words: readonly Name[];
  readonly at: Span;
}

export interface Block {
  /** In capitals. */
  readonly keyword: string;
  readonly lines: Line[];
  readonly at: Span;
}

const REACTANTS =
  "SOLUTION|EXCHANGE|SURFACE|GAS_PHASE|KINETICS|MIX|EQUILIBRIUM_PHASES?|SOLID_SOLUTIONS?|" +
  "REACTION(_TEMPERATURE|_PRESSURES?)?";
const KEYWORD = new RegExp(
  `^(${[
    "(SOLUTION|EXCHANGE|SURFACE)(_MASTER)?_SPECIES|PHASES|PITZER|SIT|END|INCLUDE\\$",
    "LLNL_AQUEOUS_MODEL(_PARAMETERS)?|NAMED_(ANALYTICAL_EXPRESSIONS?|EXPRESSIONS|LOG_K)",
    "RATES|RATE_PARAMETERS_\\w+|MEAN_GAMMAS|GAS_BINARY_PARAMETERS|CALCULATE_VALUES",
    "ISOTOPES|ISOTOPE_(RATIOS|ALPHAS)|TITLE|COMMENT|DATABASE|KNOBS|DEBUG|PRINT",
    "USER_(PRINT|PUNCH|GRAPH)|SELECT(ED)?_OUT(PUT)?|INCREMENTAL(_REACTIONS)?",
    "USE|SAVE|COPY|DUMP|DELETE|RUN_CELLS|TRANSPORT|ADVECTION|INVERSE_MODELING",
    "PURE(_PHASES)?|EQUILIBRIA|EQUILIBRIUM|SOLUTION_S(PREAD)?|SPREAD_SOLUTION",
    `(MIX_)?(${REACTANTS})(_RAW|_MODIFY|_MIX)?`,
  ].join("|")})$`,
);

function linesOf(source: Source): Line[] {
  const lines: Line[] = [];
  let words: Name[] = [];
  const finish = () => {
    const last = words.at(-1);
    if (last) lines.push({ words, at: spanning(words[0].at, last.at) });
    words = [];
  };
  const pieces = /#[^\r\n]*|\\[ \t]*(?:\r\n?|\n)|[;\r\n]|[^\s#;\\]+|\\/g;
  for (const word of matchesIn(source, pieces)) {
    if (/^[;\r\n]/.test(word.text)) finish();
    else if (!/^#|^\\\s/.test(word.text)) words.push(word);
  }
  finish();
  return lines;
}

export function blocksOf(source: Source): Block[] {
  const blocks: Block[] = [];
  for (const line of linesOf(source)) {
    const [{ text, at }] = line.words;
    const keyword = text.toUpperCase();
    if (KEYWORD.test(keyword)) blocks.push({ keyword, lines: [], at });
    else blocks.at(-1)?.lines.push(line);
  }
  return blocks;
}

/** What follows a line's option. */
export function valuesOf({ words }: Line): Name[] {
  return words.slice(1).filter(({ text }) => text !== "=");
}

/** The option that a line starts with, if any. A shortened one is the first of `options` to fit. */
export function optionOf({ words: [first] }: Line, options: readonly string[]): string | undefined {
  const word = first.text.toLowerCase();
  if (!/^-[a-z]/.test(word)) return options.find((option) => option === word);
  const found = options.find((option) => option.startsWith(word.slice(1)));
  if (found) return found;
  throw new Refusal("database", `${shown(first)} is not an option of this block`, first.at);
}
