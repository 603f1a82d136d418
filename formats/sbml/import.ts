import type { Diagnostic } from "../../dsl/diagnostics.js";
import { Refusal, Report } from "../../dsl/report.js";
import type { Source } from "../../dsl/source.js";
import { readNetwork } from "../index.js";
import { infix, print, product, type Formula } from "./formula.js";
import { readModel } from "./reader.js";
import { Scope, type Statement } from "./scope.js";
import { writeModel } from "./writer.js";
import { readXml } from "./xml.js";

export type Measure = "value" | "amount" | "concentration";

export interface Imported {
  /** The text of a `.rnet` file. */
  readonly text: string;
  /** The expression in that file for the value of an SBML id, or for a species in one measure. */
  expressionFor(id: string, measure?: Measure): string;
}

export interface Import {
  /** Absent when there is an error. */
  readonly imported?: Imported;
  readonly diagnostics: readonly Diagnostic[];
}

function expressionFor(scope: Scope, id: string, measure: Measure): string {
  const { quantities, reactions, at } = scope.model;
  const own: Formula = reactions.get(id)?.law ?? { kind: "symbol", id, at };
  const { size, compartment } = quantities.get(id) ?? {};
  if (!size || !compartment || measure === "value") return print(scope.bind(own));
  if (measure === "amount") return print(scope.bind(product(own, size)));
  return print(scope.bind(size === compartment ? own : infix("/", own, compartment)));
}

/** Reads the text as the language, and lays what that refuses at the element it came from. */
function verified(groups: readonly Statement[][], report: Report): string {
  let text = "";
  const ends: { end: number; statement: Statement }[] = [];
  for (const group of groups) {
    if (text !== "") text += "\n";
    for (const statement of group) {
      text += `${statement.text}\n`;
      ends.push({ end: text.length, statement });
    }
  }
  for (const { severity, code, message, at } of readNetwork(text).diagnostics) {
    if (severity !== "error") continue;
    const { statement } = ends.find(({ end }) => at.start < end) ?? ends[0];
    report.error(code, `this cannot be imported: ${message}`, statement.at);
  }
  return text;
}

/** Translates SBML Level 2 or 3 core into the language, or says which feature stands in the way. */
export function importSbml(source: Source): Import {
  const report = new Report();
  let imported: Imported | undefined;
  try {
    const model = readModel(readXml(source), report);
    if (!report.failed) {
      const scope = new Scope(model);
      const text = verified(writeModel(scope), report);
      imported = { text, expressionFor: (id, as = "value") => expressionFor(scope, id, as) };
    }
  } catch (error) {
    const start = { source, start: 0, end: 0 };
    if (error instanceof Refusal) report.refuse(error);
    else if (error instanceof RangeError) report.error("limit", "this model is too large", start);
    else throw error;
  }
  return { imported: report.failed ? undefined : imported, diagnostics: report.diagnostics() };
}
