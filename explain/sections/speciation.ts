import type { Group } from "../../compiler/canonical/groups.js";
import type { Unknown } from "../analysis/basis.js";
import type { Derivation } from "../derivation.js";
import {
  counted,
  equations,
  heading,
  only,
  paragraph,
  phrase,
  series,
  type Block,
  type Section,
} from "../document.js";
import { decimal, signed, symbol } from "../formula.js";
import { LIMITS } from "../limits.js";
import { closedForms, quadraticRoot, TOLERANCE } from "../speciation/closed-forms.js";
import { lettersOf } from "../speciation/letters.js";

function formsOf(derivation: Derivation, group: Group): Block[] {
  const { write } = derivation;
  const letters = lettersOf(derivation, group);
  if (group.species.length > LIMITS.closedForms) {
    return [
      paragraph`Left out here: the forms of these ${group.species.length} species, since a group may
        have at most ${LIMITS.closedForms}.`,
      ...remainder(derivation, letters.masters),
    ];
  }
  const { equations: forms, unconfirmed } = closedForms(derivation, group, letters);
  const root = quadraticRoot(derivation, letters);
  return [
    ...equations(forms),
    ...only(
      unconfirmed.length > 0,
      paragraph`Left out here: the forms of ${series(unconfirmed.map(write.species))}, which could not
        be confirmed. That happens where products of constants are beyond the range of numbers, and
        the kernel works in logarithms.`,
    ),
    ...remainder(derivation, letters.masters),
    ...only(root, paragraph`Here it is a quadratic, so the root has a closed form too:`),
    ...equations(root ?? []),
  ];
}

function remainder({ write }: Derivation, masters: readonly Unknown[]): Block[] {
  const free = series(masters.map(({ component }) => write.concentration(component)));
  return only(
    masters.length > 0,
    paragraph`That leaves ${counted(masters.length, "equation")} for ${free}, which the kernel solves
      by a safeguarded Newton iteration.`,
    ...equations(
      masters.map((total) => ({ left: [write.unknown(total)], right: signed(write.total(total)) })),
    ),
  );
}

export function speciation(derivation: Derivation): Section {
  const { network, basis, write } = derivation;
  let room = LIMITS.rows;
  const shown = basis.groups.filter(
    ({ species }) => (room -= Math.min(species.length, LIMITS.closedForms)) >= 0,
  );
  const more = basis.groups.length - shown.length;
  return {
    title: "Speciation",
    blocks: [
      paragraph`The rate laws need concentrations, and the mass-action laws give them back from the
        invariants. Each form below gives the kernel's own value to within ${decimal(TOLERANCE)} of
        it, in this state and in trial states that have every species.`,
      ...only(
        network.activity,
        paragraph`${symbol("K^{*}", "K*")} is the constant for concentrations: ${symbol("K")} divided
          by the same quotient of activity coefficients. It depends on the ionic strength, for which
          the kernel iterates around all of this.`,
      ),
      ...shown.flatMap((group) => [
        ...only(
          basis.groups.length > 1,
          heading(phrase`The group of ${series(group.species.map(write.species))}`),
        ),
        ...formsOf(derivation, group),
      ]),
      ...only(more > 0, paragraph`Left out here: ${counted(more, "more group")}.`),
    ],
  };
}
