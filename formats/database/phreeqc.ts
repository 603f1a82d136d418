// PHREEQC's database (Parkhurst and Appelo 2013, USGS Techniques and Methods 6-A43): the blocks
// that define species and phases, as far as the first END.
// Of two entries with one name, the later holds.

import { readFormula } from "../../dsl/chemistry/formula.js";
import { Refusal, type Report } from "../../dsl/report.js";
import type { Source } from "../../dsl/source.js";
import type { Database, Entry } from "./database.js";
import { blocksOf, optionOf, type Block } from "./phreeqc-blocks.js";
import { namedExpressionsOf } from "./phreeqc-constant.js";
import {
  Draft,
  PHASE_OPTIONS,
  SORBED_OPTIONS,
  SPECIES_OPTIONS,
  type Definitions,
} from "./phreeqc-entry.js";
import { llnlModelOf } from "./phreeqc-llnl.js";
import { alkalinitiesOf, mastersOf } from "./phreeqc-masters.js";

/** In °C: liquid water at 1 atm, sea water included. PHREEQC's terms for pressure are left out. */
const LIQUID = [-5, 100] as const;
const SORBED = ["EXCHANGE_SPECIES", "SURFACE_SPECIES"];
const READ = /^(SOLUTION(_MASTER)?_SPECIES|PHASES|NAMED_.*|LLNL_.*)$/;
/** A slip in one of those keywords, whose entries would pass for part of the block before. */
const MISSPELT = /^(PHASE|(SOLUTIONS?|AQUEOUS)_?(MASTER_?)?SPECIES?)$/i;
const UNSUPPORTED = new Map([
  ["PITZER", "the constants of this database are for Pitzer's activity model"],
  ["SIT", "the constants of this database are for the SIT activity model"],
  ["INCLUDE$", "this database takes in another file with INCLUDE$"],
]);

function draftsOf({ keyword, lines }: Block, definitions: Definitions): Draft[] {
  const ofPhases = keyword === "PHASES";
  const isSorbed = SORBED.includes(keyword);
  const drafts: Draft[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index];
    const option = optionOf(
      line,
      ofPhases ? PHASE_OPTIONS : isSorbed ? SORBED_OPTIONS : SPECIES_OPTIONS,
    );
    const draft = drafts.at(-1);
    if (option && !draft) throw new Refusal("database", "this option follows no reaction", line.at);
    if (option) draft?.take(option, line);
    else if (!ofPhases) drafts.push(new Draft(definitions, line, undefined, isSorbed));
    else if (lines.at(++index)?.words.some(({ text }) => text.includes("="))) {
      drafts.push(new Draft(definitions, lines[index], line.words[0]));
    } else if (index < lines.length || line.words.length > 1) {
      // A lone last word is a heading, which PHREEQC passes over too.
      const message =
        "expected an option, or the name of a phase with its reaction on the next line";
      throw new Refusal("database", message, line.at);
    }
  }
  return drafts;
}

/** The elements of a phase that is named by its formula, such as HF(g). */
function elementsIn({ key, own }: Draft): string | undefined {
  const [named, written] = [key, own.stem].map((text) =>
    [...(readFormula(text, new Set())?.keys() ?? [])].sort().join(),
  );
  return named && named === written ? named : undefined;
}

/** Case does not count in the name of a phase, unless it tells two formulas apart: Hf(g), HF(g). */
function phasesOf(drafts: readonly Draft[]): Map<string, Entry> {
  const byName = new Map<string, Draft[]>();
  for (const draft of drafts) {
    const name = draft.key.toLowerCase();
    const others = (byName.get(name) ?? []).filter((earlier) => {
      const [a, b] = [earlier, draft].map(elementsIn);
      return a && b && a !== b;
    });
    byName.set(name, [...others, draft]);
  }
  return tableOf([...byName.values()].flat());
}

function tableOf(drafts: readonly Draft[]): Map<string, Entry> {
  return new Map(drafts.map((draft) => [draft.key, draft.finish()]));
}

/** The blocks before the first END. */
function databaseBlocks(source: Source, report: Report): Block[] {
  const all = blocksOf(source);
  const end = all.findIndex(({ keyword }) => keyword === "END");
  const blocks = end < 0 ? all : all.slice(0, end);
  for (const { keyword, at } of all.slice(blocks.length)) {
    const message = "this block is not read, as a database stops at its first END";
    if (READ.test(keyword)) report.warn("database", message, at);
  }
  for (const { keyword, lines, at } of blocks) {
    const unsupported = UNSUPPORTED.get(keyword);
    if (unsupported) throw new Refusal("database", `${unsupported}, which is not supported`, at);
    for (const { words, at } of READ.test(keyword) ? [] : lines) {
      if (words.length > 1 || !MISSPELT.test(words[0].text)) continue;
      report.warn("database", `${words[0].text} is no keyword, so what follows is not read`, at);
    }
  }
  return blocks;
}

export function isPhreeqc({ text }: Source): boolean {
  return /(^|;)[ \t]*SOLUTION_SPECIES\b/im.test(text);
}

export function readPhreeqc(source: Source, report: Report): Database {
  const blocks = databaseBlocks(source, report);
  const called = (start: string) => blocks.filter(({ keyword }) => keyword.startsWith(start));
  const definitions = {
    masters: mastersOf(called("SOLUTION_MASTER_SPECIES")),
    named: namedExpressionsOf(called("NAMED_")),
    llnl: called("LLNL_").map(llnlModelOf).at(-1),
  };
  const drafts = (keyword: string) =>
    called(keyword).flatMap((block) => draftsOf(block, definitions));
  let sorbed: Map<string, Entry> | undefined;
  return {
    sorbed: () => (sorbed ??= tableOf(SORBED.flatMap(drafts))),
    format: "PHREEQC",
    // PHREEQC takes a species with (s) in its name for a solid, and never dissolves it.
    species: tableOf(drafts("SOLUTION_SPECIES").filter(({ key }) => !key.includes("(s)"))),
    phases: phasesOf(drafts("PHASES")),
    masters: alkalinitiesOf(definitions.masters),
    ...(definitions.llnl ?? { temperatures: [], range: LIQUID }),
  };
}
