import { listOf, type Report } from "../report.js";
import type { Field, Head, Syntax } from "../syntax/tree.js";
import type { BoundField, Item } from "./item.js";

const given = (keys: string) => keys.split(" ").map((key) => `${key} = value`);
const DENSITIES = given("water_density solid_density");
const DELTA = "delta(NAME, [X]) = value";
const ENTRIES = [
  "[X] = value",
  "total([X]) = value",
  "dissolved([X]) = value",
  "NAME = value",
  DELTA,
];
const CONTENTS = [...given("formula molar_mass"), "contains NAME = value"];
const ALPHA = "alpha NAME = value";

/** The fields that each statement takes, in the form that a message shows. */
// prettier-ignore
export const FORMS: Partial<Record<Head["kind"], readonly string[]>> = {
  units: given("time length concentration start"),
  species: [...given("unit diffusion irrigation size bdot"), ...CONTENTS],
  solid: [...given("unit settling settles_to"), ...CONTENTS],
  bed: [...given("unit"), ...CONTENTS],
  fixed: given("formula"),
  table: given("unit"),
  variable: given("rate"),
  unknown: given("equation min max"),
  reaction: [...given("rate k per"), ALPHA],
  equilibrium: [...given("K logK pK"), ALPHA],
  solubility: [...given("K logK pK"), ALPHA],
  isotherm: [...given("sorbed"), ALPHA],
  exchanger: given("capacity"),
  surface: ["sites NAME = amount", ...given("area")],
  isotope: [...given("standard"), ALPHA],
  saturated: given("omega"),
  gas_phase: given("pressure volume"),
  activity: given("temperature A B bdot background"),
  database: given("components phases only without temperature diffusion"),
  water: ENTRIES, initial: ENTRIES, at: ENTRIES, when: ENTRIES,
  forcing: given("column unit interpolate period"),
  function: given("column unit outside"),
  profile: given("column unit interpolate"),
  run: given("until every from spinup period"),
  box: [
    ...given("volume depth porosity evaporation under"), ...DENSITIES,
    "inflow NAME = flow", "exchange NAME = flow", "load [X] = value", DELTA,
  ],
  column: [
    ...given("depth cells first porosity water_content tortuosity burial bioturbation"),
    ...given("solute_mixing irrigation flow lateral lateral_exchange top bottom boundary_layer"),
    ...DENSITIES, "deposit [X] = flux", "top [X] = value", "bottom [X] = value",
    "top_flux [X] = flux", "bottom_flux [X] = flux", DELTA,
  ],
  channel: [
    ...given("length cells start area width depth discharge dispersion upstream downstream lateral"),
    ...DENSITIES, "joins NAME at position", "inflow NAME at position = flow",
    "load [X] at position = value", "weir at position", "weir [X] at position = value", DELTA,
  ],
};

/** These add up, so they may be given more than once. */
const REPEATABLE = new Set(["inflow", "exchange", "load", "weir", "delta"]);

/** These are given once for each name that follows them. */
const ONE_EACH = new Set(["sites", "alpha", "contains"]);

function keyOf(form: string): string {
  return /^\w*/.exec(form)?.[0] ?? "";
}

/** A form without the words that stand for values: `inflow NAME at =`. */
function shapeOfForm(form: string): string {
  return form
    .replace(" position", "")
    .replace(/= \w+$/, "=")
    .replace("([X])", " [X]")
    .replace("(NAME, [X])", " NAME of");
}

function shapeOf(field: Field): string {
  const { key, subject, of, species, position, value, unit, formula, names } = field;
  const assigned = value ?? unit ?? formula ?? names;
  const parts = [
    key.text,
    subject && "NAME",
    of && "of",
    species && "[X]",
    position && "at",
    assigned && "=",
  ];
  return parts.filter(Boolean).join(" ");
}

const SHAPES = new Map(
  Object.entries(FORMS).map(([kind, forms]) => [kind, new Set(forms.map(shapeOfForm))]),
);

function reportMisfit(kind: Head["kind"], field: Field, report: Report): void {
  const forms = FORMS[kind] ?? [];
  const { text, at } = field.key;
  const alike = forms === ENTRIES ? forms : forms.filter((form) => keyOf(form) === text);
  if (forms.length === 0) {
    report.error("field", `${kind} takes no fields`, field.at, {
      help: "to continue the line above, end it with an operator or leave a parenthesis open",
    });
  } else if (alike.length > 0) {
    report.error("field", `this field is written ${listOf(alike, "or")}`, field.at);
  } else {
    const keys = [...new Set(forms.map(keyOf))];
    const advice = report.offer(text, keys, at, `its fields are ${listOf(keys)}`);
    report.error("unknown-field", `${kind} has no field ${text || "of this form"}`, at, advice);
  }
}

/**
 * The item with only the fields that its statement takes, each once. The statements that stand for
 * a database also have fields that no file can write.
 */
export function withValidFields(item: Item, report: Report): Item {
  const { kind } = item.head;
  if (item.fields.length === 0 || kind === "broken" || item.generated) return item;
  const shapes = SHAPES.get(kind);
  const seen = new Map<string, Field>();
  const fields = item.fields.filter((field) => {
    const shape = shapeOf(field);
    const assigns = shapes?.has("NAME =") && shape === `${field.key.text} =`;
    if (!assigns && !shapes?.has(shape)) {
      reportMisfit(kind, field, report);
      return false;
    }
    const name =
      `${field.key.text} ${field.species ? `[${field.species.text}]` : ONE_EACH.has(field.key.text) ? (field.subject?.text ?? "") : ""}`.trim();
    const earlier = seen.get(name);
    seen.set(name, earlier ?? field);
    if (!earlier || (REPEATABLE.has(field.key.text) && !assigns)) return true;
    report.error("duplicate", `${name} is given twice`, field.at, {
      related: [{ at: earlier.at, message: "the first is here" }],
    });
    return false;
  });
  return fields.length === item.fields.length ? item : { ...item, fields, damaged: true };
}

/** A piece of text and the loop variables that it can see. */
export type ValueField = BoundField & { readonly value: Syntax };

export function hasValue(field: BoundField): field is ValueField {
  return field.value !== undefined;
}

/** The field `key = ...`, whatever it holds. */
export function anyField(item: Item, key: string): BoundField | undefined {
  return item.fields.find((field) => field.key.text === key && !field.species && !field.of);
}

/** The field `key = value`. */
export function valueField(item: Item, key: string): ValueField | undefined {
  const field = anyField(item, key);
  return field && hasValue(field) ? field : undefined;
}

export function fieldsCalled(item: Item, key: string): BoundField[] {
  return item.fields.filter((field) => field.key.text === key);
}
