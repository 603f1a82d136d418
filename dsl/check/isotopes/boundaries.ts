// What the deposits, loads and held values of a domain bring of an isotope.

import type { Domain, SpeciesValue } from "../../domain.js";
import type { Expr } from "../../expression.js";
import { apply, guard, ONE, ZERO } from "../../expressions/build.js";
import type { DeltaEntry } from "../../network.js";
import type { HeavySpecies } from "./heavy-species.js";

/** `deltas` are the fields of each box, column or channel that concern this isotope. */
export function withHeavyBoundaries(
  heavy: HeavySpecies,
  domain: Domain,
  deltas: readonly (readonly DeltaEntry[])[],
): Domain {
  const used = new Set<DeltaEntry>();
  /** Adds a value for the heavy part of each species that has one. */
  function extended<Given extends SpeciesValue>(
    values: readonly Given[],
    place: number,
    heavyValue: (given: Given, outside: Expr, own: Expr) => Expr,
  ): Given[] {
    const added = values.flatMap((given) => {
      const species = heavy.heavyOf.get(given.species);
      if (species === undefined) return [];
      const delta = deltas[place].find(
        ({ of }) => of.kind === "species" && of.index === given.species,
      );
      if (delta) used.add(delta);
      const outside = delta ? heavy.fractionated(ONE, apply("add", ONE, delta.value)) : ONE;
      return {
        ...given,
        species,
        value: heavyValue(given, outside, heavy.enrichmentOf(given.species)),
      };
    });
    return [...values, ...added];
  }
  const held = ({ value }: SpeciesValue, outside: Expr) => apply("mul", value, outside);
  /** What is taken out has the delta that it had inside. */
  const brought = ({ value }: Pick<SpeciesValue, "value">, outside: Expr, own: Expr) =>
    apply("mul", value, guard("select", guard("lt", value, ZERO), own, outside));
  const overWeir = ({ species, value }: SpeciesValue, outside: Expr, own: Expr) => {
    const above: Expr = { kind: "species", index: species };
    return apply(
      "add",
      apply("mul", above, own),
      brought({ value: apply("sub", value, above) }, outside, own),
    );
  };

  function extendedDomain(): Domain {
    switch (domain.kind) {
      case "batch":
        return domain;
      case "boxes":
        return {
          ...domain,
          boxes: domain.boxes.map((box, k) => ({ ...box, loads: extended(box.loads, k, brought) })),
        };
      case "column": {
        const [top, bottom] = [domain.top, domain.bottom].map((end) => ({
          ...end,
          values: extended(end.values, 0, held),
          fluxes: extended(end.fluxes, 0, brought),
        }));
        return { ...domain, top, bottom };
      }
      case "channels": {
        const channels = domain.channels.map((channel, k) => ({
          ...channel,
          loads: extended(channel.loads, k, brought),
          weirs: channel.weirs.map((weir) => ({
            ...weir,
            below: extended(weir.below, k, overWeir),
          })),
        }));
        return { ...domain, channels };
      }
    }
  }
  const result = extendedDomain();
  for (const { at } of deltas.flat().filter((delta) => !used.has(delta))) {
    const message = `this delta belongs to no deposit, load or held value that brings ${heavy.item.head.element.text}`;
    heavy.context.report.error("field", message, at, {
      help: "name one species, once; the delta of a water is given in that water",
    });
  }
  return result;
}
