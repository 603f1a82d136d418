// Which elements and attributes SBML Level 2 and 3 core have, and how their values are read.

import { Refusal } from "../../dsl/report.js";
import type { Span } from "../../dsl/source.js";
import type { XmlElement } from "./xml.js";

const CORE = /^http:\/\/www\.sbml\.org\/sbml\/level(2(\/version[2-5])?|3\/version[12]\/core)$/;
const PACKAGE = /^http:\/\/www\.sbml\.org\/sbml\/level3\/version\d+\/(\w+)\//;
/** Packages that only draw or label a model. */
const DECORATIVE = new Set(["layout", "render", "groups"]);

const EVERYWHERE = ["id", "name", "metaid", "sboTerm"];
/** For each element, its children and then its attributes. */
const SCHEMA = new Map(
  Object.entries({
    sbml: ["model", "level version"],
    model: [
      "listOfFunctionDefinitions listOfUnitDefinitions listOfCompartmentTypes listOfSpeciesTypes " +
        "listOfCompartments listOfSpecies listOfParameters listOfInitialAssignments listOfRules " +
        "listOfConstraints listOfReactions listOfEvents",
      "substanceUnits timeUnits volumeUnits areaUnits lengthUnits extentUnits conversionFactor",
    ],
    listOfFunctionDefinitions: ["functionDefinition"],
    functionDefinition: ["math"],
    listOfCompartments: ["compartment"],
    compartment: ["", "spatialDimensions size units constant outside compartmentType"],
    listOfSpecies: ["species"],
    species: [
      "",
      "compartment initialAmount initialConcentration substanceUnits spatialSizeUnits charge " +
        "hasOnlySubstanceUnits boundaryCondition constant conversionFactor speciesType",
    ],
    listOfParameters: ["parameter"],
    parameter: ["", "value units constant"],
    listOfInitialAssignments: ["initialAssignment"],
    initialAssignment: ["math", "symbol"],
    listOfRules: ["assignmentRule rateRule algebraicRule"],
    assignmentRule: ["math", "variable"],
    rateRule: ["math", "variable"],
    listOfConstraints: ["constraint"],
    listOfReactions: ["reaction"],
    reaction: [
      "listOfReactants listOfProducts listOfModifiers kineticLaw",
      "reversible fast compartment",
    ],
    listOfReactants: ["speciesReference"],
    listOfProducts: ["speciesReference"],
    speciesReference: ["stoichiometryMath", "species stoichiometry constant"],
    stoichiometryMath: ["math"],
    kineticLaw: ["math listOfParameters listOfLocalParameters"],
    listOfLocalParameters: ["localParameter"],
    localParameter: ["", "value units"],
    listOfEvents: ["event"],
    event: ["trigger priority delay listOfEventAssignments", "useValuesFromTriggerTime timeUnits"],
    trigger: ["math", "initialValue persistent"],
    priority: ["math"],
    listOfEventAssignments: ["eventAssignment"],
    eventAssignment: ["math", "variable"],
  }).map(([name, [children, attributes = ""]]) => [
    name,
    { children: children.split(" "), attributes: [...EVERYWHERE, ...attributes.split(" ")] },
  ]),
);

/** For valid SBML that has no counterpart in the language. */
export function unsupported(feature: string, at: Span, help?: string): Refusal {
  return new Refusal("unsupported", `${feature} cannot be imported`, at, { help });
}

export function invalid(message: string, at: Span, help?: string): Refusal {
  return new Refusal("sbml", message, at, { help });
}

export function child(element: XmlElement | undefined, name: string): XmlElement | undefined {
  return element?.children.find((one) => one.name === name && !PACKAGE.test(one.namespace));
}

export function listed(element: XmlElement | undefined, list: string): XmlElement[] {
  return child(element, list)?.children.filter(({ namespace }) => CORE.test(namespace)) ?? [];
}

function requireDecorative(namespace: string, at: Span): void {
  const name = PACKAGE.exec(namespace)?.[1];
  if (name !== undefined && !DECORATIVE.has(name)) throw unsupported(`the package ${name}`, at);
}

function checkElement(element: XmlElement): void {
  const { name, attributes, foreign, children, at } = element;
  const allowed = SCHEMA.get(name);
  if (!allowed) return;
  for (const namespace of foreign) requireDecorative(namespace, at);
  for (const key of attributes.keys())
    if (!allowed.attributes.includes(key)) throw unsupported(`the attribute ${key} of ${name}`, at);
  const seen = new Set<string>();
  for (const inner of children) {
    requireDecorative(inner.namespace, inner.at);
    if (PACKAGE.test(inner.namespace)) continue;
    const fits = inner.name === "math" || CORE.test(inner.namespace);
    if (!fits || !allowed.children.includes(inner.name))
      throw unsupported(`the element ${inner.name} in ${name}`, inner.at);
    if (seen.has(inner.name) && !name.startsWith("listOf"))
      throw invalid(`${name} has a second ${inner.name}`, inner.at);
    seen.add(inner.name);
    checkElement(inner);
  }
}

/** Refuses all that is not core SBML, so that a misspelt name is never passed over. */
export function checkDocument(root: XmlElement): void {
  if (root.name !== "sbml") throw invalid(`this is not SBML: its root is ${root.name}`, root.at);
  const level = root.attributes.get("level");
  if (level === "1") throw unsupported("SBML Level 1", root.at, "convert it to Level 2 or 3");
  if (!CORE.exec(root.namespace)?.[1].startsWith(level || "none"))
    throw invalid("the xmlns and level of this file are not those of SBML Level 2 or 3", root.at);
  checkElement(root);
}

export function identifier(element: XmlElement, attribute: string): string {
  const value = element.attributes.get(attribute);
  if (value === undefined) throw invalid(`this ${element.name} has no ${attribute}`, element.at);
  if (!/^[A-Za-z_]\w*$/.test(value))
    throw invalid(`${attribute} ${JSON.stringify(value)} is not an SBML identifier`, element.at);
  return value;
}

/** An `xsd:double`. */
export function numberOf(text: string, at: Span): number {
  if (/^[+-]?inf$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  if (/^nan$/i.test(text)) return NaN;
  if (/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text)) return Number(text);
  const help = text.includes(",") ? "a number takes a decimal point, not a comma" : undefined;
  throw invalid(`${JSON.stringify(text)} is not a number`, at, help);
}

export function numeric({ attributes, at }: XmlElement, attribute: string): number | undefined {
  const text = attributes.get(attribute);
  return text === undefined ? undefined : numberOf(text, at);
}

/** Without a `fallback` the attribute is required. */
export function flag(element: XmlElement, attribute: string, fallback?: boolean): boolean {
  const text = element.attributes.get(attribute);
  if (text === "true" || text === "1") return true;
  if (text === "false" || text === "0") return false;
  if (text === undefined && fallback !== undefined) return fallback;
  throw invalid(`this ${element.name} needs ${attribute}="true" or "false"`, element.at);
}
