// Cuts a network's chemistry loose from its domain. Whatever it reads of its place becomes an
// input: one more parameter, which the host gives for each cell.

import type { Domain } from "../../../dsl/domain.js";
import { partsOf, type Expr, type Side } from "../../../dsl/expression.js";
import type { Network, Output, Unit } from "../../../dsl/network.js";
import { locationOf, type Span } from "../../../dsl/source.js";
import { walk } from "../../graph/node.js";
import { batchOf, rewriter, type Rewrite } from "./rewrite.js";

export interface Input {
  readonly name: string;
  readonly unit: Unit;
  readonly note?: string;
  /** Its value in the file: of parameters, time, forcings, position and the index of the place. */
  readonly formula: Expr;
  readonly at: Span;
  /** Where other cells decide it: the host can supply a side's integral, and none of the others. */
  readonly reaches?: Side | "flux" | "integral" | "sample" | "contribution";
}

/** The domain's properties that a host has its own values of, as powers of length and time. */
const PROPERTIES = new Map<string, readonly [length: number, time: number]>([
  ["porosity", [0, 0]],
  ["water_content", [0, 0]],
  ["solid_fraction", [0, 0]],
  ["tortuosity", [0, 0]],
  ["depth", [1, 0]],
  ["area", [2, 0]],
  ["volume", [3, 0]],
  ["burial", [1, -1]],
  ["flow", [1, -1]],
]);
/** A formula made of these alone does not depend on the state. */
// prettier-ignore
const STATELESS = new Set<Expr["kind"]>([
  "number", "parameter", "forcing", "time", "position", "thickness", "inside", "apply", "named",
]);

const number = (value: number): Expr => ({ kind: "number", value });
const plain = (label: string): Unit => ({ label, scale: 1, offset: 0 });
const choose = (...args: Expr[]): Expr => ({ kind: "apply", operator: "select", args });

export function placesOf(domain: Domain): readonly { name?: string; at: Span }[] {
  if (domain.kind === "batch") return [];
  return domain.kind === "column"
    ? [domain]
    : domain.kind === "boxes"
      ? domain.boxes
      : domain.channels;
}

/** The fields of a domain that has one place. */
function fieldsOf(domain: Domain): (Expr | undefined)[] {
  switch (domain.kind) {
    case "batch":
      return [];
    case "column":
      return [domain.porosity, domain.waterContent, domain.tortuosity, domain.burial, domain.flow];
    case "boxes":
      return domain.boxes.flatMap((box) => [box.volume.value, box.depth?.value, box.porosity]);
    case "channels":
      return domain.channels.flatMap((channel) => [channel.area, channel.depth]);
  }
}

function isStateless(root: Expr): boolean {
  const seen = new Set<Expr>();
  const isSeen = (expr: Expr) => seen.has(expr);
  walk(root, partsOf, isSeen, (expr) => seen.add(expr));
  return [...seen].every(({ kind }) => STATELESS.has(kind));
}

/** The thickness of the column's cell that holds the position, or the depth of the place. */
function thicknessOf(domain: Domain): Expr {
  if (domain.kind === "batch") return number(NaN);
  if (domain.kind === "column") {
    const { edges } = domain;
    const between = (first: number, last: number): Expr => {
      if (last - first === 1) return number(edges[last] - edges[first]);
      const middle = (first + last) >> 1;
      const args = [{ kind: "position" } as const, number(edges[middle])];
      const isAbove: Expr = { kind: "apply", operator: "lt", args };
      return choose(isAbove, between(first, middle), between(middle, last));
    };
    return between(0, edges.length - 1);
  }
  const depths =
    domain.kind === "boxes"
      ? domain.boxes.map(({ depth }) => depth?.value ?? number(NaN))
      : domain.channels.map(({ depth }) => depth ?? number(NaN));
  return depths.reduce((others, depth, index) => choose({ kind: "inside", index }, depth, others));
}

/** Builds structural parameters in, so that a host cannot set what would have no effect. */
function builtIn({ parameters, domain }: Network): Rewrite {
  const rewrite: Rewrite = rewriter((expr) => {
    if (expr.kind === "thickness") return rewrite(thicknessOf(domain));
    const parameter = expr.kind === "parameter" ? parameters[expr.index] : undefined;
    return parameter?.structural ? rewrite(parameter.value) : undefined;
  });
  return rewrite;
}

/** In `batch`, input `k` is read as the parameter `k` places after the network's own. */
export function detach(network: Network): {
  batch: Network;
  inputs: readonly Input[];
  outputs: Output[];
} {
  const { domain, units, parameters, forcings } = network;
  const places = placesOf(domain);
  const { at } = places[0] ?? network;
  const fields = new Set(places.length === 1 ? fieldsOf(domain) : []);
  const fixed = builtIn(network);
  const inputs: Input[] = [];
  const known = new Map<string, Expr>();
  const input = (key: string, item: Input): Expr => {
    const read = known.get(key) ?? { kind: "parameter", index: parameters.length + inputs.length };
    if (!known.has(key)) inputs.push({ ...item, formula: fixed(item.formula) });
    known.set(key, read);
    return read;
  };
  const unitOf = ([length, time]: readonly [number, number]) =>
    plain(
      length === 0 || units.length === ""
        ? ""
        : `${units.length}${length > 1 ? length : ""}${time < 0 ? `/${units.time}` : ""}`,
    );
  const length = unitOf([1, 0]);

  const cut = rewriter((expr) => {
    switch (expr.kind) {
      case "parameter":
        return fixed(expr);
      case "position":
        return input("x", { name: "x", unit: length, formula: expr, at });
      case "thickness": {
        const name = domain.kind === "column" ? "thickness" : "depth";
        return input(name, { name, unit: length, formula: expr, at });
      }
      case "inside": {
        const name = `inside_${places[expr.index].name ?? "domain"}`;
        return input(name, { name, unit: plain(""), note: "1 there, else 0", formula: expr, at });
      }
      case "forcing": {
        const forcing = forcings[expr.index];
        const item = { name: forcing.name, unit: forcing.unit, at: forcing.at };
        return input(`forcing ${expr.index}`, { ...item, note: "a forcing", formula: expr });
      }
      case "named": {
        // With several places, the property of whichever the cell is in stands at the first.
        const isGeneral =
          places.length > 1 && expr.at.source === at.source && expr.at.start === at.start;
        const name =
          isGeneral || !places[0]?.name
            ? expr.name
            : expr.name.slice(0, -1 - places[0].name.length);
        const powers = (isGeneral || fields.has(expr)) && PROPERTIES.get(name);
        if (!powers || !isStateless(expr)) return undefined;
        return input(name, { name, unit: unitOf(powers), formula: expr, at: expr.at });
      }
      case "contribution":
      case "beyond":
      case "flux":
      case "integral":
      case "sample": {
        if (expr.kind === "contribution" && expr.source !== "transport") return undefined;
        const name = expr.kind === "beyond" ? expr.side : expr.kind;
        const item = { name, reaches: name, at: expr.at, formula: number(0) };
        const note = `${name}(...), as read at ${locationOf(expr.at)}, in the declared units`;
        // A function or a loop can make several from one place in the text.
        return input(`read-out ${inputs.length}`, { ...item, unit: plain(""), note });
      }
      default:
        return undefined;
    }
  });
  const own = parameters.map((parameter) => ({ ...parameter, value: fixed(parameter.value) }));
  const batch = { ...batchOf(network, cut), parameters: own };
  const outputs = network.outputs.map((output) => ({ ...output, value: cut(output.value) }));
  return { batch, inputs, outputs };
}
