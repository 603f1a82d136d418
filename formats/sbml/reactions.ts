import { ONE, print, product, quotient, valueOf, type Formula } from "./formula.js";
import type { SbmlReaction } from "./model.js";
import { description } from "./names.js";
import type { Scope, Statement } from "./scope.js";

export interface Term {
  readonly name: string;
  readonly side: number;
  /** Bound. */
  readonly coefficient: Formula;
}

function termText({ name, coefficient }: Term): string {
  const written = print(coefficient);
  if (valueOf(coefficient) === 1) return name;
  return /^[\d.]+$/.test(written) ? `${written} ${name}` : `(${written}) ${name}`;
}

export function equationText(terms: readonly Term[], arrow: string): string {
  const [left, right] = [-1, 1].map((side) =>
    terms
      .filter((term) => term.side === side)
      .map(termText)
      .join(" + "),
  );
  return `${left} ${arrow} ${right}`.trim();
}

/**
 * A kinetic law gives an amount per time. Where one factor turns that into the change of every
 * species, the rate takes it; otherwise each coefficient takes its own.
 */
export function kineticReaction(scope: Scope, reaction: SbmlReaction): Statement[] {
  const { roles, names } = scope;
  const { id, participants, law, at } = reaction;
  const shown = participants
    .map((participant) => ({ ...participant, ...roles.of(participant.species) }))
    .filter(({ holder }) => holder === "species" || holder === "fixed");
  const gains = shown.filter(({ holder }) => holder === "species").map(({ gain }) => gain);
  const rate = scope.rateName(id) ?? scope.bind(law);
  if (gains.length === 0) return [{ text: `# Reaction ${id} changes no species.`, at }];
  const isShared = new Set(gains.map(print)).size === 1;
  const times = (formula: Formula, gain: Formula) => {
    const bound = scope.bind(gain);
    if (valueOf(bound) === 1) return formula;
    return bound.kind === "infix" && bound.operator === "/"
      ? quotient(product(formula, bound.args[0]), bound.args[1])
      : product(formula, bound);
  };
  const terms = shown.map(({ species, side, stoichiometry, holder, gain }) => ({
    name: names.of(species.id),
    side,
    coefficient: times(scope.bind(stoichiometry), isShared || holder === "fixed" ? ONE : gain),
  }));
  const head = `reaction ${names.of(id)}: ${equationText(terms, "->")}${description(reaction)}`;
  return [{ text: `${head}\n  rate = ${print(times(rate, isShared ? gains[0] : ONE))}`, at }];
}
