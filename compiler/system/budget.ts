import type { Form } from "../invariants/forms.js";
import type { Node } from "../graph/node.js";
import { amountCounts } from "./readouts.js";
import { equilibriumTurnover, formedBy } from "./turnover.js";
import type { System } from "./system.js";

export interface BudgetQuantity {
  readonly kind: "species" | "invariant" | "element";
  readonly index: number;
}

export interface BudgetTerm {
  readonly kind: "boundary" | "reaction" | "equilibrium" | "events";
  readonly name: string;
}

interface Term extends BudgetTerm {
  /** The amount per time that it adds to each cell, apart from the change of `stored`. */
  readonly rate: Node;
  /**
   * Over a run, an equilibrium adds the change of what it has formed. That is read off at the ends,
   * since its rate jumps where a mineral runs out.
   */
  readonly stored?: Node;
  /** Whether it conserves the subject at the start, with the file's parameters. */
  readonly cancels?: boolean;
}

export interface Budget {
  /** The species that the amounts are counted like. */
  readonly reference: number;
  readonly terms: readonly Term[];
  /** The amount in each cell. */
  readonly stock: Node;
}

/** Counts that differ by less than this share are the same. */
const ROUNDING = 1e-9;
/** Counts are compared in up to this many cells. */
const LOOKS = 100;

function countsOf(system: System, { kind, index }: BudgetQuantity): Form {
  const { g, network } = system.model;
  if (kind === "species") return new Map([[index, g.one]]);
  if (kind === "element") {
    const counts = network.elements[index].counts.map(
      (count, k) => [k, system.lower(count)] as const,
    );
    return new Map(counts.filter(([, count]) => count !== g.zero));
  }
  const form = system.waters.forms.linear(system.conditions, network.invariants[index].value);
  return amountCounts(system, form ?? new Map());
}

/** All that changes the amount of a species, an invariant or an element in the whole domain. */
export function budgetOf(
  system: System,
  subject: BudgetQuantity & { readonly integrated: boolean },
): Budget {
  const { model, lower } = system;
  const { g, network } = model;
  const { size } = system.transport;
  const counts = countsOf(system, subject);
  const looks = Array.from({ length: LOOKS }, (_, k) => Math.ceil((g.cells * (k + 1)) / LOOKS) - 1);
  const differs = (count: Node) =>
    looks.some(
      (cell) =>
        Math.abs(model.estimate(count) - model.estimate(count, cell)) >
        ROUNDING * Math.abs(model.estimate(count)),
    );
  if ([...counts.values()].some(differs)) {
    const at = subject.kind === "invariant" ? network.invariants[subject.index].at : network.at;
    const message =
      "this is not an amount, since it weighs its species differently from place to place";
    model.report.error("no-budget", message, at, {
      help: "weigh each species by the volume of its phase, as total([X]) does",
    });
  }

  const boundaries = new Map<string, Node[]>();
  for (const [k, count] of counts) {
    for (const { name, amount } of system.movement(k).boundaries) {
      boundaries.set(name, [...(boundaries.get(name) ?? []), g.mul(count, amount)]);
    }
  }
  /** What a process makes of the subject, or zero if its terms cancel. */
  const yieldOf = (parts: readonly Node[]) => {
    const net = g.total(parts);
    const gross = model.estimate(g.total(parts.map(g.abs)));
    return { net, cancels: Math.abs(model.estimate(net)) <= ROUNDING * gross };
  };
  const reactions = network.reactions.map(({ name, terms, weight }, reaction) => {
    const { net, cancels } = yieldOf(
      terms.map(({ species, coefficient }) => g.mul(counts.get(species) ?? 0, lower(coefficient))),
    );
    return {
      kind: "reaction",
      name,
      cancels,
      rate: g.mul(g.mul(net, g.mul(lower(weight), size)), system.chemistry.rate(reaction)),
    } as const;
  });
  const equilibria = network.equilibria.flatMap(({ name, terms, at }, index): Term[] => {
    const { net, cancels } = yieldOf(
      terms.map(({ species, coefficient }) =>
        g.mul(counts.get(species) ?? 0, coefficient * (network.species[species].perMole ?? 1)),
      ),
    );
    if (cancels) return [];
    const [kind, factor] = ["equilibrium" as const, g.mul(net, size)];
    if (!subject.integrated)
      return [{ kind, name, rate: g.mul(factor, equilibriumTurnover(system, index, at)) }];
    const parts = formedBy(system, index, at).map(({ species, times, supplied }) => {
      const [capacity, own] = [g.mul(factor, times), system.concentrations[species]];
      const otherwise = g.add(
        g.mul(capacity, supplied),
        g.mul(system.rateOfChange(capacity, "the volume of a phase"), own),
      );
      return { stored: g.mul(capacity, own), rate: g.neg(otherwise) };
    });
    return [
      {
        kind,
        name,
        rate: g.total(parts.map(({ rate }) => rate)),
        stored: g.total(parts.map(({ stored }) => stored)),
      },
    ];
  });
  const crossings = [...boundaries].map(
    ([name, amounts]) => ({ kind: "boundary", name, rate: g.total(amounts) }) as const,
  );
  return {
    reference: [...counts].find(([, count]) => count === g.one)?.[0] ?? [...counts.keys()][0] ?? 0,
    terms: [
      ...[...crossings, ...reactions].filter(({ rate }) => rate !== g.zero),
      ...equilibria.filter(({ rate, stored }) => stored ?? rate !== g.zero),
    ],
    stock: g.total(
      [...counts].map(([k, count]) =>
        g.mul(g.mul(count, g.mul(system.conditions.weight(k), size)), system.concentrations[k]),
      ),
    ),
  };
}
