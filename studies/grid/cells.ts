import type { Network } from "../../dsl/network.js";

/** A box, a column or a channel: a run of cells. A box has no `edges`. */
export interface Region {
  readonly name?: string;
  readonly firstCell: number;
  readonly edges?: readonly number[];
}

/** A value at a point is that of `cell`, moved by `share` of the way to the next cell's. */
export interface Stencil {
  readonly cell: number;
  readonly share: number;
}

export function regionsOf({ domain }: Network): Region[] {
  switch (domain.kind) {
    case "batch":
      return [{ firstCell: 0 }];
    case "boxes":
      return domain.boxes.map(({ name }, firstCell) => ({ name, firstCell }));
    case "column":
      return [{ firstCell: 0, edges: domain.edges }];
    case "channels": {
      let cells = 0;
      return domain.channels.map(({ name, edges }) => {
        const firstCell = cells;
        cells += edges.length - 1;
        return { name, firstCell, edges };
      });
    }
  }
}

/** The length of each cell; 1 for a box. */
export function cellLengths(network: Network): number[] {
  return regionsOf(network).flatMap(
    ({ edges }) => edges?.slice(1).map((edge, k) => edge - edges[k]) ?? [1],
  );
}

/** The line through the two nearest centres, which keeps second order in the outer half cells too. */
export function stencilAt({ firstCell, edges }: Region, x = 0): Stencil {
  if (!edges || edges.length < 3) return { cell: firstCell, share: 0 };
  const centre = (k: number) => (edges[k] + edges[k + 1]) / 2;
  let k = 0;
  while (k < edges.length - 3 && centre(k + 1) <= x) k++;
  return { cell: firstCell + k, share: (x - centre(k)) / (centre(k + 1) - centre(k)) };
}

/** `start` is where the output's cells begin in `row`. */
export function valueAt(row: ArrayLike<number>, start: number, { cell, share }: Stencil): number {
  const here = row[start + cell];
  return share === 0 ? here : here + share * (row[start + cell + 1] - here);
}
