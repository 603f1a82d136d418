// Writes small SBML models, with their mathematics in prefix notation.

import { formatDiagnostic } from "../../../dsl/index.js";
import { importSbml } from "../../../formats/sbml/import.js";
import { compile } from "../../../library/index.js";

const symbol = (name: string) =>
  `<csymbol definitionURL="http://www.sbml.org/sbml/symbols/${name}">${name}</csymbol>`;
const CONTAINERS = ["piecewise", "piece", "otherwise", "lambda", "bvar", "degree", "logbase"];

/** `(times k (@f S))`, where `@` marks one of the model's functions and `$` a csymbol. */
export function math(prefix: string): string {
  const closing: string[] = [];
  const body = prefix.replace(/\(?[^\s()]+|\)/g, (token) => {
    if (token === ")") return closing.pop() ?? "";
    const word = token.replace("(", "");
    if (word === token) {
      if (word.startsWith("$")) return symbol(word.slice(1));
      return /^-?\d/.test(word) ? `<cn>${word}</cn>` : `<ci>${word}</ci>`;
    }
    const isContainer = CONTAINERS.includes(word);
    closing.push(isContainer ? `</${word}>` : "</apply>");
    if (isContainer) return `<${word}>`;
    if (word.startsWith("@")) return `<apply><ci>${word.slice(1)}</ci>`;
    return `<apply>${word.startsWith("$") ? symbol(word.slice(1)) : `<${word}/>`}`;
  });
  return `<math xmlns="http://www.w3.org/1998/Math/MathML">${body}</math>`;
}

/** An element, and the list that it belongs in. */
type Part = readonly [list: string, xml: string];

export const compartment = (id: string, size: number): Part => [
  "Compartments",
  `<compartment id="${id}" size="${size}" constant="false"/>`,
];
export const parameter = (id: string, value: number | string): Part => [
  "Parameters",
  `<parameter id="${id}" value="${value}" constant="false"/>`,
];
export const lambda = (id: string, prefix: string): Part => [
  "FunctionDefinitions",
  `<functionDefinition id="${id}">${math(`(lambda ${prefix})`)}</functionDefinition>`,
];
export const initially = (id: string, prefix: string): Part => [
  "InitialAssignments",
  `<initialAssignment symbol="${id}">${math(prefix)}</initialAssignment>`,
];
export const rule = (kind: "rate" | "assignment", id: string, prefix: string): Part => [
  "Rules",
  `<${kind}Rule variable="${id}">${math(prefix)}</${kind}Rule>`,
];

export function species(id: string, home: string, amount: number, extra = ""): Part {
  const unset = ["hasOnlySubstanceUnits", "boundaryCondition", "constant"]
    .filter((flag) => !extra.includes(flag))
    .map((flag) => `${flag}="false"`);
  const attributes = `compartment="${home}" initialAmount="${amount}" ${extra} ${unset.join(" ")}`;
  return ["Species", `<species id="${id}" ${attributes}/>`];
}

/** `equation` is like `A + 2 B -> C`. */
export function reaction(
  id: string,
  equation: string,
  law: string,
  fast = false,
  locals = "",
): Part {
  const sides = equation.split("->").map((side, k) => {
    const references = [...side.matchAll(/(\d+ )?(\w+)/g)].map(
      ([, count = "1", name]) => `<speciesReference species="${name}" stoichiometry="${count}"/>`,
    );
    const list = k === 0 ? "listOfReactants" : "listOfProducts";
    return `<${list}>${references.join("")}</${list}>`;
  });
  const kinetics = `<kineticLaw>${math(law)}${locals}</kineticLaw>`;
  return [
    "Reactions",
    `<reaction id="${id}" fast="${fast}">${sides.join("")}${kinetics}</reaction>`,
  ];
}

export function event(
  trigger: string,
  assignments: Record<string, string>,
  { priority = "", early = true, persistent = true, initialValue = true, extra = "" } = {},
): Part {
  const changes = Object.entries(assignments).map(
    ([id, value]) => `<eventAssignment variable="${id}">${math(value)}</eventAssignment>`,
  );
  return [
    "Events",
    `<event useValuesFromTriggerTime="${early}">` +
      `<trigger initialValue="${initialValue}" persistent="${persistent}">${math(trigger)}</trigger>` +
      `${priority && `<priority>${math(priority)}</priority>`}${extra}` +
      `<listOfEventAssignments>${changes.join("")}</listOfEventAssignments></event>`,
  ];
}

/** A Level 3 document with each element on a line of its own. */
export function model(...parts: Part[]): string {
  const lists = [...new Set(parts.map(([list]) => list))].flatMap((list) => [
    `<listOf${list}>`,
    ...parts.filter(([own]) => own === list).map(([, xml]) => xml),
    `</listOf${list}>`,
  ]);
  const root = `<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1">`;
  return [root, `<model id="test">`, ...lists, "</model>", "</sbml>"].join("\n");
}

export function complaints(text: string): string {
  return importSbml({ file: "model.xml", text }).diagnostics.map(formatDiagnostic).join("\n");
}

export function translated(text: string): string {
  const { imported } = importSbml({ file: "model.xml", text });
  if (!imported) throw new Error(complaints(text));
  return imported.text;
}

/** Each output of the imported model at one time. */
export function valuesAt(until: number, text: string, parameters = {}): Record<string, number> {
  const { values } = compile(translated(text)).run({
    until,
    every: until,
    rtol: 1e-10,
    parameters,
  });
  return Object.fromEntries(Object.entries(values).map(([id, rows]) => [id, Number(rows.at(-1))]));
}
