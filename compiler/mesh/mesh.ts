import type { Domain } from "../../dsl/domain.js";
import type { Expr } from "../../dsl/expression.js";
import type { Network } from "../../dsl/network.js";
import type { Graph } from "../graph/graph.js";
import type { Node } from "../graph/node.js";

/** Where an expression is evaluated: in every cell, on a face, or at one point. */
export interface Place {
  readonly position: Node;
  /** The index of the box or channel. */
  readonly region: Node;
}

/** Turns an expression of the language into a node, at some place. */
export type Lower = (expr: Expr) => Node;

/** A network on its mesh. */
export interface Meshed {
  readonly g: Graph;
  readonly network: Network;
  readonly mesh: Mesh;
}

export interface Cell {
  readonly region: number;
  /** The positions of its two faces. A box has no extent. */
  readonly start: number;
  readonly end: number;
  /** Whether it is at an end of its region. */
  readonly first: boolean;
  readonly last: boolean;
}

export function centreOf({ start, end }: Cell): number {
  return (start + end) / 2;
}

/** The cells of a domain, and the tables of numbers that the kernel knows them by. */
export interface Mesh {
  readonly cells: readonly Cell[];
  readonly place: readonly (readonly number[])[];
  readonly links: readonly (readonly number[])[];
  /** The centre of every cell. */
  readonly centres: Place;
  /** The centre of the first cell. */
  readonly origin: Place;
  /** A node with the given value in each cell. */
  attribute(name: string, valueIn: (cell: Cell, index: number) => number | boolean): Node;
  /** Reads a node in the given other cell, or in the cell itself where there is none. */
  link(targetOf: (cell: Cell, index: number) => number | undefined): (node: Node) => Node;
  /** Chooses, in each cell, the value of the region that it lies in. */
  byRegion(place: Place, values: readonly Node[]): Node;
  thickness(place: Place, lower: Lower): Node;
}

function gridsOf(domain: Domain): (readonly number[])[] {
  switch (domain.kind) {
    case "batch":
      return [[0, 0]];
    case "boxes":
      return domain.boxes.map(() => [0, 0]);
    case "column":
      return [domain.edges];
    case "channels":
      return domain.channels.map(({ edges }) => edges);
  }
}

export function countCells(domain: Domain): number {
  return gridsOf(domain).reduce((sum, edges) => sum + edges.length - 1, 0);
}

/** The index of `column` in `table`, where it is added if it is new. */
function indexIn(table: number[][], column: number[]): number {
  const known = table.findIndex((other) => other.every((value, k) => value === column[k]));
  return known >= 0 ? known : table.push(column) - 1;
}

export function meshOf(g: Graph, domain: Domain): Mesh {
  const cells = gridsOf(domain).flatMap((edges, region) =>
    edges.slice(1).map((end, k) => ({
      region,
      start: edges[k],
      end,
      first: k === 0,
      last: k === edges.length - 2,
    })),
  );
  const place: number[][] = [];
  const links: number[][] = [];

  const attribute: Mesh["attribute"] = (name, valueIn) => {
    const values = cells.map((cell, index) => Number(valueIn(cell, index)));
    if (values.every((value) => value === values[0])) return g.node(values[0]);
    return g.label(g.load("place", indexIn(place, values)), name);
  };
  const link: Mesh["link"] = (targetOf) => {
    const targets = cells.map((cell, index) => targetOf(cell, index) ?? index);
    if (targets.every((target, index) => target === index)) return (node) => node;
    const index = indexIn(links, targets);
    return (node) => g.neighbour(index, node);
  };
  const byRegion: Mesh["byRegion"] = ({ region }, values) =>
    values.reduce((others, value, k) => g.select(g.apply("eq", region, k), value, others));
  const thickness: Mesh["thickness"] = (where, lower) => {
    if (domain.kind === "column") return attribute("dx", ({ start, end }) => end - start);
    if (domain.kind === "batch") return g.node(NaN);
    const depths =
      domain.kind === "boxes"
        ? domain.boxes.map((box) => box.depth?.value)
        : domain.channels.map((c) => c.depth);
    return byRegion(
      where,
      depths.map((depth) => (depth ? lower(depth) : g.node(NaN))),
    );
  };
  const centres = {
    position: attribute("x", centreOf),
    region: attribute("region", (cell) => cell.region),
  };
  const origin = { position: g.node(centreOf(cells[0])), region: g.zero };
  return { cells, place, links, centres, origin, attribute, link, byRegion, thickness };
}
