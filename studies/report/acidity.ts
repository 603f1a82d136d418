// The pH budget of Hofmann et al. (2008): d[H+]/dt as a sum of one term for each process.

import type { Expr } from "../../dsl/expression.js";
import { inUnit } from "../../dsl/expressions/literals.js";
import type { Network, Output } from "../../dsl/network.js";
import type { Column } from "../../runtime/reporting.js";
import type { Acidity, Stack } from "./data.js";
import type { Place } from "./places.js";
import { Extremes, rounderFor } from "./thinning.js";
import { pointsEach, type Extent, type Recorder } from "./tracks.js";

/** More terms than this cannot be told apart by colour, so the smallest are added into one. */
const MAX_TERMS = 9;

/** The terms as outputs; none where H+ is not a species. No output of a file has such a name. */
export function acidityOutputs(network: Network): Output[] {
  const { proton, species, reactions, domain, units } = network;
  if (proton === undefined) return [];
  const { unit, at } = species[proton];
  const label = units.time === "" ? unit.label : `${unit.label || "1"}/${units.time}`;
  const of: Expr = { kind: "species", index: proton };
  const term = (name: string, source: (Expr & { kind: "contribution" })["source"]) => ({
    name: `d[H+]/dt by ${name}`,
    unit: label,
    value: inUnit({ kind: "contribution", source, of, at }, unit),
    at,
  });
  return [
    ...reactions.map(({ name }, k) => term(name === "transport" ? "reaction transport" : name, k)),
    ...(domain.kind === "batch" ? [] : [term("transport", "transport")]),
    term("changing conditions", "conditions"),
  ];
}

interface Point {
  readonly along: number;
  readonly terms: readonly number[];
}

const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

/** The top of the stack, its bottom and the net rate. */
const OUTLINE = [
  ({ terms }: Point) => terms.reduce((total, term) => total + Math.max(0, term), 0),
  ({ terms }: Point) => terms.reduce((total, term) => total + Math.min(0, term), 0),
  ({ terms }: Point) => sum(terms),
];

/** Sets of terms that are drawn as one: none that is zero throughout, and the smallest together. */
function groupsOf(names: readonly string[], stacks: readonly (readonly Point[])[]) {
  // A term counts by its greatest share of any one stack, so that a quiet place keeps its own.
  const weights = names.map(() => 0);
  for (const points of stacks) {
    const peaks = names.map((_, k) => Math.max(...points.map(({ terms }) => Math.abs(terms[k]))));
    const whole = sum(peaks) || 1;
    peaks.forEach((peak, k) => (weights[k] = Math.max(weights[k], peak / whole)));
  }
  const active = [...names.keys()].filter((k) => weights[k] > 0);
  const small =
    active.length > MAX_TERMS
      ? active.toSorted((a, b) => weights[b] - weights[a]).slice(MAX_TERMS - 1)
      : [];
  return [
    ...active.filter((k) => !small.includes(k)).map((k) => ({ name: names[k], members: [k] })),
    ...(small.length > 0 ? [{ name: `${small.length} others`, members: small }] : []),
  ];
}

/** `columns` are those of `acidityOutputs`. */
export function acidityRecorder(
  columns: readonly Column[],
  places: readonly Place[],
  extent: Extent,
): Recorder<Acidity> {
  const room = pointsEach(2 * places.length * Math.min(MAX_TERMS, columns.length), extent);
  const plan = (place: Place, over: Stack["over"], count: number) => ({
    place,
    over,
    kept: new Extremes(count, room, OUTLINE),
  });
  const plans = places.flatMap((place) => [
    ...(!extent.steady ? [plan(place, "time", extent.rows)] : []),
    ...(place.x ? [plan(place, "x", place.x.length)] : []),
    ...(extent.steady && !place.x ? [plan(place, "nothing", 1)] : []),
  ]);
  let seen = 0;
  return {
    add(time, row) {
      const isLast = ++seen === extent.rows;
      const at = ({ start, perCell }: Column, cell: number) => row[perCell ? start + cell : start];
      for (const { place, over, kept } of plans) {
        const { cells, shares, x = [] } = place;
        const mean = (column: Column) =>
          cells.reduce((total, cell, k) => total + shares[k] * at(column, cell), 0);
        if (over !== "x") kept.add({ along: time, terms: columns.map(mean) });
        else if (isLast)
          cells.forEach((cell, k) =>
            kept.add({ along: x[k], terms: columns.map((column) => at(column, cell)) }),
          );
      }
    },
    finish() {
      const groups = groupsOf(
        columns.map(({ name }) => name.replace("d[H+]/dt by ", "")),
        plans.map(({ kept }) => kept.points),
      );
      const stacks = plans.map(({ place, over, kept: { points } }) => {
        const values = groups.map(({ members }) =>
          points.map(({ terms }) => sum(members.map((k) => terms[k]))),
        );
        const along = points.map((point) => point.along);
        return { place: place.name, over, along, values: values.map(rounderFor(values)) };
      });
      return {
        result: { unit: columns[0].unit, terms: groups.map(({ name }) => name), stacks },
        thinned: plans.some(({ kept }) => kept.thinned),
      };
    },
  };
}
