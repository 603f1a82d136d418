// The reactions of the document: the network's own, its equilibria, and transport.

import type { Node } from "../../graph/node.js";
import type { Quantities, Quantity } from "./quantities.js";
import type { Translation } from "./translation.js";

export interface Process {
  readonly id: string;
  readonly name?: string;
  /** Negative on the left. */
  readonly terms: readonly { readonly species: Quantity; readonly coefficient: Node }[];
  /** An amount per time. */
  readonly law: Node;
  readonly fast: boolean;
}

function kinetic(translation: Translation, quantities: Quantities, cell: number): Process[] {
  const { system, symbols } = translation;
  return system.model.network.reactions.map(({ name, equation, terms, weight, at }, k) => ({
    id: symbols.id(name + translation.suffix(cell)),
    name: equation,
    terms: terms.map(({ species, coefficient }) => ({
      species: quantities.species[species][cell],
      coefficient: translation.of(system.lower(coefficient), cell, at),
    })),
    law: symbols.g.mul(
      quantities.size(system.lower(weight), cell, at),
      translation.of(system.chemistry.rate(k), cell, at),
    ),
    fast: false,
  }));
}

/** Only the zero of a fast reaction's law matters, so its backward constant is 1. */
function equilibria(translation: Translation, quantities: Quantities, cell: number): Process[] {
  const { system, symbols } = translation;
  const { g } = symbols;
  return system.model.network.equilibria.map(({ name, equation, terms, lnK, weight, at }) => {
    const own = terms.map(({ species, coefficient }) => ({
      species: quantities.species[species][cell],
      coefficient,
    }));
    const side = (sign: number) => {
      const powers = own
        .filter(({ coefficient }) => sign * coefficient > 0)
        .map((term) => g.apply("pow", quantities.coherent(term.species), sign * term.coefficient));
      return g.fold("mul", powers, 1);
    };
    const constant = system.model.g.exp(system.lower(lnK));
    const estimate = system.model.estimate(constant, cell);
    if (estimate === 0 || estimate === Infinity)
      translation.refuse(`the constant of ${name}, which is beyond the range of a double`, at);
    const imbalance = g.sub(g.mul(translation.of(constant, cell, at), side(-1)), side(1));
    return {
      id: symbols.id(name + translation.suffix(cell)),
      name: equation,
      terms: own.map((term) => ({ ...term, coefficient: g.node(term.coefficient) })),
      law: g.mul(quantities.size(system.lower(weight), cell, at), imbalance),
      fast: true,
    };
  });
}

/** For each species, the net amount that flows, loads and settling bring into the box. */
function transport(translation: Translation, quantities: Quantities, cell: number): Process[] {
  const { system, symbols } = translation;
  const { g } = symbols;
  const { domain, species } = system.model.network;
  if (domain.kind !== "boxes") return [];
  const { at } = domain.boxes[cell];
  return species.flatMap(({ name, weight }, k) => {
    const [own, phase] = [quantities.species[k][cell], system.lower(weight)];
    const growth = system.rateOfChange(quantities.sizeOf(phase), "the volume");
    const law = g.add(
      g.mul(quantities.size(phase, cell, at), translation.of(system.transported(k), cell, at)),
      g.mul(quantities.coherent(own), translation.of(growth, cell, at)),
    );
    if (law === g.zero) return [];
    const id = symbols.id(`transport_${name}${translation.suffix(cell)}`);
    return [{ id, terms: [{ species: own, coefficient: g.one }], law, fast: false }];
  });
}

export function processesIn(translation: Translation, quantities: Quantities): Process[] {
  const cells = [...translation.system.model.mesh.cells.keys()];
  return [kinetic, equilibria, transport]
    .flatMap((kind) => cells.flatMap((cell) => kind(translation, quantities, cell)))
    .filter(({ terms }) => terms.length > 0);
}
