// What a host can ask of one cell besides its change: each reaction's rate, and the file's outputs.
// They add nothing to the arrays of parameters and inputs, whose lengths hosts rely on.

import { partsOf, type Expr } from "../../../dsl/expression.js";
import type { Output } from "../../../dsl/network.js";
import { walk } from "../../graph/node.js";
import type { System } from "../../system/system.js";
import { statedOutputs } from "../left-out.js";
import { loadsOf } from "./graphs.js";
import { withIdentifiers } from "./items.js";
import { ARGUMENTS, CONTEXT, type Item, type Procedure } from "./kernel.js";
import type { CellModel } from "./model.js";

const plain = (label: string) => ({ label, scale: 1, offset: 0 });

function readsEquilibriumRate(root: Expr): boolean {
  const seen = new Set<Expr>();
  walk(
    root,
    partsOf,
    (expr) => seen.has(expr),
    (expr) => seen.add(expr),
  );
  return [...seen].some(({ kind }) => kind === "equilibriumRate");
}

/** `isGiven` says whether the host gives a parameter or an input, or the kernel knows it. */
export function readoutsOf(
  system: System,
  model: CellModel,
  isGiven: (parameter: number) => boolean,
) {
  const { network, home } = model;
  const stated = statedOutputs(home.network).length > 0;
  const isSpecies = ({ name }: Output) => network.species.some((one) => one.name === name);
  const wanted: Output[] = model.outputs.filter((output) => stated || !isSpecies(output));
  if (network.proton !== undefined && !wanted.some(({ name }) => name === "pH"))
    wanted.push({ name: "pH", unit: "", value: { kind: "pH", at: network.at }, at: network.at });
  // An equilibrium's rate makes up for transport too.
  const given = wanted
    .filter(({ value }) => home.network.domain.kind === "batch" || !readsEquilibriumRate(value))
    .map((output) => ({ ...output, node: system.lower(output.value) }))
    .filter(({ node }) => loadsOf([node], "parameters").every(isGiven));
  const reads = [...CONTEXT, ARGUMENTS.state];
  const procedures: Procedure[] = [
    {
      name: "reactions",
      summary: "The rate of each reaction, as the file writes it, in the file's declared units.",
      reads,
      writes: ARGUMENTS.reactions,
      entries: network.reactions.map((_, k) => system.chemistry.rate(k)),
      forCells: true,
    },
    {
      name: "outputs",
      summary:
        "The pH, and those of the file's outputs that one cell can give. " +
        "A parameter that only these read has the file's value.",
      reads,
      writes: ARGUMENTS.outputs,
      entries: given.map(({ node }) => node),
      forCells: true,
    },
  ];
  const lists: Record<"reactions" | "outputs", Item[]> = {
    reactions: withIdentifiers(
      network.reactions.map(({ name, equation }) => ({ name, unit: plain(""), note: equation })),
    ),
    outputs: withIdentifiers(given.map(({ name, unit }) => ({ name, unit: plain(unit) }))),
  };
  return { procedures, lists };
}
