import type { Network } from "../../dsl/network.js";
import type { Span } from "../../dsl/source.js";

export interface Statement {
  readonly what: string;
  readonly at: Span;
}

const KINDS = {
  supply: "the endless supply",
  mineral: "the saturated mineral",
  bubble: "the gas",
  headspace: "the gas",
};

/** The first statement that is no plain law of mass action among species, for what knows only those. */
export function beyondMassAction({
  species,
  electron,
  sorbents,
  isotopes,
  equilibria,
}: Network): Statement | undefined {
  const inEquilibria = new Set(
    equilibria.flatMap(({ terms }) => terms.map((term) => term.species)),
  );
  return [
    ...isotopes.map(({ name, at }) => ({ what: `isotope ${name}`, at })),
    ...sorbents.map(({ kind, name, at }) => ({ what: `${kind} ${name}`, at })),
    ...equilibria.flatMap(({ name, across, sorbed, water, at }) => {
      const kind = across
        ? KINDS[across.kind]
        : sorbed
          ? "isotherm"
          : water && "the activity of water in";
      return kind ? { what: `${kind} ${name}`, at } : [];
    }),
    ...species.flatMap(({ name, perMole, at }, k) => {
      if (k === electron) return { what: "the electron", at };
      return perMole && inEquilibria.has(k)
        ? { what: `an equilibrium of ${name}, which is counted by mass`, at }
        : [];
    }),
  ].at(0);
}
