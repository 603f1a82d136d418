// The reactions as PFLOTRAN wants them: sources of its total components, and their derivatives
// with respect to its unknowns. Like PFLOTRAN, these hold the activity coefficients constant.

import type { Requirement } from "../../../dsl/network.js";
import { Chemistry } from "../../chemistry/chemistry.js";
import { differentiator, type Gradient } from "../../graph/derivative.js";
import type { Node } from "../../graph/node.js";
import type { Cell } from "./cell.js";
import { inputsOf } from "./inputs.js";
import { refuse } from "./refusals.js";
import { LONGEST_WORD } from "./text.js";

export interface Kinetics {
  /** In mol/m3 bulk/s, for each reaction that changes a species. */
  readonly rates: readonly { readonly name: string; readonly value: Node }[];
  /** In mol/m3 bulk/s, by the species of an unknown; so are the keys of `slopes`. */
  readonly sources: readonly { species: number; value: Node; slopes: Gradient }[];
  /** The parameters that the deck may set, in order. */
  readonly parameters: readonly number[];
  /** What must hold of those. */
  readonly checks: readonly (Omit<Requirement, "holds"> & { readonly holds: Node })[];
}

export function kineticsOf(cell: Cell): Kinetics {
  const { network, model } = cell;
  const { g } = model;
  const chemistry = new Chemistry(cell);
  const rates = network.reactions.flatMap(({ name, terms, at }, reaction) => {
    if (terms.length === 0) return [];
    const value = g.mul(chemistry.rate(reaction), cell.conversion(reaction));
    const counts = chemistry.effects(reaction).map(({ count }) => count);
    refuseUnknowable(cell, [value, ...counts], `reaction ${name}`, at);
    return [{ name, value }];
  });
  const change = [...chemistry.change()].sort(([a], [b]) => a - b);
  const nameOf = (k: number) => g.labels.get(cell.amounts[k])?.name;
  const [partials, ofAmount] = [chemistry.partials(nameOf), seedOf(cell)];
  const slopesOf = differentiator(g, (node, of) => ofAmount(node) ?? partials.of(node, of), nameOf);
  const sources = change
    .filter(([, value]) => value !== g.zero)
    .map(([species, value]) => ({ species, value, slopes: slopesOf(value) }));

  const read = new Set(inputsOf([...rates, ...sources].map(({ value }) => value)));
  const offered = [...cell.parameters].filter(([, node]) => read.has(node));
  const parameters = offered.map(([k]) => k).sort((a, b) => a - b);
  for (const { name, at } of parameters.map((k) => network.parameters[k])) {
    if (name.length <= LONGEST_WORD) continue;
    const what = `the name ${name}: it reads only ${LONGEST_WORD} characters`;
    refuse(model.report, at, what, "shorten the name");
  }
  return { rates, sources, parameters, checks: checksOf(cell, read) };
}

function refuseUnknowable(cell: Cell, values: Node[], subject: string, at: Requirement["at"]) {
  const read = inputsOf(values);
  const { report } = cell.model;
  if (read.includes(cell.unknowable.place)) {
    const what = `${subject}: it depends on its place or on other cells, which a sandbox cannot see`;
    refuse(report, at, what, "use a param, or a solid that marks the place");
  }
  if (read.includes(cell.unknowable.forcing)) {
    const what = `${subject}: it reads a forcing, and a sandbox has no tables`;
    refuse(report, at, what, "use a param, or a formula in t");
  }
}

/** A secondary species follows the primary ones by mass action: ∂m/∂m_j = ν_j m / m_j. */
function seedOf(cell: Cell): (node: Node) => Gradient | undefined {
  const { amounts, roles } = cell;
  const { g } = cell.model;
  const speciesOf = new Map(amounts.map((node, k) => [node, k]));
  return (node) => {
    const k = speciesOf.get(node);
    if (k === undefined) return undefined;
    if (roles[k] !== "secondary") return new Map([[k, g.one]]);
    const formula = [...cell.formula(k)];
    return new Map(formula.map(([j, count]) => [j, g.mul(count, g.div(node, amounts[j]))]));
  };
}

/** The requirements, such as `conserve`, that depend on the deck's parameters and on nothing else. */
function checksOf(cell: Cell, read: ReadonlySet<Node>): Kinetics["checks"] {
  const all = cell.network.requirements.map((one) => ({ ...one, holds: cell.lower(one.holds) }));
  const settings = new Set([...cell.parameters.values(), ...cell.given.values()]);
  return all.filter(({ holds }) => {
    const inputs = inputsOf([holds]);
    return inputs.every((node) => settings.has(node)) && inputs.some((node) => read.has(node));
  });
}
