import { phaseOf, speciesValue } from "../definitions/species.js";
import type { Expr } from "../expression.js";
import { number } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { FAULT, MAY, ON } from "../expressions/dependence.js";
import { expect } from "../expressions/expect.js";
import type { Equilibrium } from "../network.js";
import type { SpeciesDeclaration } from "../program/declarations.js";
import { valueField } from "../program/fields.js";
import type { ItemOf } from "../program/item.js";
import type { NetTerms } from "./equations.js";

/** What an isotherm says is sorbed as this species. */
export function sorbedAmount(
  context: Context,
  item: ItemOf<"equilibrium">,
  solid: SpeciesDeclaration,
): Expr {
  const { name } = item.head;
  const field = valueField(item, "sorbed");
  if (!field) {
    context.missing(
      item,
      `isotherm ${name.text} does not say how much is sorbed`,
      "add sorbed = expression",
    );
    return FAULT;
  }
  const like = speciesValue(context, solid);
  const help = `it is the value of [${solid.name}]; for another unit, declare solid ${solid.name}; unit = ...`;
  const wanted = {
    what: `sorbed of ${name.text}`,
    may: MAY.state,
    dimension: like.dimension,
    like,
    help,
  };
  return context.once(
    `sorbed ${name.text}`,
    () => expect(context, field.value, field, wanted).expr,
  );
}

/** An isotherm is the equilibrium of a solute with one solid, whose constant follows the solute. */
export function isothermOf(
  context: Context,
  item: ItemOf<"equilibrium">,
  net: NetTerms,
): Partial<Equilibrium> {
  const { names, report } = context;
  const { name, equation } = item.head;
  const [solute, solid] = ["water", "solid"].map((phase) =>
    [...net].find(
      ([one, count]) =>
        phaseOf(one) === phase && Math.abs(count) === 1 && one.item.head.kind !== "fixed",
    ),
  );
  if (!solute || !solid || net.size > 2 || solute[1] === solid[1]) {
    const help = "as in isotherm freundlich: P <=> P_sorbed";
    report.error(
      "equation",
      `isotherm ${name.text} must turn one solute into one solid`,
      equation.at,
      { help },
    );
    return {};
  }
  const sorbed = sorbedAmount(context, item, solid[0]);
  if (!(context.dependence.of(sorbed) & (ON.species | ON.fault))) {
    const message = `sorbed of ${name.text} must rise with [${solute[0].name}]`;
    report.error("dependence", message, valueField(item, "sorbed")?.value.at ?? item.at);
  }
  const terms = [solute, solid].map(([one], k) => ({
    species: names.indexOf(one),
    coefficient: 2 * k - 1,
  }));
  const lnK = number(0);
  return { terms, sorbed, lnK, standardLnK: lnK };
}
