import type { Unit } from "../../../dsl/network.js";
import { reachable, type Node, type Slot } from "../../graph/node.js";
import { jacobianOf } from "../../system/jacobian.js";
import { holdersOf } from "../../model/holders.js";
import type { RunTimeCheck } from "../../model/model.js";
import type { System } from "../../system/system.js";
import { solve } from "../../speciation/solution.js";
import { ARGUMENTS, CONTEXT, type CellKernel, type Item, type Procedure } from "./kernel.js";

/** With more species than this, a sum over all of them is too long to write out. */
const MANY_SPECIES = 50;

export function loadsOf(roots: readonly Node[], buffer: Slot["buffer"]): number[] {
  return reachable(roots)
    .flatMap((node) => (node.kind === "load" && node.buffer === buffer ? [node.index] : []))
    .sort((a, b) => a - b);
}

export const valuesOf = (procedures: readonly Procedure[]): Node[] =>
  procedures.flatMap(({ entries }) => entries);

/** Coherent values in the items' own units. */
export function inUnits(
  { model: { g } }: System,
  values: readonly Node[],
  items: readonly { readonly unit: Unit }[],
): Node[] {
  return values.map((value, k) => g.div(g.sub(value, items[k].unit.offset), items[k].unit.scale));
}

/** The species, with each iteration started from a caller's guess where that is a positive number. */
function speciesFromGuess({ model, conditions, constraints }: System): Node[] {
  const { g, shortNames } = model;
  const guess = shortNames.map((_, k) => g.load("guesses", k));
  const { concentrations } = solve(model, { ...conditions, guess }, constraints);
  return concentrations.map((node, k) => g.label(node, shortNames[k]));
}

/** The weight of each species in each total, in their own units, if all are constant. */
function constantWeights(
  { model, conditions }: System,
  states: readonly Item[],
): Procedure["linear"] {
  const rows = model.components.map((component, row) =>
    [...holdersOf(model, conditions, component)].map(([k, weight]): [number, number] => {
      const { scale, offset } = model.network.species[k].unit;
      const isPlain = weight.kind === "constant" && offset === 0;
      return [k, isPlain ? (weight.value * scale) / states[row].unit.scale : NaN];
    }),
  );
  return rows.flat().some(([, weight]) => Number.isNaN(weight))
    ? undefined
    : rows.map((row) => new Map(row));
}

/** The procedures of the chemistry itself, and the pattern of its Jacobian. */
export function chemistryOf(
  system: System,
  states: readonly Item[],
): Pick<CellKernel, "procedures" | "pattern"> {
  const { model, change } = system;
  const { g, network } = model;
  const { state, species, guess } = ARGUMENTS;
  const scaleOf = (k: number) => states[k].unit.scale;
  const initial = system.initialState();
  const totals = system.totals((k) => g.label(g.load("species", k), model.shortNames[k]));
  const jacobian = jacobianOf(system, change);
  const sparse = jacobian.pattern.entries
    .map(([row, column], k) => ({ row, column, slope: jacobian.entries[k] }))
    .sort((a, b) => a.column - b.column || a.row - b.row);
  const procedures: Procedure[] = [
    {
      name: "initial",
      summary: "The file's initial state.",
      reads: CONTEXT,
      writes: state,
      entries: inUnits(system, initial, states),
    },
    {
      name: "rates",
      summary: "How fast reactions change each state, in its unit per unit of time.",
      reads: [...CONTEXT, state],
      writes: ARGUMENTS.change,
      entries: change.map((value, k) => g.div(value, scaleOf(k))),
      forCells: true,
    },
    {
      name: "sparse_jacobian",
      summary:
        "The exact derivatives of the change by the state, through the speciation: " +
        "those that can differ from zero, in the order of the sparse pattern.",
      reads: [...CONTEXT, state],
      writes: ARGUMENTS.entries,
      entries: sparse.map(({ row, column, slope }) => g.mul(slope, scaleOf(column) / scaleOf(row))),
      forCells: true,
    },
    {
      name: "speciate_from",
      summary:
        "Every species at equilibrium, from the state. It starts from a guess at them, such as the " +
        "last result for this cell. An element of the guess that is not positive is passed over.",
      reads: [...CONTEXT, state, guess],
      writes: species,
      entries: inUnits(system, speciesFromGuess(system), network.species),
      forCells: true,
    },
    {
      name: "invariants",
      summary:
        "The state, from species that need not be at equilibrium. It is linear in them, so it also " +
        "turns their transport into that of the state. It leaves variables as they are.",
      reads: [...CONTEXT, species],
      writes: state,
      keepsOthers: true,
      linear: network.species.length > MANY_SPECIES ? constantWeights(system, states) : undefined,
      entries: inUnits(system, totals, states),
      forCells: true,
    },
  ];
  return { procedures, pattern: sparse.map(({ row, column }) => [row, column]) };
}

/** The checks that bear on what the kernel reads, and need no input that it lacks. */
export function relevantChecks(
  checks: readonly RunTimeCheck[],
  read: ReadonlySet<number>,
  firstInput: number,
): RunTimeCheck[] {
  return checks.filter(({ holds }) => {
    const needs = loadsOf([holds], "parameters");
    if (needs.some((k) => k >= firstInput && !read.has(k))) return false;
    return needs.length === 0 || needs.some((k) => read.has(k));
  });
}
