import { partsOf, type Expr } from "../../dsl/expression.js";
import { locationOf } from "../../dsl/source.js";
import type { KernelDescription, StateDescription } from "../../runtime/kernel.js";
import { columnOf } from "../canonical/conserved-sums.js";
import { walk } from "../graph/node.js";
import type { System } from "../system/system.js";
import { centreOf } from "../mesh/mesh.js";

export function describeStates(system: System): StateDescription[] {
  const { model, waters } = system;
  const { network, components, groupOf } = model;
  const totals = components.map((component) => {
    const counts = [...columnOf(groupOf[component].tableau, component)];
    const signed = counts.some(([, count]) => count < 0);
    const partOf = ([k, count]: [number, number]) =>
      [k, Math.abs(count) * (model.estimate(waters.start.weightRatio(k, component)) || 1)] as const;
    return {
      ...network.species[component],
      signed,
      parts: signed ? counts.map(partOf) : undefined,
    };
  });
  const names = system.stateNames();
  return [
    ...totals,
    ...network.variables.map((variable) => ({ ...variable, signed: true, parts: undefined })),
  ].map(({ at, signed, parts, unit }, k) => ({
    name: names[k],
    where: locationOf(at),
    signed,
    variable: k >= components.length,
    unit: unit.scale,
    parts,
  }));
}

type Declarations = Pick<
  KernelDescription,
  | "format"
  | "name"
  | "where"
  | "units"
  | "cells"
  | "x"
  | "places"
  | "species"
  | "parameters"
  | "forcings"
  | "spinup"
>;

/** The part of a kernel's description that restates the file. */
export function describeNetwork({ model }: System): Declarations {
  const { network, mesh } = model;
  const { domain } = network;
  const regions =
    domain.kind === "boxes" ? domain.boxes : domain.kind === "channels" ? domain.channels : [];
  return {
    format: 1,
    name: network.name,
    where: locationOf(network.at),
    units: network.units,
    cells: mesh.cells.length,
    x:
      domain.kind === "column" || domain.kind === "channels" ? mesh.cells.map(centreOf) : undefined,
    places:
      regions.length > 1 ? mesh.cells.map(({ region }) => regions[region].name ?? "") : undefined,
    species: network.species.map(({ name }) => name),
    parameters: network.parameters.map(({ name, at, unit, value, structural }) => {
      const formula = model.constant(value);
      const { label, scale, offset } = unit;
      return {
        name,
        where: locationOf(at),
        unit: label,
        scale,
        offset,
        value: formula.kind === "constant" ? formula.value : null,
        structural,
      };
    }),
    forcings: network.forcings.map(({ name, at, times, values, interpolate, period }) => ({
      name,
      where: locationOf(at),
      times,
      values,
      interpolate,
      period,
    })),
    spinup: network.run.spinup?.kind,
  };
}

const REDUCTIONS = new Set<Expr["kind"]>(["flux", "integral", "sample"]);
const SAME_EVERYWHERE = new Set<Expr["kind"]>([
  ...REDUCTIONS,
  "number",
  "parameter",
  "time",
  "forcing",
  "apply",
  "named",
  "unknown",
]);

/** Whether an output is a profile. That follows from how it is written, whatever the grid. */
export function variesInSpace(root: Expr): boolean {
  const seen = new Set<Expr>();
  const parts = (expr: Expr) => (REDUCTIONS.has(expr.kind) ? [] : partsOf(expr));
  walk(
    root,
    parts,
    (expr) => seen.has(expr),
    (expr) => seen.add(expr),
  );
  return [...seen].some(({ kind }) => !SAME_EVERYWHERE.has(kind));
}
