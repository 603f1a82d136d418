import type { Expr } from "../expression.js";
import { requireBound } from "../expressions/bounds.js";
import { apply, named, number, piecewise, ZERO } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { MAY } from "../expressions/dependence.js";
import { expect } from "../expressions/expect.js";
import { quantity } from "../expressions/literals.js";
import { BROKEN } from "../expressions/value.js";
import type { ActivityModel, Species } from "../network.js";
import { valueField } from "../program/fields.js";
import type { Item } from "../program/item.js";
import * as D from "../units/dimension.js";
import { CELSIUS_ZERO } from "../units/symbols.js";

const MODELS = ["ideal", "davies", "debye_huckel"] as const;

/** The Debye-Hückel coefficients of water by temperature, as PFLOTRAN has them. */
export const CELSIUS = [0, 25, 60, 100, 150, 200, 250, 300];
export const COEFFICIENTS = {
  A: [0.4939, 0.5114, 0.5465, 0.5995, 0.6855, 0.7994, 0.9593, 1.218],
  B: [0.3253, 0.3288, 0.3346, 0.3421, 0.3525, 0.3639, 0.3766, 0.3925],
  bdot: [0.0374, 0.041, 0.044, 0.046, 0.047, 0.047, 0.034, 0],
};
const DEFAULT_CELSIUS = 25;

function celsiusOf(context: Context, item: Item): Expr {
  const field = valueField(item, "temperature");
  if (!field) return number(DEFAULT_CELSIUS);
  const like = { expr: ZERO, heat: "absolute" } as const;
  const wanted = { what: "the temperature", dimension: D.TEMPERATURE, may: MAY.state, like };
  const kelvin = expect(context, field.value, field, wanted);
  return apply("sub", kelvin.expr, number(CELSIUS_ZERO));
}

/** The water's temperature: that of `activity` or of the database, or else 25 °C. */
export function kelvinOf(context: Context): Expr {
  const item = context.names.single("activity");
  return apply(
    "add",
    item ? celsiusOf(context, item) : number(DEFAULT_CELSIUS),
    number(CELSIUS_ZERO),
  );
}

/** R T */
export function thermalEnergy(context: Context): Expr {
  return apply("mul", quantity(context, "8.31446261815324 J/mol/K").expr, kelvinOf(context));
}

function backgroundOf(context: Context, item: Item): Expr {
  const field = valueField(item, "background");
  if (!field) return ZERO;
  const what = "the background ionic strength";
  const value = expect(context, field.value, field, { what, may: MAY.state });
  const { dimension = D.PLAIN } = value;
  if (
    value !== BROKEN &&
    ![D.PLAIN, D.MOLARITY, D.MOLALITY].some((one) => D.sameDimension(one, dimension))
  ) {
    const message = `${what} must be in mol/L or mol/kg, but this is ${context.describe(dimension)}`;
    return context.fail(field, "dimension", message, field.value.at).expr;
  }
  requireBound(context, value, "not negative", what, field.value.at);
  return apply("div", value.expr, number(context.units.molar(dimension)));
}

function lacksSize({ names }: Context, { name }: Species): boolean {
  const item = names.species.get(name)?.item;
  return item !== undefined && !item.damaged && !valueField(item, "size");
}

export function checkActivity(
  context: Context,
  species: readonly Species[],
): ActivityModel | undefined {
  const item = context.names.single("activity");
  if (!item) return undefined;
  const { name } = item.head;
  const kind = MODELS.find((model) => model === name.text);
  if (!kind)
    context.unknown("activity model", name, MODELS, "choose ideal, davies or debye_huckel");
  const celsius = celsiusOf(context, item);
  const coefficient = (key: keyof typeof COEFFICIENTS) => {
    const field = valueField(item, key);
    const value = field
      ? expect(context, field.value, field, { what: key, dimension: D.PLAIN, may: MAY.state }).expr
      : piecewise(celsius, CELSIUS, COEFFICIENTS[key], "linear");
    return value.kind === "number" ? value : named(`activity_${key}`, value, field?.at ?? item.at);
  };
  const model = {
    A: coefficient("A"),
    B: coefficient("B"),
    bdot: coefficient("bdot"),
    background: backgroundOf(context, item),
  };
  if (!kind || kind === "ideal") return undefined;
  for (const ion of species.filter(
    ({ phase, charge, standard }) => phase === "water" && charge !== 0 && !standard,
  )) {
    if (Number.isNaN(ion.molar)) {
      context.report.error(
        "activity",
        `ionic strength counts moles, but ${ion.name} is not counted in moles`,
        ion.at,
      );
    } else if (kind === "debye_huckel" && lacksSize(context, ion)) {
      context.report.error(
        "missing-field",
        `${ion.name} needs a size for the debye_huckel model`,
        ion.at,
        {
          help: "add size = 4 angstrom, with its own value, or size = none for Davies",
        },
      );
    }
  }
  return { kind, ...model, at: item.at };
}
