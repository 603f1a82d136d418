import type { Unknown } from "../analysis/basis.js";
import type { Derivation } from "../derivation.js";
import {
  equations,
  heading,
  left,
  only,
  paragraph,
  phrase,
  prose,
  right,
  table,
  type Block,
  type Formula,
  type Phrase,
  type Section,
} from "../document.js";
import * as F from "../formula.js";
import { bufferingOf, modulation, type Buffering } from "../speciation/buffering.js";
import { splitOf } from "../speciation/letters.js";
import { measured, perTime, rateHeading, withoutTrace } from "../values.js";

const [ALPHA, BETA] = [F.symbol("\\alpha", "α"), F.symbol("\\beta", "β")];
const PROTONS = F.concentration(F.chemical("H+"));
/** A sum this much smaller than its terms is rounding. */
const ROUNDING = 1e-12;

export function substitution(derivation: Derivation): Section[] {
  const { network, basis, sample, readouts } = derivation;
  if (network.proton === undefined || !readouts.protons) return [];
  const section = (...blocks: Block[]) => [{ title: "Direct substitution: what moves pH", blocks }];
  const total = basis.unknowns.find(({ component }) => component === network.proton);
  if (!total) {
    return section(
      paragraph`${PROTONS} is not a component here, so no invariant can give way to it. The output
        contribution(process, [H+]) still gives each process's part in its change. Name H+ in
        components to have this section, and the one on the range of pH.`,
    );
  }
  const buffering = bufferingOf(derivation, total);
  const pH = sample.value(readouts.protons.pH);
  return section(
    ...(total.isKinetic
      ? [paragraph`No equilibrium buffers ${PROTONS}, so its own balance is its equation.`]
      : equation(derivation, buffering)),
    ...(Number.isFinite(pH + buffering.byProtons)
      ? [
          ...only(!total.isKinetic, ...factors(derivation, buffering, pH)),
          ...coefficients(derivation, buffering),
        ]
      : [paragraph`This state has no pH, so there are no values to give. Set one in initial.`]),
  );
}

function partialOf({ write }: Derivation, total: Unknown, by?: Unknown): Formula {
  return F.partial(write.unknown(total), by ? write.unknown(by) : PROTONS);
}

function equation(derivation: Derivation, { total, byOthers }: Buffering): Block[] {
  const { write } = derivation;
  const others = [...byOthers.keys()];
  const rateOf = (unknown: Unknown) => F.rateOfChange(write.unknown(unknown));
  const chain = [
    { count: 1, factors: [partialOf(derivation, total), F.rateOfChange(PROTONS)] },
    ...others.map((by) => ({ count: 1, factors: [partialOf(derivation, total, by), rateOf(by)] })),
  ];
  const extra = only(derivation.hasMovingConstants, { count: 1, factors: [F.symbol("C")] });
  const taken = others.flatMap((by) => {
    const change = write.change(by);
    if (change.length === 0) return [];
    const { tex, text } = partialOf(derivation, total, by);
    return [F.symbol(`{}- ${tex}`, `- ${text}`), ...F.bracketedPieces(F.signed(change))];
  });
  const own = [...write.change(total), ...F.scaled(extra, -1)];
  const above = own.length > 0 || taken.length === 0 ? [...F.signed(own), ...taken] : taken;
  const buffer = partialOf(derivation, total);
  const below = F.symbol(`\\Big/ ${buffer.tex}`, `/ (${buffer.text})`);
  return [
    paragraph`By the speciation, ${write.unknown(total)} is a function of ${PROTONS} and the other
      unknowns. In each partial derivative, the rest of these are held.
      ${only(extra.length, ...phrase`${F.symbol("C")} is the part that comes from constants or volumes that follow the time or a variable.`)}`,
    ...equations([{ left: [rateOf(total)], right: F.signed([...chain, ...extra]) }]),
    paragraph`Putting in the balances gives an equation for ${PROTONS} itself, which can take the
      place of that for ${write.unknown(total)}. It needs no root for ${PROTONS} to be found.`,
    ...equations([
      { left: [F.rateOfChange(PROTONS)], right: [...F.bracketedPieces(above), below] },
    ]),
  ];
}

/** The derivatives in terms of concentrations, which they have where H+ is the only master. */
function closedFactors(derivation: Derivation, total: Unknown): Map<Unknown, Formula[]> {
  const { network, basis, write } = derivation;
  const group = basis.groups.find(({ species }) => species.includes(total.component));
  if (!group || network.activity) return new Map();
  const { masters, linear } = splitOf(derivation, group);
  if (masters.length !== 1 || masters[0] !== total) return new Map();
  const per = write.weightOf(total.component);
  const held = (by: Unknown) =>
    write.combined(
      new Map([...total.counts].filter(([k]) => by.counts.has(k))),
      per,
      write.concentration,
    );
  const carriers = linear.filter((by) => held(by).length > 0);
  const squares = new Map([...total.counts].map(([k, count]) => [k, count ** 2]));
  // Each species changes with ln [H+] by its protons less the mean of its total's.
  const spread = F.signed([
    ...write.combined(squares, per, write.concentration),
    ...carriers.map((by) => {
      const [{ count, factors }] = F.gathered(held(by));
      const base = factors.length > 1 ? F.bracketed(F.product(factors)) : factors[0];
      const back = write.ratio(per, write.weightOf(by.component));
      const mean = F.fraction(F.power(base, 2), write.unknown(by));
      return { count: -(count ** 2), factors: [...back, mean] };
    }),
  ]);
  const scale = F.sum([{ count: total.sign, factors: [F.fraction(F.symbol("1"), PROTONS)] }]);
  return new Map([
    [total, [scale, ...F.bracketedPieces(spread)]],
    ...carriers.map((by): [Unknown, Formula[]] => [
      by,
      [F.fraction(F.sum(held(by)), write.unknown(by))],
    ]),
  ]);
}

function factors(
  derivation: Derivation,
  { total, byProtons, byPh, byOthers }: Buffering,
  pH: number,
) {
  const { write, network } = derivation;
  const { unit } = network.species[total.component];
  const name = (by: Unknown) => partialOf(derivation, total, by === total ? undefined : by);
  const closed = [...closedFactors(derivation, total)];
  return [
    heading("Buffer factors"),
    ...equations(closed.map(([by, right]) => ({ left: [name(by)], right }))),
    ...table(
      [left(phrase`at pH ${F.decimal(pH)}`), right("value"), prose("meaning")],
      [
        [name(total), F.decimal(byProtons), "the buffer factor, which divides every effect"],
        [
          F.partial(write.unknown(total), F.word("pH")),
          measured(byPh / unit.scale, unit.label),
          "the same, for one unit of pH",
        ],
        ...[...byOthers].map(([by, slope]) => [
          name(by),
          F.decimal(withoutTrace(slope)),
          phrase`what one more of ${write.unknown(by)} takes up at this ${PROTONS}`,
        ]),
      ],
    ),
  ];
}

function coefficients(derivation: Derivation, buffering: Buffering): Block[] {
  const { network, write, sample, readouts } = derivation;
  const { total, byProtons, byOthers } = buffering;
  const spelt = new Map<number, F.Term[]>();
  for (const by of [total, ...byOthers.keys()]) {
    for (const [r, terms] of write.effects(by.counts, write.weightOf(by.component))) {
      const parts = by === total ? terms : F.scaled(terms, -1, partialOf(derivation, total, by));
      spelt.set(r, [...(spelt.get(r) ?? []), ...parts]);
    }
  }
  const { unit } = network.species[total.component];
  const number = (value: number) => F.decimal(withoutTrace(value));
  const rows: [lead: Phrase[], change: number][] = [...spelt]
    .sort(([a], [b]) => a - b)
    .map(([r, terms]) => {
      const alpha = modulation(buffering, derivation.effectsOf(r)) / byProtons;
      const rate = sample.value(network.reactions[r].rate);
      return [[network.reactions[r].name, F.sum(terms), number(alpha), number(rate)], alpha * rate];
    });
  const add = (name: string, change: number) => rows.push([[name, "", "", ""], change]);
  const { byTransport, byConditions } = readouts.protons ?? {};
  const carried = byTransport ? sample.value(byTransport) : 0;
  if (carried !== 0 || network.species.some((_, k) => write.isMoved(k))) add("transport", carried);
  if (byConditions && derivation.hasMovingConstants) add("conditions", sample.value(byConditions));
  const added = (size: (change: number) => number) =>
    rows.reduce((sum, [, change]) => sum + size(change), 0);
  const net = added((change) => change);
  add("all", Math.abs(net) < ROUNDING * added(Math.abs) ? 0 : net);
  const idle = network.reactions.length - spelt.size;
  const change = [F.rateOfChange(PROTONS), perTime(network, unit.label)] as const;
  return [
    heading("The coefficient of each process"),
    paragraph`A reaction adds ${F.product([ALPHA, F.symbol("R")])} to ${change[0]}, with the shift of
      the equilibria included.
      ${only(!total.isKinetic, ...phrase`${ALPHA} is ${BETA} divided by the buffer factor.`)}
      A positive term acidifies. ${idle > 0 ? "Reactions that are not listed have no effect." : ""}`,
    ...table(
      [
        left("process"),
        prose(BETA),
        right(ALPHA),
        right(rateHeading(network, "rate")),
        right([change[0], change[1] && ` (${change[1]})`]),
      ],
      rows.map(([lead, value]) => [...lead, number(value / unit.scale)]),
    ),
  ];
}
