import { modesOf, type Modes } from "../analysis/modes.js";
import type { Derivation } from "../derivation.js";
import {
  centre,
  counted,
  heading,
  left,
  only,
  paragraph,
  right,
  table,
  type Block,
  type Section,
} from "../document.js";
import { decimal, symbol } from "../formula.js";
import { LIMITS } from "../limits.js";
import { headed, measured, withoutTrace } from "../values.js";

/** The ratio of time scales beyond which a system is commonly called stiff. */
const STIFF = 1000;

export function timeScales(derivation: Derivation): Section[] {
  const modes = modesOf(derivation.sample);
  const blocks = [
    ...turnover(derivation),
    ...stiffness(derivation, modes),
    ...pattern(derivation, modes),
  ];
  return only(derivation.sample.size > 0, { title: "Time scales and the Jacobian", blocks });
}

function turnover(derivation: Derivation): Block[] {
  const { network, sample, write, basis } = derivation;
  const stocks = new Map(
    basis.unknowns
      .filter(({ counts }) => [...counts.values()].every((count) => count > 0))
      .map((unknown) => [unknown, derivation.valueOf(unknown)]),
  );
  const rows = network.reactions.flatMap(({ name, rate }, r) => {
    const times = [...derivation.effectsOf(r)].flatMap(([unknown, effect]) => {
      const [stock, taken] = [stocks.get(unknown), -withoutTrace(effect * sample.value(rate))];
      return stock !== undefined && taken > 0 ? [{ name, unknown, time: stock / taken }] : [];
    });
    return times.sort((a, b) => a.time - b.time).slice(0, 1);
  });
  return only(
    rows.length > 0,
    paragraph`A reaction's turnover time is how long it would take, at its present rate, to use up
      the first thing that runs out. One that is far shorter than the times of interest marks a
      candidate for an equilibrium. Reactions that consume nothing in this state are not listed.`,
    ...table(
      [left("reaction"), right(headed("turnover time", network.units.time)), left("of")],
      rows
        .sort((a, b) => a.time - b.time)
        .map(({ name, unknown, time }) => [name, decimal(time), write.unknown(unknown)]),
    ),
  );
}

function stiffness({ network, sample }: Derivation, { whole, eigenvalues }: Modes): Block[] {
  if (!eigenvalues) {
    return [
      paragraph`Left out here: the Jacobian's eigenvalues, which need all its entries to be finite
        and no more than ${LIMITS.eigenvalues} states that depend on each other.`,
    ];
  }
  const rates = eigenvalues.map(({ size }) => size).filter((size) => withoutTrace(size) > 0);
  rates.sort((a, b) => b - a);
  const [fastest, slowest] = [rates[0], rates[rates.length - 1]];
  const time = (rate: number) => measured(1 / rate, network.units.time);
  const still = eigenvalues.length - rates.length;
  const growing = eigenvalues.filter(({ real }) => withoutTrace(real) > 0).length;
  const verdict =
    fastest / slowest > STIFF
      ? "That is stiff: an explicit method would be held to steps as short as the fastest."
      : whole
        ? "That is not stiff."
        : "The whole grid has slower modes too, and as a rule is far stiffer.";
  const { exact, sums } = sample.kernel.pattern;
  return [
    paragraph`Each eigenvalue ${symbol("\\lambda", "λ")} of the Jacobian is a mode, with the time scale
      ${symbol("1/\\lvert\\lambda\\rvert", "1/|λ|")}.
      ${whole ? "" : "The grid is too large to find them all, so these are the first cell's, with its neighbours held."}
      ${exact && sums.length === 0 ? "" : "What rates read from far cells is left out."}
      ${network.equilibria.length > 0 ? "The equilibria, which would be the fastest by far, have no modes left." : ""}`,
    ...table(
      [left("modes"), right("value")],
      [
        ...only(
          rates.length > 0,
          ["fastest time scale", time(fastest)],
          ["slowest time scale", time(slowest)],
          ["stiffness ratio", decimal(fastest / slowest)],
        ),
        ["number in all", `${eigenvalues.length}`],
        ...only(still > 0, ["conserved, or too slow to tell", `${still}`]),
        ...only(growing > 0, ["growing", `${growing}`]),
      ],
    ),
    ...only(rates.length > 0, paragraph`${verdict}`),
  ];
}

function pattern({ sample: { kernel, size } }: Derivation, { blocks }: Modes): Block[] {
  const marks = new Map<number, "here" | "next">();
  for (const [row, column, link] of kernel.pattern.entries) {
    const key = row * size + column;
    if (row < size && marks.get(key) !== "next") marks.set(key, link < 0 ? "here" : "next");
  }
  const MARKS = { here: symbol("\\bullet", "x"), next: symbol("\\star", "N"), none: "" };
  const order = blocks.flat();
  const largest = blocks.reduce((most, block) => Math.max(most, block.length), 0);
  const summary = paragraph`The Jacobian has ${marks.size} of its ${size ** 2} entries. The states fall
    into ${counted(blocks.length, "block")}, each of which reads only itself and those before it,
    and the largest has ${counted(largest, "state")}.`;
  if (size > LIMITS.pattern) {
    const note = paragraph`Left out here: its picture, which has room for ${LIMITS.pattern} states.`;
    return [heading("The Jacobian's pattern"), summary, note];
  }
  const linked = [...marks.values()].includes("next");
  return [
    heading("The Jacobian's pattern"),
    summary,
    paragraph`${MARKS.here} marks a state (column) that a rate of change (row) depends
      on${linked ? [", and ", MARKS.next, " one that it also reads in the neighbouring cells"] : ""}.`,
    ...table(
      [right("block"), left("state"), ...order.map((_, k) => centre(`${k + 1}`))],
      order.map((row, k) => [
        `${blocks.findIndex((block) => block.includes(row)) + 1}`,
        `${k + 1} ${kernel.states[row].name}`,
        ...order.map((column) => MARKS[marks.get(row * size + column) ?? "none"]),
      ]),
    ),
  ];
}
