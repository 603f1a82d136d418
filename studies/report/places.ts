import type { Network } from "../../dsl/network.js";
import type { KernelDescription } from "../../runtime/kernel.js";
import { cellLengths } from "../grid/cells.js";

/** A box, a column or a channel. */
export interface Place {
  /** Empty where the domain has only this one. */
  readonly name: string;
  readonly cells: readonly number[];
  /** Each cell's centre, and its share of the whole length. A single cell is shown as a box is. */
  readonly x?: readonly number[];
  readonly shares: readonly number[];
}

export function placesOf(network: Network, { cells, x, places }: KernelDescription): Place[] {
  const lengths = cellLengths(network);
  const byName = new Map<string, number[]>();
  for (let cell = 0; cell < cells; cell++) {
    const name = places?.[cell] ?? "";
    if (!byName.get(name)?.push(cell)) byName.set(name, [cell]);
  }
  return [...byName].map(([name, own]) => {
    const length = own.reduce((sum, cell) => sum + lengths[cell], 0);
    return {
      name,
      cells: own,
      x: x && own.length > 1 ? own.map((cell) => x[cell]) : undefined,
      shares: own.map((cell) => (x ? lengths[cell] / length : 1)),
    };
  });
}
