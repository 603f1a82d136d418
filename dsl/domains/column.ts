import { phaseOf } from "../definitions/species.js";
import type { Column, ColumnEnd, SpeciesValue } from "../domain.js";
import { apply, numberIn, ONE, ZERO } from "../expressions/build.js";
import type { Context } from "../expressions/context.js";
import { FAULT, MAY, ON } from "../expressions/dependence.js";
import type { Composition } from "../network.js";
import { fieldsCalled, valueField } from "../program/fields.js";
import { rounded } from "../report.js";
import { LENGTH, VELOCITY } from "../units/dimension.js";
import { boundaryWater, refuseSolidFluxes, speciesValueOf, type Site } from "./boundaries.js";
import { edgesOf, extentOf, geometry, isCellCount, stretchingFor, writtenCells } from "./grid.js";
import { placeField } from "./places.js";

function columnEdges(context: Context): number[] {
  const [item] = context.names.places;
  const [extent, written] = [extentOf(context, 0), writtenCells(context, 0)];
  const first = geometry(context, 0, "first", LENGTH);
  if (!extent || written === undefined) return [];
  const share = first === undefined ? 1 / written : first / extent.end;
  if (share * written > 1 + 1e-9) {
    const message = `${written} cells that start at this thickness and grow do not fit in the depth`;
    context.report.error("range", message, valueField(item, "first")?.value.at ?? item.at, {
      help: `first can be at most depth / cells, which is ${rounded(extent.end / written)} ${context.units.coherentUnit(context.units.dimension(LENGTH)).label}`.trimEnd(),
    });
    return [];
  }
  const { cells = written, refinement = 1 } = context.input.options;
  if (![cells, cells * refinement].every((count) => isCellCount(context, count, item.at)))
    return [];
  return edgesOf(extent, cells * refinement, stretchingFor(share, written));
}

function depositsOf(site: Site): SpeciesValue[] {
  const { context } = site;
  const fields = fieldsCalled(context.names.places[0], "deposit");
  const deposits = fields.flatMap((field) =>
    speciesValueOf(site, field, VELOCITY, MAY.state | ON.flux),
  );
  for (const deposit of deposits) {
    const species = context.names.mobileSpecies[deposit.species];
    refuseSolidFluxes(context, deposit);
    if (phaseOf(species) !== "water") continue;
    context.report.error(
      "boundary",
      `deposit is for solids, and ${species.name} is dissolved`,
      deposit.at,
      {
        help: `write top_flux [${species.name}] = ...`,
      },
    );
  }
  return deposits;
}

function endOf(site: Site, end: "top" | "bottom"): ColumnEnd {
  const { context } = site;
  const [item] = context.names.places;
  const values = fieldsCalled(item, end).flatMap((field) => speciesValueOf(site, field));
  const fluxes = [
    ...(end === "top" ? depositsOf(site) : []),
    ...fieldsCalled(item, `${end}_flux`).flatMap((field) => speciesValueOf(site, field, VELOCITY)),
  ];
  const seen = new Map<number, SpeciesValue>();
  for (const condition of [...values, ...fluxes]) {
    const first = seen.get(condition.species);
    seen.set(condition.species, condition);
    if (!first) continue;
    const { name } = context.names.mobileSpecies[condition.species];
    context.report.error("duplicate", `${name} has two conditions at the ${end}`, condition.at, {
      related: [{ at: first.at, message: "the other is here" }],
    });
  }
  return { water: boundaryWater(site, end), values, fluxes };
}

/** Checks the fields that make sense only together. */
function checkCompanions(context: Context, column: Column): void {
  const [item] = context.names.places;
  const needs = (key: string, other: string) => {
    const field = valueField(item, key);
    if (numberIn(placeField(context, 0, key)?.expr ?? ZERO) === 0) return;
    if (!field || item.damaged || fieldsCalled(item, other).length > 0) return;
    context.report.error("missing-field", `${key} needs a water to exchange with`, field.at, {
      help: `add ${other} = WATER`,
    });
  };
  needs("irrigation", "top");
  needs("boundary_layer", "top");
  needs("lateral_exchange", "lateral");
  const content = valueField(item, "water_content");
  if (content) {
    const holds = apply("le", column.waterContent, column.porosity);
    context.requirements.push({
      holds,
      message: "water_content cannot exceed the porosity",
      at: content.value.at,
    });
  }
  const diverges = context.dependence.of(column.flow ?? ZERO) & ON.place;
  const cause = diverges
    ? valueField(item, "flow")
    : context.dependence.of(column.waterContent) & ON.time
      ? content
      : undefined;
  if (!cause || valueField(item, "lateral")) return;
  const message = `${cause.key.text} varies, so water that a cell gains takes the composition already there`;
  context.report.warn("lateral", message, cause.at, {
    help: "add lateral = WATER to say what enters",
  });
}

export function checkColumn(context: Context, waters: readonly Composition[]): Column {
  const site = { context, place: 0, waters };
  const [item] = context.names.places;
  const given = (key: string) => placeField(context, 0, key)?.expr;
  const porosity = given("porosity");
  if (!porosity) context.missing(item, "the column has no porosity", "add porosity = 0.8");
  const column: Column = {
    kind: "column",
    edges: columnEdges(context),
    porosity: porosity ?? FAULT,
    waterContent: given("water_content") ?? porosity ?? FAULT,
    tortuosity: given("tortuosity") ?? ONE,
    burial: given("burial") ?? ZERO,
    bioturbation: given("bioturbation") ?? ZERO,
    soluteMixing: given("solute_mixing") ?? ZERO,
    irrigation: given("irrigation") ?? ZERO,
    flow: given("flow"),
    lateral: boundaryWater(site, "lateral"),
    lateralExchange: given("lateral_exchange"),
    boundaryLayer: given("boundary_layer"),
    top: endOf(site, "top"),
    bottom: endOf(site, "bottom"),
    at: item.at,
  };
  checkCompanions(context, column);
  return column;
}
