import { phaseOf } from "../definitions/species.js";
import type { Channel, SpeciesValue } from "../domain.js";
import { ZERO } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { FAULT, ON } from "../expressions/dependence.js";
import type { Composition } from "../network.js";
import { nameOfPlace } from "../program/declarations.js";
import { anyField, fieldsCalled, valueField } from "../program/fields.js";
import type { BoundField } from "../program/item.js";
import type { Span } from "../source.js";
import { FLOW } from "../units/dimension.js";
import {
  boundaryWater,
  findWater,
  requireFlowing,
  speciesValueOf,
  type Site,
} from "./boundaries.js";
import { inflowsOf, junctionOf } from "./discharge.js";
import { edgesOf, extentOf, fixedPosition, isCellCount, shareCells, writtenCells } from "./grid.js";
import { refuseLoops } from "./links.js";
import { placeField } from "./places.js";
import { placeProperty } from "./properties.js";

function positionOf({ context, place }: Site, field: BoundField): number {
  return (
    (field.position && fixedPosition(context, place, field.position, { ...field, place })) ?? NaN
  );
}

/** The fields at one position make one weir. */
function weirsOf(site: Site): Channel["weirs"] {
  const { context, place } = site;
  const weirs = new Map<number, { position: number; below: SpeciesValue[]; at: Span }>();
  const extent = extentOf(context, place);
  for (const field of fieldsCalled(context.names.places[place], "weir")) {
    const position = positionOf(site, field);
    if (position === extent?.start || position === extent?.end) {
      context.report.error("range", "a weir stands inside a channel, not at its end", field.at);
    }
    const weir = weirs.get(position) ?? { position, below: [], at: field.at };
    weirs.set(position, weir);
    for (const value of speciesValueOf(site, field)) {
      const species = context.names.mobileSpecies[value.species];
      if (phaseOf(species) === "bed") {
        context.report.error(
          "boundary",
          `the bed species ${species.name} does not pass a weir`,
          field.at,
        );
      } else if (
        !Number.isNaN(position) &&
        weir.below.some((other) => other.species === value.species)
      ) {
        context.report.error("duplicate", `this weir sets ${species.name} twice`, field.at);
      }
      weir.below.push(value);
    }
  }
  return [...weirs.values()].sort((a, b) => a.position - b.position);
}

function checkCompanions({ context, place }: Site, channel: Channel): void {
  const item = context.names.places[place];
  const { report, dependence } = context;
  const [width, downstream] = [valueField(item, "width"), valueField(item, "downstream")];
  if (width && valueField(item, "area")) {
    report.error("field", "give area, or width with depth, but not both", width.at);
  }
  if (downstream && anyField(item, "joins")) {
    report.error("field", "a channel that joins another has no downstream water", downstream.at);
  }
  const diverges = dependence.of(channel.discharge) & ON.place;
  const key = diverges ? "discharge" : dependence.of(channel.area) & ON.time ? "area" : undefined;
  if (!key || valueField(item, "lateral")) return;
  const message = `${key} varies, so water that a cell gains takes the composition already there`;
  report.warn("lateral", message, valueField(item, key)?.at ?? item.at, {
    help: "add lateral = WATER to say what enters",
  });
}

function checkChannel(site: Site, cells: number | undefined): Channel {
  const { context, place } = site;
  const item = context.names.places[place];
  const given = (key: string) => placeField(context, place, key)?.expr;
  const extent = extentOf(context, place);
  const area = placeProperty(context, place, "area");
  if (!area)
    context.missing(item, "the channel has no area", "add area = 200 m2, or width and depth");
  const channel: Channel = {
    name: nameOfPlace(item)?.text,
    edges: extent && cells ? edgesOf(extent, cells) : [],
    area: area?.expr ?? FAULT,
    depth: given("depth"),
    discharge: given("discharge") ?? ZERO,
    dispersion: given("dispersion") ?? ZERO,
    upstream: boundaryWater(site, "upstream"),
    downstream: boundaryWater(site, "downstream"),
    lateral: boundaryWater(site, "lateral"),
    joins: junctionOf(context, place),
    inflows: inflowsOf(context, place).flatMap((inflow) => {
      const water = findWater(context, inflow.water);
      if (water === undefined) return [];
      requireFlowing(site, water, inflow.water.at);
      return [{ ...inflow, water }];
    }),
    loads: fieldsCalled(item, "load").flatMap((field) => {
      const position = positionOf(site, field);
      return speciesValueOf(site, field, FLOW).map((load) => ({ ...load, position }));
    }),
    weirs: weirsOf(site),
    at: item.at,
  };
  checkCompanions(site, channel);
  return channel;
}

function cellCounts(context: Context): readonly number[] {
  const { places } = context.names;
  const written = places.map((_, place) => writtenCells(context, place));
  if (!written.every((count) => count !== undefined)) return [];
  const { cells, refinement = 1 } = context.input.options;
  const total = cells ?? written.reduce((sum, count) => sum + count);
  if (![total, total * refinement].every((count) => isCellCount(context, count, places[0].at)))
    return [];
  if (total >= places.length) return shareCells(written, total).map((count) => count * refinement);
  context.report.error(
    "range",
    `${places.length} channels need at least ${places.length} cells`,
    places[0].at,
  );
  return [];
}

export function checkChannels(context: Context, waters: readonly Composition[]): Channel[] {
  const counts = cellCounts(context);
  const channels = context.names.places.map((_, place) =>
    checkChannel({ context, place, waters }, counts[place]),
  );
  refuseLoops(
    context,
    channels.map(({ joins }) => joins?.channel),
    "these channels flow into one another",
  );
  return channels;
}
