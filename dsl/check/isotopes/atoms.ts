import type { Expr } from "../../expression.js";
import { numberIn } from "../../expressions/build.js";
import type { Context } from "../../expressions/context.js";
import type { SpeciesDeclaration } from "../../program/declarations.js";
import type { ItemOf } from "../../program/item.js";
import { Contents } from "../contents.js";

export type IsotopeItem = ItemOf<"isotope">;

export function contentsOf(context: Context, { head: { element } }: IsotopeItem): Contents {
  const conserved = context.names
    .all("conserve")
    .flatMap(({ head }) => head.names.map(({ text }) => text));
  const symbols = conserved.filter((name) => name !== "charge" && name !== "COD");
  return context.once(
    `contents ${element.text}`,
    () => new Contents(context, [element.text, ...symbols]),
  );
}

/** How much of an isotope's element a unit of a species holds. Undefined for none. */
export function atomsIn(
  context: Context,
  item: IsotopeItem,
  species: SpeciesDeclaration,
): Expr | undefined {
  const atoms = contentsOf(context, item).countsOf(species)?.[0];
  return atoms && numberIn(atoms) !== 0 ? atoms : undefined;
}
