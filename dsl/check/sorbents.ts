// `exchanger` and `surface`: their sites, and the diffuse layer of Dzombak and Morel (1990, Surface
// Complexation Modeling, chapter 2).

import { siteAmount, speciesValue } from "../definitions/species.js";
import type { Expr } from "../expression.js";
import { apply, named, number, sum, times } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { MAY } from "../expressions/dependence.js";
import { conform, expect } from "../expressions/expect.js";
import { quantity, reportNoUnits } from "../expressions/literals.js";
import { BROKEN, type Value } from "../expressions/value.js";
import type { Sorbent } from "../network.js";
import { readSpeciesName } from "../chemistry/species-name.js";
import type { SpeciesDeclaration } from "../program/declarations.js";
import { valueField } from "../program/fields.js";
import { sitesOf, type SorbentItem } from "../program/sorbed.js";
import type { Span } from "../source.js";
import * as D from "../units/dimension.js";
import { CELSIUS_ZERO } from "../units/symbols.js";
import { kelvinOf, thermalEnergy } from "./activity.js";
import { netTerms, termsOf } from "./equations.js";
import { chargeOf } from "./formulas.js";
import { sitesTaken } from "./standard-states.js";

const FARADAY = "96485.33212 C/mol";
const VACUUM_PERMITTIVITY = "8.8541878128e-12 C/V/m";
/** Water's relative permittivity at 1 atm, by powers of °C: within 0.01 of Bradley and Pitzer (1979) up to 100 °C. */
const PERMITTIVITY = [87.8611, -0.399604, 8.41512e-4, -8.53925e-7];
const BALANCED = 1e-9;

function speciesOn({ names }: Context, item: SorbentItem): SpeciesDeclaration[] {
  return names.mobileSpecies.filter(({ name }) => names.sorbed.get(name)?.site?.sorbent === item);
}

/** The area per what the sites are counted per, and the charge of the layer on it where √I sinh(...) is a half. */
function layerOf(context: Context, item: SorbentItem): { area: Value; layer: Expr } | undefined {
  const field = valueField(item, "area");
  const [first, ...others] = speciesOn(context, item);
  if (!field || !first) return undefined;
  if (!context.units.declared)
    return void reportNoUnits(context, "a diffuse layer needs units", field.at);
  const like = speciesValue(context, first);
  const { text } = item.head.name;
  for (const other of others) {
    const what = `${other.name}, which shares the diffuse layer of ${text},`;
    conform(
      context,
      speciesValue(context, other),
      { what, may: MAY.state, dimension: like.dimension },
      other.at,
    );
  }
  const dimension = like.dimension && D.combine(D.combine(like.dimension, D.AMOUNT, -1), D.AREA);
  const help = "it is counted per the same mass or volume as the sites, as in 600 m2/g * 0.09 g/kg";
  const area = expect(context, field.value, field, {
    what: `the area of ${text}`,
    may: MAY.state,
    dimension,
    help,
  });
  const celsius = apply("sub", kelvinOf(context), number(CELSIUS_ZERO));
  const relative = PERMITTIVITY.map(number).reduceRight((rest, next) =>
    apply("add", next, apply("mul", celsius, rest)),
  );
  const constants = quantity(context, `2 mol/L * ${VACUUM_PERMITTIVITY} / (${FARADAY})^2`).expr;
  const density = apply(
    "sqrt",
    apply("mul", apply("mul", constants, relative), thermalEnergy(context)),
  );
  return { area, layer: named(`layer_${text}`, apply("mul", area.expr, density), field.at) };
}

/** `surface_charge(name)`, per area, and `surface_potential(name)`. */
export function surfaceReadout(
  context: Context,
  item: SorbentItem,
  kind: "charge" | "potential",
  at: Span,
): Value {
  const { text } = item.head.name;
  const { area, layer } = layerOf(context, item) ?? {};
  if (!area || !layer) {
    context.report.error(
      "missing-field",
      `${text} has no area, and so no ${kind} of a diffuse layer`,
      at,
    );
    return BROKEN;
  }
  const charges = sum(
    speciesOn(context, item).map((one) =>
      times(chargeOf(context, one), speciesValue(context, one).expr),
    ),
  );
  const faraday = quantity(context, FARADAY).expr;
  const over = (whole: Expr) =>
    apply("div", charges, apply("max", whole, number(Number.MIN_VALUE)));
  if (kind === "charge")
    return {
      ...quantity(context, "1 C/m2"),
      spelling: undefined,
      expr: apply("mul", faraday, over(area.expr)),
    };
  const sinh = over(times(2, apply("mul", layer, apply("sqrt", { kind: "ionicStrength", at }))));
  const angle = apply(
    "ln",
    apply("add", sinh, apply("sqrt", apply("add", apply("mul", sinh, sinh), number(1)))),
  );
  const expr = apply("div", apply("mul", times(2, thermalEnergy(context)), angle), faraday);
  return { ...quantity(context, "1 V"), spelling: undefined, expr };
}

export function checkSorbent(context: Context, item: SorbentItem): Sorbent {
  const { names, report } = context;
  const { kind, name } = item.head;
  const species = speciesOn(context, item);
  const sites = sitesOf(item).flatMap((site) => {
    const master = names.species.get(site.master.text);
    if (!master) return [];
    const what = `the total of ${master.name}`;
    const { dimension } = speciesValue(context, master);
    const { expr } = conform(
      context,
      siteAmount(context, site),
      { what, may: MAY.state, dimension },
      site.master.at,
    );
    return { master: names.indexOf(master), amount: expr };
  });
  const [first] = sitesOf(item);
  if (!first)
    context.missing(item, `surface ${name.text} has no sites`, "add sites Hfo_wOH = 0.2 mmol/kg");
  const example =
    kind === "exchanger"
      ? `Na+ + ${name.text}- <=> Na${name.text}`
      : `${first?.master.text} + H+ <=> ${first?.master.text}2+`;
  const help = `write an equilibrium such as ${example}, or read a database that has it`;
  const unformed = item.head.names.filter(
    ({ text }) => !species.some((one) => one.name === readSpeciesName(text)?.name),
  );
  for (const { text, at } of unformed)
    report.error("sorbed", `no equilibrium forms ${text} from the sites of ${name.text}`, at, {
      help,
    });
  if (first && species.length === sites.length && unformed.length === 0)
    report.error("sorbed", `no equilibrium takes the sites of ${name.text}`, name.at, { help });
  return {
    kind,
    name: name.text,
    sites,
    species: species.map((one) => names.indexOf(one)),
    layer: layerOf(context, item)?.layer,
    at: item.at,
  };
}

/** An equilibrium keeps the number of each type of site, and no species takes sites of two types. */
export function checkSiteBalances(context: Context): void {
  const { names, report } = context;
  if (names.sorbents.size === 0) return;
  for (const item of names.processes.values()) {
    if (item.head.kind !== "equilibrium") continue;
    const made = new Map<string, number>();
    for (const [species, count] of netTerms(context, termsOf(context, item) ?? [])) {
      const master = names.sorbed.get(species.name)?.site?.master.text;
      if (!master) continue;
      const taken = sitesTaken(context, species);
      made.set(master, taken > 0 ? (made.get(master) ?? 0) + count * taken : NaN);
    }
    for (const [master, net] of made) {
      if (Math.abs(net) < BALANCED) continue;
      const help = "each sorbed species takes a fixed number of sites, all of one type";
      report.error(
        "unbalanced",
        `equilibrium ${item.head.name.text} does not conserve the sites ${master}`,
        item.head.equation.at,
        { help },
      );
    }
  }
}
