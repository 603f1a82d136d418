// The network as a graph in Graphviz's DOT language: species and processes are the nodes.

import type { Network, Phase } from "../dsl/network.js";
import { termsOfCoefficient } from "./coefficient.js";
import { oneLine } from "./document.js";
import { scaled, sum } from "./formula.js";

const FILLS: Record<Phase, string> = {
  water: "#dcecf9",
  solid: "#ecdfcc",
  bed: "#d9ead3",
  gas: "#f4f4f4",
};
/** Laying out more arrows than this in layers takes long, so springs place them instead. */
const MAX_LAYERED = 160;
/** A longer coefficient would hide the arrows. The process's tooltip has it. */
const LONGEST_LABEL = 16;
const CUT = "...";
const COLOURS = { reaction: "#444444", equilibrium: "#b4451f" };

/** Graphviz reads both backslashes and HTML entities in a label. */
const quoted = (text: string) =>
  `"${oneLine(text).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")}"`;

function statement(derivation: string, attributes: Record<string, string | undefined>): string {
  const given = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : [`${key}=${quoted(value)}`],
  );
  return `  ${derivation}${given.length > 0 ? ` [${given.join(", ")}]` : ""};`;
}

/** An edge runs into a process from its left side, and out of it to its right side. */
function edge(process: string, species: number, isLeft: boolean, count: string, style = {}) {
  const ends = isLeft ? `s${species} -> ${process}` : `${process} -> s${species}`;
  const label = count.length > LONGEST_LABEL ? CUT : count;
  return statement(ends, { label: count === "1" ? undefined : label, ...style });
}

export function edgeCount({ reactions, equilibria }: Network): number {
  return [...reactions, ...equilibria].reduce((count, { terms }) => count + terms.length, 0);
}

export function printDot(network: Network): string {
  const { name, description, species, reactions, equilibria } = network;
  const process = (id: string, kind: keyof typeof COLOURS, label: string, tooltip: string) =>
    statement(id, {
      label,
      tooltip,
      shape: kind === "reaction" ? "box" : "hexagon",
      fillcolor: "white",
      color: COLOURS[kind],
      fontcolor: COLOURS[kind],
      fontsize: "11",
    });
  const lines = [
    statement("graph", {
      label: description ? `${name}: ${description}` : name,
      tooltip: name,
      labelloc: "t",
      outputorder: "edgesfirst",
      ...(edgeCount(network) > MAX_LAYERED
        ? { layout: "neato", overlap: "false" }
        : { rankdir: "LR" }),
      fontname: "Helvetica",
    }),
    statement("node", { fontname: "Helvetica", style: "filled", height: "0.35" }),
    statement("edge", { fontname: "Helvetica", fontsize: "10", color: COLOURS.reaction }),
    ...species.map(({ name, phase }, k) =>
      statement(`s${k}`, { label: name, tooltip: `${name} (${phase})`, fillcolor: FILLS[phase] }),
    ),
    ...reactions.flatMap(({ name, equation, terms }, r) => [
      process(`r${r}`, "reaction", name, equation),
      ...terms.map(({ species, coefficient }) => {
        const parts = termsOfCoefficient(network, coefficient);
        const isLeft =
          coefficient.kind === "number"
            ? coefficient.value < 0
            : coefficient.kind === "apply" && coefficient.operator === "neg";
        const count = parts ? sum(scaled(parts, isLeft ? -1 : 1)).text : CUT;
        return edge(`r${r}`, species, isLeft, count);
      }),
    ]),
    ...equilibria.flatMap(({ name, equation, terms }, e) => [
      process(`e${e}`, "equilibrium", name, equation),
      ...terms.map(({ species, coefficient }) => {
        const count = sum([{ count: Math.abs(coefficient), factors: [] }]).text;
        const style = { dir: "both", arrowtail: "empty", color: COLOURS.equilibrium };
        return edge(`e${e}`, species, coefficient < 0, count, style);
      }),
    ]),
    ...species.flatMap(({ settling }, k) =>
      settling?.to === undefined
        ? []
        : [statement(`s${k} -> s${settling.to}`, { label: "settles", style: "dashed" })],
    ),
  ];
  return `digraph ${quoted(name)} {\n${lines.join("\n")}\n}\n`;
}
