import { parameterUnit } from "../dsl/check/parameter-units.js";
import { reactionRate } from "../dsl/check/reactions.js";
import { definitionValue, initialValue } from "../dsl/definitions/definitions.js";
import { speciesValue } from "../dsl/definitions/species.js";
import { PROPERTIES, property } from "../dsl/domains/properties.js";
import type { Context } from "../dsl/expressions/context.js";
import { unitOf } from "../dsl/expressions/literals.js";
import { PRELUDE_LINES } from "../dsl/expressions/prelude.js";
import { BROKEN, type Value } from "../dsl/expressions/value.js";
import { builtInFunctions } from "../dsl/lowering/calls.js";
import type { Unit } from "../dsl/network.js";
import { isItem, NO_BINDINGS } from "../dsl/program/item.js";
import { rounded } from "../dsl/report.js";
import type { Span } from "../dsl/source.js";
import { textOf } from "../dsl/syntax/tree.js";
import { unlessRefused } from "./names/collector.js";
import type { Space } from "./names/mention.js";
import { declarationsOf, type Found } from "./references/find.js";

/** The most passes of a loop that one hover lists. */
const MAX_LINES = 12;

export const BUILT_IN_VALUES: ReadonlyMap<string, string> = new Map([
  ["t", "the time"],
  ["x", "the position"],
  ["pi", "3.14159"],
  ["pH", "-log10 of the activity of H+"],
]);

/** `= 0.1 1/d` for what the parameters settle, and `in mmol/m3` for what varies. */
function measure(context: Context, value: Value, unit: Unit = unitOf(context, value)): string {
  if (value === BROKEN) return "";
  const number = (context.defaultOf(value.expr) - unit.offset) / unit.scale;
  if (!Number.isNaN(number)) return ` = ${rounded(number)} ${unit.label}`.trimEnd();
  return unit.label ? `, in ${unit.label}` : ", a plain number";
}

function valueSummary(context: Context, name: string, at: Span): string | undefined {
  const item = context.names.definitions.get(name);
  if (!item) {
    if (PROPERTIES.includes(name)) {
      return `the domain's ${name}${measure(context, property(context, { text: name, at }))}`;
    }
    const { time, length } = context.units.declared ?? {};
    const unit = name === "t" ? time?.label : name === "x" ? (length?.label ?? "m") : undefined;
    const meaning = BUILT_IN_VALUES.get(name);
    return meaning && `${name}: ${meaning}${unit ? `, in ${unit}` : ""}`;
  }
  const { kind } = item.head;
  const unit = kind === "param" ? parameterUnit(context, item).unit : undefined;
  const start = kind === "variable" ? measure(context, initialValue(context, item)) : "";
  if (start.startsWith(" =")) return `variable ${name}${start} at the start`;
  return `${kind} ${name}${measure(context, definitionValue(context, item), unit)}`;
}

/** One line on what a name stands for, with its value and unit where it has them. */
export function summaryOf(context: Context, space: Space, name: string, at: Span) {
  const { names, lists } = context;
  return unlessRefused((): string | undefined => {
    if (space === "value") return valueSummary(context, name, at);
    const species = (space === "species" || space === "word") && names.species.get(name);
    if (species) {
      return `${species.item.head.kind} ${name}${measure(context, speciesValue(context, species))}`;
    }
    const process = space === "process" && names.processes.get(name);
    if (process && isItem(process, "reaction")) {
      return `the rate of ${name}${measure(context, reactionRate(context, process))}`;
    }
    if (space === "list" && lists.has(name)) {
      const members = lists.members([{ kind: "name", text: name, at }], NO_BINDINGS);
      return `list ${name} = ${members.join(", ") || "none"}`;
    }
    if (space !== "function") return undefined;
    const own = names.functions.get(name);
    if (own) return textOf(own.at);
    return PRELUDE_LINES.get(name) ?? builtInFunctions().get(name)?.usage;
  });
}

/** The statement that holds, where a scenario or a `use` replaces another. */
function statementOf({ view, mentions }: Found) {
  const [{ space, name }] = mentions;
  const item = space === "value" ? view.context?.names.definitions.get(name) : undefined;
  return item ?? declarationsOf(view, mentions)[0]?.declaredBy;
}

/** Lines of the language, and the author's own words. */
export function hoverOf(found: Found): { code: string[]; notes: string[] } {
  const { view, at } = found;
  const mentions = found.mentions.filter(({ isPattern }) => !isPattern);
  const { context } = view;
  if (!context || mentions.length === 0) return { code: [], notes: [] };
  const summaries = [
    ...new Set(mentions.flatMap(({ space, name }) => summaryOf(context, space, name, at) ?? [])),
  ];
  const code = summaries.slice(0, MAX_LINES);
  const notes = summaries.length > MAX_LINES ? [`and ${summaries.length - MAX_LINES} more`] : [];
  const statement = mentions.length === 1 ? statementOf({ ...found, mentions }) : undefined;
  if (statement) {
    const { head, description } = statement;
    const isLiteral = head.kind === "param" && head.value.kind === "number";
    const isTold = isLiteral || "names" in head || ["table", "list"].includes(head.kind);
    const written = textOf(statement.at);
    if (!isTold && !code.includes(written)) code.push(written);
    if (description) notes.push(description);
  }
  if (view.scenario !== undefined && code.length > 0) notes.push(`In scenario ${view.scenario}.`);
  return { code, notes };
}
