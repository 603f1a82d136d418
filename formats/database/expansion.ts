import { PRESSURE_UNIT } from "../../dsl/check/gases.js";
import { readSpeciesName } from "../../dsl/chemistry/species-name.js";
import { anyField, valueField } from "../../dsl/program/fields.js";
import { isItem, nearest, type Item } from "../../dsl/program/item.js";
import type { DatabaseRequest } from "../../dsl/program/readers.js";
import { Report } from "../../dsl/report.js";
import type { Database } from "./database.js";
import { diffusionFields } from "./diffusion.js";
import { select } from "./selection.js";
import { statementsOf, type SpeciesKind } from "./statements.js";
import { coefficientsOf, definitionsOf, KELVIN, TEMPERATURE } from "./temperature.js";
import { expression, field, statement } from "./writer.js";

function declaredSpecies(items: readonly Item[]): Map<string, SpeciesKind> {
  const declared = new Map<string, SpeciesKind>();
  for (const { head } of items.filter((one) => isItem(one, "species", "solid", "bed", "fixed"))) {
    for (const { text } of head.names) declared.set(readSpeciesName(text)?.name ?? text, head.kind);
  }
  return declared;
}

/** The network's own `activity`, or else the database's, with the fields that it leaves open. */
function activityFor(database: Database, own: Item | undefined, { at }: Item): Item {
  const base = own ?? statement({ kind: "activity", name: { text: "debye_huckel", at } }, [], at);
  const added = [["temperature", `${KELVIN} * 1 K`], ...coefficientsOf(database)]
    .filter(([key]) => !anyField(base, key))
    .map(([key, text]) => field(key, text, at));
  return { ...base, fields: [...base.fields, ...added] };
}

/** The items, with those that their `database` statement stands for. Absent after an error. */
export function expandDatabase(
  database: Database,
  request: DatabaseRequest,
  items: readonly Item[],
  report: Report,
): Item[] | undefined {
  const { item } = request;
  const { at } = item;
  const faults = new Report();
  const selection = select(database, request, faults);
  for (const { severity, code, message, at, ...advice } of faults.diagnostics()) {
    report[severity === "error" ? "error" : "warn"](code, message, at, advice);
  }
  if (faults.failed) return undefined;
  const declared = declaredSpecies(items);
  if (database.format === "PHREEQC" && !declared.has("H2O")) {
    const message = "water has an activity of 1 here, where PHREEQC takes 1 - 0.017 Σ molalities";
    const help =
      "declare fixed H2O to accept that, or fixed H2O = water_activity() to follow PHREEQC";
    report.warn("database", message, at, { help });
  }
  const activity = nearest(items, "activity");
  const given =
    valueField(item, "temperature") ?? (activity && valueField(activity, "temperature"));
  const { value = expression("25 degC", at), bindings = item.bindings } = given ?? {};
  const named = (text: string) => ({ kind: "let", name: { text, at: value.at } }) as const;
  const diffusionOf = diffusionFields(selection, item, items, report);
  const activityItem = activityFor(database, activity, item);
  return [
    ...items.map((other) => (other === activity ? activityItem : other)),
    ...(activity ? [] : [activityItem]),
    ...(database.format === "PHREEQC"
      ? []
      : [statement({ ...named(PRESSURE_UNIT), value: expression("1 bar", at) }, [], at)]),
    { ...statement({ ...named(TEMPERATURE), value }, [], value.at), bindings },
    ...definitionsOf(database).map(([name, text]) =>
      statement({ ...named(name), value: expression(text, value.at) }, [], value.at),
    ),
    ...statementsOf(database, selection, { declared, diffusionOf, at, temperatureAt: value.at }),
  ];
}
