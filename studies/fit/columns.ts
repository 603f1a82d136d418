// What each column of a file of observations stands for, and how its unit converts.

import { readSpeciesName } from "../../dsl/chemistry/species-name.js";
import { nearestName } from "../../dsl/nearest-name.js";
import type { Network } from "../../dsl/network.js";
import type { Key } from "../../dsl/program/readers.js";
import { Refusal } from "../../dsl/report.js";
import { PLAIN, sameDimension } from "../../dsl/units/dimension.js";
import { isUsual } from "../../dsl/units/measure.js";
import { CELSIUS_ZERO } from "../../dsl/units/symbols.js";
import { DIMENSIONS } from "../../formats/tables/axis-heading.js";
import { isDateHeading } from "../../formats/tables/calendar.js";
import type { Heading } from "../../formats/tables/csv.js";
import { loose } from "../../formats/tables/table.js";
import { headingUnit, unitFromText } from "../../formats/tables/units.js";

/** A value `v` of the column is `v * scale + offset` in the network's unit. */
export interface DataColumn {
  readonly index: number;
  readonly heading: Heading;
  readonly scale: number;
  readonly offset: number;
}

export interface MeasuredColumn extends DataColumn {
  readonly output: number;
  /** A `relative` one is a share of the observed value. */
  readonly uncertainty?: DataColumn & { readonly relative: boolean };
}

export interface Layout {
  readonly time?: DataColumn;
  readonly x?: DataColumn;
  readonly place?: DataColumn;
  readonly measured: readonly MeasuredColumn[];
  readonly unknown: readonly Heading[];
}

const TIME = /^(?:time|t)(?:[\s_]+(?:in\s+)?(\S+))?$|^(?:seconds|minutes|hours?|days?|years)$/i;
const POSITION = /^(?:x|depth|distance)(?:[\s_]+(?:in\s+)?(\S+))?$/i;
const PLACE = /^(?:box|channel)$/i;
const SPREAD = "(?:sd|se|std|stdev|sigma|err|error|uncertainty)";
const UNCERTAINTY = new RegExp(`^(.+?)[\\s_.]+${SPREAD}$|^${SPREAD}[\\s_.]+(.+)$`, "i");
const LONE_UNCERTAINTY = new RegExp(`^${SPREAD}$`, "i");
const PLAIN_UNIT = { size: 1, dimension: PLAIN, celsius: false };

/** From the unit that a heading states to the network's. A heading with none is in the network's. */
function conversion(heading: Heading, stated: string | undefined, wanted: string) {
  const { name, at } = heading;
  if (stated === undefined || stated === "" || stated === wanted) return { scale: 1, offset: 0 };
  const from = headingUnit({ ...heading, unit: stated }) ?? PLAIN_UNIT;
  const to = wanted === "" ? PLAIN_UNIT : unitFromText(wanted);
  if (!to || !sameDimension(from.dimension, to.dimension)) {
    const own = wanted === "" ? "as a plain number" : `in ${wanted}`;
    throw new Refusal(
      "dimension",
      `${name} is in ${stated} here, but the network has it ${own}`,
      at,
      {
        help: "convert the column, or give the network an output in its unit",
      },
    );
  }
  const zero = ({ celsius }: { celsius: boolean }) => (celsius ? CELSIUS_ZERO : 0);
  return { scale: from.size / to.size, offset: (zero(from) - zero(to)) / to.size };
}

/** The output that a heading's words name: exactly, as a species, or else in another case. */
function outputNamed(words: string, names: readonly string[]): number {
  const bare = words.replace(/^\[(.*)\]$/, "$1");
  const exact = [words, bare, readSpeciesName(bare)?.name].find(
    (one) => one && names.includes(one),
  );
  if (exact !== undefined) return names.indexOf(exact);
  const alike = names.filter((name) => loose(name) === loose(bare));
  return alike.length === 1 ? names.indexOf(alike[0]) : -1;
}

/** `depth_min` and `t_max` are other quantities, not the axis in an odd unit. */
function isHeadedAs({ name }: Heading, key: Key): boolean {
  const match = (key === "time" ? TIME : POSITION).exec(name);
  const suffix: string | undefined = match?.[1];
  if (suffix === undefined) return match !== null;
  const unit = unitFromText(suffix.toLowerCase());
  return unit !== undefined && isUsual(unit) && sameDimension(unit.dimension, DIMENSIONS[key]);
}

function uncertaintyColumn(heading: Heading, index: number, of: MeasuredColumn, wanted: string) {
  const relative = heading.unit === "%" && (of.heading.unit ?? wanted) !== "%";
  const { scale } = relative
    ? { scale: 0.01 }
    : heading.unit === undefined
      ? of
      : conversion(heading, heading.unit, wanted);
  return { index, heading, scale, offset: 0, relative };
}

/** Whether the heading shows its row to be that of the headings, and not a title. */
export function isKnownHeading(heading: Heading, { outputs }: Network): boolean {
  const names = outputs.map(({ name }) => name);
  if ([heading.text, heading.name].some((words) => outputNamed(words, names) >= 0)) return true;
  return isDateHeading(heading) || [TIME, POSITION].some((axis) => axis.test(heading.name));
}

/** The time and the position are only those that are plainly headed so, and are not yet scaled. */
export function layoutOf(headings: readonly Heading[], network: Network): Layout {
  const { outputs, domain } = network;
  const names = outputs.map(({ name }) => name);
  const hasLength = domain.kind === "column" || domain.kind === "channels";
  const axes: Partial<Record<"time" | "x" | "place", DataColumn>> = {};
  const measured: MeasuredColumn[] = [];
  const others: [Heading, number][] = [];
  const twice = (what: string, { at }: Heading, first: DataColumn) =>
    new Refusal("table", `two columns give ${what}`, at, {
      related: [{ at: first.heading.at, message: "the first is here" }],
    });

  headings.forEach((heading, index) => {
    // The brackets of `CO2(aq)` and `rate(decay)` hold no unit.
    const whole = outputNamed(heading.text, names);
    const output = whole >= 0 ? whole : outputNamed(heading.name, names);
    const found = {
      time: isHeadedAs(heading, "time"),
      x: hasLength && isHeadedAs(heading, "position"),
      place: PLACE.test(heading.name),
    };
    // `T` is far likelier a temperature than the time, and an output's exact name is that output.
    const isAxis = heading.name !== "T" && (output < 0 || /^(time|t|x)$/.test(heading.name));
    for (const axis of isAxis ? (["time", "x", "place"] as const) : []) {
      if (!found[axis]) continue;
      if (axes[axis])
        throw twice(axis === "x" ? "the position" : `the ${axis}`, heading, axes[axis]);
      axes[axis] = { index, heading, scale: 1, offset: 0 };
      return;
    }
    if (output < 0) return void others.push([heading, index]);
    const first = measured.find((column) => column.output === output);
    if (first) throw twice(names[output], heading, first);
    const stated = whole >= 0 ? undefined : heading.unit;
    measured.push({ index, heading, output, ...conversion(heading, stated, outputs[output].unit) });
  });

  const unknown = others.flatMap(([heading, index]) => {
    const match = UNCERTAINTY.exec(heading.name) ?? UNCERTAINTY.exec(heading.text);
    const alone = measured.length === 1 && LONE_UNCERTAINTY.test(heading.name);
    const output = alone ? measured[0].output : outputNamed(match?.[1] ?? match?.[2] ?? "", names);
    const k = measured.findIndex((column) => column.output === output);
    if (k < 0) return [heading];
    const { uncertainty: first } = measured[k];
    if (first) throw twice(`the uncertainty of ${names[output]}`, heading, first);
    const own = match?.input === heading.text ? { ...heading, unit: undefined } : heading;
    const uncertainty = uncertaintyColumn(own, index, measured[k], outputs[output].unit);
    measured[k] = { ...measured[k], uncertainty };
    return [];
  });
  return { ...axes, measured, unknown };
}

/** What to do about a column that stands for nothing. */
export function adviceOn({ name }: Heading, { outputs }: Network): string {
  const names = outputs.map((output) => output.name);
  const nearest = nearestName(name, names);
  if (nearest !== undefined) return `did you mean ${nearest}?`;
  return `name it after an output (${names.slice(0, 12).join(", ")}${names.length > 12 ? ", ..." : ""}), or NAME_sd for an uncertainty`;
}
