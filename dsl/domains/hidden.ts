import type { Context } from "../expressions/context.js";
import { valueField } from "../program/fields.js";
import { kindOfDomain } from "./places.js";
import { PROPERTIES } from "./properties.js";

/** A declared name hides the domain's, so that formulas and transport can use different values. */
export function warnOfHidden(context: Context): void {
  const { names, report } = context;
  const kind = kindOfDomain(context);
  const position = names.definitions.get("x");
  if (position && (kind === "column" || kind === "channel")) {
    const message = `x hides the position in the ${kind}, so no formula varies along it`;
    report.warn("hidden", message, position.head.name.at, { help: "give it another name" });
  }
  for (const name of PROPERTIES) {
    const definition = names.definitions.get(name);
    if (!definition) continue;
    const field = names.places
      .flatMap((place) => valueField(place, name) ?? [])
      .find(({ value }) => value.kind !== "name" || value.text !== name);
    // It may be defined the other way round, from what the field is.
    const { value } = definition.head;
    const isAlias =
      value.kind === "name" && field?.value.kind === "name" && value.text === field.value.text;
    if (!field || isAlias) continue;
    const message = `${name} hides the ${kind}'s ${name}: formulas read this one, and transport the other`;
    report.warn("hidden", message, definition.head.name.at, {
      related: [{ at: field.at, message: "the other is here" }],
      help: `write ${name} = ${name} in the ${kind}, or give this one another name`,
    });
  }
}
