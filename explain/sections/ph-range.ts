import type { Derivation } from "../derivation.js";
import { left, only, paragraph, right, series, table, type Section } from "../document.js";
import { decimal, symbol } from "../formula.js";
import { acidStep, type PhRange } from "../speciation/acid-steps.js";
import { headed, inOwnUnit, withoutTrace } from "../values.js";

/** In percent of the alkalinity: the paper's bound on what may be ignored. */
const NEGLIGIBLE = 0.5;
/** An alkalinity this much smaller than the protons at stake is the rounding of a zero. */
const ROUNDING = 1e-12;
const EPSILON = symbol("\\epsilon", "ε");

export function phRange(derivation: Derivation, range: PhRange): Section[] {
  const { network, basis, sample, readouts } = derivation;
  const { proton = -1, equilibria } = network;
  const group = basis.groups.find(({ tableau }) => tableau.components.includes(proton));
  if (!group || !readouts.protons) return [];
  const { unit } = network.species[proton];
  const found = group.equilibria.map((e) => acidStep(derivation, group, e, range));
  const steps = found.filter((step) => step !== undefined);
  const unjudged = group.equilibria.filter((e, k) => !found[k] && equilibria[e].protons !== 0);
  const pH = sample.value(readouts.protons.pH);
  const alkalinity = withoutTrace(sample.value(readouts.protons.alkalinity));
  const isBuffered = alkalinity > 0 && steps.every((one) => alkalinity > ROUNDING * one.protons);
  const amount = (value: number) => decimal(withoutTrace(value) / unit.scale);
  const rows = steps.map(({ equilibrium, pK, total, protons }) => {
    const share = (100 * withoutTrace(protons)) / alkalinity;
    const isAbsent = total !== undefined && withoutTrace(total) <= 0;
    const verdict = isAbsent ? "absent" : share < NEGLIGIBLE ? "negligible" : "matters";
    return [
      equilibria[equilibrium].name,
      decimal(pK),
      total === undefined ? "" : amount(total),
      amount(protons),
      ...only(isBuffered, decimal(share, 3)),
      ...only(isBuffered, verdict),
    ];
  });
  const blocks = [
    paragraph`A step whose pK is in the range can take or give a proton for all of its total. Outside
      it, that falls tenfold with each unit of pH (a hundredfold for two protons at once).`,
    isBuffered
      ? paragraph`${EPSILON} is those protons in percent of the alkalinity, which is
          ${inOwnUnit(alkalinity, unit)}. Below ${NEGLIGIBLE}%, leaving the step out hardly changes
          the pH, though a rate law may still need its species. The totals are this state's, so
          judge again where they grow.`
      : paragraph`This state has no positive alkalinity to compare those protons with, so no step is
          called negligible.`,
    ...table(
      [
        left("equilibrium"),
        right("pK"),
        right(headed("total", unit.label)),
        right(headed("protons", unit.label)),
        ...only(isBuffered, right([EPSILON, " (%)"]), left("verdict")),
      ],
      rows,
    ),
    ...only(
      unjudged.length > 0,
      paragraph`Not judged, being more than the gain or loss of protons by one species:
        ${series(unjudged.map((e) => equilibria[e].name))}.`,
    ),
    ...only(
      pH < range[0] || pH > range[1],
      paragraph`This state's own pH, ${decimal(pH)}, is outside the range.`,
    ),
  ];
  return [{ title: `Which acid-base reactions matter from pH ${range.join(" to ")}`, blocks }];
}
